// The depth of a point in everything of a body that has a radius, taken together.
#pragma once

#include <optional>

#include "engine/src/query/nearest.hpp"

namespace sleve::detail {

/// Everything here is in the body's coordinates.
struct UnionDepth {
    /// Bracket the distance to the nearest point that is outside every sphere, capsule and tube.
    double lower = 0;
    double upper = infinity;
    /// The ball by which the nearest way that was found leaves, and its normal there.
    std::optional<Nearest> exit{};
};

struct DepthGoal {
    Vec3 point;
    double tolerance;
    /// The most by which rounding moves a distance from the point to the body.
    double pad;
    /// 2 keeps the way out in the plane of a planar shape; else 3.
    int dimension;
};

/// `deepest` is what a search from the point has found, if anything.
UnionDepth union_depth(Context& context, const Body& body, const DepthGoal& goal, const Nearest& deepest);

}  // namespace sleve::detail
