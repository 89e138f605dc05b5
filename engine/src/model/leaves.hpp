// The tree's leaves and their boxes.
#pragma once

#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// A leaf is split until it is this thin, as a share of the shape's size. Thinner leaves cost memory
/// and give quicker queries.
inline constexpr double leaf_thickness = 4.7e-4;

/// The length that a body's leaves are measured against. A shape of a few faces is often made for one
/// query, and would otherwise spend longer on its tree than on that. A surface is spared less, because one
/// thick leaf of a bowl is near every leaf of what lies in it.
inline double leaf_scale(double size, std::size_t faces, bool has_surfaces) {
    return size * std::max(1.0, (has_surfaces ? 4 : 16) / static_cast<double>(faces));
}

std::vector<Leaf> cut_leaves(const Body& body, std::size_t patches, double scale);

/// The boxes of the body's first `count` leaves.
std::vector<bvh::OrientedBox> leaf_boxes(const Body& body, std::size_t count);

/// A box round a piece, radius aside. Its last axis is the piece's normal.
bvh::OrientedBox box_around(const Body& body, const Element& piece, CapStore& caps);

/// Calls `visit(leaf, box)` with each leaf's box in the tree.
template <class Visit>
void for_each_leaf_box(std::span<const bvh::Node> nodes, Visit visit) {
    for (const bvh::Node& node : nodes) {
        for (int slot = 0; slot < node.slots(); ++slot) {
            if (node.child[slot] < 0) visit(static_cast<std::uint32_t>(~node.child[slot]), node.box(slot));
        }
    }
}

inline Bounds bounds_of(const bvh::OrientedBox& box, double margin) {
    Vec3 half{margin};
    for (int k = 0; k < 3; ++k) half += glm::abs(box.axes[k]) * box.half_extents[k];
    return {box.center - half, box.center + half};
}

struct Extent {
    /// A point of the body less its least radius, nearly the farthest.
    Vec3 point{0};
    /// At least how far the whole body reaches, and within the slack of that unless the budget ran out.
    double bound = 0;
};

/// Along a unit direction, in the body's coordinates.
Extent extent_of(Context& context, const Body& body, const Vec3& direction, double slack);

/// Encloses the body in its shape's frame, with no more than `slack` to spare.
Bounds tight_bounds(const Body& body, double slack);

}  // namespace sleve::detail
