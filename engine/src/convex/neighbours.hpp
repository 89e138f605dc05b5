// The pieces that meet at a point. The tree finds them, so seams of every kind are alike.
#pragma once

#include "engine/src/convex/scene.hpp"

namespace sleve::detail {

/// A way on from a point, over another piece.
struct Onward {
    Piece piece;
    Vec2 at;
    /// Of unit length: the piece's tangent that goes most along the pull.
    Vec3 tangent;
};

/// Replaces `out` with the other pieces through the touch's point that go on along its pull at more
/// than `least_slope`, the steepest first. None is a cap.
void ways_onward(const ConvexScene& scene, const Touch& touch, double least_slope, std::vector<Onward>& out);

/// The diagonal of the box round a patch's control points.
double girth_of(const Patch& patch);

}  // namespace sleve::detail
