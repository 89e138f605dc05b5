// Convex solids as a host would give them.
#pragma once

#include <algorithm>

#include "tests/motion/scenery.hpp"

namespace sleve::test {

class Hull final : public Convex {
public:
    explicit Hull(std::vector<Vec3> points, double radius = 0)
        : points_(std::move(points)), radius_(radius) {}

    [[nodiscard]] Vec3 support(const Vec3& direction) const noexcept override {
        return *std::max_element(points_.begin(), points_.end(), [&](const Vec3& a, const Vec3& b) {
            return glm::dot(direction, b - a) > 0;
        });
    }
    [[nodiscard]] double radius() const noexcept override { return radius_; }

private:
    std::vector<Vec3> points_;
    double radius_;
};

inline Hull brick(const Vec3& half, double radius = 0) {
    std::vector<Vec3> corners = cube_cage().points;
    for (Vec3& corner : corners) corner *= half;
    return Hull(corners, radius);
}

/// Along z. In single precision, as most hosts are.
class Cylinder final : public Convex {
public:
    Cylinder(float radius, float half_height) : radius_(radius), half_height_(half_height) {}

    [[nodiscard]] Vec3 support(const Vec3& direction) const noexcept override {
        const glm::vec2 across{direction};
        const float length = glm::length(across);
        return {length > 0 ? across * (radius_ / length) : glm::vec2(radius_, 0),
                direction.z < 0 ? -half_height_ : half_height_};
    }

private:
    float radius_, half_height_;
};

/// A ball whose roundness is all in its support function.
class Round final : public Convex {
public:
    explicit Round(double size) : size_(size) {}

    [[nodiscard]] Vec3 support(const Vec3& direction) const noexcept override {
        return size_ * glm::normalize(direction);
    }

private:
    double size_;
};

}  // namespace sleve::test
