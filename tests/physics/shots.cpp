// Fast balls against curved walls, at 60 Hz with no gravity or friction.
#include "tests/physics/rig.hpp"

namespace sleve::test {
namespace {

constexpr double wall_radius = 2;
constexpr double ball_radius = 0.05;

struct Range : Rig {
    explicit Range(btCollisionShape* wall) : Rig(60), obstacle(add(wall, 0, at(0, 0, 0))) {
        world.setGravity(vec(0, 0, 0));
        obstacle.setFriction(0);
        obstacle.setRestitution(1);
    }

    btRigidBody& shoot(const Vec3& from, const Vec3& velocity) {
        btCollisionShape* shape = make<btSphereShape>(to_bullet(ball_radius));
        if (is_curved) shape = make<CollisionShape>(Shape(Sphere{.radius = ball_radius}));
        btRigidBody& ball = add(shape, 1, at(from.x, from.y, from.z));
        ball.setLinearVelocity(to_bullet(velocity));
        return ball;
    }

    btRigidBody& obstacle;
    /// Whether the ball is a Sleve shape, which is followed in another way.
    bool is_curved = GENERATE(false, true);
};

Vec3 velocity_of(const btRigidBody& body) { return to_sleve(body.getLinearVelocity()); }

}  // namespace

TEST_CASE("a ball keeps inside a round wall, and keeps its speed") {
    const auto [speed, kept] =
        GENERATE(table<double, double>({{3, 0.99}, {10, 0.99}, {30, 0.97}, {60, 0.9}, {100, 0.3}}));
    CAPTURE(speed);
    CollisionShape wall(round_wall(wall_radius));
    Range range(&wall);
    const btRigidBody& ball = range.shoot({wall_radius - ball_radius - 0.001, 0, 0}, {0, speed, 0});
    double farthest = 0;
    for (int step = 0; step < 120; ++step) {
        range.step(1);
        farthest = std::max(farthest, glm::length(place_of(ball)));
    }
    CHECK(farthest < wall_radius - 0.8 * ball_radius);
    CHECK(glm::length(velocity_of(ball)) > kept * speed);
    CHECK(glm::length(velocity_of(ball)) < 1.001 * speed);
}

TEST_CASE("a glancing ball leaves a pillar as the law of impact says") {
    const double restitution = GENERATE(0, 1);
    const double speed = GENERATE(10, 100, 300);
    const double graze = glm::radians(GENERATE(3.0, 10.0, 30.0));
    CollisionShape wall(round_wall(wall_radius));
    const Vec3 normal(-std::sin(graze), std::cos(graze), 0);
    const Vec3 expected = Vec3(1, 0, 0) + (1 + restitution) * std::sin(graze) * normal;
    for (const double steps_before : {3.05, 3.3, 3.6, 3.95}) {
        CAPTURE(restitution, speed, graze, steps_before);
        Range range(&wall);
        const Vec3 velocity(speed, 0, 0);
        btRigidBody& ball = range.shoot(
            (wall_radius + ball_radius) * normal - steps_before * range.time_step * velocity, velocity);
        ball.setRestitution(to_bullet(restitution));
        range.step(8);
        CHECK(glm::distance(velocity_of(ball) / speed, expected) < glm::radians(1.5));
    }
}

TEST_CASE("a miss by 2 mm changes nothing") {
    const Vec3 velocity(GENERATE(10, 100), 0, 0);
    CollisionShape wall(round_wall(wall_radius));
    for (int phase = 0; phase < 10; ++phase) {
        Range range(&wall);
        const Vec3 nearest(0, wall_radius + ball_radius + 0.002, 0);
        const btRigidBody& ball =
            range.shoot(nearest - (3 + 0.1 * phase) * range.time_step * velocity, velocity);
        range.step(8);
        CHECK(velocity_of(ball) == velocity);
    }
}

TEST_CASE("a ball that one side of a groove deflects is stopped by the other") {
    CollisionShape groove(
        Shape(Mesh{.points = {{-3, -1, 6}, {-3, 1, 6}, {0, -1, 0}, {0, 1, 0}, {3, -1, 6}, {3, 1, 6}},
                   .face_sizes = {4, 4},
                   .indices = {0, 1, 3, 2, 2, 3, 5, 4}}));
    Range range(&groove);
    const btRigidBody& ball = range.shoot({GENERATE(-0.3, 0.1, 0.5), 0, 2}, {0, 0, -300});
    range.step(5);
    CHECK(place_of(ball).z > 2 * std::abs(place_of(ball).x));
}

TEST_CASE("a callback can let a fast body through") {
    const AddedCallback open([](btManifoldPoint& point, const btCollisionObjectWrapper*, int, int,
                                const btCollisionObjectWrapper*, int, int) {
        point.m_distance1 = 1000;
        return true;
    });
    CollisionShape floor(flat_sheet());
    Range range(&floor);
    range.obstacle.setCollisionFlags(range.obstacle.getCollisionFlags() |
                                     btCollisionObject::CF_CUSTOM_MATERIAL_CALLBACK);
    const Vec3 velocity(0, 0, GENERATE(1, 5, 50));
    const btRigidBody& ball = range.shoot({0, 0, -0.3}, velocity);
    range.step(40);
    CHECK(velocity_of(ball) == velocity);
}

TEST_CASE("a processing threshold of zero lets nothing through") {
    CollisionShape floor(flat_sheet());
    Range range(&floor);
    range.obstacle.setContactProcessingThreshold(0);
    const btRigidBody& ball = range.shoot({0, 0, 1.3}, {0, 0, -50});
    range.step(10);
    CHECK(place_of(ball).z == Approx(ball_radius).margin(1e-3));
}

TEST_CASE("a trigger reports what it touches, and not what is on its way") {
    CollisionShape floor(flat_sheet());
    Range range(&floor);
    range.obstacle.setCollisionFlags(range.obstacle.getCollisionFlags() |
                                     btCollisionObject::CF_NO_CONTACT_RESPONSE);
    range.shoot({0, 0, 0.2}, {0, 0, -12});
    range.step(1);
    CHECK(range.dispatcher.getNumManifolds() == 0);
    range.step(1);
    REQUIRE(range.dispatcher.getNumManifolds() == 1);
    CHECK(range.dispatcher.getManifoldByIndexInternal(0)->getNumContacts() == 1);
}

}  // namespace sleve::test
