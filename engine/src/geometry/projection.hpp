// From a point in space to the parameters of an element that come nearest to it. Like Newton's method for a
// pair of elements, this only proposes points and needs no proof.
#pragma once

#include "engine/src/geometry/context.hpp"
#include "engine/src/geometry/element.hpp"

namespace sleve::detail {

/// The tangent line or plane at a point. A derivative that vanishes, or repeats the other, is left out.
class Tangents {
public:
    Tangents(const Vec3& along_u, const Vec3& along_v) : along_{along_u, along_v} {
        const Vec3 normal = glm::cross(along_u, along_v);
        const double uu = squared(along_u);
        const double vv = squared(along_v);
        if (squared(normal) > parallel_sine_squared * (uu + vv) * (uu + vv) + negligible_square) {
            const Vec3 dual_normal = normal * (1 / squared(normal));
            duals_[0] = glm::cross(along_v, dual_normal);
            duals_[1] = glm::cross(dual_normal, along_u);
        } else if (std::max(uu, vv) > negligible_square) {
            duals_[uu > vv ? 0 : 1] = uu > vv ? along_u / uu : along_v / vv;
        }
    }
    explicit Tangents(const Jet& jet) : Tangents(jet.u, jet.v) {}

    /// The change of parameters that comes nearest to this move.
    [[nodiscard]] Vec2 parameters(const Vec3& move) const {
        return {glm::dot(duals_[0], move), glm::dot(duals_[1], move)};
    }
    /// The part of a vector that no change of parameters gives.
    [[nodiscard]] Vec3 across(const Vec3& vector) const { return vector - move_by(parameters(vector)); }
    [[nodiscard]] Vec3 move_by(const Vec2& step) const { return step.x * along_[0] + step.y * along_[1]; }

    /// The parameters in a rectangle that come nearest to a move from `at`. Where a side stops one
    /// parameter, the other does what it can alone.
    [[nodiscard]] Vec2 step_within(const Rect& rect, const Vec2& at, const Vec3& move) const {
        const Vec2 wanted = at + parameters(move);
        Vec2 next = rect.clamp(wanted);
        if (next == wanted) return next;
        const Vec2 excess = glm::abs(wanted - next);
        const int free = excess.x * rect.size().y > excess.y * rect.size().x || excess.y == 0 ? 1 : 0;
        for (const int k : {free, 1 - free}) {
            next[k] +=
                glm::dot(along_[k], move - move_by(next - at)) / (squared(along_[k]) + negligible_square);
            next = rect.clamp(next);
        }
        return next;
    }

private:
    Vec3 along_[2];
    Vec3 duals_[2]{Vec3(0), Vec3(0)};
};

/// The curvature vector along a unit tangent; for a surface, the normal curvature.
inline Vec3 curvature_along(const Jet& jet, const Vec3& tangent) {
    const Tangents tangents(jet);
    const Vec2 w = tangents.parameters(tangent);
    return tangents.across(w.x * w.x * jet.uu + 2 * w.x * w.y * jet.uv + w.y * w.y * jet.vv);
}

/// The parameters in the element's rectangle that are locally nearest to a point, by Gauss-Newton steps from
/// `start`. It converges quickly if the point is near the element. `rounding` is a length that counts as 0.
Vec2 project(Context& context, const Element& element, const Vec3& point, const Vec2& start, double rounding);

}  // namespace sleve::detail
