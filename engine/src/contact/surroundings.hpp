// Checks a pair of facing points against the rest of both shapes.
#pragma once

#include "engine/src/contact/scene.hpp"

namespace sleve::detail {

/// Whether a side's point, which is at the edge of its patch, is a real edge of the shape as seen along
/// the normal. Otherwise a neighbouring patch comes nearer, and the point is only a seam.
bool is_exposed(const ContactScene& scene, const Facing& facing, int side);

/// The same for the end of a slide along `way`: whether the shape itself ends or turns away there.
bool is_end_of_slide(const ContactScene& scene, const Facing& facing, int side, const Vec3& way);

/// Whether a side's point lies under another solid of its own shape.
bool is_buried(const ContactScene& scene, const Facing& facing, int side);

/// For a negative gap between faces of which at least one bounds a solid: whether they overlap there.
/// Faces that stand back to back have a negative gap too.
bool is_overlap(const ContactScene& scene, const Facing& facing);

}  // namespace sleve::detail
