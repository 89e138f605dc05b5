// Shapes of every kind, and seeded poses for them.
#pragma once

#include <sleve/query.hpp>
#include <string>

#include "tests/intersect/figures.hpp"
#include "tests/support/dice.hpp"
#include "tests/support/files.hpp"

namespace sleve::test {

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
