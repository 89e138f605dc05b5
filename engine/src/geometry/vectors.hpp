// Small helpers on vectors.
#pragma once

#include <cmath>
#include <limits>
#include <sleve/types.hpp>
#include "engine/src/geometry/tolerances.hpp"

namespace sleve::detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

inline double squared(const Vec3& vector) { return glm::dot(vector, vector); }

inline bool is_finite(const Vec3& vector) {
    return std::isfinite(vector.x) && std::isfinite(vector.y) && std::isfinite(vector.z);
}

/// The vector at unit length, or `fallback` if it is too short to have a direction.
inline Vec3 unit_or(const Vec3& vector, const Vec3& fallback) {
    const double length_squared = squared(vector);
    return length_squared > negligible_square ? vector * (1 / std::sqrt(length_squared)) : fallback;
}

/// A right-handed orthonormal frame whose last column is this unit vector.
inline Mat3 frame_around(const Vec3& normal) {
    const Vec3 first = glm::normalize(std::abs(normal.z) < 0.9 ? Vec3(-normal.y, normal.x, 0)
                                                               : Vec3(normal.z, 0, -normal.x));
    return {first, glm::cross(normal, first), normal};
}

/// x -> rotation x + translation.
struct Frame {
    Mat3 rotation{1};
    Vec3 translation{0};

    [[nodiscard]] Vec3 operator()(const Vec3& point) const { return rotation * point + translation; }
    [[nodiscard]] Vec3 unturn(const Vec3& direction) const { return direction * rotation; }
    [[nodiscard]] Vec3 undo(const Vec3& point) const { return unturn(point - translation); }
};

}  // namespace sleve::detail
