// A tube is a union of balls. Balls that hold the way out so far are added until it is proved to be outside
// them all. That is exact unless the balls close in round the point from every side. Then the nearest way out
// is as a rule a corner, where halving cubes of space ends quickly.
#include "engine/src/query/closest/union_depth.hpp"

#include "engine/src/query/closest/ball_union.hpp"

namespace sleve::detail {
namespace {

/// A cube, or in the plane a square, that may hold points outside the union.
struct Cube {
    Vec3 center;
    Vec3 half;
    /// From the origin.
    double distance = glm::length(glm::max(glm::abs(center) - half, 0.0));

    [[nodiscard]] bool is_inside(const Ball& ball) const {
        return glm::length(glm::abs(center - ball.center) + half) < ball.radius;
    }
    bool operator<(const Cube& other) const { return distance > other.distance; }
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

    Sample sample(const Vec3& point, double tolerance) {
        NearestSearch search(context_, {.tolerance = tolerance, .enough = -infinity});
        const FlatBody dot;
        search.search(BodyPair(body_, {Mat3(1), -body_.origin}, dot.body(), {Mat3(1), goal_.point + point}));
        const bool is_outside = search.lower() >= 0;
        if (const double distance = glm::length(point) + goal_.pad; is_outside && distance < result_.upper) {
            result_.upper = distance;
            result_.exit = search.nearest();
        }
        return {is_outside, ball_of(search.nearest())};
    }

    void exchange_balls(const Nearest& deepest) {
        // Each round halves the stretch of a tube that is in doubt, and at most three tubes decide.
        constexpr int most_rounds = 200;
        // A share of the margin, along a line that no model follows. It takes a sample off any face that has
        // no radius, on which nothing could be proved.
        const Vec3 nudge = 0.3 * in_space({0.5377, 0.3183, 0.7807});
        // Growing the balls by this leaves room to prove that their way out is outside.
        double margin = std::max(tolerance_ / 4, least_margin_);
        BallUnion balls(goal_.dimension, in_space(deepest.normal), margin / 4);
        balls.add(ball_of(deepest), margin);
        for (int round = 0; round < most_rounds; ++round) {
            result_.lower = balls.depth();
            if (is_done() || !context_.spend()) return;
            const Sample found = sample(balls.exit() + margin * nudge, margin / 4);
            if (round == 0 && is_done()) result_.exit.reset();
            if (!found.is_outside) {
                if (balls.intrusion(found.ball) < -0.75 * margin || !balls.add(found.ball, margin)) return;
            } else {
                // In a narrow groove, a margin moves the way out by much more than itself.
                if (margin == least_margin_) return;
                margin = std::max(margin / 4, least_margin_);
                balls.solve(margin);
            }
        }
    }

    /// Takes the nearest cube first, so that its distance is always a lower bound.
    void halve_cubes() {
        auto& heap = context_.scratch<std::vector<Cube>>();
        heap.assign(1, {Vec3(0), in_space(Vec3(result_.upper))});
        while (!heap.empty()) {
            const Cube cube = heap.front();
            result_.lower = std::max(result_.lower, std::min(cube.distance, result_.upper) - goal_.pad);
            if (is_done() || cube.half.x < goal_.pad || !context_.spend()) return;
            std::pop_heap(heap.begin(), heap.end());
            heap.pop_back();
            const Ball ball = sample(cube.center, std::max(cube.half.x, least_margin_) / 4).ball;
            for (int k = 0; k < 1 << goal_.dimension; ++k) {
                const Vec3 corner = 2.0 * Vec3(k & 1, k >> 1 & 1, k >> 2) - 1.0;
                const Cube part{cube.center + corner * cube.half / 2.0, cube.half / 2.0};
                if (part.is_inside(ball) || part.is_inside({Vec3(0), result_.lower})) continue;
                heap.push_back(part);
                std::push_heap(heap.begin(), heap.end());
            }
        }
    }

    Context& context_;
    const Body& body_;
    DepthGoal goal_;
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
