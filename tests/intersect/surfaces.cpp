#include <catch2/catch.hpp>

#include "tests/intersect/checks.hpp"

namespace sleve::test {
namespace {

const Vec3 up{0, 0, 1};

Shape cylinder(double radius) { return Shape(revolved(planar({{radius, -2}, {radius, 2}}))); }

void check_curves(const Found& found, const std::string& summary, double length, double slack = 1e-3) {
    CHECK(found.summary() == summary);
    CHECK(std::abs(found.length() - length) <= slack * length);
}

TEST_CASE("spheres and planes meet in circles, along seams and through poles too") {
    const Shape ball(globe(1));
    const Shape floor(HalfSpace{});
    for (const double tolerance : {1e-3, 1e-6}) {
        CAPTURE(tolerance);
        check_curves(meet(ball, floor, {}, tolerance), "1 loops", 2 * pi);
        check_curves(meet(ball, floor, turned(pi / 2, {1, 0, 0}), tolerance), "1 loops", 2 * pi);
        check_curves(meet(ball, floor, turned(pi / 2, {1, 0.3, 0}), tolerance), "1 loops", 2 * pi);
        check_curves(meet(floor, ball, turned(1e-5, {1, 2, 0}), tolerance), "1 loops", 2 * pi);
        check_curves(meet(ball, ball, {{1.2, 0, 0}}, tolerance), "1 loops", 1.6 * pi);
    }
    Dice dice(5);
    for (int round = 0; round < 20; ++round) {
        CAPTURE(round);
        const Pose pose = dice.pose(1);
        const double apart = glm::length(pose.translation);
        check_curves(meet(ball, ball, pose, 1e-5), "1 loops", pi * std::sqrt(4 - apart * apart));
    }
}

TEST_CASE("a loop only a few tolerances deep is found, and a tangency is one hit", "[slow]") {
    const Shape ball(globe(1));
    const Shape inner(globe(0.8));
    for (const Vec3& way : {up, Vec3(1, 0, 0), Vec3(2, 3, 6) / 7.0}) {
        for (const double tolerance : {1e-4, 1e-9}) {
            CAPTURE(way.x, tolerance);
            for (const double depth : {3 * tolerance, 100 * tolerance}) {
                const Found found = meet(ball, Shape(HalfSpace{way, 1 - depth}), {}, tolerance);
                check_curves(found, "1 loops", 2 * pi * std::sqrt(2 * depth - depth * depth), 0.02);
            }
            for (const double gap : {0.0, 0.45 * tolerance}) {
                const Found found = meet(ball, ball, {(2 + gap) * way}, tolerance);
                REQUIRE(found.summary() == "1 hits");
                CHECK(glm::distance(found.hits[0].point, way) < std::sqrt(tolerance));
            }
            CHECK(meet(ball, ball, {(2 + 1.01 * tolerance) * way}, tolerance).empty());
            CHECK(meet(ball, inner, {0.2 * way}, tolerance).summary() == "1 hits");
        }
    }
}

TEST_CASE("tangency along a curve is one polyline") {
    const Shape ring(torus(2, 0.5));
    const Shape ball(globe(1));
    for (const double tolerance : {1e-4, 1e-6}) {
        CAPTURE(tolerance);
        check_curves(meet(ring, Shape(HalfSpace{up, 0.5}), {}, tolerance), "1 loops", 4 * pi);
        check_curves(meet(cylinder(1), ball, {}, tolerance), "1 loops", 2 * pi);
        check_curves(meet(cylinder(1), ball, turned(0.8, {1, 2, 3}), tolerance), "1 loops", 2 * pi);
        check_curves(meet(cylinder(1), Shape(HalfSpace{{0.6, 0.8, 0}, 1}), {}, tolerance), "1 lines", 4);
        check_curves(meet(cylinder(1), cylinder(0.5), {{0.3, 0.4, 1}}, tolerance), "1 lines", 3);
        check_curves(meet(ring, Shape(globe(2)), {std::sqrt(2.25) * up}, tolerance), "1 loops", 2 * pi * 1.6);
    }
}

TEST_CASE("lines that end on a loop are not joined along it") {
    for (const double tolerance : {1e-3, 1e-6}) {
        CAPTURE(tolerance);
        check_curves(meet(cylinder(1), Shape(Box{}), turned(pi / 4, up), tolerance), "2 loops, 4 lines",
                     4 * pi + 8);
        // Two octagons round the shared areas, and the eight lines between their corners.
        const Found prisms = meet(Shape(Box{}), Shape(Box{}), turned(pi / 4, up), tolerance);
        check_curves(prisms, "2 loops, 8 lines, 2 areas", 32 * std::tan(pi / 8) + 16);
    }
}

TEST_CASE("curves that cross at a tangency are complete", "[slow]") {
    for (const double tolerance : {1e-4, 1e-6}) {
        CAPTURE(tolerance);
        const Found ellipses = meet(cylinder(1), cylinder(1), turned(pi / 2, {1, 0.4, 0}), tolerance);
        check_curves(ellipses, "2 loops", 2 * 7.640395578, 3e-3);
        // One shape on both sides shares its patches, which must not be taken for a self-collision.
        const Shape pipe = cylinder(0.5);
        const Shape twin = cylinder(0.5);
        const Pose slant = turned(3 * pi / 4, {1, 0, 0});
        check_curves(meet(pipe, pipe, slant, tolerance), "2 loops",
                     meet(pipe, twin, slant, tolerance).length());
        // Villarceau's circles.
        const Found circles =
            meet(Shape(torus(2, 1)), Shape(HalfSpace{}), turned(pi / 6, {1, 0.3, 0}), tolerance);
        check_curves(circles, "2 loops", 8 * pi, 3e-3);
    }
}

TEST_CASE("flat faces meet in polygons, edges, corners and areas") {
    const Shape box(Box{});
    check_curves(meet(box, box, {Vec3(1)}), "1 loops", 6);
    check_curves(meet(box, Shape(HalfSpace{Vec3(1), 0})), "1 loops", 6 * std::sqrt(2));
    check_curves(meet(box, Shape(HalfSpace{{1, 1, 0}, 0})), "1 loops", 4 + 4 * std::sqrt(2));
    check_curves(meet(box, box, {{2, 2, 0.5}}), "1 lines", 1.5);
    CHECK(meet(box, box, {Vec3(2)}).summary() == "1 hits");
    CHECK(meet(box, box).summary() == "6 areas");
    check_curves(meet(box, box, {{0.5, 0.5, 2}}), "1 loops, 1 areas", 6);
    check_curves(meet(box, box, {{1.9, 1.9, 2 + 4e-7}}), "1 loops, 1 areas", 0.4);
    const Mesh with_sliver{{{-2, 0, -2}, {2, 0, 0}, {0, 0, -1}}, {3}, {0, 1, 2}};
    CHECK(meet(Shape(with_sliver), Shape(HalfSpace{up, -0.7})).summary() == "1 hits");
}

TEST_CASE("surfaces that coincide or lie edge to edge end promptly") {
    const Shape ball(globe(1));
    CHECK(meet(ball, ball).summary() == "8 areas");
    const Found twisted = meet(ball, ball, turned(0.8, {1, 2, 3}));
    CHECK(twisted.coincident.size() > 8);
    CHECK(twisted.hits.size() + twisted.polylines.size() == 0);
    const Shape blob(cube<Cage>());
    const Found same = meet(blob, blob);
    CHECK(same.summary() == "6 areas");
    CHECK(same.work.pieces < 200'000);
    check_curves(meet(cylinder(1), cylinder(1), turned(0.3, up, 4.0 * up)), "1 loops", 2 * pi);
}

TEST_CASE("closed surfaces meet only in loops, which pass wherever a line of one crosses the other") {
    Dice dice(6);
    const Surface ring = torus(0.7, 0.25);
    const Shape shapes[]{Shape(cube<Cage>()), Shape(Box{{0.3, 0.6, 0.9}}), Shape(ring)};
    for (int round = 0; round < 12; ++round) {
        CAPTURE(round);
        const Shape& other = shapes[round % 3];
        const Pose pose = dice.pose(0.6);
        const Found found = meet(shapes[2], other, pose, 1e-5);
        CHECK(found.summary() == std::to_string(found.polylines.size()) + " loops");
        for (int line = 0; line < 8; ++line) {
            const auto at = [&](double v) { return point_at(ring, 0.1 + line / 2.0, v); };
            const auto is_inside = [&](double v) {
                return closest(other, pose, at(v), {.tolerance = 1e-7}).inside;
            };
            for (int step = 0; step < 16; ++step) {
                double ends[2]{step / 4.0, (step + 1) / 4.0};
                const bool first = is_inside(ends[0]);
                if (first == is_inside(ends[1])) continue;
                for (int k = 0; k < 22; ++k) {
                    const double middle = (ends[0] + ends[1]) / 2;
                    ends[is_inside(middle) == first ? 0 : 1] = middle;
                }
                CHECK(found.distance_to(at(ends[0])) < 1e-5);
            }
        }
    }
}

TEST_CASE("a curve goes on through extraordinary points, and far from the origin") {
    const Shape blob(cube<Cage>());
    CHECK(meet(blob, Shape(HalfSpace{{1, 1, 0}, 0})).summary() == "1 loops");
    CHECK(meet(blob, Shape(HalfSpace{Vec3(1), std::sqrt(0.75)})).summary() == "1 hits");
    const Vec3 far{1e6, -2e6, 3e6};
    Found found;
    CHECK(intersect(blob, {far}, blob, {far + 0.5}, found).status == Status::converged);
    check_curves(found, "1 loops", meet(blob, blob, {Vec3(0.5)}).length());
}

TEST_CASE("what an exhausted search reports is real") {
    const Shape ball(globe(1));
    Found found;
    CHECK(intersect(ball, {}, ball, {up}, found, {.tolerance = 1e-4, .budget = 300}).status ==
          Status::budget_exhausted);
    REQUIRE(!found.polylines.empty());
    for (const Vec3& point : found.polylines[0]) CHECK(std::abs(point.z - 0.5) < 1e-4);
}

TEST_CASE("a radius counts by its skin") {
    const Shape ball(Sphere{});
    const Shape capsule(Capsule{-up, up, 0.5});
    check_curves(meet(ball, ball, {{1.2, 0, 0}}), "1 loops", 1.6 * pi);
    check_curves(meet(capsule, ball), "2 loops", 2 * pi);
    check_curves(meet(capsule, Shape(HalfSpace{{1, 0, 0}, 0})), "1 loops", 4 + pi);
    check_curves(meet(capsule, Shape(HalfSpace{{0.6, 0.8, 0}, 0.5})), "1 lines", 2);
    const Found pierced = meet(capsule, Shape(Curve{{{-1, 0, 0.5}, {1, 0, 0.5}}}));
    REQUIRE(pierced.summary() == "2 hits");
    CHECK(std::abs(pierced.hits[0].location_a.u - 0.75) < 1e-6);

    Curve ring = circle({0, 0}, 2);
    ring.radius = 0.5;
    const Shape band(ring);
    CHECK(meet(band, Shape(planar({{-3, 0.1}, {3, 0}}))).summary() == "4 hits");
    CHECK(meet(band, Shape(Sphere{{2, 0, 0}, 1})).summary() == "4 hits");
    ring.dimension = 3;
    check_curves(meet(Shape(ring), Shape(HalfSpace{up, 0.3}), {}, 1e-5), "2 loops", 8 * pi);

    Curve elbow = polyline({{2, 0}, {0, 0}, {0, 2}});
    elbow.radius = 0.5;
    CHECK(meet(Shape(elbow), Shape(planar({{0.2, -1}, {0.2, 3}}))).summary() == "2 hits");
    elbow.dimension = 3;
    check_curves(meet(Shape(elbow), Shape(HalfSpace{up, 0.3})), "1 loops", 8 - 0.8 + pi);
}

TEST_CASE("every pair of kinds meets") {
    Curve cable{{{-1.5, 0.1, 0.2}, {0, 0.5, 0}, {1.5, 0, 0.3}}};
    const Shape wire(cable);
    cable.radius = 0.2;
    const std::vector shapes{Shape(cube<Cage>()),
                             Shape(cube<Mesh>()),
                             Shape(torus(0.7, 0.3)),
                             Shape(TrianglePatch{1, {{-2, -2, 0}, {-2, 3, 0}, {3, -2, 0.2}}}),
                             Shape(Sphere{Vec3(0), 0.9}),
                             Shape(Capsule{-up, up, 0.4}),
                             Shape(HalfSpace{}),
                             Shape(cable),
                             wire};
    const Pose pose = turned(1, {1, 2, 0.5}, {0.4, 0.1, 0.2});
    for (const Shape& a : shapes) {
        for (const Shape& b : shapes) {
            CAPTURE(&a - shapes.data(), &b - shapes.data());
            // None lies wholly inside another, so they touch just where their boundaries do.
            CHECK(meet(a, b, pose, 1e-3).empty() == (distance(a, {}, b, pose).lower > 0));
        }
    }
}

}  // namespace
}  // namespace sleve::test
