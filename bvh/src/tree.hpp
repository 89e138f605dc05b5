// A four-wide hierarchy of oriented boxes.
#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <sleve/types.hpp>
#include <span>
#include <vector>

namespace sleve::bvh {

struct OrientedBox {
    Vec3 center{0};
    /// Orthonormal columns.
    Mat3 axes{1};
    Vec3 half_extents{0};

    [[nodiscard]] bool is_within(const Vec3& point, double radius) const {
        const Vec3 outside = glm::max(glm::abs((point - center) * axes) - half_extents, 0.0);
        return glm::dot(outside, outside) <= radius * radius;
    }
    /// The most of direction · (x - center) over the box.
    [[nodiscard]] double reach_along(const Vec3& direction) const {
        return glm::dot(glm::abs(direction * axes), half_extents);
    }
};

inline constexpr std::int32_t no_child = std::numeric_limits<std::int32_t>::min();

/// Four boxes as a structure of arrays; the last index is the slot. Used slots come first.
/// The floats are rounded to nearest: whoever tests a box allows for that with `float_slack`.
struct alignas(64) Node {
    float center[3][4]{};
    float axis[3][3][4]{};
    float half_extent[3][4]{};
    /// A node's index, the complement of a leaf's, or `no_child`.
    std::int32_t child[4]{no_child, no_child, no_child, no_child};

    [[nodiscard]] int slots() const {
        return 1 + (child[1] != no_child ? 1 : 0) + (child[2] != no_child ? 1 : 0) +
               (child[3] != no_child ? 1 : 0);
    }
    [[nodiscard]] float girth(int slot) const {
        return half_extent[0][slot] + half_extent[1][slot] + half_extent[2][slot];
    }
    [[nodiscard]] OrientedBox box(int slot) const {
        OrientedBox box;
        for (int k = 0; k < 3; ++k) {
            box.center[k] = center[k][slot];
            box.half_extents[k] = half_extent[k][slot];
            for (int x = 0; x < 3; ++x) box.axes[k][x] = axis[k][x][slot];
        }
        return box;
    }
    void set_box(int slot, const OrientedBox& box) {
        for (int k = 0; k < 3; ++k) {
            center[k][slot] = static_cast<float>(box.center[k]);
            half_extent[k][slot] = static_cast<float>(box.half_extents[k]);
            for (int x = 0; x < 3; ++x) axis[k][x][slot] = static_cast<float>(box.axes[k][x]);
        }
    }
};

/// The most by which single precision can overstate the gap between two boxes, as a share of the
/// length of the translation plus both trees' distances from their origins to their farthest corners.
inline constexpr double float_slack = 64.0 / (1U << 24U);

/// Of the lanes whose bits are set in `open`, clears and returns the one with the least key.
inline int take_least(unsigned& open, const float* keys) {
    int lane = std::countr_zero(open);
    for (unsigned rest = open & (open - 1); rest != 0; rest &= rest - 1) {
        const int other = std::countr_zero(rest);
        lane = keys[other] < keys[lane] ? other : lane;
    }
    open &= ~(1U << lane);
    return lane;
}

struct Tree {
    /// The root comes first, and a parent before its children.
    std::vector<Node> nodes;
    /// For each leaf, the index of the box that it was built from.
    std::vector<std::uint32_t> order;
};

/// Needs at least one box. The leaves under a slot are consecutive.
Tree build(std::span<const OrientedBox> boxes);

/// Fits every slot to `leaves`, which are in the tree's order. Inner slots keep their axes.
void refit(std::span<Node> nodes, std::span<const OrientedBox> leaves);

}  // namespace sleve::bvh
