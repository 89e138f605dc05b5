// A shape's mid-structure: its error both ways, its seams and its normals.
#include "tests/shell/meshes.hpp"
#include "tests/shell/samples.hpp"

namespace sleve::test {
namespace {

/// The farthest that a sample of the shape is from the mesh, or one of the mesh from the shape.
double worst_gap(const Shape& shape, Tessellation mesh, Dice& dice) {
    for (const std::vector<Vec3>& line : mesh.polylines) {
        for (std::size_t k = 0; k < line.size(); ++k) {
            const auto index = static_cast<int>(mesh.points.size());
            mesh.points.push_back(line[k]);
            mesh.triangles.push_back({k == 0 ? index : index - 1, index, index});
        }
    }
    const Triangles view{mesh.points, mesh.triangles};
    double worst = 0;
    for (const Vec3& point : points_on(shape, 40, dice)) worst = std::max(worst, view.distance(point));
    for (int k = 0; k < 40 && !mesh.triangles.empty(); ++k) {
        const auto [a, b, c] = view.corners(dice.pick(mesh.triangles));
        const Vec3 point = glm::mix(a, glm::mix(b, c, dice.between(0, 1)), dice.between(0, 1));
        const Closest found = closest(shape, {}, point, {.tolerance = 1e-5, .budget = 2000});
        // A thick curve's caps, and one part among others, may lie deep inside a solid.
        const bool may_be_buried =
            shape.parts().size() > 1 || std::holds_alternative<Curve>(shape.parts()[0]);
        if (!found.inside || !may_be_buried) worst = std::max(worst, found.lower);
    }
    return worst;
}

TEST_CASE("A mesh is within its error of every kind of shape, and closed if that is") {
    Dice dice(5);
    for (const auto& [name, shape] : zoo()) {
        INFO(name);
        const Tessellation mesh = tessellate(shape, 0.01);
        if (name == "half-space") {
            CHECK(mesh.points.empty());
            continue;
        }
        CHECK(mesh.error <= 0.01);
        CHECK(worst_gap(shape, mesh, dice) <= mesh.error);
        CHECK((!shape.info().closed || Triangles{mesh.points, mesh.triangles}.open_edges() == 0));
    }
}

TEST_CASE("Rough and degenerate patches are meshed to their tolerance") {
    Dice dice(6);
    for (int trial = 0; trial < 30; ++trial) {
        CAPTURE(trial);
        const Shape shape(rough_patch(dice, 0.4));
        const Tessellation mesh = tessellate(shape, 0.02);
        CHECK(mesh.error <= 0.02);
        CHECK(worst_gap(shape, mesh, dice) <= mesh.error);
    }
}

TEST_CASE(
    "A globe's mesh faces outward, has its normals, and is four times as large at a quarter the error") {
    const Tessellation mesh = tessellate(specimen("globe"), 4e-3);
    const Triangles view{mesh.points, mesh.triangles};
    CHECK(view.winding(Vec3(0)) == Approx(1));
    CHECK(2 * mesh.points.size() == mesh.triangles.size() + 4);
    double least = 1;
    for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
        const Vec3 normal = Triangles{mesh.normals, {}}.corners(mesh.corner_normals[k])[0];
        least = std::min(least, glm::dot(normal, glm::normalize(view.corners(mesh.triangles[k])[0])));
    }
    CHECK(least > 0.9999);
    const auto finer = static_cast<double>(tessellate(specimen("globe"), 1e-3).triangles.size());
    CHECK(finer / static_cast<double>(mesh.triangles.size()) == Approx(4).epsilon(0.3));
}

TEST_CASE("Square and triangular patches that share their edges make one closed mesh") {
    const std::vector<Vec3> p{{0, 0, 0},     {-0.2, 0.5, 0}, {0, 1, 0},       {0.5, -0.3, 0}, {0.5, 0.5, 2},
                              {0.5, 1.1, 0}, {1, 0, 0},      {1.4, 0.5, 0.1}, {1, 1, 0}};
    const Vec3 keel(0.5, 0.5, -1);
    const Shape pillow({Part(Surface{3, 3, p}), TrianglePatch{2, {p[0], p[3], p[6], p[1], keel, p[2]}},
                        TrianglePatch{2, {p[8], p[5], p[2], p[7], keel, p[6]}}});
    const Tessellation mesh = tessellate(pillow, 5e-3);
    CHECK(Triangles{mesh.points, mesh.triangles}.open_edges() == 0);
}

TEST_CASE("A straight direction is not divided") {
    const Surface trough{3, 2, {{0, 0, 1}, {0, 5, 1}, {1, 0, 0}, {1, 5, 0}, {2, 0, 1}, {2, 5, 1}}};
    CHECK(tessellate(Shape(trough), 1e-4).triangles.size() < 300);
}

}  // namespace
}  // namespace sleve::test
