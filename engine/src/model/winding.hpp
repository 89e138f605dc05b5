// Whether a point lies in a shape's solid.
#pragma once

#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// Limits a count to the other components of one part.
struct Siblings {
    int part;
    std::uint32_t component;
};

/// How often the closed surfaces wind round a point in the body's coordinates, by their `outward` sides.
/// Within rounding of the surface, either side's count may come back.
int winding(const Model& model, const Vec3& point, const Siblings* only = nullptr);

/// Whether the closed planar curves fill this point of their plane.
bool is_filled(const Model& model, const Vec2& point);

/// Whether a point in the body's coordinates is in a closed surface, a region or a half-space.
/// Spheres and tubes are left to the distance.
bool is_inside(const Model& model, const Vec3& point, bool half_spaces_too = true);

}  // namespace sleve::detail
