// Exits with 0 if the library that it was linked to brackets a known distance.
#include <cstdio>
#include <cstdlib>
#include <sleve/sleve.hpp>

int main() {
    // A dome whose top, at (0, 0), has height 9/16.
    sleve::Bicubics dome;
    for (int i = 0; i < 16; ++i) {
        const int row = i / 4;
        const int column = i % 4;
        const bool inner = row % 3 != 0 && column % 3 != 0;
        dome.points.emplace_back(row - 1.5, column - 1.5, inner ? 1 : 0);
        dome.indices.push_back(i);
    }
    const sleve::Shape shape(dome);
    const sleve::Pose upside_down{.translation = {0, 0, 2}, .rotation = {0, 1, 0, 0}};
    const sleve::Distance gap = sleve::distance(shape, {}, shape, upside_down, {.tolerance = 1e-6});
    std::printf("%.9f <= distance <= %.9f\n", gap.lower, gap.upper);
    const sleve::Pose nowhere{.translation = {std::strtod("nan", nullptr), 0, 0}};
    if (sleve::distance(shape, {}, shape, nowhere).status != sleve::Status::invalid_pose) return 1;
    const double truth = 2 - 2 * 9.0 / 16;
    return gap.lower <= truth && truth <= gap.upper + 1e-14 && gap.upper - gap.lower <= 1e-6 ? 0 : 1;
}
