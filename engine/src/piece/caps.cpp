#include "engine/src/piece/caps.hpp"

namespace sleve::detail {
namespace {

/// From the coefficients of a uniform cubic B-spline to those of its Bézier span, for four lines at once.
template <std::ptrdiff_t Along, std::ptrdiff_t Across>
void to_bezier(double* plane) {
    constexpr double third = 1.0 / 3;
    for (double* line = plane; line != plane + 4 * Across; line += Across) {
        const double first = line[Along] + (line[2 * Along] - line[Along]) * third;
        const double second = line[2 * Along] + (line[Along] - line[2 * Along]) * third;
        line[0] = (first + line[Along] + (line[0] - line[Along]) * third) / 2;
        line[3 * Along] = (second + line[2 * Along] + (line[3 * Along] - line[2 * Along]) * third) / 2;
        line[Along] = first;
        line[2 * Along] = second;
    }
}

void apply_sums(const RuleBook& book, const Rule& rule, Vec3* points) {
    const Term* term = book.terms.data() + rule.first_term;
    const double* weights = book.weights.data() + rule.first_weight;
    const std::uint16_t* sizes = book.sum_sizes.data() + rule.first_sum;
    for (int sum = 0; sum < rule.sum_count; ++sum) {
        Vec3 total{0};
        for (const Term* end = term + sizes[sum]; term != end; ++term)
            total += weights[term->weight] * points[term->source];
        points[rule.point_count + sum] = total;
    }
}

}  // namespace

std::span<const Patch> CapStore::split(const RuleBook& book, const Patch& cap) {
    const Rule& rule = book.rules[static_cast<std::size_t>(cap.rule)];
    points_.resize(std::max(points_.size(), static_cast<std::size_t>(rule.point_count + rule.sum_count)));
    Vec3* points = points_.data();
    for (int k = 0; k < rule.point_count; ++k) points[k] = cap.net.point(k);
    apply_sums(book, rule, points);

    const std::span<Patch> children = patches_.take(static_cast<std::size_t>(rule.child_count));
    for (std::size_t index = 0; index < children.size(); ++index) {
        const RuleChild& child = book.children[rule.first_child + index];
        const bool is_bezier = child.rule == no_rule;
        const auto count = static_cast<std::size_t>(
            is_bezier ? 16 : book.rules[static_cast<std::size_t>(child.rule)].point_count);
        double* data = coordinates_.take(3 * count).data();
        for (std::size_t k = 0; k < count; ++k) {
            const Vec3& point = points[book.child_points[child.first_point + k]];
            data[k] = point.x;
            data[count + k] = point.y;
            data[2 * count + k] = point.z;
        }
        for (double* plane = data; is_bezier && plane != data + 48; plane += 16) {
            to_bezier<4, 1>(plane);
            to_bezier<1, 4>(plane);
        }
        const std::uint8_t degree = is_bezier ? 3 : 1;
        children[index] = {.net = {data, static_cast<std::uint16_t>(count), degree, degree},
                           .place = cap.place.part({{child.u0, child.v0}, {child.u1, child.v1}}),
                           .face = cap.face,
                           .rule = child.rule,
                           .corner = rule.is_quad ? cap.corner : static_cast<std::int16_t>(index),
                           .smooth_sides = child.smooth_sides,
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

CapLease::Shared& CapLease::of_this_thread() {
    thread_local Shared shared;
    return shared;
}

CapLease::CapLease() : shared_(of_this_thread()) { ++shared_.leases; }

CapLease::~CapLease() {
    if (--shared_.leases == 0) shared_.store.clear();
}

}  // namespace sleve::detail
