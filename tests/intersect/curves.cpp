#include <catch2/catch.hpp>

#include "enclosure/src/bezier.hpp"
#include "tests/intersect/checks.hpp"

namespace sleve::test {
namespace {

const Vec3 up{0, 0, 1};

Curve random_curve(Dice& dice, int degree, bool is_planar) {
    Curve curve{.dimension = is_planar ? 2 : 3};
    for (int k = 0; k <= degree; ++k) curve.points.push_back(dice.point(1) * Vec3(1, 1, is_planar ? 0 : 1));
    return curve;
}

Curve part_of(Curve curve, double from, double to) {
    enclosure::narrow(curve.points.data(), 1, enclosure::count_of(curve.points) - 1, from, to);
    return curve;
}

/// By the crossings of two fine polylines. Of one curve, each is counted from both sides.
std::size_t count_crossings(const Curve& a, const Curve& b) {
    constexpr std::size_t steps = 400;
    std::vector<Vec3> p, q;
    for (std::size_t k = 0; k <= steps; ++k) {
        p.push_back(point_at(a, static_cast<double>(k) / steps));
        q.push_back(point_at(b, static_cast<double>(k) / steps));
    }
    const auto straddles = [](const Vec3* line, const Vec3* other) {
        const Vec3 leg = line[1] - line[0];
        return glm::cross(leg, other[0] - line[0]).z * glm::cross(leg, other[1] - line[0]).z < 0;
    };
    std::size_t count = 0;
    for (std::size_t i = 0; i < steps; ++i) {
        for (std::size_t j = 0; j < steps; ++j) {
            if ((&a != &b || i > j + 1 || j > i + 1) && straddles(&p[i], &q[j]) && straddles(&q[j], &p[i]))
                ++count;
        }
    }
    return count;
}

TEST_CASE("random planar curves cross where their polylines do") {
    Dice dice(1);
    for (int round = 0; round < 120; ++round) {
        CAPTURE(round);
        Curve a = random_curve(dice, 1 + round % 7, true);
        const Curve b = random_curve(dice, 1 + round % 5, true);
        for (std::size_t k = 0; round % 3 == 0 && k < a.points.size(); ++k)
            a.weights.push_back(1.5 + dice.between(-1, 1));
        const Found found = meet(Shape(a), Shape(b), {}, 1e-10);
        CHECK(found.hits.size() == count_crossings(a, b));
        for (const Hit& hit : found.hits)
            CHECK(glm::distance(point_at(a, hit.location_a.u), point_at(b, hit.location_b.u)) < 1e-12);
        CHECK(found.work.pieces < 200);
        CHECK(2 * meet_itself(Shape(a), 1e-9).hits.size() == count_crossings(a, a));
    }
}

TEST_CASE("curves in space meet within half the tolerance, and not beyond it") {
    Dice dice(2);
    for (int round = 0; round < 40; ++round) {
        CAPTURE(round);
        const Curve a = random_curve(dice, 3, false);
        const Curve b = random_curve(dice, 4, false);
        const auto tangent = [](const Curve& curve, double t) {
            return point_at(curve, t + 1e-6) - point_at(curve, t - 1e-6);
        };
        const Vec3 across = glm::normalize(glm::cross(tangent(a, 0.3), tangent(b, 0.5)));
        const Vec3 shift = point_at(a, 0.3) - point_at(b, 0.5);
        const Found found = meet(Shape(a), Shape(b), {shift + 0.49e-8 * across}, 1e-8);
        REQUIRE(found.summary() == "1 hits");
        CHECK(std::abs(found.hits[0].location_a.u - 0.3) < 1e-6);
        CHECK(meet(Shape(a), Shape(b), {shift + 1.01e-8 * across}, 1e-8).empty());
    }
}

TEST_CASE("tangent circles meet once, at knots and seams too", "[slow]") {
    const Shape unit(circle({0, 0}, 1));
    for (const double tolerance : {1e-3, 1e-6, 1e-10}) {
        for (const double angle : {0.0, 1e-7, -1e-4, pi / 2, pi / 4, 0.4, 3.0}) {
            for (const double radius : {0.5, -0.5, -0.9}) {
                CAPTURE(tolerance, angle, radius);
                const Vec3 way{std::cos(angle), std::sin(angle), 0};
                const Found found =
                    meet(unit, Shape(circle({0, 0}, std::abs(radius))), {(1 + radius) * way}, tolerance);
                REQUIRE(found.summary() == "1 hits");
                CHECK(glm::distance(found.hits[0].point, way) < 4 * std::sqrt(tolerance));
            }
        }
    }
    CHECK(meet(unit, Shape(planar({{-2, 0}, {2, 0}}))).summary() == "2 hits");
    CHECK(meet(unit, unit, turned(pi / 2, {1, 0, 0})).summary() == "2 hits");
}

TEST_CASE("contact of high order is one hit") {
    const Shape line(planar({{-2, 0}, {2, 0}}));
    for (int degree = 2; degree <= 6; ++degree) {
        std::vector<Vec2> power;
        for (int k = 0; k <= degree; ++k)
            power.emplace_back(2.0 * k / degree - 1, (degree - k) % 2 == 0 ? 1 : -1);
        CAPTURE(degree);
        CHECK(meet(Shape(planar(power)), line, {}, 1e-10).summary() == "1 hits");
        CHECK(meet(line, Shape(planar(power)), {}, 1e-10).summary() == "1 hits");
    }
}

TEST_CASE("a shared stretch is one overlap") {
    Dice dice(3);
    for (int round = 0; round < 60; ++round) {
        CAPTURE(round);
        const Curve whole = random_curve(dice, 1 + round % 5, false);
        const double from = round % 3 == 0 ? 0.699 : 0.3 + 0.2 * dice.between(-1, 1);
        Curve b = part_of(whole, from, 1);
        if (round % 2 == 1) std::reverse(b.points.begin(), b.points.end());
        const Found found = meet(Shape(part_of(whole, 0, 0.7)), Shape(b), {}, round % 4 < 2 ? 1e-10 : 1e-6);
        REQUIRE(found.summary() == "1 overlaps");
        CHECK(std::abs(found.overlaps[0].from.location_a.u - from / 0.7) < 1e-5);
        CHECK(std::abs(found.overlaps[0].to.location_a.u - 1) < 1e-5);
        CHECK(std::abs(found.overlaps[0].from.location_b.u - round % 2) < 1e-5);
        CHECK(found.work.pieces < 3000);
    }
    const Shape unit(circle({0, 0}, 1));
    CHECK(meet(unit, unit).summary() == "1 overlaps");
    CHECK(meet(unit, unit, turned(0.3, up)).summary() == "1 overlaps");
    const Shape loop(planar({{0, 0}, {3, 2}, {-1, 2}, {2, 0}}));
    CHECK(meet(loop, loop).summary() == "2 hits, 1 overlaps");
    const Shape line(planar({{0, 0}, {3, 0}}));
    CHECK(meet(line, Shape(planar({{1, 0}, {1, 0}, {4, 0}, {4, 0}}))).summary() == "1 overlaps");
    CHECK(meet(line, Shape(polyline({{0, 1}, {1, 0}, {2, 0}, {2, 1}, {3, -1}}))).summary() ==
          "1 hits, 1 overlaps");
    CHECK(meet(Shape(planar({{0, 0}, {4, 0}, {1, 0}})), line).summary() == "1 overlaps");
    CHECK(meet(line, Shape(planar({{3, 0}, {5, 0}}))).summary() == "1 hits");
}

TEST_CASE("cusps, points and curves of no length meet once") {
    const Shape cusp(planar({{0, 0}, {1, 1}, {0, 1}, {1, 0}}));
    const Shape dot(planar({{0.5, 0.75}, {0.5, 0.75}, {0.5, 0.75}}));
    for (const double tolerance : {1e-4, 1e-10}) {
        CAPTURE(tolerance);
        CHECK(meet(cusp, Shape(planar({{0, 0.75}, {1, 0.75}})), {}, tolerance).summary() == "1 hits");
        CHECK(meet(Shape(planar({{0.5, 0}, {0.5, 1}})), cusp, {}, tolerance).summary() == "1 hits");
        CHECK(meet(cusp, dot, {}, tolerance).summary() == "1 hits");
        CHECK(meet(dot, cusp, {}, tolerance).summary() == "1 hits");
        CHECK(meet(dot, Shape(Sphere{{0.5, 0.75, 0}, 0}), {}, tolerance).summary() == "1 hits");
        CHECK(meet(cusp, cusp, {}, tolerance).summary() == "1 overlaps");
        CHECK(meet_itself(cusp, tolerance).empty());
    }
}

TEST_CASE("a curve meets itself where it crosses, not where it joins") {
    const Found loop = meet_itself(Shape(planar({{0, 0}, {3, 2}, {-1, 2}, {2, 0}})));
    REQUIRE(loop.summary() == "1 hits");
    CHECK(std::abs(loop.hits[0].location_a.u - (0.5 - std::sqrt(3.0 / 28))) < 1e-9);
    CHECK(std::abs(loop.hits[0].location_b.u - (0.5 + std::sqrt(3.0 / 28))) < 1e-9);
    CHECK(meet_itself(Shape(circle({0, 0}, 1))).empty());
    CHECK(meet_itself(Shape(planar({{0, 0}, {4, -2}, {4, 2}, {0, 0}}))).empty());
    CHECK(meet_itself(Shape(polyline({{0, 0}, {1, 0}, {1, 0}, {1, 1}, {0, 0}}))).empty());
    CHECK(meet_itself(Shape(polyline({{-1, -1}, {0, 0}, {1, 1}, {1, -1}, {0, 0}, {-1, 1}}))).summary() ==
          "1 hits");
    CHECK(meet_itself(Shape(polyline({{0, 0}, {1, 1}, {1, -1}, {0, 0}, {-1, 1}, {-1, -1}, {0, 0}})))
              .summary() == "1 hits");
    CHECK(meet_itself(Shape(polyline({{0, 0}, {2, 0}, {1, 0}, {1, 1}}))).summary() == "1 overlaps");
    const Region horn{
        {planar({{0, 0}, {1, 0}, {2, 1}}), planar({{2, 1}, {2, 2}}), planar({{2, 2}, {1, 0}, {0, 0}})}};
    CHECK(meet_itself(Shape(horn)).empty());
}

TEST_CASE("curves cross, touch and lie in surfaces", "[slow]") {
    const Shape ball(globe(1));
    const auto segment = [](const Vec3& from, const Vec3& to) { return Shape(Curve{{from, to}}); };
    for (const double tolerance : {1e-4, 1e-9}) {
        CAPTURE(tolerance);
        for (const Vec3& way : {up, Vec3(1, 0, 0), Vec3(0.6, 0.8, 0), Vec3(2, 3, 6) / 7.0}) {
            CAPTURE(way.x);
            const Found through = meet(ball, segment(-2.0 * way, 2.0 * way), {}, tolerance);
            REQUIRE(through.summary() == "2 hits");
            CHECK(std::abs(std::abs(through.hits[0].location_b.u - 0.5) - 0.25) < tolerance);
            const Vec3 side = glm::cross(way, {0.3, 1, 0});
            CHECK(meet(segment(way - side, way + 2.0 * side), ball, {}, tolerance).summary() == "1 hits");
        }
        const Shape ring(circle({0, 0}, 1));
        CHECK(meet(ring, ball, {}, tolerance).summary() == "1 overlaps");
        CHECK(meet(ball, ring, turned(0.7, {1, 2, 0.5}), tolerance).summary() == "1 overlaps");
        CHECK(meet(ring, ball, turned(pi / 2, {1, 0, 0}), tolerance).summary() == "1 overlaps");
        CHECK(meet(ring, Shape(HalfSpace{}), {}, tolerance).summary() == "1 overlaps");
        CHECK(meet(ring, Shape(Box{{0.8, 2, 1}, {-up}}), {}, tolerance).summary() == "2 overlaps");
        CHECK(meet(Shape(torus(2, 0.5)), segment({-3, 0, 0.5}, {3, 0.2, 0.5}), {}, tolerance).summary() ==
              "2 hits");
        const Shape blob(cube<Cage>());
        CHECK(meet(segment(Vec3(-1), Vec3(1)), blob, {}, tolerance).summary() == "2 hits");
        CHECK(meet(segment(Vec3(-2), Vec3(2)), Shape(Box{}), {}, tolerance).summary() == "2 hits");
        CHECK(meet(segment({1, 1, -2}, {1, 1, 2}), Shape(Box{}), {}, tolerance).summary() == "1 overlaps");
    }
}

TEST_CASE("a random curve crosses a torus as often as its equation changes sign") {
    Dice dice(4);
    const Shape ring(torus(0.5, 0.2));
    for (int round = 0; round < 60; ++round) {
        const Curve curve = random_curve(dice, 1 + round % 6, false);
        const auto is_inside = [&](int step) {
            const Vec3 point = point_at(curve, step / 2000.0);
            return std::hypot(std::hypot(point.x, point.y) - 0.5, point.z) < 0.2;
        };
        std::size_t changes = 0;
        for (int step = 0; step < 2000; ++step) changes += is_inside(step) != is_inside(step + 1) ? 1U : 0U;
        CHECK(meet(Shape(curve), ring, {}, 1e-9).hits.size() == changes);
    }
}

TEST_CASE("intersect says why it gave no full answer") {
    const Shape unit(circle({0, 0}, 1));
    Intersection out;
    CHECK(intersect(unit, {}, unit, {{1, 0, 0}}, out, {.budget = 1}).status == Status::budget_exhausted);
    CHECK(intersect(unit, {}, unit, {{1, 0, 0}}, out, {.tolerance = 1e-20}).status ==
          Status::precision_limit);
    CHECK(out.hits.size() == 2);
    CHECK(intersect(unit, {}, unit, {}, out, {.tolerance = -1}).status == Status::invalid_argument);
    CHECK(out.empty());
    CHECK(self_intersect(unit, {Vec3(0), Quat(0, 0, 0, 0)}, out).status == Status::invalid_pose);
    const Collision unfinished = self_collide(unit, {}, {.budget = 1});
    CHECK(unfinished.status == Status::budget_exhausted);
    CHECK(unfinished.verdict == Verdict::touching);
}

}  // namespace
}  // namespace sleve::test
