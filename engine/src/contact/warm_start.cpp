#include "engine/src/contact/warm_start.hpp"

#include "engine/src/query/nearest.hpp"

namespace sleve::detail {
namespace {

/// In tolerances: the most by which what a remembered contact stands for may dip below it.
constexpr double allowed_dip = 64;

}  // namespace

WarmStart::WarmStart(const ContactProblem& problem, ContactMemory& memory)
    : problem_(problem), memory_(memory) {
    const BodyPair& pair = problem.pair;
    const bool b_is_smaller = pair.b.reach < pair.a.reach;
    pose_ = b_is_smaller ? pair.b_to_a : inverse_of(pair.b_to_a);
    // A half-space's body is cut anew for each pose, so only its shape's frame lasts.
    pose_.translation += (b_is_smaller ? pair.a : pair.b).origin;
    if (std::exchange(memory.fingerprint, problem.fingerprint) != problem.fingerprint)
        memory.last_pose.reset();
    const bool is_first = !memory.last_pose;
    if (is_first) forget();
    if (!is_first) last_move_ = move_between(*memory.last_pose, pose_, problem.scale);
    memory.last_pose = pose_;
    // A turn by t dips a paraboloid by t² / (4 bend).
    const double most =
        problem.scale * std::min(2 * shallow, std::sqrt(4 * problem.bend * allowed_dip * problem.tolerance));
    const double step =
        std::max(is_first ? most / 16 : last_move_, glm::length(problem.middle_travel) + problem.swing);
    if (3 * step < most) lookout_ = std::clamp(12 * step, most / 8, most);
}

PointPair WarmStart::restored(const TrackedContact& tracked, const PairSolver& solver) const {
    PointPair points{.element = {}, .witness = {tracked.at[0], tracked.at[1], tracked.normal}};
    for (int side = 0; side < 2; ++side) {
        const Body& body = problem_.body(side);
        points.element[side] = {problem_.is_stored(side) ? &tracked.patch[side]
                                                         : body.patches + tracked.index[side]};
        const Vec3 point = tracked.point[side] - body.origin;
        points.point[side] = side == 0 ? point : solver.pair().b_to_a(point);
    }
    points.gap = glm::dot(points.normal(), points.point[1] - points.point[0]) -
                 solver.extra_radii(points.element[0], points.element[1]);
    std::copy_n(tracked.pull, 4, points.pull);
    return points;
}

void WarmStart::keep(TrackedContact& tracked, const PointPair& points, const PairSolver& solver) const {
    tracked.normal = points.normal();
    std::copy_n(points.pull, 4, tracked.pull);
    for (int side = 0; side < 2; ++side) {
        const Body& body = problem_.body(side);
        tracked.at[side] = points.at(side);
        tracked.point[side] =
            body.origin + (side == 0 ? points.point[0] : solver.pair().b_to_a.undo(points.point[1]));
        const Patch& patch = *points.element[side].patch;
        if (&patch == &tracked.patch[side]) continue;
        if (!problem_.is_stored(side)) {
            tracked.index[side] = &patch - body.patches;
            continue;
        }
        // A ring of a cap lasts only as long as its query.
        tracked.patch[side] = patch;
        if (patch.level == 0) continue;
        std::copy_n(patch.net.data, std::size(tracked.ring[side]), tracked.ring[side]);
        tracked.patch[side].net.data = tracked.ring[side];
    }
}

bool WarmStart::is_least(double gap) {
    if (gap <= problem_.touching || !problem_.is_stored(0) || !problem_.is_stored(1)) return true;
    const double distance = gap - problem_.radii;
    NearestSearch search(problem_.context,
                         {.tolerance = problem_.tolerance / 2, .enough = distance - problem_.tolerance / 2});
    search.search(problem_.pair, memory_.nearest);
    return !search.has_enough() && search.status() == Status::converged;
}

bool WarmStart::recall(std::vector<ManifoldPoint>& out) {
    out.clear();
    if (last_move_ > shallow * problem_.scale) return false;
    const PairSolver solver(problem_, Vec3(0));
    const double drift = move_between(memory_.searched_at, pose_, problem_.scale);
    const double needed =
        drift + glm::length(problem_.middle_travel) + problem_.swing + problem_.margin - memory_.margin;
    // The outline of a face dips in proportion to a turn, and not to its square.
    const bool has_corners =
        std::ranges::any_of(memory_.contacts, [](const TrackedContact& one) { return one.corner >= 0; });
    bool is_complete = needed <= memory_.lookout && problem_.tolerance == memory_.tolerance &&
                       (!has_corners || drift <= allowed_dip / 4 * problem_.tolerance);
    double least = infinity;
    for (TrackedContact& tracked : memory_.contacts) {
        const PointPair last = restored(tracked, solver);
        if (tracked.corner >= 0 && is_complete) {
            out.push_back({last, tracked.corner});
        } else if (tracked.corner > 0) {
            continue;
        } else if (is_complete && last.gap - drift > problem_.margin_at(last.point[0], last.normal())) {
            // It is out of the margin yet, and is solved when it comes near.
            continue;
        } else {
            const std::optional<PointPair> found = problem_.context.spend()
                                                       ? solver.walk_through(last, -shallow * problem_.scale)
                                                       : std::nullopt;
            const auto is_same = [&](const ManifoldPoint& other) {
                return stands_for(problem_, other.points, *found) &&
                       stands_for(problem_, *found, other.points);
            };
            // A minimum that has leapt away, or into another, leaves a landscape that was not searched.
            is_complete = is_complete && found && glm::dot(found->normal(), last.normal()) > same_normal &&
                          std::ranges::none_of(out, is_same);
            if (!found) continue;
            out.push_back({*found});
            if (is_complete) keep(tracked, *found, solver);
        }
        least = std::min(least, out.back().points.gap);
    }
    is_complete = is_complete && (out.empty() || has_corners || is_least(least));
    if (!is_complete) std::erase_if(out, [](const ManifoldPoint& point) { return point.corner >= 0; });
    return is_complete;
}

void WarmStart::remember(std::span<const ManifoldPoint> manifold, const PairSolver& solver,
                         bool is_complete) {
    // The manifold may point into the old list's patches.
    std::vector<TrackedContact>& fresh = memory_.spare_contacts;
    fresh.resize(manifold.size());
    for (std::size_t k = 0; k < manifold.size(); ++k) {
        fresh[k].corner = manifold[k].corner;
        keep(fresh[k], manifold[k].points, solver);
    }
    std::swap(memory_.contacts, fresh);
    memory_.searched_at = pose_;
    memory_.margin = problem_.margin;
    memory_.tolerance = problem_.tolerance;
    memory_.lookout = is_complete ? lookout_ : -1;
}

}  // namespace sleve::detail
