// Bullet's scenes. In each, the bodies that stand still come first.
#include <glm/gtc/quaternion.hpp>
#include <sleve/io.hpp>

#include "demos/scenes/bullet/world.hpp"
#include "demos/scenes/engines.hpp"

namespace sleve::scenes {
namespace {

constexpr Vec3 x_axis{1, 0, 0};
constexpr Vec3 y_axis{0, 1, 0};
constexpr Vec3 z_axis{0, 0, 1};

Quat turn(double degrees, const Vec3& axis) {
    return glm::angleAxis(glm::radians(degrees), glm::normalize(axis));
}

Shape model(const Settings& settings, const char* name) { return load_shape(settings.models / name); }

Shape repeated_model(const Settings& settings, const char* name) {
    return settings.model ? load_shape(*settings.model) : model(settings, name);
}

Vec3 middle_of(const Shape& shape) { return (shape.info().bounds.min + shape.info().bounds.max) / 2.0; }

Vec3 mass_center(const Shape& shape) { return shape.info().closed ? mass_properties(shape).center : Vec3(0); }

/// The sheet z = bend (x² + y²), out to `half_width` in x and y.
Shape paraboloid(double half_width, double bend) {
    Surface surface{.rows = 3, .columns = 3};
    const double rim = bend * half_width * half_width;
    for (const double x : {-1, 0, 1}) {
        for (const double y : {-1, 0, 1})
            surface.points.emplace_back(half_width * x, half_width * y, rim * 2 * (x * x + y * y - 1));
    }
    return Shape(surface);
}

constexpr double bowl_half_width = 5;
constexpr double bowl_bend = 0.1;

Shape bowl() { return paraboloid(bowl_half_width, bowl_bend); }

void orbit(BulletWorld& world, const Settings& /*settings*/) {
    constexpr double radius = 0.25;
    constexpr double orbit_radius = 3;
    // The ball touches the bowl farther out than its centre.
    double touch = orbit_radius;
    for (int round = 0; round < 20; ++round) touch = orbit_radius + radius * std::sin(std::atan(touch / 5));
    const double slope = touch / 5;
    const double height = touch * touch / 10 + radius / std::hypot(1, slope);
    world.use_static_meshes();
    world.add({"bowl", bowl()}, {});
    world
        .add({"ball", Shape(Sphere{.radius = radius}), 1},
             {{{orbit_radius, 0, height}}, {0, std::sqrt(gravity * orbit_radius * slope), 0}})
        .setFriction(0);
    world.measure("energy kept", energy_kept());
    world.measure("RMS vertical acceleration", rms_vertical_acceleration());
}

void chain(BulletWorld& world, const Settings& settings) {
    const Shape ring = repeated_model(settings, "ring.obj");
    Vec3 sides = ring.info().bounds.max - ring.info().bounds.min;
    // Lay the model flat, with its length along x.
    Quat flat = sides.y < std::min(sides.x, sides.z) ? turn(90, x_axis)
                : sides.x < sides.z                  ? turn(90, y_axis)
                                                     : turn(0, z_axis);
    sides = glm::abs(flat * sides);
    if (sides.y > sides.x) flat = turn(90, z_axis) * flat;
    const RayHit inner = raycast(ring, {}, {middle_of(ring), glm::conjugate(flat) * x_axis});
    if (!inner.hit || closest(ring, {}, middle_of(ring)).inside)
        throw Error("the chain's model is not a ring");
    const double pitch = 1.98 * inner.distance;
    const Quat slant = turn(30, y_axis);
    for (int link = 0; link < 8; ++link) {
        const Quat rotation = slant * turn(link % 2 == 0 ? 90 : 0, x_axis) * flat;
        world.add({"ring", ring, link == 0 ? 0.0 : 1.0},
                  {{slant * (link * pitch * x_axis) - rotation * middle_of(ring), rotation}});
    }
    world.measure("links parted", links_parted(middle_of(ring), pitch / 2 + std::max(sides.x, sides.y) / 2));
}

void pile(BulletWorld& world, const Settings& settings) {
    const Shape original = repeated_model(settings, "mug.obj");
    constexpr double size = 2.6;
    const Shape shape = original.scaled(Vec3(size / original.info().size));
    world.add({"bowl", bowl()}, {});
    for (int index = 0; index < 27; ++index) {
        const int layer = index / 9;
        const int row = index / 3 % 3;
        const Vec3 place = 0.85 * size * Vec3(index % 3 - 1, row - 1, layer) + Vec3(0, 0, 2.4);
        const Quat rotation = turn(47.0 * index, {std::sin(index), std::cos(2 * index), 0.5});
        world.add({"body", shape, 1}, {{place - rotation * middle_of(shape), rotation}});
    }
    world.measure("bodies through", bodies_through(mass_center(shape), bowl_half_width, bowl_bend));
    world.measure("RMS speed", rms_speed);
}

void dice(BulletWorld& world, const Settings& settings) {
    const Shape die = model(settings, "die.obj");
    world.add({"floor", Shape(Box{.half_extents = {3, 3, 0.25}})}, {{{0, 0, -0.25}}});
    for (int level = 0; level < 5; ++level) {
        const Vec3 place{0.04 * std::sin(2 * level), 0.04 * std::cos(3 * level), 0.505 + 1.005 * level};
        const Quat face = turn(90.0 * level, level % 2 == 0 ? x_axis : y_axis);
        world.add({"die", die, 1}, {{place, turn(17.0 * level, z_axis) * face}});
    }
    world.measure("top die's drift", drift());
}

void mug(BulletWorld& world, const Settings& settings) {
    world.add({"hook", model(settings, "hook.obj")}, {});
    // Handle up, with the bend of the hook through it.
    world.add({"mug", model(settings, "mug.obj"), 1}, {{{0, 0, -1.87}, turn(-120, {1, 1, 1})}, {0.5, 1, 0}});
    world.measure("mug's drop", drop());
}

void peg(BulletWorld& world, const Settings& settings) {
    // The models' radii are 0.41 and 0.4.
    constexpr double widening = 0.41 / 1.005 / 0.4;
    world.add({"bore", model(settings, "bore.obj")}, {});
    world.add({"peg", model(settings, "peg.obj").scaled({widening, widening, 1}), 1},
              {{{0.02, 0.01, 1.45}, turn(1, {1, 2, 0})}});
    world.measure("peg's drop", drop());
}

void sheet(BulletWorld& world, const Settings& settings) {
    constexpr double half_width = 5;
    constexpr double bend = 0.02;
    const Shape mug = model(settings, "mug.obj");
    world.add({"sheet", paraboloid(half_width, bend)}, {});
    world.add({"mug", mug, 1}, {{{0.3, 0.2, 9}, turn(50, {1, 2, 3})}, {0, 0, -200}});
    world.measure("bodies through", bodies_through(mass_center(mug), half_width, bend));
}

SceneType type(const char* name, void (*fill)(BulletWorld&, const Settings&), const char* summary,
               const Bounds& view, double seconds) {
    return {name, summary, 3, view, seconds, [fill](const Settings& settings) -> std::unique_ptr<Scene> {
                auto world = std::make_unique<BulletWorld>(settings);
                fill(*world, settings);
                return world;
            }};
}

}  // namespace

std::vector<SceneType> bullet_scenes() {
    const Bounds around_bowl{{-5, -5, 0}, {5, 5, 5}};
    return {
        type("orbit", orbit, "A frictionless ball circles in a bowl.", around_bowl, 10),
        type("chain", chain, "A chain of eight interlocked rings swings.", {{-9, -1, -11}, {9, 1, 1}}, 8),
        type("pile", pile, "Twenty-seven mugs drop into a bowl that has no thickness.", around_bowl, 8),
        type("dice", dice, "Five creased dice stand in a stack.", {{-2, -2, 0}, {2, 2, 5.2}}, 10),
        type("mug", mug, "A mug hangs on a hook by its handle.", {{-1.2, -1.2, -2.7}, {1.2, 1.2, 1.2}}, 10),
        type("peg", peg, "A peg slides into a bore with 0.5% clearance.", {{-1, -1, -1}, {1, 1, 2.4}}, 3),
        type("sheet", sheet, "A mug hits a thin sheet at 200 m/s.", {{-5, -5, 0}, {5, 5, 10}}, 1)};
}

}  // namespace sleve::scenes
