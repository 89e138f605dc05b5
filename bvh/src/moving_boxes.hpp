// When up to sixteen pairs of moving boxes can overlap.
#pragma once

#include "bvh/src/tree.hpp"

namespace sleve::bvh {

/// How the boxes of one node move, as another node sees them, from the start of a period to its end.
struct Passage {
    /// Into the seeing node's frame, as [start or end][row][column].
    float rotation[2][3][3]{};
    float translation[2][3]{};
    /// The most by which a point strays from a straight path, plus radii and `float_slack`.
    float slack = 0;
};

/// A node at the start and at the end. Its boxes keep their axes, and change linearly.
struct NodeEnds {
    const Node* at[2];
};

/// Shares of the period. Lane 4 i + j pairs slot i of A with slot j of B.
struct alignas(64) Overlaps {
    float enter[16];
    float leave[16];
};

/// Along each of its six axes, a pair's gap is at least the line between its values at the two ends, less
/// the slack. Returns the lanes where some time is left at which no axis parts the boxes.
using MovingBoxes = unsigned (*)(NodeEnds a, NodeEnds b, const Passage& b_seen_by_a,
                                 const Passage& a_seen_by_b, Overlaps& out);

/// The kernel for this CPU.
MovingBoxes moving_boxes();

}  // namespace sleve::bvh
