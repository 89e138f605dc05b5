// The way out for shapes that overlap too deeply for local minima to mean much.
#pragma once

#include <sleve/query.hpp>

namespace sleve::detail {

/// Tries a few directions, and returns as one contact the shortest move along them that parts the shapes.
Contact way_out(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b, double tolerance,
                Work& work);

}  // namespace sleve::detail
