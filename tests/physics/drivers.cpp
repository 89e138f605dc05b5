// What moves without being a dynamic rigid body: kinematic bodies, refitted surfaces and multibodies. At 60
// Hz.
#include "tests/physics/rig.hpp"

#include <BulletDynamics/Featherstone/btMultiBodyConstraintSolver.h>
#include <BulletDynamics/Featherstone/btMultiBodyDynamicsWorld.h>
#include <BulletDynamics/Featherstone/btMultiBodyLinkCollider.h>

namespace sleve::test {
namespace {

/// A world with a floor that has no thickness, and room for one multibody.
struct Workshop {
    Workshop(int links, bool is_fixed) : tree(links, 1, vec(0.01, 0.01, 0.01), is_fixed, false) {
        bullet::install(dispatcher);
        world.setGravity(vec(0, 0, -10));
        world.addRigidBody(&floor);
        tree.setLinearDamping(0);
        tree.setAngularDamping(0);
    }
    Workshop(const Workshop&) = delete;
    Workshop& operator=(const Workshop&) = delete;
    ~Workshop() = default;

    /// Puts the ball on that link, or on the base.
    void finish(int link) {
        tree.finalizeMultiDof();
        world.addMultiBody(&tree);
        collider = std::make_unique<btMultiBodyLinkCollider>(&tree, link);
        collider->setCollisionShape(&ball);
        if (link < 0) tree.setBaseCollider(collider.get());
        if (link >= 0) tree.getLink(link).m_collider = collider.get();
        btAlignedObjectArray<btQuaternion> rotations;
        btAlignedObjectArray<btVector3> origins;
        tree.forwardKinematics(rotations, origins);
        tree.updateCollisionObjectWorldTransforms(rotations, origins);
        world.addCollisionObject(collider.get(), 1, -1);
    }

    double lowest_in(int steps) {
        double lowest = place_of(*collider).z;
        for (int step = 0; step < steps; ++step) {
            world.stepSimulation(to_bullet(1.0 / 60), 0);
            lowest = std::min(lowest, place_of(*collider).z);
        }
        return lowest;
    }

