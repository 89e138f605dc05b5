// Every move that is kept has been proved to part the bodies. From there their nearest points are ordinary
// minima of distance, whose planes show how much of the move can be taken back.
#include "engine/src/contact/way_out.hpp"

#include <numbers>

#include "engine/src/contact/hull_overlap.hpp"
#include "engine/src/query/nearest.hpp"

namespace sleve::detail {
namespace {

/// A share. A new way out must be shorter by this much to be worth a descent.
constexpr double least_saving = 0.04;

/// Directions round a pole, none more than 25 degrees from any other direction but those near the pole.
struct Ring {
    double degrees;
    int count;
};
constexpr std::array rings{Ring{180, 1}, Ring{28, 5}, Ring{60, 8}, Ring{95, 9}, Ring{135, 6}};

}  // namespace

std::optional<PointPair> deepest_near(const ContactProblem& problem, const PointPair& crossing) {
    const PairSolver solver(problem, Vec3(0));
    bool is_outward[2]{};
    const Vec3 own[2]{solver.own_normal(crossing, 0, is_outward[0]),
                      solver.own_normal(crossing, 1, is_outward[1])};
    // A sheet is likelier to face away from its middle.
    const Vec3 from_middle[2]{crossing.point[0], crossing.point[1] - problem.pair.b_to_a.translation};
    SmallList<Vec3, 4> guesses;
    for (const int flips : {0, 3, 1, 2}) {
        Vec3 sum{0};
        for (int side = 0; side < 2; ++side) {
            const bool flip = (flips >> side & 1) != 0;
            const bool is_back = !is_outward[side] && flip != (glm::dot(own[side], from_middle[side]) < 0);
            sum += (is_back == (side == 0) ? -1.0 : 1.0) * own[side];
        }
        if (own[0] == Vec3(0) && own[1] == Vec3(0)) sum = flips == 3 ? -crossing.normal() : crossing.normal();
        if (squared(sum) < 0.1) continue;
        sum = glm::normalize(sum);
        if (std::find(guesses.begin(), guesses.end(), sum) == guesses.end()) guesses.add(sum);
    }
    std::optional<PointPair> best;
    for (const Vec3& guess : guesses) {
        PointPair start = crossing;
        start.witness.normal = guess;
        const auto deepest =
            solver.walk_through(start, best ? 2 * best->gap - problem.tolerance : -problem.scale / 2);
        if (deepest && deepest->gap <= 2 * problem.touching && (!best || deepest->gap > best->gap))
            best = deepest;
    }
    return best;
}

std::optional<Vec3> move_clear_of(const ContactProblem& problem, const Obstacles& deepest) {
    SmallList<Constraint, 6> constraints;
    for (const PointPair& points : deepest)
        constraints.add({points.normal(), problem.clearance(std::max(0.0, -points.gap)) - points.gap});
    return least_move({constraints.begin(), constraints.end()});
}

bool is_buried(const ContactProblem& problem, const PointPair& deepest) {
    const double depth = -deepest.gap;
    const FlatBody dot;
    // The point at a corner is the likelier to face a smooth surface.
    const int first = deepest.pull_on(0) > deepest.pull_on(1) ? 1 : 0;
    for (const int side : {first, 1 - first}) {
        if (side == 1 && problem.convex != nullptr) continue;
        const Body& body = problem.body(side);
        const Vec3 point = side == 0 ? deepest.point[1] : problem.pair.b_to_a.undo(deepest.point[0]);
        const double least = (1 - least_saving / 2) * depth - body.radius;
        NearestSearch search(problem.context,
                             {.tolerance = least_saving / 4 * depth, .enough = least, .farthest = least});
        search.search(BodyPair(body, {}, dot.body(), {Mat3(1), point + body.origin}));
        if (!search.has_enough()) return true;
    }
    return false;
}

bool WayOut::parts(const Vec3& move) {
    const PairSolver solver(problem_, move);
    MinimaSearch search(problem_, solver);
    if (blocker_) search.seed(*blocker_);
    if (!search.run()) {
        blocker_ = search.crossing();
        return false;
    }
    if (problem_.context.has_run_out() || search.has_unresolved()) return false;
    if (!problem_.is_contained(move)) return true;
    blocker_.reset();
    return false;
}

bool WayOut::try_move(const Vec3& move) {
    if (!parts(move)) return false;
    descend(move);
    return true;
}

void WayOut::descend(Vec3 move) {
    constexpr int most_rounds = 32;
    Obstacles obstacles = is_tight_ ? obstacles_ : Obstacles{};
    double depth = glm::length(move);
    // How much of the way to the planes' answer is taken. Hollow places turn back from their planes.
    double stride = 1;
    bool is_blocked = false;
    for (int round = 0; round < most_rounds && !problem_.context.has_run_out(); ++round) {
        const PairSolver solver(problem_, move);
        const auto settle = [&](const PointPair& points) {
            return solver.walk(solver.nearest(points.element[0], points.element[1], points.witness), 0);
        };
        Obstacles here;
        const auto add = [&](const PointPair& points) {
            const auto is_same = [&](const PointPair& other) {
                return glm::dot(other.normal(), points.normal()) > 1 - 1e-4;
            };
            if (points.gap <= 0 || here.is_full() || std::any_of(here.begin(), here.end(), is_same))
                return false;
            here.add(points);
            return true;
        };
        for (const PointPair& points : obstacles) add(settle(points));
        // A step that ends inside a solid crosses nothing to learn from.
        const bool is_news =
            (round == 0 || is_blocked) && add(settle(blocker_ ? *blocker_ : solver.rough_nearest()));
        if (is_blocked && !is_news) stride /= 2;
        obstacles = here;

        const auto least_with = [&](double clearance, double most_lift = 0) {
            SmallList<Constraint, 6> planes;
            for (const PointPair& points : obstacles)
                planes.add({points.normal(),
                            glm::dot(points.normal(), move) - std::max(-most_lift, points.gap - clearance)});
            return least_move({planes.begin(), planes.end()}).value_or(move);
        };
        const double least = glm::length(least_with(0));
        const double clearance = is_tight_ ? problem_.tolerance : problem_.clearance(least);
        // Close to a hollow wall every step along it is blocked, so a step wins back its clearance if it can.
        Vec3 target = least_with(clearance, clearance);
        if (glm::length(move) - glm::length(target) < problem_.tolerance / 8) target = least_with(clearance);
        const double gain = glm::length(move) - glm::length(target);
        if (gain < problem_.tolerance / 8) {
            depth = least;
            break;
        }
        if (gain * stride < problem_.tolerance / 8 || stride < 0.01) break;
        const Vec3 next = move + stride * (target - move);
        is_blocked = !parts(next);
        if (is_blocked) continue;
        move = next;
        depth = glm::length(move);
        stride = std::min(1.0, 1.5 * stride);
        if (obstacles.is_full()) {
            const double widest = std::ranges::max(obstacles, {}, &PointPair::gap).gap;
            obstacles.erase_if([&](const PointPair& points) { return points.gap == widest; });
        }
    }
    if (depth >= depth_ && !is_tight_) return;
    // The last step may have left them behind.
    const PairSolver solver(problem_, move);
    for (PointPair& points : obstacles)
        points = solver.nearest(points.element[0], points.element[1], points.witness);
    move_ = move;
    depth_ = depth;
    obstacles_ = obstacles;
}

void WayOut::tighten() {
    is_tight_ = true;
    descend(move_);
}

bool WayOut::try_around(const Vec3& direction, double length) {
    const Mat3 frame = problem_.is_planar ? Mat3(glm::cross(Vec3(0, 0, 1), direction), Vec3(0), direction)
                                          : frame_around(direction);
    for (const Ring& ring : rings) {
        const double polar = ring.degrees * std::numbers::pi / 180;
        const int count = problem_.is_planar ? std::min(ring.count, 2) : ring.count;
        for (int k = 0; k < count && !problem_.context.has_run_out(); ++k) {
            const double angle = 2 * std::numbers::pi * k / count;
            const Vec3 way{std::sin(polar) * Vec2(std::cos(angle), std::sin(angle)), std::cos(polar)};
            const double before = depth_;
            if (try_move(length * (frame * way)) && depth_ < before) return true;
        }
    }
    return false;
}

void WayOut::march(const Vec3& direction, double length, double longest, bool all_round) {
    const Mat3 frame = frame_around(direction);
    const Vec3 side = problem_.is_planar ? glm::cross(Vec3(0, 0, 1), direction) : frame[0];
    const std::array ways{direction, -direction, side, -side, frame[1], -frame[1]};
    // A move this long parts any two bodies, so only the budget can leave none.
    longest = std::min(longest, 8 * (problem_.pair.a.reach + problem_.pair.b.reach + problem_.clearance(0)));
    for (; !exists() && length < longest; length *= 2) {
        if (all_round && length < shallow * problem_.scale && try_around(direction, length)) return;
        for (std::size_t k = 0; k < (problem_.is_planar ? 4U : 6U) && !exists(); ++k) {
            if (problem_.context.has_run_out()) return;
            try_move(length * ways[k]);
        }
    }
}

void WayOut::improve() {
    constexpr int most_restarts = 4;
    for (int round = 0; round < most_restarts && exists(); ++round) {
        if (depth_ < problem_.clearance(0) || !try_around(glm::normalize(move_), (1 - least_saving) * depth_))
            break;
    }
    if (!problem_.cell.empty() || !exists() || depth_ < problem_.clearance(0)) return;
    // Facets of a convex body may differ by far less than directions all round can tell.
    const double precision = std::max(problem_.tolerance, 2e-4 * depth_);
    constexpr int most_points = 48;
    const HullOverlap hulls = hull_overlap(problem_, depth_ - precision, precision, most_points);
    if (hulls.upper < depth_ - precision)
        try_move((std::max(0.0, hulls.upper) + problem_.clearance(std::max(0.0, hulls.upper))) *
                 hulls.direction);
}

}  // namespace sleve::detail
