// The integrals that mass properties are made of.
#pragma once

#include <glm/matrix.hpp>

#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// The integrals of 1, x and x xᵀ.
struct Moments {
    double zeroth = 0;
    Vec3 first{0};
    Mat3 second{0};

    void add(const Moments& other, double factor = 1) {
        zeroth += factor * other.zeroth;
        first += factor * other.first;
        second += factor * other.second;
    }
    [[nodiscard]] Moments moved(const Vec3& by) const {
        const Mat3 mixed = glm::outerProduct(first, by);
        return {zeroth, first + zeroth * by,
                second + mixed + glm::transpose(mixed) + zeroth * glm::outerProduct(by, by)};
    }
    /// One number in the units of `zeroth`, for a body of this reach.
    [[nodiscard]] double size(double reach) const {
        const double entries = glm::length(second[0]) + glm::length(second[1]) + glm::length(second[2]);
        return std::abs(zeroth) + (glm::length(first) + entries / reach) / reach;
    }
};

/// Of the tetrahedron from the origin to a triangle, negative if that faces the origin.
inline Moments cone_to(const Vec3& a, const Vec3& b, const Vec3& c) {
    const double volume = glm::dot(a, glm::cross(b - a, c - a)) / 6;
    const Vec3 sum = a + b + c;
    return {volume, volume / 4 * sum,
            volume / 20 *
                (glm::outerProduct(a, a) + glm::outerProduct(b, b) + glm::outerProduct(c, c) +
                 glm::outerProduct(sum, sum))};
}

}  // namespace sleve::detail
