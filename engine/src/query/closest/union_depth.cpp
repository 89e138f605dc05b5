// A tube is a union of balls. Balls that hold the way out so far are added, until one is proved to be outside
// them all. Their own lower bound then closes the bracket, unless the way out lies beyond its balls' centres.
// In that case cubes of space are halved until each has a bound of its own.
#include "engine/src/query/closest/union_depth.hpp"

#include "engine/src/geometry/projection.hpp"
#include "engine/src/query/closest/ball_union.hpp"

namespace sleve::detail {
namespace {

/// A cube, or in the plane a square, that may hold points outside the union.
struct Cube {
    Vec3 center;
    Vec3 half;

    /// From the origin.
    [[nodiscard]] double distance() const { return glm::length(glm::max(glm::abs(center) - half, 0.0)); }
    [[nodiscard]] bool is_inside(const Ball& ball) const {
        return glm::length(glm::abs(center - ball.center) + half) < ball.radius;
    }

    /// At most the distance from the origin to a point of the cube that is outside both balls. At such a
    /// point neither power |x - c|² - r² is negative, so |x|² is at least |x|² less any positive multiples of
    /// them. Lagrange's multipliers level that quadratic across the groove between the balls.
    [[nodiscard]] double distance_outside(const Ball& first, const Ball& second) const {
        const Tangents normals(center - first.center, center - second.center);
        const Vec2 multipliers = glm::max(normals.parameters(center), 0.0);
        const Vec2 distances{squared(center - first.center), squared(center - second.center)};
        const Vec2 radii{first.radius * first.radius, second.radius * second.radius};
        const double value = squared(center) - glm::dot(multipliers, distances - radii);
        const double fall = 2 * glm::dot(glm::abs(center - normals.move_by(multipliers)), half) +
                            std::max(0.0, multipliers.x + multipliers.y - 1) * squared(half);
        constexpr double roundings = 32;
        const double terms = squared(center) + glm::dot(multipliers, distances + radii) + fall;
        return std::sqrt(std::max(0.0, value - fall - roundings * machine_epsilon * terms));
    }
};

/// The goal's point is the origin here.
class DepthSearch {
public:
    DepthSearch(Context& context, const Body& body, const DepthGoal& goal)
        : context_(context), body_(body), goal_(goal) {
        // The sphere round the whole body is outside.
        result_.upper = std::abs(body.reach - glm::length(goal.point)) + goal.pad;
    }

    UnionDepth run(const Nearest& deepest) {
        exchange_balls(deepest);
        if (!is_done()) halve_cubes();
        return result_;
    }

private:
    /// What is at a point.
    struct Sample {
        bool is_outside;
        /// The ball that holds it deepest, or is nearest. It lies in the union, whatever the rounding.
        Ball ball;
    };

    [[nodiscard]] bool is_done() const { return result_.upper - result_.lower <= tolerance_; }

    [[nodiscard]] Vec3 in_space(Vec3 vector) const {
        if (goal_.dimension == 2) vector.z = 0;
        return vector;
    }

    [[nodiscard]] Ball ball_of(const Nearest& nearest) const {
        return {in_space(nearest.point_a - goal_.point), std::max(0.0, nearest.radius_a - goal_.pad)};
    }

    void set_exit(const Nearest& ball, const Vec3& outside) {
        result_.exit = ball;
        result_.exit->normal = unit_or(outside - ball_of(ball).center, ball.normal);
    }

    Sample sample(const Vec3& point, double tolerance) {
        NearestSearch search(context_, {.tolerance = tolerance, .enough = -infinity});
        const FlatBody dot;
        search.search(BodyPair(body_, {Mat3(1), -body_.origin}, dot.body(), {Mat3(1), goal_.point + point}));
        const bool is_outside = search.lower() >= 0;
        if (const double distance = glm::length(point) + goal_.pad; is_outside && distance < result_.upper) {
            result_.upper = distance;
            set_exit(search.nearest(), point);
        }
        return {is_outside, ball_of(search.nearest())};
    }

