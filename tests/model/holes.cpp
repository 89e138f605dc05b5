// Solids from surfaces with holes, against solid angles that are summed triangle by triangle.
#include <catch2/catch.hpp>
#include <sleve/io.hpp>
#include <sleve/shell.hpp>

#include "tests/model/blocks.hpp"
#include "tests/support/files.hpp"

namespace sleve::test {
namespace {

double winding_of(const Mesh& mesh, const Vec3& point) {
    double sum = 0;
    for_each_polygon(mesh, [&](auto first, auto last) {
        const auto way = [&](int index) {
            return glm::normalize(mesh.points[static_cast<std::size_t>(index)] - point);
        };
        for (auto corner = first + 2; corner != last; ++corner) {
            const Vec3 a = way(*first), b = way(corner[-1]), c = way(*corner);
            sum += std::atan2(glm::dot(a, glm::cross(b, c)),
                              1 + glm::dot(a, b) + glm::dot(b, c) + glm::dot(c, a));
        }
    });
    return sum / (2 * pi);
}

Mesh lidless_box() {
    Mesh mesh = cube<Mesh>();
    mesh.face_sizes.pop_back();
    mesh.indices.resize(20);
    return mesh;
}

/// Open at z = -1 and z = 1.
Surface pipe() { return revolved(polyline({{1, -1}, {1, 1}})); }

TEST_CASE("a box with no lid is solid on request, up to where the lid would be") {
    Dice dice(1);
    for (int round = 0; round < 8; ++round) {
        const Shape sheet(with_random_winding(lidless_box(), dice));
        const Shape solid = sheet.as_solid();
        CHECK((!sheet.info().closed && solid.info().closed));
        CHECK(!closest(sheet, {}, Vec3(0)).inside);
        for (const double z : {-0.99, 0.0, 0.999999, 1.000001})
            CHECK(closest(solid, {}, {0.3, 0.2, z}).inside == (z < 1));
        if (round > 1) continue;
        const MassProperties mass = mass_properties(solid);
        CHECK(mass.volume == Approx(8).epsilon(1e-7));
        CHECK(glm::length(mass.center) < 1e-7);
        CHECK(mass.inertia[0][0] == Approx(16.0 / 3).epsilon(1e-7));
        CHECK(closest(solid.scaled({1, -2, 1}), {}, {0, 1.5, 0}).inside);
        CHECK(closest(solid.refit(solid.control_points()), {}, Vec3(0)).inside);
    }
}

TEST_CASE("what reaches in through a hole is contained") {
    const Shape solid = Shape(lidless_box()).as_solid();
    for (const double depth : {-0.3, -0.02, 0.02, 0.3}) {
        const Verdict truth = depth > 0 ? Verdict::contained : Verdict::separated;
        CHECK(collide(solid, {}, Shape(Sphere{{0, 0, 1.5 - depth}, 0.5}), {}).verdict == truth);
        CHECK(collide(Shape(Capsule{{0, 0, 1.1 - depth}, {1, 1, 9}, 0.1}), {}, solid, {}).verdict == truth);
        CHECK(collide(solid, {}, Shape(globe(0.5)),
                      {{0, 0, 1.5 - depth}, glm::angleAxis(1.0, Vec3(0.6, 0.8, 0))})
                  .verdict == truth);
    }
}

TEST_CASE("ragged meshes are solid where their winding number exceeds one half") {
    Dice dice(2);
    int inside = 0;
    for (int round = 0; round < 40; ++round) {
        Mesh whole = cube<Mesh>();
        add_box(whole, Vec3(0.7), {{1, 0.8, 0.6}, dice.rotation()});
        whole = as_triangles(whole, dice);
        Mesh mesh{whole.points};
        int face = 0;
        for_each_polygon(whole, [&](auto first, auto last) {
            if (face++ % 12 == 0 || dice.whole(0, 5) == 0) return;
            mesh.indices.insert(mesh.indices.end(), first, last);
            mesh.face_sizes.push_back(3);
        });
        if (round % 2 == 1) mesh = as_soup(mesh);
        for (Vec3& point : mesh.points) point += dice.point(0.02);
        const Shape solid = Shape(mesh).as_solid();
        for (int k = 0; k < 50; ++k) {
            const Vec3 point = dice.point(0.98);
            const bool truth = winding_of(mesh, point) > 0.5;
            CHECK(closest(solid, {}, point).inside == truth);
            inside += truth ? 1 : 0;
        }
    }
    CHECK((inside > 500 && inside < 1990));
}

TEST_CASE("an open pipe is solid as far as its ends' solid angles allow") {
    // On the axis, a disc at distance h takes (1 - h / sqrt(1 + h²)) / 2 from the winding number.
    const auto disc = [](double h) { return (1 - h / std::sqrt(1 + h * h)) / 2; };
    const Shape solid = Shape(pipe()).as_solid();
    for (double z = 0.005; z < 1.2; z += 0.01)
        CHECK(closest(solid, {}, {0, 0, z}).inside == (1 - disc(1 - z) - disc(1 + z) > 0.5));
    const Shape bowl = Shape(revolved(polyline({{0, 0}, {1, 1}}))).as_solid();
    CHECK(mass_properties(bowl).volume == Approx(pi / 3).epsilon(1e-4));
}

TEST_CASE("a sheet alone has no inside, and a closed surface that faces inward is a cavity") {
    const Shape sheet = Shape(Mesh{{{0, 0, 0}, {1, 0, 0}, {1, 1, 1}}, {3}, {0, 1, 2}}).as_solid();
    CHECK(!closest(sheet, {}, {0.6, 0.3, 0.31}).inside);
    CHECK(!closest(sheet, {}, {0.6, 0.3, 0.29}).inside);
    CHECK_THROWS_AS(mass_properties(sheet), Error);
    for (const double way : {1, -1}) {
        Mesh mesh = lidless_box();
        add_box(mesh, Vec3(0.5 * way));
        const Shape solid = Shape(mesh).as_solid();
        CHECK(closest(solid, {}, Vec3(0)).inside == (way > 0));
        CHECK(mass_properties(solid).volume == Approx(way > 0 ? 8 : 7).epsilon(1e-5));
    }
}

TEST_CASE("real models with holes agree with the solid angles of their meshes", "[slow]") {
    Dice dice(3);
    for (const char* name :
         {"cages/opensubdiv/catmark_rook.obj", "cages/opensubdiv/catmark_pawn.obj",
          "cages/opensubdiv/catmark_bishop.obj", "patches/teapot.bpt", "obj/blender282_suzanne.obj"}) {
        const auto path = shared_path(std::filesystem::path("data") / name);
        if (!path) return;
        CAPTURE(name);
        const Shape sheet = load_shape(*path);
        const Shape solid = sheet.as_solid();
        const auto [low, high] = sheet.info().bounds;
        const double coarseness = 2e-3 * sheet.info().size;
        const Tessellation triangles = tessellate(sheet, coarseness);
        Mesh mesh{triangles.points, std::vector(triangles.triangles.size(), 3)};
        for (const auto& corners : triangles.triangles)
            mesh.indices.insert(mesh.indices.end(), corners.begin(), corners.end());
        constexpr int samples = 600;
        double inside = 0;
        for (int k = 0; k < samples; ++k) {
            const Vec3 point = glm::mix(low, high, dice.point(0.5) + 0.5);
            const Closest near = closest(solid, {}, point);
            const double winding = std::abs(winding_of(mesh, point));
            if (near.lower > coarseness && std::abs(winding - 0.5) > 0.02)
                CHECK(near.inside == (winding > 0.5));
            inside += near.inside ? 1 : 0;
        }
        const Vec3 sides = high - low;
        CHECK(mass_properties(solid).volume / (sides.x * sides.y * sides.z) ==
              Approx(inside / samples).margin(0.06));
    }
}

TEST_CASE("openings say why a shape is not closed, and where") {
    using enum Opening::Cause;
    CHECK(openings(Shape({Part(cube<Cage>()), Part(Sphere{}), Part(circle({0, 0}, 1)), Part(globe(1))}))
              .empty());
    const std::vector<Opening> ends = openings(Shape(pipe()).as_solid());
    REQUIRE(ends.size() == 2);
    CHECK((ends[0].cause == rim && ends[0].point.z * ends[1].point.z == Approx(-1)));
    CHECK(ends[0].length == Approx(2 * pi).epsilon(1e-4));
    const std::vector<Opening> loose = openings(Shape(polyline(letter_l)));
    REQUIRE(loose.size() == 2);
    CHECK((loose[1].cause == loose_end && glm::distance(loose[1].point, Vec3(0, 2, 0)) < 1e-12));
    CHECK(openings(Shape(Sphere{.radius = 0})).at(0).cause == no_area);
    // Five triangles on five points make a Möbius strip.
    Dice dice(4);
    Mesh strip{.face_sizes = std::vector(5, 3)};
    for (int k = 0; k < 5; ++k) {
        strip.points.push_back(dice.point(1));
        strip.indices.insert(strip.indices.end(), {k, (k + 1) % 5, (k + 2) % 5});
    }
    CHECK(std::ranges::count(openings(Shape(strip)), one_sided, &Opening::cause) > 0);
}

}  // namespace
}  // namespace sleve::test
