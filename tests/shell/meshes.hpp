// Measures of triangle meshes that share no code with the library.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <sleve/shell.hpp>

namespace sleve::test {

/// A view of indexed triangles.
struct Triangles {
    std::span<const Vec3> points;
    std::span<const Triangle> triangles;

    [[nodiscard]] std::array<Vec3, 3> corners(const Triangle& triangle, const Vec3& origin = Vec3(0)) const {
        const auto corner = [&](std::size_t k) {
            return points[static_cast<std::size_t>(triangle[k])] - origin;
        };
        return {corner(0), corner(1), corner(2)};
    }

    /// Edges that no other triangle runs back along.
    [[nodiscard]] int open_edges() const {
        std::map<std::pair<int, int>, int> balance;
        for (const Triangle& triangle : triangles) {
            for (std::size_t k = 0; k < 3; ++k) {
                const int from = triangle[k];
                const int to = triangle[(k + 1) % 3];
                if (from != to) balance[std::minmax(from, to)] += from < to ? 1 : -1;
            }
        }
        int open = 0;
        for (const auto& edge : balance) open += std::abs(edge.second);
        return open;
    }

    /// The solid angle round a point, in whole turns.
    [[nodiscard]] double winding(const Vec3& point) const {
        double angle = 0;
        for (const Triangle& triangle : triangles) {
            const auto [a, b, c] = corners(triangle, point);
            const Vec3 size{glm::length(a), glm::length(b), glm::length(c)};
            angle += std::atan2(glm::dot(a, glm::cross(b, c)),
                                size.x * size.y * size.z + glm::dot(a, b) * size.z + glm::dot(b, c) * size.x +
                                    glm::dot(c, a) * size.y);
        }
        return angle / (2 * std::numbers::pi);
    }

    [[nodiscard]] double distance(const Vec3& point) const {
        double nearest = INFINITY;
        for (const Triangle& triangle : triangles) {
            const std::array<Vec3, 3> p = corners(triangle, point);
            const Vec3 normal = glm::cross(p[1] - p[0], p[2] - p[0]);
            bool is_over = true;
            for (std::size_t k = 0; k < 3; ++k) {
                const Vec3 edge = p[(k + 1) % 3] - p[k];
                const double along =
                    std::clamp(-glm::dot(p[k], edge) / (glm::dot(edge, edge) + 1e-300), 0.0, 1.0);
                nearest = std::min(nearest, glm::length(p[k] + along * edge));
                is_over = is_over && glm::dot(glm::cross(p[k], edge), normal) > 0;
            }
            if (is_over) nearest = std::min(nearest, std::abs(glm::dot(p[0], glm::normalize(normal))));
        }
        return nearest;
    }
};

}  // namespace sleve::test
