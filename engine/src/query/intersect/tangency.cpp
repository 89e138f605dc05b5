#include "engine/src/query/intersect/tangency.hpp"

#include "engine/src/query/intersect/divergence.hpp"

namespace sleve::detail {
namespace {

/// Ratios of the gap's curvature along a valley to that across it: at a first guess, and on its floor.
constexpr double rough_valley = 0.2;
constexpr double true_valley = 0.05;
/// A share of an element. A corner may be a pole, so it is sampled from this far inside.
constexpr double corner_inset = 0.01;

double shorter_span(const CommonPoint& common) {
    return std::min(face_span_of(*common.a.patch), face_span_of(*common.b.patch));
}

/// The second derivatives of B's height over A at a common point, along their principal directions.
struct Bending {
    Bending(const PairTester& tester, const CommonPoint& common) {
        const Jet jet = tester.jet_a(common.a);
        const Jet other = tester.jet_b(common.b);
        const Mat3 frame = frame_around(unit_or(glm::cross(jet.u, jet.v), {0, 0, 1}));
        const auto along = [&](const Vec3& way) {
            return glm::dot(frame[2], curvature_along(other, way) - curvature_along(jet, way));
        };
        const double xx = along(frame[0]);
        const double yy = along(frame[1]);
        const double xy = (along(frame[0] + frame[1]) - xx - yy) / 2;
        const double sign = std::copysign(1.0, xx + yy);
        const double spread = sign * std::hypot((xx - yy) / 2, xy);
        const double angle = std::atan2(sign * 2 * xy, sign * (xx - yy)) / 2;
        strong = (xx + yy) / 2 + spread;
        weak = (xx + yy) / 2 - spread;
        weak_way = std::cos(angle) * frame[1] - std::sin(angle) * frame[0];
        normal = frame[2];
    }

    /// With the sign that it would have along `up`.
    [[nodiscard]] double strong_along(const Vec3& up) const { return strong * glm::dot(normal, up); }