    void exchange_balls(const Nearest& deepest) {
        // Each round halves the stretch of a tube that is in doubt. This many serve several tubes.
        constexpr int most_rounds = 128;
        // A share of the margin, along a line that no model follows. It takes a sample off any face that has
        // no radius, on which nothing could be proved.
        const Vec3 nudge = 0.3 * in_space({0.5377, 0.3183, 0.7807});
        // Growing the balls by this leaves room to prove that their way out is outside.
        double margin = std::max(tolerance_ / 4, least_margin_);

        balls_.reset(goal_.dimension, in_space(deepest.normal), margin);
        balls_.add(ball_of(deepest));
        for (int round = 0; round < most_rounds; ++round) {
            result_.lower = std::max(result_.lower, balls_.depth());
            if (is_done() || !context_.spend()) return;
            const Vec3 exit = balls_.exit();
            const double upper_before = result_.upper;
            const Sample found = sample(exit + margin * nudge, margin / 4);
            // Straight out of the first ball, the way is known more exactly than a nudged sample gives it.
            if (round == 0 && is_done() && exit != Vec3(0)) set_exit(deepest, exit);
            if (!found.is_outside) {
                balls_.add(found.ball);
                if (balls_.exit() == exit) return;
            } else if (!is_done()) {
                // In a narrow groove, a margin moves the way out by much more than itself.
                if (margin == least_margin_ || upper_before - result_.upper < tolerance_ / 2) return;
                margin = std::max(margin / 8, least_margin_);
                balls_.set_margin(margin);
            }
        }
    }

    /// At most the distance to a point of the cube outside the union. `own` is the ball at its parent.
    [[nodiscard]] double bound_of(const Cube& cube, const Ball& own, double enough) const {
        double bound = cube.distance();
        for (const Ball& other : balls_.balls()) {
            if (bound >= enough) break;
            bound = std::max(bound, cube.distance_outside(own, other));
        }
        return bound;
    }

    /// Each round keeps the halves that may hold a nearer point outside.
    void halve_cubes() {
        auto& [cubes, halves] = context_.scratch<std::array<std::vector<Cube>, 2>>();
        cubes.assign(1, {Vec3(0), in_space(Vec3(result_.upper))});
        // The least bound of the cubes that were dropped as no nearer than the tolerance allows.
        double settled = infinity;
        while (!is_done() && !cubes.empty() && cubes[0].half.x > goal_.pad) {
            halves.clear();
            double nearest = result_.upper;
            for (const Cube& cube : cubes) {
                if (!context_.spend()) return;
                const Ball ball = sample(cube.center, std::max(cube.half.x, least_margin_) / 4).ball;
                for (int k = 0; k < 1 << goal_.dimension; ++k) {
                    const Vec3 corner = 2.0 * Vec3(k & 1, k >> 1 & 1, k >> 2) - 1.0;
                    const Cube half{cube.center + corner * cube.half / 2.0, cube.half / 2.0};
                    if (half.is_inside(ball) || half.is_inside({Vec3(0), result_.lower})) continue;
                    const double enough = result_.upper - tolerance_ + 4 * goal_.pad;
                    const double bound = bound_of(half, ball, enough);
                    nearest = std::min(nearest, bound);
                    if (bound < enough) {
                        halves.push_back(half);
                    } else {
                        settled = std::min(settled, bound);
                    }
                }
            }
            result_.lower =
                std::max(result_.lower, std::min({nearest, settled, result_.upper}) - 2 * goal_.pad);
            std::swap(cubes, halves);
        }
    }

    Context& context_;
    const Body& body_;
    DepthGoal goal_;
    BallUnion& balls_ = context_.scratch<BallUnion>();
    /// A search is no finer than four pads, and takes a quarter of the margin.
    double least_margin_ = 16 * goal_.pad;
    double tolerance_ = std::max(goal_.tolerance, 2 * least_margin_);
    UnionDepth result_;
};

}  // namespace

UnionDepth union_depth(Context& context, const Body& body, const DepthGoal& goal, const Nearest& deepest) {
    return DepthSearch(context, body, goal).run(deepest);
}

}  // namespace sleve::detail
