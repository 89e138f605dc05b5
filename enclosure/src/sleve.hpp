// The sleve of pieces that run head to tail.
#pragma once

#include "enclosure/src/pieces.hpp"

namespace sleve::enclosure {

/// Throws `Error` unless every control point has z = 0.
void check_planar(const Curve& curve);

Sleve sleve_of(std::vector<Piece> pieces, bool closed, Refinement refinement);

}  // namespace sleve::enclosure
