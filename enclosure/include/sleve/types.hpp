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

// These are glm::dvec2 and so on, and stay packed in a host that makes GLM's types aligned.
using Vec2 = glm::vec<2, double, glm::packed_highp>;
using Vec3 = glm::vec<3, double, glm::packed_highp>;
using Mat3 = glm::mat<3, 3, double, glm::packed_highp>;
/// GLM's constructor takes (w, x, y, z).
using Quat = glm::qua<double, glm::packed_highp>;

// GLM 0.9.9.8 ignores this macro. Later versions change the constructor's order or the layout.
#if defined(GLM_FORCE_QUAT_DATA_XYZW) && GLM_VERSION > 998
#error "Sleve cannot be used with GLM_FORCE_QUAT_DATA_XYZW"
#endif

// A host and a library that lay out a quaternion differently fail to link, for want of one of these.
namespace detail {
// NOLINTBEGIN(readability-identifier-naming): the linker's message must name the macro.
#ifdef GLM_FORCE_QUAT_DATA_WXYZ
bool library_built_with_GLM_FORCE_QUAT_DATA_WXYZ() noexcept;
inline const bool w_is_first = library_built_with_GLM_FORCE_QUAT_DATA_WXYZ();
#else
bool library_built_without_GLM_FORCE_QUAT_DATA_WXYZ() noexcept;
inline const bool w_is_last = library_built_without_GLM_FORCE_QUAT_DATA_WXYZ();
#endif
// NOLINTEND(readability-identifier-naming)
}  // namespace detail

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
