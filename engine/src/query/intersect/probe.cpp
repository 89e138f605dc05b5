#include "engine/src/query/intersect/probe.hpp"

#include "bvh/src/walk.hpp"
#include "engine/src/geometry/field.hpp"
#include "engine/src/query/intersect/divergence.hpp"

namespace sleve::detail {
namespace {

/// Near a tangency or a vanishing derivative each step only quarters the gap.
constexpr int most_steps = 40;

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
    return sine_squared > 0.04 * squared(a) * squared(b);
}

}  // namespace

Approach Probe::approach(const Element& a, const Element& b, const Vec2& start_a, const Vec2& start_b) const {
    const double needed = (is_self ? 0.5 : 0.55) * tolerance + pair.pad;
    std::optional<PairJet> jet(std::in_place, simd, a, b, pair.b_to_a, Witness{start_a, start_b});
    bool is_meeting = is_steep(*jet);
    if (!is_meeting) jet->witness.normal = jet->first_normal();
    Approach result;
    for (int count = 1, setbacks = 0;; ++count) {
        const double gap = glm::length(jet->offset);
        Vec3& normal = jet->witness.normal;
        if (glm::dot(normal, jet->offset) < -0.7 * gap) normal = -normal;
        setbacks += gap < 0.9 * result.nearest.gap ? 0 : 1;
        if (!(gap >= result.nearest.gap))
            result.nearest = {{a.patch, jet->witness.a}, {b.patch, jet->witness.b}, jet->a.p, gap};
        result.normal = normal;
        if (gap <= pair.pad / 64) return result;

        ++effort.report.work.newton_steps;
        Step step = is_meeting ? meeting_step(*jet) : nearing_step(*jet);
        if (!is_meeting && step.height <= 0 && step.sideways <= -step.height) {
            is_meeting = true;
            step = meeting_step(*jet);
        }
        const double predicted = step.distance();
        const bool is_last = std::abs(gap - predicted) < 0.01 * gap || setbacks > 2 || count == most_steps;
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

Vec2 Probe::foot(const Element& element, const Vec3& point, const std::optional<Vec2>& start) const {
    Vec2 at = start.value_or(element.rect.middle());
    Vec2 best = at;
    double least = infinity;
    for (int count = 0, setbacks = 0; count < most_steps && setbacks < 4; ++count) {
        ++effort.report.work.newton_steps;
        const Jet jet = element.evaluate(simd, at);
        const Vec3 offset = point - jet.p;
        const double gap = glm::length(offset);
        if (!(gap < least)) {
            ++setbacks;
            at = (at + best) / 2.0;
            continue;
        }
        if (gap <= pair.pad / 64) return at;
        least = gap;
        best = at;
        Vec2 step = Tangents(jet).parameters(offset);
        for (int k = 0; k < 2; ++k) {
            // A parameter that stops at a side leaves the rest of the way to the other.
            const double room = element.rect.clamp(at + step)[k] - at[k];
            const Vec3& other = k == 0 ? jet.v : jet.u;
            const bool stops = at[k] + step[k] < element.rect.from[k] || at[k] + step[k] > element.rect.to[k];
            if (!stops || squared(other) == 0) continue;
            step[1 - k] = glm::dot(other, offset - room * (k == 0 ? jet.u : jet.v)) / squared(other);
        }
        at = element.rect.clamp(at + step);
        const Vec2 moved = at - best;
        if (glm::length(moved.x * jet.u + moved.y * jet.v) <= std::max(1e-3 * gap, pair.pad / 64)) return at;
    }
    return best;
}

Meeting Probe::meeting(const Place& a, const Place& b) const {
    const Vec3 point = jet_a(a).p;
    return {a, b, point, glm::distance(point, pair.b_to_a(simd.jet(b.patch->net, b.at).p))};
}

Hit Probe::hit(const Meeting& meeting) const {
    const Vec3 on_b = pair.b_to_a(simd.jet(meeting.b.patch->net, meeting.b.at).p);
    const Vec3 middle = (meeting.point + on_b) / 2.0;
    return {pair.point_in_world(middle), pair.a.locate(*meeting.a.patch, meeting.a.at),
            pair.b.locate(*meeting.b.patch, meeting.b.at)};
}

bool Probe::is_fold(const Meeting& meeting) const {
    return is_self && veil.is_fold(pair.a.locate(*meeting.a.patch, meeting.a.at),
                                   pair.b.locate(*meeting.b.patch, meeting.b.at));
}

bool Probe::is_veiled(const Meeting& meeting) const {
    return is_fold(meeting) || veil.hides(pair.point_in_world(meeting.point));
}

Meeting Probe::onto_b(const Place& a, const Element& b, const std::optional<Vec2>& start) const {
    return meeting(a, {b.patch, foot(b, pair.b_to_a.undo(jet_a(a).p), start)});
}

Meeting Probe::onto_a(const Element& a, const Place& b, const std::optional<Vec2>& start) const {
    return meeting({a.patch, foot(a, jet_b(b).p, start)}, b);
}

Jet Probe::jet_b(const Place& b) const {
    const Jet own = simd.jet(b.patch->net, b.at);
    const Mat3& turn = pair.b_to_a.rotation;
    return {pair.b_to_a(own.p), turn * own.u, turn * own.v, turn * own.uu, turn * own.uv, turn * own.vv};
}

bool Probe::is_overlap(const Meeting& middle, double length) const {
    const double span = std::min(face_span_of(*middle.a.patch), face_span_of(*middle.b.patch));
    if (length >= span / 4) return true;
    const Jet jet = jet_a(middle.a);
    return divergence(jet, jet_b(middle.b), unit_or(jet.u, Vec3(0)), span) <= most_divergence * tolerance;
}

unsigned Probe::sides_near(const Element& element, const Vec2& at, double radius) const {
    const Vec3 point = element.evaluate(simd, at).p;
    unsigned sides = 0;
    for (int side = 0; side < 4; ++side) {
        Element edge = element;
        Vec2 there = at;
        const int fixed = side / 2;
        there[fixed] = (side % 2 == 0 ? element.rect.from : element.rect.to)[fixed];
        edge.rect.from[fixed] = edge.rect.to[fixed] = there[fixed];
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

void Probe::offer_nearer(const Body& body, const Element& element, const Vec3& point, double& radius,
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
        glm::dot(way, point) - hull_support(element.net(), way) > radius)
        return;
    for_each_child(body, element, 0,
                   [&](const Element& child) { offer_nearer(body, child, point, radius, best); });
}

std::optional<Vec3> Probe::point_near(bool of_a, const Vec3& point, double radius) const {
    const Body& body = of_a ? pair.a : pair.b;
    const Vec3 own = of_a ? point : pair.b_to_a.undo(point);
    std::optional<Vec3> best;
    bvh::for_each_leaf_near(body.nodes, own, radius + pair.box_pad, [&](std::uint32_t leaf) {
        offer_nearer(body, body.element(leaf, *caps), own, radius, best);
    });
    return best && !of_a ? pair.b_to_a(*best) : best;
}

bool Probe::is_speck(const Element& element) const {
    if (!element.is_cap()) return false;
    // Two specks take up the room between the proved gap and half the tolerance.
    const double radius = is_self ? 4 * tolerance : tolerance / 80;
    const Net& net = element.net();
    for (int k = 1; k < net.count; ++k) {
        if (squared(net.point(k) - net.point(0)) > radius * radius) return false;
    }
    return true;
}

Split Probe::choose(const Element& a, const Element& b, const Approach& found, int depth) const {
    constexpr int deepest = 400;
    if (depth >= deepest) return {};
    // Only the rings inside a cap can be settled.
    if (found.nearest.gap <= close && (a.is_cap() || b.is_cap())) {
        const bool is_a = a.is_cap() && (!b.is_cap() || a.patch->level <= b.patch->level);
        return (is_a ? a : b).patch->level < deepest_level ? Split{is_a ? 0 : 1} : Split{};
    }
    // A derivative may vanish at the nearest places, and would hide the element's length.
    const PairJet jet(simd, a, b, pair.b_to_a, {a.rect.middle(), b.rect.middle()});
    const Vec3 normal = found.normal == Vec3(0) ? jet.first_normal() : found.normal;
    // Pieces that meet are settled by becoming short, and others by becoming flat.
    const double length_share = found.nearest.gap <= close ? 0.05 : length_share_of(Bound::automatic);
    return choose_split(simd, a, b, jet, normal, length_share);
}

Edge::Edge(const Element& surface, int side)
    : surface_(surface),
      fixed_(side / 2),
      level_((side % 2 == 0 ? surface.rect.from : surface.rect.to)[fixed_]),
      patch_(*surface.patch) {
    const Net& net = surface.net();
    const int order = net.degree(1 - fixed_) + 1;
    const int along = fixed_ == 0 ? 1 : net.degree_v + 1;
    const int across = fixed_ == 0 ? net.degree_v + 1 : 1;
    const Basis basis(net.degree(fixed_), level_);
    for (int plane = 0; plane < (net.rational ? 4 : 3); ++plane) {
        for (int step = 0; step < order; ++step) {
            double sum = 0;
            for (int k = 0; k <= net.degree(fixed_); ++k)
                sum += basis.value[k] * net.plane(plane)[step * along + k * across];
            coordinates_[plane * order + step] = sum;
        }
    }
    patch_.net = {coordinates_, static_cast<std::uint16_t>(order), static_cast<std::uint8_t>(order - 1), 0,
                  net.rational};
}

Element Edge::element() const {
    return {&patch_, {{surface_.rect.from[1 - fixed_], 0}, {surface_.rect.to[1 - fixed_], 1}}};
}

Place Edge::place(double along) const {
    return {surface_.patch, fixed_ == 0 ? Vec2(level_, along) : Vec2(along, level_)};
}

}  // namespace sleve::detail
