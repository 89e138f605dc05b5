// One overlap has several ways out. These tell the longer ones from the minima found so far.
#pragma once

#include "engine/src/convex/scene.hpp"

namespace sleve::detail {

/// Whether the move that ends the overlap at some minimum also clears the surface round this touch.
bool has_shorter_way_out(const ConvexScene& scene, std::span<const Touch> minima, const Touch& touch);

/// The same for the nearest minimum and the piece where the walk to `deep` began, by making the move.
/// A plane cannot tell in a hollow.
bool is_cleared_by_nearest(const ConvexScene& scene, std::span<const Touch> minima, const Touch& deep,
                           const Touch& origin);

/// Of the normals of the minima that overlap, or else of the crossed pieces, the one that clears all of those
/// pieces by the shortest move. `crossed` is not empty.
Touch common_way_out(const ConvexScene& scene, std::span<const Touch> minima, std::span<const Touch> crossed);

}  // namespace sleve::detail
