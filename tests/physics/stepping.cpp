// Sleve's shapes in a stepping world, against each kind of Bullet's.
#include "demos/common/dice.hpp"
#include "tests/physics/rig.hpp"

#include <BulletCollision/CollisionDispatch/btCollisionDispatcherMt.h>
#include <BulletCollision/CollisionShapes/btHeightfieldTerrainShape.h>
#include <BulletCollision/Gimpact/btGImpactShape.h>

#include <mutex>
#include <thread>

namespace sleve::test {
namespace {

btTriangleMesh* grid(Rig& rig, int half_count) {
    auto* mesh = rig.make<btTriangleMesh>();
    const double side = 8.0 / half_count;
    for (int i = -half_count; i < half_count; ++i) {
        for (int j = -half_count; j < half_count; ++j) {
            const auto corner = [&](int di, int dj) { return vec(side * (i + di), side * (j + dj), 0); };
            mesh->addTriangle(corner(0, 0), corner(1, 0), corner(1, 1));
            mesh->addTriangle(corner(0, 0), corner(1, 1), corner(0, 1));
        }
    }
    return mesh;
}

/// A hull whose faces, margin included, are those of the box.
btConvexHullShape* hull(Rig& rig, const Vec3& half) {
    auto* shape = rig.make<btConvexHullShape>();
    shape->setMargin(0.0078125);
    for (int corner = 0; corner < 8; ++corner) {
        const Vec3 signs = 2.0 * Vec3(corner & 1, corner >> 1 & 1, corner >> 2) - 1.0;
        shape->addPoint(to_bullet(signs * (half - double{shape->getMargin()})));
    }
    return shape;
}

/// Adds a thin floor of that kind, whose top is z = 0.
void add_floor(Rig& rig, const std::string& kind) {
    const Vec3 half{8, 8, 0.05};
    const btTransform below = at(0, 0, -half.z);
    const auto add = [&](btCollisionShape* shape, const btTransform& place = at(0, 0, 0)) {
        rig.add(shape, 0, place);
    };
    if (kind == "sheet") add(rig.make<CollisionShape>(flat_sheet()));
    if (kind == "half-space") add(rig.make<CollisionShape>(Shape(HalfSpace{})));
    if (kind == "plane") add(rig.make<btStaticPlaneShape>(vec(0, 0, 1), 2.0F), at(0, 0, -2));
    if (kind == "box") add(rig.make<btBoxShape>(to_bullet(half)), below);
    if (kind == "cylinder") add(rig.make<btCylinderShapeZ>(to_bullet(half)), below);
    if (kind == "hull") add(hull(rig, half), below);
    if (kind == "compound") add(rig.compound_of(rig.make<btBoxShape>(to_bullet(half)), below));
    if (kind == "mesh") add(rig.make<btBvhTriangleMeshShape>(grid(rig, 9), true));
    if (kind == "scaled mesh") {
        add(rig.make<btScaledBvhTriangleMeshShape>(rig.make<btBvhTriangleMeshShape>(grid(rig, 2), true),
                                                   vec(2, 3, 1)));
    }
    if (kind == "GImpact") {
        auto* shape = rig.make<btGImpactMeshShape>(grid(rig, 3));
        shape->updateBound();
        add(shape, at(0, 0, -shape->getMargin()));
    }
    if (kind == "height field") {
        static const std::vector<float> heights(17 * 17, 0);
        add(rig.make<btHeightfieldTerrainShape>(17, 17, heights.data(), -1.0F, 1.0F, 2, false));
    }
}

const std::vector<std::string> floors{"sheet",       "half-space", "plane",       "box",
                                      "cylinder",    "hull",       "compound",    "mesh",
                                      "scaled mesh", "GImpact",    "height field"};

/// A solid of that kind, which rests with its origin 0.25 above the ground.
btCollisionShape* solid(Rig& rig, const std::string& kind) {
    if (kind == "sphere") return rig.make<btSphereShape>(0.25F);
    if (kind == "box") return rig.make<btBoxShape>(vec(0.5, 0.4, 0.25));
    if (kind == "capsule") return rig.make<btCapsuleShape>(0.25F, 1.0F);
    if (kind == "upright cylinder") return rig.make<btCylinderShapeZ>(vec(0.5, 0.5, 0.25));
    if (kind == "lying cylinder") return rig.make<btCylinderShapeX>(vec(0.5, 0.25, 0.25));
    if (kind == "hull") return hull(rig, {0.5, 0.4, 0.25});
    if (kind == "compound") return rig.compound_of(solid(rig, "box"), at(0, 0, 0));
    return rig.compound_of(rig.make<CollisionShape>(torus()), at(0, 0, 0));
}

void check_rests(const btRigidBody& body, double height) {
    CHECK(place_of(body).z == Approx(height).margin(1e-3));
    CHECK(std::abs(body.getLinearVelocity().z()) < 0.01);
}

/// Runs the narrow phase on real threads. Debian's Bullet has its own dispatcher's locks compiled out.
class ThreadedDispatcher : public btCollisionDispatcher {
public:
    using btCollisionDispatcher::btCollisionDispatcher;

