// Finds the boxes that are near a point.
#pragma once

#include "bvh/src/tree.hpp"
#include "enclosure/src/bezier.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// `radius` must allow for `bvh::float_slack`.
template <class Visit>
void for_each_leaf_near(const bvh::Node* nodes, std::int32_t index, const Vec3& point, double radius,
                        const Visit& visit) {
    const bvh::Node& node = nodes[index];
    for (int slot = 0; slot < node.slots(); ++slot) {
        const bvh::OrientedBox box = node.box(slot);
        const Vec3 outside = glm::max(glm::abs((point - box.center) * box.axes) - box.half_extents, 0.0);
        if (squared(outside) > radius * radius) continue;
        const std::int32_t child = node.child[slot];
        child < 0 ? visit(static_cast<std::uint32_t>(~child))
                  : for_each_leaf_near(nodes, child, point, radius, visit);
    }
}

class BoxIndex {
public:
    BoxIndex() = default;
    explicit BoxIndex(std::span<const Bounds> boxes) {
        std::vector<bvh::OrientedBox> oriented;
        for (const Bounds& box : boxes) {
            oriented.push_back({enclosure::centre_of(box), Mat3(1), (box.max - box.min) / 2.0});
            slack_ = std::max(slack_, 4 * bvh::float_slack * enclosure::magnitude(box));
        }
        if (!boxes.empty()) tree_ = bvh::build(oriented);
    }

    /// The indices of all boxes within `radius`, and perhaps of some more.
    [[nodiscard]] std::vector<std::size_t> near(const Vec3& point, double radius) const {
        std::vector<std::size_t> found;
        const auto add = [&](std::uint32_t leaf) { found.push_back(tree_.order[leaf]); };
        if (!tree_.nodes.empty()) for_each_leaf_near(tree_.nodes.data(), 0, point, radius + slack_, add);
        return found;
    }

private:
    bvh::Tree tree_;
    double slack_ = 0;
};

}  // namespace sleve::detail
