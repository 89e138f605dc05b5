// The shared scenes, at 120 Hz with Box2D's usual settings.
#include <algorithm>

#include "demos/scenes/box2d/jitter.hpp"
#include "demos/scenes/scene.hpp"
#include "tests/box2d/worlds.hpp"

namespace sleve::test {
namespace {

using scenes::Collider;

std::unique_ptr<scenes::Scene> scene_of(const char* name, Collider collider = Collider::sleve) {
    return scenes::scene_type(name).make({.models = SLEVE_SOURCE_DIR "/demos/models", .collider = collider});
}

std::vector<scenes::Figure> ride_hills(Collider collider) {
    const auto scene = scene_of("hills", collider);
    int touching = 0;
    double farthest = 0;
    for (int step = 0; step < 1200; ++step) {
        scene->step();
        touching += scene->touches().empty() ? 0 : 1;
        farthest = std::max(farthest, scene->state(1).pose.translation.x);
    }
    CHECK(touching > 1100);
    CHECK(farthest > 6);
    return scene->figures();
}

TEST_CASE("jitter is the RMS second difference") {
    scenes::Jitter jitter;
    for (const double value : {5, 7, 9, 14, 15}) jitter.add(value);
    CHECK(jitter.rms() == Approx(5 / std::sqrt(3)));
}

TEST_CASE("a wheel on spline hills has under a tenth of the jitter that it has on a chain") {
    const std::vector<scenes::Figure> curved = ride_hills(Collider::sleve);
    const std::vector<scenes::Figure> chain = ride_hills(Collider::host);
    REQUIRE(curved.size() == 2);
    for (std::size_t i = 0; i < curved.size(); ++i) {
        CAPTURE(curved[i].name);
        CHECK(10 * curved[i].value < chain[i].value);
    }
}

TEST_CASE("a flat follower traces the cam's support function") {
    const auto scene = scene_of("cam");
    std::vector<Vec3> profile;
    for (const Curve& curve : std::get<Region>(scene->bodies()[0].shape.parts().front()).curves) {
        for (const CurveSpan& span : bezier_spans(curve)) {
            for (int i = 0; i < 50; ++i)
                profile.push_back(point_at(curve, span.from + (span.to - span.from) * i / 50));
        }
    }
    double worst = 0;
    double highest = 0;
    for (int step = 0; step < 800; ++step) {
        scene->step();
        const Quat turn = scene->state(0).pose.rotation;
        const double angle = 2 * std::atan2(turn.z, turn.w);
        const Vec3 up(std::sin(angle), std::cos(angle), 0);
        double lift = 0;
        for (const Vec3& point : profile) lift = std::max(lift, dot(point, up));
        // The follower's face is 0.1 below its centre, and has a skin of 0.01.
        worst = std::max(worst, std::abs(scene->state(1).pose.translation.y - 0.11 - lift));
        highest = std::max(highest, lift);
    }
    CHECK(highest > 0.95);
    CHECK(worst < slop);
}

TEST_CASE("gears drive one another without skipping a tooth") {
    const auto scene = scene_of("gears");
    std::vector<double> turned(3);
    for (int step = 0; step < 480; ++step) {
        scene->step();
        for (std::size_t i = 0; i < 3; ++i)
            turned[i] += scene->state(i).angular_velocity.z * scenes::time_step;
    }
    // A tooth is 0.39 radians.
    CHECK(turned[0] == near(4, 0.1));
    CHECK(turned[1] == near(-turned[0], 0.1));
    CHECK(turned[2] == near(turned[0], 0.15));
}

TEST_CASE("the tumbling bodies stay in the basin, and out of each other") {
    const auto scene = scene_of("tumble");
    for (int step = 0; step < 420; ++step) scene->step();
    const std::vector<scenes::Body>& bodies = scene->bodies();
    for (std::size_t i = 1; i < bodies.size(); ++i) {
        const Vec3 place = scene->state(i).pose.translation;
        CHECK(raycast(bodies[0].shape, {}, {place, {0, -1, 0}}).hit);
        CHECK(length(scene->state(i).velocity) < 1);
    }
    const std::vector<scenes::Touch> touches = scene->touches();
    CHECK(touches.size() > bodies.size());
    for (const scenes::Touch& touch : touches) CHECK(touch.distance > -2 * slop);
}

TEST_CASE("every scene has the same bodies with either collider") {
    for (const char* name : {"hills", "cam", "gears", "tumble"}) {
        const auto curved = scene_of(name);
        const auto host = scene_of(name, Collider::host);
        REQUIRE(curved->bodies().size() == host->bodies().size());
        for (int step = 0; step < 100; ++step) host->step();
        for (std::size_t i = 0; i < host->bodies().size(); ++i) {
            CHECK(host->bodies()[i].mass == Approx(curved->bodies()[i].mass));
            CHECK(host->state(i).pose.translation.y > -0.1);
        }
    }
}

TEST_CASE("a body can be picked up, but not by a hole") {
    const auto scene = scene_of("hills");
    const Vec3 center = scene->state(1).pose.translation;
    CHECK_FALSE(scene->grab({center + Vec3(0, 0, 5), {0, 0, -1}}));
    CHECK_FALSE(scene->grab({center, {1, 0, 0}}));
    REQUIRE(scene->grab({center + Vec3(0, 0.45, 5), {0, 0, -1}}));
    scene->drag(center + Vec3(0, 3, 0));
    for (int step = 0; step < 120; ++step) scene->step();
    CHECK(scene->state(1).pose.translation.y == near(center.y + 2.55, 0.05));
    scene->release();
    for (int step = 0; step < 30; ++step) scene->step();
    CHECK(scene->state(1).velocity.y < -2);
}

}  // namespace
}  // namespace sleve::test
