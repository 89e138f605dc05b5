// The units that a shape's geometry is cut into.
#pragma once

#include <algorithm>
#include <cmath>

#include "engine/src/geometry/kernels.hpp"
#include "engine/src/geometry/subdivision/rules.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// A gently curved Bézier net (a surface, a curve or a point), or a cap.
///
/// A cap is what is left of a cage's face round an extraordinary vertex or a crease. Its surface lies in
/// the convex hull of its `net.count` points, and `CapStore` splits it on demand. Read as a net it is the
/// bilinear quad of its first four points, which is near the surface but not on it.
struct Patch {
    Net net;
    /// The part of its face's parameters that it covers.
    Rect place;
    /// Indexes the body's faces.
    std::uint32_t face = 0;
    int rule = no_rule;
    /// Its corner of a triangle, or of a cage's face that is no quad; else -1.
    std::int16_t corner = -1;
    /// `Side` bits: where the surface is known to go on with no kink.
    std::uint8_t smooth_sides = 0;
    /// Rounds of subdivision below the cage.
    std::uint8_t level = 0;
    /// Those of `smooth_sides` where two separate surfaces were found to agree, so only to within a weld.
    std::uint8_t seam_sides = 0;

    [[nodiscard]] bool is_cap() const { return rule != no_rule; }
    /// `Side` bits: where the very same surface goes on.
    [[nodiscard]] unsigned seamless_sides() const { return smooth_sides & ~unsigned{seam_sides}; }
};

/// About the length of a patch's diagonal.
inline double span_of(const Patch& patch) {
    const Net& net = patch.net;
    return std::sqrt(
        std::max(squared(net.corner(1, 1) - net.corner(0, 0)), squared(net.corner(1, 0) - net.corner(0, 1))));
}

}  // namespace sleve::detail
