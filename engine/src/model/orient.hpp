// Decides which side of each closed component is outside, whichever way its faces wind.
#pragma once

#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// Once the faces are joined: sets the landmarks, each face's `outward`, and which components are cavities.
void orient(Model& model, BodiesMeet meet);

}  // namespace sleve::detail
