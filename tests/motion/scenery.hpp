// Shapes and motions for the tests of rays, sweeps and convex solids.
#pragma once

#include <glm/gtc/quaternion.hpp>
#include <map>
#include <numbers>
#include <sleve/io.hpp>
#include <sleve/query.hpp>
#include <string>

#include "tests/support/dice.hpp"
#include "tests/support/files.hpp"

namespace sleve::test {

inline constexpr double half_turn = std::numbers::pi;
inline const Vec3 up{0, 0, 1};
inline const Vec3 far_away{1e6, -1e6, 1e6};

inline constexpr double fine = 1e-6;

inline Motion slide(const Vec3& from, const Vec3& to) { return {{from}, {to}}; }
inline Motion spin(const Vec3& place, double angle, const Vec3& axis) {
    return {{place}, {place, glm::angleAxis(angle, axis)}};
}
inline Motion tumble(Dice& dice, const Vec3& from, const Vec3& to) {
    return {{from, dice.turn()}, {to, dice.turn()}};
}

inline Pose pose_at(const Motion& motion, double time) {
    return {motion.from.translation + time * (motion.to.translation - motion.from.translation),
            glm::slerp(motion.from.rotation, motion.to.rotation, time)};
}

inline const Shape& bundled(const std::string& name) {
    static std::map<std::string, Shape> loaded;
    if (!loaded.contains(name)) loaded.emplace(name, load_shape(bundled_model(name)));
    return loaded.at(name);
}

/// The cube [-1, 1]³ as a cage. Its limit surface passes through (±1, ±1, ±1) / 2.
inline Cage cube_cage() {
    Cage cage{.face_sizes = std::vector(6, 4),
              .indices = {0, 1, 3, 2, 4, 6, 7, 5, 0, 4, 5, 1, 2, 3, 7, 6, 0, 2, 6, 4, 1, 5, 7, 3}};
    for (int k = 0; k < 8; ++k) cage.points.emplace_back(k / 4 * 2 - 1, k / 2 % 2 * 2 - 1, k % 2 * 2 - 1);
    return cage;
}

/// The unit circle in the plane.
inline Curve unit_circle() {
    Curve circle{.knots = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}, .dimension = 2};
    circle.points = {{1, 0, 0},   {1, 1, 0},  {0, 1, 0},  {-1, 1, 0}, {-1, 0, 0},
                     {-1, -1, 0}, {0, -1, 0}, {1, -1, 0}, {1, 0, 0}};
    for (int k = 0; k < 9; ++k) circle.weights.push_back(k % 2 == 0 ? 1 : std::sqrt(0.5));
    return circle;
}

/// The unit sphere as a rational surface, with a pole at each end of z.
inline Surface unit_globe() {
    const Curve circle = unit_circle();
    Surface globe{.rows = 9, .columns = 5, .knots_u = circle.knots, .knots_v = {0, 0, 0, 1, 1, 2, 2, 2}};
    for (std::size_t i = 0; i < 9; ++i) {
        for (std::size_t j = 0; j < 5; ++j) {
            globe.points.push_back(circle.points[i] * circle.points[j].y + up * circle.points[j].x);
            globe.weights.push_back(circle.weights[i] * circle.weights[j]);
        }
    }
    return globe;
}

}  // namespace sleve::test
