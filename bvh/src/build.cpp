// Builds the tree from the top down, cutting each group where its two parts make the smallest targets.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "bvh/src/fit.hpp"

namespace sleve::bvh {
namespace {

/// A group is a run of the tree's order.
using Group = std::span<std::uint32_t>;

class Builder {
public:
    Builder(std::span<const OrientedBox> boxes, Tree& tree) : boxes_(boxes), tree_(tree) {}

    std::int32_t add_node(Group whole, int depth) {
        const std::size_t index = tree_.nodes.size();
        tree_.nodes.emplace_back();
        std::vector<Group> groups{whole};
        for (auto next = choose(groups); next != groups.end(); next = choose(groups)) {
            const Group items = *next;
            const std::size_t cut = divide(items, depth);
            *next = items.first(cut);
            groups.insert(next + 1, items.subspan(cut));
        }
        int slot = 0;
        for (const Group part : groups) {
            auto child = ~static_cast<std::int32_t>(part.data() - tree_.order.data());
            if (part.size() > 1) {
                const auto boxes = sample_of(part);
                tree_.nodes[index].set_box(slot, {.axes = tightened(principal_axes(boxes), boxes)});
                child = add_node(part, depth + 1);
            }
            tree_.nodes[index].child[slot++] = child;
        }
        return static_cast<std::int32_t>(index);
    }

private:
    /// The next group to divide. Four leaves or fewer stay together unless all fit in this node,
    /// which keeps the nodes full.
    static std::vector<Group>::iterator choose(std::vector<Group>& groups) {
        auto best = groups.end();
        const std::size_t free = 4 - groups.size();
        for (auto part = groups.begin(); free > 0 && part != groups.end(); ++part) {
            const std::size_t size = part->size();
            if (size == 1 || (size <= 4 && size > free + 1)) continue;
            if (best == groups.end() || size > best->size()) best = part;
        }
        return best;
    }

    /// Enough of a group's boxes to judge it by, which keeps the build's time about linear.
    std::span<const Sketch*> sample_of(Group items) {
        constexpr std::size_t most = 1024;
        const std::size_t count = std::min(most, items.size());
        const auto box = [&](std::size_t k) -> const OrientedBox& {
            return boxes_[items[k * items.size() / count]];
        };
        const Vec3 origin = box(0).center;
        // A length that keeps the division finite where all the boxes are one point.
        constexpr double least_unit = 1e-100;
        double unit = least_unit;
        for (std::size_t k = 0; k < count; ++k)
            unit = std::max(unit, glm::length(glm::abs(box(k).center - origin) + box(k).half_extents));
        sketches_.clear();
        sample_.clear();
        for (std::size_t k = 0; k < count; ++k) sketches_.emplace_back(box(k), origin, unit);
        for (const Sketch& sketch : sketches_) sample_.push_back(&sketch);
        return sample_;
    }

    /// How many of `size` items go first, if about `share` should. Fours keep the nodes full.
    static std::size_t rounded_cut(std::size_t size, double share) {
        const double step = size > 4 ? 4 : 1;
        const auto count = static_cast<double>(size);
        return static_cast<std::size_t>(
            step * std::clamp(std::round(share * count / step), 1.0, std::floor((count - 1) / step)));
    }

    struct Cut {
        Vec3 across{1, 0, 0};
        /// Of the group's items, not of its length.
        double share = 0.5;
    };

    /// Tries a few planes across each principal axis.
    static Cut best_cut(std::span<const Sketch*> boxes) {
        const auto cost_of = [](Sketches part) { return target_size(principal_axes(part), part); };
        const Mat3 axes = principal_axes(boxes);
        Cut best;
        double least = std::numeric_limits<double>::infinity();
        for (int k = 0; k < 3; ++k) {
            const auto along = [across = glm::vec3(axes[k])](const Sketch* box) {
                return glm::dot(across, box->center);
            };
            const auto is_before = [&](const Sketch* a, const Sketch* b) { return along(a) < along(b); };
            const auto [first, last] = std::minmax_element(boxes.begin(), boxes.end(), is_before);
            const double from = along(*first);
            const double to = along(*last);
            const auto size = static_cast<double>(boxes.size());
            std::size_t previous = 0;
            for (const double place : {0.38, 0.5, 0.62}) {
                const double plane = from + place * (to - from);
                const auto before = std::count_if(boxes.begin(), boxes.end(),
                                                  [&](const Sketch* box) { return along(box) < plane; });
                const std::size_t cut =
                    rounded_cut(boxes.size(), before > 0 ? static_cast<double>(before) / size : 0.5);
                if (cut <= previous) continue;
                const auto rest = boxes.subspan(std::exchange(previous, cut));
                std::nth_element(rest.begin(), boxes.subspan(cut).begin(), rest.end(), is_before);
                const double cost = cost_of(boxes.first(cut)) + cost_of(boxes.subspan(cut));
                if (cost >= least) continue;
                least = cost;
                best = {axes[k], static_cast<double>(cut) / size};
            }
        }
        return best;
    }

    /// Reorders the group, and returns the size of its first part.
    std::size_t divide(Group items, int depth) {
        if (items.size() == 2) return 1;
        const Cut best = best_cut(sample_of(items));
        constexpr int most_uneven_levels = 24;
        const std::size_t cut = rounded_cut(items.size(), depth > most_uneven_levels ? 0.5 : best.share);
        const auto along = [&](std::uint32_t item) { return glm::dot(best.across, boxes_[item].center); };
        std::nth_element(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(cut), items.end(),
                         [&](std::uint32_t i, std::uint32_t j) { return along(i) < along(j); });
        return cut;
    }

    std::span<const OrientedBox> boxes_;
    Tree& tree_;
    std::vector<Sketch> sketches_;
    std::vector<const Sketch*> sample_;
};

/// Returns the end of the node's run of leaves.
std::size_t refit_node(std::span<Node> nodes, Node& node, std::span<const OrientedBox> leaves,
                       std::size_t first) {
    for (int slot = 0; slot < node.slots(); ++slot) {
        if (node.child[slot] < 0) {
            node.set_box(slot, leaves[first++]);
            continue;
        }
        const std::size_t end =
            refit_node(nodes, nodes[static_cast<std::size_t>(node.child[slot])], leaves, first);
        node.set_box(slot, around(node.box(slot).axes, leaves.subspan(first, end - first)));
        first = end;
    }
    return first;
}

}  // namespace

Tree build(std::span<const OrientedBox> boxes) {
    Tree tree;
    tree.order.resize(boxes.size());
    std::iota(tree.order.begin(), tree.order.end(), 0U);
    Builder(boxes, tree).add_node(tree.order, 0);
    tree.nodes.shrink_to_fit();
    std::vector<OrientedBox> leaves;
    leaves.reserve(boxes.size());
    for (const std::uint32_t item : tree.order) leaves.push_back(boxes[item]);
    refit(tree.nodes, leaves);
    return tree;
}

void refit(std::span<Node> nodes, std::span<const OrientedBox> leaves) {
    refit_node(nodes, nodes[0], leaves, 0);
}

}  // namespace sleve::bvh
