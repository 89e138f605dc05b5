#include "engine/src/query/closest/ball_union.hpp"

#include <algorithm>

namespace sleve::detail {
namespace {

Vec3 without_parts_along(Vec3 vector, std::span<const Vec3> axes) {
    // A second pass removes what the first one's rounding left.
    for (int pass = 0; pass < 2; ++pass) {
        for (const Vec3& axis : axes) vector -= glm::dot(vector, axis) * axis;
    }
    return vector;
}

}  // namespace

void BallUnion::reset(int dimension, const Vec3& preferred, double margin) {
    dimension_ = dimension;
    preferred_ = preferred;
    balls_.clear();
    set_margin(margin);
}

void BallUnion::set_margin(double margin) {
    margin_ = margin;
    exits_.clear();
    for (std::size_t k = 0; k < balls_.size(); ++k) update_exits(k);
}

void BallUnion::add(const Ball& ball) {
    balls_.push_back(ball);
    update_exits(balls_.size() - 1);
}

/// A point that is on the grown sphere but for rounding is not covered.
bool BallUnion::covers(const Ball& ball, const Vec3& point) const {
    const double radius = ball.radius + margin_ * 7 / 8;
    return squared(point - ball.center) < radius * radius;
}

void BallUnion::update_exits(std::size_t newest) {
    exposed_.clear();
    for (const Exit& exit : exits_)
        exposed_.insert(exposed_.end(), exit.balls.begin(), exit.balls.begin() + exit.count);
    std::ranges::sort(exposed_);
    exposed_.erase(std::unique(exposed_.begin(), exposed_.end()), exposed_.end());
    std::erase_if(exits_, [&](const Exit& exit) { return covers(balls_[newest], exit.point); });
    propose({.count = 1, .balls = {newest}}, newest);
    for (std::size_t i = 0; i < exposed_.size(); ++i) {
        propose({.count = 2, .balls = {newest, exposed_[i]}}, newest);
        for (std::size_t j = 0; j < i && dimension_ == 3; ++j)
            propose({.count = 3, .balls = {newest, exposed_[i], exposed_[j]}}, newest);
    }
}

Vec3 BallUnion::free_direction(std::span<const Vec3> axes) const {
    // At this length, a coordinate axis wins only if the preferred way is nearly ruled out.
    constexpr double second_choice = 0.1;
    Vec3 best = without_parts_along(preferred_, axes);
    for (int k = 0; k < dimension_; ++k) {
        const Vec3 other = without_parts_along(second_choice * Mat3(1)[k], axes);
        if (squared(other) > squared(best)) best = other;
    }
    return glm::normalize(best);
}

void BallUnion::propose(Exit exit, std::size_t newest) {
    // The spheres meet in a sphere of fewer dimensions, about a point in the span of their centres.
    const Ball& first = balls_[exit.balls[0]];
    const std::size_t rank = exit.count - 1;
    std::array<Vec3, 2> edges{};
    std::array<Vec3, 2> axes{};
    Vec3 middle{0};
    for (std::size_t k = 0; k < rank; ++k) {
        const Ball& ball = balls_[exit.balls[k + 1]];
        edges[k] = ball.center - first.center;
        const Vec3 rest = without_parts_along(edges[k], std::span(axes).first(k));
        if (!(squared(rest) > parallel_sine_squared * squared(edges[k]) + negligible_square)) return;
        axes[k] = glm::normalize(rest);
        const double level =
            (squared(edges[k]) + (first.radius - ball.radius) * (first.radius + ball.radius + 2 * margin_)) /
            2;
        middle += (level - glm::dot(edges[k], middle)) / glm::length(rest) * axes[k];
    }
    const double radius_squared = (first.radius + margin_) * (first.radius + margin_) - squared(middle);
    if (!(radius_squared > 0)) return;
    const double radius = std::sqrt(radius_squared);
    const Vec3 across = without_parts_along(-first.center, std::span(axes).first(rank));
    const double height = glm::length(across);

    // The best mean is centred where the line from the nearer exit through the origin meets that span.
    Vec3 mean = middle + (-first.center - across - middle) * (radius / std::max(radius - height, margin_));
    exit.weights[0] = 1;
    for (std::size_t k = rank; k > 0; --k) {
        exit.weights[k] = glm::dot(mean, axes[k - 1]) / glm::dot(edges[k - 1], axes[k - 1]);
        exit.weights[0] -= exit.weights[k];
        mean -= exit.weights[k] * edges[k - 1];
    }
    double sum = 0;
    for (double& weight : exit.weights) sum += weight = std::max(0.0, weight);
    for (double& weight : exit.weights) weight /= sum;

    const Vec3 way = height > margin_ / 4 ? across / height : free_direction(std::span(axes).first(rank));
    for (const double side : {1.0, -1.0}) {
        exit.point = first.center + middle + side * radius * way;
        const auto hides = [&](const Ball& ball) { return covers(ball, exit.point); };
        if (std::ranges::none_of(std::span(balls_).first(newest), hides)) exits_.push_back(exit);
        if (static_cast<int>(exit.count) < dimension_) break;
    }
}

const BallUnion::Exit* BallUnion::nearest_exit() const {
    const auto nearest =
        std::ranges::min_element(exits_, {}, [](const Exit& exit) { return squared(exit.point); });
    return nearest != exits_.end() ? &*nearest : nullptr;
}

Vec3 BallUnion::exit() const {
    const bool is_inside =
        std::ranges::any_of(balls_, [&](const Ball& ball) { return covers(ball, Vec3(0)); });
    const Exit* nearest = is_inside ? nearest_exit() : nullptr;
    return nearest != nullptr ? nearest->point : Vec3(0);
}

double BallUnion::depth() const {
    const Exit* exit = nearest_exit();
    if (exit == nullptr) return 0;
    Vec3 center{0};
    for (std::size_t k = 0; k < exit->count; ++k) center += exit->weights[k] * balls_[exit->balls[k]].center;
    double radius_squared = 0;
    double terms = 0;
    for (std::size_t k = 0; k < exit->count; ++k) {
        const Ball& ball = balls_[exit->balls[k]];
        radius_squared += exit->weights[k] * (ball.radius * ball.radius - squared(ball.center - center));
        terms += exit->weights[k] * (ball.radius * ball.radius + squared(ball.center) + squared(center));
    }
    // Each term passes through fewer than this many roundings, those of the centre and the weights included.
    constexpr double roundings = 64;
    return std::sqrt(std::max(0.0, radius_squared - roundings * machine_epsilon * terms)) -
           glm::length(center);
}

}  // namespace sleve::detail
