// `collide` as a step of another query.
#pragma once

#include "engine/src/query/nearest.hpp"

namespace sleve::detail {

struct Proximity {
    Collision collision;
    /// At least the distance between the points that were found.
    double upper = infinity;
};

/// The options must be valid. The context's budget counts, and not theirs.
Proximity collide(Context& context, const Placed& a, const Placed& b, double tolerance,
                  const CollideOptions& options = {});

}  // namespace sleve::detail
