// A shape's faces, edges and vertices, with their neighbours.
#pragma once

#include <cstdint>

#include "engine/src/geometry/patch.hpp"

namespace sleve::detail {

inline constexpr std::uint32_t no_index = ~0U;

/// A cage's face, a flat quad, a triangle, a Bézier span of a surface or a curve, or a sphere's centre.
struct Face {
    int part = 0;
    /// As in `Location`.
    int index = 0;
    int mesh_triangle = -1;
    std::uint32_t component = 0;
    /// For a planar curve: 0 if it is loose, or 1 plus the part of its `Region`. Else -1.
    int region = -1;
    /// The patches that tile it, in the order of their corners.
    std::uint32_t first_patch = 0;
    std::uint32_t patch_count = 0;
    /// Its sides, anticlockwise about S_u × S_v. A quad's first side is v = 0, and any other face's leaves
    /// its first corner. A curve has its start and its end. A sphere or a capsule has none.
    std::uint32_t first_half_edge = 0;
    std::uint16_t half_edge_count = 0;
    /// 1 if S_u × S_v points out of a solid (for a planar curve, C' × z), -1 if it points in, and 0 if the
    /// face bounds none.
    std::int8_t outward = 0;
    /// Whether it winds against the face that its component is measured from, closed or not.
    bool winds_backward = false;
    /// A triangle is three quads, one at each corner, so that no patch has a collapsed side.
    bool is_triangle = false;
    /// For a planar curve, whether its region's rule is `nonzero`.
    bool fills_nonzero = false;
    /// The face stands for all points within this distance of it.
    double radius = 0;

    /// The sign that makes S_u × S_v (or C' × z) agree over a component, and point out of its solid if it has
    /// one. Only a one-sided sheet, or an outline that crosses another, has an edge where it disagrees.
    [[nodiscard]] int normal_sign() const { return outward != 0 ? outward : winds_backward ? -1 : 1; }
};

/// What holds along the whole of an edge, or at the joint of two curves.
enum class EdgeKind : std::uint8_t {
    /// The normals of both sides agree, to within `smooth_angle`.
    smooth,
    /// Seen from the side that `Face::normal_sign` names. The angle may fade to nothing along the way.
    convex,
    concave,
    /// Sharp both ways: neither of those is proved. So is every kink of a curve in space.
    sharp,
    /// Nothing is joined to it.
    rim,
    /// A side with no length, as at a pole. It is one vertex, and has no twin.
    collapsed
};

/// In radians. A kink this small moves a surface by a tenth of the default tolerance over a whole shape.
inline constexpr double smooth_angle = 1e-7;

/// One face's side of an edge. An edge is named by the lower of its half-edges, and a vertex by the lowest
/// half-edge that starts there.
struct HalfEdge {
    std::uint32_t face = 0;
    std::uint32_t twin = no_index;
    /// The next half-edge that starts at the same vertex. These links form a ring, in no special order.
    std::uint32_t next_at_vertex = 0;
    EdgeKind kind = EdgeKind::rim;
    /// Whether the twin runs the same way, which means that their faces wind opposite ways.
    bool runs_with_twin = false;
};

/// A place on one side of a patch.
struct SidePlace {
    const Patch* patch = nullptr;
    Vec2 at{0};
    /// 2 * direction + end.
    int side = 0;
    /// Of the edge there. Within a face it is `smooth`.
    EdgeKind kind = EdgeKind::smooth;
};

/// A place on a half-edge.
struct EdgePlace {
    /// `no_index` for a place that is on none.
    std::uint32_t half_edge = no_index;
    /// From 0 at its start to 1 at its end.
    double along = 0;
};

/// Whether a patch's parameter rises as this side, 2 * direction + end, runs anticlockwise.
constexpr bool rises_anticlockwise(int side) { return side == 1 || side == 2; }

}  // namespace sleve::detail
