// The peers, set up for a case.
#pragma once

#include "bench/harness/scoring.hpp"

namespace sleve::bench {

struct Contender {
    PeerPair peer;
    /// `MB`, `build_ms` (meshing aside) and, for a mesh, `triangles`.
    Figures cost;
};

/// As a length: 10^-exponent of size, but coarse in a smoke run.
double mesh_tolerance(const Case& pair, int exponent);

inline bool can_mesh(const Case& pair) { return can_mesh(pair.a) && can_mesh(pair.b); }

/// On meshes within 10^-exponent of size.
Lazy<Contender> fcl_contender(const Case& pair, int exponent);

/// Of size. Bullet's default, 0.01 whatever the size, is slower and more often wrong.
inline constexpr double gimpact_margin = 1e-4;

/// On meshes within 1e-3 of size.
Lazy<Contender> gimpact_contender(const Case& pair);

Lazy<Contender> opencascade_contender(const Case& pair);

}  // namespace sleve::bench
