// The linear program that fits the sleeves of a plan's pieces into a corridor.
#pragma once

#include <cstdint>
#include <vector>

#include "corridor.hpp"
#include "plan.hpp"

namespace sleve::threading {

struct Fit {
    std::vector<Curve> pieces;
    /// Empty if every sleeve is inside its cells.
    std::vector<Shortfall> shortfalls;
    double bending = 0;
    std::int64_t iterations = 0;
};

/// Minimises the room that is lacking, and then the bending. With `square_ends`, the curve meets both
/// mouths at right angles.
Fit fit(const Corridor& corridor, const Plan& plan, bool square_ends);

}  // namespace sleve::threading
