// Bullet's scenes, at 120 Hz with default solver settings.
#include <glm/gtc/quaternion.hpp>
#include <numbers>

#include "demos/scenes/scene.hpp"
#include "tests/support/files.hpp"

namespace sleve::test {
namespace {

using scenes::Collider;
using scenes::Scene;

std::unique_ptr<Scene> make(const char* name, Collider collider = Collider::sleve) {
    return scenes::scene_type(name).make({.models = bundled_model(""), .collider = collider});
}

/// Returns the deepest penetration on the way.
double run(Scene& scene, double seconds) {
    double deepest = 0;
    for (long step = 0; step < std::lround(seconds / scenes::time_step); ++step) {
        scene.step();
        for (const scenes::Touch& touch : scene.touches()) deepest = std::max(deepest, -touch.distance);
    }
    return deepest;
}

double figure(const Scene& scene, const std::string& name) {
    for (const scenes::Figure& figure : scene.figures()) {
        if (figure.name == name) return figure.value;
    }
    throw Error("no figure is called " + name);
}

Vec3 place(const Scene& scene, std::size_t body, const Vec3& point = Vec3(0)) {
    const Pose pose = scene.state(body).pose;
    return pose.translation + pose.rotation * point;
}

/// Whether two rings' core circles are linked: one crosses the other's disc just once.
bool are_linked(const Pose& a, const Pose& b) {
    constexpr double radius = 0.85;
    constexpr int count = 200;
    const auto point = [&](int k) {
        const double angle = 2 * std::numbers::pi * (k % count) / count;
        const Vec3 world = b.translation + b.rotation * (radius * Vec3(std::cos(angle), std::sin(angle), 0));
        return glm::conjugate(a.rotation) * (world - a.translation);
    };
    int crossings = 0;
    for (int k = 0; k < count; ++k) {
        if ((point(k).z < 0) != (point(k + 1).z < 0) && glm::length(point(k)) < radius) ++crossings;
    }
    return crossings == 1;
}

}  // namespace

TEST_CASE("the orbiting ball keeps its energy, and on a mesh does not") {
    const auto scene = make("orbit");
    run(*scene, 10);
    CHECK(figure(*scene, "energy kept") == Approx(1).margin(0.01));
    CHECK(figure(*scene, "RMS vertical acceleration") < 0.2);
    CHECK(glm::length(Vec2(place(*scene, 1))) == Approx(3).margin(0.02));

    const auto on_mesh = make("orbit", Collider::host);
    run(*on_mesh, 10);
    CHECK(figure(*on_mesh, "energy kept") < 0.99);
    CHECK(figure(*on_mesh, "RMS vertical acceleration") > 0.2);
}

TEST_CASE("the swinging chain stays linked") {
    const auto scene = make("chain");
    REQUIRE(scene->bodies().size() == 8);
    CHECK(run(*scene, 2) < 0.03);
    CHECK(place(*scene, 7).x < -3);
    CHECK(run(*scene, 6) < 0.03);
    CHECK(figure(*scene, "links parted") == 0);
    for (std::size_t ring = 1; ring < 8; ++ring)
        CHECK(are_linked(scene->state(ring - 1).pose, scene->state(ring).pose));
}

TEST_CASE("27 mugs settle in the bowl", "[slow]") {
    const auto scene = make("pile");
    REQUIRE(scene->bodies().size() == 28);
    run(*scene, 6);
    CHECK(run(*scene, 0.1) < 0.005);
    CHECK(figure(*scene, "bodies through") == 0);
    CHECK(figure(*scene, "RMS speed") < 0.1);
    for (std::size_t mug = 1; mug <= 27; ++mug) {
        const Vec3 at = place(*scene, mug);
        CHECK(at.z > (at.x * at.x + at.y * at.y) / 10 + 0.5);
    }
}

TEST_CASE("five dice stand in a stack", "[slow]") {
    const auto scene = make("dice");
    CHECK(run(*scene, 10) < 0.005);
    CHECK(figure(*scene, "top die's drift") < 0.02);
    CHECK(place(*scene, 5).z == Approx(4.5).margin(0.005));
}

TEST_CASE("the mug hangs on the hook, and can be pulled aside") {
    const auto scene = make("mug");
    CHECK(run(*scene, 10) < 0.005);
    CHECK(std::abs(figure(*scene, "mug's drop")) < 0.1);

    CHECK_FALSE(scene->grab({{5, 0, 0.85}, {-1, 0, 0}}));
    const std::optional<Vec3> held = scene->grab({{5, 0, -2}, {-1, 0, 0}});
    REQUIRE(held);
    scene->drag(*held + Vec3(0.5, 0, 0.5));
    run(*scene, 1);
    CHECK(place(*scene, 1).x > 0.3);
    scene->release();
}

TEST_CASE("the peg slides into the bore, down to its head") {
    const auto scene = make("peg");
    const auto radius = [&](std::size_t body) {
        return raycast(scene->bodies()[body].shape, {}, {Vec3(0), {1, 0, 0}}).distance;
    };
    CHECK(radius(0) / radius(1) == Approx(1.005).margin(1e-4));
    run(*scene, 1.5);
    CHECK(place(*scene, 1).z == Approx(-0.1).margin(1e-3));
    CHECK(glm::length(Vec2(place(*scene, 1))) < 0.0025);
}

TEST_CASE("a mug at 200 m/s stops at the sheet") {
    const auto scene = make("sheet");
    CHECK(scene->state(1).velocity.z == -200);
    CHECK(run(*scene, 1) < 0.05);
    CHECK(figure(*scene, "bodies through") == 0);
}

TEST_CASE("an unknown scene, or a chain of something that is no ring, is refused") {
    CHECK_THROWS_WITH(scenes::scene_type("nothing"), Catch::Contains("orbit"));
    CHECK_THROWS_WITH(scenes::scene_type("chain").make({.model = bundled_model("die.obj")}),
                      Catch::Contains("not a ring"));
}

}  // namespace sleve::test
