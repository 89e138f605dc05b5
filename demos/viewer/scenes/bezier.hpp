// What the planar scenes do to Bézier curves, beside asking the library.
#pragma once

#include <array>
#include <sleve/spline.hpp>
#include <vector>

namespace sleve::viewer {

/// Control points, or the corners of a polygon.
using Points = std::vector<Vec3>;

/// The control points of a Bézier curve's two halves.
std::array<Points, 2> halves(Points points);
/// In the plane z = 0, counterclockwise.
Points convex_hull(Points points);
/// A polyline that is smooth to the eye.
Points smooth_line(const Curve& curve);

}  // namespace sleve::viewer
