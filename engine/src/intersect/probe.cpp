#include "engine/src/intersect/probe.hpp"

#include "engine/src/intersect/tangents.hpp"
#include "engine/src/piece/field.hpp"

namespace sleve::detail {
namespace {

/// Near a tangency or a vanishing derivative each step only quarters the gap.
constexpr int most_steps = 40;

/// Whether the tangents cross so steeply that their own meeting is a good guess at the pieces'.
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

Approach Probe::approach(const Piece& a, const Piece& b, const Vec2& start_a, const Vec2& start_b) const {
    const double needed = (is_self ? 0.5 : 0.55) * tolerance + pair.pad;
    std::optional<PairJet> jet(std::in_place, simd, a, b, pair.b_to_a, Feet{start_a, start_b});
    bool is_meeting = is_steep(*jet);
    if (!is_meeting) jet->feet.normal = jet->first_normal();
    Approach result;
    for (int count = 1, setbacks = 0;; ++count) {
        const double gap = glm::length(jet->offset);
        Vec3& normal = jet->feet.normal;
        if (glm::dot(normal, jet->offset) < -0.7 * gap) normal = -normal;
        setbacks += gap < 0.9 * result.nearest.gap ? 0 : 1;
        if (!(gap >= result.nearest.gap))
            result.nearest = {{a.patch, jet->feet.a}, {b.patch, jet->feet.b}, jet->a.p, gap};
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
            result.is_apart = plane_separates(simd, pair.b_to_a, a, b, step.feet, needed) ||
                              (is_last && step.feet.normal != Vec3(0) &&
                               quadric_separates(simd, pair, a, b, *jet, step, needed));
        }
        result.normal = step.feet.normal;
        if (is_last || result.is_apart) return result;
        jet.emplace(simd, a, b, pair.b_to_a, step.feet);
    }
}

Vec2 Probe::foot(const Piece& piece, const Vec3& point) const {
    Vec2 at = piece.rect.middle();
    Vec2 best = at;
    double least = infinity;
    for (int count = 0, setbacks = 0; count < most_steps && setbacks < 4; ++count) {
        ++effort.report.work.newton_steps;
        const Jet jet = simd.jet(piece.net(), at);
        const Vec3 offset = point - jet.p;
        const double gap = glm::length(offset);
        if (!(gap < least)) {
            ++setbacks;
            at = (at + best) / 2.0;
            continue;
        }
        least = gap;
        best = at;
        Vec2 step = Tangents(jet).parameters(offset);
        for (int k = 0; k < 2; ++k) {
            // A parameter that stops at a side leaves the rest of the way to the other.
            const double room = piece.rect.clamp(at + step)[k] - at[k];
            const Vec3& other = k == 0 ? jet.v : jet.u;
            const bool stops = at[k] + step[k] < piece.rect.from[k] || at[k] + step[k] > piece.rect.to[k];
            if (!stops || squared(other) == 0) continue;
            step[1 - k] = glm::dot(other, offset - room * (k == 0 ? jet.u : jet.v)) / squared(other);
        }
        at = piece.rect.clamp(at + step);
        const Vec2 moved = at - best;
        if (glm::length(moved.x * jet.u + moved.y * jet.v) <= std::max(1e-3 * gap, pair.pad / 64)) return at;
    }
    return best;
}

Meeting Probe::meeting(const Place& a, const Place& b) const {
    const Vec3 point = jet_a(a).p;
    return {a, b, point, glm::distance(point, pair.b_to_a(simd.jet(b.patch->net, b.at).p))};
}

Meeting Probe::onto_b(const Place& a, const Piece& b) const {
    return meeting(a, {b.patch, foot(b, pair.b_to_a.undo(jet_a(a).p))});
}

Meeting Probe::onto_a(const Piece& a, const Place& b) const {
    return meeting({a.patch, foot(a, jet_b(b).p)}, b);
}

Jet Probe::jet_b(const Place& b) const {
    const Jet own = simd.jet(b.patch->net, b.at);
    const Mat3& turn = pair.b_to_a.rotation;
    return {pair.b_to_a(own.p), turn * own.u, turn * own.v, turn * own.uu, turn * own.uv, turn * own.vv};
}

bool Probe::is_speck(const Piece& piece) const {
    if (!piece.is_cap()) return false;
    // Two specks take up the room between the proved gap and half the tolerance.
    const double radius = is_self ? 4 * tolerance : tolerance / 80;
    const Net& net = piece.net();
    for (int k = 1; k < net.count; ++k) {
        if (squared(net.point(k) - net.point(0)) > radius * radius) return false;
    }
    return true;
}

Split Probe::choose(const Piece& a, const Piece& b, const Approach& found, int depth) const {
    constexpr int deepest = 400;
    if (depth >= deepest) return {};
    // A derivative may vanish at the nearest places, and would hide the piece's length.
    const PairJet jet(simd, a, b, pair.b_to_a, {a.rect.middle(), b.rect.middle()});
    const Vec3 normal = found.normal == Vec3(0) ? jet.first_normal() : found.normal;
    // Pieces that meet are settled by becoming short, and others by becoming flat.
    const double length_share = found.nearest.gap <= close ? 0.05 : length_share_of(Bound::automatic);
    return choose_split(simd, a, b, jet, normal, length_share);
}

Edge::Edge(const Piece& surface, int side)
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

Piece Edge::piece() const {
    return {&patch_, {{surface_.rect.from[1 - fixed_], 0}, {surface_.rect.to[1 - fixed_], 1}}};
}

Place Edge::place(double along) const {
    return {surface_.patch, fixed_ == 0 ? Vec2(level_, along) : Vec2(along, level_)};
}

}  // namespace sleve::detail
