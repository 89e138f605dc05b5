#include "engine/src/query/nearest.hpp"

#include "engine/src/solve/roamer.hpp"

namespace sleve::detail {

void NearestSearch::search(const BodyPair& pair) {
    begin(pair);
    bvh::traverse(pair.a.nodes, pair.b.nodes, *this);
    end();
}

void NearestSearch::search(const BodyPair& pair, const Element& a, const Element& b, const Witness& start) {
    begin(pair);
    start_from(a, b, start);
    if (!has_enough()) bvh::traverse(pair.a.nodes, pair.b.nodes, *this);
    end();
}

void NearestSearch::search(const BodyPair& pair, NearestMemory& memory) {
    Watch& watch = memory.watch;
    begin(pair);
    if (memory.best) start_from(*memory.best);
    watch.covers(pair, 0);
    const auto is_covered = [&] { return has_enough() || cutoff_ <= memory.cutoff + watch.reach(); };
    if (is_covered()) {
        for (WatchedPair& watched : watch.pairs) {
            if (watched.safe_until - watch.odometer <= cutoff_ && !has_enough() && !is_stopped_)
                visit_watched(watched, watch.odometer);
        }
    } else {
        listing_ = &watch;
        lookout_ = watch.restart(0, std::min(pair.a.reach, pair.b.reach));
        update_cutoff();
        bvh::traverse(pair.a.nodes, pair.b.nodes, *this);
        memory.cutoff = cutoff_;
        if (has_enough() || is_stopped_) watch.forget();
        listing_ = nullptr;
        lookout_ = 0;
    }
    end();
    memory.best.reset();
    if (best_.a != nullptr) memory.best = {best_.leaf_a, best_.leaf_b, best_.witness.a, best_.witness.b};
}

void NearestSearch::start_from(const WatchedPair& last_best) {
    leaf_a_ = last_best.leaf_a;
    leaf_b_ = last_best.leaf_b;
    const Element a{pair_->a.element(leaf_a_, context_.caps).patch};
    const Element b{pair_->b.element(leaf_b_, context_.caps).patch};
    if (a.is_cap() || b.is_cap()) {
        visit_leaves(leaf_a_, leaf_b_);
        serve_waiting();
        return;
    }
    start_from(a, b, {last_best.at_a, last_best.at_b});
}

void NearestSearch::start_from(const Element& a, const Element& b, const Witness& start) {
    radii_ = pair_->a.radius_of(a) + pair_->b.radius_of(b);
    PairJet jet(simd_, a, b, pair_->b_to_a, start);
    if (start.normal == Vec3(0)) jet.witness.normal = jet.first_normal();
    approach(a, b, jet);
}

void NearestSearch::visit_watched(WatchedPair& watched, double odometer) {
    const double gap = visit_leaves(watched.leaf_a, watched.leaf_b);
    watched.safe_until = odometer + (gap - radii_ - pair_->pad);
}

void NearestSearch::begin(const BodyPair& pair) {
    pair_ = &pair;
    boxes_ = pair.gap_query();
    best_ = {};
    curved_proofs_ = 0;
    forget_supports();
    // Both ends of the bracket carry the pad, and the bounds need room to close between them.
    if (const double finest = 4 * pair.pad; goal_.tolerance < finest) {
        if (goal_.enough > -infinity) goal_.enough += finest - goal_.tolerance;
        goal_.tolerance = finest;
        if (status_ == Status::converged) status_ = Status::precision_limit;
    }
    update_cutoff();
}

void NearestSearch::end() {
    serve_waiting();
    if (best_.a == nullptr) return;
    const BodyPair& pair = *pair_;
    const Jet jet_a = simd_.jet(best_.a->net, best_.witness.a);
    const Vec3& on_a = jet_a.p;
    const Vec3 on_b = pair.b_to_a(simd_.jet(best_.b->net, best_.witness.b).p);
    nearest_.point_a = pair.point_in_world(on_a);
    nearest_.point_b = pair.point_in_world(on_b);
    nearest_.radius_a = pair.a.face(*best_.a).radius;
    nearest_.radius_b = pair.b.face(*best_.b).radius;
    // Across a gap of a few tolerances, the points' own offset is a poorer normal than Newton's.
    const Vec3 offset = on_b - on_a;
    Vec3 normal = glm::dot(offset, best_.witness.normal) < 0 ? -best_.witness.normal : best_.witness.normal;
    if (!best_.a->net.is_surface() && best_.b->net.degree_u == 0 && glm::length(offset) <= goal_.tolerance) {
        // A point on a curve gives no direction, but the curve's skin lies across it.
        const Vec3 tangent = unit_or(jet_a.u, Vec3(0));
        if (std::abs(glm::dot(normal, tangent)) > 1e-6)
            normal = unit_or({-tangent.y, tangent.x, 0}, {1, 0, 0});
    }
    const bool is_wide = glm::length(offset) > 1e4 * goal_.tolerance;
    nearest_.normal = pair.direction_in_world(is_wide ? glm::normalize(offset) : normal);
    nearest_.leaf_a = best_.leaf_a;
    nearest_.location_a = pair.a.locate(*best_.a, best_.witness.a);
    nearest_.location_b = pair.b.locate(*best_.b, best_.witness.b);
}

void NearestSearch::record(bvh::Boxes a, bvh::Boxes b, int depth) const {
    for (int shape = 0; shape < 2; ++shape) {
        const bvh::OrientedBox box = shape == 0 ? a.node->box(a.slot) : b.node->box(b.slot);
        const Frame frame = shape == 0 ? Frame{} : pair_->b_to_a;
        const double radius = shape == 0 ? pair_->a.radius : pair_->b.radius;
        Mat3 half_axes = pair_->world_a.rotation * frame.rotation * box.axes;
        for (int k = 0; k < 3; ++k) half_axes[k] *= box.half_extents[k] + radius;
        goal_.trace->push_back({shape, depth, pair_->point_in_world(frame(box.center)), half_axes});
    }
}

void NearestSearch::update_cutoff() {
    // A little inside the tolerance, so that rounding in upper - lower cannot exceed it.
    cutoff_ = std::min({cutoff_, goal_.farthest, nearest_.upper - 0.98 * goal_.tolerance});
    boxes_.cutoff = has_enough() || is_stopped_ ? -std::numeric_limits<float>::infinity()
                                                : pair_->box_cutoff(cutoff_ + lookout_);
}

bool NearestSearch::count_piece() {
    if (context_.work.pieces >= coarsen_at_) {
        // Stopping leaves no lower bound, so each slice of the budget's last eighth settles for a wider
        // bracket.
        status_ = Status::budget_exhausted;
        coarsen_at_ = context_.work.pieces + context_.budget() / 128 + 1;
        goal_.enough += 3 * goal_.tolerance;
        goal_.tolerance *= 4;
        update_cutoff();
    }
    if (has_enough() || is_stopped_) return false;
    if (context_.spend()) return true;
    // Even with no budget, the answer has points.
    if (nearest_.upper == infinity && context_.work.pieces - context_.budget() < most_overrun) {
        ++context_.work.pieces;
        return true;
    }
    stop();
    return false;
}

void NearestSearch::stop() {
    is_stopped_ = true;
    status_ = Status::budget_exhausted;
    // No radius is greater than its body's reach.
    unresolved_ = -pair_->a.reach - pair_->b.reach;
    update_cutoff();
}

double NearestSearch::offer(const Element& a, const Element& b, PairJet& jet) {
    const double distance = glm::length(jet.offset);
    Vec3& normal = jet.witness.normal;
    if (glm::dot(normal, jet.offset) < -0.7 * distance) normal = -normal;
    const double upper = distance - radii_ + pair_->pad;
    if (!(upper < nearest_.upper) || a.is_cap() || b.is_cap()) return distance;
    nearest_.upper = upper;
    best_ = {a.patch, b.patch, jet.witness, leaf_a_, leaf_b_};
    forget_supports();
    boxes_.set_hint(normal);
    update_cutoff();
    return distance;
}

Step NearestSearch::approach(const Element& a, const Element& b, PairJet& jet) {
    constexpr int most_steps = 12;
    const bool is_real = !a.is_cap() && !b.is_cap();
    Descent descent;
    for (int count = 1;; ++count) {
        const double upper_before = nearest_.upper;
        const double distance = offer(a, b, jet);
        if (has_enough()) return {jet.witness, distance, 0, jet.a.p, 0};
        ++context_.work.newton_steps;
        const Step step = descent.step(jet, distance);
        const bool gives_up =
            (!is_real || is_hopeless(step)) && glm::dot(step.witness.normal, jet.witness.normal) > 0.9;
        if (is_settled(step, distance) || gives_up || count == most_steps) {
            if (nearest_.upper < upper_before) best_.witness.normal = step.witness.normal;
            return step;
        }
        jet.move_to(simd_, a, b, step.witness);
    }
}

void NearestSearch::scout(const Attempt& from) {
    constexpr int most_steps = 10;
    const auto place = std::tuple(leaf_a_, leaf_b_, radii_);
    Roamer a(pair_->a, leaf_a_, *from.a.patch);
    Roamer b(pair_->b, leaf_b_, *from.b.patch);
    std::optional<PairJet> jet = from.jet;
    Descent descent;
    for (int count = 1;; ++count) {
        const double upper_before = nearest_.upper;
        const double distance = offer(a.element(), b.element(), *jet);
        if (has_enough()) break;
        jet->rect_a = a.range();
        jet->rect_b = b.range();
        ++context_.work.newton_steps;
        const Step step = descent.step(*jet, distance);
        // The first step starts far off, and predicts too poorly to give up on.
        if (is_settled(step, distance) || (count > 1 && is_hopeless(step)) || count == most_steps) {
            if (nearest_.upper < upper_before) best_.witness.normal = step.witness.normal;
            break;
        }
        const Witness next{a.move(simd_, context_.caps, jet->a, jet->witness.a, step.witness.a),
                           b.move(simd_, context_.caps, jet->b, jet->witness.b, step.witness.b),
                           step.witness.normal};
        leaf_a_ = a.leaf();
        leaf_b_ = b.leaf();
        radii_ = pair_->a.radius_of(a.element()) + pair_->b.radius_of(b.element());
        jet.emplace(simd_, a.element(), b.element(), pair_->b_to_a, next);
    }
    std::tie(leaf_a_, leaf_b_, radii_) = place;
}

void NearestSearch::leaves(std::uint32_t leaf_a, std::uint32_t leaf_b) {
    if (listing_ != nullptr) {
        visit_watched(listing_->pairs.emplace_back(WatchedPair{leaf_a, leaf_b}), listing_->odometer);
    } else {
        visit_leaves(leaf_a, leaf_b);
    }
}

double NearestSearch::visit_leaves(std::uint32_t leaf_a, std::uint32_t leaf_b) {
    ++context_.work.leaves;
    if (!count_piece()) return -infinity;
    leaf_a_ = leaf_a;
    leaf_b_ = leaf_b;
    const Element a = pair_->a.element(leaf_a, context_.caps);
    const Element b = pair_->b.element(leaf_b, context_.caps);
    radii_ = pair_->a.radius_of(a) + pair_->b.radius_of(b);
    const double known_gap = gap_by_last_separator(a, b);
    if (needed() < 0 || known_gap > needed()) return known_gap;
    const Witness start{a.rect.middle(), b.rect.middle()};
    Attempt& attempt = (new (&seats_[waiting_count_].waiting)
                            Waiting{{a, b, {simd_, a, b, pair_->b_to_a, start}}, leaf_a, leaf_b})
                           ->attempt;
    attempt.jet.witness.normal = attempt.jet.first_normal();
    const bool is_apart = try_plane(attempt);
    const double gap = attempt.gap;
    if (is_apart) return gap;
    // Pieces that seem to cross would end the search, and those that conform gain nothing by waiting.
    if (is_conforming() || (attempt.step.active == 0 && attempt.step.height < 0)) {
        refine(attempt, 0);
    } else if (++waiting_count_ == seats_.size()) {
        serve_waiting();
    }
    return gap;
}

double NearestSearch::gap_by_last_separator(const Element& a, const Element& b) {
    if (is_conforming()) {
        if (a.is_cap() || b.is_cap() || curved_.room < needed()) return -infinity;
        const double support_a = supports_a_.of(
            leaf_a_, [&] { return quadric_bound(simd_, pair_->a, a, curved_.sides[0], a.rect.middle()); });
        const double support_b = supports_b_.of(
            leaf_b_, [&] { return quadric_bound(simd_, pair_->b, b, curved_.sides[1], b.rect.middle()); });
        return -support_a - support_b > curved_.room ? std::nextafter(curved_.room, infinity) : -infinity;
    }
    if (best_.a == nullptr || goal_.bound != Bound::automatic) return -infinity;
    const Vec3& normal = best_.witness.normal;
    const double support_a = supports_a_.of(leaf_a_, [&] {
        return a.support_bound(simd_, normal, best_.a == a.patch ? best_.witness.a : a.rect.middle());
    });
    const double support_b = supports_b_.of(leaf_b_, [&] {
        return b.support_bound(simd_, -pair_->b_to_a.unturn(normal),
                               best_.b == b.patch ? best_.witness.b : b.rect.middle());
    });
    return glm::dot(normal, pair_->b_to_a.translation) - support_a - support_b;
}

void NearestSearch::serve_waiting() {
    std::array<std::pair<double, std::size_t>, std::tuple_size_v<decltype(seats_)>> order;
    const auto place = std::tuple(leaf_a_, leaf_b_, radii_);
    const std::size_t count = has_enough() ? 0 : waiting_count_;
    for (std::size_t k = 0; k < count; ++k) order[k] = {seats_[k].waiting.attempt.step.distance(), k};
    std::sort(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(count));
    for (std::size_t k = 0; k < count; ++k) {
        const Waiting& waiting = seats_[order[k].second].waiting;
        leaf_a_ = waiting.leaf_a;
        leaf_b_ = waiting.leaf_b;
        radii_ = pair_->a.radius_of(waiting.attempt.a) + pair_->b.radius_of(waiting.attempt.b);
        if (!is_done(waiting.attempt)) refine(waiting.attempt, 0);
    }
    waiting_count_ = 0;
    std::tie(leaf_a_, leaf_b_, radii_) = place;
}

bool NearestSearch::try_plane(Attempt& attempt) {
    const double upper_before = nearest_.upper;
    attempt.step = approach(attempt.a, attempt.b, attempt.jet);
    if (has_enough()) return true;
    // The nearest points lie beyond these elements. Finding them now prunes everything on the way.
    if (attempt.step.active != 0 && nearest_.upper < upper_before) scout(attempt);
    if (is_done(attempt)) return true;
    if (goal_.bound != Bound::automatic) {
        return baseline_separates(goal_.bound, simd_, *pair_, attempt.a, attempt.b, attempt.step.witness,
                                  needed());
    }
    attempt.gap = plane_gap(simd_, pair_->b_to_a, attempt.a, attempt.b, attempt.step.witness);
    return is_done(attempt);
}

void NearestSearch::refine(const Attempt& attempt, int depth) {
    const auto& [a, b, jet, step, gap] = attempt;
    if (goal_.bound == Bound::automatic) {
        CurvedSeparator found;
        if (quadric_separates(simd_, *pair_, a, b, jet, step, needed(), &found)) {
            if (depth > 0 || found.room < needed()) return;
            curved_ = found;
            ++curved_proofs_;
            forget_supports();
            return;
        }
    } else if (depth == 0 && baseline_separates(goal_.bound, simd_, *pair_, a, b, step.witness, needed())) {
        return;
    }
    const Split split = choose_split(simd_, a, b, jet, step.witness.normal, length_share_of(goal_.bound));
    constexpr int deepest = 400;
    if (split.side >= 0 && depth < deepest) {
        refine_children(a, b, split, step.witness, depth + 1);
        return;
    }
    unresolved_ = std::min(unresolved_, -radii_);
    if (status_ == Status::converged) status_ = Status::precision_limit;
}

void NearestSearch::refine_children(const Element& a, const Element& b, const Split& split,
                                    const Witness& witness, int depth) {
    const bool is_a = split.side == 0;
    const Element& whole = is_a ? a : b;
    const Vec2& nearest = is_a ? witness.a : witness.b;
    const auto visit = [&](const Element& child, const Vec2& at) {
        if (!count_piece()) return;
        const Witness start{is_a ? at : witness.a, is_a ? witness.b : at, witness.normal};
        const Element& next_a = is_a ? child : a;
        const Element& next_b = is_a ? b : child;
        if (goal_.bound == Bound::automatic &&
            plane_separates(simd_, pair_->b_to_a, next_a, next_b, start, needed()))
            return;
        if (needed() < 0) return;
        context_.work.depth = std::max(context_.work.depth, depth);
        Attempt attempt{next_a, next_b, {simd_, next_a, next_b, pair_->b_to_a, start}};
        if (!try_plane(attempt)) refine(attempt, depth);
    };
    if (!whole.is_cap()) {
        const int first = nearest[split.direction] < whole.rect.middle()[split.direction] ? 0 : 1;
        for (const int which : {first, 1 - first}) {
            const Element half = whole.half(split.direction, which);
            visit(half, half.rect.clamp(nearest));
        }
        return;
    }
    // Bézier children go first: only they have points to offer.
    const auto children = context_.caps.children(*(is_a ? pair_->a : pair_->b).rules, *whole.patch);
    for (const bool caps : {false, true}) {
        for (const Patch& child : children) {
            if (child.is_cap() == caps) visit({&child}, Vec2(0.5));
        }
    }
}

}  // namespace sleve::detail
