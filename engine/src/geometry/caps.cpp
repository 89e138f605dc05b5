#include "engine/src/geometry/caps.hpp"
#include <cassert>

namespace sleve::detail {
namespace {

/// A rule knows which edges are creases, but only the cap knows if one is flat after all, or borders a hole.
std::uint8_t smooth_sides_of(const RuleChild& child, const Patch& cap) {
    if (cap.level == 0) return child.smooth_sides;
    const unsigned inner = (child.u0 > 0 ? side_bit(0, 0) : 0) | (child.u1 < 1 ? side_bit(0, 1) : 0) |
                           (child.v0 > 0 ? side_bit(1, 0) : 0) | (child.v1 < 1 ? side_bit(1, 1) : 0);
    return static_cast<std::uint8_t>(inner | cap.smooth_sides);
}

}  // namespace

std::span<const Patch> CapStore::split(const RuleBook& book, const Patch& cap) {
    assert(cap.is_cap() && cap.level < std::numeric_limits<std::uint8_t>::max());
    const Rule& rule = book.rules[static_cast<std::size_t>(cap.rule)];
    points_.resize(std::max(points_.size(), static_cast<std::size_t>(rule.point_count + rule.sum_count)));
    WidePoint* points = points_.data();
    for (int k = 0; k < rule.point_count; ++k) {
        const Vec3 point = cap.net.point(k);
        points[k] = {point.x, point.y, point.z, 0};
    }
    const Kernels& simd = kernels();
    simd.apply_sums(book, rule, points);

    const std::span<Patch> children = patches_.take(static_cast<std::size_t>(rule.child_count));
    for (std::size_t index = 0; index < children.size(); ++index) {
        const RuleChild& child = book.children[rule.first_child + index];
        const bool is_bezier = child.rule == no_rule;
        const auto count = static_cast<std::size_t>(
            is_bezier ? 16 : book.rules[static_cast<std::size_t>(child.rule)].point_count);
        double* data = coordinates_.take(3 * count).data();
        const std::uint16_t* indices = book.child_points.data() + child.first_point;
        if (is_bezier) {
            simd.bicubic_of(points, indices, data);
        } else {
            for (std::size_t k = 0; k < count; ++k) {
                for (std::size_t axis = 0; axis < 3; ++axis)
                    data[axis * count + k] = points[indices[k]][axis];
            }
        }
        const std::uint8_t degree = is_bezier ? 3 : 1;
        children[index] = {.net = {data, static_cast<std::uint16_t>(count), degree, degree},
                           .place = cap.place.part({{child.u0, child.v0}, {child.u1, child.v1}}),
                           .face = cap.face,
                           .rule = child.rule,
                           .corner = rule.is_quad ? cap.corner : static_cast<std::int16_t>(index),
                           .smooth_sides = smooth_sides_of(child, cap),
                           .level = static_cast<std::uint8_t>(cap.level + 1)};
    }
    return children;
}

std::span<const Patch> CapStore::children(const RuleBook& book, const Patch& cap) {
    const auto [known, is_new] = known_.find_or_add(reinterpret_cast<std::uintptr_t>(&cap));
    if (is_new) known = split(book, cap);
    return known;
}

const Patch& CapStore::bezier_within(const RuleBook& book, const Patch& patch) {
    const Patch* found = &patch;
    while (found->is_cap()) {
        const auto below = children(book, *found);
        // The child opposite an extraordinary corner is regular, or is one round later.
        const auto bezier =
            std::find_if(below.begin(), below.end(), [](const Patch& child) { return !child.is_cap(); });
        found = bezier != below.end() ? &*bezier : &below[found->level % 2 == 0 ? 0 : below.size() / 2];
    }
    return *found;
}

void CapStore::clear() {
    coordinates_.clear();
    patches_.clear();
    known_.clear();
}

}  // namespace sleve::detail
