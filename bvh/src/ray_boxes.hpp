// A ray against the four boxes of a node.
#pragma once

#include <algorithm>
#include <cmath>

#include "bvh/src/walk.hpp"

namespace sleve::bvh {

struct RayQuery {
    float origin[3]{};
    float direction[3]{};
    /// Added to every half extent. It must cover `float_slack`.
    float thickness = 0;
    float cutoff = std::numeric_limits<float>::infinity();
};

/// Sets each slot's `lower` to where the ray enters it, and returns the slots entered before the cutoff.
/// Four lanes suit every CPU's baseline, so this is left to the compiler, which can then inline it.
inline unsigned ray_boxes(const RayQuery& ray, const Node& node, Slots& out) {
    // Keeps the pace finite along a face. It bends the ray by far less than `float_slack`.
    constexpr float least_slope = 1e-12F;
    float enter[4]{};
    float leave[4]{ray.cutoff, ray.cutoff, ray.cutoff, ray.cutoff};
    for (int k = 0; k < 3; ++k) {
        const auto& axis = node.axis[k];
#pragma GCC unroll 1
        for (int slot = 0; slot < 4; ++slot) {
            float ahead = 0;
            float way = 0;
            for (int x = 0; x < 3; ++x) {
                ahead += axis[x][slot] * (node.center[x][slot] - ray.origin[x]);
                way += axis[x][slot] * ray.direction[x];
            }
            const float pace = 1 / (way + std::copysign(least_slope, way));
            const float middle = ahead * pace;
            const float half = (node.half_extent[k][slot] + ray.thickness) * std::abs(pace);
            const float first = middle - half;
            const float last = middle + half;
            enter[slot] = first > enter[slot] ? first : enter[slot];
            leave[slot] = last < leave[slot] ? last : leave[slot];
        }
    }
    unsigned open = 0;
    for (int slot = 0; slot < 4; ++slot) {
        out.lower[slot] = out.key[slot] = enter[slot];
        open |= (enter[slot] <= leave[slot] ? 1U : 0U) << slot;
    }
    return open;
}

/// Calls `visit(leaf)` for each leaf whose box the ray enters.
template <class Visit>
void for_each_leaf_along(const Node* nodes, const RayQuery& ray, const Visit& visit) {
    struct Policy {
        unsigned test(const Node& node, Slots& out) const { return ray_boxes(ray, node, out); }
        [[nodiscard]] float cutoff() const { return ray.cutoff; }
        void leaf(std::uint32_t index, float /*enter*/) const { visit(index); }

        const RayQuery& ray;
        const Visit& visit;
    } policy{ray, visit};
    walk(nodes, policy);
}

}  // namespace sleve::bvh
