// The seeded numbers of the demos, the benchmarks and the tests.
#pragma once

#include <cstdint>
#include <glm/gtc/quaternion.hpp>
#include <numbers>
#include <random>
#include <sleve/types.hpp>

namespace sleve::demo {

/// Gives the same numbers with every standard library, which the library's distributions do not.
class Dice {
public:
    explicit Dice(std::uint64_t seed) : engine_(seed) {}

    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
    }
    /// Both ends included.
    int whole(int low, int high) {
        return low + static_cast<int>(engine_() % static_cast<unsigned>(high - low + 1));
    }
    template <class List>
    const auto& pick(const List& list) {
        return list[engine_() % list.size()];
    }

    /// In the cube from -reach to reach.
    Vec3 point(double reach) {
        return {between(-reach, reach), between(-reach, reach), between(-reach, reach)};
    }
    /// Towards a point of the cube, so diagonals are a little likelier than axes.
    Vec3 direction() { return glm::normalize(point(1)); }
    Quat rotation() { return glm::normalize(Quat{between(-1, 1), point(1)}); }
    /// By at most this angle.
    Quat turn(double most = std::numbers::pi) {
        const double angle = between(0, most);
        return glm::angleAxis(angle, direction());
    }
    Pose pose(double reach) { return {point(reach), rotation()}; }

private:
    std::mt19937_64 engine_;
};

}  // namespace sleve::demo
