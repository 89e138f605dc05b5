// What a shape holds: its parts cut into patches, and the tree over them.
#pragma once

#include <array>
#include <atomic>
#include <mutex>
#include <optional>
#include <sleve/shape.hpp>

#include "bvh/src/tree.hpp"
#include "engine/src/geometry/context.hpp"
#include "engine/src/geometry/element.hpp"
#include "engine/src/geometry/vectors.hpp"
#include "engine/src/model/shape_data.hpp"

namespace sleve::detail {

/// What a shape shares with those of its refits that have the same patches and leaves.
struct Topology {
    /// How the polygons of meshes and boxes are cut; see `triangulations`.
    std::vector<int> triangulations;
    /// Every choice made while cutting the faces into patches, for a refit to replay.
    std::vector<std::uint8_t> choices;
};

/// Below this level, a patch's `place` has too few digits left to tell it from its neighbours.
inline constexpr int deepest_named_level = 48;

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
    /// No gap that a weld leaves between faces is wider than this.
    double seam_width = 0;
    /// Null if no face has any.
    const HalfEdge* half_edges = nullptr;

    /// It lasts until `caps` is cleared.
    [[nodiscard]] Element element(std::uint32_t leaf, CapStore& caps) const {
        const Patch* patch = patches + leaves[leaf].patch;
        for (std::uint32_t path = leaves[leaf].path; path != 0; path >>= Leaf::step_bits) {
            patch = &caps.children(*rules, *patch)[path % (1U << Leaf::step_bits) - 1];
        }
        return {patch, leaves[leaf].rect()};
    }
    [[nodiscard]] const Face& face(const Patch& patch) const { return faces[patch.face]; }
    [[nodiscard]] const Face& face_of_leaf(std::uint32_t leaf) const {
        return face(patches[leaves[leaf].patch]);
    }
    [[nodiscard]] double radius_of(const Element& element) const { return face(*element.patch).radius; }
    /// See `Element::normal_cone`.
    [[nodiscard]] Cone normal_cone(const Element& element, CapStore& caps, double speck) const {
        return element.normal_cone(caps, rules, control_point_error(pad), speck);
    }
    /// The place that a patch's own parameters name.
    [[nodiscard]] Location locate(const Patch& patch, const Vec2& at) const;

    /// The same point on the patch beyond a side (2 * direction + end) of this one; `at` says where along the
    /// side. That patch is a cap only at an extraordinary vertex, and lasts until `caps` is cleared. There is
    /// none beyond a rim or a collapsed side.
    [[nodiscard]] std::optional<SidePlace> across(const Patch& patch, int side, const Vec2& at,
                                                  CapStore& caps) const;
    /// Where a place on a patch's side is on its face's edge, if the side lies along one.
    [[nodiscard]] EdgePlace edge_place(const Patch& patch, int side, const Vec2& at) const;
    /// The inverse of that. Where two patches meet, `lean` picks the later one if it is 1, or the earlier if
    /// -1. Caps are split down to the level `deepest`.
    [[nodiscard]] SidePlace side_place(const EdgePlace& place, int lean, CapStore& caps,
                                       int deepest = deepest_named_level) const;
    /// The name of the vertex that a half-edge starts at.
    [[nodiscard]] std::uint32_t vertex(std::uint32_t half_edge) const;
    /// The half-edges after and before this one, round its face.
    [[nodiscard]] std::uint32_t next(std::uint32_t half_edge) const {
        const Face& owner = faces[half_edges[half_edge].face];
        return half_edge + 1 == owner.first_half_edge + owner.half_edge_count ? owner.first_half_edge
                                                                              : half_edge + 1;
    }
    [[nodiscard]] std::uint32_t previous(std::uint32_t half_edge) const {
        const Face& owner = faces[half_edges[half_edge].face];
        return half_edge == owner.first_half_edge ? half_edge + owner.half_edge_count - 1 : half_edge - 1;
    }
};

/// See `DeformationEnds`.
struct RecutModels {
    std::uint64_t start_serial;
    std::shared_ptr<const Model> start, end;
};

/// A shape's data with the views into it, so it is not copied.
struct Model : ShapeTables {
    Model();
    /// It is left without `parts` and `topology`, which say what a shape was built from, and how.
    explicit Model(ShapeData data);
    Model(const Model&) = delete;
    Model& operator=(const Model&) = delete;
    ~Model() = default;

    std::vector<Part> parts;
    std::shared_ptr<const Topology> topology;
    /// They tile the faces, in the faces' order.
    std::vector<Patch> patches;
    Body body;
    /// For each slot of each node, a cone of normals that `contacts` fills in when it first needs it.
    mutable std::vector<std::atomic<std::uint32_t>> cones;
    /// Differs between any two models of one process.
    std::uint64_t serial = 0;
    /// The serial of the model that this one is a refit of, however indirectly; else its own.
    std::uint64_t lineage = 0;
    mutable std::mutex recut_mutex;
    mutable std::shared_ptr<const RecutModels> recut;

    [[nodiscard]] ShapeData data() const;
    /// Points `body` and the patches at the arrays, as they now are.
    void bind();
};

/// The corners of the quad at one corner of a triangle, in the triangle's (u, v), in a net's order.
std::array<Vec2, 4> corner_quad(int corner);

/// Whether two bodies in the same coordinates may come within a distance. That takes a query, and queries are
/// built on models, so a build is handed one.
using BodiesMeet = bool (*)(const Body& first, const Body& second, double distance);

struct BuildOptions {
    BodiesMeet meet = nullptr;
    /// A model whose parts differ from these only in their points. Its topology and its tree are kept, if the
    /// polygons are still cut the same way.
    const Model* like = nullptr;
    bool fills_holes = false;
    /// In place of the parts' own `triangulations`.
    const std::vector<int>* triangles = nullptr;
};

/// Validates the parts, and builds everything.
std::shared_ptr<const Model> make_model(std::vector<Part> parts, const BuildOptions& options);

}  // namespace sleve::detail
