// Finds the local minima of the signed gap between a body and a convex solid.
#pragma once

#include "engine/src/convex/scene.hpp"

namespace sleve::detail {

/// Replaces `out` with those within the margin, deepest first. Of several ways out of one overlap, it
/// keeps the shortest.
void find_minima(const ConvexScene& scene, std::vector<Touch>& out);

}  // namespace sleve::detail
