#include "engine/src/contact/collector.hpp"

#include "engine/src/contact/corners.hpp"
#include "engine/src/contact/selection.hpp"
#include "engine/src/contact/surroundings.hpp"

namespace sleve::detail {
namespace {

std::uint64_t key_of(const Patch& a, const Patch& b) {
    return scrambled(reinterpret_cast<std::uintptr_t>(&a)) + reinterpret_cast<std::uintptr_t>(&b);
}

bool touches(const Patch& cap, const Facing& facing, int side) {
    const Vec2 at = facing.patch[side]->place.at(facing.at(side));
    return glm::all(glm::lessThanEqual(glm::abs(at - cap.place.middle()), 0.501 * cap.place.size()));
}

/// How far a pair is from being a minimum of more than its own patches.
double unrest(const PairSolver& solver, const Facing& facing) {
    const double pull = std::max({0.0, solver.seam_pull(facing, 0), solver.seam_pull(facing, 1)});
    return facing.is_valid ? pull : pull + level_slope;
}

int side_to_split(const Patch& a, const Patch& b) {
    return a.is_cap() && (!b.is_cap() || span_of(a) >= span_of(b)) ? 0 : 1;
}

Facing nothing() { return {.witness = {}, .gap = infinity}; }

}  // namespace

Collector::Collector(const ContactScene& scene, ContactLists& lists, std::int64_t budget)
    : scene_(scene), lists_(lists), budget_(budget), boxes_(scene.pair.gap_query()) {
    lists.found.clear();
    lists.level.clear();
    lists.flat_points.clear();
    lists.crossings.clear();
    lists.solved.clear();
    lists.outcomes.clear();
}

void Collector::search(double range, std::vector<WatchedPair>* watched, double turned) {
    lists_.reached.clear();
    lists_.is_reached.clear();
    lists_.due.clear();
    reached_ = watched != nullptr ? watched : &lists_.reached;
    turned_ = turned;
    boxes_.cutoff = scene_.pair.box_cutoff(range);
    // A later search is for an overlap that the first could not explain, and takes everything.
    uses_cones_ = lists_.outcomes.empty() && range > scene_.probe_length();
    skin_ = watched != nullptr ? range - scene_.margin : 0;
    bvh::traverse(scene_.pair.a.nodes, scene_.pair.b.nodes, *this);
    for (std::size_t k = 0; k < lists_.due.size(); ++k) lists_.due[k].watched = &(*reached_)[k];
    solve_due();
}

void Collector::revisit(std::span<WatchedPair> watched, double turned) {
    turned_ = turned;
    lists_.due.clear();
    for (WatchedPair& pair : watched) {
        if (!pair.leeway.is_spent(scene_.pair.b_to_a, turned)) continue;
        ++scene_.work.leaves;
        lists_.due.push_back({&pair,
                              {scene_.pair.a.element(pair.leaf_a, *caps_).patch,
                               scene_.pair.b.element(pair.leaf_b, *caps_).patch}});
    }
    solve_due();
}

void Collector::leaves(std::uint32_t leaf_a, std::uint32_t leaf_b) {
    ++scene_.work.leaves;
    is_clear_ = false;
    const Element a = scene_.pair.a.element(leaf_a, *caps_);
    const Element b = scene_.pair.b.element(leaf_b, *caps_);
    const std::uint64_t key = key_of(*a.patch, *b.patch);
    if (lists_.solved.contains(key) || !lists_.is_reached.find_or_add(key).second) return;
    reached_->push_back({leaf_a, leaf_b, a.rect.middle(), b.rect.middle()});
    lists_.due.push_back({nullptr, {a.patch, b.patch}});
}

void Collector::solve_due() {
    constexpr int many_flat_pairs = 4;
    constexpr std::size_t much_work = 100;
    const auto is_much_work = [&](std::span<const DuePair> pairs) {
        std::size_t work = 0;
        for (const DuePair& pair : pairs.first(std::min(pairs.size(), much_work)))
            work += pair.patch[0]->is_cap() || pair.patch[1]->is_cap() ? 8U : 1U;
        return work >= much_work;
    };
    int flat_count = 0;
    Facing flattest;
    for (std::span<DuePair> rest = lists_.due; !rest.empty();) {
        const std::size_t before = lists_.level.size();
        watch(rest.front());
        rest = rest.subspan(1);
        for (const Candidate& level : std::span(lists_.level).subspan(before)) {
            if (!level.is_flat || are_sheets(scene_, level.facing)) continue;
            // Only a pair whose normal is that of both faces gives the plateau's.
            if (std::max(level.facing.pull_on(0), level.facing.pull_on(1)) > level_slope / 4) continue;
            if (flat_count++ == 0 || level.facing.curvature() < flattest.curvature()) flattest = level.facing;
        }
        if (flat_count < many_flat_pairs) continue;
        flat_count = 0;
        if (is_much_work(rest)) rest = solve_on_plateau(rest, flattest);
    }
}

std::span<DuePair> Collector::solve_on_plateau(std::span<DuePair> due, const Facing& flat) {
    Plateau plateau(scene_, flat, lists_.extents);
    lists_.on_plateau.clear();
    for (std::size_t before = 0; before != due.size();) {
        before = due.size();
        const auto stays_out = [&](const DuePair& pair) {
            if (plateau.bounds(*pair.patch[0], *pair.patch[1])[0] > scene_.margin) return false;
            if (!plateau.take_in(*pair.patch[0], *pair.patch[1])) return true;
            lists_.on_plateau.push_back({{pair.patch[0], pair.patch[1]}});
            return false;
        };
        due = {due.begin(), std::partition(due.begin(), due.end(), stays_out)};
    }
    plateau.choose_slope(std::min(0.0, distance_of(flat)));
    for (Plateau::Pair& pair : lists_.on_plateau)
        pair.bounds = plateau.bounds(*pair.patch[0], *pair.patch[1]);
    for (std::size_t goal = 0; goal < Plateau::goals; ++goal) pursue(plateau, goal);
    for (Candidate& level : lists_.level) {
        if (!plateau.holds(level.facing)) continue;
        level.plane = flat.witness.normal;
        level.slope = plateau.slope();
        level.open_ways = 0;
        for (std::size_t goal = 1; goal < Plateau::goals; ++goal)
            level.open_ways |= plateau.may_serve(level.facing, goal) ? 1U << (goal - 1) : 0;
    }
    return due;
}

void Collector::pursue(Plateau& plateau, std::size_t goal) {
    std::vector<Plateau::Pair>& heap = lists_.on_plateau;
    const auto is_worse = [goal](const Plateau::Pair& a, const Plateau::Pair& b) {
        return a.bounds[goal] > b.bounds[goal];
    };
    std::make_heap(heap.begin(), heap.end(), is_worse);
    for (std::size_t offered = 0; !ran_out();) {
        for (; offered < lists_.level.size(); ++offered) plateau.offer(lists_.level[offered].facing, goal);
        if (heap.empty() || heap.front().bounds[goal] >= plateau.cutoff(goal)) return;
        std::pop_heap(heap.begin(), heap.end(), is_worse);
        const Plateau::Pair best = heap.back();
        heap.pop_back();
        // A cap's hull says little, so it is split while it is large.
        const int side = side_to_split(*best.patch[0], *best.patch[1]);
        const Patch& cap = *best.patch[side];
        if (!cap.is_cap() || span_of(cap) < 0.02 * scene_.scale) {
            visit(*best.patch[0], *best.patch[1], {});
            continue;
        }
        for (const Patch& child : caps_->children(*scene_.body(side).rules, cap)) {
            Plateau::Pair pair = best;
            pair.patch[side] = &child;
            pair.bounds = plateau.bounds(*pair.patch[0], *pair.patch[1]);
            if (pair.bounds[0] > scene_.margin) continue;
            heap.push_back(pair);
            std::push_heap(heap.begin(), heap.end(), is_worse);
        }
    }
}

void Collector::watch(const DuePair& due) {
    WatchedPair& pair = *due.watched;
    safe_motion_ = infinity;
    lever_ = 0;
    const Facing lowest = visit(*due.patch[0], *due.patch[1], {pair.at_a, pair.at_b});
    if (reached_ == &lists_.reached) return;
    const Frame& b_to_a = scene_.pair.b_to_a;
    if (lowest.patch[0] == nullptr) {
        pair.leeway = {Vec3(0), b_to_a.translation, turned_, scene_.pair.b.reach, safe_motion_};
        return;
    }
    const Vec2 spans{span_of(*due.patch[0]), span_of(*due.patch[1])};
    const Vec3& anchor = lowest.point[spans.x < spans.y ? 0 : 1];
    pair.leeway = {b_to_a.undo(anchor), anchor, turned_, std::max(lever_, std::min(spans.x, spans.y)),
                   safe_motion_};
    // A sheet is solved from both sides, and from the wrong one its last minimum is a crest to stall on.
    if (are_sheets(scene_, lowest)) return;
    const bool is_leaving =
        unrest(PairSolver(scene_, *lowest.patch[0], *lowest.patch[1]), lowest) > 2 * level_slope;
    if ((lowest.is_valid || is_leaving) && lowest.patch[0] == due.patch[0] &&
        lowest.patch[1] == due.patch[1]) {
        pair.at_a = lowest.witness.a;
        pair.at_b = lowest.witness.b;
    }
}

Facing Collector::visit(const Patch& a, const Patch& b, const Witness& start) {
    const auto [index, is_new] = lists_.solved.find_or_add(key_of(a, b));
    if (!is_new) return lists_.outcomes[index];
    const std::size_t slot = index = lists_.outcomes.size();
    lists_.outcomes.push_back(nothing());
    ++scene_.work.pieces;
    if (ran_out()) return nothing();
    const Facing lowest = a.is_cap() || b.is_cap() ? visit_cap(a, b, start) : solve(a, b, start);
    return lists_.outcomes[slot] = lowest;
}

/// Solves the cap's ring of patches, and goes on inward only while they point that way.
Facing Collector::visit_cap(const Patch& a, const Patch& b, const Witness& start) {
    const int side = side_to_split(a, b);
    const Patch& cap = side == 0 ? a : b;
    const auto children = caps_->children(*scene_.body(side).rules, cap);
    const std::size_t level_before = lists_.level.size();
    Facing lowest = nothing();
    // Gaps along different normals do not compare, so the pair that is nearest to rest guides too.
    Facing calmest = nothing();
    double least_unrest = infinity;
    const auto enter = [&](const Patch& child) {
        const Facing facing =
            side == 0 ? visit(child, b, {Vec2(0.5), start.b}) : visit(a, child, {start.a, Vec2(0.5)});
        if (facing.patch[0] == nullptr) return;
        if (facing.is_valid != lowest.is_valid ? facing.is_valid : facing.gap < lowest.gap) lowest = facing;
        const double own = unrest(PairSolver(scene_, *facing.patch[0], *facing.patch[1]), facing);
        if (own < least_unrest) calmest = facing;
        least_unrest = std::min(least_unrest, own);
    };
    bool has_ring = false;
    for (const Patch& child : children) {
        has_ring |= !child.is_cap();
        if (!child.is_cap()) enter(child);
    }
    const bool is_level = lists_.level.size() > level_before;
    // A second pass lets one cap lead into its sibling.
    std::uint32_t entered = 0;
    for (std::uint32_t before = ~0U; before != entered;) {
        before = entered;
        std::uint32_t bit = 1;
        for (const Patch& child : children) {
            const bool is_open = child.is_cap() && child.level < deepest_level && (entered & bit) == 0;
            if (is_open && (!has_ring || leads_into(child, side, lowest, is_level) ||
                            leads_into(child, side, calmest, is_level))) {
                enter(child);
                entered |= bit;
            }
            bit <<= 1U;
        }
    }
    return lowest;
}

bool Collector::leads_into(const Patch& cap, int side, const Facing& beside, bool is_level) {
    const double span = span_of(cap);
    if (beside.patch[0] == nullptr || span < scene_.tip_size() / 2) return false;
    safe_motion_ = std::min(safe_motion_, span / 4);
    const Frame& b_to_a = scene_.pair.b_to_a;
    const Vec3 up = side == 0 ? beside.witness.normal : -b_to_a.unturn(beside.witness.normal);
    const double rise =
        hull_support(cap.net, up) - glm::dot(up, side == 0 ? beside.point[0] : b_to_a.undo(beside.point[1]));
    if (distance_of(beside) - std::max(2 * span, rise) > scene_.margin) return false;
    const bool is_smooth = cap.smooth_sides == all_sides;
    const bool may_end_a_slide = is_level && (!is_smooth || span > 0.02 * scene_.scale);
    const bool points_inward = touches(cap, beside, side) && beside.pull_on(side) > resting_pull;
    if (!points_inward && !may_end_a_slide) return false;

    const PairSolver solver(scene_, *beside.patch[0], *beside.patch[1]);
    const double turning = turning_in(cap) + 2 * span * beside.curvature_of[1 - side];
    const bool other_slides_off = solver.seam_pull(beside, 1 - side) > 2 * level_slope + 2 * turning &&
                                  8 * span < span_of(*beside.patch[1 - side]);
    const bool slides_across =
        is_smooth && beside.pull_on(side) > turning + (may_end_a_slide ? level_slope : 0);
    return !other_slides_off && !slides_across;
}

double Collector::distance_of(const Facing& facing) const {
    return facing.gap - scene_.pair.a.face(*facing.patch[0]).radius -
           scene_.pair.b.face(*facing.patch[1]).radius;
}

Facing Collector::solve(const Patch& a, const Patch& b, const Witness& start) {
    const PairSolver solver(scene_, a, b);
    PairJet jet = solver.jet_at(start, {}, {});
    const auto [count, normal] = solver.starts(jet);
    if (count == 0) {
        safe_motion_ = std::min(safe_motion_, 0.05 * scene_.scale);
        lever_ = scene_.scale;
        return nothing();
    }
    jet.witness.normal = normal;
    Facing lowest = solver.lowest_from(jet);
    if (count == 2) {
        // Sheets that do not cross are on one side of each other, and then only that side counts.
        Facing other = solver.lowest({start.a, start.b, -normal});
        if (lowest.gap < 0 && other.gap < 0) {
            lists_.crossings.push_back(lowest.point[0]);
            // A contact between sheets counts as deep only beside a crossing that the same query saw.
            safe_motion_ = 0;
        }
        const auto is_minimum = [&](const Facing& facing) {
            return facing.is_valid &&
                   std::max(solver.seam_pull(facing, 0), solver.seam_pull(facing, 1)) <= resting_pull;
        };
        if (is_minimum(other) != is_minimum(lowest) ? is_minimum(other) : other.gap > lowest.gap)
            std::swap(lowest, other);
        judge(solver, other);
    }
    judge(solver, lowest);
    if (count == 1 && are_polygons(lowest) &&
        !(lowest.is_valid && glm::dot(lowest.witness.normal, normal) > 0.99))
        add_sunken_corners({.patch = {&a, &b}, .witness = {start.a, start.b, normal}});
    for (int side = 0; side < 2; ++side) solve_corners(solver, lowest, side);
    return lowest;
}

/// A corner that has sunk deeper than it reaches over a face leaves that face sideways, by Newton's method.
/// The next face then bars that way.
void Collector::add_sunken_corners(const Facing& guess) {
    for (int k = 0; k < 8; ++k) {
        const std::optional<Facing> corner = corner_on_face(scene_, guess, k / 4, {k & 1, k >> 1 & 1});
        if (!corner || corner->gap > scene_.margin || corner->pull_on(k / 4) > level_slope ||
            !corner->is_at_rest(level_slope))
            continue;
        lists_.level.push_back({.facing = *corner, .distance = distance_of(*corner), .is_flat = true});
        safe_motion_ = 0;
        return;
    }
}

/// In a hollow, each corner of a flat face is a minimum of its own.
void Collector::solve_corners(const PairSolver& solver, const Facing& base, int side) {
    const Patch& patch = *base.patch[side];
    const Net& other = base.patch[1 - side]->net;
    if (patch.net.degree_u == 0 || std::max(other.degree_u, other.degree_v) < 2 ||
        distance_of(base) > scene_.margin + span_of(patch) / 4)
        return;
    for (int corner = 0; corner < (patch.net.is_surface() ? 4 : 2); ++corner) {
        const unsigned sides =
            side_bit(0, corner % 2) | (patch.net.is_surface() ? side_bit(1, corner / 2) : 0);
        const Vec2 at{corner % 2, corner >> 1};
        if ((patch.smooth_sides & sides) != 0 ||
            (base.at(side).x == at.x && (!patch.net.is_surface() || base.at(side).y == at.y)))
            continue;
        Witness start = base.witness;
        (side == 0 ? start.a : start.b) = at;
        const Facing facing =
            side == 0 ? solver.lowest(start, {at, at}, {}) : solver.lowest(start, {}, {at, at});
        // The gap must not close going in from the corner.
        const double least_pull =
            std::min(facing.pull[std::size_t{2} * static_cast<std::size_t>(side)], facing.pull[2 * side + 1]);
        if (least_pull >= 0) judge(solver, facing);
    }
}

void Collector::judge(const PairSolver& solver, const Facing& facing) {
    const double distance = distance_of(facing);
    const double seam_pull = std::max(solver.seam_pull(facing, 0), solver.seam_pull(facing, 1));
    if (facing.gap < deepest_.gap) deepest_ = facing;
    // A move of this length turns the faces against each other by about a radian.
    const double radius = 1 / (facing.curvature() + 1 / scene_.scale);
    const double until_level = (seam_pull - level_slope) * radius / 2;
    lever_ = std::max(lever_, radius);
    safe_motion_ = std::min(safe_motion_, std::max({0.0, until_level, (distance - scene_.margin) / 2}));
    if (!facing.is_valid || distance > scene_.margin || seam_pull > level_slope) return;
    if (!facing.is_at_rest(level_slope / 4)) return;

    bool is_minimum = seam_pull <= resting_pull;
    for (int side = 0; side < 2; ++side) {
        const bool is_steep = facing.pull_on(side) > level_slope;
        if (!is_minimum && (!is_steep || solver.seam_pull(facing, side) >= 0)) continue;
        if (is_exposed(scene_, facing, side)) continue;
        is_minimum = false;
        if (is_steep &&
            std::min(facing.pull[side == 0 ? 0 : 2], facing.pull[side == 0 ? 1 : 3]) > level_slope)
            return;
    }
    const Candidate candidate{facing, distance, 0, solver.is_flat(facing)};
    lists_.level.push_back(candidate);
    if (is_minimum) lists_.found.push_back(candidate);
}

void Collector::add_unsettled() {
    const auto is_lower = [](const Candidate& a, const Candidate& b) { return a.distance < b.distance; };
    const auto level = std::min_element(lists_.level.begin(), lists_.level.end(), is_lower);
    if (level == lists_.level.end()) return;
    const Facing& facing = level->facing;
    const auto stands_for_it = [&](const Candidate& other) {
        return other.distance <= level->distance + scene_.tolerance;
    };
    if (std::any_of(lists_.found.begin(), lists_.found.end(), stands_for_it)) return;
    for (int side = 0; side < 2; ++side) {
        if (facing.pull_on(side) > level_slope && !is_exposed(scene_, facing, side)) return;
    }
    lists_.found.push_back(*level);
    lists_.found.back().is_settled = false;
}

}  // namespace sleve::detail
