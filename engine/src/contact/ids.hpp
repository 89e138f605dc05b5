// Names for contacts that last from frame to frame.
#pragma once

#include "engine/src/query/cache_state.hpp"
#include "engine/src/solve/placement.hpp"

namespace sleve::detail {

/// Names the features that touch. `extreme` tells apart the extreme points of one pair of faces.
std::uint64_t feature_id(const Contact& contact, int extreme);

/// Makes the ids distinct. With a cache, each contact first takes the id of the last frame's that is
/// nearest to it, on either shape, if one is within `reach`.
void settle_ids(std::vector<Contact>& contacts, const Frame& world_a, const Frame& world_b, double reach,
                CacheState* cache);

}  // namespace sleve::detail
