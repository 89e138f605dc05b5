#include "engine/src/convex/ways_out.hpp"

#include "engine/src/contact/scene.hpp"

namespace sleve::detail {
namespace {

/// Whether the move that ends the overlap at `shallow` also clears the surface round `deep`.
bool is_longer_way_out(const ConvexScene& scene, const Touch& deep, const Touch& shallow) {
    if (deep.gap >= -scene.tolerance || glm::dot(deep.normal, shallow.normal) > 0.99) return false;
    const double level = glm::dot(shallow.normal, shallow.on_a) + std::max(0.0, shallow.gap) +
                         scene.tolerance - level_slope * deep.gap;
    if (glm::dot(shallow.normal, deep.on_a) > level) return false;
    const Jet jet = scene.simd.jet(deep.piece.net(), deep.at);
    const Vec2 half = -deep.gap / 4 / (Vec2(glm::length(jet.u), glm::length(jet.v)) + 1e-100);
    const Rect around{Rect().clamp(deep.at - half), Rect().clamp(deep.at + half)};
    return Element{deep.piece.patch, around}.support_bound(scene.simd, shallow.normal) <= level;
}

}  // namespace

bool has_shorter_way_out(const ConvexScene& scene, std::span<const Touch> minima, const Touch& touch) {
    return std::any_of(minima.begin(), minima.end(),
                       [&](const Touch& known) { return is_longer_way_out(scene, touch, known); });
}

bool is_cleared_by_nearest(const ConvexScene& scene, std::span<const Touch> minima, const Touch& deep,
                           const Touch& origin) {
    const Touch* nearest = nullptr;
    for (const Touch& known : minima) {
        if (known.gap > 0 || deep.gap > 1.5 * known.gap - scene.tolerance ||
            glm::dot(known.normal, deep.normal) > 0.9)
            continue;
        if (nearest == nullptr || squared(known.on_a - origin.on_a) < squared(nearest->on_a - origin.on_a))
            nearest = &known;
    }
    if (nearest == nullptr) return false;
    const BodyPair& pair = scene.pair;
    const Frame moved{pair.b_to_a.rotation, pair.b_to_a.translation - 1.2 * nearest->gap * nearest->normal};
    const TouchSolver solver(pair.a, scene.convex, moved, scene.tolerance, pair.pad, scene.work);
    return solver.nearest(origin.piece, origin.at, nearest->normal, true).gap > -scene.tolerance;
}

Touch common_way_out(const ConvexScene& scene, std::span<const Touch> minima,
                     std::span<const Touch> crossed) {
    std::optional<Touch> best;
    constexpr std::size_t most_tries = 32;
    for (const std::span<const Touch> tries : {minima, crossed}) {
        if (best) break;
        for (std::size_t k = 0; k < tries.size(); k += tries.size() / most_tries + 1) {
            if (tries[k].gap >= 0) continue;
            const Vec3& way = tries[k].normal;
            const Touch& highest = *std::max_element(
                crossed.begin(), crossed.end(),
                [&](const Touch& a, const Touch& b) { return glm::dot(way, b.on_a - a.on_a) > 0; });
            const double gap = std::min(tries[k].gap, glm::dot(way, scene.solver.lowest(way) - highest.on_a));
            if (!best || gap > best->gap)
                best = {highest.piece, highest.at, highest.on_a, highest.on_a + gap * way, way, gap};
        }
    }
    return best.value_or(crossed[0]);
}

}  // namespace sleve::detail
