// How two bodies move, and how far their points can stray from straight paths.
#pragma once

#include <array>
#include <sleve/query.hpp>

#include "engine/src/model/model.hpp"

namespace sleve::detail {

class ConvexBody;

/// A shape's rigid motion.
struct Path {
    explicit Path(const Motion& motion);

    [[nodiscard]] Mat3 rotation(double time) const;

    Vec3 from, to;
    Mat3 first_rotation;
    /// The angular velocity in the world, and its length.
    Vec3 spin{0};
    double rate = 0;
};

/// Bounds on some points of a shape, at all times.
struct MotionBounds {
    /// Their distance from the shape's origin, and the speeds that its spin and its deformation give them.
    double length = 0;
    double swing = 0;
    double drift = 0;
};

/// An element at times 0 and 1. Unless its shape deforms, the two are the same.
struct MovingElement {
    Element start;
    const Patch* end;

    [[nodiscard]] MovingElement half(int direction, int which) const {
        return {start.half(direction, which), end};
    }
};

/// A body on a path. Its control points move linearly from those of `start` to those of `end`.
struct MovingBody {
    const Path& path;
    const Body& start;
    const Body& end;
    /// Set if the body stands for a convex solid, which only B may do.
    const ConvexBody* convex = nullptr;

    [[nodiscard]] bool deforms() const { return &start != &end; }
    [[nodiscard]] Vec3 origin(double time) const { return start.origin + time * (end.origin - start.origin); }
    [[nodiscard]] double reach() const { return std::max(start.reach, end.reach); }
    [[nodiscard]] MovingElement element(std::uint32_t leaf, CapStore& caps) const {
        return {start.element(leaf, caps), end.element(leaf, caps).patch};
    }
    [[nodiscard]] MotionBounds motion_bounds() const;
    [[nodiscard]] MotionBounds motion_bounds(const MovingElement& element) const;
};

/// How two bodies lie at one time.
struct Moment {
    double time;
    /// From A's coordinates to the world's, and from B's to A's.
    Mat3 rotation_a;
    Frame b_to_a;
};

/// Side 0 is A, and side 1 is B.
class RelativeMotion {
public:
    RelativeMotion(const MovingBody& a, const MovingBody& b);

    [[nodiscard]] const MovingBody& side(int which) const { return which == 0 ? a_ : b_; }
    [[nodiscard]] bool turns() const { return a_.path.rate > 0 || b_.path.rate > 0; }
    [[nodiscard]] Moment at(double time) const;
    /// The most by which rounding moves a distance between the two.
    [[nodiscard]] double pad() const { return pad_; }

    /// At least the acceleration of the other side's points, seen from the frame of side `holder`.
    [[nodiscard]] double acceleration(int holder, const MotionBounds& other) const;
    /// The same along one unit direction, which turns with the holder for no longer than `period`.
    /// `direction` is in the world, at the period's start.
    [[nodiscard]] double acceleration(int holder, const MotionBounds& other, const Vec3& direction,
                                      double period) const;

    /// The velocity of B's point relative to A's, in A's coordinates, leaving deformation out.
    [[nodiscard]] Vec3 velocity(const Moment& now, const Vec3& on_a, const Vec3& on_b) const;
    [[nodiscard]] Vec3 point_in_world(const Moment& now, const Vec3& on_a) const;

private:
    MovingBody a_, b_;
    /// From A's origin to B's at time 0, and its rate of change.
    Vec3 shift_, velocity_;
    Vec3 relative_spin_;
    double relative_rate_;
    /// For each holder, the most of |2 velocity - spin × shift|.
    std::array<double, 2> coriolis_{};
    double pad_;
};

}  // namespace sleve::detail
