// OpenSubdiv's view of a cage, which owes nothing to Sleve's own subdivision.
#pragma once

#include <functional>
#include <sleve/shape.hpp>

namespace sleve::bench {

/// A piece of surface, over the unit square.
using Sheet = std::function<Vec3(const Vec2&)>;

/// Visits the limit surface of each quad, and of each corner of any other face.
void for_each_limit_sheet(const Cage& cage, const std::function<void(const Sheet&)>& visit);

/// The limits of the vertices after some rounds of subdivision. They are exact if no crease is still soft.
/// Darts and smooth vertices of valence 2 are left out: OpenSubdiv's masks only approximate theirs.
std::vector<Vec3> limit_points(const Cage& cage, int rounds);

/// The cage after one round of subdivision. Its limit surface is the same.
Cage subdivided(const Cage& cage);

}  // namespace sleve::bench
