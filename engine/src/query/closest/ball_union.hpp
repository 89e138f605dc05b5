// How deep the origin lies in a union of balls.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

struct Ball {
    Vec3 center{0};
    double radius = 0;
};

/// The nearest way out is the nearest point of a sphere, or of the circle where two meet, or is a corner of
/// three. Those that no other ball covers are kept. They only propose a point, and need no proof.
///
/// The proof is a lower bound. A point's power |x - c|² - r² is negative inside a ball. A weighted mean of
/// several powers is the power of another ball, and where the mean is negative so is one of its terms. So
/// that ball lies in the union, whatever the weights. The best such ball touches the way out, unless that is
/// a corner on the far side of its three centres.
class BallUnion {
public:
    /// With `dimension` 2, everything lies in the plane z = 0. Among ways out that are about as near, the one
    /// that is most like `preferred` is taken. They are sought with every ball grown by `margin`.
    void reset(int dimension, const Vec3& preferred, double margin);
    void set_margin(double margin);
    void add(const Ball& ball);

    [[nodiscard]] std::span<const Ball> balls() const { return balls_; }
    /// The nearest point that is outside the grown balls.
    [[nodiscard]] Vec3 exit() const;
    /// At most the distance from the origin to any point outside the union, rounding included.
    [[nodiscard]] double depth() const;

private:
    /// A point on up to three spheres, with their weights in the mean that touches it.
    struct Exit {
        Vec3 point{0};
        std::size_t count = 0;
        std::array<std::size_t, 3> balls{};
        std::array<double, 3> weights{};
    };

    void update_exits(std::size_t newest);
    void propose(Exit exit, std::size_t newest);
    [[nodiscard]] bool covers(const Ball& ball, const Vec3& point) const;
    [[nodiscard]] Vec3 free_direction(std::span<const Vec3> axes) const;
    [[nodiscard]] const Exit* nearest_exit() const;

    int dimension_ = 3;
    Vec3 preferred_{0};
    double margin_ = 0;
    std::vector<Ball> balls_;
    std::vector<Exit> exits_;
    /// The balls that reach the union's boundary.
    std::vector<std::size_t> exposed_;
};

}  // namespace sleve::detail
