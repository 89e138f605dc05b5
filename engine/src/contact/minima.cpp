// A contact with gap d, normal n and points p stands for a pair of boxes or elements if, for one side or the
// other, every pair of their points has
//     n · (b - a) >= d + rise(|x - p|²),   where x is the point on that side.
// Such a pair is dropped, so the cost follows the number of contacts and not the area within the margin.
#include "engine/src/contact/minima.hpp"

#include "engine/src/contact/facing.hpp"
#include "engine/src/query/nearest.hpp"

namespace sleve::detail {
namespace {

/// A share of the scale. Elements with a larger radius may lead on from a contact to a line or a face that no
/// other pair of elements would show.
constexpr double long_element = 0.1;
/// A share of the scale: the radius of a cap that is opened no further, unless the proof needs it.
constexpr double small_cap = 0.05;
/// So many pairs that lie level with a contact are a line or a face.
constexpr int many_candidates = 6;

/// For each box of a node, the most of way · (x - place), and the most of that plus bend |x - place|².
struct Reaches {
    Reaches(const bvh::Node& node, const glm::vec3& way, const glm::vec3& place, float bend) {
        float off[3][4];
        for (int slot = 0; slot < 4; ++slot) {
            for (int x = 0; x < 3; ++x) off[x][slot] = node.center[x][slot] - place[x];
            plain[slot] = way.x * off[0][slot] + way.y * off[1][slot] + way.z * off[2][slot];
            raised[slot] = plain[slot] + bend * (off[0][slot] * off[0][slot] + off[1][slot] * off[1][slot] +
                                                 off[2][slot] * off[2][slot]);
        }
        for (int k = 0; k < 3; ++k) {
            const auto& axis = node.axis[k];
#pragma GCC unroll 1
            for (int slot = 0; slot < 4; ++slot) {
                const float half = node.half_extent[k][slot];
                const float along = way.x * axis[0][slot] + way.y * axis[1][slot] + way.z * axis[2][slot];
                const float away = off[0][slot] * axis[0][slot] + off[1][slot] * axis[1][slot] +
                                   off[2][slot] * axis[2][slot];
                plain[slot] += std::abs(along) * half;
                raised[slot] += (std::abs(along + 2 * bend * away) + bend * half) * half;
            }
        }
    }

