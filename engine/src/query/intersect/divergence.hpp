// Tells a tangency from an overlap, by how quickly two curves or surfaces part.
#pragma once

#include "engine/src/geometry/projection.hpp"

namespace sleve::detail {

/// How far A would stray from B over a length, going by their slopes and curvatures along a unit tangent of
/// A.
inline double divergence(const Jet& a, const Jet& b, const Vec3& tangent, double length) {
    const Tangents of_b(b);
    const Vec3 bending = of_b.across(curvature_along(a, tangent)) - curvature_along(b, tangent);
    return length * (glm::length(of_b.across(tangent)) + length / 2 * glm::length(bending));
}

/// Polynomials that share a stretch go on together, and ones that only touch do not. So a divergence of
/// more tolerances than this, over the shorter patch, tells a tangency from a short overlap.
inline constexpr double most_divergence = 32;

/// The length of a patch that is no cap, or for one inside a cap about that of its face.
inline double face_span_of(const Patch& patch) {
    return span_of(patch) * (patch.level == 0 ? 1 : std::ldexp(1.0, patch.level - 1));
}

}  // namespace sleve::detail
