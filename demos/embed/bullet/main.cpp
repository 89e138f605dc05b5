// Drops a mug on Bullet's own ground plane, and checks that it comes to stand there.
#include <btBulletDynamicsCommon.h>

#include <cmath>
#include <iostream>
#include <sleve/bullet.hpp>
#include <sleve/io.hpp>

int main(int argc, char** argv) try {
    if (argc != 2) {
        std::cerr << "usage: embed_bullet mug.obj\n";
        return 2;
    }
    btStaticPlaneShape plane({0, 0, 1}, 0);
    btRigidBody ground(0, nullptr, &plane);

    const sleve::Shape model = sleve::load_shape(argv[1]);
    const btTransform frame = sleve::bullet::principal_frame(model);
    sleve::bullet::CollisionShape shape(model, frame);
    const btScalar mass = 1;
    btVector3 inertia;
    shape.calculateLocalInertia(mass, inertia);
    btRigidBody mug(mass, nullptr, &shape, inertia);
    mug.setCenterOfMassTransform(btTransform(btQuaternion::getIdentity(), {0, 0, 1}) * frame);

    btDefaultCollisionConfiguration configuration;
    btCollisionDispatcher dispatcher(&configuration);
    sleve::bullet::install(dispatcher);
    btDbvtBroadphase broadphase;
    btSequentialImpulseConstraintSolver solver;
    btDiscreteDynamicsWorld world(&dispatcher, &broadphase, &solver, &configuration);
    world.setGravity({0, 0, -10});
    world.addRigidBody(&ground);
    world.addRigidBody(&mug);
    for (int step = 0; step < 240; ++step) world.stepSimulation(btScalar(1) / 120, 0);

    // The model's base is 0.75 below its origin.
    const double height = shape.pose(mug.getWorldTransform()).translation.z;
    std::cout << "The mug rests with its origin at z = " << height << '\n';
    return std::abs(height - 0.75) < 0.002 ? 0 : 1;
} catch (const sleve::Error& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
