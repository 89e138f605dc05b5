#include "engine/src/contact/pair_solver.hpp"

#include <bit>

namespace sleve::detail {
namespace {

constexpr int most_steps = 16;
/// A pair is flat if it stays level for this share of the scale.
constexpr double flat_reach = 0.4;

double& parameter(Witness& witness, int k) { return k < 2 ? witness.a[k] : witness.b[k - 2]; }

void set_range(PairJet& jet, int k, double from, double to) {
    Rect& rect = k < 2 ? jet.rect_a : jet.rect_b;
    rect.from[k % 2] = from;
    rect.to[k % 2] = to;
}

double moved(const PairJet& jet, const Step& step) {
    const Vec2 a = step.witness.a - jet.witness.a;
    const Vec2 b = step.witness.b - jet.witness.b;
    return std::sqrt(std::max(squared(a.x * jet.slope[0] + a.y * jet.slope[1]),
                              squared(b.x * jet.slope[2] + b.y * jet.slope[3])));
}

double curvature_of(const Jet& jet, const Vec3& normal) {
    return std::abs(glm::dot(normal, jet.uu)) / (squared(jet.u) + 1e-200) +
           std::abs(glm::dot(normal, jet.vv)) / (squared(jet.v) + 1e-200);
}

bool is_collapsed(const Jet& jet) {
    return squared(glm::cross(jet.u, jet.v)) < 1e-12 * std::pow(squared(jet.u) + squared(jet.v), 2);
}

/// That side's own normal, if Newton's differs from it by no more than Newton's error.
Vec3 face_normal_near(const PairJet& jet, const Vec3& normal, int side) {
    // A curve's normal is Newton's, less the part along the curve.
    const Vec3& u = jet.slope[side == 0 ? 0 : 2];
    const bool is_curve = (jet.in_use >> 2 * side & 3U) == 1;
    const Vec3 v = is_curve ? glm::cross(normal, u) : jet.slope[side == 0 ? 1 : 3];
    const Vec3 own = unit_or(glm::cross(u, v), Vec3(0));
    const double agreement = glm::dot(own, normal);
    return std::abs(agreement) > 1 - 5e-8 ? std::copysign(1.0, agreement) * own : normal;
}

/// Whether the normal is about square to each free parameter's line. Where the gap is zero, Newton's
/// method is content with any normal.
bool stands_on(const PairJet& jet, unsigned held, const Vec3& normal) {
    for (int k = 0; k < 4; ++k) {
        const double rise = glm::dot(normal, jet.slope[k]);
        const double length = squared(jet.slope[k]) + 1e-6 * squared(jet.slope[k ^ 1]);
        if ((held >> k & 1U) == 0 && rise * rise > 4 * level_slope * level_slope * length) return false;
    }
    return true;
}

/// Whether that parameter's line turns by much within its patch.
bool is_bent(const PairJet& jet, int k) {
    const Jet& own = k < 2 ? jet.a : jet.b;
    return squared(k % 2 == 0 ? own.uu : own.vv) > 0.01 * squared(jet.slope[k]);
}

/// A step under a tilt, which also bends the gap wherever the parameters' lines curve. Along a round rim
/// that is the only bend there is.
Step tilted_step(PairJet jet, const Vec3& tilt) {
    const auto bend = [](Jet& own, const Vec3& normal, const Vec3& half_tilt) {
        for (Vec3* second : {&own.uu, &own.uv, &own.vv}) *second += glm::dot(half_tilt, *second) * normal;
    };
    bend(jet.a, -jet.witness.normal, tilt / 2.0);
    bend(jet.b, jet.b_to_a.unturn(jet.witness.normal), jet.b_to_a.unturn(tilt / 2.0));
    return nearing_step(jet, tilt);
}

/// The free parameters' unit tangents: the first, and whether another crosses it.
struct Freedom {
    Vec3 first{0};
    bool spans_plane = false;
};

Freedom freedom_of(const PairJet& jet, unsigned held, double least_sine) {
    Freedom freedom;
    for (int k = 0; k < 4; ++k) {
        if (((jet.in_use & ~held) >> k & 1U) == 0) continue;
        const Vec3 tangent = unit_or(jet.slope[k], Vec3(0));
        freedom.spans_plane |= squared(glm::cross(freedom.first, tangent)) > least_sine * least_sine;
        if (freedom.first == Vec3(0)) freedom.first = tangent;
    }
    return freedom;
}

}  // namespace

bool is_tip(const ContactScene& scene, const Patch& patch) {
    return patch.level > 8 && span_of(patch) < 2 * scene.tip_size();
}

PairJet PairSolver::jet_at(const Witness& witness, const Rect& rect_a, const Rect& rect_b) const {
    return {scene_.simd, {&a_, rect_a}, {&b_, rect_b}, scene_.pair.b_to_a, witness};
}

Vec3 PairSolver::outward(int side, const Vec2& at) const {
    const Patch& patch = side == 0 ? a_ : b_;
    const double sign = scene_.body(side).face(patch).outward;
    if (sign == 0 || (!patch.net.is_surface() && !scene_.is_planar)) return Vec3(0);
    // A little way in, since a side may be collapsed.
    const Jet jet = scene_.simd.jet(patch.net, glm::clamp(at, 1e-4, 1 - 1e-4));
    const Vec3 normal =
        sign * unit_or(glm::cross(jet.u, patch.net.is_surface() ? jet.v : Vec3(0, 0, 1)), Vec3(0));
    return side == 0 ? normal : scene_.pair.b_to_a.rotation * normal;
}

Vec3 PairSolver::outward(int side, const PairJet& jet) const {
    const Patch& patch = side == 0 ? a_ : b_;
    const double sign = scene_.body(side).face(patch).outward;
    const Vec3& u = jet.slope[side == 0 ? 0 : 2];
    const Vec3& v = jet.slope[side == 0 ? 1 : 3];
    const Vec3 normal = glm::cross(u, v);
    const double length = glm::length(normal);
    if (length > 1e-6 * (squared(u) + squared(v))) return normal * (sign / length);
    return outward(side, side == 0 ? jet.witness.a : jet.witness.b);
}

PairSolver::Starts PairSolver::starts(const PairJet& jet) const {
    const Vec3 out_a = outward(0, jet);
    const Vec3 out_b = outward(1, jet);
    if (out_a != Vec3(0) || out_b != Vec3(0)) {
        return {glm::dot(out_a, out_b) < 0.95 ? 1 : 0, unit_or(out_a - out_b, out_a)};
    }
    const bool has_point = a_.net.degree_u == 0 || b_.net.degree_u == 0;
    const bool can_cross = !has_point && (a_.net.is_surface() || b_.net.is_surface() || scene_.is_planar);
    return {can_cross ? 2 : 1, jet.first_normal()};
}

bool PairSolver::lies_beside(const Step& step) const {
    return step.sideways > 0.3 * std::abs(step.height) + scene_.tolerance;
}

/// Unless the free parameters fix the normal, a step through zero would turn it at random.
Vec3 PairSolver::next_normal(const PairJet& jet, const Step& step) const {
    if (step.height > scene_.tolerance) return step.witness.normal;
    const Freedom freedom = freedom_of(jet, step.active, 0.02);
    if (lies_beside(step) || freedom.spans_plane) return step.witness.normal;
    const Vec3& normal = jet.witness.normal;
    return unit_or(normal - glm::dot(normal, freedom.first) * freedom.first, normal);
}

Facing PairSolver::facing_of(const PairJet& jet, const Step& step) const {
    const Vec3& normal = step.witness.normal;
    Facing facing{.patch = {&a_, &b_},
                  .witness = step.witness,
                  .point = {jet.a.p, jet.a.p + jet.offset},
                  .held = step.active};
    facing.gap = lies_beside(step) ? step.distance() : step.height;
    for (int k = 0; k < 4; ++k) {
        if (!facing.is_held(k)) continue;
        const double rise = glm::dot(normal, jet.slope[k]) / (glm::length(jet.slope[k]) + 1e-200);
        facing.pull[k] = parameter(facing.witness, k) < 0.5 ? rise : -rise;
    }
    facing.curvature_of[0] = curvature_of(jet.a, normal);
    facing.curvature_of[1] = curvature_of(jet.b, jet.b_to_a.unturn(normal));
    return facing;
}

double PairSolver::seam_pull(const Facing& facing, int side) const {
    const Patch& patch = *facing.patch[side];
    double pull = -1;
    for (int direction = 0; direction < 2; ++direction) {
        const int end = facing.at(side)[direction] < 0.5 ? 0 : 1;
        if (facing.is_held(2 * side + direction) && (patch.smooth_sides & side_bit(direction, end)) != 0) {
            pull = std::max({pull, 0.0, facing.pull[2 * side + direction]});
        }
    }
    return pull >= 0 && is_tip(scene_, patch) ? -1 : pull;
}

Facing PairSolver::lowest(const Witness& start, const Rect& rect_a, const Rect& rect_b) const {
    PairJet jet = jet_at(start, rect_a, rect_b);
    return lowest_from(jet);
}

Facing PairSolver::lowest_from(PairJet& jet) const {
    const Vec3 first_normal = jet.witness.normal;
    const Witness& witness = jet.witness;
    const auto move_to = [&](const Witness& next) { jet.move_to(scene_.simd, {&a_}, {&b_}, next); };
    int restarts_left = 2;
    bool was_beside = false;
    for (int count = 1;; ++count) {
        Step step = nearing_step(jet);
        ++scene_.work.newton_steps;
        step.witness.normal = next_normal(jet, step);
        Facing facing = facing_of(jet, step);
        const double move = moved(jet, step);
        // Flat patches that first seemed to lie side by side, and do overlap, take up the first normal again.
        const bool is_misled = (was_beside && glm::dot(step.witness.normal, first_normal) < 0.5) ||
                               !stands_on(jet, step.active, step.witness.normal);
        was_beside = was_beside || lies_beside(step);
        if (is_misled && !lies_beside(step) && step.height <= scene_.tolerance &&
            facing.curvature() * move < level_slope / 4 && restarts_left-- > 0) {
            move_to({step.witness.a, step.witness.b, first_normal});
            continue;
        }
        const double turn = glm::length(step.witness.normal - witness.normal);
        const double pull = std::max(seam_pull(facing, 0), seam_pull(facing, 1));
        // The slopes were taken before the step, so they are off by about this.
        const double doubt = 2 * facing.curvature() * move + (step.height > 0 || turn < 0.5 ? turn / 2 : 0);
        // A long step's straight-line guess may just miss a patch that the other does reach.
        if (pull > level_slope + doubt && step.distance() > move / 16) return facing;
        const bool is_settled = move * (facing.curvature() + 1 / scene_.scale) < 1e-4 && turn < 1e-4;
        const bool is_stalled =
            count > 3 && turn < 1e-4 &&
            std::abs(step.height - glm::dot(witness.normal, jet.offset)) < scene_.tolerance / 64 &&
            squared(glm::cross(witness.normal, jet.offset)) < scene_.tolerance * scene_.tolerance;
        if (!is_settled && !is_stalled && count < most_steps) {
            move_to(step.witness);
            continue;
        }
        if (is_settled) move_to(step.witness);
        const Vec3 normal = face_normal_near(jet, step.witness.normal,
                                             facing.curvature_of[0] <= facing.curvature_of[1] ? 0 : 1);
        facing.witness = {jet.witness.a, jet.witness.b, normal};
        facing.point[0] = jet.a.p;
        facing.point[1] = jet.a.p + jet.offset;
        facing.is_at_pole[0] = a_.net.is_surface() && is_collapsed(jet.a);
        facing.is_at_pole[1] = b_.net.is_surface() && is_collapsed(jet.b);
        const double height = glm::dot(normal, jet.offset);
        const double sideways = glm::length(jet.offset - height * normal);
        const auto leaves = [&](int side, const Vec3& way) {
            const Vec3 out = outward(side, jet);
            return out == Vec3(0) || glm::dot(out, way) > 1e-3;
        };
        const bool is_aligned = sideways <= 0.02 * std::abs(height) + 2 * scene_.tolerance;
        facing.is_valid = is_aligned && turn < 0.01 && stands_on(jet, step.active, normal) &&
                          leaves(0, normal) && leaves(1, -normal);
        if (is_aligned) facing.gap = height;
        return facing;
    }
}

bool PairSolver::is_flat(const Facing& facing) const {
    PairJet jet = jet_at(facing.witness, {}, {});
    if (jet.in_use == 0) return false;
    for (int k = 0; k < 4; ++k) {
        constexpr double unbounded = 1e6;
        const double at = parameter(jet.witness, k);
        // Round a pole the gap stays the same, but the way leads nowhere.
        const bool circles_pole = squared(jet.slope[k]) < 4e-4 * squared(jet.slope[k ^ 1]) && is_bent(jet, k);
        const double room = facing.pull[k] > level_slope || circles_pole ? 0 : unbounded;
        set_range(jet, k, at - room, at + room);
    }
    // A tilt moves the lowest point by the tilt over the curvature.
    const std::array<Vec3, 4> ways = ways_out(facing.witness.normal);
    return std::any_of(ways.begin(), ways.begin() + 2, [&](const Vec3& way) {
        const Step step = nearing_step(jet, level_slope * way);
        const Vec3 slide = step.middle - (jet.a.p + jet.offset / 2.0);
        return glm::length(slide) > flat_reach * scene_.scale;
    });
}

std::array<Vec3, 4> PairSolver::ways_out(const Vec3& normal) const {
    Mat3 axes = scene_.pair.a.reach <= scene_.pair.b.reach ? Mat3(1) : scene_.pair.b_to_a.rotation;
    const Vec3 along = glm::abs(normal * axes);
    const int up = along.x > std::max(along.y, along.z) ? 0 : along.y > along.z ? 1 : 2;
    // Not quite diagonal, so that no common edge lies square across it.
    const Vec3 rough = axes[(up + 1) % 3] + 0.9 * axes[(up + 2) % 3];
    const Vec3 first = glm::normalize(rough - glm::dot(rough, normal) * normal);
    const Vec3 second = glm::cross(normal, first);
    return {first, second, -first, -second};
}

/// Whether a side, held at one edge, curves away from the other along it enough to have one lowest point.
bool PairSolver::is_curved_rim(const PairJet& jet, unsigned held, int side) const {
    const Vec3 normals[2]{jet.witness.normal, jet.b_to_a.unturn(jet.witness.normal)};
    const Jet& own = side == 0 ? jet.a : jet.b;
    const bool along_u = (held >> 2 * side & 1U) == 0;
    const double bend = std::abs(glm::dot(normals[side], along_u ? own.uu : own.vv)) /
                        (squared(along_u ? own.u : own.v) + 1e-200);
    return (bend - curvature_of(side == 0 ? jet.b : jet.a, normals[1 - side])) * flat_reach * scene_.scale >
           level_slope;
}

Step PairSolver::slide(const Witness& start, const Vec3& tilt, const Rect& rect_a, const Rect& rect_b) const {
    Witness witness = start;
    for (int count = 1;; ++count) {
        const PairJet jet = jet_at(witness, rect_a, rect_b);
        Step step = tilted_step(jet, tilt);
        ++scene_.work.newton_steps;
        if (moved(jet, step) < 1e-4 * scene_.scale || count == most_steps) {
            step.witness.normal = start.normal;
            return step;
        }
        witness = step.witness;
        // The tilt turns the normal by half its slope. More than that means a patch has ended.
        if (glm::distance(witness.normal, start.normal) > level_slope) witness.normal = start.normal;
    }
}

/// The tilt carries a point some way up a rounded edge, and a body would rock on such points. This brings
/// it back down, and keeps it from sliding far along whatever is level.
Witness PairSolver::retreat(const Step& end, const Vec3& way) const {
    PairJet jet = jet_at(end.witness, {}, {});
    const double curvatures[2]{curvature_of(jet.a, end.witness.normal),
                               curvature_of(jet.b, jet.b_to_a.unturn(end.witness.normal))};
    if ((curvatures[0] + curvatures[1]) * scene_.scale < level_slope) return end.witness;
    for (int k = 0; k < 4; ++k) {
        const bool follows = curvatures[k / 2] < curvatures[1 - k / 2];
        const double reach = (follows ? 0.15 : 0.05) * scene_.scale;
        const double room = (end.active >> k & 1U) != 0 ? 0 : reach / (glm::length(jet.slope[k]) + 1e-200);
        const double at = parameter(jet.witness, k);
        set_range(jet, k, std::max(0.0, at - room), std::min(1.0, at + room));
    }
    return slide(end.witness, -level_slope / 16 * way, jet.rect_a, jet.rect_b).witness;
}

Facing PairSolver::farthest(const Facing& base, const Vec3& way, double slope) const {
    const Step end = slide(base.witness, -slope * way, {}, {});
    const unsigned held = end.active;
    Facing facing{.patch = {&a_, &b_}, .witness = end.witness, .held = held};
    // A corner that lies on the other's seam has gone as far as it can.
    const bool is_aligned = end.sideways <= level_slope * std::abs(end.height) + scene_.tolerance;
    const auto crosses_seam = [&](int side) {
        const bool is_cornered =
            is_aligned && facing.is_at_corner(1 - side) && seam_pull(facing, 1 - side) < 0;
        return seam_pull(facing, side) >= 0 && !is_cornered;
    };
    const bool goes_on = crosses_seam(0) || crosses_seam(1);
    Witness witness = goes_on ? end.witness : retreat(end, way);
    PairJet jet = jet_at(witness, {}, {});
    facing.point[0] = jet.a.p;
    facing.point[1] = jet.a.p + jet.offset;
    if (goes_on) return facing;

    // The tilt has bent the normal. Keep the place, and leave free just enough to find the true one.
    const auto free_count = [&](int side) { return std::popcount((jet.in_use & ~held) >> 2 * side & 3U); };
    unsigned frozen = held;
    if (free_count(0) + free_count(1) > 2 ||
        (free_count(0) == 1 && free_count(1) == 1 && !freedom_of(jet, held, 0.2).spans_plane)) {
        const bool a_is_sharper = free_count(0) != free_count(1)
                                      ? free_count(0) < free_count(1)
                                      : curvature_of(jet.a, witness.normal) >
                                            curvature_of(jet.b, jet.b_to_a.unturn(witness.normal));
        const int sharper = a_is_sharper ? 0 : 1;
        if (free_count(sharper) != 1 || !is_curved_rim(jet, held, sharper)) frozen |= a_is_sharper ? 3U : 12U;
    }
    for (int k = 0; k < 4; ++k) {
        if ((frozen >> k & 1U) != 0) set_range(jet, k, parameter(witness, k), parameter(witness, k));
    }
    Patch rough_a = a_;
    Patch rough_b = b_;
    rough_a.smooth_sides = rough_b.smooth_sides = 0;
    facing = PairSolver(scene_, rough_a, rough_b).lowest(witness, jet.rect_a, jet.rect_b);
    facing.patch[0] = &a_;
    facing.patch[1] = &b_;
    facing.held = held;
    facing.is_valid = facing.is_valid && stands_on(jet, held, facing.witness.normal);
    return facing;
}

}  // namespace sleve::detail
