// How deeply the convex hulls of two bodies overlap, by expanding a polytope within their difference.
#pragma once

#include "engine/src/contact/problem.hpp"

namespace sleve::detail {

struct HullOverlap {
    /// lower <= the shortest move that parts the hulls <= upper.
    double lower = -infinity;
    double upper = infinity;
    /// Moving B along this by `upper` parts the hulls, and so the bodies.
    Vec3 direction{1, 0, 0};
};

/// Stops once the bracket is within `precision`, or `lower` reaches `enough`, or after `most_points`.
HullOverlap hull_overlap(const ContactProblem& problem, double enough, double precision, int most_points);

/// At most the gap between the bodies along a unit direction, from the boxes at the trees' roots alone.
double root_gap(const ContactProblem& problem, const Vec3& direction);

}  // namespace sleve::detail
