#include "demos/cli/batch.hpp"
#include "demos/cli/files.hpp"

namespace sleve::cli {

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
    record.print(arguments.json);
    return Exit::ran;
}

}  // namespace sleve::cli
