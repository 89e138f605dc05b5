#include "engine/src/meshing/sampler.hpp"

#include "engine/src/meshing/nets.hpp"

namespace sleve::detail::meshing {
namespace {

/// At any valence, a cap shrinks below rounding within this many rounds.
constexpr int limit_levels = 96;

std::vector<Vec3> bspline_corner_stencil(const Vec2& corner) {
    constexpr std::array value{1.0 / 6, 4.0 / 6, 1.0 / 6};
    constexpr std::array slope{-0.5, 0.0, 0.5};
    std::vector<Vec3> stencil(16, Vec3(0));
    const auto first = static_cast<std::size_t>(4 * corner.x + corner.y);
    for (std::size_t i = 0; i < 3; ++i) {
        for (std::size_t j = 0; j < 3; ++j)
            stencil[first + 4 * i + j] = {value[i] * value[j], slope[i] * value[j], value[i] * slope[j]};
    }
    return stencil;
}

/// Rewrites weights on a rule's points and sums as weights on its points alone.
void undo_sums(const RuleBook& book, const Rule& rule, std::vector<Vec3>& weights) {
    const std::uint16_t* sizes = book.sum_sizes.data() + rule.first_sum;
    const Term* term = book.terms.data() + rule.first_term;
    for (int sum = 0; sum < rule.sum_count; ++sum) term += sizes[sum];
    for (int sum = rule.sum_count - 1; sum >= 0; --sum) {
        const Vec3 weight = weights[to_size(rule.point_count + sum)];
        for (int k = 0; k < sizes[sum]; ++k) {
            --term;
            weights[term->source] += book.weights[rule.first_weight + term->weight] * weight;
        }
    }
    weights.resize(to_size(rule.point_count));
}

/// Keeps the tangents' weights large and their sums zero, or rounding would soon be all that is left.
void rescale_tangents(std::vector<Vec3>& stencil) {
    Vec3 sum{0};
    Vec3 size{enclosure::tiny};
    for (const Vec3& weight : stencil) {
        sum += weight;
        size += glm::abs(weight);
    }
    for (Vec3& weight : stencil)
        weight = {weight.x, (weight.y - sum.y * weight.x) / size.y, (weight.z - sum.z * weight.x) / size.z};
}

}  // namespace

std::span<const RuleChild> Sampler::children_of(int rule) const {
    const Rule& entry = book_.rules[to_size(rule)];
    return std::span(book_.children).subspan(entry.first_child, to_size(entry.child_count));
}

const RuleChild& Sampler::child_at(int rule, const Vec2& at) const {
    const RuleChild* found = children_of(rule).data();
    for (const RuleChild& child : children_of(rule)) {
        if (rect_of(child).clamp(at) != at) continue;
        found = &child;
        if (child.rule == no_rule) break;
    }
    return *found;
}

Sampler::Stencil Sampler::corner_stencil(int rule, const Vec2& corner, int levels) const {
    if (rule == no_rule) return bspline_corner_stencil(corner);
    const Rule& entry = book_.rules[to_size(rule)];
    if (levels == 0) {
        Stencil stencil{{0.25, -1, -1}, {0.25, -1, 1}, {0.25, 1, -1}, {0.25, 1, 1}};
        stencil.resize(to_size(entry.point_count), Vec3(0));
        return stencil;
    }
    const RuleChild& child = child_at(rule, corner);
    const Stencil below = corner_stencil(child.rule, corner, levels - 1);
    Stencil stencil(to_size(entry.point_count + entry.sum_count), Vec3(0));
    for (std::size_t k = 0; k < below.size(); ++k)
        stencil[book_.child_points[child.first_point + k]] += below[k];
    undo_sums(book_, entry, stencil);
    rescale_tangents(stencil);
    return stencil;
}

Jet Sampler::jet(const Patch& patch, const Vec2& at) {
    if (!patch.is_cap()) return simd_.jet(patch.net, at);
    if (glm::floor(at) != at) {
        const RuleChild& child = child_at(patch.rule, at);
        const auto index = static_cast<std::size_t>(&child - children_of(patch.rule).data());
        return jet(caps_.children(book_, patch)[index], rect_of(child).share_of(at));
    }
    Stencil& stencil = stencils_[{patch.rule, static_cast<int>(at.x), static_cast<int>(at.y)}];
    if (stencil.empty()) stencil = corner_stencil(patch.rule, at, limit_levels);
    const Vec3 origin = patch.net.point(0);
    Mat3 sums{0};
    for (int k = 1; k < patch.net.count; ++k) {
        for (int which = 0; which < 3; ++which)
            sums[which] += stencil[to_size(k)][which] * (patch.net.point(k) - origin);
    }
    return {origin + sums[0], sums[1], sums[2], Vec3(0), Vec3(0), Vec3(0)};
}

Vec3 Sampler::point(const Element& element, const Vec2& at) {
    return jet(*element.patch, element.rect.at(at)).p;
}

Vec3 Sampler::normal(const Element& element, const Vec2& at) {
    // A sine. The stencils of a cap's corner give no better tangents than this.
    constexpr double degenerate_sine = 1e-7;
    // Where a side is collapsed or the tangents are parallel, the normal comes from just inside.
    for (const double inward : {0.0, 0x1p-12, 0x1p-5, 1.0}) {
        const Jet here = jet(*element.patch, element.rect.at(glm::mix(at, Vec2(0.5), inward)));
        const Vec3 normal = glm::cross(here.u, here.v);
        if (glm::length(normal) > degenerate_sine * (squared(here.u) + squared(here.v)))
            return unit_or(normal, Vec3(0));
    }
    return Vec3(0);
}

}  // namespace sleve::detail::meshing
