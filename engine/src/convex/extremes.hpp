// From local minima to the contacts worth reporting.
#pragma once

#include "engine/src/convex/scene.hpp"

namespace sleve::detail {

struct ManifoldPoint {
    Touch touch;
    /// 0 for a minimum, and from 1 up for an extreme point of a line or a face.
    int extreme = 0;
};

/// Replaces `out` with one point for each region, or with its extreme points. `minima` is deepest first.
void make_manifold(const ConvexScene& scene, std::span<const Touch> minima, std::vector<ManifoldPoint>& out);

}  // namespace sleve::detail
