// The motion of a surface that a host refits between steps.
#pragma once

#include <optional>

#include "engine/hosts/common/src/course.hpp"

namespace sleve::hosts {

/// Whether one is a `refit` of the other, or both are of a third.
bool share_topology(const Shape& a, const Shape& b);

/// The farthest that a control point moves between two refits of one shape.
double farthest_move(const Shape& from, const Shape& to);

/// A refit says where the surface will be at the end of the step, as a kinematic body's pose does. So the
/// step's contacts are found on the shape before it, and move with the surface.
class Deformation {
public:
    /// Call once a step. Points the collider at the shape to query.
    void follow(Collider& collider);

    /// The farthest that the surface gets from that shape by the end of the step.
    [[nodiscard]] double reach() const { return from_ ? farthest_ * (age_ + 1) / period_ : 0; }

    /// Where a point of that shape has gone by a time in the step, and how far it goes in a step.
    struct Flow {
        Vec3 offset{0};
        Vec3 move{0};
    };
    [[nodiscard]] Flow flow_at(const Pose& pose, const Vec3& point, double time) const;

private:
    std::optional<Shape> from_, to_;
    double total_ = 0;
    double farthest_ = 0;
    /// Steps since the last refit.
    int age_ = 0;
    /// A host may take several steps a frame, so a refit is spread over as many as the last one lasted.
    int period_ = 1;
};

}  // namespace sleve::hosts
