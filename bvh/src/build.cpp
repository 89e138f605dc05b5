// Builds the tree from the top down, cutting each group across its longest principal axis.
#include <algorithm>
#include <array>
#include <cmath>
#include <glm/matrix.hpp>
#include <numeric>

#include "bvh/src/tree.hpp"

namespace sleve::bvh {
namespace {

/// Eigenvectors of a symmetric matrix by Jacobi rotations, the largest eigenvalue's first.
Mat3 principal_axes(Mat3 spread) {
    Mat3 axes{1};
    constexpr int rotations = 9;
    for (int round = 0; round < rotations; ++round) {
        const int p = round % 3;
        const int q = (round + 1) % 3;
        const double scale = std::abs(spread[p][p]) + std::abs(spread[q][q]);
        if (std::abs(spread[p][q]) <= 1e-9 * scale) continue;
        const double cotangent = (spread[q][q] - spread[p][p]) / (2 * spread[p][q]);
        const double tangent =
            std::copysign(1.0, cotangent) / (std::abs(cotangent) + std::hypot(cotangent, 1.0));
        Mat3 turn{1};
        turn[p][p] = turn[q][q] = 1 / std::sqrt(tangent * tangent + 1);
        turn[q][p] = tangent * turn[p][p];
        turn[p][q] = -turn[q][p];
        spread = glm::transpose(turn) * spread * turn;
        axes = axes * turn;
    }
    std::array order{0, 1, 2};
    std::sort(order.begin(), order.end(), [&](int i, int j) { return spread[i][i] > spread[j][j]; });
    return {axes[order[0]], axes[order[1]], axes[order[2]]};
}

class Builder {
public:
    Builder(std::span<const OrientedBox> boxes, Tree& tree) : boxes_(boxes), tree_(tree) {}

    struct Group {
        std::span<std::uint32_t> items;
        Mat3 axes{1};
    };

    [[nodiscard]] Group group(std::span<std::uint32_t> items) const {
        const Vec3 origin = boxes_[items[0]].center;
        Vec3 mean{0};
        Mat3 moment{0};
        double total = 0;
        for (const std::uint32_t item : items) {
            const OrientedBox& box = boxes_[item];
            const Vec3& half = box.half_extents;
            const double weight =
                half.x * half.y + half.y * half.z + half.z * half.x + 1e-6 * glm::dot(half, half) + 1e-100;
            const Vec3 offset = box.center - origin;
            total += weight;
            mean += weight * offset;
            moment += glm::outerProduct(weight * offset, offset);
            for (int k = 0; k < 3; ++k) {
                moment += glm::outerProduct(weight * half[k] * half[k] / 3 * box.axes[k], box.axes[k]);
            }
        }
        mean /= total;
        return {items, principal_axes(moment / total - glm::outerProduct(mean, mean))};
    }

    std::int32_t add_node(const Group& whole, int depth) {
        const std::size_t index = tree_.nodes.size();
        tree_.nodes.emplace_back();
        std::vector<Group> groups{whole};
        for (auto next = choose(groups); next != groups.end(); next = choose(groups)) {
            const auto items = next->items;
            const std::size_t cut = divide(*next, depth);
            *next = group(items.first(cut));
            groups.insert(next + 1, group(items.subspan(cut)));
        }
        int slot = 0;
        for (const Group& part : groups) {
            const auto first = static_cast<std::int32_t>(part.items.data() - tree_.order.data());
            const std::int32_t child = part.items.size() == 1 ? ~first : add_node(part, depth + 1);
            tree_.nodes[index].child[slot] = child;
            tree_.nodes[index].set_box(slot++, {.axes = part.axes});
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
            const std::size_t size = part->items.size();
            if (size == 1 || (size <= 4 && size > free + 1)) continue;
            if (best == groups.end() || size > best->items.size()) best = part;
        }
        return best;
    }

    /// Reorders the group, and returns the size of its first part.
    [[nodiscard]] std::size_t divide(const Group& whole, int depth) const {
        const auto items = whole.items;
        const auto along = [&](std::uint32_t item) { return glm::dot(whole.axes[0], boxes_[item].center); };
        const auto before = [&](std::uint32_t i, std::uint32_t j) { return along(i) < along(j); };
        const auto [least, most] = std::minmax_element(items.begin(), items.end(), before);
        const double middle = (along(*least) + along(*most)) / 2;
        auto cut = static_cast<std::size_t>(std::count_if(
            items.begin(), items.end(), [&](std::uint32_t item) { return along(item) < middle; }));
        constexpr int most_uneven_levels = 24;
        if (cut == 0 || depth > most_uneven_levels) cut = items.size() / 2;
        if (items.size() > 4) cut = std::clamp<std::size_t>((cut + 2) / 4, 1, (items.size() - 1) / 4) * 4;
        std::nth_element(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(cut), items.end(),
                         before);
        return cut;
    }

    std::span<const OrientedBox> boxes_;
    Tree& tree_;
};

/// The least box with these axes around some boxes.
OrientedBox around(const Mat3& axes, std::span<const OrientedBox> boxes) {
    const Mat3 into = glm::transpose(axes);
    Vec3 low{std::numeric_limits<double>::infinity()};
    Vec3 high = -low;
    for (const OrientedBox& box : boxes) {
        const Vec3 center = into * box.center;
        Vec3 reach{0};
        for (int k = 0; k < 3; ++k) reach += glm::abs(into * box.axes[k]) * box.half_extents[k];
        low = glm::min(low, center - reach);
        high = glm::max(high, center + reach);
    }
    return {axes * ((low + high) / 2.0), axes, (high - low) / 2.0};
}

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
    Builder builder(boxes, tree);
    builder.add_node(builder.group(tree.order), 0);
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
