// The one walk over a single tree. Each search supplies its pruning rule and its leaf step.
#pragma once

#include "bvh/src/tree.hpp"

namespace sleve::bvh {

/// What a test found for each box of a node.
struct alignas(16) Slots {
    /// The box is dropped once this reaches the policy's cutoff.
    float lower[4];
    /// Boxes are entered by rising key.
    float key[4];
};

/// A policy has:
///   unsigned test(const Node& node, Slots& out)   fills `out`, and returns the slots worth entering
///   float cutoff() const                          may only fall; minus infinity ends the walk
///   void leaf(std::uint32_t leaf, float lower)
template <class Policy>
void walk(const Node* nodes, Policy& policy, std::int32_t index = 0) {
    const Node& node = nodes[index];
    Slots slots;
    unsigned open = policy.test(node, slots) & ((1U << node.slots()) - 1);
    while (open != 0) {
        const int slot = take_least(open, slots.key);
        if (slots.lower[slot] >= policy.cutoff()) continue;
        const std::int32_t child = node.child[slot];
        child < 0 ? policy.leaf(static_cast<std::uint32_t>(~child), slots.lower[slot])
                  : walk(nodes, policy, child);
        if (policy.cutoff() == -std::numeric_limits<float>::infinity()) return;
    }
}

/// Calls `visit(leaf)` for each leaf that is reached through boxes for which `enters(OrientedBox)` holds.
template <class Enters, class Visit>
void for_each_leaf(const Node* nodes, const Enters& enters, const Visit& visit) {
    struct Policy {
        unsigned test(const Node& node, Slots& out) const {
            out = {};
            unsigned open = 0;
            for (int slot = 0; slot < node.slots(); ++slot)
                open |= (enters(node.box(slot)) ? 1U : 0U) << slot;
            return open;
        }
        [[nodiscard]] float cutoff() const { return 1; }
        void leaf(std::uint32_t index, float /*lower*/) const { visit(index); }

        const Enters& enters;
        const Visit& visit;
    } policy{enters, visit};
    walk(nodes, policy);
}

/// `radius` must allow for `float_slack`.
template <class Visit>
void for_each_leaf_near(const Node* nodes, const Vec3& point, double radius, const Visit& visit) {
    for_each_leaf(
        nodes, [&](const OrientedBox& box) { return box.is_within(point, radius); }, visit);
}

}  // namespace sleve::bvh
