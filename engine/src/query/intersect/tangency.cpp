#include "engine/src/query/intersect/tangency.hpp"

#include "engine/src/query/intersect/divergence.hpp"

namespace sleve::detail {
namespace {

double shorter_span(const Meeting& meeting) {
    return std::min(face_span_of(*meeting.a.patch), face_span_of(*meeting.b.patch));
}

/// The second derivatives of B's height over A at a meeting, along their principal directions.
struct Bending {
    Bending(const Probe& probe, const Meeting& meeting) {
        const Jet jet = probe.jet_a(meeting.a);
        const Jet other = probe.jet_b(meeting.b);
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
bool is_one_trough(const Probe& probe, const Sheet& a, const Sheet& b, const Bending& floor) {
    for (const Vec2& share : {Vec2(0, 0), Vec2(0, 1), Vec2(1, 0), Vec2(1, 1)}) {
        // Just inside, since a corner may be a pole.
        const Vec2 inside = 0.01 + 0.98 * share;
        const Meeting corner = a.size() < b.size()
                                   ? probe.onto_b({a.element.patch, a.element.rect.at(inside)}, b.element)
                                   : probe.onto_a(a.element, {b.element.patch, b.element.rect.at(inside)});
        if (!(Bending(probe, corner).strong_along(floor.normal) / floor.strong > 0.5)) return false;
    }
    return true;
}

/// The least and the most of direction · x that both elements can have.
Vec2 common_levels(const Probe& probe, const Arc& arc) {
    const Frame& frame = probe.pair.b_to_a;
    const Vec3 own = frame.unturn(arc.direction);
    const double shift = glm::dot(arc.direction, frame.translation);
    return {std::max(-arc.a.support_bound(probe.simd, -arc.direction),
                     shift - arc.b.support_bound(probe.simd, -own)),
            std::min(arc.a.support_bound(probe.simd, arc.direction),
                     shift + arc.b.support_bound(probe.simd, own))};
}

bool holds(const Probe& probe, const Arc& arc, const Meeting& meeting) {
    return overshoot(probe, meeting, arc.a, arc.b) <= probe.tolerance / 16;
}

/// The last meeting that the elements hold, on the way to one that they do not.
Meeting last_held(const Probe& probe, const Arc& arc, Meeting inside, Meeting outside) {
    for (int round = 0; round < 60 && glm::distance(inside.point, outside.point) > probe.tolerance / 8;
         ++round) {
        const std::optional<Meeting> middle = between(probe, arc, inside, outside, 0.5);
        if (!middle) break;
        (holds(probe, arc, *middle) ? inside : outside) = *middle;
    }
    return inside;
}

}  // namespace

bool osculate(const Probe& probe, const Meeting& meeting) {
    const Jet jet = probe.jet_a(meeting.a);
    const Jet other = probe.jet_b(meeting.b);
    const Mat3 frame = frame_around(unit_or(glm::cross(jet.u, jet.v), {0, 0, 1}));
    const std::array ways{frame[0], frame[1], glm::normalize(frame[0] + frame[1])};
    return std::all_of(ways.begin(), ways.end(), [&](const Vec3& way) {
        return divergence(jet, other, way, shorter_span(meeting)) <= most_divergence * probe.tolerance;
    });
}

bool share_area(const Probe& probe, const Meeting& meeting) {
    const Element a{meeting.a.patch};
    const Element b{meeting.b.patch};
    if (meeting.gap > probe.close || !osculate(probe, meeting) ||
        probe.sides_near(a, meeting.a.at, probe.tolerance) != 0 ||
        probe.sides_near(b, meeting.b.at, probe.tolerance) != 0)
        return false;
    const auto is_inside = [](const Vec2& at) { return at.x > 0 && at.x < 1 && at.y > 0 && at.y < 1; };
    constexpr int steps = 4;
    for (int i = 0; i <= steps; ++i) {
        for (int j = 0; j <= steps; ++j) {
            const Vec2 at = Vec2(i, j) / (1.0 * steps);
            const Meeting of_a = probe.onto_b({a.patch, at}, b);
            const Meeting of_b = probe.onto_a(a, {b.patch, at});
            if ((of_a.gap > probe.tolerance && is_inside(of_a.b.at)) ||
                (of_b.gap > probe.tolerance && is_inside(of_b.a.at)))
                return false;
        }
    }
    return true;
}

std::optional<std::vector<Arc>> valleys_of(const Probe& probe, const Sheet& a, const Sheet& b,
                                           const Meeting& near) {
    const Bending rough(probe, near);
    if (!(std::abs(rough.weak) < 0.2 * std::abs(rough.strong))) return std::nullopt;
    Arc arc{Arc::Kind::valley, a.element, b.element, rough.weak_way};
    const std::optional<Meeting> seed = at_level(probe, arc, near, arc.level(near));
    if (!seed || seed->gap > probe.close) return std::nullopt;
    const Bending floor(probe, *seed);
    const double span = shorter_span(near);
    if (!(std::abs(floor.weak) * span * span / 2 <= most_divergence * probe.tolerance) ||
        !(std::abs(floor.weak) < 0.05 * std::abs(floor.strong)) || !is_one_trough(probe, a, b, floor))
        return std::nullopt;

    const Vec2 levels = common_levels(probe, arc);
    std::vector<Meeting> samples{*seed};
    constexpr int steps = 8;
    for (int k = 0; k <= steps && levels.x < levels.y; ++k) {
        const std::optional<Meeting> sample =
            at_level(probe, arc, *seed, glm::mix(levels.x, levels.y, 1.0 * k / steps));
        if (!sample || sample->gap > probe.close) return std::nullopt;
        samples.push_back(*sample);
    }
    std::sort(samples.begin(), samples.end(), [&](const Meeting& first, const Meeting& second) {
        return arc.level(first) < arc.level(second);
    });
    std::vector<Arc> arcs;
    arc.width = 2 * probe.tolerance;
    for (std::size_t k = 0; k < samples.size(); ++k) {
        if (!holds(probe, arc, samples[k])) continue;
        arc.from = k == 0 ? samples[k] : last_held(probe, arc, samples[k], samples[k - 1]);
        while (k + 1 < samples.size() && holds(probe, arc, samples[k + 1])) ++k;
        arc.to = k + 1 == samples.size() ? samples[k] : last_held(probe, arc, samples[k], samples[k + 1]);
        arcs.push_back(arc);
    }
    return arcs;
}

}  // namespace sleve::detail
