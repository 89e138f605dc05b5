// `penetration`: a way out that is proved, and the best lower bound on any other.
#include "enclosure/src/float_mode.hpp"
#include "engine/src/contact/depth_bounds.hpp"
#include "engine/src/contact/hull_overlap.hpp"
#include "engine/src/model/leaves.hpp"
#include "engine/src/query/proximity.hpp"

namespace sleve {
namespace detail {
namespace {

class PenetrationQuery {
public:
    PenetrationQuery(Context& context, const Placed& a, const Placed& b, double tolerance)
        : context_(context), a_(a), b_(b), tolerance_(tolerance) {}

    Penetration run() {
        std::vector<Constraint>& planes = context_.scratch<std::vector<Constraint>>();
        planes.clear();
        for_each_body_pair(a_, b_, [&](const BodyPair& pair) {
            ContactProblem problem(context_, pair, a_, &b_, nullptr, tolerance_ / 4);
            is_too_fine_ |= problem.tolerance > tolerance_ / 4;
            const std::optional<Vec3> normal = problem.half_space_normal();
            const Constraint plane = normal ? leave_half_space(problem, *normal) : leave_body(problem);
            planes.push_back({pair.direction_in_world(plane.normal), plane.depth});
        });
        // Each plane parts one pair of bodies, so a move that clears them all parts the shapes.
        const std::optional<Vec3> move = least_move(planes);
        if (move && glm::length(*move) < result_.upper) {
            result_.upper = glm::length(*move);
            result_.normal = unit_or(*move, planes[0].normal);
        }
        result_.lower = std::min(result_.lower, result_.upper);
        if (result_.upper > result_.lower + tolerance_) {
            result_.status = context_.has_run_out() ? Status::budget_exhausted
                             : is_too_fine_         ? Status::precision_limit
                                                    : Status::no_better_bound;
        }
        return result_;
    }

private:
    Constraint leave_half_space(const ContactProblem& problem, const Vec3& normal) {
        const BodyPair& pair = problem.pair;
        const Vec3 back = -pair.b_to_a.unturn(normal);
        const Extent a = extent_of(context_, pair.a, normal, problem.tolerance);
        const Extent b = extent_of(context_, pair.b, back, problem.tolerance);
        const double between = glm::dot(normal, pair.b_to_a.translation);
        // Two half-spaces overlap for ever unless they face each other, and then their squares are flat.
        if (!problem.is_stored(0) && !problem.is_stored(1)) {
            const Jet jet = Element{pair.b.patches}.evaluate(context_.simd, Vec2(0.5));
            if (squared(glm::normalize(glm::cross(jet.u, jet.v)) - back) > rounding_sine_squared * 16) {
                result_.lower = infinity;
                return {normal, infinity};
            }
        }
        if (!context_.has_run_out())
            result_.lower = std::max(result_.lower, glm::dot(normal, a.point) + glm::dot(back, b.point) +
                                                        problem.radii - between - pair.pad);
        return {normal, a.bound + b.bound - between + pair.pad + problem.tolerance};
    }

    /// Also sets the upper bound, if these bodies are all that there is.
    Constraint leave_body(ContactProblem& problem) {
        constexpr int most_points = 256;
        const bool is_alone = a_.model.planes.empty() && b_.model.planes.empty();
        const bool is_exact = is_convex(context_, a_.model) && is_convex(context_, b_.model);
        const double rough = 1e-3 * problem.scale;
        const HullOverlap hulls = is_exact ? hull_overlap(problem, infinity, problem.tolerance, most_points)
                                           : hull_overlap(problem, infinity, rough, most_points / 8);
        // Where the centres of the radii are apart, the polytope says nothing of how far.
        if (is_exact && hulls.lower >= 0)
            result_.lower = std::max(
                result_.lower,
                hulls.lower + problem.radii -
                    8 * (problem.pair.a.seam_width + problem.pair.b.seam_width + 4 * problem.pair.pad));
        const Constraint plane{hulls.direction, hulls.upper + problem.radii + problem.tolerance};
        if (is_alone && plane.depth <= result_.lower + tolerance_) return plane;

        problem.keep_radii();
        WayOut way(problem, std::nullopt);
        if (way.try_move(Vec3(0))) {
            if (is_alone) result_.upper = 0;
            return plane;
        }
        const std::optional<PointPair> deepest =
            way.blocker() ? deepest_near(problem, *way.blocker()) : std::nullopt;
        way.march(deepest ? deepest->normal() : plane.normal,
                  deepest ? problem.clearance(-deepest->gap) - deepest->gap : rough, infinity, !deepest);
        way.improve();
        if (way.depth() > plane.depth)
            way.try_move((plane.depth + problem.clearance(plane.depth)) * plane.normal);
        if (!way.exists()) return plane;
        way.tighten();
        result_.lower = std::max(result_.lower, depth_by_balls(problem, way));
        if (is_alone) {
            result_.upper = glm::length(way.move());
            result_.normal = problem.pair.direction_in_world(unit_or(way.move(), plane.normal));
        }
        return plane;
    }

    Context& context_;
    const Placed& a_;
    const Placed& b_;
    double tolerance_;
    bool is_too_fine_ = false;
    Penetration result_;
};

}  // namespace
}  // namespace detail

Penetration penetration(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b,
                        const PenetrationOptions& options) noexcept {
    const detail::IeeeMode ieee;
    const detail::Placed placed_a(a, pose_a);
    const detail::Placed placed_b(b, pose_b);
    if (!placed_a.is_valid || !placed_b.is_valid) return {.status = Status::invalid_pose};
    const double tolerance = detail::tolerance_for(options.tolerance, a.model(), b.model());
    if (std::isnan(tolerance) || options.budget < 0) return {.status = Status::invalid_argument};

    detail::Context context(options.budget);
    const bool is_apart =
        detail::collide(context, placed_a, placed_b, tolerance / 16).collision.verdict == Verdict::separated;
    Penetration result = is_apart ? Penetration{.upper = 0}
                                  : detail::PenetrationQuery(context, placed_a, placed_b, tolerance).run();
    result.work = context.work;
    return result;
}

}  // namespace sleve
