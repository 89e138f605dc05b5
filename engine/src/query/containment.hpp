// Whether one shape lies in another, given that their surfaces do not meet.
#pragma once

#include "engine/src/solve/placement.hpp"

namespace sleve::detail {

/// Whether some connected piece of `inner` is in the solid of `outer`.
bool lies_within(Context& context, const Placed& inner, const Placed& outer, bool half_spaces_too = true);

/// See `BodiesMeet`.
bool bodies_meet(const Body& first, const Body& second, double distance);

}  // namespace sleve::detail
