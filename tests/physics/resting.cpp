// Bodies at rest: where they stay, and what they cost.
#include "tests/physics/rig.hpp"

#include <BulletCollision/Gimpact/btGImpactCollisionAlgorithm.h>

namespace sleve::test {
namespace {

/// A cylinder about z, with sharp rims.
Shape coin(double radius, double half_height) {
    Surface solid{.rows = 9,
                  .columns = 4,
                  .knots_u = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4},
                  .knots_v = {0, 0, 1, 2, 3, 3}};
    const Shape wall = round_wall(radius);
    const auto& side = std::get<Surface>(wall.parts()[0]);
    for (std::size_t k = 0; k < side.points.size(); k += 2) {
        const Vec2 rim(side.points[k]);
        solid.points.insert(
            solid.points.end(),
            {{0, 0, -half_height}, {rim, -half_height}, {rim, half_height}, {0, 0, half_height}});
        solid.weights.insert(solid.weights.end(), 4, side.weights[k]);
    }
    return Shape(solid);
}

}  // namespace

TEST_CASE("a mug near a table's edge does not creep") {
    const Shape mug = load_shape(bundled_model("mug.obj")).scaled(Vec3(0.3));
    const Vec3 center = mass_properties(mug).center;
    CollisionShape shape(mug, at(center.x, center.y, center.z));
    for (const double yaw : {0.0, 0.5, 1.6, 2.7, 3.8, 5.4}) {
        CAPTURE(yaw);
        Rig rig(60);
        rig.add(rig.make<btBoxShape>(vec(1, 1, 0.1)), 0, at(-1, 0, -0.1));
        const Vec3 start(-0.045, 0, center.z + 0.226);
        const btRigidBody& body =
            rig.add(&shape, 1, at(start.x, 0, start.z, glm::angleAxis(yaw, Vec3(0, 0, 1))));
        rig.step(300);
        CHECK(glm::distance(place_of(body), start) < 0.004);
    }
}

// With Bullet's one direction of friction it spins for ever, even on contacts from a closed form.
TEST_CASE("a leaning coin falls, given two directions of friction", "[slow]") {
    const double lean = glm::radians(GENERATE(10.0, 45.0));
    Rig rig(60);
    rig.world.getSolverInfo().m_solverMode |= SOLVER_USE_2_FRICTION_DIRECTIONS;
    rig.add(rig.make<btStaticPlaneShape>(vec(0, 0, 1), 0.0F), 0, at(0, 0, 0)).setFriction(1);
    const Quat tilt = glm::angleAxis(glm::radians(90.0) - lean, Vec3(1, 0, 0));
    btRigidBody& body = rig.add(rig.make<CollisionShape>(coin(0.25, 0.02)), 1,
                                at(0, 0, 0.25 * std::cos(lean) + 0.02 * std::sin(lean), tilt));
    body.forceActivationState(ACTIVE_TAG);
    body.setDamping(0.05F, 0.1F);
    body.setLinearVelocity(vec(1.5, 0, 0));
    body.setAngularVelocity(to_bullet(tilt * Vec3(0, 0, -6)));
    for (int second = 0; second < 25 && body.isActive(); ++second) rig.step(60);
    CHECK_FALSE(body.isActive());
    CHECK(place_of(body).z == Approx(0.02).margin(1e-3));
}

TEST_CASE("a fast wheel rolls without hopping") {
    const double speed = GENERATE(2.0, 10.0, 30.0);
    CAPTURE(speed);
    Rig rig(60);
    rig.add(rig.make<btStaticPlaneShape>(vec(0, 0, 1), 0.0F), 0, at(0, 0, 0));
    btRigidBody& wheel = rig.add(rig.make<CollisionShape>(coin(0.35, 0.1)), 10, at(0, 0, 0.35, {1, 1, 0, 0}));
    wheel.setLinearVelocity(vec(speed, 0, 0));
    wheel.setAngularVelocity(vec(0, speed / 0.35, 0));
    double hop = 0;
    for (int step = 0; step < 200; ++step) {
        rig.step(1);
        hop = std::max(hop, std::abs(place_of(wheel).z - 0.35));
    }
    CHECK(hop < 2e-3);
    CHECK(wheel.getLinearVelocity().x() == Approx(speed).epsilon(0.005));
}

