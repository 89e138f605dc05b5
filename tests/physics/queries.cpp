// What Bullet asks of a shape outside a step, against closed forms.
#include "tests/physics/rig.hpp"

#include <BulletCollision/NarrowPhaseCollision/btRaycastCallback.h>

namespace sleve::test {
namespace {

bool is_near(const btVector3& got, const Vec3& expected, double tolerance = 1e-4) {
    UNSCOPED_INFO(got.x() << ' ' << got.y() << ' ' << got.z());
    return glm::distance(to_sleve(got), expected) <= tolerance;
}

btVector3 inertia_of(const btCollisionShape& shape, btScalar mass) {
    btVector3 inertia;
    shape.calculateLocalInertia(mass, inertia);
    return inertia;
}

double off_torus(const btVector3& point) {
    return std::hypot(std::hypot(point.x(), point.y()) - 0.75, point.z()) - 0.25;
}

struct Touches : btCollisionWorld::ContactResultCallback {
    btScalar addSingleResult(btManifoldPoint& point, const btCollisionObjectWrapper* a, int /*part_a*/,
                             int /*index_a*/, const btCollisionObjectWrapper* /*b*/, int /*part_b*/,
                             int /*index_b*/) override {
        points.push_back(point);
        first = a->getCollisionObject();
        return 0;
    }

    btAlignedObjectArray<btManifoldPoint> points;
    const btCollisionObject* first = nullptr;
};

struct Lines : btIDebugDraw {
    void drawLine(const btVector3& from, const btVector3& /*to*/, const btVector3& /*color*/) override {
        ++count;
        farthest = std::max(farthest, std::abs(off_torus(from - vec(0, 0, 3))));
    }
    void drawContactPoint(const btVector3&, const btVector3&, btScalar, int, const btVector3&) override {}
    void reportErrorWarning(const char* text) override { FAIL(text); }
    void draw3dText(const btVector3&, const char*) override {}
    void setDebugMode(int) override {}
    int getDebugMode() const override { return DBG_DrawWireframe; }

