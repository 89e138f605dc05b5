// A moving body's chords leave the broad phase. Whatever needs them must still get them.
#include "demos/common/dice.hpp"
#include "tests/box2d/worlds.hpp"

namespace sleve::test {
namespace {

CollisionShape hoop() { return CollisionShape(ellipses({{0.5, 0.5}, {0.47, 0.47}})); }

/// A hoop that has lain on a floor, awake, for long enough to withdraw its chords.
b2Body& resting_hoop(World& world) {
    world.add_static(box(50, 1), {0, -1});
    b2Body& body = world.add(hoop(), {0, 0.508F});
    body.SetSleepingAllowed(false);
    world.run(10);
    REQUIRE_FALSE(body.GetFixtureList()->GetAABB(5).IsValid());
    return body;
}

TEST_CASE("a rolling wheel costs one contact and one query a step") {
    World world;
    world.add_static(CollisionShape(floor_line()));
    b2Body& wheel = world.add(hoop(), {0, 0.498F});
    wheel.SetLinearVelocity({4, 0});
    wheel.SetAngularVelocity(-8);
    world.run(5);
    const HostCounters before = host_counters();
    world.run(100);
    CHECK(world.GetContactCount() == 1);
    CHECK(host_counters().queries - before.queries == 100);
    CHECK(wheel.GetPosition().x > 3);
}

TEST_CASE("a bullet hits a resting body, from near or far, whether it is awake or not") {
    const bool is_curved = GENERATE(false, true);
    const bool sleeps = GENERATE(false, true);
    const float start = GENERATE(0.0F, -4.0F, -4.6F);
    CAPTURE(is_curved, sleeps, start);
    World world;
    b2Body& target = resting_hoop(world);
    target.SetSleepingAllowed(sleeps);
    b2Body& bullet = is_curved ? world.add(CollisionShape(ellipses({{0.03, 0.03}})), {start, 0.5F})
                               : world.add(circle(0.03F), {start, 0.5F});
    bullet.SetGravityScale(0);
    world.run(90);
    CHECK(target.IsAwake() == !sleeps);
    bullet.SetBullet(true);
    bullet.SetLinearVelocity({200, 0});
    world.run(4);
    CHECK(target.GetLinearVelocity().x > 1);
    CHECK(bullet.GetPosition().x < target.GetPosition().x + (start == 0 ? 0.47F : -0.47F));
}

TEST_CASE("a body that is struck from rest does not pass through a wall") {
    const bool is_curved = GENERATE(false, true);
    demo::Dice dice(3);
    for (int trial = 0; trial < 10; ++trial) {
        World world;
        b2Body& body = resting_hoop(world);
        const auto wall = static_cast<float>(dice.between(0.55, 4));
        if (is_curved)
            world.add_static(CollisionShape(Shape(planar_curve({{0, -1}, {0.02, 2}, {0, 5}}))), {wall, 0});
        if (!is_curved) world.add_static(box(0.01F, 5), {wall, 0});
        world.run(2);
        body.SetLinearVelocity({static_cast<float>(dice.between(10, 200)), 0});
        for (int step = 0; step < 30; ++step) {
            world.run(1);
            REQUIRE(body.GetPosition().x < wall - 0.45F);
        }
    }
}

TEST_CASE("a body that is made static stops what is fast") {
    World world;
    resting_hoop(world).SetType(b2_staticBody);
    b2Body& ball = world.add(circle(0.03F), {0, 3});
    ball.SetLinearVelocity({0, -200});
    world.run(3);
    CHECK(ball.GetPosition().y > 1);
}

TEST_CASE("a sensor sees a body that rolls through it") {
    World world;
    b2Body& body = resting_hoop(world);
    b2Body& gate = world.add_static(box(0.02F, 0.1F), {2, 0.5F});
    gate.GetFixtureList()->SetSensor(true);
    body.SetLinearVelocity({2, 0});
    body.SetAngularVelocity(-4);
    std::vector<bool> changes{false};
    for (int step = 0; step < 200; ++step) {
        world.run(1);
        bool is_touching = false;
        for (const b2ContactEdge* edge = gate.GetContactList(); edge != nullptr; edge = edge->next)
            is_touching |= edge->contact->IsTouching();
        if (is_touching != changes.back()) changes.push_back(is_touching);
    }
    // The hoop's front, its hole, and its back.
    CHECK(changes == std::vector{false, true, false, true, false});
}

}  // namespace
}  // namespace sleve::test
