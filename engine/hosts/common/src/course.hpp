// A collider, and where it goes in one step.
#pragma once

#include <algorithm>
#include <array>
#include <glm/gtc/quaternion.hpp>
#include <limits>
#include <sleve/query.hpp>

namespace sleve::hosts {

inline Vec3 to_world(const Pose& pose, const Vec3& point) { return pose.translation + pose.rotation * point; }
inline Vec3 to_local(const Pose& pose, const Vec3& point) {
    return glm::conjugate(pose.rotation) * (point - pose.translation);
}

/// One side of a pair. The geometry is borrowed for the call, and just one of its three forms is set.
struct Collider {
    const Shape* shape = nullptr;
    const Convex* convex = nullptr;
    std::span<const std::array<Vec3, 3>> triangles{};
    /// How much thicker the host takes it to be than the queries do.
    double skin = 0;
    /// The diagonal of its box. Infinite for a plane, or for loose triangles.
    double size = std::numeric_limits<double>::infinity();
    /// The shortest side of that box, for a `shape`.
    double thickness = 0;
    /// The middle of that box, in the collider's frame.
    Vec3 middle{0};
    /// The farthest that its surface moves when it turns a radian about `middle`: 0 for a ball.
    double swing = 0;
    /// A running total that grows, with each refit of `shape`, by the farthest that a control point moves.
    double deformation = 0;
};

inline Collider collider_of(const Shape& shape) {
    const ShapeInfo& info = shape.info();
    const Vec3 sides = info.bounds.max - info.bounds.min;
    return {.shape = &shape,
            .size = info.size,
            .thickness = std::min({sides.x, sides.y, sides.z}),
            .middle = (info.bounds.min + info.bounds.max) / 2.0,
            .swing = info.size / 2};
}

/// From time 0, the start of the step, to 1. Rotations have unit length.
struct Course {
    /// The collider's, at time 0.
    Pose pose{};
    /// The point that its body turns about.
    Vec3 center{0};
    /// The body's velocities, times the step.
    Vec3 shift{0};
    Vec3 turn{0};
    /// The host's integrator turns a body by at most this many radians a step.
    double most_turn = std::numeric_limits<double>::infinity();
    /// Whether contacts move it.
    bool is_dynamic = false;

    [[nodiscard]] Vec3 center_at(double time) const { return center + time * shift; }

    [[nodiscard]] Pose pose_at(double time) const {
        if (time == 0) return pose;
        const double angle = glm::length(turn);
        const Quat turned =
            angle == 0 ? Quat(1, 0, 0, 0) : glm::angleAxis(time * std::min(angle, most_turn), turn / angle);
        return {center_at(time) + turned * (pose.translation - center), turned * pose.rotation};
    }

    /// How far a point of the body would go in a step, at the rate that it has at that time.
    [[nodiscard]] Vec3 move_of(const Vec3& point, double time) const {
        return shift + glm::cross(turn, point - center_at(time));
    }
};

struct Mover : Collider, Course {};

/// The length that a pair's tolerances are shares of. A point has no size to go by, and nor has a plane.
inline double size_of(const Collider& a, const Collider& b) {
    const double size = a.size > 0 && b.size > 0 ? std::min(a.size, b.size) : std::max(a.size, b.size);
    return size > 0 && std::isfinite(size) ? size : 1;
}

/// About the farthest that the smaller collider's surface goes in the step, as the other sees it.
inline double travel_of(const Mover& a, const Mover& b) {
    const Mover& small = a.size <= b.size ? a : b;
    if (!std::isfinite(small.size)) return 0;
    const Vec3 middle = to_world(small.pose, small.middle);
    return glm::distance(a.move_of(middle, 0), b.move_of(middle, 0)) +
           small.swing * glm::distance(a.turn, b.turn);
}

}  // namespace sleve::hosts
