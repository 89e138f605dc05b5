// What an adapter keeps for two colliders whose boxes overlap.
#pragma once

#include "engine/hosts/common/src/look_ahead.hpp"

namespace sleve::hosts {

/// How far apart a step's contacts may be, apart from the pair's travel. `fall` is the most that forces
/// move either body in a step, from rest.
double resting_margin(const Collider& a, const Collider& b, double fall);

/// A's geometry is a `Shape`. A result lasts until the next call. Pairs share nothing.
class Pair {
public:
    /// For a solver that honours a contact at a positive distance. Call it once a step.
    const Prospect& step(Mover a, Mover b, double margin);

    /// The contacts within the margin now, whatever the velocities.
    const Prospect& touch(const Mover& a, const Mover& b, double margin);

    Tracker tracker;

private:
    const Prospect& finish(const Mover& a, const Mover& b);

    std::array<Deformation, 2> deformations_;
    History history_;
    Prospect prospect_;
};

}  // namespace sleve::hosts
