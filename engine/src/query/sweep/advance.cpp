#include "engine/src/query/sweep/advance.hpp"

#include "engine/src/convex/touch.hpp"
#include "engine/src/geometry/normal.hpp"
#include "engine/src/solve/separation.hpp"

namespace sleve::detail {
namespace {

/// When `room` - speed t - acceleration t² / 2 first reaches zero.
double time_to_close(double room, double speed, double acceleration) {
    const double root = std::sqrt(speed * speed + 2 * acceleration * room);
    if (speed > 0) return 2 * room / (speed + root);
    return acceleration > 0 ? (root - speed) / acceleration : infinity;
}

/// Whether the surface has no kink and no rim at these parameters.
bool is_smooth_at(const Patch& patch, const Vec2& at) {
    unsigned sides = 0;
    for (int k = 0; k < 2; ++k) sides |= at[k] <= 0 ? side_bit(k, 0) : at[k] >= 1 ? side_bit(k, 1) : 0;
    return patch.net.is_surface() && (sides & ~unsigned{patch.smooth_sides}) == 0;
}

double length_of(const Jet& jet, const Rect& rect) {
    return std::sqrt(squared(jet.u * rect.size().x) + squared(jet.v * rect.size().y));
}

}  // namespace

void Advance::leaves(std::uint32_t a, std::uint32_t b, const Period& period) {
    ++result_.work.leaves;
    const Pair pair{course_.side(0).element(a, *caps_), course_.side(1).element(b, *caps_)};
    radii_ = course_.side(0).start.radius_of(pair[0].start) + course_.side(1).start.radius_of(pair[1].start);
    if (course_.turns()) arms_ = {course_.side(0).arms(pair[0]), course_.side(1).arms(pair[1])};
    refine(pair, period, {pair[0].start.rect.middle(), pair[1].start.rect.middle()}, 0);
}

bool Advance::afford(double time) {
    if (++result_.work.pieces <= budget_) return true;
    give_up(time, Status::budget_exhausted);
    return false;
}

void Advance::give_up(double time, Status why) {
    if (time < result_.time) result_ = {.status = why, .time = time, .work = result_.work};
}

Element Advance::element_at(const Pair& pair, int side, double time) {
    const auto index = static_cast<std::size_t>(side);
    const auto& [start, end] = pair[index];
    if (start.patch == end) return start;
    thread_local std::array<std::vector<double>, 2> buffers;
    std::vector<double>& data = buffers[index];
    const Net& net = start.net();
    const std::size_t size = (net.rational ? 4U : 3U) * std::size_t{net.count};
    if (data.size() < size) data.resize(size);
    for (std::size_t k = 0; k < size; ++k) data[k] = net.data[k] + time * (end->net.data[k] - net.data[k]);
    blends_[index] = *start.patch;
    blends_[index].net.data = data.data();
    return {&blends_[index], start.rect};
}

double Advance::gap_along(const Pair& pair, const Moment& now, const Witness& witness) {
    const Vec3 back = -now.b_to_a.unturn(witness.normal);
    const ConvexBody* convex = course_.side(1).convex;
    const double top_b = convex != nullptr
                             ? glm::dot(back, convex->support(back))
                             : element_at(pair, 1, now.time).support_bound(simd_, back, witness.b);
    return glm::dot(witness.normal, now.b_to_a.translation) -
           element_at(pair, 0, now.time).support_bound(simd_, witness.normal, witness.a) - top_b - radii_ -
           course_.pad();
}

Advance::Standing Advance::stand(const Pair& pair, double time, const Witness& start) {
    Standing here{course_.at(time), start};
    const Element a = element_at(pair, 0, time);
    const Element b = element_at(pair, 1, time);
    constexpr int most_steps = 8;
    for (int count = 1;; ++count) {
        PairJet jet(simd_, a, b, here.now.b_to_a, here.witness);
        const double length = glm::length(jet.offset);
        Vec3& normal = jet.witness.normal;
        if (normal == Vec3(0)) normal = jet.first_normal();
        if (glm::dot(normal, jet.offset) < -0.7 * length) normal = -normal;
        ++result_.work.newton_steps;
        const Step step = nearing_step(jet);
        // Far from touching, the prediction is as good as a measured distance.
        const double predicted = step.distance() - radii_;
        const bool is_settled = std::abs(length - radii_ - predicted) < tolerance_ / 16;
        const bool is_far = predicted > 8 * tolerance_ && glm::dot(step.witness.normal, normal) > 0.98 &&
                            length - radii_ < 4 * predicted;
        here.witness = step.witness;
        if (!is_settled && !is_far && count < most_steps) continue;

        here.distance = (is_far ? predicted : length - radii_) + course_.pad();
        if (!is_far) here.witness = {jet.witness.a, jet.witness.b, step.witness.normal};
        here.lengths = {length_of(jet.a, a.rect), length_of(jet.b, b.rect)};
        here.on_a = jet.a.p;
        here.on_b = jet.b.p;
        measure(pair, here);
        return here;
    }
}

Advance::Standing Advance::stand_by_convex(const Pair& pair, double time, const Witness& start) {
    Standing here{course_.at(time), start};
    const Element a = element_at(pair, 0, time);
    const ConvexBody& convex = *course_.side(1).convex;
    const Frame& b_to_a = here.now.b_to_a;
    const Jet jet = a.evaluate(simd_, start.a);
    Vec3 normal = start.normal;
    if (normal == Vec3(0)) {
        const Vec3 offset = b_to_a(convex.inner_point()) - jet.p;
        normal = unit_or(glm::cross(jet.u, jet.v), unit_or(offset, {1, 0, 0}));
        if (glm::dot(normal, offset) < 0) normal = -normal;
    }
    const TouchSolver solver(course_.side(0).start, convex, b_to_a, tolerance_, course_.pad(), result_.work);
    Touch touch = solver.roughly_nearest(a, start.a, normal, radii_);
    // The two are apart, so a way out of an overlap means that the search began on the wrong side.
    if (touch.gap < 0) {
        const Touch other = solver.roughly_nearest(a, touch.at, -touch.normal, radii_);
        if (other.gap > touch.gap) touch = other;
    }
    here.witness = {touch.at, start.b, touch.normal};
    here.distance = glm::distance(touch.on_a, touch.on_b) - radii_ + course_.pad();
    here.lengths = {length_of(jet, a.rect), convex.body().reach};
    here.on_a = touch.on_a;
    here.on_b = b_to_a.undo(touch.on_b);
    measure(pair, here);
    return here;
}

void Advance::measure(const Pair& pair, Standing& here) {
    Vec3 velocity = course_.velocity(here.now, here.on_a, here.on_b);
    for (int side = 0; side < 2; ++side) {
        const Mover& mover = course_.side(side);
        if (!mover.deforms()) continue;
        const auto& [first, last] = pair[static_cast<std::size_t>(side)];
        const Vec2& at = side == 0 ? here.witness.a : here.witness.b;
        const Vec3 drift =
            simd_.jet(last->net, at).p - first.evaluate(simd_, at).p + mover.end.origin - mover.start.origin;
        velocity += side == 0 ? -drift : here.now.b_to_a.rotation * drift;
    }
    here.speed = -glm::dot(here.witness.normal, velocity);
    here.gap = gap_along(pair, here.now, here.witness);
}

double Advance::safe_step(const Pair& pair, const Standing& from, int holder, double left, double& wanted) {
    const Vec3& normal = from.witness.normal;
    const double acceleration =
        course_.acceleration(holder, arms_[holder == 0 ? 1 : 0], from.now.rotation_a * normal, left);
    // Stopping short of touching leaves the neighbouring elements a gap to prove.
    const double aim = std::min(tolerance_, from.gap) / 2;
    wanted = std::min(left, time_to_close(std::max(from.distance, from.gap) - aim, from.speed, acceleration));
    double trial = time_to_close(from.gap, from.speed, acceleration) > left ? left : wanted;
    double safe = 0;
    constexpr int most_trials = 3;
    for (int count = 0; count < most_trials; ++count) {
        const Moment then = course_.at(from.now.time + trial);
        Witness witness = from.witness;
        if (holder == 1) witness.normal = then.b_to_a.rotation * from.now.b_to_a.unturn(normal);
        // Every pair of points has a gap above its own chord, less acceleration t (trial - t) / 2. That
        // parabola opens upwards; in shares s of the trial it is gap - fall s + sag s².
        const double sag = acceleration * trial * trial / 2;
        const double fall = from.gap - gap_along(pair, then, witness) + sag;
        const double lowest = fall <= 0        ? from.gap
                              : fall < 2 * sag ? from.gap - fall * fall / (4 * sag)
                                               : from.gap - fall + sag;
        if (lowest >= aim || (trial == left && lowest > 0)) return std::max(safe, trial);
        const double room = from.gap - aim;
        const double step =
            trial * 2 * room / (fall + std::sqrt(std::max(0.0, fall * fall - 4 * sag * room)));
        safe = std::max(safe, std::min(step, trial));
        if (safe > trial / 3) break;
        trial = std::sqrt(safe * trial);
    }
    return safe;
}

Vec3 Advance::face_normal(const Pair& pair, const Standing& at, int side) {
    const Net net = element_at(pair, side, at.now.time).net();
    if (!net.is_surface()) return Vec3(0);
    const Vec3 normal = side == 0 ? surface_normal(simd_, net, at.witness.a)
                                  : at.now.b_to_a.rotation * surface_normal(simd_, net, at.witness.b);
    return glm::dot(normal, at.witness.normal) < 0 ? -normal : normal;
}

bool Advance::slides_past(const Pair& pair, const Standing& from, double left) {
    for (int side = 0; side < 2; ++side) {
        Standing flush = from;
        flush.witness.normal = face_normal(pair, from, side);
        if (flush.witness.normal == Vec3(0)) continue;
        measure(pair, flush);
        double wanted = left;
        if (flush.gap > 0 && safe_step(pair, flush, side, left, wanted) >= left) return true;
    }
    return false;
}

void Advance::refine(const Pair& pair, Period period, Witness witness, int depth) {
    result_.work.depth = std::max(result_.work.depth, depth);
    const bool is_real = !pair[0].start.is_cap() && !pair[1].start.is_cap();
    for (int poor_steps = 0;;) {
        period.end = std::min(period.end, result_.time);
        if (period.length() <= 0 || !afford(period.start)) return;
        const Standing here = course_.side(1).convex != nullptr ? stand_by_convex(pair, period.start, witness)
                                                                : stand(pair, period.start, witness);
        double step = 0;
        double wanted = period.length();
        if (here.gap > 0) {
            // The normal turns with the flatter element, which is most often the longer.
            const int holder = here.lengths.y > here.lengths.x ? 1 : 0;
            step = safe_step(pair, here, holder, period.length(), wanted);
            if (step < wanted / 2 && course_.turns())
                step = std::max(step, safe_step(pair, here, 1 - holder, period.length(), wanted));
            if (step >= period.length()) return;
        }
        const bool is_near = here.distance <= tolerance_;
        if (is_near && is_real && slides_past(pair, here, period.length())) return;
        // Pieces that only slide past each other get some splits in which to prove it.
        constexpr int patience = 24;
        const bool closes = course_.turns() || here.speed * period.length() > here.distance / 2;
        if (is_near && is_real && (closes || depth > patience || here.distance < tolerance_ / 8)) {
            record_hit(pair, here);
            return;
        }
        const double next = period.start + step;
        poor_steps += step < wanted / 2 || next == period.start ? 1 : 0;
        period.start = next;
        witness = here.witness;
        if (is_near || here.gap < here.distance / 4 || poor_steps > 2) {
            split(pair, here, period, depth + 1);
            return;
        }
    }
}

void Advance::split(const Pair& pair, const Standing& from, const Period& period, int depth) {
    const Element a = element_at(pair, 0, from.now.time);
    const Element b = element_at(pair, 1, from.now.time);
    // Where the gap is well proved, it is the spread of speeds over a long element that holds the pair back.
    const double length_share = from.gap > from.distance / 2 ? 1 : length_share_of(Bound::automatic);
    Split cut = choose_split(simd_, a, b, PairJet(simd_, a, b, from.now.b_to_a, from.witness),
                             from.witness.normal, length_share);
    // Only what is below a cap has points that can touch.
    if (from.distance <= tolerance_ && (a.is_cap() || b.is_cap()))
        cut.side = a.is_cap() && (!b.is_cap() || a.patch->level <= b.patch->level) ? 0 : 1;
    constexpr int deepest = 400;
    if (cut.side < 0 || depth == deepest || (cut.side == 0 ? a : b).patch->level >= deepest_level) {
        give_up(period.start, Status::precision_limit);
        return;
    }
    const auto side = static_cast<std::size_t>(cut.side);
    const MovingElement& whole = pair[side];
    const Vec2& foot = side == 0 ? from.witness.a : from.witness.b;
    const auto visit = [&](const MovingElement& child, const Vec2& at) {
        Pair next = pair;
        next[side] = child;
        refine(next, period,
               {side == 0 ? at : from.witness.a, side == 0 ? from.witness.b : at, from.witness.normal},
               depth);
    };
    if (!whole.start.is_cap()) {
        const int first = foot[cut.direction] < whole.start.rect.middle()[cut.direction] ? 0 : 1;
        for (const int which : {first, 1 - first}) {
            const MovingElement half = whole.half(cut.direction, which);
            visit(half, half.start.rect.clamp(foot));
        }
        return;
    }
    const RuleBook& rules = *course_.side(cut.side).start.rules;
    const auto starts = caps_->children(rules, *whole.start.patch);
    const auto ends = caps_->children(rules, *whole.end);
    for (const bool caps : {false, true}) {
        for (std::size_t k = 0; k < starts.size(); ++k) {
            if (starts[k].is_cap() == caps) visit({{&starts[k]}, &ends[k]}, Vec2(0.5));
        }
    }
}

void Advance::record_hit(const Pair& pair, const Standing& at) {
    const Element a = element_at(pair, 0, at.now.time);
    const Element b = element_at(pair, 1, at.now.time);
    // Across so small a gap, the way between the rims of two elements says little. A surface's normal does.
    Vec3 normal{0};
    if (radii_ == 0 && is_smooth_at(*a.patch, at.witness.a)) {
        normal = face_normal(pair, at, 0);
    } else if (radii_ == 0 && is_smooth_at(*b.patch, at.witness.b)) {
        normal = face_normal(pair, at, 1);
    }
    normal = unit_or(normal, at.witness.normal);
    const Body& body_a = course_.side(0).start;
    const Mover& second = course_.side(1);
    const Vec3 on_a = a.evaluate(simd_, at.witness.a).p + body_a.radius_of(a) * normal;
    result_ = {
        .impact = Impact::hit,
        .time = at.now.time,
        .point = course_.point_in_world(at.now, on_a),
        .normal = at.now.rotation_a * normal,
        .location_a = body_a.locate(*a.patch, at.witness.a),
        .location_b = second.convex != nullptr ? Location() : second.start.locate(*b.patch, at.witness.b),
        .work = result_.work};
}

}  // namespace sleve::detail
