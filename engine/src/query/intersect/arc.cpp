#include "engine/src/query/intersect/arc.hpp"

#include "engine/src/query/intersect/divergence.hpp"

namespace sleve::detail {
namespace {

/// A move of each point in its tangent plane.
struct Moves {
    Vec3 a;
    Vec3 b;
};

/// To where the two tangent planes and the level's plane meet.
Moves crossing_moves(const Jet& a, const Jet& b, const Vec3& direction, double rise) {
    const Vec3 normal_a = glm::cross(a.u, a.v);
    const Vec3 normal_b = glm::cross(b.u, b.v);
    const Vec3 along = glm::cross(normal_a, normal_b);
    const Vec3 move = (glm::dot(normal_b, b.p - a.p) * glm::cross(direction, normal_a) + rise * along) /
                      glm::dot(direction, along);
    return {move, move + a.p - b.p};
}

/// To where the surfaces are parallel across the valley.
Moves valley_moves(const Jet& a, const Jet& b, const Vec3& direction, double rise) {
    const Vec3 normal = glm::normalize(glm::cross(a.u, a.v));
    const Vec3 across = glm::normalize(glm::cross(normal, direction));
    const Vec3 along = glm::cross(across, normal);
    const Vec3 normal_b = glm::cross(b.u, b.v);
    const double bend_b = glm::dot(normal, curvature_along(b, across));
    const double bend = bend_b - glm::dot(normal, curvature_along(a, across));
    const double slope =
        bend_b * glm::dot(across, a.p - b.p) - glm::dot(normal_b, across) / glm::dot(normal_b, normal);
    const Vec3 move = along * (rise / glm::dot(along, direction)) - across * (slope / bend);
    return {move, move + a.p - b.p};
}

Rect widened(const Rect& rect) { return {rect.from - rect.size(), rect.to + rect.size()}; }

/// Where the angle is too shallow for Newton's method, any point within the tolerance is as good.
std::optional<CommonPoint> on_the_way(const PairTester& tester, const Arc& arc, const CommonPoint& from,
                                      const CommonPoint& to, double share) {
    if (std::optional<CommonPoint> exact = between(tester, arc, from, to, share)) return exact;
    const CommonPoint rough = tester.onto_b({from.a.patch, glm::mix(from.a.at, to.a.at, share)}, arc.b);
    return rough.gap <= tester.tolerance / 2 ? std::optional(rough) : std::nullopt;
}

bool follow(const PairTester& tester, const Arc& arc, const CommonPoint& from, const CommonPoint& to,
            int depth, std::vector<Vec3>& out) {
    // In tolerances. Two samples can miss an arc's farthest point by a ninth, and it must stay within a half.
    constexpr double chord_error = 0.4;
    const double allowed = chord_error * tester.tolerance;
    double stray = 0;
    // Two samples, since an arc that bends both ways crosses its chord in the middle.
    for (const double share : {1.0 / 3, 2.0 / 3}) {
        if (glm::distance(from.point, to.point) <= allowed) break;
        const std::optional<CommonPoint> inner = on_the_way(tester, arc, from, to, share);
        if (!inner) return false;
        stray = std::max(stray,
                         glm::distance(inner->point, nearest_on_segment(inner->point, from.point, to.point)));
    }
    if (stray <= allowed) {
        out.push_back(to.point);
        return tester.progress.spend();
    }
    constexpr int deepest = 60;
    if (depth == deepest) return false;
    // The error falls with the square of the count. A little more spares most chords a second round.
    constexpr double most_chords = 64;
    constexpr double spare = 1.1;
    const int count = static_cast<int>(std::min(most_chords, 1 + spare * std::sqrt(stray / allowed)));
    CommonPoint last = from;
    for (int k = 1; k <= count; ++k) {
        const std::optional<CommonPoint> next =
            k == count ? to : on_the_way(tester, arc, from, to, 1.0 * k / count);
        if (!next || !follow(tester, arc, last, *next, depth + 1, out)) return false;
        last = *next;
    }
    return true;
}

}  // namespace

std::optional<CommonPoint> at_level(const PairTester& tester, const Arc& arc, const CommonPoint& start,
                                    double level) {
    Place a = start.a;
    Place b = start.b;
    constexpr int most_steps = 16;
    for (int count = 0; count < most_steps; ++count) {
        ++tester.context.work.newton_steps;
        const Jet jet_a = tester.jet_a(a);
        const Jet jet_b = tester.jet_b(b);
        const double rise = level - glm::dot(arc.direction, jet_a.p);
        const Moves moves = arc.kind == Arc::Kind::crossing
                                ? crossing_moves(jet_a, jet_b, arc.direction, rise)
                                : valley_moves(jet_a, jet_b, arc.direction, rise);
        if (!is_finite(moves.a)) break;
        const Tangents tangents_b(jet_b);
        const double left = std::max(glm::length(moves.a), glm::length(moves.b - tangents_b.across(moves.b)));
        // At a shallow angle, rounding alone keeps the points moving.
        const bool is_stalled = count == most_steps - 1 &&
                                glm::distance(jet_a.p, jet_b.p) <= tester.pair.pad &&
                                std::abs(rise) <= tester.tolerance;
        if (left <= exact_share * tester.tolerance || is_stalled)
            return CommonPoint{a, b, jet_a.p, glm::distance(jet_a.p, jet_b.p)};
        a.at = widened(arc.a.rect).clamp(a.at + Tangents(jet_a).parameters(moves.a));
        b.at = widened(arc.b.rect).clamp(b.at + tangents_b.parameters(moves.b));
    }
    return std::nullopt;
}

std::optional<CommonPoint> between(const PairTester& tester, const Arc& arc, const CommonPoint& from,
                                   const CommonPoint& to, double share) {
    CommonPoint guess{{from.a.patch, glm::mix(from.a.at, to.a.at, share)},
                      {from.b.patch, glm::mix(from.b.at, to.b.at, share)}};
    if (arc.kind == Arc::Kind::side_of_a || arc.kind == Arc::Kind::side_of_b) {
        guess.point = arc.kind == Arc::Kind::side_of_a ? tester.jet_a(guess.a).p : tester.jet_b(guess.b).p;
        return guess;
    }
    return at_level(tester, arc, guess, glm::mix(arc.level(from), arc.level(to), share));
}

double overshoot(const PairTester& tester, const CommonPoint& common, const Element& a, const Element& b) {
    const auto beyond = [&](const Place& place, const Rect& rect) {
        const Vec2 inside = rect.clamp(place.at);
        if (inside == place.at) return 0.0;
        return glm::distance(place.evaluate(tester.simd).p,
                             Place{place.patch, inside}.evaluate(tester.simd).p);
    };
    return std::max(beyond(common.a, a.rect), beyond(common.b, b.rect));
}

std::vector<Vec3> trace(const PairTester& tester, const Arc& arc) {
    std::vector<Vec3> points{arc.from.point};
    if (follow(tester, arc, arc.from, arc.to, 0, points)) return points;
    tester.progress.fall_short();
    return {};
}

}  // namespace sleve::detail
