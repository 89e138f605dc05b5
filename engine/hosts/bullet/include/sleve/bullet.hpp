// Sleve's shapes in Bullet. Link sleve::bullet, or sleve::bullet_float64 with Bullet's double build.
#pragma once

#include <BulletCollision/BroadphaseCollision/btDbvtBroadphase.h>
#include <BulletCollision/CollisionDispatch/btCollisionDispatcher.h>
#include <BulletCollision/CollisionShapes/btConcaveShape.h>

#include <memory>
#include <sleve/host.hpp>
#include <sleve/shape.hpp>

// Bullet's two builds share their symbols' names. Ours differ, so that a mismatch fails to link.
#ifdef BT_USE_DOUBLE_PRECISION
#define SLEVE_BULLET_PRECISION float64
#else
#define SLEVE_BULLET_PRECISION float32
#endif

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {

/// Teaches the dispatcher to collide a `CollisionShape` with anything rigid. Call it before the first
/// step, and after GImpact's `registerAlgorithm`.
void install(btCollisionDispatcher& dispatcher);
void install(btCollisionDispatcher* dispatcher);

/// The solid's centre of mass and principal axes, in the shape's frame. Throws `Error` if it has no solid.
btTransform principal_frame(const Shape& shape);

/// A `Shape` for static, kinematic and dynamic bodies, any number of which may share it.
/// Its margin, 0 at first, thickens it in contacts and convex sweeps.
class CollisionShape : public btConcaveShape {
public:
    /// `body_frame` places the body's frame in the shape's. Bullet takes the body's origin to be its
    /// centre of mass, so give `principal_frame(shape)` unless the shape is centred.
    explicit CollisionShape(const Shape& shape, const btTransform& body_frame = btTransform::getIdentity());
    CollisionShape(const CollisionShape&) = delete;
    CollisionShape& operator=(const CollisionShape&) = delete;
    ~CollisionShape() override;

    /// The shape as it collides, with the local scaling applied.
    [[nodiscard]] const Shape& shape() const noexcept;
    /// Where `shape()` is, for drawing or for Sleve's own queries, when its body is at `body`.
    [[nodiscard]] Pose pose(const btTransform& body) const noexcept;

    /// Replaces the unscaled shape between steps. If the new one is a `refit` of the old, or both are of a
    /// third, the surface moves there in the next step, and pushes and carries what it touches.
    void set_shape(const Shape& shape);

    /// Scales along the shape's own axes, about the body's origin. Throws where `Shape::scaled` does.
    void setLocalScaling(const btVector3& scaling) override;
    [[nodiscard]] const btVector3& getLocalScaling() const override;

    /// The solid's moments about its centre of mass, along the body's axes. A shape that is not
    /// wholly closed has those of its bounding box.
    void calculateLocalInertia(btScalar mass, btVector3& inertia) const override;

    void getAabb(const btTransform& body, btVector3& min, btVector3& max) const override;
    void getBoundingSphere(btVector3& center, btScalar& radius) const override;

    /// Answers Bullet's rays and convex sweeps from the curved shape. Any other caller, such as the debug
    /// drawer, gets triangles within 0.2% of the shape's size.
    void processAllTriangles(btTriangleCallback* callback, const btVector3& min,
                             const btVector3& max) const override;

    [[nodiscard]] const char* getName() const override;

    /// For the library's own use.
    [[nodiscard]] double deformation() const noexcept;

private:
    struct Geometry;
    std::unique_ptr<Geometry> geometry_;
};

/// Bullet's broad phase sees the path of a dynamic rigid body, but not that of a kinematic one or of a
/// multibody's link, so a fast one can jump over a thin shape. This one sees them all.
class SweptBroadphase : public btDbvtBroadphase {
public:
    /// `time_step` is the world's fixed one, in seconds.
    explicit SweptBroadphase(btScalar time_step, btOverlappingPairCache* pairs = nullptr);

    void setAabb(btBroadphaseProxy* proxy, const btVector3& min, const btVector3& max,
                 btDispatcher* dispatcher) override;

private:
    btScalar time_step_;
};

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
