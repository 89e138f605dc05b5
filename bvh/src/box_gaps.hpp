// Lower bounds on the distances between up to sixteen pairs of oriented boxes at once.
#pragma once

#include "bvh/src/traversal.hpp"

namespace sleve::bvh {

struct GapQuery {
    /// Take B's frame to A's: x -> rotation x + translation. Indexed [row][column].
    float rotation[3][3]{};
    float translation[3]{};
    /// A direction from A to B worth trying, in A's frame, of length 1 or 0.
    float hint[3]{};
    float cutoff = std::numeric_limits<float>::infinity();
};

/// Sets each lane's `lower` to at most the boxes' distance (but for `float_slack`) and at least 0,
/// and returns the lanes where it is below the cutoff.
using BoxGaps = unsigned (*)(const GapQuery& query, Boxes a, Boxes b, Lanes& out);

/// The kernel for this CPU.
BoxGaps box_gaps();

}  // namespace sleve::bvh
