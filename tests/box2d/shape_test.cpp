// A curved fixture by itself: mass, points, rays, boxes and lifetime.
#include <sleve/io.hpp>

#include "demos/common/dice.hpp"
#include "tests/box2d/worlds.hpp"

namespace sleve::test {
namespace {

struct FirstHit : b2RayCastCallback {
    float ReportFixture(b2Fixture*, const b2Vec2& at, const b2Vec2& facing, float fraction) override {
        ++reports;
        point = at;
        normal = facing;
        return fraction;
    }
    int reports = 0;
    b2Vec2 point{0, 0};
    b2Vec2 normal{0, 0};
};

TEST_CASE("a body has the true mass of its curves, beside its other fixtures") {
    constexpr double pi = std::numbers::pi;
    World world;
    b2Body& body = world.add(CollisionShape(ellipses({{2, 1}, {0.5, 0.5}}, {4, 1}), {1, 1}), {0, 0});
    const double area = pi * (2 - 0.25);
    const double moment = pi * 2 * (4 + 1) / 4 - pi * 0.0625 / 2;
    CHECK(body.GetMass() == Approx(area));
    CHECK(body.GetLocalCenter().x == Approx(3));
    CHECK(body.GetLocalCenter().y == near(0, 1e-6));
    CHECK(body.GetInertia() == Approx(moment + 9 * area));

    const b2CircleShape weight = circle(1);
    body.CreateFixture(&weight, 2);
    CHECK(body.GetMass() == Approx(area + 2 * pi));

    Curve rod = planar_curve({{-1, 0}, {1, 0}});
    CHECK(world.add(CollisionShape(Shape(rod)), {0, 0}).GetMass() == 0);
    rod.radius = 0.1;
    CHECK(world.add(CollisionShape(Shape(rod)), {0, 0}).GetMass() == Approx(0.4 + pi * 0.01));
}

TEST_CASE("points and rays see the curves") {
    World world;
    const b2Fixture& ring =
        *world.add(CollisionShape(ellipses({{2, 1}, {0.5, 0.5}})), {10, 0}, 0, b2_pi / 2).GetFixtureList();
    CHECK(ring.TestPoint({10, 1.999F}));
    CHECK_FALSE(ring.TestPoint({10, 2.001F}));
    CHECK_FALSE(ring.TestPoint({10, 0.499F}));

    FirstHit hit;
    world.RayCast(&hit, {10.6F, 5}, {10.6F, -5});
    REQUIRE(hit.reports == 1);
    CHECK(hit.point.y == near(1.6, 1e-5));
    CHECK(hit.normal.x / hit.normal.y == near(0.6 / 0.4, 1e-4));

    world.RayCast(&hit, {10, 0}, {15, 0});
    CHECK(hit.point.x == near(10.5, 1e-5));
    CHECK(hit.normal.x == near(-1, 1e-5));

    world.RayCast(&hit, {10.6F, 5}, {10.6F, 1.61F});
    world.RayCast(&hit, {11.001F, 5}, {11.001F, -5});
    CHECK(hit.reports == 2);
}

TEST_CASE("the broad phase's box holds the curves at any pose") {
    const CollisionShape cam(load_shape(SLEVE_SOURCE_DIR "/demos/models/cam.svg").scaled(Vec3(0.01)));
    demo::Dice dice(1);
    const auto any = [&] { return static_cast<float>(dice.between(-50, 50)); };
    int outside = 0;
    for (int trial = 0; trial < 100; ++trial) {
        const b2Transform pose{{any(), any()}, b2Rot(any())};
        b2AABB bounds;
        cam.ComputeAABB(&bounds, pose, 0);
        for (const Curve& curve : std::get<Region>(cam.shape().parts().front()).curves) {
            for (const CurveSpan& span : bezier_spans(curve)) {
                const glm::vec2 p = point_at(curve, span.from + (span.to - span.from) * trial / 99);
                outside +=
                    bounds.Contains({b2Mul(pose, b2Vec2(p.x, p.y)), b2Mul(pose, b2Vec2(p.x, p.y))}) ? 0 : 1;
            }
        }
    }
    CHECK(outside == 0);
}

TEST_CASE("fixtures and bodies can go while they touch") {
    World world;
    const CollisionShape disc(ellipses({{0.5, 0.5}}));
    b2Body& ground = world.add_static(CollisionShape(floor_line()));
    b2Body& lower = world.add(disc, {0, 0.5F});
    b2Body& upper = world.add(disc, {0, 1.5F});
    world.run(20);
    CHECK(upper.GetPosition().y == near(1.5, 2 * slop));
    world.DestroyBody(&lower);
    world.run(120);
    CHECK(upper.GetPosition().y == near(0.5));
    ground.DestroyFixture(ground.GetFixtureList());
    world.run(60);
    CHECK(upper.GetPosition().y < 0);
    CHECK(world.GetContactCount() == 0);
}

TEST_CASE("what Box2D cannot use is refused by name") {
    using Catch::Contains;
    CHECK_THROWS_WITH(CollisionShape(Shape(Box{})), Contains("part 0 is neither"));
    CHECK_THROWS_WITH(CollisionShape(Shape({planar_curve({{0, 0}, {1, 0}}), Curve{{{0, 0, 0}, {1, 0, 1}}}})),
                      Contains("part 1"));
    CHECK_THROWS_WITH(CollisionShape(ellipses({{1e-6, 1e-6}})), Contains("too short"));
    CHECK_THROWS_WITH(CollisionShape(parabola(), {NAN, 0}), Contains("origin"));
}

}  // namespace
}  // namespace sleve::test
