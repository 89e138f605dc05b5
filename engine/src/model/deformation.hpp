// The two ends of a deformation, with the same patches, so that each patch can move from one to the other.
#pragma once

#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// The models to move between, if `end` and `start` are refits of one shape but have other polygons cut into
/// triangles; else null. The first call for a pair builds them, and `end` keeps them until it is paired with
/// another.
std::shared_ptr<const Deformation> deformation_between(const Model& start, const Model& end,
                                                       BodiesMeet meet) noexcept;

}  // namespace sleve::detail
