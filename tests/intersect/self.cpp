#include <catch2/catch.hpp>

#include "tests/intersect/checks.hpp"

namespace sleve::test {
namespace {

/// The profile, in x and y, drawn out along z from 0 to 1.
Surface extruded(const Curve& profile) {
    Surface surface{.rows = static_cast<int>(profile.points.size()), .columns = 2, .knots_u = profile.knots};
    for (const Vec3& point : profile.points)
        surface.points.insert(surface.points.end(), {point, point + Vec3(0, 0, 1)});
    return surface;
}

/// Two pyramids of triangles, base to base.
template <class Polygons>
Polygons spindle(int sides) {
    Polygons spindle{.points = {{0, 0, 1}, {0, 0, -1}}};
    for (int k = 0; k < sides; ++k) {
        spindle.points.emplace_back(std::cos(2 * pi * k / sides), std::sin(2 * pi * k / sides), 0);
        spindle.face_sizes.insert(spindle.face_sizes.end(), 2, 3);
        const int next = 2 + (k + 1) % sides;
        spindle.indices.insert(spindle.indices.end(), {0, 2 + k, next, 1, next, 2 + k});
    }
    return spindle;
}

TEST_CASE("seams, creases, poles and extraordinary points are no self-collision") {
    Cage creased = cube<Cage>();
    creased.tags.creases = {{0, 1}, {1, 3}, {3, 2, 1.5}};
    const std::vector shapes{Shape(cube<Mesh>()),
                             Shape(spindle<Mesh>(12)),
                             Shape(globe(1)),
                             Shape(torus(2, 0.5)),
                             Shape(cube<Cage>()),
                             Shape(creased),
                             Shape(spindle<Cage>(5)),
                             Shape(revolved(polyline({{0, 0}, {1, 0}, {0, 2}}))),
                             Shape(Capsule{Vec3(0), Vec3(1), 0.5})};
    for (const Shape& shape : shapes) {
        for (const double tolerance : {1e-2, 1e-6}) {
            CAPTURE(&shape - shapes.data(), tolerance);
            CHECK(meet_itself(shape, tolerance).summary() == "nothing");
        }
    }
}

TEST_CASE("a sheet that passes through itself gives the line, even along its own seams") {
    for (const Curve& profile : {planar({{0, 0}, {3, 2}, {-1, 2}, {2, 0}}),
                                 // It crosses at the parameters 1/4 and 3/4.
                                 planar({{-3, 0}, {13.0 / 3, 2}, {-13.0 / 3, 2}, {3, 0}}),
                                 polyline({{-1, -1}, {0, 0}, {1, 0.6}, {1, -1}, {0, 0}, {-1, 1}})}) {
        const Found found = meet_itself(Shape(extruded(profile)));
        CHECK(found.summary() == "1 lines");
        CHECK(std::abs(found.length() - 1) < 1e-5);
    }
    const Found ring = meet_itself(Shape(revolved(planar({{1, 0}, {4, 2}, {0, 2}, {3, 0}}))), 1e-5);
    CHECK(ring.summary() == "1 loops");
    CHECK(std::abs(ring.length() - 4 * pi) < 1e-3);
}

TEST_CASE("a refit that pushes a surface through itself collides") {
    const Shape rest(spindle<Cage>(4));
    std::vector<Vec3> points = rest.control_points();
    points[0].z = 0;
    CHECK(meet_itself(rest.refit(points), 1e-4).empty());
    points[0] = {1, 0, -1};
    CHECK(!meet_itself(rest.refit(points), 1e-4).polylines.empty());
}

TEST_CASE("neighbours that fold onto each other, and parts that touch, collide") {
    const Mesh folded{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0.5, 0.8, 0}}, {3, 3}, {0, 1, 2, 1, 0, 3}};
    CHECK(meet_itself(Shape(folded)).summary() == "1 areas");
    const Mesh pierced{{{0, 0, 0}, {2, -1, 0}, {2, 1, 0}, {1, 0, -1}, {1, 0, 1}}, {3, 3}, {0, 1, 2, 0, 3, 4}};
    CHECK(meet_itself(Shape(pierced)).summary() == "1 lines");
    const auto two_balls = [](double gap) {
        return Shape(std::vector<Part>{Sphere{}, Sphere{Vec3(2, 3, 6) / 7.0 * (2 + gap), 1}});
    };
    CHECK(meet_itself(two_balls(4e-7)).summary() == "1 hits");
    CHECK(meet_itself(two_balls(2e-6)).empty());
    CHECK(meet_itself(Shape(std::vector<Part>{Box{}, HalfSpace{}})).summary() == "1 loops");
}

TEST_CASE("thin faces, faces with no area and T-junctions cost little") {
    // A fan in one plane, with a needle and a triangle whose corners are in line.
    const Mesh fan{{{0, 0, 0}, {1, 0, 0}, {1, 1e-4, 0}, {0, 1, 0}, {0, 0.3, 0}, {-1, 0.3, 0}},
                   {3, 3, 3, 3, 3},
                   {0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5, 4, 3, 5}};
    const Shape shape(fan);
    const Found alone = meet_itself(shape);
    CHECK(alone.summary() == "nothing");
    CHECK(alone.work.pieces < 2000);
    const Found twice = meet(shape, shape);
    CHECK(twice.coincident.size() == 4);
    CHECK(twice.work.pieces < 20'000);
}

TEST_CASE("a cable collides where it comes back, not where it bends") {
    for (const int dimension : {2, 3}) {
        CAPTURE(dimension);
        Curve cable = polyline({{0, 0}, {2, 0}, {2, 2}, {1, 2}, {1, 0.5}});
        cable.dimension = dimension;
        cable.radius = 0.2;
        CHECK(meet_itself(Shape(cable), 1e-4).summary() == "nothing");
        cable.radius = 0.3;
        CHECK(meet_itself(Shape(cable), 1e-4).summary() == (dimension == 2 ? "2 hits" : "1 loops"));
    }
}

}  // namespace
}  // namespace sleve::test
