// Bullet's rays and convex sweeps, answered from the curved shape.
#pragma once

#include <BulletCollision/NarrowPhaseCollision/btRaycastCallback.h>

#include <sleve/bullet.hpp>

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {

/// Reports hits in order along the ray, for as long as the callback wants farther ones.
void cast_ray(const CollisionShape& target, btTriangleRaycastCallback& callback);

/// Reports the first hit. As in Bullet, a solid that starts in touch may slide along or move away.
void cast_convex(const CollisionShape& target, btTriangleConvexcastCallback& callback);

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
