// What a user of Bullet alone would make of a shape.
#pragma once

#include <btBulletCollisionCommon.h>

#include <memory>
#include <sleve/shape.hpp>

namespace sleve::scenes {

using BulletShape = std::shared_ptr<btCollisionShape>;

/// Bullet's own sphere or box if the shape is just that, at its origin. Else null.
BulletShape primitive_of(const Shape& shape);

/// A welded mesh with Bullet's table of internal edges, for a body that stands still and meets convex ones.
BulletShape static_mesh_of(const Shape& shape, double tolerance);

/// A GImpact mesh, in the frame of a body that lies at `body_frame` in the shape's.
BulletShape gimpact_mesh_of(const Shape& shape, const btTransform& body_frame, double tolerance);

/// For `gContactAddedCallback`: turns the normals that a static mesh's internal edges have bent.
bool fix_internal_edge(btManifoldPoint& point, const btCollisionObjectWrapper* a, int part_a, int index_a,
                       const btCollisionObjectWrapper* b, int part_b, int index_b);

}  // namespace sleve::scenes
