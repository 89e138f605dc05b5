// The contacts that a pair needs for the coming step: those it has, and those it is about to make.
#pragma once

#include "engine/hosts/common/src/deformation.hpp"
#include "engine/hosts/common/src/manifold.hpp"
#include "engine/hosts/common/src/tracker.hpp"

namespace sleve::hosts {

struct Prospect {
    std::vector<SolverPoint> points;
    /// A blow off centre is met by spin, and the centre would fly on through the obstacle. So after a hard
    /// one this holds the centre back, with no friction or bounce. Its `id` is 0, and its `places` none.
    std::optional<SolverPoint> backstop;
};

/// Follows the pair's courses through the step. `margin` covers what forces may add to them.
void look_ahead(const Mover& a, const Mover& b, const std::array<Deformation, 2>& deformations, double margin,
                Tracker& tracker, Prospect& out);

}  // namespace sleve::hosts
