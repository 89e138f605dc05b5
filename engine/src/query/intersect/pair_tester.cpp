#include "engine/src/query/intersect/pair_tester.hpp"

#include "bvh/src/walk.hpp"
#include "engine/src/query/intersect/divergence.hpp"

namespace sleve::detail {
namespace {

/// Near a tangency or a vanishing derivative each step only quarters the gap.
constexpr int most_steps = 40;
/// A squared sine. Tangents that cross at more than about 12 degrees lead straight to the crossing.
constexpr double steep_sine_squared = 0.04;
/// A cosine. An offset that points back past this shows that the normal is the wrong way round.
constexpr double reversed_cosine = -0.7;
/// Shares of a gap: what a step must leave of it to count as a gain, and a prediction that has settled.
constexpr double gaining_share = 0.9;
constexpr double settled_share = 0.01;
/// How much plain length counts when choosing where to split elements that meet.
constexpr double meeting_length_share = 0.05;

/// Whether the tangents cross so steeply that their own meeting is a good guess at the elements'.
bool is_steep(const PairJet& jet) {
    const auto direction = [&](int first, bool is_surface) {
        return is_surface ? glm::cross(jet.slope[first], jet.slope[first + 1]) : jet.slope[first];
    };
    const bool surface_a = (jet.in_use & 2U) != 0;
    const bool surface_b = (jet.in_use & 8U) != 0;
    const Vec3 a = direction(0, surface_a);
    const Vec3 b = direction(2, surface_b);
    const double product = glm::dot(a, b);
    const double sine_squared = surface_a == surface_b ? squared(glm::cross(a, b)) : product * product;
    return sine_squared > steep_sine_squared * squared(a) * squared(b);
}

}  // namespace

Approach PairTester::approach(const Element& a, const Element& b, const Vec2& start_a,
                              const Vec2& start_b) const {
    const double needed = (is_self ? 0.5 : apart_share) * tolerance + pair.pad;
    std::optional<PairJet> jet(std::in_place, simd, a, b, pair.b_to_a, Witness{start_a, start_b});
    bool is_meeting = is_steep(*jet);
    if (!is_meeting) jet->witness.normal = jet->first_normal();
    Approach result;
    for (int count = 1, setbacks = 0;; ++count) {
        const double gap = glm::length(jet->offset);
        Vec3& normal = jet->witness.normal;
        if (glm::dot(normal, jet->offset) < reversed_cosine * gap) normal = -normal;
        setbacks += gap < gaining_share * result.nearest.gap ? 0 : 1;
        if (!(gap >= result.nearest.gap))
            result.nearest = {{a.patch, jet->witness.a}, {b.patch, jet->witness.b}, jet->a.p, gap};
        result.normal = normal;
        if (gap <= rounding()) return result;

        ++context.work.newton_steps;
        Step step = is_meeting ? meeting_step(*jet) : nearing_step(*jet);
        if (!is_meeting && step.height <= 0 && step.sideways <= -step.height) {
            is_meeting = true;
            step = meeting_step(*jet);
        }
        const double predicted = step.distance();
        const bool is_last =
            std::abs(gap - predicted) < settled_share * gap || setbacks > 2 || count == most_steps;
        if (result.nearest.gap > close && predicted > needed && (count == 1 || is_last)) {
            result.is_apart = plane_separates(simd, pair.b_to_a, a, b, step.witness, needed) ||
                              (is_last && step.witness.normal != Vec3(0) &&
                               quadric_separates(simd, pair, a, b, *jet, step, needed));
        }
        result.normal = step.witness.normal;
        if (is_last || result.is_apart) return result;
        jet.emplace(simd, a, b, pair.b_to_a, step.witness);
    }
}

CommonPoint PairTester::common_point(const Place& a, const Place& b) const {
    const Vec3 point = jet_a(a).p;
    return {a, b, point, glm::distance(point, pair.b_to_a(b.evaluate(simd).p))};
}

Hit PairTester::hit(const CommonPoint& common) const {
    const Vec3 on_b = pair.b_to_a(common.b.evaluate(simd).p);
    const Vec3 middle = (common.point + on_b) / 2.0;
    return {pair.point_in_world(middle), pair.a.locate(*common.a.patch, common.a.at),
            pair.b.locate(*common.b.patch, common.b.at)};
}

bool PairTester::is_fold(const CommonPoint& common) const {
    return is_self && interiors.is_fold(pair.a.locate(*common.a.patch, common.a.at),
                                        pair.b.locate(*common.b.patch, common.b.at));
}

bool PairTester::is_hidden(const CommonPoint& common) const {
    return is_fold(common) || interiors.hides(progress, pair.point_in_world(common.point));
}

CommonPoint PairTester::onto_b(const Place& a, const Element& b, const std::optional<Vec2>& start) const {
    return common_point(a, {b.patch, foot(b, pair.b_to_a.undo(jet_a(a).p), start)});
}

CommonPoint PairTester::onto_a(const Element& a, const Place& b, const std::optional<Vec2>& start) const {
    return common_point({a.patch, foot(a, jet_b(b).p, start)}, b);
}

Jet PairTester::jet_b(const Place& b) const {
    const Jet own = b.evaluate(simd);
    const Mat3& turn = pair.b_to_a.rotation;
    return {pair.b_to_a(own.p), turn * own.u, turn * own.v, turn * own.uu, turn * own.uv, turn * own.vv};
}

bool PairTester::is_overlap(const CommonPoint& middle, double length) const {
    const double span = std::min(face_span_of(*middle.a.patch), face_span_of(*middle.b.patch));
    if (length >= span / 4) return true;
    const Jet jet = jet_a(middle.a);
    return divergence(jet, jet_b(middle.b), unit_or(jet.u, Vec3(0)), span) <= most_divergence * tolerance;
}

unsigned PairTester::sides_near(const Element& element, const Vec2& at, double radius) const {
    const Vec3 point = element.evaluate(simd, at).p;
    unsigned sides = 0;
    for (int side = 0; side < 4; ++side) {
        const int fixed = side / 2;
        const Element edge = element.side(fixed, side % 2);
        Vec2 there = at;
        there[fixed] = edge.rect.from[fixed];
        const Jet jet = element.evaluate(simd, there);
        const Vec3 offset = point - jet.p;
        // In a sheared patch, the side is nearer than the line of parameters that leads to it.
        const bool is_sheared =
            squared(glm::cross(offset, unit_or(fixed == 0 ? jet.v : jet.u, Vec3(0)))) < squared(offset) / 4;
        if (glm::length(offset) <= radius ||
            (is_sheared && glm::distance(element.evaluate(simd, foot(edge, point)).p, point) <= radius))
            sides |= 1U << side;
    }
    return sides;
}

void PairTester::offer_nearer(const Body& body, const Element& element, const Vec3& point, double& radius,
                              std::optional<Vec3>& best) const {
    if (!element.is_cap()) {
        const Vec3 found = element.evaluate(simd, foot(element, point)).p;
        if (glm::distance(found, point) > radius) return;
        radius = glm::distance(found, point);
        best = found;
        return;
    }
    const Vec3 way = unit_or(point - element.evaluate(simd, Vec2(0.5)).p, Vec3(0));
    if (is_speck(element) || element.patch->level >= deepest_level ||
        glm::dot(way, point) - element.support_bound(simd, way) > radius)
        return;
    for_each_child(body, element, 0,
                   [&](const Element& child) { offer_nearer(body, child, point, radius, best); });
}

std::optional<Vec3> PairTester::point_near(bool of_a, const Vec3& point, double radius) const {
    const Body& body = of_a ? pair.a : pair.b;
    const Vec3 own = of_a ? point : pair.b_to_a.undo(point);
    std::optional<Vec3> best;
    // The walk is counted by its leaves, each of which costs a projection.
    const auto enters = [&](const bvh::OrientedBox& box) {
        return !progress.is_stopped() && box.is_within(own, radius + pair.box_pad);
    };
    bvh::for_each_leaf(body.nodes, enters, [&](std::uint32_t leaf) {
        if (progress.spend_node()) offer_nearer(body, body.element(leaf, context.caps), own, radius, best);
    });
    return best && !of_a ? pair.b_to_a(*best) : best;
}

bool PairTester::is_speck(const Element& element) const {
    if (!element.is_cap()) return false;
    // Two specks take up the room between the proved gap and half the tolerance.
    const double radius = is_self ? one_place * tolerance : speck_share * tolerance;
    const Net& net = element.net();
    for (int k = 1; k < net.count; ++k) {
        if (squared(net.point(k) - net.point(0)) > radius * radius) return false;
    }
    return true;
}

Split PairTester::choose(const Element& a, const Element& b, const Approach& found, int depth) const {
    if (depth >= deepest_split) return {};
    // Only the rings inside a cap can be settled.
    if (found.nearest.gap <= close && (a.is_cap() || b.is_cap())) {
        const bool is_a = a.is_cap() && (!b.is_cap() || a.patch->level <= b.patch->level);
        return (is_a ? a : b).patch->level < deepest_level ? Split{is_a ? 0 : 1} : Split{};
    }
    // A derivative may vanish at the nearest places, and would hide the element's length.
    const PairJet jet(simd, a, b, pair.b_to_a, {a.rect.middle(), b.rect.middle()});
    const Vec3 normal = found.normal == Vec3(0) ? jet.first_normal() : found.normal;
    // Elements that meet are settled by becoming short, and others by becoming flat.
    const double length_share =
        found.nearest.gap <= close ? meeting_length_share : length_share_of(Bound::automatic);
    return choose_split(simd, a, b, jet, normal, length_share);
}

}  // namespace sleve::detail
