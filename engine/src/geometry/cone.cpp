#include "engine/src/geometry/cone.hpp"

#include <algorithm>
#include <numbers>

namespace sleve::detail {

double Cone::half_angle() const {
    if (!exists()) return std::numbers::pi;
    double widest = 0;
    for (const Vec3& edge : edges) widest = std::max(widest, squared(edge - axis));
    return std::atan(std::sqrt(widest));
}

bool Cone::faces(const Vec3& direction) const {
    return std::ranges::all_of(edges, [&](const Vec3& edge) { return glm::dot(direction, edge) > 0; });
}

double least_turn(const Vec3& direction, const Cone& first, const Cone& second) {
    double least = infinity;
    for (const Vec3& x : first.edges) {
        const Vec3 across = glm::cross(direction, x);
        for (const Vec3& y : second.edges) least = std::min(least, glm::dot(across, y));
    }
    return least;
}

double least_product(const Cone& first, const Cone& second) {
    const double sign = std::copysign(1.0, glm::dot(first.axis, second.axis));
    double least = infinity;
    for (const Vec3& x : first.edges) {
        for (const Vec3& y : second.edges) least = std::min(least, sign * glm::dot(x, y));
    }
    return least;
}

Cone merged(std::span<const Cone> cones) {
    if (cones.empty()) return {};
    Vec3 sum{0};
    for (const Cone& cone : cones) {
        if (!cone.exists()) return {};
        sum += cone.axis;
    }
    const Vec3 flat = unit_or(glm::cross(cones.front().axis, cones.back().axis), Vec3(0));
    return cone_around(sum, flat, 0, [&](auto visit) {
        for (const Cone& cone : cones) std::ranges::for_each(cone.edges, visit);
    });
}

}  // namespace sleve::detail
