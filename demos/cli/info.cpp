#include <algorithm>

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
    record.print(arguments.json);
    return Exit::ran;
}

}  // namespace sleve::cli
