// Judges a path by sampling, from the cross-sections alone, and makes random channels.
#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include "demos/common/channels.hpp"
#include "tests/support/dice.hpp"

namespace sleve::test {

using demo::helix_channel;
using demo::mitred_channel;

inline double to_edge(const Vec3& point, const Vec3& a, const Vec3& b) {
    const double t = a == b ? 0 : std::clamp(dot(point - a, b - a) / dot(b - a, b - a), 0.0, 1.0);
    return length(point - a - t * (b - a));
}

inline double to_triangle(const Vec3& point, const std::array<Vec3, 3>& triangle) {
    const auto& [a, b, c] = triangle;
    const Vec3 normal = cross(b - a, c - a);
    if (dot(cross(b - a, point - a), normal) > 0 && dot(cross(c - b, point - b), normal) > 0 &&
        dot(cross(a - c, point - c), normal) > 0) {
        return std::abs(dot(point - a, normalize(normal)));
    }
    return std::min({to_edge(point, a, b), to_edge(point, b, c), to_edge(point, c, a)});
}

inline Vec3 center_of(const std::vector<Vec3>& section) {
    Vec3 sum{0};
    for (const Vec3& corner : section) sum += corner;
    return sum / static_cast<double>(section.size());
}

/// A channel whose cross-sections all have as many corners. In the plane, a triangle stands for an edge.
class Tube {
public:
    explicit Tube(const Channel& channel) : planar_(channel.sections[0].size() == 2) {
        const auto& sections = channel.sections;
        const std::size_t corners = sections[0].size();
        for (std::size_t i = 0; i + 1 < sections.size(); ++i) {
            const auto& s = sections[i];
            const auto& t = sections[i + 1];
            if (planar_) walls_.insert(walls_.end(), {{s[0], t[0], t[0]}, {t[1], s[1], s[1]}});
            for (std::size_t k = 0; k < corners && !planar_; ++k) {
                const std::size_t next = (k + 1) % corners;
                walls_.insert(walls_.end(), {{s[k], s[next], t[next]}, {s[k], t[next], t[k]}});
            }
        }
        const auto& first = sections.front();
        const auto& last = sections.back();
        closed_ = walls_;
        for (std::size_t k = 0; k < (planar_ ? 1 : corners); ++k) {
            const std::size_t next = (k + 1) % corners;
            closed_.push_back({first[next], first[k], center_of(first)});
            closed_.push_back({last[k], last[next], center_of(last)});
        }
    }

    /// By the winding number.
    bool contains(const Vec3& point) const {
        double half_turns = 0;
        for (const auto& triangle : closed_) {
            const Vec3 a = normalize(triangle[0] - point);
            const Vec3 b = normalize(triangle[1] - point);
            const Vec3 c = normalize(triangle[2] - point);
            half_turns += planar_ ? std::atan2(cross(a, b).z, dot(a, b))
                                  : std::atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
        }
        return std::abs(half_turns) > std::numbers::pi;
    }

    double to_walls(const Vec3& point) const {
        double gap = std::numeric_limits<double>::infinity();
        for (const auto& triangle : walls_) gap = std::min(gap, to_triangle(point, triangle));
        return gap;
    }

    /// The least distance of samples of the pieces from the walls, or -1 if one is outside.
    double clearance(const std::vector<Curve>& pieces, int samples = 100) const {
        double gap = std::numeric_limits<double>::infinity();
        for (const Curve& piece : pieces) {
            for (int i = 0; i < samples; ++i) {
                const Vec3 point = point_at(piece, (i + 0.5) / samples);
                gap = std::min(gap, contains(point) ? to_walls(point) : -1);
            }
        }
        return gap;
    }

private:
    bool planar_;
    std::vector<std::array<Vec3, 3>> walls_;
    std::vector<std::array<Vec3, 3>> closed_;
};

/// The largest jump, between pieces, of the differences of control points up to an order.
inline double largest_jump(const std::vector<Curve>& pieces, int order) {
    double jump = 0;
    for (std::size_t i = 0; i + 1 < pieces.size(); ++i) {
        const auto p = pieces[i].points.rbegin();
        const auto q = pieces[i + 1].points.begin();
        jump = std::max(jump, length(p[0] - q[0]));
        if (order >= 1) jump = std::max(jump, length((p[0] - p[1]) - (q[1] - q[0])));
        if (order >= 2)
            jump = std::max(jump, length((p[0] - 2.0 * p[1] + p[2]) - (q[0] - 2.0 * q[1] + q[2])));
    }
    return jump;
}

/// Sharp turns, and lengths and widths that vary. No half-width is below 0.15.
inline Channel random_planar_channel(Dice& dice) {
    std::vector<Vec2> line{Vec2(0)};
    double heading = 0;
    for (int i = dice.whole(1, 14); i > 0; --i) {
        heading = std::clamp(heading + dice.between(-2.2, 2.2), -1.3, 1.3);
        line.push_back(line.back() +
                       (1.5 + std::exp(dice.between(-2, 2.5))) * Vec2(std::cos(heading), std::sin(heading)));
    }
    Channel channel = mitred_channel(line, 1);
    for (std::size_t i = 0; i < line.size(); ++i) {
        for (Vec3& corner : channel.sections[i])
            corner = mix(Vec3(line[i], 0), corner, dice.between(0.3, 0.75));
    }
    return channel;
}

/// A twisting tube of 3 to 8 sides, whose inner cross-sections are neither regular nor flat.
inline Channel random_spatial_channel(Dice& dice) {
    const int sides = dice.whole(3, 8);
    const int segments = dice.whole(1, 10);
    Channel channel;
    Vec3 center{0};
    Vec3 in(1, 0, 0);
    double twist = 0;
    for (int i = 0; i <= segments; ++i) {
        const Vec3 out = normalize(Vec3{1, dice.between(-1.2, 1.2), dice.between(-1.2, 1.2)});
        const Vec3 normal = normalize(in + out);
        const Vec3 u = normalize(cross(normal, Vec3(0, 0, 1)));
        const double warp = i == 0 || i == segments ? 0 : 0.1;
        channel.sections.emplace_back();
        for (int k = 0; k < sides; ++k) {
            const double angle = twist + 2 * std::numbers::pi * k / sides;
            const Vec3 spoke = std::cos(angle) * u + std::sin(angle) * cross(normal, u);
            const double radius = dice.between(0.4, 0.7);
            channel.sections.back().push_back(center + radius * spoke + dice.between(-warp, warp) * normal);
        }
        twist += dice.between(-0.4, 0.4);
        center += dice.between(1.2, 5) * out;
        in = out;
    }
    return channel;
}

}  // namespace sleve::test
