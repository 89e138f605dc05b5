// Adjacency and the kinds of edges, against the points and normals that the patches evaluate to.
#include <catch2/catch.hpp>
#include <map>
#include <sleve/io.hpp>

#include "engine/src/geometry/normal.hpp"
#include "engine/src/model/edges.hpp"
#include "engine/src/solve/placement.hpp"
#include "tests/model/blocks.hpp"
#include "tests/support/files.hpp"

namespace sleve::test {
namespace {

using namespace detail;
using Counts = std::map<EdgeKind, int>;
using enum EdgeKind;

Counts kinds_of(const Shape& shape) {
    Counts counts;
    const auto& half_edges = shape.model().half_edges;
    for (std::uint32_t index = 0; index < half_edges.size(); ++index) {
        if (index < half_edges[index].twin) ++counts[half_edges[index].kind];
    }
    return counts;
}

std::vector<Shape> specimens() {
    Dice dice(1);
    std::vector<Shape> all{Shape(cube<Cage>()),
                           Shape(globe(1)),
                           Shape(torus(2, 0.5)),
                           Shape(prism<Cage>(letter_l)),
                           Shape(with_random_winding(as_soup(prism<Mesh>(letter_l)), dice)),
                           Shape(revolved(polyline({{0, 0}, {2, 0}, {1, 1}, {2, 2}, {0, 3}}))),
                           Shape(circle({0, 0}, 1)),
                           Shape(polyline(letter_l)),
                           load_shape(bundled_model("mug.obj"))};
    for (int round = 0; round < 6; ++round) {
        Cage cage = creased(prism<Cage>(letter_l), [&] {
            return dice.pick(std::array{0.0, 2.5, 10.0, 10.0});
        });
        for (Vec3& point : cage.points) point += dice.point(0.2);
        cage.tags.chaikin_creases = round % 2 == 1;
        if (round > 3) cage.tags.holes = {3};
        all.emplace_back(cage);
    }
    // Two wild patches on one curve, and a mesh with a face of no area.
    Bicubics pair;
    for (int k = 0; k < 28; ++k) pair.points.push_back(Vec3(k / 4, k % 4, 0) + dice.point(0.7));
    for (int k = 0; k < 32; ++k) pair.indices.push_back(k < 16 ? k : k - 4);
    all.emplace_back(pair);
    all.emplace_back(Mesh{{{0, 0, 0}, {2, 0, 0}, {1, 0, 0}, {1, 1, 0}, {1, -1, 1}},
                          {3, 3, 3, 3},
                          {0, 1, 2, 0, 2, 3, 1, 0, 4, 0, 0, 3}});
    return all;
}

Vec3 normal_at(const Body& body, const Patch& patch, const Vec2& at) {
    return surface_normal(kernels(), patch.net, at) * static_cast<double>(body.face(patch).normal_sign());
}

bool holds(const Cone& cone, const Vec3& direction) {
    if (!cone.exists()) return true;
    constexpr std::array<std::size_t, 5> round{0, 2, 3, 1, 0};
    for (std::size_t k = 0; k < 4; ++k) {
        const Vec3 inward = glm::cross(cone.edges[round[k]], cone.edges[round[k + 1]]);
        if (glm::dot(inward, direction) *
                std::copysign(1.0, glm::dot(inward, cone.edges[0] + cone.edges[3])) <
            -1e-9)
            return false;
    }
    return glm::dot(cone.axis, direction) >= 0;
}

void check_fold(const Body& body, const SidePlace& here, const SidePlace& there) {
    const Vec3 normal = normal_at(body, *here.patch, here.at);
    const Vec3 beyond = normal_at(body, *there.patch, there.at);
    const Jet jet = kernels().jet(there.patch->net, there.at);
    const Vec3 onward =
        unit_or((there.side < 2 ? jet.u : jet.v) * (there.side % 2 == 0 ? 1.0 : -1.0), Vec3(0));
    if (there.kind == smooth && normal != Vec3(0) && beyond != Vec3(0))
        CHECK(glm::distance(normal, beyond) < 1e-6);
    if (there.kind == convex) CHECK(glm::dot(normal, onward) < 1e-6);
    if (there.kind == concave) CHECK(glm::dot(normal, onward) > -1e-6);
}

void check_neighbours(const Shape& shape, Dice& dice, int rounds) {
    const Body& body = shape.model().body;
    const int leaves = static_cast<int>(shape.model().leaves.size());
    for (int round = 0; round < rounds; ++round) {
        const Context context(0);
        CapStore& caps = context.caps;
        const Patch& patch = caps.bezier_within(
            *body.rules, *body.element(static_cast<std::uint32_t>(dice.whole(0, leaves - 1)), caps).patch);
        const int side = dice.whole(0, patch.net.is_surface() ? 3 : 1);
        Vec2 at{round % 4 == 0 ? dice.whole(0, 2) / 2.0 : dice.between(0, 1)};
        at[side / 2] = side % 2;
        const auto there = body.across(patch, side, at, caps);
        const bool is_smooth = (patch.smooth_sides >> side & 1U) != 0;
        CHECK(is_smooth == (there && there->kind == smooth));
        if (!there) {
            const EdgeKind kind = body.half_edges[body.edge_place(patch, side, at).half_edge].kind;
            CHECK((kind == collapsed || (kind == rim && !shape.info().closed)));
            continue;
        }
        if (there->patch->is_cap()) {
            CHECK(round % 4 == 0);
            continue;
        }
        const Vec3 point = kernels().jet(patch.net, at).p;
        CHECK(glm::distance(point, kernels().jet(there->patch->net, there->at).p) <=
              body.seam_width + body.pad);
        CHECK((there->patch != &patch || there->side != side));
        if (round % 4 == 0) continue;
        CHECK(body.across(*there->patch, there->side, there->at, caps)->patch == &patch);
        if (patch.net.is_surface()) check_fold(body, {&patch, at, side}, *there);
    }
}

TEST_CASE("across a side is the same point, and the surface folds there as its edge's kind says") {
    Dice dice(2);
    for (const Shape& shape : specimens()) check_neighbours(shape, dice, 400);
}

TEST_CASE("real models have their neighbours", "[slow]") {
    Dice dice(3);
    for (const char* name : {"cages/spot.obj", "cages/opensubdiv/catmark_helmet.obj",
                             "cages/opensubdiv/catmark_nonman_edges.obj", "patches/teapot.bpt"}) {
        if (const auto path = shared_path(std::filesystem::path("data") / name))
            check_neighbours(load_shape(*path), dice, 2000);
    }
}

TEST_CASE("the cones of edges and vertices hold their faces' normals") {
    Dice dice(4);
    int narrow = 0;
    for (const Shape& shape : specimens()) {
        const Body& body = shape.model().body;
        for (int round = 0; round < 20 && shape.info().dimension == 3; ++round) {
            Context context(0);
            const auto index = static_cast<std::uint32_t>(
                dice.whole(0, static_cast<int>(shape.model().half_edges.size()) - 1));
            const HalfEdge& edge = body.half_edges[index];
            if (edge.kind == collapsed) continue;
            const Cone along = edge_normals(body, round % 2 == 0 || edge.twin == no_index ? index : edge.twin,
                                            context.caps, 1e-9);
            const SidePlace place = body.side_place({index, dice.between(0, 1)}, 1, context.caps);
            CHECK(holds(along, normal_at(body, *place.patch, place.at)));
            const SidePlace start = body.side_place({index, 0}, 1, context.caps);
            const Cone round_vertex = vertex_normals(body, body.vertex(index), context.caps, 1e-9);
            const Patch& near = context.caps.bezier_within(*body.rules, *start.patch);
            CHECK(holds(round_vertex, normal_at(body, near, start.at)));
            narrow += along.exists() && round_vertex.exists() ? 1 : 0;
        }
    }
    CHECK(narrow > 100);
}

TEST_CASE("edges have the kinds that their shapes are known to have") {
    Dice dice(5);
    CHECK(kinds_of(Shape(Box{{1, 2, 3}, dice.pose(5)})) == Counts{{convex, 12}});
    CHECK(kinds_of(Shape(cube<Cage>())) == Counts{{smooth, 12}});
    CHECK(kinds_of(Shape(creased(cube<Cage>(), [] { return 10.0; }))) == Counts{{convex, 12}});
    CHECK(kinds_of(Shape(torus(2, 0.5))) == Counts{{smooth, 32}});
    CHECK(kinds_of(Shape(globe(1))) == Counts{{smooth, 12}, {collapsed, 8}});
    const Mesh letter = with_random_winding(as_soup(prism<Mesh>(letter_l)), dice);
    CHECK(kinds_of(Shape(letter)) == Counts{{smooth, 6}, {convex, 17}, {concave, 1}});
    CHECK(kinds_of(Shape(revolved(polyline({{0, 0}, {2, 0}, {1, 1}, {2, 2}, {0, 3}})))) ==
          Counts{{smooth, 16}, {convex, 8}, {concave, 4}, {collapsed, 8}});
    Mesh hollow = cube<Mesh>();
    add_box(hollow, Vec3(0.5));
    CHECK(kinds_of(Shape(hollow)) == Counts{{convex, 12}, {concave, 12}});
    Cage holed = cube<Cage>();
    holed.tags.holes = {0};
    CHECK(kinds_of(Shape(holed)) == Counts{{smooth, 8}, {rim, 4}});
    // The second sheet leaves the first upward at one end of their edge, and downward at the other.
    const Surface twisted{.rows = 3,
                          .columns = 2,
                          .points = {{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {1, 1, 0}, {2, 0, 1}, {2, 1, -1}},
                          .knots_u = {0, 0, 1, 2, 2}};
    CHECK(kinds_of(Shape(twisted)) == Counts{{sharp, 1}, {rim, 6}});

    std::vector<Vec2> outline = letter_l;
    outline.insert(outline.end(), {{0, 1}, {0, 0}});
    for (int way = 0; way < 2; ++way, std::ranges::reverse(outline))
        CHECK(kinds_of(Shape(polyline(outline))) == Counts{{smooth, 1}, {convex, 5}, {concave, 1}});
    CHECK(kinds_of(Shape(circle({1, 2}, 3))) == Counts{{smooth, 4}});
}

TEST_CASE("a vertex's ring has each of its faces") {
    const Shape shape(as_soup(cube<Mesh>()));
    const auto& half_edges = shape.model().half_edges;
    std::map<std::uint32_t, int> valences;
    for (std::uint32_t index = 0; index < half_edges.size(); ++index) {
        ++valences[shape.model().body.vertex(index)];
        CHECK(half_edges[half_edges[half_edges[index].next_at_vertex].next_at_vertex].next_at_vertex ==
              index);
    }
    CHECK(valences.size() == 8);
}

TEST_CASE("a body on the stack has no neighbours") {
    CapStore caps;
    const FlatBody square({{0, 0, 1}, 0, 0}, Vec3(0), 1);
    CHECK(!square.body().across(*square.body().patches, 1, {1, 0.5}, caps));
}

}  // namespace
}  // namespace sleve::test
