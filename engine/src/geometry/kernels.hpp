// The operations on part of a net, in SIMD code.
#pragma once

#include <array>

#include "engine/src/geometry/net.hpp"
#include "engine/src/geometry/subdivision/rules.hpp"

namespace sleve::detail {

/// A point and a zero, to fill a register.
using WidePoint = std::array<double, 4>;

/// Each bound projects the net on a direction, narrows that one scalar polynomial to `rect`, and encloses
/// it. So an element needs no storage, and rounding does not grow with its depth. The results leave rounding
/// out: callers add the body's `pad`. `about` is a share of the way across `rect`.
struct Kernels {
    Jet (*jet)(const Net& net, const Vec2& at);
    /// At least the most of direction · x over the element: by its control points, by its slefe, and
    /// by the better of the two.
    double (*hull_bound)(const Net& net, const Rect& rect, const Vec3& direction);
    double (*slefe_bound)(const Net& net, const Rect& rect, const Vec3& direction);
    double (*support_bound)(const Net& net, const Rect& rect, const Vec3& direction);
    /// The same, also by Taylor's formula, which is exact if the element is convex and highest at `about`.
    double (*support_bound_near)(const Net& net, const Rect& rect, const Vec3& direction, const Vec2& about);
    /// At least the most of a quadric over the element.
    double (*quadric_bound)(const Net& net, const Rect& rect, const Quadric& quadric, const Vec2& about);
    /// How much a split in u, and one in v, promises to tighten the bounds along a direction.
    Vec2 (*bend)(const Net& net, const Rect& rect, const Vec3& direction);
    /// As `support_bound`, along each of three axes both ways.
    Bounds (*extents)(const Net& net, const Rect& rect, const Mat3& axes);

    /// Writes a rule's sums after its control points.
    void (*apply_sums)(const RuleBook& book, const Rule& rule, WidePoint* points);
    /// Writes the Bézier net of the uniform B-spline patch on the sixteen points named.
    void (*bicubic_of)(const WidePoint* points, const std::uint16_t* indices, double* planes);
};

/// The kernels for this CPU.
const Kernels& kernels();

}  // namespace sleve::detail
