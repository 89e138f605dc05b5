#include "tests/engine/zoo.hpp"

#include <hwy/targets.h>

#include <sleve/io.hpp>

namespace sleve::test {
namespace {

std::vector<Vec3> random_points(Dice& dice, std::size_t count) {
    std::vector<Vec3> points(count);
    for (Vec3& point : points) point = dice.point(1);
    return points;
}

Surface wavy(Dice& dice, int rows, int columns) {
    Surface surface{.rows = rows, .columns = columns};
    for (int i = 0; i < rows; ++i) {
        for (int j = 0; j < columns; ++j) {
            surface.points.push_back(Vec3(2.0 * i / (rows - 1) - 1, 2.0 * j / (columns - 1) - 1, 0) +
                                     dice.point(0.25));
        }
    }
    return surface;
}

Shape bundled(const char* name) {
    const Shape shape = load_shape(bundled_model(name));
    return shape.scaled(Vec3(3 / shape.info().size));
}

Cage creased_cube() {
    auto cage = cube<Cage>();
    cage.tags.creases = {{0, 1, 2.5}, {1, 3, infinitely_sharp}, {3, 2, 6}};
    cage.tags.corners = {{7, infinitely_sharp}, {4, 1.5}};
    cage.tags.holes = {1};
    return cage;
}

/// Three sheets on one edge, and a fourth that shares only a vertex.
Cage non_manifold() {
    return {.points = {{0, 0, -1},
                       {0, 0, 1},
                       {1, 0, 1},
                       {1, 0, -1},
                       {-1, 1, 1},
                       {-1, 1, -1},
                       {-1, -1, 1},
                       {-1, -1, -1},
                       {1, 1, 1.5},
                       {0, 1, 1.5}},
            .face_sizes = {4, 4, 4, 3},
            .indices = {0, 1, 2, 3, 0, 1, 4, 5, 0, 1, 6, 7, 1, 8, 9}};
}

std::vector<Specimen> make_zoo() {
    Dice dice(7);
    Surface collapsed = wavy(dice, 4, 4);
    std::fill_n(collapsed.points.begin(), 4, collapsed.points[0]);
    Surface needle{.rows = 4, .columns = 4};
    for (int k = 0; k < 16; ++k) needle.points.emplace_back(k * 7 % 5 / 2.0 - 1, 0, 0);
    auto pinched = cube<Cage>();
    pinched.points[1] = pinched.points[3] = pinched.points[0];
    Curve ring = circle({0, 0}, 1);
    ring.dimension = 3;
    ring.radius = 0.1;
    return {{"link", bundled("link.obj")},
            {"mug", bundled("mug.obj")},
            {"smooth cube", Shape(cube<Cage>())},
            {"creased cube", Shape(creased_cube())},
            {"pinched cube", Shape(pinched)},
            {"spindle", Shape(spindle(24))},

            {"non-manifold", Shape(non_manifold())},
            {"bicubic", Shape(wavy(dice, 4, 4))},
            {"degree 5 by 2", Shape(wavy(dice, 6, 3))},
            {"collapsed side", Shape(collapsed)},
            {"no area", Shape(needle)},
            {"one point", Shape(Surface{.rows = 4, .columns = 4, .points = std::vector(16, Vec3(0.5))})},
            {"globe", Shape(globe(1))},
            {"torus", Shape(torus(0.8, 0.3))},
            {"triangle", Shape(TrianglePatch{3, random_points(dice, 10)})},
            {"mesh", Shape(cube<Mesh>())},
            {"space curve", Shape(Curve{random_points(dice, 6)})},
            {"cusp", Shape(planar({{-1, 0}, {1, 1}, {-1, 1}, {1, 0}}))},
            {"tube", Shape(ring)},
            {"washer", Shape(Region{{circle({0, 0}, 1), circle({0.1, 0}, 0.5)}})},
            {"sphere", Shape(Sphere{{0.1, 0, 0}, 0.7})},
            {"capsule", Shape(Capsule{{-1, 0, 0}, {1, 0, 0}, 0.3})},
            {"box", Shape(Box{{1, 0.5, 0.25}})},
            {"half-space", Shape(HalfSpace{{0, 0, 1}, -1})},
            {"mixed", Shape({Part(Sphere{{1, 0, 0}, 0.3}), Part(wavy(dice, 3, 3)),
                             Part(Curve{random_points(dice, 4)})})}};
}

}  // namespace

const std::vector<Specimen>& zoo() {
    static const std::vector<Specimen> specimens = make_zoo();
    return specimens;
}

const Shape& specimen(const std::string& name) {
    const auto found =
        std::find_if(zoo().begin(), zoo().end(), [&](const Specimen& one) { return one.name == name; });
    return zoo().at(static_cast<std::size_t>(found - zoo().begin())).shape;
}

Cage spindle(int valence) {
    Cage cage{.points = {{0, 0, 1}, {0, 0, -1}}};
    for (int k = 0; k < valence; ++k) {
        const double angle = 2 * pi * k / valence;
        const int next = 2 + (k + 1) % valence;
        cage.points.emplace_back(std::cos(angle), std::sin(angle), 0);
        cage.face_sizes.insert(cage.face_sizes.end(), {3, 3});
        cage.indices.insert(cage.indices.end(), {0, 2 + k, next, 1, next, 2 + k});
    }
    return cage;
}

Quat turn_about(const Vec3& axis, double angle) {
    return {std::cos(angle / 2), std::sin(angle / 2) * glm::normalize(axis)};
}

Pose then(const Pose& first, const Pose& second) {
    return {second.translation + second.rotation * first.translation, second.rotation * first.rotation};
}

Pose at_gap(const Shape& a, const Shape& b, Pose pose, double gap) {
    const Distance apart = distance(a, {}, b, pose, {.tolerance = 1e-8, .budget = 2000});
    if (apart.lower > 0) pose.translation += (gap - apart.upper) * apart.normal;
    return pose;
}

void for_each_simd_target(const std::function<void()>& body) {
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        INFO(hwy::TargetName(target));
        hwy::SetSupportedTargetsForTest(target | HWY_STATIC_TARGET);
        body();
    }
    hwy::SetSupportedTargetsForTest(0);
}

}  // namespace sleve::test
