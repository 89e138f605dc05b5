// Seeded input, the same with every standard library.
#pragma once

#include <cstdint>
#include <glm/gtc/quaternion.hpp>
#include <random>
#include <sleve/types.hpp>

namespace sleve::bench {

class Random {
public:
    explicit Random(std::uint64_t seed) : bits_(seed) {}

    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(bits_() >> 11) * 0x1p-53;
    }

    /// Uniform in [-1, 1]³.
    Vec3 in_cube() { return Vec3{between(-1, 1), between(-1, 1), between(-1, 1)}; }

    Vec3 direction() {
        for (;;) {
            const Vec3 point = in_cube();
            if (glm::length(point) <= 1) return glm::normalize(point);
        }
    }

    Quat rotation() {
        for (;;) {
            const Vec3 axis = in_cube();
            const Quat turn(between(-1, 1), axis);
            if (glm::length(turn) <= 1) return glm::normalize(turn);
        }
    }

private:
    std::mt19937_64 bits_;
};

}  // namespace sleve::bench
