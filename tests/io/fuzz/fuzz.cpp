// Any bytes must give either sound parts, or an `Error` of one line that names the file.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <numeric>

#include "engine/io/src/model.hpp"
#include "engine/io/src/table.hpp"

namespace {

using namespace sleve;

constexpr std::string_view file_name = SLEVE_FUZZ_FILE;

void require(bool holds) {
    if (!holds) std::abort();
}

void check_message(const std::string& message) {
    require(message.starts_with(file_name) && message.find('\n') == std::string::npos);
}

// A throw from `validate` ends the process, as it should.
template <class Kind>
void check_part(const Kind& part) noexcept {
    if constexpr (requires { validate(part); }) validate(part);
    if constexpr (requires { part.curves; }) std::ranges::for_each(part.curves, check_part<Curve>);
    if constexpr (requires { part.indices; }) {
        for (const int index : part.indices) require(static_cast<std::size_t>(index) < part.points.size());
        for (const Vec3& p : part.points)
            require(std::isfinite(p.x) && std::isfinite(p.y) && std::isfinite(p.z));
    }
    if constexpr (requires { part.face_sizes; }) {
        require(std::reduce(part.face_sizes.begin(), part.face_sizes.end()) == std::ssize(part.indices));
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    try {
        io::Source source(std::string(file_name), std::string(bytes, bytes + size), check_message);
        if (file_name.ends_with(".txt")) {
            const io::Table table = io::read_table(source, "tx ty tz qx qy qz qw");
            require(table.values.size() == 7 * table.size());
            for (const double value : table.values) require(std::isfinite(value));
        } else {
            for (const Part& part : io::read_model(source, size % 8 == 0).parts) {
                std::visit([](const auto& kind) { check_part(kind); }, part);
            }
        }
    } catch (const Error& error) {
        check_message(error.what());
    }
    return 0;
}
