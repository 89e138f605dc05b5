// The vocabulary that every other header shares.
#pragma once

#include <glm/ext/quaternion_double.hpp>
#include <glm/ext/quaternion_geometric.hpp>
#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <stdexcept>

namespace sleve {

using Vec2 = glm::dvec2;
using Vec3 = glm::dvec3;
using Mat3 = glm::dmat3;
/// GLM's constructor takes (w, x, y, z).
using Quat = glm::dquat;

/// Thrown when a shape or an enclosure cannot be built from its input. `what()` names the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// An axis-aligned box.
struct Bounds {
    Vec3 min{0};
    Vec3 max{0};
};

/// A rigid placement: rotate, then translate. The quaternion need not have unit length.
/// In the plane, keep z at 0 and rotate about z.
struct Pose {
    Vec3 translation{0};
    Quat rotation{1, 0, 0, 0};
};

}  // namespace sleve
