// The bracket on the shortest move that parts two shapes.
#include "tests/contact/poses.hpp"

namespace sleve::test {
namespace {

void check_exact(const Shape& a, const Shape& b, const Pose& pose, double depth) {
    const Penetration found = penetration(a, {}, b, pose, {.tolerance = 1e-6});
    CHECK(found.status == Status::converged);
    CHECK(found.lower <= depth);
    CHECK(depth <= found.upper);
    CHECK(found.upper - found.lower <= 1e-6);
    CHECK(are_apart(a, b, moved(pose, found.upper * found.normal)));
}

TEST_CASE("Penetration is exact for boxes") {
    Dice dice(91);
    for (int round = 0; round < 100; ++round) {
        const Vec3 half_a = 0.6 + dice.point(0.5);
        const Vec3 half_b = 0.6 + dice.point(0.5);
        const Pose pose = round % 10 == 0 ? Pose{} : dice.pose(1);
        const double depth = depth_of_boxes(half_a, half_b, pose);
        CAPTURE(round);
        if (depth > 0) check_exact(Shape(Box{half_a}), Shape(Box{half_b}), pose, depth);
    }
}

TEST_CASE("Penetration is exact where a ball shows it") {
    check_exact(Shape(Sphere{}), Shape(Sphere{}), {{0.3, 0.4, 0}}, 1.5);
    check_exact(specimen("globe"), specimen("globe"), {{0.9, 1.2, 0}, turn_about({1, 2, 3}, 1)}, 0.5);
    check_exact(specimen("torus"), Shape(Sphere{.radius = 0.1}), {{0.8, 0, 0.25}}, 0.15);
    check_exact(Shape(Box{}), Shape(globe(0.1)), {{0.1, 0.2, 0.6}}, 0.5);
    check_exact(Shape(HalfSpace{}), specimen("globe"), {-3.0 * upward}, 4);
    check_exact(specimen("washer"), Shape(Region{{circle({0, 0}, 0.2)}}), {{-1.1, 0, 0}}, 0.1);
}

TEST_CASE("Shapes that are apart have no depth, and half-spaces may have no way out") {
    const Shape plane(HalfSpace{});
    CHECK(penetration(plane, {}, specimen("mug"), {9.0 * upward}).upper == 0);
    check_exact(plane, plane, {-upward, {0, 1, 0, 0}}, 1);
    CHECK(std::isinf(penetration(plane, {}, plane, {Vec3(0), turn_about({1, 0, 0}, 2)}).lower));
    const Shape corner({HalfSpace{}, HalfSpace{{1, 0, 0}}});
    const Penetration found = penetration(corner, {}, Shape(Sphere{}), {{0.7, 0, 0.6}});
    CHECK(found.lower <= 0.5);
    CHECK(found.upper == Approx(0.5).margin(1e-5));
    CHECK(penetration(plane, {}, plane, {}, {.tolerance = -1}).status == Status::invalid_argument);
    CHECK(penetration(plane, {}, plane, {.rotation = {0, 0, 0, 0}}).status == Status::invalid_pose);
}

TEST_CASE("For every kind of shape and any budget, the upper bound parts and the lower does not") {
    Dice dice(92);
    int overlaps = 0;
    for (int round = 0; round < 120; ++round) {
        const auto& [name_a, a] = dice.pick(zoo());
        const auto& [name_b, b] = dice.pick(zoo());
        const Pose pose = dice.pose(0.9);
        const std::int64_t budget = dice.pick(std::array{0, 30, 20'000, 20'000});
        const Penetration found = penetration(a, {}, b, pose, {.tolerance = 1e-5, .budget = budget});
        CAPTURE(name_a, name_b, round, budget, found.lower, found.upper);
        CHECK(found.work.pieces <= budget + 8);
        CHECK(found.lower <= found.upper);
        CHECK((found.status == Status::converged) == (found.upper <= found.lower + 1e-5));
        if (std::isinf(found.upper)) continue;
        CHECK(are_apart(a, b, moved(pose, found.upper * found.normal)));
        overlaps += found.lower > 0 ? 1 : 0;
        for (int k = 0; k < 8 && found.lower > 0; ++k) {
            const Vec3 way = k == 0 ? found.normal : dice.direction();
            CHECK_FALSE(are_apart(a, b, moved(pose, 0.999 * found.lower * way)));
        }
    }
    CHECK(overlaps > 20);
}

}  // namespace
}  // namespace sleve::test
