// Bézier, B-spline and NURBS curves and surfaces, as plain values.
#pragma once

#include <sleve/types.hpp>
#include <vector>

namespace sleve {

/// The highest degree of a curve, a surface (in each direction) or a triangular patch.
inline constexpr int max_degree = 15;

/// With `points` alone, one Bézier piece over [0, 1].
struct Curve {
    std::vector<Vec3> points{};
    /// The full knot vector, clamped or not. The degree is `knots.size() - points.size() - 1`.
    std::vector<double> knots{};
    /// One positive weight for each point makes the curve rational.
    std::vector<double> weights{};
    /// 2 for a curve in the plane, whose points all have z = 0.
    int dimension = 3;
    /// As a shape, the curve is the solid tube of all points within this distance of it.
    double radius = 0;
};

/// A tensor-product surface. Without knots in a direction, it is one Bézier span over [0, 1] there.
struct Surface {
    /// `rows` (along u) by `columns` (along v); point (i, j) is `points[i * columns + j]`.
    int rows = 0;
    int columns = 0;
    std::vector<Vec3> points{};
    std::vector<double> knots_u{};
    std::vector<double> knots_v{};
    std::vector<double> weights{};
};

/// A triangular Bézier patch over u, v >= 0, u + v <= 1. The point of u^i v^j (1 - u - v)^(degree - i - j)
/// is listed by rising i, and within that by rising j.
struct TrianglePatch {
    int degree = 0;
    std::vector<Vec3> points{};
    std::vector<double> weights{};
};

enum class FillRule { nonzero, even_odd };

/// A filled part of the plane. Its planar curves run head to tail, in one closed loop after another.
struct Region {
    std::vector<Curve> curves{};
    FillRule fill_rule = FillRule::even_odd;
};

/// One span of a curve in Bézier form. Its own parameter runs over [0, 1], the curve's over [from, to].
struct CurveSpan {
    std::vector<Vec3> points{};
    /// Empty unless the curve is rational.
    std::vector<double> weights{};
    double from = 0;
    double to = 1;
};

/// One span of a surface in Bézier form, covering the surface's parameters `from` to `to`.
struct SurfaceSpan {
    int degree_u = 0;
    int degree_v = 0;
    /// Point (i, j) is `points[i * (degree_v + 1) + j]`.
    std::vector<Vec3> points{};
    std::vector<double> weights{};
    Vec2 from{0};
    Vec2 to{1};
};

/// Throws `Error` for invalid knots, weights that are not positive, mismatched counts, numbers that
/// are not finite, or a degree above `max_degree`.
void validate(const Curve& curve);
void validate(const Surface& surface);
void validate(const TrianglePatch& patch);

/// The Bézier spans, in order of rising parameter (for a surface, v fastest). Validates first.
std::vector<CurveSpan> bezier_spans(const Curve& curve);
std::vector<SurfaceSpan> bezier_spans(const Surface& surface);

/// The point at a parameter, which is clamped to the domain. The spline must be valid.
Vec3 point_at(const Curve& curve, double t);
Vec3 point_at(const Surface& surface, double u, double v);
Vec3 point_at(const TrianglePatch& patch, double u, double v);

}  // namespace sleve
