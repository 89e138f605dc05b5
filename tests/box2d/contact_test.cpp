// Curved fixtures against each other and against Box2D's shapes.
#include <functional>

#include "tests/box2d/worlds.hpp"

namespace sleve::test {
namespace {

struct Events : b2ContactListener {
    void BeginContact(b2Contact*) override { ++begun; }
    void EndContact(b2Contact*) override { ++ended; }
    void PreSolve(b2Contact* contact, const b2Manifold*) override { before_solving(*contact); }
    void PostSolve(b2Contact*, const b2ContactImpulse* impulses) override {
        for (int32 i = 0; i < impulses->count; ++i) impulse += impulses->normalImpulses[i];
    }
    int begun = 0;
    int ended = 0;
    double impulse = 0;
    std::function<void(b2Contact&)> before_solving = [](b2Contact&) {};
};

/// A floor of one-sided edges, each a quarter long.
void make_tiles(b2ChainShape& chain) {
    std::vector<b2Vec2> points;
    for (int i = 60; i >= -60; --i) points.emplace_back(0.25F * static_cast<float>(i), 0);
    chain.CreateChain(points.data(), static_cast<int32>(points.size()), {16, 0}, {-16, 0});
}

TEST_CASE("the solver gets the curve's own point, normal and depth") {
    World world;
    Events events;
    world.SetContactListener(&events);
    world.add_static(CollisionShape(parabola()));
    const bool is_curved = GENERATE(false, true);
    b2Body& ball = is_curved ? world.add(CollisionShape(ellipses({{0.25, 0.25}})), {1, 0.9F})
                             : world.add(circle(0.25F), {1, 0.9F});
    int seen = 0;
    double worst = 0;
    events.before_solving = [&](b2Contact& contact) {
        b2WorldManifold manifold;
        contact.GetWorldManifold(&manifold);
        const Vec2 center(ball.GetPosition().x, ball.GetPosition().y);
        // Newton's method, for the foot of the centre on the parabola.
        double x = center.x;
        for (int i = 0; i < 8; ++i)
            x -= (x - center.x + (x * x / 2 - center.y) * x) / (1 + 1.5 * x * x - center.y);
        const Vec2 foot(x, x * x / 2);
        const Vec2 normal = normalize(center - foot);
        const double gap = glm::distance(center, foot) - 0.25;
        const double sign = contact.GetFixtureB()->GetBody() == &ball ? 1 : -1;
        worst = std::max(
            {worst, glm::distance(sign * Vec2(manifold.normal.x, manifold.normal.y), normal),
             glm::distance(Vec2(manifold.points[0].x, manifold.points[0].y), foot + gap / 2 * normal),
             std::abs(manifold.separations[0] - gap)});
        ++seen;
    };
    world.run(360);
    CHECK(seen > 300);
    CHECK(worst < 1e-4);
}

TEST_CASE("a disc too wide for a valley's floor rests on both of its sides") {
    World world;
    world.add_static(CollisionShape(parabola()));
    const bool is_curved = GENERATE(false, true);
    const b2Body& disc = is_curved ? world.add(CollisionShape(ellipses({{1.5, 1.5}})), {0.02F, 1.8F})
                                   : world.add(circle(1.5F), {0.02F, 1.8F});
    world.run(360);
    CHECK(disc.GetPosition().x == near(0, 2 * slop));
    CHECK(disc.GetPosition().y == near((1.5 * 1.5 + 1) / 2, 1.5 * slop));
    CHECK_FALSE(disc.IsAwake());
}

TEST_CASE("a polygon rests on its corners in a valley, and on its face on a hill") {
    World world;
    world.add_static(CollisionShape(parabola()));
    world.add_static(CollisionShape(ellipses({{2, 1}})), {10, 0});
    const b2Body& in_valley = world.add(box(0.6F, 0.1F), {0, 0.5F});
    const b2Body& on_hill = world.add(box(0.6F, 0.1F), {10, 1.3F});
    world.run(240);
    // A polygon has a skin of 0.01, and against an open curve of 0.015.
    CHECK(in_valley.GetPosition().y == near(0.18 + 0.1 + 0.015 * std::hypot(1, 0.6), 1.2 * slop));
    CHECK(on_hill.GetPosition().y == near(1.11));
    CHECK_FALSE((in_valley.IsAwake() || on_hill.IsAwake()));
}

TEST_CASE("an ellipse falls on its side, on every kind of floor") {
    World world;
    b2EdgeShape edge;
    edge.SetTwoSided({-9, 0}, {9, 0});
    b2ChainShape tiles;
    make_tiles(tiles);
    const int kind = GENERATE(range(0, 5));
    CAPTURE(kind);
    if (kind == 0) world.add_static(CollisionShape(floor_line()));
    if (kind == 1) world.add_static(CollisionShape(rectangle(9, 1)), {0, -1});
    if (kind == 2) world.add_static(box(9, 1), {0, -1});
    if (kind == 3) world.add_static(edge);
    if (kind == 4) world.add_static(tiles);
    b2Body& egg = world.add(CollisionShape(ellipses({{0.6, 0.3}})), {0, 1}, 0.5F, 1);
    egg.SetAngularDamping(5);
    world.run(480);
    CHECK(egg.GetPosition().y == near(kind < 2 ? 0.3 : 0.31));
    CHECK(std::sin(egg.GetAngle()) == near(0, 0.02));
}

TEST_CASE("holes hold what is put in them") {
    World world;
    const CollisionShape ring(ellipses({{1, 1}, {0.8, 0.8}}));
    world.add_static(circle(0.1F), {0, 0});
    const b2Body& hanging = world.add(ring, {0, -0.5F});
    const b2Body& inside = world.add(CollisionShape(ellipses({{0.2, 0.2}})), {0, -0.8F});
    world.run(240);
    CHECK(hanging.GetPosition().y == near(-0.7));
    CHECK(inside.GetPosition().y - hanging.GetPosition().y == near(-0.6));
}

TEST_CASE("a stack of flat outlines and polygons stands, and sleeps") {
    World world;
    world.add_static(CollisionShape(floor_line()));
    const CollisionShape brick(rectangle(0.5, 0.25));
    const b2Body* top = nullptr;
    for (int i = 0; i < 6; ++i) {
        const b2Vec2 place(0.05F * static_cast<float>(i % 2), 0.27F + 0.53F * static_cast<float>(i));
        top = i == 3 ? &world.add(box(0.5F, 0.25F), place) : &world.add(brick, place);
    }
    world.run(480);
    CHECK(top->GetPosition().x == near(0.05, 0.02));
    CHECK(top->GetPosition().y == near(2.75 + 0.02, 6 * slop));
    CHECK_FALSE(top->IsAwake());
}

TEST_CASE("a comb rests on more teeth than there are carriers") {
    std::vector<Vec2> corners{{4, 1}, {-4, 1}};
    for (int i = 0; i <= 32; ++i) corners.emplace_back(0.25 * i - 4, i % 2 == 0 ? 0.5 : 0);
    World world;
    world.add_static(box(9, 1), {0, -1});
    const b2Body& comb = world.add(CollisionShape(outline(corners)), {0, 0.2F}, 0.5F, 0.02F);
    world.run(240);
    CHECK(comb.GetPosition().y == near(0.01));
    CHECK_FALSE(comb.IsAwake());
}

TEST_CASE("a body rests on needles without one impact after another") {
    World world;
    Events events;
    world.SetContactListener(&events);
    world.add_static(CollisionShape(floor_line()));
    const b2Body& stool = world.add(
        CollisionShape(outline({{-0.5, 0}, {-0.49, 0.5}, {0.49, 0.5}, {0.5, 0}, {0.5, 1}, {-0.5, 1}})),
        {0, -0.003F});
    int solved = 0;
    events.before_solving = [&](b2Contact&) { ++solved; };
    world.run(30);
    CHECK((solved >= 30 && solved <= 60));
    world.run(60);
    CHECK_FALSE(stool.IsAwake());
}

TEST_CASE("a chain's joints catch nothing, and its back stops nothing") {
    World world;
    b2ChainShape tiles;
    make_tiles(tiles);
    world.add_static(tiles);
    b2Body& sledge = world.add(CollisionShape(rectangle(0.5, 0.25)), {-9, 0.255F}, 0);
    b2Body& puck = world.add(CollisionShape(ellipses({{0.3, 0.3}})), {-5, 0.305F}, 0);
    b2Body& riser = world.add(CollisionShape(ellipses({{0.3, 0.3}})), {-12, -1});
    const b2Body& stock = world.add(circle(0.3F), {12, 1});
    sledge.SetLinearVelocity({4, 0});
    puck.SetLinearVelocity({4, 0});
    riser.SetLinearVelocity({0, 7});
    world.run(240);
    CHECK(sledge.GetLinearVelocity().x == near(4, 0.01));
    CHECK(puck.GetLinearVelocity().x == near(4, 0.01));
    CHECK(riser.GetPosition().y == near(0.31));
    CHECK(stock.GetPosition().y == near(0.31));
}

TEST_CASE("nothing passes through at 200 m/s") {
    const CollisionShape arc(Shape(planar_curve({{-9, 1}, {0, -1}, {9, 1}})));
    const CollisionShape blade(ellipses({{9, 0.005}}));
    const CollisionShape slab(rectangle(9, 0.1));
    const b2PolygonShape plank = box(9, 0.02F);
    const CollisionShape hook(outline({{-0.3, 0.3}, {-0.3, -0.3}, {0.3, -0.3}, {0.3, -0.2}, {-0.2, -0.2}}));
    const CollisionShape egg(ellipses({{0.2, 0.1}}));
    const b2CircleShape pellet = circle(0.05F);
    const b2PolygonShape crate = box(0.1F, 0.1F);
    const std::vector<const b2Shape*> walls{&arc, &blade, &slab, &plank};
    const std::vector<const b2Shape*> shots{&hook, &egg, &pellet, &crate};
    const std::size_t wall = GENERATE(range(0U, 4U));
    const std::size_t shot = GENERATE(range(0U, 4U));
    for (int trial = 0; trial < 8; ++trial) {
        const auto turn = static_cast<float>(trial);
        World world(0);
        world.add_static(*walls[wall]);
        b2Body& body = world.add(*shots[shot], {0.37F * turn - 1, 3 + 0.21F * turn}, 0.5F, turn);
        body.SetLinearVelocity({10 * turn - 30, -200});
        world.run(6);
        CAPTURE(wall, shot, trial);
        CHECK(body.GetWorldCenter().y > 0);
    }
}

TEST_CASE("a bullet hits a moving curved body") {
    World world(0);
    const b2Body& target = world.add(CollisionShape(ellipses({{0.05, 1}})), {0, 0}, 0);
    b2Body& bullet = world.add(CollisionShape(ellipses({{0.1, 0.1}})), {-4, 0}, 0);
    bullet.SetBullet(true);
    bullet.SetLinearVelocity({180, 0});
    world.run(10);
    CHECK(target.GetLinearVelocity().x == near(180 * 0.01 / (0.01 + 0.05), 0.1));
}

TEST_CASE("the user's listener hears of the curves, and only of them") {
    World world;
    Events events;
    world.SetContactListener(&events);
    world.add_static(CollisionShape(parabola()));
    b2Body& ball = world.add(circle(0.25F), {0, 0.251F});

    SECTION("nothing for a near miss") {
        world.SetGravity({0, 0});
        world.run(5);
        CHECK(events.begun == 0);
    }
    SECTION("one beginning and one end, however far it rolls") {
        ball.SetTransform({0, 0.248F}, 0);
        ball.SetLinearVelocity({3, 0});
        world.run(480);
        CHECK((events.begun == 1 && events.ended == 0));
        ball.SetTransform({0, 1}, 0);
        world.run(1);
        CHECK((events.begun == 1 && events.ended == 1));
    }
    SECTION("at most one more for an impact at speed") {
        ball.SetTransform({0, 1}, 0);
        ball.SetLinearVelocity({0, -200});
        world.run(10);
        CHECK((events.begun <= 2 && events.begun == events.ended + 1));
    }
    SECTION("impulses carry the weight") {
        world.run(20);
        events.impulse = 0;
        world.run(12);
        CHECK(events.impulse == Approx(ball.GetMass()).epsilon(1e-3));
    }
    SECTION("a contact can be switched off") {
        events.before_solving = [](b2Contact& contact) { contact.SetEnabled(false); };
        world.run(120);
        CHECK(ball.GetPosition().y < -4);
        CHECK((events.begun > 0 && events.begun == events.ended));
    }
    SECTION("a sensor reports, and stops nothing") {
        ball.GetFixtureList()->SetSensor(true);
        world.run(120);
        CHECK(ball.GetPosition().y < -4);
        CHECK((events.begun > 0 && events.begun == events.ended));
    }
}

TEST_CASE("restitution, filters and edits to a shape take effect") {
    World world;
    world.add_static(CollisionShape(ellipses({{3, 1}})), {0, -1});
    b2Body& ball = world.add(circle(0.25F), {0, 0.25F});
    b2Fixture& fixture = *ball.GetFixtureList();

    SECTION("restitution") {
        fixture.SetRestitution(0.5F);
        world.SetGravity({0, 0});
        ball.SetTransform({0, 1}, 0);
        ball.SetLinearVelocity({0, -20});
        world.run(20);
        CHECK(ball.GetLinearVelocity().y == near(10, 0.01));
    }
    SECTION("a filter") {
        world.run(10);
        b2Filter nothing;
        nothing.maskBits = 0;
        fixture.SetFilterData(nothing);
        world.run(60);
        CHECK(ball.GetPosition().y < -0.5);
    }
    SECTION("a radius") {
        world.run(10);
        fixture.GetShape()->m_radius = 0.4F;
        world.run(120);
        CHECK(ball.GetPosition().y == near(0.4));
    }
    SECTION("a body put inside the solid comes out by the nearest way") {
        ball.SetTransform({0, -0.6F}, 0);
        world.run(120);
        CHECK(ball.GetPosition().y == near(0.25));
    }
}

TEST_CASE("a curve with a radius is a solid stroke") {
    Curve stroke = planar_curve({{-0.5, 0.2}, {0, -0.2}, {0.5, 0.2}});
    stroke.radius = 0.1;
    World world;
    world.add_static(CollisionShape(floor_line()));
    const b2Body& rocker = world.add(CollisionShape(Shape(stroke)), {0, 0.5F});
    const b2Body& rider = world.add(circle(0.05F), {0, 0.8F});
    world.run(240);
    CHECK(rocker.GetPosition().y == near(0.1));
    CHECK(rider.GetPosition().y == near(0.25, 2 * slop));
}

}  // namespace
}  // namespace sleve::test
