// The shortest translation that clears a few planes.
#pragma once

#include <optional>
#include <span>

#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// The moves w with normal · w >= depth.
struct Constraint {
    Vec3 normal{0};
    double depth = 0;
};

/// Nothing if no move meets them all. The cost grows with the fourth power of their number.
std::optional<Vec3> least_move(std::span<const Constraint> constraints);

}  // namespace sleve::detail
