// What a shape holds: its parts cut into patches, and the tree over them.
#pragma once

#include <array>
#include <atomic>
#include <sleve/shape.hpp>

#include "bvh/src/tree.hpp"
#include "engine/src/geometry/context.hpp"
#include "engine/src/geometry/element.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// A cage's face, a flat quad, a triangle, a Bézier span of a surface or a curve, or a sphere's centre.
struct Face {
    int part = 0;
    /// As in `Location`.
    int index = 0;
    int mesh_triangle = -1;
    std::uint32_t component = 0;
    /// For a planar curve: 0 if it is loose, or 1 plus the part of its `Region`. Else -1.
    int region = -1;
    /// 1 if S_u × S_v points out of a solid (for a planar curve, C' × z), -1 if it points in, and 0 if the
    /// face bounds none.
    std::int8_t outward = 0;
    /// Whether it winds against the face that its component is measured from, closed or not.
    bool winds_backward = false;
    /// A triangle is three quads, one at each corner, so that no patch has a collapsed side.
    bool is_triangle = false;
    /// The face stands for all points within this distance of it.
    double radius = 0;
};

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
    bool closed = false;
    /// Patches far apart on it.
    std::array<std::uint32_t, 6> landmarks{};
};

/// What a shape shares with its refits.
struct Topology {
    RuleBook rules;
    /// Every choice made while cutting the parts into patches, for a refit to replay.
    std::vector<int> choices;
    std::vector<Face> faces;
    std::vector<Leaf> leaves;
    std::vector<Component> components;
    /// Whether some closed component is a surface, and whether some is a loop in the plane.
    bool has_solid = false;
    bool has_region = false;
};

/// Bounded geometry as a query sees it. Its coordinates are those of its shape less `origin`.
struct Body {
    const bvh::Node* nodes = nullptr;
    const Leaf* leaves = nullptr;
    const Patch* patches = nullptr;
    const Face* faces = nullptr;
    const RuleBook* rules = nullptr;
    Vec3 origin{0};
    /// The least radius of any face. The tree's boxes leave this much of each radius out.
    double radius = 0;
    /// No control point, and no point of the solid, is farther than this from `origin`.
    double reach = 0;
    /// The most by which rounding moves an evaluated point or a bound from the truth.
    double pad = 0;

    /// It lasts until `caps` is cleared.
    [[nodiscard]] Element element(std::uint32_t leaf, CapStore& caps) const {
        const Patch* patch = patches + leaves[leaf].patch;
        for (std::uint32_t path = leaves[leaf].path; path != 0; path >>= Leaf::step_bits) {
            patch = &caps.children(*rules, *patch)[path % (1U << Leaf::step_bits) - 1];
        }
        return {patch, leaves[leaf].rect()};
    }
    [[nodiscard]] const Face& face(const Patch& patch) const { return faces[patch.face]; }
    [[nodiscard]] double radius_of(const Element& element) const { return face(*element.patch).radius; }
    /// See `Element::normal_cone`.
    [[nodiscard]] Cone normal_cone(const Element& element, CapStore& caps, double speck) const {
        return element.normal_cone(caps, rules, control_point_error(pad), speck);
    }
    /// The place that a patch's own parameters name.
    [[nodiscard]] Location locate(const Patch& patch, const Vec2& at) const;
};

/// The boundary of a half-space, in its shape's frame.
struct Plane {
    Vec3 normal;
    double offset;
    int part;
};

/// Not copied, since `body` and the patches point into it.
struct Model {
    Model() = default;
    Model(const Model&) = delete;
    Model& operator=(const Model&) = delete;
    ~Model() = default;

    std::vector<Part> parts;
    std::shared_ptr<const Topology> topology;
    std::vector<double> coordinates;
    /// They tile the faces, in the faces' order.
    std::vector<Patch> patches;
    /// Empty if the shape has only half-spaces.
    std::vector<bvh::Node> nodes;
    /// For each slot of each node, a cone of normals that `contacts` fills in when it first needs it.
    mutable std::vector<std::atomic<std::uint32_t>> cones;
    /// A point on each component's each landmark, in the body's coordinates.
    std::vector<std::array<Vec3, 6>> landmarks;
    std::vector<Plane> planes;
    Body body;
    ShapeInfo info;
    /// Differs between any two models of one process.
    std::uint64_t serial = 0;

    [[nodiscard]] bool has_body() const { return !nodes.empty(); }
};

/// The corners of the quad at one corner of a triangle, in the triangle's (u, v), in a net's order.
std::array<Vec2, 4> corner_quad(int corner);

/// Validates the parts, and builds everything. With `like`, whose parts differ from these only in their
/// points, keeps its topology and its tree.
std::shared_ptr<const Model> make_model(std::vector<Part> parts, const Model* like = nullptr);

}  // namespace sleve::detail
