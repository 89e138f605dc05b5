// A convex decomposition, which is what a game collides in place of a curved model.
#pragma once

#include <sleve/shape.hpp>
#include <vector>

namespace sleve::bench {

/// The corners of `count` hulls, at most 32 each, that together cover the shape's surface closely.
std::vector<std::vector<Vec3>> convex_pieces(const Shape& shape, std::size_t count);

}  // namespace sleve::bench
