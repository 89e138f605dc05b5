// Shapes of every kind, and seeded poses for them.
#pragma once

#include <random>
#include <sleve/query.hpp>
#include <string>

#include "tests/intersect/figures.hpp"
#include "tests/support/files.hpp"

namespace sleve::test {

class Dice {
public:
    explicit Dice(std::uint64_t seed) : engine_(seed) {}

    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
    }
    Vec3 point(double reach) {
        return {between(-reach, reach), between(-reach, reach), between(-reach, reach)};
    }
    Vec3 direction() { return glm::normalize(point(1)); }
    Pose pose(double reach) { return {point(reach), glm::normalize(Quat{between(-1, 1), point(1)})}; }
    template <class List>
    const auto& pick(const List& list) {
        return list[engine_() % list.size()];
    }

private:
    std::mt19937_64 engine_;
};

struct Specimen {
    std::string name;
    Shape shape;
};

/// Every kind of part, degenerate ones too, each about 2 across and near its origin.
const std::vector<Specimen>& zoo();

const Shape& specimen(const std::string& name);

/// Two cones of triangles, base to base, whose tips have this valence.
Cage spindle(int valence);

Quat turn_about(const Vec3& axis, double angle);

/// `second` after `first`.
Pose then(const Pose& first, const Pose& second);

/// Moves B along the shortest way until the shapes are about `gap` apart. Negative pushes it in.
Pose at_gap(const Shape& a, const Shape& b, Pose pose, double gap);

/// Runs the body once on each SIMD target that both the build and the CPU have.
void for_each_simd_target(const std::function<void()>& body);

}  // namespace sleve::test
