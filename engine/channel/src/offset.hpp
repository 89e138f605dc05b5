// Parallel curves in the plane.
#pragma once

#include <sleve/spline.hpp>
#include <span>
#include <vector>

namespace sleve::threading {

/// Cubic pieces that follow the curve at `distance` to its left, to about `tolerance`. Where the curve bends
/// more tightly than the distance, the parallel curve has a loop; it is cut off, which leaves a corner.
/// The pieces must join with a common tangent.
std::vector<Curve> parallel_curve(std::span<const Curve> pieces, double distance, double tolerance);

}  // namespace sleve::threading
