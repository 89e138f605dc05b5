#include "engine/src/contact/triangle_body.hpp"

#include <bit>
#include <numeric>

#include "engine/src/model/parts.hpp"

namespace sleve::detail {
namespace {

/// The box with these axes round the points that `for_each` offers.
template <class ForEach>
bvh::OrientedBox box_along(const Mat3& axes, double pad, ForEach for_each) {
    Vec3 low{infinity};
    Vec3 high{-infinity};
    for_each([&](const Vec3& point) {
        low = glm::min(low, point * axes);
        high = glm::max(high, point * axes);
    });
    return {axes * ((low + high) / 2.0), axes, (high - low) / 2.0 + pad};
}

}  // namespace

bool TriangleBody::assign(std::span<const Corners> triangles) {
    Bounds bounds{Vec3(infinity), Vec3(-infinity)};
    fingerprint_ = triangles.size();
    for (const Corners& triangle : triangles) {
        for (const Vec3& corner : triangle) {
            if (!glm::all(glm::lessThanEqual(glm::abs(corner), Vec3(largest_coordinate)))) return false;
            bounds = {glm::min(bounds.min, corner), glm::max(bounds.max, corner)};
            for (int k = 0; k < 3; ++k)
                fingerprint_ = scrambled(fingerprint_ ^ std::bit_cast<std::uint64_t>(corner[k]));
        }
    }
    body_.origin = (bounds.min + bounds.max) / 2.0;
    body_.reach = glm::length(bounds.max - body_.origin);
    // As for any net of degree 1; see docs/guarantees.md.
    body_.pad = 256 * machine_epsilon * body_.reach;
    coordinates_.resize(numbers_in_a_quad * quads * triangles.size());
    patches_.clear();
    faces_.clear();
    leaves_.clear();
    nodes_.clear();
    order_.resize(triangles.size());
    std::iota(order_.begin(), order_.end(), 0U);
    for (const std::uint32_t index : order_) add_quads(index, triangles[index]);
    add_node(order_);
    body_.nodes = nodes_.data();
    body_.leaves = leaves_.data();
    body_.patches = patches_.data();
    body_.faces = faces_.data();
    return true;
}

void TriangleBody::add_quads(std::uint32_t index, const Corners& corners) {
    faces_.push_back({.index = static_cast<int>(index),
                      .first_patch = quads * index,
                      .patch_count = quads,
                      .is_triangle = true});
    const Vec3 first = corners[0] - body_.origin;
    for (std::uint32_t quad = 0; quad < quads; ++quad) {
        double* data = &coordinates_[numbers_in_a_quad * patches_.size()];
        const std::array<Vec2, 4> places = corner_quad(static_cast<int>(quad));
        for (std::size_t k = 0; k < 4; ++k) {
            const Vec3 point =
                first + places[k].x * (corners[1] - corners[0]) + places[k].y * (corners[2] - corners[0]);
            for (int axis = 0; axis < 3; ++axis) data[4 * static_cast<std::size_t>(axis) + k] = point[axis];
        }
        leaves_.push_back({static_cast<std::uint32_t>(patches_.size())});
        patches_.push_back({.net = {data, 4, 1, 1},
                            .place = {},
                            .face = index,
                            .corner = static_cast<std::int16_t>(quad),
                            .smooth_sides = high_u | high_v});
    }
}

std::int32_t TriangleBody::add_node(std::span<std::uint32_t> triangles) {
    const auto own = static_cast<std::int32_t>(nodes_.size());
    const auto node = [&]() -> bvh::Node& { return nodes_[static_cast<std::size_t>(own)]; };
    nodes_.emplace_back();
    const auto axes_of = [&](std::span<const std::uint32_t> group) {
        Vec3 sum{0};
        for (const std::uint32_t one : group) {
            const Vec3 area =
                glm::cross(point(one, 1, 0) - point(one, 0, 0), point(one, 2, 0) - point(one, 0, 0));
            sum += glm::dot(area, sum) < 0 ? -area : area;
        }
        return frame_around(unit_or(sum, {0, 0, 1}));
    };
    if (triangles.size() == 1) {
        const Mat3 axes = axes_of(triangles);
        for (std::uint32_t quad = 0; quad < quads; ++quad) {
            node().child[quad] = ~static_cast<std::int32_t>(quads * triangles[0] + quad);
            node().set_box(static_cast<int>(quad), box_along(axes, body_.pad, [&](auto offer) {
                               for (int corner = 0; corner < 4; ++corner)
                                   offer(point(triangles[0], quad, corner));
                           }));
        }
        return own;
    }
    // Halves a group across its widest spread of middles.
    const auto halve = [&](std::span<std::uint32_t> group) {
        const auto middle = [&](std::uint32_t one) { return point(one, 0, 3); };
        const Vec3 spread = box_along(Mat3(1), 0, [&](auto offer) {
                                for (const std::uint32_t one : group) offer(middle(one));
                            }).half_extents;
        const int axis = spread.x > std::max(spread.y, spread.z) ? 0 : spread.y > spread.z ? 1 : 2;
        const std::size_t half = group.size() / 2;
        std::ranges::nth_element(group, group.begin() + static_cast<std::ptrdiff_t>(half), {},
                                 [&](std::uint32_t one) { return middle(one)[axis]; });
        return std::array{group.first(half), group.subspan(half)};
    };
    int slot = 0;
    for (const std::span<std::uint32_t> half : halve(triangles)) {
        for (const std::span<std::uint32_t> group : halve(half)) {
            if (group.empty()) continue;
            const std::int32_t child = add_node(group);
            node().child[slot] = child;
            node().set_box(slot++, box_along(axes_of(group), 2 * body_.pad, [&](auto offer) {
                               for (const std::uint32_t one : group) {
                                   for (std::uint32_t quad = 0; quad < quads; ++quad)
                                       offer(point(one, quad, 0));
                               }
                           }));
        }
    }
    return own;
}

}  // namespace sleve::detail
