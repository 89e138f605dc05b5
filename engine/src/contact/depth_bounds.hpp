// Lower bounds on the shortest translation that parts two bodies.
#pragma once

#include "engine/src/contact/way_out.hpp"

namespace sleve::detail {

/// Balls of radii r and s, one within each shape, go on overlapping under any move shorter than r + s less
/// the distance between their centres. This takes the largest balls that touch each obstacle of the way out.
double depth_by_balls(const ContactProblem& problem, const WayOut& way);

/// Whether the shape is proved convex: a sphere, a capsule, or flat faces that all of it lies behind.
bool is_convex(Context& context, const Model& model);

}  // namespace sleve::detail
