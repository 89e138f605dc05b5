#include "engine/src/query/sweep/advancement.hpp"

#include "engine/src/geometry/normal.hpp"
#include "engine/src/solve/convex_solver.hpp"
#include "engine/src/solve/separation.hpp"

namespace sleve::detail {
namespace {

/// A cosine. An offset that points back past this shows that the normal is the wrong way round.
constexpr double reversed_cosine = -0.7;
/// In tolerances. Newton's method has settled once its prediction is this near the measured distance.
constexpr double settled_gap = 1.0 / 16;
/// In tolerances, and a cosine. Beyond this gap, and once its normal turns less than this, a prediction is
/// as good as a measured distance.
constexpr double far_gap = 8;
constexpr double steady_cosine = 0.98;
/// In tolerances. Elements this near have too little room left to prove that they only slide.
constexpr double grazing_gap = 1.0 / 8;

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

void ConservativeAdvancement::leaves(std::uint32_t a, std::uint32_t b, const Period& period) {
    ++context_.work.leaves;
    const Pair pair{relative_.side(0).element(a, context_.caps), relative_.side(1).element(b, context_.caps)};
    radii_ =
        relative_.side(0).start.radius_of(pair[0].start) + relative_.side(1).start.radius_of(pair[1].start);
    if (relative_.turns())
        bounds_ = {relative_.side(0).motion_bounds(pair[0]), relative_.side(1).motion_bounds(pair[1])};
    refine(pair, period, {pair[0].start.rect.middle(), pair[1].start.rect.middle()}, 0);
}

bool ConservativeAdvancement::afford(double time) {
    if (context_.spend()) return true;
    give_up(time, Status::budget_exhausted);
    return false;
}

bool ConservativeAdvancement::afford_node(double time) {
    if (context_.spend_node()) return true;
    give_up(time, Status::budget_exhausted);
    return false;
}

void ConservativeAdvancement::give_up(double time, Status why) {
    if (time < result_.time) result_ = {.status = why, .time = time};
}

Element ConservativeAdvancement::element_at(const Pair& pair, int side, double time) {
    const auto index = static_cast<std::size_t>(side);
    const auto& [start, end] = pair[index];
    if (start.patch == end) return start;
    std::vector<double>& data = context_.scratch<BlendedNets>().of_side[index];
    const Net& net = start.net();
    assert(net.count == end->net.count && net.rational == end->net.rational);
    const std::size_t size = (net.rational ? 4U : 3U) * std::size_t{net.count};
    if (data.size() < size) data.resize(size);
    for (std::size_t k = 0; k < size; ++k) data[k] = net.data[k] + time * (end->net.data[k] - net.data[k]);
    blends_[index] = *start.patch;
    blends_[index].net.data = data.data();
    return {&blends_[index], start.rect};
}

double ConservativeAdvancement::gap_along(const Pair& pair, const Moment& now, const Witness& witness) {
    const Vec3 back = -now.b_to_a.unturn(witness.normal);
    const ConvexBody* convex = relative_.side(1).convex;
    const double support_b = convex != nullptr
                                 ? glm::dot(back, convex->support(back))
                                 : element_at(pair, 1, now.time).support_bound(simd_, back, witness.b);
    return glm::dot(witness.normal, now.b_to_a.translation) -
           element_at(pair, 0, now.time).support_bound(simd_, witness.normal, witness.a) - support_b -
           radii_ - relative_.pad();
}

ConservativeAdvancement::PairState ConservativeAdvancement::state_at(const Pair& pair, double time,
                                                                     const Witness& start) {
    PairState here{relative_.at(time), start};
    const Element a = element_at(pair, 0, time);
    const Element b = element_at(pair, 1, time);
    constexpr int most_steps = 8;
    for (int count = 1;; ++count) {
        PairJet jet(simd_, a, b, here.now.b_to_a, here.witness);
        const double length = glm::length(jet.offset);
        Vec3& normal = jet.witness.normal;
        if (normal == Vec3(0)) normal = jet.first_normal();
        if (glm::dot(normal, jet.offset) < reversed_cosine * length) normal = -normal;
        ++context_.work.newton_steps;
        const Step step = nearing_step(jet);
        const double predicted = step.distance() - radii_;
        const bool is_settled = std::abs(length - radii_ - predicted) < settled_gap * tolerance_;
        const bool is_far = predicted > far_gap * tolerance_ &&
                            glm::dot(step.witness.normal, normal) > steady_cosine &&
                            length - radii_ < 4 * predicted;
        here.witness = step.witness;
        if (!is_settled && !is_far && count < most_steps) continue;

        here.distance = (is_far ? predicted : length - radii_) + relative_.pad();
        if (!is_far) here.witness = {jet.witness.a, jet.witness.b, step.witness.normal};
        here.lengths = {length_of(jet.a, a.rect), length_of(jet.b, b.rect)};
        here.on_a = jet.a.p;
        here.on_b = jet.b.p;
        measure(pair, here);
        return here;
    }
}

ConservativeAdvancement::PairState ConservativeAdvancement::state_by_convex(const Pair& pair, double time,
                                                                            const Witness& start) {
    PairState here{relative_.at(time), start};
    const Element a = element_at(pair, 0, time);
    const ConvexBody& convex = *relative_.side(1).convex;
    const Frame& b_to_a = here.now.b_to_a;
    const Jet jet = a.evaluate(simd_, start.a);
    Vec3 normal = start.normal;
    if (normal == Vec3(0)) {
        const Vec3 offset = b_to_a(convex.inner_point()) - jet.p;
        normal = unit_or(glm::cross(jet.u, jet.v), unit_or(offset, {1, 0, 0}));
        if (glm::dot(normal, offset) < 0) normal = -normal;
    }
    const TouchSolver solver(relative_.side(0).start, convex, b_to_a, tolerance_, relative_.pad(),
                             context_.work);
    Touch touch = solver.roughly_nearest(a, start.a, normal, radii_);
    // The two are apart, so a way out of an overlap means that the search began on the wrong side.
    if (touch.gap < 0) {
        const Touch other = solver.roughly_nearest(a, touch.at, -touch.normal, radii_);
        if (other.gap > touch.gap) touch = other;
    }
    here.witness = {touch.at, start.b, touch.normal};
    here.distance = glm::distance(touch.on_a, touch.on_b) - radii_ + relative_.pad();
    here.lengths = {length_of(jet, a.rect), convex.body().reach};
    here.on_a = touch.on_a;
    here.on_b = b_to_a.undo(touch.on_b);
    measure(pair, here);
    return here;
}

void ConservativeAdvancement::measure(const Pair& pair, PairState& here) {
    Vec3 velocity = relative_.velocity(here.now, here.on_a, here.on_b);
    for (int side = 0; side < 2; ++side) {
        const MovingBody& moving = relative_.side(side);
        if (!moving.deforms()) continue;
        const auto& [first, last] = pair[static_cast<std::size_t>(side)];
        const Vec2& at = side == 0 ? here.witness.a : here.witness.b;
        const Vec3 drift = Element{last}.evaluate(simd_, at).p - first.evaluate(simd_, at).p +
                           moving.end.origin - moving.start.origin;
        velocity += side == 0 ? -drift : here.now.b_to_a.rotation * drift;
    }
    here.speed = -glm::dot(here.witness.normal, velocity);
    here.gap = gap_along(pair, here.now, here.witness);
}

double ConservativeAdvancement::safe_step(const Pair& pair, const PairState& from, int holder, double left,
                                          double& wanted) {
    const Vec3& normal = from.witness.normal;
    const double acceleration =
        relative_.acceleration(holder, bounds_[holder == 0 ? 1 : 0], from.now.rotation_a * normal, left);
    // Stopping short of touching leaves the neighbouring elements a gap to prove.
    const double aim = std::min(tolerance_, from.gap) / 2;
    wanted = std::min(left, time_to_close(std::max(from.distance, from.gap) - aim, from.speed, acceleration));
    double trial = time_to_close(from.gap, from.speed, acceleration) > left ? left : wanted;
    double safe = 0;
    constexpr int most_trials = 3;
    for (int count = 0; count < most_trials; ++count) {
        const Moment then = relative_.at(from.now.time + trial);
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

Vec3 ConservativeAdvancement::face_normal(const Pair& pair, const PairState& at, int side) {
    const Net net = element_at(pair, side, at.now.time).net();
    if (!net.is_surface()) return Vec3(0);
    const Vec3 normal = side == 0 ? surface_normal(simd_, net, at.witness.a)
                                  : at.now.b_to_a.rotation * surface_normal(simd_, net, at.witness.b);
    return glm::dot(normal, at.witness.normal) < 0 ? -normal : normal;
}

bool ConservativeAdvancement::slides_past(const Pair& pair, const PairState& from, double left) {
    for (int side = 0; side < 2; ++side) {
        PairState flush = from;
        flush.witness.normal = face_normal(pair, from, side);
        if (flush.witness.normal == Vec3(0)) continue;
        measure(pair, flush);
        double wanted = left;
        if (flush.gap > 0 && safe_step(pair, flush, side, left, wanted) >= left) return true;
    }
    return false;
}

void ConservativeAdvancement::refine(const Pair& pair, Period period, Witness witness, int depth) {
    context_.work.depth = std::max(context_.work.depth, depth);
    const bool is_real = !pair[0].start.is_cap() && !pair[1].start.is_cap();
    for (int poor_steps = 0;;) {
        period.end = std::min(period.end, result_.time);
        if (period.length() <= 0 || !afford(period.start)) return;
        const PairState here = relative_.side(1).convex != nullptr
                                   ? state_by_convex(pair, period.start, witness)
                                   : state_at(pair, period.start, witness);
        double step = 0;
        double wanted = period.length();
        if (here.gap > 0) {
            // The normal turns with the flatter element, which is most often the longer.
            const int holder = here.lengths.y > here.lengths.x ? 1 : 0;
            step = safe_step(pair, here, holder, period.length(), wanted);
            if (step < wanted / 2 && relative_.turns())
                step = std::max(step, safe_step(pair, here, 1 - holder, period.length(), wanted));
            if (step >= period.length()) return;
        }
        const bool is_near = here.distance <= tolerance_;
        if (is_near && is_real && slides_past(pair, here, period.length())) return;
        // Elements that only slide past each other get some splits in which to prove it.
        constexpr int patience = 24;
        const bool closes = relative_.turns() || here.speed * period.length() > here.distance / 2;
        if (is_near && is_real && (closes || depth > patience || here.distance < grazing_gap * tolerance_)) {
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

void ConservativeAdvancement::split(const Pair& pair, const PairState& from, const Period& period,
                                    int depth) {
    const Element a = element_at(pair, 0, from.now.time);
    const Element b = element_at(pair, 1, from.now.time);
    // Where the gap is well proved, it is the spread of speeds over a long element that holds the pair back.
    const double length_share = from.gap > from.distance / 2 ? 1 : length_share_of(Bound::automatic);
    Split cut = choose_split(simd_, a, b, PairJet(simd_, a, b, from.now.b_to_a, from.witness),
                             from.witness.normal, length_share);
    // Only what is below a cap has points that can touch.
    if (from.distance <= tolerance_ && (a.is_cap() || b.is_cap()))
        cut.side = a.is_cap() && (!b.is_cap() || a.patch->level <= b.patch->level) ? 0 : 1;
    if (cut.side < 0 || depth == deepest_split || (cut.side == 0 ? a : b).patch->level >= deepest_level) {
        give_up(period.start, Status::precision_limit);
        return;
    }
    const auto side = static_cast<std::size_t>(cut.side);
    const MovingElement& whole = pair[side];
    const Vec2& nearest = side == 0 ? from.witness.a : from.witness.b;
    const auto visit = [&](const MovingElement& child, const Vec2& at) {
        Pair next = pair;
        next[side] = child;
        refine(next, period,
               {side == 0 ? at : from.witness.a, side == 0 ? from.witness.b : at, from.witness.normal},
               depth);
    };
    if (!whole.start.is_cap()) {
        const int first = nearest[cut.direction] < whole.start.rect.middle()[cut.direction] ? 0 : 1;
        for (const int which : {first, 1 - first}) {
            const MovingElement half = whole.half(cut.direction, which);
            visit(half, half.start.rect.clamp(nearest));
        }
        return;
    }
    const RuleBook& rules = *relative_.side(cut.side).start.rules;
    const auto starts = context_.caps.children(rules, *whole.start.patch);
    const auto ends = context_.caps.children(rules, *whole.end);
    for (const bool caps : {false, true}) {
        for (std::size_t k = 0; k < starts.size(); ++k) {
            if (starts[k].is_cap() == caps) visit({{&starts[k]}, &ends[k]}, Vec2(0.5));
        }
    }
}

void ConservativeAdvancement::record_hit(const Pair& pair, const PairState& at) {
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
    const Body& body_a = relative_.side(0).start;
    const MovingBody& second = relative_.side(1);
    const Vec3 on_a = a.evaluate(simd_, at.witness.a).p + body_a.radius_of(a) * normal;
    result_ = {
        .impact = Impact::hit,
        .time = at.now.time,
        .point = relative_.point_in_world(at.now, on_a),
        .normal = at.now.rotation_a * normal,
        .location_a = body_a.locate(*a.patch, at.witness.a),
        .location_b = second.convex != nullptr ? Location() : second.start.locate(*b.patch, at.witness.b)};
}

}  // namespace sleve::detail
