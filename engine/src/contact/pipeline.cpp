// Bodies that overlap are moved apart by their shortest way out. Their contacts are found there, as minima of
// distance, and each is then closed by its share of that move.
#include "engine/src/contact/pipeline.hpp"

#include "engine/src/contact/hull_overlap.hpp"
#include "engine/src/contact/ids.hpp"
#include "engine/src/contact/warm_start.hpp"
#include "engine/src/contact/way_out.hpp"

namespace sleve::detail {
namespace {

/// Obstacles whose common way out is this many times longer than the deepest of them wedge the bodies.
constexpr double wedging = 4;

/// The contact that these points, found with B moved, make at its own pose.
Contact contact_of(const ContactProblem& problem, const ManifoldPoint& point, const Vec3& move) {
    const PointPair& points = point.points;
    const BodyPair& pair = problem.pair;
    const double closing = glm::dot(points.normal(), move);
    const double distance = points.gap - closing - problem.radii;
    // A move across the normal takes the points out of line. A corner is the one to keep its place.
    const bool keeps_b =
        problem.convex != nullptr ? points.pull_on(0) < level_slope : points.pull_on(1) > points.pull_on(0);
    const Vec3 offset = points.point[1] - move - points.point[0];
    const Vec3 slide = keeps_b ? offset - glm::dot(offset, points.normal()) * points.normal() : Vec3(0);
    const Vec3 normal = pair.direction_in_world(points.normal());
    const Vec3 on_a =
        pair.point_in_world(points.point[0] + slide) + pair.a.radius_of(points.element[0]) * normal;
    Contact contact{on_a, on_a + distance * normal, normal, distance};
    contact.location_a = pair.a.locate(*points.element[0].patch, points.at(0));
    if (problem.convex == nullptr) contact.location_b = pair.b.locate(*points.element[1].patch, points.at(1));
    contact.id = feature_id(contact, point.corner);
    return contact;
}

/// Appends those that are within the margin.
void add_contacts(const ContactProblem& problem, std::span<const ManifoldPoint> manifold, const Vec3& move,
                  std::vector<Contact>& out) {
    const auto earlier = static_cast<std::ptrdiff_t>(out.size());
    for (const ManifoldPoint& point : manifold) {
        const PointPair& points = point.points;
        if (points.gap - glm::dot(points.normal(), move) >
            problem.margin_at(points.point[0], points.normal()))
            continue;
        const Contact contact = contact_of(problem, point, move);
        // Cells share the leaves that their cuts pass through.
        const auto is_same = [&](const Contact& other) {
            return glm::distance(other.point_a, contact.point_a) < least_spacing * problem.scale &&
                   glm::dot(other.normal, contact.normal) > same_normal &&
                   other.distance < contact.distance + problem.tolerance;
        };
        if (std::none_of(out.begin(), out.begin() + earlier, is_same)) out.push_back(contact);
    }
}

class Pipeline {
public:
    /// `problem` may look farther than `asked`, for the sake of `warm`, which may be null.
    Pipeline(const ContactProblem& problem, const ContactProblem& asked, WarmStart* warm,
             std::vector<Contact>& out)
        : problem_(problem), asked_(asked), warm_(warm), out_(out) {}

