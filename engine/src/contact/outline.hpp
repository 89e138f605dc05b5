// The corners of one region of contact: both ends of a line, or enough of a face to hold it.
#pragma once

#include "engine/src/contact/minima.hpp"

namespace sleve::detail {

/// The cosine of the angle by which the normals of one region may differ from that of its lowest point.
inline constexpr double same_normal = 0.94;
/// A share of the scale. Contacts nearer to each other than this hold no turn that matters.
inline constexpr double least_spacing = 5e-3;

struct ManifoldPoint {
    PointPair points;
    /// Its place on its region's outline, or -1 for a region's lowest point.
    int corner = -1;
};

/// Appends the outline's corners, and the lowest point if that is lower or alone. The lowest member is first.
void add_outline(const ContactProblem& problem, const PairSolver& solver, std::span<const Candidate> members,
                 std::vector<ManifoldPoint>& out);

}  // namespace sleve::detail
