// Distances that are known exactly.
#include "tests/engine/zoo.hpp"

namespace sleve::test {
namespace {

/// `truth` itself is rounded, and so are the circles' weights.
constexpr double rounding = 1e-14;

void check_bracket(const Distance& found, double truth, double tolerance) {
    CAPTURE(truth, tolerance, found.lower - truth, found.upper - truth);
    CHECK(found.status == Status::converged);
    CHECK(found.lower <= truth + rounding);
    CHECK(found.upper >= truth - rounding);
    CHECK(found.upper - found.lower <= tolerance);
    CHECK(glm::distance(found.point_a, found.point_b) ==
          Approx(truth).margin(tolerance + rounding).epsilon(0));
}

/// Through poles and seams, and at random.
std::vector<Vec3> directions(Dice& dice) {
    return {{0, 0, 1},        {0, 0, -1},      {1, 0, 0}, {0, 1, 0}, glm::normalize(Vec3(1, 0, 1)),
            dice.direction(), dice.direction()};
}

TEST_CASE("Rational spheres, cylinders and tori have their closed-form distances") {
    const double tolerance = GENERATE(1e-3, 1e-6, 1e-8, 1e-10);
    const double gap = GENERATE(0.5, 1e-5);
    const Shape ball(globe(1));
    const Shape pipe(revolved(polyline({{0.5, -2}, {0.5, 2}})));
    const Shape ring(torus(2, 0.5));
    const DistanceOptions options{.tolerance = tolerance};
    Dice dice(4);
    for (const Vec3& way : directions(dice)) {
        CAPTURE(gap, way.x, way.y, way.z);
        for (const Quat& turn : {Pose{}.rotation, dice.pose(0).rotation}) {
            check_bracket(distance(ball, {}, ball, {(2 + gap) * way, turn}, options), gap, tolerance);
            const Vec3 radial = std::abs(way.z) < 1 ? glm::normalize(Vec3(way.x, way.y, 0)) : Vec3(1, 0, 0);
            check_bracket(distance(pipe, {}, ball, {(1.5 + gap) * radial, turn}, options), gap, tolerance);
            check_bracket(distance(ring, {}, ball, {2.0 * radial + (1.5 + gap) * way, turn}, options), gap,
                          tolerance);
            check_bracket(distance(pipe, {}, pipe, {(1 + gap) * radial, turn_about(radial, 1)}, options), gap,
                          tolerance);
            check_bracket(distance(ring, {}, ring, {(5 + gap) * radial, turn_about(radial, 1)}, options), gap,
                          tolerance);
        }
    }
}

TEST_CASE("Every bound gives the same bracket on every SIMD target") {
    for_each_simd_target([] {
        Dice dice(5);
        const Shape& link = specimen("link");
        for (int round = 0; round < 4; ++round) {
            const Pose pose = at_gap(link, link, {4.0 * dice.direction(), dice.pose(0).rotation}, 1e-3);
            for (const Bound bound :
                 {Bound::automatic, Bound::slefe, Bound::shell, Bound::hull, Bound::obb}) {
                const Distance found = distance(link, {}, link, pose, {.tolerance = 1e-6, .bound = bound});
                CHECK(found.lower <= 1e-3 + 1e-8);
                CHECK(found.upper >= 1e-3 - 1e-8);
                CHECK(found.upper - found.lower <= 1e-6);
            }
        }
    });
}

TEST_CASE("Circles through each other's centres give a true bracket promptly") {
    Curve hoop = circle({0, 0}, 1);
    hoop.dimension = 3;
    const Shape shape(hoop);
    const Distance found =
        distance(shape, {}, shape, {{1, 0, 0}, turn_about({1, 0, 0}, pi / 2)}, {.tolerance = 1e-6});
    check_bracket(found, 1, 1e-6);
    CHECK(found.work.pieces < 20'000);
}

TEST_CASE("A spent budget says so, and its bracket is still true") {
    const Shape inner(globe(1));
    const Shape outer(globe(1.01));
    const Pose turned{Vec3(0), turn_about({1, 2, 3}, 1)};
    const Distance found = distance(inner, {}, outer, turned, {.tolerance = 1e-10, .budget = 500});
    CHECK(found.status == Status::budget_exhausted);
    CHECK(found.lower <= 0.01);
    CHECK(found.upper >= 0.01 - rounding);
    CHECK(found.work.pieces < 5000);
}

TEST_CASE("A tolerance below rounding says so") {
    const Distance found =
        distance(specimen("globe"), {}, specimen("globe"), {{3, 0, 0}}, {.tolerance = 1e-18});
    CHECK(found.status == Status::precision_limit);
    CHECK(found.lower <= 1);
    CHECK(found.upper >= 1);
    CHECK(found.upper - found.lower < 1e-10);
}

TEST_CASE("Primitives have their closed-form distances, also far from the origin") {
    const Pose far{Vec3(GENERATE(0.0, 1048576.0))};
    const auto check = [&](const char* a, const char* b, const Vec3& offset, double truth) {
        const Distance found =
            distance(specimen(a), far, specimen(b), {far.translation + offset}, {.tolerance = 1e-9});
        CAPTURE(a, b);
        CHECK(found.lower <= truth + rounding);
        CHECK(found.upper == Approx(truth).margin(1e-9).epsilon(0));
    };
    check("box", "box", {5, 5, 0.25}, 5);
    check("capsule", "capsule", {5, 4, 0}, 4.4);
    check("half-space", "globe", {7, 0, 0.5}, 0.5);
    check("half-space", "tube", {0, 0, 0}, 0.9);
    check("tube", "capsule", {0, 0, 2}, 1.6);
    check("mesh", "torus", {0, 0, 2}, 0.7);
    check("washer", "washer", {3, 4, 0}, 3);
}

TEST_CASE("A half-space is cut to the right place however far out both shapes are") {
    const Shape floor(HalfSpace{});
    const Shape ball(Sphere{{0.06, 0, 0.005}, 0.01});
    const Pose far{{1e15, 0, 0}};
    CHECK(distance(floor, far, ball, far).lower == 0);
    const Collision found = collide(ball, far, floor, far);
    CHECK(found.verdict == Verdict::touching);
    CHECK((found.location_a.part == 0 && found.location_b.part == 0));
}

TEST_CASE("From a capsule's axis, the closest point is on its skin") {
    const Vec3 axis = GENERATE(Vec3(1, 0, 0), Vec3(0, 1, 0), Vec3(0, 0, 1), Vec3(0.6, 0, 0.8));
    const Closest found = closest(Shape(Capsule{-axis, axis, 0.25}), {}, 0.25 * axis);
    CHECK(glm::length(glm::cross(found.point, axis)) == Approx(0.25));
    CHECK(found.upper == Approx(0.25));
    CHECK(found.inside);
}

TEST_CASE("collide tells separated, touching and contained apart") {
    const Shape small(globe(0.1));
    const auto verdict = [&](const char* name, const Vec3& at, double clearance = 0) {
        const Verdict forward = collide(specimen(name), {}, small, {at}, {.clearance = clearance}).verdict;
        CHECK(collide(small, {at}, specimen(name), {}, {.clearance = clearance}).verdict == forward);
        return forward;
    };
    CHECK(verdict("torus", {0, 0, 0}) == Verdict::separated);
    CHECK(verdict("torus", {0, 0, 0}, 0.399) == Verdict::separated);
    CHECK(verdict("torus", {0, 0, 0}, 0.401) == Verdict::touching);
    CHECK(verdict("torus", {0.8, 0, 0}) == Verdict::contained);
    CHECK(verdict("torus", {0.8, 0, 0.3}) == Verdict::touching);
    CHECK(verdict("smooth cube", {0, 0, 0}) == Verdict::contained);
    CHECK(verdict("mesh", {0, 0, 0}) == Verdict::contained);
    CHECK(verdict("half-space", {0, 0, -5}) == Verdict::contained);
    // It has a hole, so it is no solid.
    CHECK(verdict("creased cube", {0, 0, 0}) == Verdict::separated);

    const Shape disc(Region{{circle({0, 0}, 0.1)}});
    CHECK(collide(specimen("washer"), {}, disc, {{-0.7, 0, 0}}).verdict == Verdict::contained);
    CHECK(collide(specimen("washer"), {}, disc, {}).verdict == Verdict::separated);
}

TEST_CASE("closest knows the signed distance to a torus") {
    Dice dice(6);
    for (int round = 0; round < 300; ++round) {
        const Vec3 point = dice.point(1.2) * Vec3(1, 1, 0.5);
        const double truth = std::hypot(std::hypot(point.x, point.y) - 0.8, point.z) - 0.3;
        const Closest found = closest(specimen("torus"), {}, point, {.tolerance = 1e-9});
        CHECK(found.inside == (truth < 0));
        CHECK(found.lower <= std::abs(truth) + rounding);
        CHECK(found.upper == Approx(std::abs(truth)).margin(1e-9).epsilon(0));
        CHECK(glm::distance(found.point + truth * found.normal, point) < 1e-4);
    }
}

}  // namespace
}  // namespace sleve::test