    /// `recalled` are minima at the bodies' own pose.
    bool run(std::span<const ManifoldPoint> recalled) {
        for (const ManifoldPoint& point : recalled) {
            seeds_.add(point.points);
            if (point.points.gap < problem_.clearance(0)) deepest_.add(point.points);
        }
        // The last query vouches for them.
        buried_ = deepest_.size();
        if (const std::optional<Vec3> normal = problem_.half_space_normal()) {
            // Along a plane's own normal, a move that is too long changes nothing.
            const double depth = std::max(0.0, problem_.clearance(0) - root_gap(problem_, *normal));
            search_at(depth * *normal, problem_.tolerance, depth);
            return finish(depth * *normal);
        }
        // Most overlaps are a few shallow dents, and Newton's method alone finds the move that clears them.
        std::optional<Vec3> move = move_clear_of(problem_, deepest_);
        for (bool is_first = true; move && !is_wedge(*move); is_first = false) {
            const bool is_sure = is_shortest();
            if (is_sure && (is_first || deepest_.size() == 1 || parts(*move))) {
                if (search_at(*move, depth())) {
                    if (problem_.is_contained(*move)) break;
                    return finish(*move);
                }
            } else if (!is_sure && parts(*move)) {
                break;
            }
            if (!add_obstacle(*move)) break;
            move = move_clear_of(problem_, deepest_);
        }
        return leave_overlap(move);
    }

private:
    [[nodiscard]] double depth() const {
        double most = 0;
        for (const PointPair& points : deepest_) most = std::max(most, -points.gap);
        return most;
    }
    [[nodiscard]] bool is_wedge(const Vec3& move) const {
        return glm::length(move) > wedging * (depth() + problem_.clearance(depth()));
    }
    /// Whether each obstacle is one that no move can slip past.
    bool is_shortest() {
        if (depth() >= shallow * problem_.scale) return false;
        for (; buried_ < deepest_.size(); ++buried_) {
            const PointPair& points = deepest_[buried_];
            if (-points.gap > problem_.clearance(0) && !is_buried(problem_, points)) return false;
        }
        return true;
    }

    bool parts(const Vec3& move) {
        const PairSolver solver(problem_, move);
        MinimaSearch search(problem_, solver);
        if (crossing_) search.seed(*crossing_);
        if (search.run()) return true;
        crossing_ = search.crossing();
        return false;
    }

    /// As `parts`. If they are apart, their candidates are left in `candidates_`.
    bool search_at(const Vec3& move, double depth) {
        // A deep overlap needs no close proof of which minimum is least, and what is far shallower can wait.
        return search_at(move, std::max(problem_.tolerance, depth / 64),
                         std::min(glm::length(move), problem_.clearance(depth) + shallow * problem_.scale));
    }
    bool search_at(const Vec3& move, double tolerance, double closing) {
        const PairSolver solver(problem_, move);
        MinimaSearch search(problem_, solver, tolerance, closing);
        for (const PointPair& seed : seeds_) search.seed(seed);
        const bool is_apart = search.run();
        if (!is_apart) crossing_ = search.crossing();
        is_proved_ = !search.has_unresolved();
        candidates_ = &search.candidates();
        pruned_radius_ = search.pruned_radius();
        return is_apart;
    }

    /// Adds the deepest points behind the last crossing, unless `move` should have cleared them already.
    bool add_obstacle(const Vec3& move) {
        PointPair start = *crossing_;
        start.point[1] -= move;
        // A crossing that has only shifted with the move belongs to a deeper overlap than was thought.
        if (last_place_ && glm::distance(*last_place_, start.point[0]) < wedging * glm::length(move))
            are_dents_ = false;
        last_place_ = start.point[0];
        const std::optional<PointPair> found =
            deepest_.is_full() ? std::nullopt : deepest_near(problem_, start);
        if (!found || found->gap + glm::dot(found->normal(), move) > 2 * problem_.touching) return false;
        deepest_.add(*found);
        seeds_.add(*found);
        return true;
    }

    bool leave_overlap(const std::optional<Vec3>& guess) {
        if (warm_ != nullptr) warm_->forget();
        WayOut way(problem_, crossing_);
        const Vec3 apart =
            unit_or(problem_.pair.b_to_a.translation * Vec3(1, 1, problem_.is_planar ? 0 : 1), {1, 0, 0});
        const Vec3 direction = deepest_.empty() ? apart : deepest_[0].normal();
        const double length = depth() + problem_.clearance(depth());
        if (guess && !is_wedge(*guess) && !deepest_.empty()) way.try_move(*guess);
        if (are_dents_ && deepest_.size() > 1 && !problem_.cell.is_full()) {
            way.march(direction, 1.5 * length, wedging * length, false);
            if (!way.exists() && !way.try_around(direction, wedging * length)) return split();
        }
        // With no direction to go by, the way out may be a small room close at hand.
        way.march(direction, deepest_.empty() ? std::max(length, 1e-3 * problem_.scale) : 1.5 * length,
                  infinity, deepest_.empty() && crossing_);
        way.improve();
        if (way.exists()) {
            seeds_ = way.obstacles();
            if (search_at(way.move(), way.depth())) return finish(way.move());
        }
        // The budget is gone. What is known of the overlap still pushes the right way.
        for (const PointPair& points : deepest_) out_.push_back(contact_of(problem_, {points}, Vec3(0)));
        if (deepest_.empty()) add_last_resort();
        return is_proved_;
    }

