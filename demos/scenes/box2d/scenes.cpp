// The scenes in the plane.
#include <array>
#include <numeric>

#include "demos/scenes/box2d/stage.hpp"
#include "demos/scenes/engines.hpp"

namespace sleve::scenes {
namespace {

/// A uniform cubic B-spline, whose control points are evenly spaced in x.
Curve terrain(double first_x, double spacing, const std::vector<double>& heights) {
    Curve curve{.knots = std::vector<double>(heights.size() + 4), .dimension = 2};
    std::iota(curve.knots.begin(), curve.knots.end(), 0.0);
    for (const double height : heights)
        curve.points.emplace_back(first_x + spacing * static_cast<double>(curve.points.size()), height, 0);
    return curve;
}

void hills(Stage& stage) {
    constexpr float radius = 0.48F;
    const Curve ground = terrain(-18, 3, {4, 2, 0, 0.9, -0.2, 0.7, -0.6, 0.6, -0.3, 0.5, -0.4, 3, 7});
    stage.add_ground("hills", ground);
    const Vec3 start = point_at(ground, 3.2);
    const Vec3 along = normalize(point_at(ground, 3.2001) - start);
    const glm::vec2 center = start + double{radius} * Vec3(-along.y, along.x, 0);
    b2CircleShape circle;
    circle.m_radius = radius;
    stage.watch(
        stage.add_model("wheel", stage.model("wheel", 0.5), {.position = {center.x, center.y}}, &circle));
}

void cam(Stage& stage) {
    stage.add_model("cam", stage.model("cam", 1), {.type = b2_kinematicBody, .friction = 0.1F})
        .SetAngularVelocity(2);
    b2Body& follower = stage.add_box("follower", {1, 0.1F}, {.position = {0, 0.608F}});
    stage.guide(follower, {0, 1});
    stage.watch(follower);
}

void gears(Stage& stage) {
    const box2d::CollisionShape gear = stage.model("gear", 1);
    for (int i = 0; i < 3; ++i) {
        const Placement placement{.position = {1.86F * static_cast<float>(i - 1), 0},
                                  .angle = i == 1 ? b2_pi / 16 : 0,
                                  .friction = 0.1F};
        b2Body& body = stage.add_model(std::string("gear ").append(std::to_string(i + 1)), gear, placement);
        b2RevoluteJoint& axle = stage.pin(body);
        // The first drives, and the last brakes.
        axle.EnableMotor(i != 1);
        axle.SetMotorSpeed(i == 0 ? 1 : 0);
        axle.SetMaxMotorTorque(i == 0 ? 100 : 10);
    }
}

void tumble(Stage& stage) {
    stage.add_ground("basin", terrain(-6, 1.5, {16, 5, 0.6, -0.2, 0.3, -0.2, 0.6, 5, 16}));
    const std::array<std::string, 3> names{"gear", "cam", "wheel"};
    const std::array models{stage.model(names[0], 0.5), stage.model(names[1], 0.5),
                            stage.model(names[2], 0.5)};
    for (std::size_t i = 0; i < 25; ++i) {
        const std::size_t row = i / 5;
        const Placement placement{
            .position = {1.2F * static_cast<float>(i % 5) - 2.5F + 0.1F * static_cast<float>(row % 2),
                         3 + 1.2F * static_cast<float>(row)},
            .angle = static_cast<float>(i)};
        const std::size_t kind = (i + 2 * row) % 5;
        const std::string number = std::to_string(i + 1);
        if (kind < models.size()) {
            stage.add_model(names[kind] + " " + number, models[kind], placement);
        } else if (kind == 3) {
            stage.add_box("box " + number, {0.4F, 0.2F}, placement);
        } else {
            stage.add_disc("disc " + number, 0.3F, placement);
        }
    }
}

SceneType planar(std::string name, std::string summary, const Vec2& min, const Vec2& max,
                 void (*fill)(Stage&)) {
    return {.name = std::move(name),
            .summary = std::move(summary),
            .dimension = 2,
            .view = {Vec3(min, 0), Vec3(max, 0)},
            .make = [fill](const Settings& settings) -> std::unique_ptr<Scene> {
                auto stage = std::make_unique<Stage>(settings);
                fill(*stage);
                return stage;
            }};
}

}  // namespace

std::vector<SceneType> box2d_scenes() {
    return {
        planar("hills", "A wheel rolls over spline hills, and feels no joints.", {-15, -1}, {15, 4}, hills),
        planar("cam", "A curved cam lifts a flat follower without a rattle.", {-1.2, -1.1}, {1.2, 1.3}, cam),
        planar("gears", "Three gears drive one another by their teeth alone.", {-3, -1.1}, {3, 1.1}, gears),
        planar("tumble", "Concave outlines, boxes and discs settle in a curved basin.", {-4.6, -0.3},
               {4.6, 8.4}, tumble)};
}

}  // namespace sleve::scenes
