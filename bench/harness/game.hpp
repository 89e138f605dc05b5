// A Bullet world as a game sets it up: 60 Hz and the default solver. Nothing sleeps, so nothing is free.
#pragma once

#include <btBulletDynamicsCommon.h>

#include <sleve/bullet.hpp>

#include "bench/harness/measure.hpp"

namespace sleve::bench {

/// A model with the two colliders that may stand for it. Both have the true solid's mass and frame.
struct Asset {
    /// For bodies that move, the rival is 16 hulls; for scenery, a triangle mesh or a plane.
    Asset(const Shape& shape, bool moves);

    std::shared_ptr<bullet::CollisionShape> truth;
    std::shared_ptr<btCollisionShape> ours, rival;
    double mass = 0;

private:
    void make_hulls(const btTransform& frame);
    std::vector<std::shared_ptr<btCollisionShape>> hulls_;
};

class Game {
public:
    explicit Game(bool uses_sleve);

    /// The pose is that of the centre of mass and the principal axes. The asset must outlive the game.
    btRigidBody& add(const Asset& asset, const Pose& pose);
    void step();

    [[nodiscard]] std::vector<Vec3> places() const;
    /// Measured on the true shapes, as shares of the smaller one's size: the deepest `overlap`, and the
    /// widest `gap` between two bodies of which one holds up the other.
    [[nodiscard]] Figures errors() const;

private:
    bool uses_sleve_;
    std::vector<const Asset*> assets_;
    std::vector<std::unique_ptr<btRigidBody>> bodies_;
    btDefaultCollisionConfiguration configuration_;
    btCollisionDispatcher dispatcher_{&configuration_};
    btDbvtBroadphase broadphase_;
    btSequentialImpulseConstraintSolver solver_;
    btDiscreteDynamicsWorld world_{&dispatcher_, &broadphase_, &solver_, &configuration_};
};

}  // namespace sleve::bench
