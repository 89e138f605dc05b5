// Takes open surfaces as the solid that they nearly bound.
#pragma once

#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// Once the closed components face outward: turns the open ones to match, traces their rims, and marks the
/// closed ones that are cavities in their solid. `probes` has six places on each component.
void fill_holes(Model& model, std::span<const std::array<Jet, 6>> probes, Context& context);

}  // namespace sleve::detail
