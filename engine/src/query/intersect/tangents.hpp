// A curve or a surface near one of its points, free of its parameters.
#pragma once

#include "engine/src/geometry/element.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// The tangent line or plane. A derivative that vanishes, or repeats the other, is left out.
class Tangents {
public:
    explicit Tangents(const Jet& jet) : jet_(jet) {
        const Vec3 normal = glm::cross(jet.u, jet.v);
        const double uu = squared(jet.u);
        const double vv = squared(jet.v);
        if (squared(normal) > 1e-24 * (uu + vv) * (uu + vv) + 1e-280) {
            dual_u_ = glm::cross(jet.v, normal) / squared(normal);
            dual_v_ = glm::cross(normal, jet.u) / squared(normal);
        } else if (std::max(uu, vv) > 1e-280) {
            (uu > vv ? dual_u_ : dual_v_) = uu > vv ? jet.u / uu : jet.v / vv;
        }
    }

    /// The change of parameters that comes nearest to this move.
    [[nodiscard]] Vec2 parameters(const Vec3& move) const {
        return {glm::dot(dual_u_, move), glm::dot(dual_v_, move)};
    }
    /// The part of a vector that no change of parameters gives.
    [[nodiscard]] Vec3 across(const Vec3& vector) const {
        const Vec2 step = parameters(vector);
        return vector - step.x * jet_.u - step.y * jet_.v;
    }
    /// The curvature vector along a unit tangent; for a surface, the normal curvature.
    [[nodiscard]] Vec3 curvature(const Vec3& tangent) const {
        const Vec2 w = parameters(tangent);
        return across(w.x * w.x * jet_.uu + 2 * w.x * w.y * jet_.uv + w.y * w.y * jet_.vv);
    }

private:
    Jet jet_;
    Vec3 dual_u_{0};
    Vec3 dual_v_{0};
};

/// How far A would stray from B over a length, going by their slopes and curvatures along a unit tangent of
/// A.
inline double divergence(const Tangents& a, const Tangents& b, const Vec3& tangent, double length) {
    const Vec3 bending = b.across(a.curvature(tangent)) - b.curvature(tangent);
    return length * (glm::length(b.across(tangent)) + length / 2 * glm::length(bending));
}

/// Polynomials that share a stretch go on together, and ones that only touch do not. So a divergence of
/// more tolerances than this, over the shorter patch, tells a tangency from a short overlap.
inline constexpr double most_divergence = 32;

/// The length of a patch that is no cap, or for one inside a cap about that of its face.
inline double face_span_of(const Patch& patch) {
    return span_of(patch) * (patch.level == 0 ? 1 : std::ldexp(1.0, patch.level - 1));
}

}  // namespace sleve::detail
