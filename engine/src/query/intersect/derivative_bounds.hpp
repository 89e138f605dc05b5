// Bounds on the directions of an element's derivatives. They prove that two elements meet only once.
#pragma once

#include <array>

#include "engine/src/geometry/element.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// The control net of an element that is no cap, as far as directions go.
struct DerivativeBounds {
    /// `noise` is the most by which rounding moves a control point.
    DerivativeBounds(const Element& element, const Frame& frame, double noise);

    /// Holds S_u × S_v. If it exists, no two points of the element coincide.
    [[nodiscard]] Cone normals() const;
    /// At u = `end_u` and v = `end_v` of the element, each 0 or 1.
    [[nodiscard]] const Vec3& corner(int end_u, int end_v) const { return corners[end_u][end_v]; }

    /// They hold S_u and S_v.
    Cone along[2];
    Vec3 corners[2][2];
    /// At least the length of any line of constant v, and of constant u, if the net is not rational.
    Vec2 length{0};

private:
    double noise_;
    bool is_bilinear_;
};

/// An element with its derivatives, in A's coordinates.
struct BoundedElement {
    Element element;
    DerivativeBounds derivatives;

    [[nodiscard]] double size() const { return std::max(derivatives.length.x, derivatives.length.y); }
    /// Whether it is so narrow that its sides stand for it. `frame` is the one that the derivatives were
    /// given.
    [[nodiscard]] bool is_sliver(const Frame& frame, double tolerance) const;
};

}  // namespace sleve::detail
