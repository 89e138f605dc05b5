// A bound on a set of directions.
#pragma once

#include <array>
#include <span>

#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// All positive sums of four edges. Whatever is linear in a vector keeps its sign over the cone if it
/// does so at the edges. Unlike a round cone, it has no thickness round the normals of a cylinder.
struct Cone {
    /// Unit length, or 0 if there is no cone: the vectors all vanish, or fit in no half-space. That stands
    /// for any direction.
    Vec3 axis{0};
    /// Each has the product 1 with the axis. The first and the last are opposite.
    std::array<Vec3, 4> edges{};

    [[nodiscard]] bool exists() const { return axis != Vec3(0); }
    [[nodiscard]] Cone times(double sign) const {
        return {sign * axis, {sign * edges[0], sign * edges[1], sign * edges[2], sign * edges[3]}};
    }
    [[nodiscard]] Cone turned(const Mat3& rotation) const {
        return {rotation * axis,
                {rotation * edges[0], rotation * edges[1], rotation * edges[2], rotation * edges[3]}};
    }
    /// The angle of the round cone about `axis` that holds this one, in radians; pi if it does not exist.
    [[nodiscard]] double half_angle() const;
    /// Whether the direction has a positive product with every vector in the cone.
    [[nodiscard]] bool faces(const Vec3& direction) const;
};

/// The least of direction · (x × y) over the edges of two cones; 0 if either does not exist.
double least_turn(const Vec3& direction, const Cone& first, const Cone& second);
/// The least of |x · y|, or at most 0 if the product can change sign.
double least_product(const Cone& first, const Cone& second);

/// A cone that holds all of these.
Cone merged(std::span<const Cone> cones);

/// The cone about `sum` round the vectors that `for_each` offers, each uncertain by `noise`. Two of its faces
/// lie across `flat`, so that vectors in one plane give a cone with no thickness.
template <class ForEach>
Cone cone_around(const Vec3& sum, const Vec3& flat, double noise, ForEach for_each) {
    // A vector this short has no direction of its own. Leaving it out moves a sum by no more than that.
    const double vanishing = 4 * noise;
    const Vec3 axis = unit_or(sum, Vec3(0));
    if (squared(sum) <= vanishing * vanishing || axis == Vec3(0)) return {};
    const Vec3 across = glm::cross(flat, axis);
    const Vec3 side = squared(across) > 0.25 ? glm::normalize(across) : frame_around(axis)[0];
    const Mat3 frame{side, glm::cross(axis, side), axis};
    Vec2 low{infinity};
    Vec2 high{-infinity};
    bool is_narrow = true;
    for_each([&](const Vec3& vector) {
        if (squared(vector) <= vanishing * vanishing) return;
        const Vec3 local = vector * frame;
        is_narrow = is_narrow && local.z > noise;
        // An error e in x and z moves x / z by at most e (1 + |x / z|) / (z - e).
        const Vec2 slope = Vec2(local) * (1 / local.z);
        const Vec2 error = (1.0 + glm::abs(slope)) * (noise / (local.z - noise));
        low = glm::min(low, slope - error);
        high = glm::max(high, slope + error);
    });
    if (!is_narrow || low.x > high.x) return {};
    return {axis,
            {frame * Vec3(low, 1), frame * Vec3(low.x, high.y, 1), frame * Vec3(high.x, low.y, 1),
             frame * Vec3(high, 1)}};
}

}  // namespace sleve::detail
