#include "bvh/src/locate.hpp"

#include "bvh/src/walk.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bvh/src/locate.cpp"
#include <hwy/foreach_target.h>

#include "bvh/src/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sleve::bvh::HWY_NAMESPACE {
namespace {

/// The walk's policy. Distances here are squared.
struct Locator {
    float point[3];
    float enough;
    float least = std::numeric_limits<float>::infinity();
    std::uint32_t found = 0;

    unsigned test(const Node& node, Slots& out) const {
        // Among boxes that hold the point, the key prefers a near centre.
        constexpr float centre_share = 1e-3F;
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
            hn::StoreU(dot(beyond, beyond), d, out.lower + first);
            hn::StoreU(hn::MulAdd(hn::Set(d, centre_share), dot(offset, offset), dot(beyond, beyond)), d,
                       out.key + first);
        }
        return 15;
    }
    [[nodiscard]] float cutoff() const { return least; }
    void leaf(std::uint32_t index, float distance) {
        least = distance > enough ? distance : -std::numeric_limits<float>::infinity();
        found = index;
    }
};

}  // namespace

HWY_FLATTEN std::uint32_t locate_leaf(const Node* nodes, const glm::vec3& point, float enough) {
    Locator locator{{point.x, point.y, point.z}, enough * enough};
    walk(nodes, locator);
    return locator.found;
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
