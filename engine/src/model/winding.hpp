// Whether a point lies in a shape's solid. This is the one definition that every query goes by.
#pragma once

#include "engine/src/model/crossings.hpp"

namespace sleve::detail {

/// Whether a point that these closed components wind round, and no others, is in the solid: whether one of
/// them is no cavity, and has no cavity of its own among them.
bool is_solid_within(const Model& model, std::span<const Winding> windings);

/// Whether one of them is a cavity in the solid of the open surfaces.
bool is_hollowed(const Model& model, std::span<const Winding> windings);

/// The generalized winding number of the open surfaces of a model that fills its holes. It is on the right
/// side of one half. Unless `accuracy` is 0, it is also about that near the truth.
double open_winding(const Model& model, const Vec3& point, Context& context, double accuracy);

/// Whether the closed planar curves fill this point of their plane.
bool is_filled(const Model& model, const Vec2& point, Context& context);

/// Whether a point in the body's coordinates is in a surface's solid, a region or a half-space. Spheres and
/// tubes are left to the distance. On a surface, either side's answer may come back.
bool is_inside(const Model& model, const Vec3& point, Context& context, bool half_spaces_too = true,
               bool regions_too = true);

}  // namespace sleve::detail
