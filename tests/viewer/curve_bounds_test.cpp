// The verdicts that the curve scene shows side by side.
#include "demos/viewer/scenes/curve_bounds.hpp"

#include <catch2/catch.hpp>
#include <sleve/query.hpp>

#include "demos/common/dice.hpp"

namespace sleve::viewer {

TEST_CASE("sleves part the nested quartics at once, where hulls overlap after a subdivision") {
    const CurveSeparation sleves = separate_curves(nested_quartics(), CurveBound::sleve, 4, 0);
    CHECK(sleves.separated);
    for (const std::vector<BoundedPiece>& pieces : sleves.pieces) CHECK(pieces.at(0).cells.size() == 4);
    CHECK(!separate_curves(nested_quartics(), CurveBound::hull, 4, 1).separated);
    CHECK(separate_curves(nested_quartics(), CurveBound::hull, 4, 2).separated);
}

TEST_CASE("every bound's verdict agrees with the distance") {
    demo::Dice dice(7);
    std::array<int, 2> outcomes{};
    for (int trial = 0; trial < 60; ++trial) {
        std::array<Curve, 2> curves;
        for (Curve& curve : curves) {
            curve.dimension = 2;
            // A coarse grid gives repeated and collinear control points.
            for (int k = 0; k < 2 + trial % 4; ++k)
                curve.points.push_back(Vec3{dice.whole(0, 4), dice.whole(0, 4), 0});
        }
        const Distance gap = distance(Shape(curves[0]), {}, Shape(curves[1]), {}, {.tolerance = 1e-9});
        if (gap.upper > 1e-8 && gap.upper < 0.1) continue;
        ++outcomes.at(gap.upper >= 0.1 ? 1 : 0);
        for (int bound = 0; bound < 4; ++bound) {
            INFO("trial " << trial << ", bound " << bound);
            CHECK(separate_curves(curves, static_cast<CurveBound>(bound), 3, 9).separated ==
                  (gap.upper >= 0.1));
        }
    }
    CHECK(outcomes[0] > 10);
    CHECK(outcomes[1] > 10);
}

}  // namespace sleve::viewer
