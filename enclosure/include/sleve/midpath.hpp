// Mid-structures: the piecewise linear middle of a slefe, with a proven error.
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

/// A mid-path whose error is at most `tolerance`.
MidPath tessellate(const Curve& curve, double tolerance);

/// The polynomial spline whose spans, each with `degree` segments, have this mid-path. `points` has
/// `degree * spans + 1` entries, and span i covers the parameters i to i + 1.
Curve invert_mid_path(std::span<const Vec3> points, int degree);

/// Triangles through the centres of a surface's boxes. The vertices on a patch's edge depend on that edge's
/// control points alone, so patches that share an edge, and divide it alike, join exactly.
struct MidMesh {
    std::vector<Vec3> points{};
    /// Indices of points, counterclockwise in the parameter plane.
    std::vector<std::array<int, 3>> triangles{};
    /// No point of the surface is farther than this from the triangles, nor the reverse.
    double error = 0;
};

/// The mid-patch of one span. Its points are ordered as in `TensorSlefe`.
MidMesh mid_patch(const SurfaceSpan& span, int segments_u, int segments_v);

/// The mid-patch of a triangular patch. Its points are ordered as in `TriangleSlefe`.
MidMesh mid_patch(const TrianglePatch& patch, int segments);

/// A mesh whose error is at most `tolerance`. Where patches have the same control points along an edge, in
/// either order, they share their vertices. Throws `Error` if it would take over 20 million triangles.
MidMesh tessellate(std::span<const Surface> surfaces, std::span<const TrianglePatch> triangles,
                   double tolerance);

}  // namespace sleve
