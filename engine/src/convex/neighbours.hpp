// The pieces that meet at a point. The tree finds them, so seams of every kind are alike.
#pragma once

#include "engine/src/convex/scene.hpp"

namespace sleve::detail {

/// A way on from a point, over another piece.
struct Onward {
    Element piece;
    Vec2 at;
    /// Of unit length: the piece's tangent that goes most along the pull.
    Vec3 tangent;
};

/// Replaces `out` with the other pieces through the touch's point that go on along its pull at more
/// than `least_slope`, the steepest first. None is a cap.
void ways_onward(const ConvexScene& scene, const Touch& touch, double least_slope, std::vector<Onward>& out);

/// As `TouchSolver::slide`, and on from piece to piece for as long as that gains anything. It climbs no wall.
Touch slide_over_seams(const ConvexScene& scene, const Touch& from, const Vec3& normal, const Vec3& tilt);

/// For an overlap whose way out a seam has bent: the way out of the surface as a whole, downhill from its
/// `pull`. None if the search does not come to rest.
std::optional<Touch> settle_over_seams(const ConvexScene& scene, Touch touch);

/// The diagonal of the box round a patch's control points.
double girth_of(const Patch& patch);

}  // namespace sleve::detail