    float plain[4], raised[4];
};

}  // namespace

bool stands_for(const ContactProblem& problem, const PointPair& contact, const PointPair& other) {
    const double apart =
        std::min(squared(other.point[0] - contact.point[0]), squared(other.point[1] - contact.point[1]));
    // A shift by m closes a gap whose normal differs by t by m t more, which is at most lever t² + m² / (4
    // lever).
    const double lever =
        0.025 * problem.scale + problem.margin - problem.radii + glm::length(problem.middle_travel);
    return other.gap >= contact.gap + problem.rise(apart) +
                            lever * squared(other.normal() - contact.normal()) - problem.tolerance / 2;
}

MinimaSearch::MinimaSearch(const ContactProblem& problem, const PairSolver& solver)
    : problem_(problem),
      solver_(solver),
      goal_(Goal::crossing),
      tolerance_(problem.tolerance),
      range_(problem.touching),
      boxes_(solver.pair().gap_query()) {
    boxes_.cutoff = solver.pair().box_cutoff(range_ - problem.radii);
    lists_.unproved.clear();
}

MinimaSearch::MinimaSearch(const ContactProblem& problem, const PairSolver& solver, double tolerance,
                           double closing)
    : MinimaSearch(problem, solver) {
    goal_ = Goal::contacts;
    tolerance_ = tolerance;
    closing_ = closing;
    range_ += problem.margin + closing + problem.swing + glm::length(problem.middle_travel);
    lists_.candidates.clear();
}

bool MinimaSearch::spend() {
    if (!is_over() && !context_.spend()) boxes_.cutoff = -1;
    return !is_over();
}

double MinimaSearch::range_at(const Vec3& point, const Vec3& normal) const {
    if (goal_ == Goal::crossing) return range_;
    return std::max(problem_.touching, problem_.margin_at(point, normal) +
                                           std::min(closing_, glm::dot(normal, solver_.shift())));
}

double MinimaSearch::needed() const {
    const double widest = goal_ == Goal::crossing ? 0 : problem_.margin + closing_;
    return std::max(0.0, std::min(least_, widest) - 0.98 * tolerance_) + solver_.pair().pad;
}

unsigned MinimaSearch::lanes_in_cell(bvh::Boxes a, bvh::Boxes b) const {
    const Frame& b_to_a = solver_.pair().b_to_a;
    unsigned open = bvh::used_lanes(a, b);
    for (const Cut& cut : problem_.cell) {
        const Vec3 place = cut.offset * cut.normal;
        const Reaches of_a(*a.node, -cut.normal, place, 0);
        const Reaches of_b(*b.node, -b_to_a.unturn(cut.normal), b_to_a.undo(place + solver_.shift()), 0);
        open = bvh::lanes_where(a, b, open,
                                [&](int i, int j) { return std::min(of_a.plain[i], of_b.plain[j]) >= 0; });
    }
    return open;
}

unsigned MinimaSearch::test(bvh::Boxes a, bvh::Boxes b, bvh::Lanes& out) {
    if (!context_.spend_node()) boxes_.cutoff = -1;
    unsigned open = is_over() ? 0 : box_gaps_(boxes_, a, b, out);
    if (open != 0 && !problem_.cell.empty()) open &= lanes_in_cell(a, b);
    const auto bend = static_cast<float>(problem_.bend);
    // With the plane through its own points, a contact's gap cancels.
    const auto room = static_cast<float>(tolerance_ / 2 - solver_.pair().box_pad);
    for (const Minimum& minimum : minima_) {
        if (open == 0) return 0;
        const Reaches of_a(*a.node, minimum.way[0], minimum.place[0], bend);
        const Reaches of_b(*b.node, minimum.way[1], minimum.place[1], bend);
        open = bvh::lanes_where(a, b, open, [&](int i, int j) {
            return std::min(of_a.raised[i] + of_b.plain[j], of_a.plain[i] + of_b.raised[j]) > room;
        });
    }
    // Cones say where no contact is, but not that nothing is near.
    return is_proved_ && open != 0 ? FacingTest(problem_, solver_.pair()).lanes(a, b, open) : open;
}

bool MinimaSearch::lies_above(const Minimum& minimum, const Part& a, const Part& b, double gap) const {
    const PointPair& contact = minimum.points;
    // The paraboloid is bounded by its tangent plane at the ball's centre, or at a cap's control points.
    const auto raised = [&](int side, const Part& part) {
        if (part.element.is_cap()) {
            double most = -infinity;
            for (int k = 0; k < part.element.net().count; ++k) {
                const Vec3 off = part.element.net().point(k) - minimum.place[side];
                most = std::max(most, glm::dot(minimum.way[side], off) + problem_.rise(squared(off)));
            }
            return most + (side == 0 ? 1 : -1) * glm::dot(contact.normal(), contact.point[side]);
        }
        const Vec3 off = part.ball.center - contact.point[side];
        const Vec3 slope = 2 * problem_.bend * off;
        return solver_.support(side, part.element,
                               slope + (side == 0 ? contact.normal() : -contact.normal())) -
               glm::dot(slope, part.ball.center) +
               problem_.rise(squared(off) + part.ball.radius * part.ball.radius);
    };
    const double plain_b = solver_.support(1, b.element, -contact.normal());
    const double room = tolerance_ / 2 - contact.gap - solver_.pair().pad;
    return raised(0, a) + plain_b <= room || raised(1, b) - gap - plain_b <= room;
}

MinimaSearch::Part MinimaSearch::part_of(int side, std::uint32_t leaf, bvh::Boxes box) const {
    const auto triple = [&](const float(&rows)[3][4]) {
        return Vec3(rows[0][box.slot], rows[1][box.slot], rows[2][box.slot]);
    };
    const Vec3 center = triple(box.node->center);
    return {problem_.body(side).element(leaf, context_.caps),
            {side == 0 ? center : solver_.pair().b_to_a(center),
             glm::length(triple(box.node->half_extent)) + solver_.pair().box_pad}};
}

void MinimaSearch::leaves(std::uint32_t leaf_a, std::uint32_t leaf_b) {
    ++context_.work.leaves;
    const Part a = part_of(0, leaf_a, entered_[0]);
    const Part b = part_of(1, leaf_b, entered_[1]);
    double reached = infinity;
    visit(a, b, {a.element.rect.middle(), b.element.rect.middle()}, reached);
}

void MinimaSearch::visit(const Part& a, const Part& b, const Witness& start, double& reached) {
    for (const Minimum& minimum : minima_) {
        const double gap = -solver_.support(0, a.element, minimum.points.normal()) -
                           solver_.support(1, b.element, -minimum.points.normal()) - solver_.pair().pad;
        if (gap > range_) return;
        if (gap < minimum.points.gap - tolerance_ / 2) continue;
        if (lies_above(minimum, a, b, gap)) return;
        if (level_pairs_ < many_candidates) continue;
        if (!spend()) return;
        // Within a face only the outline matters, so these are solved if and when that needs them.
        const Vec3 place = (a.ball.radius < b.ball.radius ? a : b).ball.center;
        const Witness middles{a.element.rect.middle(), b.element.rect.middle(), minimum.points.normal()};
        lists_.candidates.push_back(
            {{{a.element, b.element}, middles, {place, place}, std::max(gap, minimum.points.gap)},
             {a.ball, b.ball},
             Candidate::Kind::rough});
        return;
    }
    if (!spend()) return;
    PointPair points = solver_.nearest(a.element, b.element, start, {range_, std::min(least_, range_)});
    // From the middle of a far larger element, the first step's estimate says nothing of the gap.
    if (points.gap == infinity && points.is_on_surfaces() &&
        std::max(a.ball.radius, b.ball.radius) > problem_.scale)
        points = solver_.nearest(a.element, b.element, {points.witness.a, points.witness.b},
                                 {range_, std::min(least_, range_)});
    if (points.is_on_surfaces() && points.gap <= problem_.touching) return record(points, a.ball, b.ball);
    const double gap = solver_.plane_gap(a.element, b.element, points.witness);
    const double range = range_at(points.point[0], points.normal());
    if (gap > range) return;
    if (!points.is_on_surfaces() && goal_ == Goal::contacts) {
        // A walk from its rings finds what a small cap holds.
        const double radius =
            std::max(a.element.is_cap() ? a.ball.radius : 0, b.element.is_cap() ? b.ball.radius : 0);
        if (gap < reached - tolerance_ &&
            radius > (reached < infinity ? small_cap * problem_.scale : tolerance_))
            return open_cap(a, b, points, reached);
        points.gap = std::max(gap, least_);
        lists_.candidates.push_back(
            {points, {a.ball, b.ball}, Candidate::Kind::minor, radius > long_element * problem_.scale});
    }
    if (!is_proved_ && gap <= needed())
        lists_.unproved.push_back({a.element, b.element, points.witness, gap});
    if (!points.is_on_surfaces()) return;
    reached = std::min({reached, points.gap, range_});
    if (points.gap <= range) record(points, a.ball, b.ball);
    // Long elements in a hollow can hold a minimum at each corner, of which Newton's method finds one.
    if (goal_ == Goal::contacts && std::min(a.ball.radius, b.ball.radius) > long_element * problem_.scale &&
        gap < points.gap - tolerance_) {
        points.gap = std::max(gap, least_);
        points.is_settled = false;
        lists_.candidates.push_back({points, {a.ball, b.ball}, Candidate::Kind::minor, true});
    }
}

void MinimaSearch::open_cap(const Part& a, const Part& b, const PointPair& rough, double& reached) {
    const int side = !b.element.is_cap() || (a.element.is_cap() && a.ball.radius > b.ball.radius) ? 0 : 1;
    context_.caps.for_each_child(
        *problem_.body(side).rules, *rough.element[side].patch, [&](const Patch& child) {
            if (is_over()) return;
            const Vec3 center = Element{&child}.evaluate(context_.simd, Vec2(0.5)).p;
            double radius = 0;
            for (int k = 0; k < child.net.count; ++k)
                radius = std::max(radius, squared(child.net.point(k) - center));
            const Part part{{&child},
                            {side == 0 ? center : solver_.pair().b_to_a(center), std::sqrt(radius)}};
            Witness start = rough.witness;
            (side == 0 ? start.a : start.b) = Vec2(0.5);
            side == 0 ? visit(part, b, start, reached) : visit(a, part, start, reached);
        });
}

void MinimaSearch::record(const PointPair& points, const Ball& ball_a, const Ball& ball_b) {
    if (points.gap <= problem_.touching) {
        crossing_ = points;
        boxes_.cutoff = -1;
    }
    if (is_over() || goal_ == Goal::crossing) return;
    const auto is_known = [&](const PointPair& other) {
        return std::ranges::any_of(
            minima_, [&](const Minimum& minimum) { return stands_for(problem_, minimum.points, other); });
    };
    const bool is_long = std::min(ball_a.radius, ball_b.radius) > long_element * problem_.scale;
    const bool is_on_slope = PairSolver::is_on_slope(points);
    if (is_on_slope) {
        // A walk would only find sooner what the search finds anyway, so it is for slopes that lead somewhere
        // new.
        const auto drains_to = [&](const Minimum& minimum) {
            const double near = 2 * (std::min(ball_a.radius, ball_b.radius) + points.gap);
            const PointPair& contact = minimum.points;
            return points.gap > contact.gap &&
                   (squared(points.point[0] - contact.point[0]) < near * near ||
                    glm::dot(contact.normal(), points.point[1] - points.point[0]) >
                        contact.gap + problem_.rise(squared(points.point[0] - contact.point[0])));
        };
        if (std::ranges::any_of(minima_, drains_to) || is_known(points)) return;
    } else if (!points.is_settled && points.gap > least_ - tolerance_ / 4) {
        return;
    } else if (is_known(points)) {
        lists_.candidates.push_back({points, {ball_a, ball_b}, Candidate::Kind::minor, is_long});
        return;
    }
    const PointPair lowest = solver_.walk(points, level_slope);
    if (lowest.gap <= problem_.touching) return record(lowest, ball_a, ball_b);
    least_ = std::min(least_, lowest.gap);
    const bool has_slope = lowest.gap < points.gap - problem_.tolerance / 4;
    if ((!lowest.is_settled || PairSolver::is_on_slope(lowest)) && lowest.gap > least_) return;
    if (!has_slope) {
        lists_.candidates.push_back({lowest, {ball_a, ball_b}, Candidate::Kind::minimum, is_long});
    } else if (!is_known(lowest)) {
        lists_.candidates.push_back({lowest, {{lowest.point[0]}, {lowest.point[1]}}});
    }
    add_minimum(lowest, has_slope);
}

void MinimaSearch::add_minimum(const PointPair& points, bool has_slope) {
    // A face holds endless minima, and one of them prunes as much as all.
    for (const Minimum& known : minima_) {
        const bool is_level =
            glm::dot(known.points.normal(), points.normal()) > 1 - level_slope * level_slope / 2;
        if (stands_for(problem_, known.points, points)) return;
        if (is_level && !has_slope) ++level_pairs_;
        if (is_level && !has_slope && points.gap > least_ - tolerance_ / 4 &&
            known.points.gap < points.gap + tolerance_ / 4)
            return;
    }
    minima_.erase_if([&](const Minimum& known) { return stands_for(problem_, points, known.points); });
    const Frame& b_to_a = solver_.pair().b_to_a;
    // B's plane is set by the gap, which takes in the radii and any error across the normal.
    const Vec3 on_b = points.point[0] + points.gap * points.normal();
    const Minimum minimum{
        points, {points.normal(), -b_to_a.unturn(points.normal())}, {points.point[0], b_to_a.undo(on_b)}};
    if (!minima_.is_full()) {
        minima_.insert(points.gap <= least_ ? 0 : minima_.size(), minimum);
    } else if (points.gap <= least_) {
        minima_[0] = minimum;
    }
}

void MinimaSearch::prove(const Unproved& pair, int depth) {
    if (pair.gap > needed() || !spend()) return;
    context_.work.depth = std::max(context_.work.depth, depth);
    const Element& a = pair.a;
    const Element& b = pair.b;
    const BodyPair& bodies = solver_.pair();
    const PairJet jet(context_.simd, a, b, bodies.b_to_a, pair.witness);
    Step step{};
    step.witness = pair.witness;
    step.middle = jet.a.p + jet.offset / 2.0;
    if (problem_.convex == nullptr &&
        quadric_separates(context_.simd, bodies, a, b, jet, step, needed() + solver_.extra_radii(a, b)))
        return;
    const Split split =
        choose_split(context_.simd, a, b, jet, pair.witness.normal, length_share_of(Bound::automatic));
    constexpr int deepest = 400;
    if (split.side < 0 || depth == deepest) {
        has_unresolved_ = true;
        return;
    }
    const Element& whole = split.side == 0 ? a : b;
    const Vec2& foot = split.side == 0 ? pair.witness.a : pair.witness.b;
    const auto refine = [&](const Element& child, const Vec2& at) {
        Unproved next = pair;
        (split.side == 0 ? next.a : next.b) = child;
        (split.side == 0 ? next.witness.a : next.witness.b) = at;
        if (is_over() || solver_.plane_gap(next.a, next.b, next.witness) > needed()) return;
        const PointPair points = solver_.nearest(next.a, next.b, next.witness, {std::min(least_, range_)});
        if (points.is_on_surfaces() &&
            points.gap <= std::max(problem_.touching, std::min(least_ - tolerance_ / 4, range_)))
            record(points, {points.point[0]}, {points.point[1]});
        prove({next.a, next.b, points.witness, solver_.plane_gap(next.a, next.b, points.witness)}, depth + 1);
    };
    if (!whole.is_cap()) {
        const int first = foot[split.direction] < whole.rect.middle()[split.direction] ? 0 : 1;
        for (const int which : {first, 1 - first}) {
            const Element half = whole.half(split.direction, which);
            refine(half, half.rect.clamp(foot));
        }
        return;
    }
    for (const bool caps : {false, true}) {
        for (const Patch& child : context_.caps.children(*problem_.body(split.side).rules, *whole.patch)) {
            if (child.is_cap() == caps) refine({&child}, Vec2(0.5));
        }
    }
}

void MinimaSearch::seed(const PointPair& points) {
    if (is_over()) return;
    const PointPair here = solver_.nearest(points.element[0], points.element[1], points.witness);
    record(here, {here.point[0]}, {here.point[1]});
}

void MinimaSearch::find_nearest() {
    const double radii = problem_.radii;
    const double widest = goal_ == Goal::crossing ? 0 : problem_.margin + closing_;
    NearestSearch search(context_, {.tolerance = goal_ == Goal::crossing ? problem_.touching : tolerance_,
                                    .enough = problem_.touching - radii,
                                    .farthest = widest - radii});
    const PointPair* start = minima_.empty() ? nullptr : &minima_[0].points;
    start != nullptr ? search.search(solver_.pair(), start->element[0], start->element[1], start->witness)
                     : search.search(solver_.pair());
    is_proved_ = true;
    has_unresolved_ = search.status() == Status::precision_limit && search.has_unresolved();
    const NearestSearch::Best& best = search.best();
    if (best.a != nullptr && search.nearest().upper + radii < std::min(range_, least_ - tolerance_ / 4))
        seed({{{best.a}, {best.b}}, best.witness});
    // Near the end of the budget the search settles for less.
    if (search.status() == Status::budget_exhausted) context_.give_up();
    if (search.has_enough() && !is_over() && !context_.has_run_out())
        crossing_ = solver_.nearest({best.a}, {best.b}, best.witness);
    if (search.has_enough() || goal_ == Goal::crossing) boxes_.cutoff = -1;
}

bool MinimaSearch::run() {
    if (!is_over() && problem_.convex == nullptr && problem_.cell.empty()) find_nearest();
    if (goal_ == Goal::contacts && !is_over()) {
        // Whatever B meets on its way is within half of its travel at the middle of the way.
        const Vec3 half = problem_.middle_travel / 2.0;
        const BodyPair halfway = problem_.shifted(solver_.shift() + half);
        boxes_ = halfway.gap_query();
        boxes_.cutoff = halfway.box_cutoff(range_ - problem_.radii - glm::length(half));
    }
    if (!is_over()) bvh::traverse(problem_.pair.a.nodes, problem_.pair.b.nodes, *this);
    // By now the least gap is known, which settles most of the pairs that their own planes did not.
    std::ranges::sort(lists_.unproved, {}, &Unproved::gap);
    for (const Unproved& pair : lists_.unproved) prove(pair, 0);
    if (goal_ == Goal::crossing) return !crossing_;
    // A walk that stalled on a slope was kept only for being the lowest so far.
    for (Candidate& candidate : lists_.candidates) {
        if (candidate.kind == Candidate::Kind::minimum && candidate.points.gap > least_ + tolerance_ &&
            PairSolver::is_on_slope(candidate.points))
            candidate.kind = Candidate::Kind::minor;
    }
    return !crossing_;
}

}  // namespace sleve::detail
