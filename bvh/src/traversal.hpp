// The one walk over a pair of trees. Each query supplies its pruning rule and its leaf step.
#pragma once

#include "bvh/src/tree.hpp"

namespace sleve::bvh {

inline constexpr int all_slots = -1;

/// One box of a node, or all four.
struct Boxes {
    const Node* node;
    int slot;
};

/// What a test found for each pair of boxes. With all slots on both sides, lane 4 i + j pairs slot i of
/// A with slot j of B. With one side held, the lane is the other side's slot.
struct alignas(64) Lanes {
    /// The pair is dropped once this reaches the policy's cutoff.
    float lower[16];
    /// Pairs are entered by rising key.
    float key[16];
};

inline unsigned used_lanes(Boxes a, Boxes b) {
    if (a.slot != all_slots) return (1U << b.node->slots()) - 1;
    if (b.slot != all_slots) return (1U << a.node->slots()) - 1;
    return ((1U << 4 * a.node->slots()) - 1) & 0x1111U * ((1U << b.node->slots()) - 1);
}

/// Those of the `open` lanes for whose slots, of A and of B, `keep` holds.
template <class Keep>
unsigned lanes_where(Boxes a, Boxes b, unsigned open, Keep keep) {
    for (unsigned rest = open; rest != 0; rest &= rest - 1) {
        const int lane = std::countr_zero(rest);
        const int slot_a = a.slot != all_slots ? a.slot : b.slot == all_slots ? lane / 4 : lane;
        if (!keep(slot_a, b.slot != all_slots ? b.slot : lane % 4)) open &= ~(1U << lane);
    }
    return open;
}

/// A policy has:
///   unsigned test(Boxes a, Boxes b, Lanes& out)   fills `out`, and returns the lanes worth entering
///   float cutoff() const                          may only fall; minus infinity ends the walk
///   void enter(Boxes a, Boxes b, int depth)       told of each pair of boxes that is entered
///   void leaves(std::uint32_t a, std::uint32_t b)
template <class Policy>
class Traversal {
public:
    Traversal(const Node* a, const Node* b, Policy& policy) : a_(a), b_(b), policy_(policy) {}

    void run() {
        const bool lone_a = a_->slots() == 1;
        const bool lone_b = !lone_a && b_->slots() == 1;
        visit({a_, lone_a ? 0 : all_slots}, {b_, lone_b ? 0 : all_slots}, 0);
    }

private:
    void visit(Boxes a, Boxes b, int depth) {
        Lanes lanes;
        unsigned open = policy_.test(a, b, lanes) & used_lanes(a, b);
        while (open != 0) {
            const int lane = take_least(open, lanes.key);
            if (lanes.lower[lane] >= policy_.cutoff()) continue;
            const int slot_a = a.slot != all_slots ? a.slot : b.slot == all_slots ? lane / 4 : lane;
            descend({a.node, slot_a}, {b.node, b.slot != all_slots ? b.slot : lane % 4}, depth);
        }
    }

    void descend(Boxes a, Boxes b, int depth) {
        policy_.enter(a, b, depth);
        const std::int32_t child_a = a.node->child[a.slot];
        const std::int32_t child_b = b.node->child[b.slot];
        if (child_a < 0 && child_b < 0) {
            policy_.leaves(static_cast<std::uint32_t>(~child_a), static_cast<std::uint32_t>(~child_b));
            return;
        }
        // A box much smaller than the other waits for it to catch up.
        constexpr float lead = 3;
        const float girth_a = a.node->girth(a.slot);
        const float girth_b = b.node->girth(b.slot);
        const bool hold_a = child_a < 0 || (child_b >= 0 && lead * girth_a < girth_b);
        const bool hold_b = child_b < 0 || (child_a >= 0 && lead * girth_b < girth_a);
        visit(hold_a ? a : Boxes{a_ + child_a, all_slots}, hold_b ? b : Boxes{b_ + child_b, all_slots},
              depth + 1);
    }

    const Node* a_;
    const Node* b_;
    Policy& policy_;
};

template <class Policy>
void traverse(const Node* root_a, const Node* root_b, Policy& policy) {
    Traversal<Policy>(root_a, root_b, policy).run();
}

}  // namespace sleve::bvh
