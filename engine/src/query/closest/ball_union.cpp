#include "engine/src/query/closest/ball_union.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

namespace sleve::detail {
namespace {

/// The origin's depth in the ball whose power is a weighted mean of these balls' powers. The weights are not
/// negative, and sum to 1.
double depth_in_mean(std::span<const Ball> balls, const double* weights, double margin) {
    Vec3 center{0};
    for (std::size_t k = 0; k < balls.size(); ++k) center += weights[k] * balls[k].center;
    double radius_squared = 0;
    double terms = 0;
    for (std::size_t k = 0; k < balls.size(); ++k) {
        const double own = (balls[k].radius + margin) * (balls[k].radius + margin);
        radius_squared += weights[k] * (own - squared(balls[k].center - center));
        terms += weights[k] * (own + squared(balls[k].center) + squared(center));
    }
    // Each term passes through fewer than this many roundings, those of the centre and the weights included.
    constexpr double roundings = 64;
    return std::sqrt(std::max(0.0, radius_squared - roundings * machine_epsilon * terms)) -
           glm::length(center);
}

Vec3 without_parts_along(Vec3 vector, std::span<const Vec3> axes) {
    // A second pass removes what the first one's rounding left.
    for (int pass = 0; pass < 2; ++pass) {
        for (const Vec3& axis : axes) vector -= glm::dot(vector, axis) * axis;
    }
    return vector;
}

}  // namespace

Vec3 BallUnion::free_direction(std::span<const Vec3> axes) const {
    Vec3 best = without_parts_along(preferred_, axes);
    for (int k = 0; k < dimension_; ++k) {
        // At a tenth of its length, a coordinate axis wins only if the preferred way is nearly ruled out.
        const Vec3 other = without_parts_along(0.1 * Mat3(1)[k], axes);
        if (squared(other) > squared(best)) best = other;
    }
    return glm::normalize(best);
}

bool BallUnion::nearest_on(std::span<const Ball> balls, double margin, Exit& exit) const {
    // The spheres meet in a sphere of fewer dimensions, about a point in the span of their centres.
    const Ball& first = balls[0];
    const std::size_t rank = balls.size() - 1;
    std::array<Vec3, 3> axes{};
    Vec3 middle{0};
    for (std::size_t k = 0; k < rank; ++k) {
        const Ball& ball = balls[k + 1];
        const Vec3 edge = ball.center - first.center;
        const Vec3 rest = without_parts_along(edge, std::span(axes).first(k));
        if (!(squared(rest) > parallel_sine_squared * squared(edge) + negligible_square)) return false;
        axes[k] = glm::normalize(rest);
        const double level =
            (squared(edge) + (first.radius - ball.radius) * (first.radius + ball.radius + 2 * margin)) / 2;
        middle += (level - glm::dot(edge, middle)) / glm::length(rest) * axes[k];
    }
    const double radius_squared = (first.radius + margin) * (first.radius + margin) - squared(middle);
    const Vec3 across = without_parts_along(-first.center, std::span(axes).first(rank));
    if (!(squared(across) < radius_squared)) return false;
    const double radius = std::sqrt(radius_squared);
    const double height = glm::length(across);
    exit = {.point = first.center + middle};
    if (static_cast<int>(rank) == dimension_) {
        exit.lift = radius_squared;
    } else {
        exit.point +=
            radius * (height > tie_ ? across / height : free_direction(std::span(axes).first(rank)));
    }
    // The best mean is centred where the line from the exit through the origin meets that span.
    Vec3 mean = middle + (-first.center - across - middle) * (radius / (radius - height));
    exit.weights[0] = 1;
    for (std::size_t k = rank; k > 0; --k) {
        const Vec3 edge = balls[k].center - first.center;
        exit.weights[k] = glm::dot(mean, axes[k - 1]) / glm::dot(edge, axes[k - 1]);
        exit.weights[0] -= exit.weights[k];
        mean -= exit.weights[k] * edge;
    }
    double sum = 0;
    for (double& weight : exit.weights) sum += weight = std::max(0.0, weight);
    for (double& weight : exit.weights) weight /= sum;
    return std::isfinite(sum);
}

bool BallUnion::add(const Ball& ball, double margin) {
    assert(count_ <= most_balls);
    balls_[count_++] = ball;
    if (solve(margin)) return true;
    --count_;
    return false;
}

// The answer is the subset whose way out is outside all the other balls, and as near as its own bound.
bool BallUnion::solve(double margin) {
    std::array<Ball, most_balls> best{};
    std::size_t best_count = 0;
    double least_error = infinity;
    for (unsigned members = 1; members < 1U << count_; ++members) {
        if (std::popcount(members) > dimension_ + 1) continue;
        std::array<Ball, most_balls> chosen{};
        std::size_t count = 0;
        for (std::size_t k = 0; k < count_; ++k) {
            if ((members >> k & 1U) != 0) chosen[count++] = balls_[k];
        }
        const auto subset = std::span(chosen).first(count);
        Exit exit;
        if (!nearest_on(subset, margin, exit)) continue;
        depth_ = std::max(depth_, depth_in_mean(subset, exit.weights.data(), 0));
        double error =
            std::sqrt(squared(exit.point) + exit.lift) - depth_in_mean(subset, exit.weights.data(), margin);
        for (std::size_t k = 0; k < count_; ++k) error = std::max(error, exit.depth_in(balls_[k]) + margin);
        if (!(error < least_error)) continue;
        least_error = error;
        best = chosen;
        best_count = count;
        exit_ = exit;
    }
    if (best_count == 0) return false;
    std::ranges::copy(best, balls_.begin());
    count_ = best_count;
    return true;
}

}  // namespace sleve::detail
