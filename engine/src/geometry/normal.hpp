// A surface's normal, also where its net is degenerate.
#pragma once

#include "engine/src/geometry/kernels.hpp"
#include "engine/src/geometry/net.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// S_u × S_v at unit length. On a collapsed side it is taken from just inside; with no area at all, it is 0.
inline Vec3 surface_normal(const Kernels& simd, const Net& net, const Vec2& at) {
    // A squared sine. At a smaller one, rounding would turn the normal by more than a millionth.
    constexpr double degenerate_sine_squared = 1e-20;
    // Shares of the way to the patch's middle.
    for (const double inward : {0.0, 1e-6, 1e-3, 0.3}) {
        const Jet jet = simd.jet(net, at + inward * (0.5 - at));
        const Vec3 normal = glm::cross(jet.u, jet.v);
        const double scale = squared(jet.u) + squared(jet.v) + squared(jet.uu) + squared(jet.vv);
        if (squared(normal) > degenerate_sine_squared * scale * scale) return unit_or(normal, Vec3(0));
    }
    return Vec3(0);
}

}  // namespace sleve::detail
