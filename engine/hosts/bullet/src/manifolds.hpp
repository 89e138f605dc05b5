// A pair's manifolds, written afresh each step.
#pragma once

#include <BulletCollision/BroadphaseCollision/btCollisionAlgorithm.h>
#include <BulletCollision/CollisionDispatch/btManifoldResult.h>

#include <optional>
#include <sleve/bullet.hpp>
#include <span>

#include "engine/hosts/common/src/manifold.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {

struct HostPoint : hosts::SolverPoint {
    /// Bullet's part and index for each side.
    std::array<std::array<int, 2>, 2> numbers{};
};

class Manifolds {
public:
    explicit Manifolds(btDispatcher& dispatcher) : dispatcher_(dispatcher) {}
    Manifolds(const Manifolds&) = delete;
    Manifolds& operator=(const Manifolds&) = delete;
    ~Manifolds();

    /// Replaces the points, four to a manifold. One that was there before keeps its impulse, its age
    /// and the user's data. Bullet's own way in would merge near points and refuse far ones.
    void write(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b,
               std::span<const HostPoint> points, const std::optional<HostPoint>& backstop);

    /// Hands the points to a result that has its own use for them, as `contactTest`'s has.
    void report(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b,
                std::span<const HostPoint> points, btManifoldResult& result);

    void list(btManifoldArray& out) const;

private:
    /// Names a point in a manifold, where Bullet may have moved it to another slot.
    struct Written {
        Vec3 local_a, local_b;
    };

    btPersistentManifold& manifold(std::size_t index, const btCollisionObjectWrapper& a,
                                   const btCollisionObjectWrapper& b);
    void inherit(int previous, btManifoldPoint& point);
    void store(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b);

    btDispatcher& dispatcher_;
    std::vector<btPersistentManifold*> manifolds_;
    std::vector<Written> written_;
    btAlignedObjectArray<btManifoldPoint> fresh_;
};

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
