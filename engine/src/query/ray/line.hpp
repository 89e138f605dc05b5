// A ray against one element: Newton's method proposes a point, and enclosures say where others can be.
#pragma once

#include <optional>

#include "bvh/src/tree.hpp"
#include "engine/src/geometry/context.hpp"
#include "engine/src/geometry/element.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// Distances along a ray.
struct Stretch {
    double enter = 0;
    double leave = infinity;

    [[nodiscard]] bool is_empty() const { return enter > leave; }
};

/// A point of an element that is near the ray.
struct RayFoot {
    Vec2 at;
    /// In the line's frame, so that z runs along the ray.
    Vec3 point, along_u, along_v;
};

/// A ray in a body's coordinates.
struct Line {
    Vec3 origin;
    /// The ray runs along the last.
    Mat3 axes;

    [[nodiscard]] const Vec3& direction() const { return axes[2]; }
    [[nodiscard]] RayFoot foot(const Kernels& simd, const Element& element, const Vec2& at) const {
        const Jet jet = element.evaluate(simd, at);
        return {at, (jet.p - origin) * axes, jet.u * axes, jet.v * axes};
    }

    /// Seeks a point of a surface within `near` of the line.
    [[nodiscard]] RayFoot surface_foot(Context& context, const Element& element, double near) const;
    /// Seeks the point of a curve whose ball the ray enters first, or passes most closely.
    [[nodiscard]] RayFoot curve_foot(Context& context, const Element& element, double radius) const;

    /// Holds every parameter of the element whose point is within `width` of the line; empty if there is
    /// none. Where the element, seen along the ray, covers no point twice, this is as small as `foot` is
    /// good.
    [[nodiscard]] std::optional<Rect> places_within(const Element& element, const RayFoot& foot,
                                                    double width) const;

    /// The part of a stretch that lies in a box grown by `width`.
    [[nodiscard]] Stretch clip(Stretch stretch, const bvh::OrientedBox& box, double width) const;
};

}  // namespace sleve::detail
