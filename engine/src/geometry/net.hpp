// A Bézier control net, and the values that describe part of one.
#pragma once

#include <cstdint>
#include <sleve/types.hpp>

namespace sleve::detail {

/// A rectangle of parameters.
struct Rect {
    Vec2 from{0};
    Vec2 to{1};

    [[nodiscard]] Vec2 size() const { return to - from; }
    [[nodiscard]] Vec2 middle() const { return (from + to) / 2.0; }
    [[nodiscard]] Vec2 clamp(const Vec2& at) const { return glm::min(to, glm::max(from, at)); }
    /// Where parameters lie in it, as shares of it, clamped.
    [[nodiscard]] Vec2 share_of(const Vec2& at) const { return (clamp(at) - from) / size(); }
    /// The side at one end, 0 or 1, of a direction: a rectangle with no width.
    [[nodiscard]] Rect side(int direction, int end) const {
        Rect result = *this;
        result.from[direction] = result.to[direction] = (end == 0 ? from : to)[direction];
        return result;
    }
    /// The point at `share` of the way across.
    [[nodiscard]] Vec2 at(const Vec2& share) const { return from + share * size(); }
    [[nodiscard]] Rect part(const Rect& shares) const { return {at(shares.from), at(shares.to)}; }
    /// `direction` is 0 for u and 1 for v; `which` is 0 for the lower half.
    [[nodiscard]] Rect half(int direction, int which) const {
        Rect result = *this;
        (which == 0 ? result.to : result.from)[direction] = middle()[direction];
        return result;
    }
};

/// A view of control points over the unit square, in rows along u. A curve has `degree_v` 0, and a
/// point `degree_u` 0 too. The planes x, y, z follow one another; a rational net holds w x, w y, w z, w.
struct Net {
    const double* data = nullptr;
    /// The length of each plane.
    std::uint16_t count = 0;
    std::uint8_t degree_u = 0;
    std::uint8_t degree_v = 0;
    bool rational = false;

    [[nodiscard]] const double* plane(int axis) const {
        return data + static_cast<std::ptrdiff_t>(axis) * count;
    }
    /// As stored, so multiplied by its weight.
    [[nodiscard]] Vec3 point(int index) const { return {plane(0)[index], plane(1)[index], plane(2)[index]}; }
    /// The control point itself.
    [[nodiscard]] Vec3 control_point(int index) const {
        return rational ? point(index) / plane(3)[index] : point(index);
    }
    /// At u = `end_u` and v = `end_v`, each 0 or 1.
    [[nodiscard]] Vec3 corner(int end_u, int end_v) const {
        return control_point(end_u * degree_u * (degree_v + 1) + end_v * degree_v);
    }
    [[nodiscard]] int degree(int direction) const { return direction == 0 ? degree_u : degree_v; }
    [[nodiscard]] bool is_bicubic() const { return degree_u == 3 && degree_v == 3 && !rational; }
    [[nodiscard]] bool is_surface() const { return degree_v > 0; }
    /// A point or a segment, which is its own convex hull.
    [[nodiscard]] bool is_straight() const { return degree_u + degree_v <= 1; }
};

/// A point with its first and second derivatives.
struct Jet {
    Vec3 p, u, v, uu, uv, vv;
};

/// The function linear y_2 + sum of square[k] y_k², where y_k = axes[k] · (x - origin).
struct Quadric {
    Vec3 origin{0};
    Mat3 axes{1};
    double linear = 0;
    Vec3 square{0};
};

}  // namespace sleve::detail
