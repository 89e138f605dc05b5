#include "bvh/src/locate.hpp"

#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bvh/src/locate.cpp"
#include <hwy/foreach_target.h>

#include "bvh/src/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sleve::bvh::HWY_NAMESPACE {
namespace {

struct Locator {
    const Node* nodes;
    float point[3];
    /// Squared, as all distances here are.
    float enough;
    float least = std::numeric_limits<float>::infinity();
    std::uint32_t leaf = 0;

    /// Among boxes that hold the point, `keys` prefers a near centre.
    HWY_INLINE void measure(const Node& node, float* distances, float* keys) const {
        using D = hn::CappedTag<float, 4>;
        const D d;
        for (std::size_t first = 0; first < 4; first += hn::Lanes(d)) {
            Triple<D> offset = spread<Spread::across>(d, node.center, 0, first);
            for (int k = 0; k < 3; ++k) offset.at[k] = offset.at[k] - hn::Set(d, point[k]);
            Triple<D> beyond = spread<Spread::across>(d, node.half_extent, 0, first);
            for (int k = 0; k < 3; ++k) {
                const auto along = dot(offset, spread<Spread::across>(d, node.axis[k], 0, first));
                beyond.at[k] = hn::Max(hn::Zero(d), hn::Abs(along) - beyond.at[k]);
            }
            hn::StoreU(dot(beyond, beyond), d, distances + first);
            hn::StoreU(hn::MulAdd(hn::Set(d, 1e-3F), dot(offset, offset), dot(beyond, beyond)), d,
                       keys + first);
        }
    }

    void visit(const Node& node) {
        float distances[4];
        float keys[4];
        measure(node, distances, keys);
        // Floats that are not negative sort as their bits do, and the lowest two have room for the slot.
        constexpr std::uint32_t taken = ~0U;
        std::uint32_t order[4];
        for (std::uint32_t slot = 0; slot < 4; ++slot)
            order[slot] = (std::bit_cast<std::uint32_t>(keys[slot]) & ~3U) | slot |
                          (taken * (node.child[slot] == no_child ? 1U : 0U));
        while (least > enough) {
            const std::uint32_t next = std::min(std::min(order[0], order[1]), std::min(order[2], order[3]));
            if (next == taken) return;
            const std::uint32_t slot = next & 3U;
            order[slot] = taken;
            if (!(distances[slot] < least)) continue;
            if (node.child[slot] >= 0) {
                visit(nodes[node.child[slot]]);
            } else {
                least = distances[slot];
                leaf = static_cast<std::uint32_t>(~node.child[slot]);
            }
        }
    }
};

}  // namespace

std::uint32_t locate_leaf(const Node* nodes, const glm::vec3& point, float enough) {
    Locator locator{nodes, {point.x, point.y, point.z}, enough * enough};
    locator.visit(*nodes);
    return locator.leaf;
}

}  // namespace sleve::bvh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sleve::bvh {

HWY_EXPORT(locate_leaf);
std::uint32_t locate(const Node* nodes, const Vec3& point, double enough) {
    return HWY_DYNAMIC_DISPATCH(locate_leaf)(nodes, point, static_cast<float>(enough));
}

}  // namespace sleve::bvh
#endif
