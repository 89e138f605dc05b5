// A Bullet world for the tests, and shapes whose answers are known.
#pragma once

#include <btBulletDynamicsCommon.h>

#include <array>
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

/// The side of a cylinder about z, from -1 to 1, with no thickness.
inline Shape round_wall(double radius) {
    Surface wall{.rows = 9, .columns = 2, .knots_u = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}};
    const std::array<Vec2, 8> square{{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};
    for (std::size_t k = 0; k < 9; ++k) {
        for (const double z : {-1, 1}) {
            wall.points.emplace_back(radius * square.at(k % 8), z);
            wall.weights.push_back(k % 2 == 0 ? 1 : std::sqrt(0.5));
        }
    }
    return Shape(wall);
}

/// Makes a contact callback last for one scope.
struct AddedCallback {
    explicit AddedCallback(ContactAddedCallback callback) { gContactAddedCallback = callback; }
    AddedCallback(const AddedCallback&) = delete;
    AddedCallback& operator=(const AddedCallback&) = delete;
    ~AddedCallback() { gContactAddedCallback = nullptr; }
};

template <class Dispatcher = btCollisionDispatcher>
class BasicRig {
    // These outlive the world.
    std::vector<std::shared_ptr<void>> kept_;
    btDefaultCollisionConfiguration configuration_;
    std::unique_ptr<btBroadphaseInterface> broadphase_;
    btSequentialImpulseConstraintSolver solver_;

public:
    explicit BasicRig(double rate = 120, bool is_swept = false)
        : broadphase_(is_swept ? std::make_unique<bullet::SweptBroadphase>(to_bullet(1 / rate))
                               : std::make_unique<btDbvtBroadphase>()),
          time_step(1 / rate) {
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

    btRigidBody& add_kinematic(btCollisionShape* shape, const btTransform& transform) {
        btRigidBody& body = add(shape, 0, transform);
        body.setCollisionFlags(body.getCollisionFlags() | btCollisionObject::CF_KINEMATIC_OBJECT);
        body.setActivationState(DISABLE_DEACTIVATION);
        return body;
    }

    btCompoundShape* compound_of(btCollisionShape* child, const btTransform& transform) {
        auto* compound = make<btCompoundShape>();
        compound->addChildShape(transform, child);
        return compound;
    }

    void step(int count) {
        for (int k = 0; k < count; ++k) world.stepSimulation(to_bullet(time_step), 0);
    }

    const double time_step;
    Dispatcher dispatcher{&configuration_};
    btDiscreteDynamicsWorld world{&dispatcher, broadphase_.get(), &solver_, &configuration_};
};

using Rig = BasicRig<>;

}  // namespace sleve::test
