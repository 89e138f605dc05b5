// Between Bullet's vectors and transforms and Sleve's.
#pragma once

#include <glm/gtc/quaternion.hpp>
#include <sleve/bullet.hpp>

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {

inline btScalar to_bullet(double x) { return static_cast<btScalar>(x); }
inline btVector3 to_bullet(const Vec3& v) { return {to_bullet(v.x), to_bullet(v.y), to_bullet(v.z)}; }

inline btTransform to_bullet(const Pose& pose) {
    const glm::qua<btScalar> q(glm::normalize(pose.rotation));
    return btTransform(btQuaternion(q.x, q.y, q.z, q.w), to_bullet(pose.translation));
}

inline Vec3 to_sleve(const btVector3& v) { return {v.x(), v.y(), v.z()}; }

inline Mat3 to_sleve(const btMatrix3x3& m) {
    return {to_sleve(m.getColumn(0)), to_sleve(m.getColumn(1)), to_sleve(m.getColumn(2))};
}

inline Pose to_sleve(const btTransform& transform) {
    return {to_sleve(transform.getOrigin()), glm::normalize(glm::quat_cast(to_sleve(transform.getBasis())))};
}

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