    btPersistentManifold* getNewManifold(const btCollisionObject* a, const btCollisionObject* b) override {
        const std::lock_guard lock(mutex_);
        return btCollisionDispatcher::getNewManifold(a, b);
    }

    void* allocateCollisionAlgorithm(int size) override {
        const std::lock_guard lock(mutex_);
        return btCollisionDispatcher::allocateCollisionAlgorithm(size);
    }

    void dispatchAllCollisionPairs(btOverlappingPairCache* cache, const btDispatcherInfo& info,
                                   btDispatcher* /*dispatcher*/) override {
        constexpr int count = 4;
        std::vector<std::thread> threads;
        for (int first = 0; first < count; ++first) {
            threads.emplace_back([&, first] {
                for (int pair = first; pair < cache->getNumOverlappingPairs(); pair += count)
                    getNearCallback()(cache->getOverlappingPairArrayPtr()[pair], *this, info);
            });
        }
        for (std::thread& thread : threads) thread.join();
    }

private:
    std::mutex mutex_;
};

/// Balls, each in the hole of its own instance of one shared torus.
template <class Dispatcher>
void check_balls_nest() {
    BasicRig<Dispatcher> rig;
    auto* ring = rig.template make<CollisionShape>(torus());
    auto* ball = rig.template make<btSphereShape>(1.0F);
    rig.add(rig.template make<CollisionShape>(flat_sheet()), 0, at(0, 0, 0));
    std::vector<btRigidBody*> balls;
    for (const double x : {-4.5, -1.5, 1.5, 4.5}) {
        rig.add(ring, 1, at(x, 0, 0.3));
        balls.push_back(&rig.add(ball, 1, at(x, 0, 1.4)));
    }
    rig.step(60);
    for (const btRigidBody* body : balls) check_rests(*body, 1.25);
}

}  // namespace

TEST_CASE("a Sleve shape comes to rest on every kind of floor") {
    const std::string kind = GENERATE(from_range(floors));
    const bool floor_is_first = GENERATE(true, false);
    CAPTURE(kind, floor_is_first);
    Rig rig;
    if (floor_is_first) add_floor(rig, kind);
    const btRigidBody& ring =
        rig.add(rig.make<CollisionShape>(torus()), 1, at(0.3, 0.2, 0.4, {1, 0.02, 0.01, 0}));
    if (!floor_is_first) add_floor(rig, kind);
    rig.step(60);
    check_rests(ring, 0.25);
    CHECK(ring.getAngularVelocity().length() < 0.02);
}

TEST_CASE("every kind of solid comes to rest on a Sleve shape") {
    const std::string kind = GENERATE("sphere", "box", "capsule", "upright cylinder", "lying cylinder",
                                      "hull", "compound", "Sleve in a compound");
    CAPTURE(kind);
    Rig rig;
    add_floor(rig, "sheet");
    const btRigidBody& body = rig.add(solid(rig, kind), 1, at(0.3, 0.2, 0.4, {1, 0.02, 0.01, 0}));
    rig.step(90);
    check_rests(body, 0.25);
}

TEST_CASE("nothing passes through a thin floor at speed", "[slow]") {
    const std::string kind = GENERATE(from_range(floors));
    demo::Dice dice(7);
    const auto uniform = [&] { return dice.between(-1, 1); };
    for (const double speed : {20, 60, 200, 1000}) {
        CAPTURE(kind, speed);
        Rig rig;
        add_floor(rig, kind);
        const Quat rotation{uniform(), uniform(), uniform(), uniform()};
        btRigidBody& ring = rig.add(rig.make<CollisionShape>(torus()), 1, at(0, 0, 3 + uniform(), rotation));
        ring.setLinearVelocity(to_bullet(speed * Vec3{0.02 * uniform(), 0.02 * uniform(), -1}));
        ring.setAngularVelocity(to_bullet(5.0 * Vec3{uniform(), uniform(), uniform()}));
        double lowest = 9;
        for (int step = 0; step < 24 && glm::length(Vec2(place_of(ring))) < 6; ++step) {
            rig.step(1);
            lowest = std::min(lowest, place_of(ring).z);
        }
        CHECK(lowest > 0.15);
        CHECK(lowest < 1.2);
    }
}

TEST_CASE("Bullet's solids do not pass through a sheet at speed") {
    const std::string kind = GENERATE("sphere", "box", "capsule", "lying cylinder", "hull", "compound");
    CAPTURE(kind);
    Rig rig;
    add_floor(rig, "sheet");
    btRigidBody& body = rig.add(solid(rig, kind), 1, at(0, 0, 3, {3, 1, 2, 0}));
    body.setLinearVelocity(vec(0, 0, -200));
    for (int step = 0; step < 12; ++step) {
        rig.step(1);
        REQUIRE(place_of(body).z > 0.15);
    }
}

TEST_CASE("a fast ball that clears a hole is not slowed") {
    Rig rig;
    rig.add(rig.make<CollisionShape>(torus()), 0, at(0, 0, 0));
    btRigidBody& ball = rig.add(rig.make<btSphereShape>(0.4F), 1, at(0, 0, 3));
    ball.setLinearVelocity(vec(0, 0, -200));
    rig.step(4);
    CHECK(ball.getLinearVelocity().z() < -200);
}

TEST_CASE("a bounce keeps the restitution, wherever in a step it falls") {
    const double speed = GENERATE(2, 30, 200);
    const double phase = GENERATE(0.1, 0.5, 0.9);
    Rig rig;
    rig.world.setGravity(vec(0, 0, 0));
    rig.add(rig.make<CollisionShape>(flat_sheet()), 0, at(0, 0, 0)).setRestitution(1);
    btRigidBody& ball =
        rig.add(rig.make<btSphereShape>(0.25F), 1, at(0, 0, 0.25 + (2 + phase) * speed / 120));
    ball.setRestitution(0.5);
    ball.setLinearVelocity(vec(0, 0, -speed));
    rig.step(5);
    CHECK(ball.getLinearVelocity().z() == Approx(speed / 2).epsilon(1e-3));
}

TEST_CASE("a mesh's internal edges catch nothing") {
    Rig rig;
    add_floor(rig, GENERATE("mesh", "height field"));
    btRigidBody& brick = rig.add(rig.make<CollisionShape>(Shape(Box{{0.5, 0.4, 0.25}})), 1, at(-3, -1, 0.25));
    brick.setFriction(0);
    brick.setLinearVelocity(vec(5, 2, 0));
    rig.step(120);
    CHECK(glm::distance(place_of(brick), Vec3(2, 1, 0.25)) < 5e-3);
}

TEST_CASE("a closed mesh is hollow") {
    Rig rig;
    auto* walls = rig.make<btTriangleMesh>();
    for (const double z : {-0.6, 0.6}) {
        for (const double x : {-2, 2}) {
            for (const double y : {-2, 2}) walls->addTriangle(vec(x, 0, 0), vec(0, y, 0), vec(0, 0, z));
        }
    }
    rig.add(rig.make<btBvhTriangleMeshShape>(walls, true), 0, at(0, 0, 0));
    const btRigidBody& ball = rig.add(rig.make<CollisionShape>(Shape(Sphere{.radius = 0.4})), 1, at(0, 0, 0));
    rig.step(60);
    check_rests(ball, 0.4 * std::sqrt(1 + 2 * 0.3 * 0.3) - 0.6);
}

TEST_CASE("changes to either shape, and margins, take effect") {
    Rig rig;
    std::vector<float> heights(25, 0);
    rig.add(rig.make<btHeightfieldTerrainShape>(5, 5, heights.data(), -1.0F, 1.0F, 2, false), 0, at(0, 0, 0));
    auto* shape = rig.make<CollisionShape>(Shape(Sphere{.radius = 0.5}));
    const btRigidBody& ball = rig.add(shape, 1, at(0.2, 0.1, 0.5));
    rig.step(5);
    std::fill(heights.begin(), heights.end(), -0.125F);
    rig.step(60);
    check_rests(ball, 0.375);
    shape->set_shape(Shape(Sphere{.radius = 0.25}));
    shape->setMargin(0.0625);
    rig.step(60);
    check_rests(ball, 0.1875);
}

TEST_CASE("a rolling contact keeps its impulse, its age and the user's data") {
    static int started = 0;
    static int destroyed = 0;
    started = destroyed = 0;
    gContactStartedCallback = [](btPersistentManifold* const&) { ++started; };
    gContactDestroyedCallback = [](void*) { return ++destroyed > 0; };
    gContactAddedCallback = [](btManifoldPoint& point, const btCollisionObjectWrapper*, int, int,
                               const btCollisionObjectWrapper*, int, int) {
        point.m_userPersistentData = &started;
        point.m_combinedFriction = 2;
        return true;
    };
    {
        Rig rig;
        add_floor(rig, "sheet");
        btRigidBody& ball = rig.add(rig.make<btSphereShape>(0.25F), 3, at(-2, 0, 0.25));
        ball.setCollisionFlags(btCollisionObject::CF_CUSTOM_MATERIAL_CALLBACK);
        ball.setFriction(0);
        ball.setLinearVelocity(vec(3.5, 0, 0));
        rig.step(60);
        CHECK(ball.getLinearVelocity().x() == Approx(3.5 * 5 / 7).epsilon(1e-3));
        rig.world.performDiscreteCollisionDetection();
        const btManifoldPoint& point = rig.dispatcher.getManifoldByIndexInternal(0)->getContactPoint(0);
        CHECK(point.getAppliedImpulse() == Approx(3 * 10 / 120.0).epsilon(1e-2));
        CHECK(point.getLifeTime() == 61);
        CHECK(destroyed == 0);
    }
    CHECK(started == 1);
    CHECK(destroyed == 1);
    gContactStartedCallback = nullptr;
    gContactDestroyedCallback = nullptr;
    gContactAddedCallback = nullptr;
}

TEST_CASE("pairs may be stepped from several threads", "[threads]") {
    check_balls_nest<ThreadedDispatcher>();
    btSetTaskScheduler(btGetSequentialTaskScheduler());
    check_balls_nest<btCollisionDispatcherMt>();
}

}  // namespace sleve::test
