// Lower bounds on the distances between up to sixteen pairs of oriented boxes at once.
#pragma once

#include "bvh/src/traversal.hpp"

namespace sleve::bvh {

struct GapQuery {
    /// Take B's frame to A's: x -> rotation x + translation. Indexed [row][column].
    float rotation[3][3]{};
    float translation[3]{};
    float cutoff = std::numeric_limits<float>::infinity();

    /// Names a direction from A to B that is worth trying first. It has unit length, and is in A's frame.
    void set_hint(const Vec3& direction) {
        has_hint = true;
        hint_offset = 0;
        for (int k = 0; k < 3; ++k) hint[k] = static_cast<float>(direction[k]);
        for (int k = 0; k < 3; ++k) {
            hint_back[k] = -(hint[0] * rotation[0][k] + hint[1] * rotation[1][k] + hint[2] * rotation[2][k]);
            hint_offset += hint[k] * translation[k];
        }
    }

    bool has_hint = false;
    /// The hint, its reverse in B's frame, and how far the translation goes along it.
    float hint[3]{};
    float hint_back[3]{};
    float hint_offset = 0;
};

/// Returns the lanes whose boxes may be nearer than the cutoff. In those, `lower` is at most the boxes'
/// distance (but for `float_slack`) and at least 0.
using BoxGaps = unsigned (*)(const GapQuery& query, Boxes a, Boxes b, Lanes& out);

/// The kernel for this CPU.
BoxGaps box_gaps();

}  // namespace sleve::bvh
