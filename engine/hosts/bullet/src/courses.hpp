// Where Bullet will take a body in the coming step.
#pragma once

#include <BulletCollision/CollisionDispatch/btCollisionObject.h>

#include <sleve/bullet.hpp>

#include "engine/hosts/common/src/course.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {

struct BodyCourse : hosts::Course {
    /// `pose_now` is that of a shape on the body, as Bullet has it now.
    BodyCourse(const btCollisionObject& body, const Pose& pose_now, double seconds);

    [[nodiscard]] const hosts::Course& in_general() const { return *this; }

    /// From the body's centre at time 0 to where Bullet has it. A kinematic body is already at the end of its
    /// move, so its course starts a step back.
    Vec3 lead{0};
    /// How far the forces on it move it in a step, from rest.
    double fall = 0;
};

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
