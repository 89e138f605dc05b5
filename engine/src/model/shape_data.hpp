// A built shape as plain arrays and indices. Nothing in it points anywhere, so copying its arrays saves it.
#pragma once

#include <array>
#include <sleve/shape.hpp>

#include "bvh/src/tree.hpp"
#include "engine/src/model/features.hpp"
#include "engine/src/model/rims.hpp"

namespace sleve::detail {

/// A dyadic part of a patch. The rings of patches inside a cap would outweigh all the rest, so the tree has
/// their boxes but the model does not store them: a query makes those that it reaches.
struct Leaf {
    static constexpr unsigned step_bits = 5;

    std::uint32_t patch = 0;
    /// The way down from a cap: for each round, from the low bits up, 1 plus the child's number.
    std::uint32_t path = 0;
    std::array<std::uint8_t, 2> level{};
    std::array<std::uint8_t, 2> index{};

    [[nodiscard]] Rect rect() const {
        static constexpr std::array sizes{1.0,      1.0 / 2,  1.0 / 4,   1.0 / 8,  1.0 / 16,
                                          1.0 / 32, 1.0 / 64, 1.0 / 128, 1.0 / 256};
        const Vec2 size{sizes[level[0]], sizes[level[1]]};
        const Vec2 from = size * Vec2(index[0], index[1]);
        return {from, from + size};
    }
};

/// Faces that are joined along their edges.
struct Component {
    /// The part that all its faces belong to, or -1.
    int part = 0;
    /// The innermost closed surface of that part that it is wholly inside.
    std::uint32_t container = no_index;
    bool is_surface = false;
    bool closed = false;
    /// Whether it is taken out of its container.
    bool is_cavity = false;
};

/// The boundary of a half-space, in its shape's frame.
struct Plane {
    Vec3 normal;
    double offset;
    int part;
};

/// The arrays that a query reads just as they are stored.
struct ShapeTables {
    RuleBook rules;
    /// The patches' nets, one after another.
    std::vector<double> coordinates;
    /// Empty if the shape has only half-spaces.
    std::vector<bvh::Node> nodes;
    std::vector<Leaf> leaves;
    std::vector<Face> faces;
    std::vector<HalfEdge> half_edges;
    std::vector<Component> components;
    /// Points far apart on each component, in the body's coordinates.
    std::vector<std::array<Vec3, 6>> landmarks;
    std::vector<Plane> planes;
    /// Kept only if open surfaces bound part of the solid.
    Rims rims;
    ShapeInfo info;
    /// Whether some surface bounds a solid, and whether some closed component is a loop in the plane.
    bool has_solid = false;
    bool has_region = false;
    /// Whether open surfaces were asked to bound a solid too.
    bool fills_holes = false;

    [[nodiscard]] bool has_holes() const { return !rims.loops.empty(); }
    [[nodiscard]] bool has_body() const { return !nodes.empty(); }
};

/// A `Patch` without the address of its net. A model keeps that address instead, so that its queries need no
/// lookup.
struct PatchRecord {
    Rect place;
    std::uint32_t face;
    int rule;
    std::uint16_t point_count;
    std::int16_t corner;
    std::uint8_t degree_u, degree_v;
    bool rational;
    std::uint8_t smooth_sides, seam_sides, level;
};

struct ShapeData : ShapeTables {
    std::vector<PatchRecord> patches;
    /// As in `Body`.
    Vec3 origin{0};
    double radius = 0, reach = 0, pad = 0, seam_width = 0;
};

/// Calls `visit` with each of the tables' vectors. All their items are trivially copyable.
template <class Tables, class Visit>
void for_each_array(Tables& tables, Visit visit) {
    const auto all = [&](auto&... arrays) { (visit(arrays), ...); };
    auto& book = tables.rules;
    all(book.rules, book.children, book.child_points, book.sum_sizes, book.terms, book.weights);
    all(tables.coordinates, tables.nodes, tables.leaves, tables.faces, tables.half_edges, tables.components,
        tables.landmarks, tables.planes, tables.rims.points, tables.rims.loops, tables.rims.runs);
}

}  // namespace sleve::detail
