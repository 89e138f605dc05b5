// Mid-structures: the piecewise linear middle of a slefe, with a proven error. For a whole shape, meshed
// to a tolerance, see `tessellate` in <sleve/shell.hpp>.
#pragma once

#include <array>
#include <sleve/spline.hpp>
#include <span>
#include <vector>

namespace sleve {

/// A polyline through the centres of a curve's boxes. It meets the curve at the ends of each piece, so the
/// mid-paths of curves that join do too.
struct MidPath {
    std::vector<Vec3> points{};
    /// The curve's parameter at each point.
    std::vector<double> parameters{};
    /// No point of the curve is farther than this from the polyline, nor the reverse. Unless the curve is
    /// rational, this holds between points of equal parameter.
    double error = 0;
};

/// The mid-path of one span, with 1 to `max_segments` segments.
MidPath mid_path(const CurveSpan& span, int segments);

/// The mid-path of a whole curve, refined until its error is at most `tolerance`.
MidPath mid_path(const Curve& curve, double tolerance);

/// The polynomial spline whose spans, each with `degree` segments, have this mid-path. `points` has
/// `degree * spans + 1` entries, and span i covers the parameters i to i + 1.
Curve invert_mid_path(std::span<const Vec3> points, int degree);

/// Triangles through the centres of a surface's boxes. The vertices on a patch's edge depend on that edge's
/// control points alone, so patches that share an edge, and divide it alike, join exactly.
struct MidPatch {
    std::vector<Vec3> points{};
    /// Indices of points, counterclockwise in the parameter plane.
    std::vector<std::array<int, 3>> triangles{};
    /// No point of the surface is farther than this from the triangles, nor the reverse.
    double error = 0;
};

/// The mid-patch of one span. Its points are ordered as in `TensorSlefe`.
MidPatch mid_patch(const SurfaceSpan& span, int segments_u, int segments_v);

/// The mid-patch of a triangular patch. Its points are ordered as in `TriangleSlefe`.
MidPatch mid_patch(const TrianglePatch& patch, int segments);

}  // namespace sleve
