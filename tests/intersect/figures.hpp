// Shapes whose intersections and masses are known in closed form.
#pragma once

#include <cmath>
#include <numbers>
#include <sleve/shape.hpp>

namespace sleve::test {

using std::numbers::pi;

inline Curve planar(const std::vector<Vec2>& points) {
    Curve curve{.dimension = 2};
    for (const Vec2& point : points) curve.points.emplace_back(point, 0);
    return curve;
}

/// Point k is at parameter k.
inline Curve polyline(const std::vector<Vec2>& points) {
    Curve curve = planar(points);
    curve.knots.push_back(0);
    for (std::size_t k = 0; k < points.size(); ++k) curve.knots.push_back(static_cast<double>(k));
    curve.knots.push_back(curve.knots.back());
    return curve;
}

/// Anticlockwise from the x axis, one quarter for each unit of the parameter.
inline Curve circle(const Vec2& center, double radius) {
    Curve curve{.knots = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}, .dimension = 2};
    constexpr double around[]{1, 1, 0, -1, -1, -1, 0, 1};
    for (int k = 0; k < 9; ++k) {
        curve.points.emplace_back(center + radius * Vec2(around[k % 8], around[(k + 6) % 8]), 0);
        curve.weights.push_back(k % 2 == 0 ? 1 : std::sqrt(0.5));
    }
    return curve;
}

/// The profile's x is the distance from the z axis, and its y the height.
inline Surface revolved(const Curve& profile) {
    const Curve round = circle({0, 0}, 1);
    Surface surface{.rows = static_cast<int>(profile.points.size()),
                    .columns = 9,
                    .knots_u = profile.knots,
                    .knots_v = round.knots};
    for (std::size_t i = 0; i < profile.points.size(); ++i) {
        for (std::size_t j = 0; j < 9; ++j) {
            surface.points.push_back(profile.points[i].x * round.points[j] + Vec3(0, 0, profile.points[i].y));
            surface.weights.push_back((profile.weights.empty() ? 1 : profile.weights[i]) * round.weights[j]);
        }
    }
    return surface;
}

inline Surface torus(double major, double minor) { return revolved(circle({major, 0}, minor)); }

inline Surface globe(double radius) {
    Curve half = planar({{0, -radius}, {radius, -radius}, {radius, 0}, {radius, radius}, {0, radius}});
    half.knots = {0, 0, 0, 1, 1, 2, 2, 2};
    half.weights = {1, std::sqrt(0.5), 1, std::sqrt(0.5), 1};
    return revolved(half);
}

/// The cube from -1 to 1, as a `Cage` or a `Mesh`.
template <class Polygons>
Polygons cube() {
    Polygons cube{.face_sizes = std::vector(6, 4),
                  .indices = {0, 1, 3, 2, 4, 6, 7, 5, 0, 4, 5, 1, 2, 3, 7, 6, 0, 2, 6, 4, 1, 5, 7, 3}};
    for (int k = 0; k < 8; ++k) cube.points.emplace_back((k >> 1 & 2) - 1, (k & 2) - 1, k % 2 * 2 - 1);
    return cube;
}

}  // namespace sleve::test