    double strong, weak;
    Vec3 weak_way, normal;
};

/// Whether the gap curves across the valley as it does at its floor, out to the smaller element's corners.
bool is_one_trough(const PairTester& tester, const BoundedElement& a, const BoundedElement& b,
                   const Bending& floor) {
    for (const Vec2& share : {Vec2(0, 0), Vec2(0, 1), Vec2(1, 0), Vec2(1, 1)}) {
        const Vec2 inside = corner_inset + (1 - 2 * corner_inset) * share;
        const CommonPoint corner =
            a.size() < b.size() ? tester.onto_b({a.element.patch, a.element.rect.at(inside)}, b.element)
                                : tester.onto_a(a.element, {b.element.patch, b.element.rect.at(inside)});
        if (!(Bending(tester, corner).strong_along(floor.normal) / floor.strong > 0.5)) return false;
    }
    return true;
}

/// The least and the most of direction · x that both elements can have.
Vec2 common_levels(const PairTester& tester, const Arc& arc) {
    const Frame& frame = tester.pair.b_to_a;
    const Vec3 own = frame.unturn(arc.direction);
    const double shift = glm::dot(arc.direction, frame.translation);
    return {std::max(-arc.a.support_bound(tester.simd, -arc.direction),
                     shift - arc.b.support_bound(tester.simd, -own)),
            std::min(arc.a.support_bound(tester.simd, arc.direction),
                     shift + arc.b.support_bound(tester.simd, own))};
}

bool holds(const PairTester& tester, const Arc& arc, const CommonPoint& common) {
    return overshoot(tester, common, arc.a, arc.b) <= point_share * tester.tolerance;
}

/// The last common point that the elements hold, on the way to one that they do not.
CommonPoint last_within(const PairTester& tester, const Arc& arc, CommonPoint inside, CommonPoint outside) {
    for (int round = 0;
         round < 60 && glm::distance(inside.point, outside.point) > end_share * tester.tolerance; ++round) {
        const std::optional<CommonPoint> middle = between(tester, arc, inside, outside, 0.5);
        if (!middle) break;
        (holds(tester, arc, *middle) ? inside : outside) = *middle;
    }
    return inside;
}

}  // namespace

bool osculate(const PairTester& tester, const CommonPoint& common) {
    const Jet jet = tester.jet_a(common.a);
    const Jet other = tester.jet_b(common.b);
    const Mat3 frame = frame_around(unit_or(glm::cross(jet.u, jet.v), {0, 0, 1}));
    const std::array ways{frame[0], frame[1], glm::normalize(frame[0] + frame[1])};
    return std::all_of(ways.begin(), ways.end(), [&](const Vec3& way) {
        return divergence(jet, other, way, shorter_span(common)) <= most_divergence * tester.tolerance;
    });
}

bool share_area(const PairTester& tester, const CommonPoint& common) {
    const Element a{common.a.patch};
    const Element b{common.b.patch};
    if (common.gap > tester.close || !osculate(tester, common) ||
        tester.sides_near(a, common.a.at, tester.tolerance) != 0 ||
        tester.sides_near(b, common.b.at, tester.tolerance) != 0)
        return false;
    const auto is_inside = [](const Vec2& at) { return at.x > 0 && at.x < 1 && at.y > 0 && at.y < 1; };
    constexpr int steps = 4;
    for (int i = 0; i <= steps; ++i) {
        for (int j = 0; j <= steps; ++j) {
            const Vec2 at = Vec2(i, j) / (1.0 * steps);
            const CommonPoint of_a = tester.onto_b({a.patch, at}, b);
            const CommonPoint of_b = tester.onto_a(a, {b.patch, at});
            if ((of_a.gap > tester.tolerance && is_inside(of_a.b.at)) ||
                (of_b.gap > tester.tolerance && is_inside(of_b.a.at)))
                return false;
        }
    }
    return true;
}

std::optional<std::vector<Arc>> valleys_of(const PairTester& tester, const BoundedElement& a,
                                           const BoundedElement& b, const CommonPoint& near) {
    const Bending rough(tester, near);
    if (!(std::abs(rough.weak) < rough_valley * std::abs(rough.strong))) return std::nullopt;
    Arc arc{Arc::Kind::valley, a.element, b.element, rough.weak_way};
    const std::optional<CommonPoint> seed = at_level(tester, arc, near, arc.level(near));
    if (!seed || seed->gap > tester.close) return std::nullopt;
    const Bending floor(tester, *seed);
    const double span = shorter_span(near);
    if (!(std::abs(floor.weak) * span * span / 2 <= most_divergence * tester.tolerance) ||
        !(std::abs(floor.weak) < true_valley * std::abs(floor.strong)) || !is_one_trough(tester, a, b, floor))
        return std::nullopt;

    const Vec2 levels = common_levels(tester, arc);
    std::vector<CommonPoint> samples{*seed};
    constexpr int steps = 8;
    for (int k = 0; k <= steps && levels.x < levels.y; ++k) {
        const std::optional<CommonPoint> sample =
            at_level(tester, arc, *seed, glm::mix(levels.x, levels.y, 1.0 * k / steps));
        if (!sample || sample->gap > tester.close) return std::nullopt;
        samples.push_back(*sample);
    }
    std::sort(samples.begin(), samples.end(), [&](const CommonPoint& first, const CommonPoint& second) {
        return arc.level(first) < arc.level(second);
    });
    std::vector<Arc> arcs;
    arc.width = valley_width * tester.tolerance;
    for (std::size_t k = 0; k < samples.size(); ++k) {
        if (!holds(tester, arc, samples[k])) continue;
        arc.from = k == 0 ? samples[k] : last_within(tester, arc, samples[k], samples[k - 1]);
        while (k + 1 < samples.size() && holds(tester, arc, samples[k + 1])) ++k;
        arc.to = k + 1 == samples.size() ? samples[k] : last_within(tester, arc, samples[k], samples[k + 1]);
        arcs.push_back(arc);
    }
    return arcs;
}

}  // namespace sleve::detail
