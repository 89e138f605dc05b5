#include <algorithm>
#include <catch2/catch.hpp>

#include "tests/intersect/figures.hpp"

namespace sleve::test {
namespace {

void check_mass(const Shape& shape, double volume, const Vec3& center, const Vec3& inertia,
                double slack = 1e-12) {
    const MassProperties mass = mass_properties(shape);
    CHECK(std::abs(mass.volume / volume - 1) < slack);
    CHECK(glm::distance(mass.center, center) < slack * (1 + glm::length(center)));
    for (int k = 0; k < 3; ++k) {
        Vec3 column{0};
        column[k] = inertia[k];
        CHECK(glm::distance(mass.inertia[k], column) < slack * glm::length(inertia));
    }
}

template <class Kind>
Kind moved_by(Kind kind, const Vec3& by) {
    for (Vec3& point : kind.points) point += by;
    return kind;
}

TEST_CASE("flat and rational solids have their closed-form masses, either winding, near and far") {
    for (const Vec3& at : {Vec3(0), Vec3(1e6, -2e6, 3e6)}) {
        Mesh mesh = moved_by(cube<Mesh>(), at);
        check_mass(Shape(mesh), 8, at, Vec3(16.0 / 3));
        std::reverse(mesh.indices.begin(), mesh.indices.end());
        check_mass(Shape(mesh), 8, at, Vec3(16.0 / 3));
        check_mass(Shape(Box{{1, 2, 3}, {at}}), 48, at, 16.0 * Vec3(13, 10, 5));
        const double ring = 2 * pi * pi * 2 * 0.25;
        check_mass(Shape(moved_by(torus(2, 0.5), at)), ring, at, ring * Vec3(2.15625, 2.15625, 4.1875));
        check_mass(Shape(moved_by(globe(2), at)), 32 * pi / 3, at, Vec3(32 * pi / 3 * 1.6));
    }
    check_mass(Shape(Sphere{}).scaled({1, -2, 3}), 8 * pi, Vec3(0), 1.6 * pi * Vec3(13, 10, 5));
}

TEST_CASE("a tetrahedron has its products of inertia") {
    const Mesh corner{
        {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {3, 3, 3, 3}, {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3}};
    const MassProperties mass = mass_properties(Shape(corner));
    CHECK(mass.volume == Approx(1.0 / 6).epsilon(1e-13));
    CHECK(glm::distance(mass.center, Vec3(0.25)) < 1e-14);
    CHECK(mass.inertia[1][1] == Approx(1.0 / 80).epsilon(1e-12));
    CHECK(mass.inertia[0][2] == Approx(1.0 / 480).epsilon(1e-12));
}

TEST_CASE("caps sum to the limit surface's mass") {
    // With every edge sharp the limit is the cube itself.
    Cage sharp = cube<Cage>();
    for (std::size_t k = 0; k < 24; ++k)
        sharp.tags.creases.push_back({sharp.indices[k], sharp.indices[k / 4 * 4 + (k + 1) % 4]});
    check_mass(Shape(sharp), 8, Vec3(0), Vec3(16.0 / 3));
    // Extrapolated from the volumes of the control meshes at levels 5 to 7.
    const MassProperties smooth = mass_properties(Shape(cube<Cage>()));
    CHECK(smooth.volume == Approx(2.62041903268).epsilon(1e-11));
    // An affine map changes where the sums are cut off, and scales the truth by its determinant.
    const double spread = smooth.inertia[0][0] / 2;
    check_mass(Shape(moved_by(cube<Cage>(), {5, 0, 0})).scaled({1, 2, -7}), 14 * smooth.volume, {5, 0, 0},
               14 * spread * Vec3(53, 50, 5));
}

TEST_CASE("spheres, capsules and tubes have their closed-form masses") {
    check_mass(Shape(Sphere{{1, 2, 3}, 2}), 32 * pi / 3, {1, 2, 3}, Vec3(32 * pi / 3 * 1.6));
    check_mass(Shape(Capsule{{1, 2, 3}, {1, 2, 3}, 2}), 32 * pi / 3, {1, 2, 3}, Vec3(32 * pi / 3 * 1.6));
    const double shaft = 2 * pi;
    const double ball = 4 * pi / 3;
    const double across = shaft * (0.25 + 1.0 / 3) + ball * (0.4 + 1 + 0.75);
    check_mass(Shape(Capsule{{0, 0, 0}, {0, 0, 2}, 1}), shaft + ball, {0, 0, 1},
               {across, across, shaft / 2 + 0.4 * ball});
    Curve ring = circle({0, 0}, 2);
    ring.radius = 0.5;
    check_mass(Shape(ring), 4 * pi, Vec3(0), pi * (39.0625 - 5.0625) / 4 * Vec3(1, 1, 2));
    ring.dimension = 3;
    check_mass(Shape(ring), pi * pi, Vec3(0), pi * pi * Vec3(2.15625, 2.15625, 4.1875));
}

TEST_CASE("planar shapes have their areas, by the fill rule") {
    const Region nested{{circle({3, 4}, 2), circle({3, 4}, 1)}, FillRule::even_odd};
    check_mass(Shape(nested), 3 * pi, {3, 4, 0}, 15 * pi / 4 * Vec3(1, 1, 2));
    check_mass(Shape(Region{nested.curves, FillRule::nonzero}), 4 * pi, {3, 4, 0}, 4 * pi * Vec3(1, 1, 2));
    check_mass(Shape(polyline({{0, 0}, {0, 1}, {3, 1}, {3, 0}, {0, 0}})), 3, {1.5, 0.5, 0},
               {0.25, 2.25, 2.5});
    Curve stadium = planar({{-1, 0}, {1, 0}});
    stadium.radius = 1;
    const double along = 4.0 / 3 + 5 * pi / 4 + 8.0 / 3;
    const double across = 4.0 / 3 + pi / 4;
    check_mass(Shape(stadium), 4 + pi, Vec3(0), {across, along, along + across});
    CHECK(mass_properties(Shape({circle({0, 0}, 1), Sphere{{5, 0, 0}, 1}})).volume ==
          Approx(2 * pi).epsilon(1e-13));
}

TEST_CASE("loops that cross or run together have the area that they fill") {
    const auto area = [](std::vector<Part> parts) { return mass_properties(Shape(std::move(parts))).volume; };
    const auto square = [](double x, double y, double side) {
        return Region{{polyline({{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}, {x, y}})}};
    };
    CHECK(area({square(0, 0, 2), square(0.5, 1.5, 3)}) == Approx(12.25).epsilon(1e-12));
    CHECK(area({square(0, 0, 2), square(2, 1, 3)}) == Approx(13).epsilon(1e-12));
    CHECK(area({square(0, 0, 2), square(1, 0, 3)}) == Approx(11).epsilon(1e-12));
    CHECK(area({square(0, 0, 2), square(0, 0, 2), square(0, 0, 2)}) == Approx(4).epsilon(1e-12));
    CHECK(area({square(0, 0, 2), polyline({{-1, 0}, {3, 0}})}) == Approx(4).epsilon(1e-12));
    CHECK(area({polyline({{0, 0}, {2, 2}, {2, 0}, {0, 2}, {0, 0}})}) == Approx(2).epsilon(1e-12));
    const double lens = 2 * pi / 3 - std::sqrt(0.75);
    Region discs{{circle({0, 0}, 1), circle({0.6, 0.8}, 1)}};
    CHECK(area({discs}) == Approx(2 * pi - 2 * lens).epsilon(1e-12));
    discs.fill_rule = FillRule::nonzero;
    CHECK(area({discs}) == Approx(2 * pi - lens).epsilon(1e-12));
}

TEST_CASE("a shape with nothing closed and bounded has no mass") {
    CHECK_THROWS_AS(mass_properties(Shape(planar({{0, 0}, {1, 1}, {2, 0}}))), Error);
    CHECK_THROWS_AS(mass_properties(Shape(HalfSpace{})), Error);
    CHECK_THROWS_AS(mass_properties(Shape(Sphere{Vec3(0), 0})), Error);
}

}  // namespace
}  // namespace sleve::test