    CollisionShape sheet{flat_sheet()};
    CollisionShape ball{Shape(Sphere{.radius = 0.05})};
    btRigidBody floor{0, nullptr, &sheet};
    btMultiBody tree;
    std::unique_ptr<btMultiBodyLinkCollider> collider;
    btDefaultCollisionConfiguration configuration;
    btCollisionDispatcher dispatcher{&configuration};
    bullet::SweptBroadphase broadphase{to_bullet(1.0 / 60)};
    btMultiBodyConstraintSolver solver;
    btMultiBodyDynamicsWorld world{&dispatcher, &broadphase, &solver, &configuration};
};

}  // namespace

TEST_CASE("a kinematic body that stops short of a ball does not strike it") {
    const int steps = GENERATE(1, 10);
    Rig rig(60);
    rig.world.setGravity(vec(0, 0, 0));
    // The ball lies between two pads, so it is always in their box.
    const Shape pads({Box{{0.1, 1, 1}, {{-2, 0, 0}}}, Box{{0.1, 1, 1}, {{2, 0, 0}}}});
    btRigidBody& piston = rig.add_kinematic(rig.make<CollisionShape>(pads), at(0, 0, 0));
    const btRigidBody& ball = rig.add(rig.make<btSphereShape>(0.1F), 1, at(-0.75, 0, 0));
    for (int step = 1; step <= steps + 2; ++step) {
        piston.setWorldTransform(at(std::min(1.0, static_cast<double>(step) / steps), 0, 0));
        rig.step(1);
    }
    CHECK(ball.getLinearVelocity().length() == 0);
}

TEST_CASE("a kinematic paddle strikes the ball that it sweeps over") {
    const double speed = GENERATE(5, 20, 40);
    const double phase = GENERATE(0.0, 0.3, 0.7);
    CAPTURE(speed, phase);
    Rig rig(60, true);
    rig.world.setGravity(vec(0, 0, 0));
    btRigidBody& paddle = rig.add_kinematic(rig.make<CollisionShape>(Shape(Box{{0.02, 1, 1}})), at(0, 0, 0));
    const btRigidBody& ball = rig.add(rig.make<btSphereShape>(0.05F), 1, at((3 + phase) * speed / 60, 0, 0));
    for (int step = 1; step <= 8; ++step) {
        paddle.setWorldTransform(at(step * speed / 60, 0, 0));
        rig.step(1);
    }
    CHECK(ball.getLinearVelocity().x() == Approx(speed).epsilon(0.01));
    CHECK(place_of(ball).x - place_of(paddle).x == Approx(0.07).margin(0.005));
    CHECK_THROWS_AS(bullet::SweptBroadphase(0), Error);
}

TEST_CASE("a refitted surface lifts and carries a crate as a kinematic body does") {
    const Vec3 velocity = GENERATE(Vec3(0, 0, 0.5), Vec3(0, 0, 5), Vec3(1, 0, 0), Vec3(-0.6, 0.8, 1));
    const int steps_a_frame = GENERATE(1, 2);
    const double scale = GENERATE(1.0, 0.5);
    CAPTURE(velocity.x, velocity.z, steps_a_frame, scale);
    const Shape sheet = flat_sheet();
    const auto ride = [&](bool is_refitted) {
        Rig rig(60);
        auto* shape = rig.make<CollisionShape>(sheet);
        shape->setLocalScaling(to_bullet(Vec3(scale)));
        btRigidBody& ground = rig.add_kinematic(shape, at(0, 0, 0));
        const btRigidBody& crate = rig.add(rig.make<btBoxShape>(vec(0.15, 0.15, 0.15)), 1, at(0, 0, 0.15));
        for (int step = -6; step < 60; ++step) {
            const auto place_after = [&](int steps) {
                return std::max(0, step + steps) * rig.time_step * velocity;
            };
            if (!is_refitted) {
                ground.setWorldTransform(to_bullet(Pose{place_after(1)}));
            } else if (step % steps_a_frame == 0) {
                std::vector<Vec3> points = sheet.control_points();
                for (Vec3& point : points) point += place_after(steps_a_frame) / scale;
                shape->set_shape(sheet.refit(points));
            }
            rig.step(1);
        }
        CHECK(glm::distance(to_sleve(crate.getLinearVelocity()), velocity) < 0.05);
        return place_of(crate);
    };
    const Vec3 carried = ride(true);
    CHECK(carried.z == Approx(velocity.z + 0.15).margin(2e-3));
    CHECK(glm::distance(carried, ride(false)) < 0.1);
}

TEST_CASE("a multibody's base does not fall through a sheet") {
    Workshop shop(0, false);
    shop.tree.setBasePos(vec(0.3, 0.2, GENERATE(0.5, 3.1, 9.7)));
    shop.finish(-1);
    CHECK(shop.lowest_in(100) == Approx(0.05).margin(0.005));
}

TEST_CASE("a link that its joints swing does not pass through a sheet") {
    Workshop shop(2, true);
    shop.tree.setBasePos(vec(0, 0, 0.6));
    const btVector3 inertia = vec(0.01, 0.01, 0.01);
    const btQuaternion unturned = btQuaternion::getIdentity();
    shop.tree.setupPrismatic(0, 1, inertia, -1, unturned, vec(0, 0, -1), vec(0, 0, 0), vec(0, 0, 0), true);
    shop.tree.setupRevolute(1, 1, inertia, 0, unturned, vec(0, 1, 0), vec(0, 0, 0), vec(2, 0, 0), true);
    shop.finish(1);
    shop.tree.setJointVel(GENERATE(0, 1), GENERATE(7.0F, 11.0F));
    CHECK(shop.lowest_in(8) == Approx(0.05).margin(0.01));
}

}  // namespace sleve::test
