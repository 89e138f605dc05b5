// Bounds on the directions of an element's derivatives. They prove that two elements meet only once.
#pragma once

#include <array>

#include "engine/src/geometry/element.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// The cones, corners and lengths of an element that is no cap, carried into another frame.
struct DerivativeBounds {
    /// `noise` is the most by which rounding moves a control point.
    DerivativeBounds(const Kernels& simd, const Element& element, const Frame& frame, double noise);

    /// Holds S_u × S_v, and for each chord of the element a normal of that chord. So if it exists, no two
    /// points of the element coincide.
    [[nodiscard]] Cone chord_normals() const;
    /// At u = `end_u` and v = `end_v` of the element, each 0 or 1.
    [[nodiscard]] const Vec3& corner(int end_u, int end_v) const { return corners[end_u][end_v]; }

    /// They hold S_u and S_v.
    Cone along[2];
    Vec3 corners[2][2];
    /// At least the length of any line of constant v, and of constant u.
    Vec2 length{0};

private:
    Element element_;
    Frame frame_;
    double noise_;
};

/// An element with its derivatives, in A's coordinates.
struct BoundedElement {
    Element element;
    DerivativeBounds derivatives;

    [[nodiscard]] double size() const { return std::max(derivatives.length.x, derivatives.length.y); }
    /// Whether it is so narrow that its sides stand for it. `frame` is the one that the derivatives were
    /// given.
    [[nodiscard]] bool is_sliver(const Kernels& simd, const Frame& frame, double tolerance) const;
};

}  // namespace sleve::detail
