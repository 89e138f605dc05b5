// The boundary of a set that is defined by winding numbers.
#pragma once

#include <functional>
#include <sleve/types.hpp>
#include <vector>

namespace sleve::enclosure {

using Loops = std::vector<std::vector<Vec2>>;

/// Loops that do not cross, around the points where `inside(winding of a, winding of b)` holds, with those
/// points on their left. Rounding moves an edge by a few epsilons. `inside(0, 0)` must be false.
Loops outline(const Loops& a, const Loops& b, const std::function<bool(int, int)>& inside);

}  // namespace sleve::enclosure