    /// Nothing is known, so the shapes may overlap. These are true points that are near each other.
    void add_last_resort() {
        const PairSolver solver(problem_, Vec3(0));
        PointPair points = crossing_ ? *crossing_ : solver.rough_nearest();
        points = solver.walk(solver.nearest(points.element[0], points.element[1], points.witness), 0);
        out_.push_back(contact_of(problem_, {points}, Vec3(0)));
    }

    /// Solves each side of a plane between the two obstacles that are most opposed.
    bool split() {
        const PointPair* ends[2]{deepest_.begin(), deepest_.begin()};
        for (const PointPair& x : deepest_) {
            for (const PointPair& y : deepest_) {
                if (glm::dot(x.normal(), y.normal()) < glm::dot(ends[0]->normal(), ends[1]->normal()))
                    ends[0] = &x, ends[1] = &y;
            }
        }
        const Vec3 between = ends[1]->point[0] - ends[0]->point[0];
        // Square to the walls of a slot, if that parts the two.
        const Vec3 walls = ends[0]->normal() - ends[1]->normal();
        const double width = glm::dot(walls, between);
        const Vec3 normal = unit_or(std::abs(width) > problem_.clearance(depth()) ? width * walls : between,
                                    ends[0]->normal());
        const double offset = glm::dot(normal, ends[0]->point[0] + between / 2.0);
        bool is_proved = true;
        for (const double sign : {1.0, -1.0}) {
            ContactProblem half = problem_;
            half.cell.add({sign * normal, sign * offset});
            is_proved &= Pipeline(half, asked_, nullptr, out_).run({});
        }
        return is_proved;
    }

    bool finish(const Vec3& move) {
        const PairSolver solver(problem_, move);
        auto& manifold = problem_.context.scratch<std::vector<ManifoldPoint>>();
        manifold.clear();
        add_manifold(problem_, solver, *candidates_, pruned_radius_, manifold);
        // The move parts the bodies only in the cell. A walk out of it may end where they still cross.
        if (!problem_.cell.empty())
            std::erase_if(manifold,
                          [&](const ManifoldPoint& point) { return point.points.gap <= problem_.touching; });
        const std::size_t before = out_.size();
        add_contacts(asked_, manifold, move, out_);
        const bool has_run_out = problem_.context.has_run_out();
        if (out_.size() == before && has_run_out) add_last_resort();
        if (warm_ != nullptr) warm_->remember(manifold, solver, is_proved_ && !has_run_out);
        return is_proved_;
    }

    const ContactProblem& problem_;
    const ContactProblem& asked_;
    WarmStart* warm_;
    std::vector<Contact>& out_;
    /// At the bodies' own pose.
    Obstacles deepest_;
    Obstacles seeds_;
    std::optional<PointPair> crossing_;
    std::vector<Candidate>* candidates_ = nullptr;
    double pruned_radius_ = 0;
    /// How many of the obstacles are known to be buried.
    std::size_t buried_ = 0;
    /// Whether each obstacle's move cleared the place where it was found, and the last such place.
    bool are_dents_ = true;
    std::optional<Vec3> last_place_;
    bool is_proved_ = true;
};

}  // namespace

bool find_contacts(const ContactProblem& problem, ContactMemory* memory, std::vector<Contact>& out) {
    if (memory == nullptr) return Pipeline(problem, problem, nullptr, out).run({});
    WarmStart warm(problem, *memory);
    auto& recalled = problem.context.scratch<std::vector<ManifoldPoint>>();
    if (warm.recall(recalled)) {
        add_contacts(problem, recalled, Vec3(0), out);
        return true;
    }
    ContactProblem wider = problem;
    if (warm.lookout() > 0) wider.look_all_round(warm.lookout());
    return Pipeline(wider, problem, &warm, out).run(recalled);
}

}  // namespace sleve::detail
