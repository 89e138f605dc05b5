// The one interface to a shape's geometry.
#pragma once

#include <cassert>
#include "engine/src/geometry/caps.hpp"
#include "engine/src/geometry/cone.hpp"
#include "engine/src/geometry/patch.hpp"

namespace sleve::detail {

/// The most of direction · x over a net's control points, whose weights must be 1.
inline double hull_support(const Net& net, const Vec3& direction) {
    double most = glm::dot(direction, net.point(0));
    for (int k = 1; k < net.count; ++k) most = std::max(most, glm::dot(direction, net.point(k)));
    return most;
}

struct TangentBound {
    Cone cone{};
    /// At least the derivative's length.
    double speed = 0;
};

/// A rectangle of a patch's parameters: part of a surface, a triangle or a curve, a point, or a whole cap.
/// Parameters are always the patch's own. Bounds leave rounding out: callers add the body's `pad`.
struct Element {
    const Patch* patch = nullptr;
    Rect rect{};

    [[nodiscard]] bool is_cap() const { return patch->is_cap(); }
    /// True of a cap too.
    [[nodiscard]] bool is_surface() const { return net().is_surface(); }
    [[nodiscard]] bool is_curve() const { return !is_surface() && !is_point(); }
    [[nodiscard]] bool is_point() const { return net().degree_u == 0; }

    /// For a cap, this is near the surface but not on it.
    [[nodiscard]] Jet evaluate(const Kernels& simd, const Vec2& at) const { return simd.jet(net(), at); }

    /// At least the most of direction · x over the element.
    [[nodiscard]] double support_bound(const Kernels& simd, const Vec3& direction) const {
        return is_cap() ? hull_support(net(), direction) : simd.support_bound(net(), rect, direction);
    }
    /// The same, and tight if the element is convex and highest near `at`.
    [[nodiscard]] double support_bound(const Kernels& simd, const Vec3& direction, const Vec2& at) const {
        if (is_cap()) return hull_support(net(), direction);
        return simd.support_bound_near(net(), rect, direction, rect.share_of(at));
    }

    /// At least the element's extent along a unit direction. Along its normal, this is how far it is from
    /// flat.
    [[nodiscard]] double thickness(const Kernels& simd, const Vec3& direction) const {
        return support_bound(simd, direction) + support_bound(simd, -direction);
    }

    /// Holds S_u × S_v over `rect`, which may be a side or a single point. `noise` is the most by which
    /// rounding moved a control point; where the product is no larger than its own error, as at a pole, it
    /// has no direction to hold. A curve or a point has normals all round, and so no cone.
    ///
    /// A cap is an endless sequence of rings. Its cone holds them all, down to a remainder no wider than
    /// `speck`. Only a cap reads `caps`, `rules` and `speck`.
    [[nodiscard]] Cone normal_cone(CapStore& caps, const RuleBook* rules, double noise, double speck) const;
    /// The same for an element that is no cap.
    [[nodiscard]] Cone normal_cone(double noise) const;
    /// Likewise bounds S_u, for `direction` 0, or S_v, of an element that is no cap. Tangents that lie across
    /// `flat` give a cone with no thickness.
    [[nodiscard]] TangentBound tangent_bound(int direction, const Vec3& flat, double noise) const;

    /// `direction` is 0 for u and 1 for v; `which` is 0 for the lower half. `CapStore` splits caps.
    [[nodiscard]] Element half(int direction, int which) const {
        assert(!is_cap());
        return {patch, rect.half(direction, which)};
    }

    /// Whether the element has that parameter, and more than a few doubles across it.
    [[nodiscard]] bool can_halve(int direction) const {
        return !is_cap() && net().degree(direction) > 0 && rect.size()[direction] > narrowest_rect;
    }
    /// The side at one end, 0 or 1, of a direction.
    [[nodiscard]] Element side(int direction, int end) const { return {patch, rect.side(direction, end)}; }

    /// For code that needs the coefficients themselves.
    [[nodiscard]] const Net& net() const { return patch->net; }
};

}  // namespace sleve::detail
