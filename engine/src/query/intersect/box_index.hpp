// Finds the boxes that are near a point.
#pragma once

#include "bvh/src/walk.hpp"
#include "enclosure/src/bezier.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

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
        if (!tree_.nodes.empty()) bvh::for_each_leaf_near(tree_.nodes.data(), point, radius + slack_, add);
        return found;
    }

private:
    bvh::Tree tree_;
    double slack_ = 0;
};

}  // namespace sleve::detail
