// A Bullet world for the tests, and shapes whose answers are known.
#pragma once

#include <btBulletDynamicsCommon.h>

#include <sleve/io.hpp>

#include "engine/hosts/bullet/src/convert.hpp"
#include "tests/support/files.hpp"

namespace sleve::test {

using bullet::CollisionShape;
using bullet::to_bullet;
using bullet::to_sleve;

inline btVector3 vec(double x, double y, double z) { return to_bullet(Vec3(x, y, z)); }

inline btTransform at(double x, double y, double z, const Quat& rotation = {1, 0, 0, 0}) {
    return to_bullet(Pose{{x, y, z}, rotation});
}

inline Vec3 place_of(const btCollisionObject& body) { return to_sleve(body.getWorldTransform().getOrigin()); }

/// About z, with radii 0.75 and 0.25.
inline const Shape& torus() {
    static const Shape shape = load_shape(bundled_model("torus.json"));
    return shape;
}

/// The plane z = 0 out to 8, as a spline with no thickness.
inline Shape flat_sheet() {
    Surface surface{.rows = 4, .columns = 4};
    for (const double x : {-8, -3, 2, 8}) {
        for (const double y : {-8, -2, 3, 8}) surface.points.emplace_back(x, y, 0);
    }
    return Shape(surface);
}

template <class Dispatcher = btCollisionDispatcher>
class BasicRig {
    // These outlive the world.
    std::vector<std::shared_ptr<void>> kept_;
    btDefaultCollisionConfiguration configuration_;
    btDbvtBroadphase broadphase_;
    btSequentialImpulseConstraintSolver solver_;

public:
    BasicRig() {
        bullet::install(dispatcher);
        world.setGravity(vec(0, 0, -10));
    }

    template <class Made, class... Arguments>
    Made* make(Arguments&&... arguments) {
        const std::shared_ptr<Made> made(new Made(std::forward<Arguments>(arguments)...));
        kept_.push_back(made);
        return made.get();
    }

    btRigidBody& add(btCollisionShape* shape, btScalar mass, const btTransform& transform) {
        btVector3 inertia(0, 0, 0);
        if (mass > 0) shape->calculateLocalInertia(mass, inertia);
        btRigidBody::btRigidBodyConstructionInfo info(mass, nullptr, shape, inertia);
        info.m_startWorldTransform = transform;
        btRigidBody* body = make<btRigidBody>(info);
        if (mass > 0) body->setActivationState(DISABLE_DEACTIVATION);
        world.addRigidBody(body);
        return *body;
    }

    btCompoundShape* compound_of(btCollisionShape* child, const btTransform& transform) {
        auto* compound = make<btCompoundShape>();
        compound->addChildShape(transform, child);
        return compound;
    }

    void step(int count) {
        for (int k = 0; k < count; ++k) world.stepSimulation(to_bullet(1.0 / 120), 0);
    }

    Dispatcher dispatcher{&configuration_};
    btDiscreteDynamicsWorld world{&dispatcher, &broadphase_, &solver_, &configuration_};
};

using Rig = BasicRig<>;

}  // namespace sleve::test
