// The leaves that may come within the margin of a convex solid.
#pragma once

#include "engine/src/convex/scene.hpp"

namespace sleve::detail {

/// Replaces `out` with the leaves that neither the solid's box nor a plane that touches it rules out.
void find_near_leaves(const ConvexScene& scene, std::vector<Element>& out);

/// About the nearest piece to a point. It is no cap.
Element nearest_piece(const ConvexScene& scene, const Vec3& point);

}  // namespace sleve::detail
