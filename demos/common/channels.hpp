// Channels for the tests, the benchmarks and the viewer.
#pragma once

#include <cmath>
#include <numbers>
#include <sleve/channel.hpp>
#include <vector>

namespace sleve::demo {

/// A square tube of side 0.6 around a helix of radius 3, with ten segments to a turn. With 20 segments,
/// degree 4 and two segments per piece, it is the problem of Myles and Peters' Figure 5.
inline Channel helix_channel(int segments) {
    constexpr double radius = 3;
    constexpr double rise = 0.4;
    constexpr double half_side = 0.3;
    Channel channel;
    for (int i = 0; i <= segments; ++i) {
        const double angle = i * std::numbers::pi / 5;
        const Vec3 outward(std::cos(angle), std::sin(angle), 0);
        const Vec3 center = radius * outward + Vec3(0, 0, rise * angle);
        const Vec3 forward = normalize(Vec3(-radius * outward.y, radius * outward.x, rise));
        const Vec3 u = half_side * outward;
        const Vec3 v = cross(forward, u);
        channel.sections.push_back({center + u + v, center - u + v, center - u - v, center + u - v});
    }
    return channel;
}

/// A planar channel of one width around a broken line, with mitred corners.
inline Channel mitred_channel(const std::vector<Vec2>& line, double width) {
    Channel channel;
    for (std::size_t i = 0; i < line.size(); ++i) {
        const Vec2 in = normalize(i == 0 ? line[1] - line[0] : line[i] - line[i - 1]);
        const Vec2 out = i + 1 == line.size() ? in : normalize(line[i + 1] - line[i]);
        const Vec2 mitre = (in + out) * (width / 2 / (1 + dot(in, out)));
        const Vec3 left(-mitre.y, mitre.x, 0);
        channel.sections.push_back({Vec3(line[i], 0) - left, Vec3(line[i], 0) + left});
    }
    return channel;
}

}  // namespace sleve::demo
