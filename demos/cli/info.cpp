#include <algorithm>
#include <array>

#include "demos/cli/batch.hpp"
#include "demos/cli/files.hpp"

namespace sleve::cli {
namespace {

// A closed shape can still have no volume to measure, such as two faces back to back.
void add_mass(Record& record, const Shape& shape, const std::string& name) {
    try {
        const MassProperties mass = mass_properties(shape);
        record.number("volume", mass.volume).point("center", mass.center);
        const Mat3& inertia = mass.inertia;
        record.point("moments", {inertia[0][0], inertia[1][1], inertia[2][2]});
        record.point("products", {inertia[0][1], inertia[1][2], inertia[2][0]});
    } catch (const Error& error) {
        io::Source(name, "").warn(0, error.what());
        record.number("volume", std::numeric_limits<double>::quiet_NaN());
    }
}

void add_openings(Record& record, const Shape& shape, bool json) {
    const std::vector<Opening> all = openings(shape);
    if (all.empty()) return;
    constexpr std::array causes{"rim", "one_sided", "loose_end", "no_area"};
    const std::size_t most_listed = json ? 1000 : 8;
    std::vector<Record> listed;
    for (const Opening& opening : std::span(all).first(std::min(all.size(), most_listed))) {
        Record& item = listed.emplace_back();
        item.text("cause", causes[static_cast<std::size_t>(opening.cause)]).point("point", opening.point);
        item.count("part", opening.location.part).count("face", opening.location.face);
        if (opening.length > 0) item.number("length", opening.length);
    }
    record.count("opening_count", std::ssize(all)).records("openings", listed);
}

}  // namespace

Exit run_info(const Arguments& arguments) {
    std::vector<Part> parts = read_input(arguments, 0).parts;
    const Clock::time_point start = Clock::now();
    const Shape shape = build_shape(arguments, 0, std::move(parts));
    const std::chrono::duration<double, std::milli> build_time = Clock::now() - start;

    const ShapeInfo& info = shape.info();
    Record record;
    record.count("patches", info.patches).count("curves", info.curves).truth("closed", info.closed);
    record.count("dimension", info.dimension).point("min", info.bounds.min).point("max", info.bounds.max);
    record.number("size", info.size).count("bytes", static_cast<std::int64_t>(info.bytes));
    record.number("build_ms", build_time.count());
    if (info.closed && !std::ranges::any_of(shape.parts(), is_half_space)) {
        add_mass(record, shape, arguments.inputs[0]);
    } else if (info.closed) {
        record.number("volume", std::numeric_limits<double>::infinity());
    }
    add_openings(record, shape, arguments.json);
    record.print(arguments.json);
    return Exit::ran;
}

}  // namespace sleve::cli