    int count = 0;
    double farthest = 0;
};

}  // namespace

TEST_CASE("inertia is the solid's") {
    CollisionShape ring(torus());
    const double across = 0.75 * 0.75 / 2 + 0.25 * 0.25 * 5 / 8;
    const double along = 0.75 * 0.75 + 0.25 * 0.25 * 3 / 4;
    CHECK(is_near(inertia_of(ring, 2), 2.0 * Vec3(across, across, along)));
    ring.setLocalScaling(vec(3, 3, 3));
    CHECK(is_near(inertia_of(ring, 1), 9.0 * Vec3(across, across, along)));
    CHECK(is_near(inertia_of(CollisionShape(flat_sheet()), 12), {256, 256, 512}, 0.01));
    CHECK_THROWS_AS(bullet::principal_frame(flat_sheet()), Error);
}

TEST_CASE("the principal frame centres a body and squares its axes") {
    const Pose pose{{5, -2, 1}, glm::normalize(Quat(4, 1, 2, -1))};
    const Shape brick(Box{{1, 2, 3}, pose});
    const btTransform frame = bullet::principal_frame(brick);
    CHECK(is_near(frame.getOrigin(), pose.translation));
    const CollisionShape shape(brick, frame);
    const btVector3 inertia = inertia_of(shape, 3);
    CHECK(inertia[inertia.minAxis()] == Approx(5).epsilon(1e-4));
    CHECK(inertia[inertia.maxAxis()] == Approx(13).epsilon(1e-4));
    const Pose drawn = shape.pose(frame);
    CHECK(glm::length(drawn.translation) < 1e-5);
    CHECK(std::abs(drawn.rotation.w) == Approx(1));
}

TEST_CASE("scaling reaches the box and the rays, and a bad one changes nothing") {
    Rig rig;
    auto* shape = rig.make<CollisionShape>(torus());
    shape->setLocalScaling(vec(2, 1, -4));
    CHECK_THROWS_AS(shape->setLocalScaling(vec(1, 0, 1)), Error);
    CHECK(is_near(shape->getLocalScaling(), {2, 1, -4}));
    rig.add(shape, 0, at(0, 0, 0));
    btVector3 min;
    btVector3 max;
    shape->getAabb(at(1, 0, 0), min, max);
    CHECK(is_near(max, {3, 1, 1}, 0.1));
    CHECK((max.x() >= 3 && max.y() >= 1 && min.z() <= -1));
    btCollisionWorld::ClosestRayResultCallback hit(vec(1.5, 0, 5), vec(1.5, 0, -5));
    rig.world.rayTest(hit.m_rayFromWorld, hit.m_rayToWorld, hit);
    CHECK(is_near(hit.m_hitPointWorld, {1.5, 0, 1}));
}

TEST_CASE("rays meet the curved surface") {
    Rig rig;
    rig.add(rig.make<CollisionShape>(torus(), at(3, 2, 1, glm::normalize(Quat(1, 2, 3, 4)))), 0,
            at(3, 2, 1, glm::normalize(Quat(1, 2, 3, 4))));
    const btVector3 from = vec(-2, 0, 0.15);
    const btVector3 to = vec(2, 0, 0.15);
    btCollisionWorld::ClosestRayResultCallback first(from, to);
    rig.world.rayTest(from, to, first);
    CHECK(is_near(first.m_hitPointWorld, {-0.95, 0, 0.15}));
    CHECK(is_near(first.m_hitNormalWorld, {-0.8, 0, 0.6}));

    btCollisionWorld::AllHitsRayResultCallback all(from, to);
    all.m_flags = btTriangleRaycastCallback::kF_KeepUnflippedNormal;
    rig.world.rayTest(from, to, all);
    REQUIRE(all.m_hitPointWorld.size() == 4);
    CHECK(is_near(all.m_hitPointWorld[3], {0.95, 0, 0.15}));
    CHECK(is_near(all.m_hitNormalWorld[3], {0.8, 0, 0.6}));

    btCollisionWorld::AllHitsRayResultCallback fronts(from, to);
    fronts.m_flags = btTriangleRaycastCallback::kF_FilterBackfaces;
    rig.world.rayTest(from, to, fronts);
    REQUIRE(fronts.m_hitPointWorld.size() == 2);
    CHECK(is_near(fronts.m_hitPointWorld[1], {0.55, 0, 0.15}));

    btCollisionWorld::ClosestRayResultCallback through_hole(vec(0, 0, 2), vec(0, 0, -2));
    rig.world.rayTest(through_hole.m_rayFromWorld, through_hole.m_rayToWorld, through_hole);
    CHECK_FALSE(through_hole.hasHit());
}

TEST_CASE("convex sweeps meet the curved surface") {
    Rig rig;
    rig.add(rig.make<CollisionShape>(torus()), 0, at(0, 0, 1));
    const auto cast = [&](const btConvexShape& shape, const btTransform& from, const btTransform& to) {
        btCollisionWorld::ClosestConvexResultCallback hit(from.getOrigin(), to.getOrigin());
        rig.world.convexSweepTest(&shape, from, to, hit);
        return hit;
    };
    CHECK_FALSE(cast(btSphereShape(0.499F), at(0, 0, 3), at(0, 0, -1)).hasHit());
    // Its centre stops 1.25 from the torus's core, so 1 above it.
    CHECK(cast(btSphereShape(1), at(0, 0, 3), at(0, 0, -1)).m_closestHitFraction ==
          Approx(0.25).margin(1e-5));

    const btBoxShape box(vec(0.5, 0.5, 0.5));
    const auto side = cast(box, at(4, 0, 1), at(0, 0, 1));
    CHECK(side.m_closestHitFraction == Approx(2.5 / 4).margin(1e-5));
    CHECK(is_near(side.m_hitPointWorld, {1, 0, 1}, 5e-3));
    CHECK(is_near(side.m_hitNormalWorld, {1, 0, 0}, 5e-3));

    // A character that stands on the shape can walk and jump, but not sink.
    const btTransform standing = at(0.75, 0, 1.7499);
    CHECK_FALSE(cast(box, standing, at(0.75, 0.3, 1.7499)).hasHit());
    CHECK_FALSE(cast(box, standing, at(0.75, 0, 3)).hasHit());
    CHECK(cast(box, standing, at(0.75, 0, 0)).m_closestHitFraction == 0);
}

TEST_CASE("contactTest gives the depth, and the normal from B to A") {
    Rig rig;
    btCollisionShape* ring = rig.make<CollisionShape>(torus());
    const bool in_compound = GENERATE(false, true);
    if (in_compound) ring = rig.compound_of(ring, at(0, 0, 0));
    btRigidBody& fixed = rig.add(ring, 0, at(0, 0, 0));
    btRigidBody& ball = rig.add(rig.make<btSphereShape>(0.5F), 1, at(1.48, 0, 0));
    for (btRigidBody* asker : {&fixed, &ball}) {
        Touches touches;
        rig.world.contactTest(asker, touches);
        REQUIRE(touches.points.size() == 1);
        CHECK((in_compound || touches.first == asker));
        const btManifoldPoint& point = touches.points[0];
        const bool ball_is_a = touches.first == &ball;
        CHECK(point.getDistance() == Approx(-0.02).margin(1e-5));
        CHECK(is_near(point.m_normalWorldOnB, {ball_is_a ? 1 : -1, 0, 0}));
        CHECK(is_near(point.m_positionWorldOnB, {ball_is_a ? 1 : 0.98, 0, 0}));
    }

    // Speed makes no contact here, and a threshold does.
    ball.setWorldTransform(at(1.6, 0, 0));
    rig.step(1);
    ball.setWorldTransform(at(1.6, 0, 0));
    ball.setLinearVelocity(vec(-100, 0, 0));
    Touches apart;
    rig.world.contactPairTest(&fixed, &ball, apart);
    CHECK(apart.points.size() == 0);
    apart.m_closestDistanceThreshold = 0.25;
    rig.world.contactPairTest(&fixed, &ball, apart);
    REQUIRE(apart.points.size() == 1);
    CHECK(apart.points[0].getDistance() == Approx(0.1).margin(1e-5));
}

TEST_CASE("the debug drawer draws the surface") {
    Rig rig;
    rig.add(rig.make<CollisionShape>(torus()), 0, at(0, 0, 3));
    Lines lines;
    rig.world.setDebugDrawer(&lines);
    rig.world.debugDrawWorld();
    CHECK(lines.count > 300);
    CHECK(lines.farthest <= 2e-3 * torus().info().size);
}

}  // namespace sleve::test
