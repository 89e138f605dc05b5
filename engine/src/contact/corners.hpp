// Corners that stand on flat faces, which need no Newton's method.
#pragma once

#include <optional>

#include "engine/src/contact/scene.hpp"

namespace sleve::detail {

/// That side's corner of `level`'s pair of patches which is lowest under a tilt, in its own parameters.
Vec2 lowest_corner(const ContactScene& scene, const Facing& level, int side, const Vec3& tilt);

/// That corner, with the point of the other side's face beneath it. There is none unless the corner is
/// sharp, the face lies under it, and the face's normal is about `level`'s.
std::optional<Facing> corner_on_face(const ContactScene& scene, const Facing& level, int side,
                                     const Vec2& corner);

/// Whether both patches are flat, as the two functions above need.
bool are_polygons(const Facing& facing);

}  // namespace sleve::detail