TEST_CASE("pairs at rest, or well apart, make few queries") {
    Rig rig;
    rig.add(rig.make<CollisionShape>(round_wall(3)), 0, at(0, 0, 0));
    rig.add(rig.make<CollisionShape>(flat_sheet()), 0, at(0, 0, 0));
    rig.add(rig.make<btBoxShape>(vec(0.4, 0.4, 0.4)), 1, at(1.5, 0, 0.4));
    rig.add(rig.make<CollisionShape>(torus()), 1, at(-1, 0, 0.25));
    rig.step(60);
    const HostCounters before = host_counters();
    rig.step(100);
    const HostCounters after = host_counters();
    CHECK(after.pairs - before.pairs == 400);
    CHECK(after.queries - before.queries <= 20);
    CHECK(after.out_of_budget == before.out_of_budget);
}

TEST_CASE("an open model does not take its inertia from a closed knob") {
    const CollisionShape shape(Shape({round_wall(1).parts()[0], Sphere{{0, 0, 0.9}, 0.05}}));
    btVector3 inertia;
    shape.calculateLocalInertia(1, inertia);
    CHECK(glm::distance(to_sleve(inertia), Vec3(2.0 / 3)) < 0.05);
}

TEST_CASE("a shape rests on the children of a GImpact compound") {
    Rig rig;
    auto* floor = rig.make<btGImpactCompoundShape>();
    floor->addChildShape(at(0, 0, -1), rig.make<btBoxShape>(vec(2, 2, 0.5)));
    floor->addChildShape(at(9, 0, 5), rig.make<btSphereShape>(1.0F));
    floor->updateBound();
    rig.add(floor, 0, at(0, 0, 0.5));
    const btRigidBody& ring = rig.add(rig.make<CollisionShape>(torus()), 1, at(0, 0, 0.4));
    rig.step(60);
    CHECK(place_of(ring).z == Approx(0.25).margin(1e-3));
}

TEST_CASE("a compound's child meets GImpact as a curved shape") {
    Rig rig;
    btGImpactCollisionAlgorithm::registerAlgorithm(&rig.dispatcher);
    bullet::install(rig.dispatcher);
    auto* triangle = rig.make<btTriangleMesh>();
    triangle->addTriangle(vec(-5, -5, 0), vec(5, -5, 0), vec(0, 5, 0));
    auto* floor = rig.make<btGImpactMeshShape>(triangle);
    floor->updateBound();
    rig.add(floor, 0, at(0, 0, -floor->getMargin()));
    btCollisionShape* ball = rig.make<CollisionShape>(Shape(Sphere{.radius = 0.5}));
    const btRigidBody& curved = rig.add(rig.compound_of(ball, at(0, 0, 0)), 1, at(1, 0, 0.6, {3, 1, 2, 0}));
    const btRigidBody& stock =
        rig.add(rig.compound_of(rig.make<btBoxShape>(vec(0.5, 0.5, 0.5)), at(0, 0, 0)), 1, at(-1, -2, 0.6));
    rig.step(240);
    CHECK(glm::distance(place_of(curved), Vec3(1, 0, 0.5)) < 1e-3);
    CHECK(place_of(stock).z == Approx(0.5).margin(0.03));
}

TEST_CASE("a pair's contact starts once, however many manifolds it takes") {
    static int started = 0;
    static int ended = 0;
    started = ended = 0;
    gContactStartedCallback = [](btPersistentManifold* const&) { ++started; };
    gContactEndedCallback = [](btPersistentManifold* const&) { ++ended; };
    {
        std::vector<Part> feet;
        for (int k = 0; k < 7; ++k) feet.emplace_back(Sphere{{std::cos(0.9 * k), std::sin(0.9 * k), 0}, 0.1});
        Rig rig;
        rig.add(rig.make<CollisionShape>(flat_sheet()), 0, at(0, 0, 0));
        rig.add(rig.make<CollisionShape>(Shape(feet)), 1, at(0, 0, 0.1));
        rig.step(10);
        CHECK(rig.dispatcher.getNumManifolds() == 2);
    }
    CHECK((started == 1 && ended == 1));
    gContactStartedCallback = nullptr;
    gContactEndedCallback = nullptr;
}

}  // namespace sleve::test
