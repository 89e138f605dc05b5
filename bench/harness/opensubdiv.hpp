// OpenSubdiv's view of a cage, which owes nothing to Sleve's own subdivision.
#pragma once

#include <functional>
#include <sleve/shape.hpp>

namespace sleve::bench {

/// A piece of surface, over the unit square.
using Sheet = std::function<Vec3(const Vec2&)>;

/// Visits the limit surface of each quad, and of each corner of any other face.
void for_each_limit_sheet(const Cage& cage, const std::function<void(const Sheet&)>& visit);

/// The cage after one round of subdivision. Its limit surface is the same.
Cage subdivided(const Cage& cage);

}  // namespace sleve::bench
