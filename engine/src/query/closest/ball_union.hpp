// How deep the origin lies in a union of a few balls.
#pragma once

#include <array>
#include <span>

#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

struct Ball {
    Vec3 center{0};
    double radius = 0;
};

/// Keeps the few balls that decide the nearest way out of all those that it was given.
///
/// A point's power |x - c|² - r² is negative inside a ball. A weighted mean of several powers is the power of
/// another ball, and where the mean is negative so is one of its terms. So that ball lies in the union, and
/// the origin's depth in it is a lower bound, whatever the weights. The best weights solve a convex problem,
/// in which one ball at a time is exchanged.
class BallUnion {
public:
    /// With `dimension` 2, everything lies in the plane z = 0. Where several ways out are as near, to within
    /// `tie`, the one that is most like `preferred` is taken.
    BallUnion(int dimension, const Vec3& preferred, double tie)
        : dimension_(dimension), preferred_(preferred), tie_(tie) {}

    /// Seeks the way out with every ball grown by `margin`. Each returns false if it finds none.
    bool add(const Ball& ball, double margin);
    bool solve(double margin);

    /// At most the distance from the origin to any point outside the union, rounding included.
    [[nodiscard]] double depth() const { return depth_; }
    /// The nearest point outside the grown balls. If they close in round the origin from every side, the
    /// convex problem escapes into one more dimension, and this is only the point below its answer.
    [[nodiscard]] const Vec3& exit() const { return exit_.point; }
    /// How far inside a ball the way out is.
    [[nodiscard]] double intrusion(const Ball& ball) const { return exit_.depth_in(ball); }

private:
    static constexpr std::size_t most_balls = 4;

    struct Exit {
        Vec3 point{0};
        /// The square of its height in that one more dimension.
        double lift = 0;
        std::array<double, most_balls> weights{};

        [[nodiscard]] double depth_in(const Ball& ball) const {
            return ball.radius - std::sqrt(squared(point - ball.center) + lift);
        }
    };

    /// The nearest point that is on all of these spheres.
    bool nearest_on(std::span<const Ball> balls, double margin, Exit& exit) const;
    [[nodiscard]] Vec3 free_direction(std::span<const Vec3> axes) const;

    int dimension_;
    Vec3 preferred_;
    double tie_;
    std::array<Ball, most_balls + 1> balls_{};
    std::size_t count_ = 0;
    Exit exit_;
    double depth_ = 0;
};

}  // namespace sleve::detail
