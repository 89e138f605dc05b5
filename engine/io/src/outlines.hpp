// Closes outlines whose ends miss each other only by the rounding of a file's numbers.
#pragma once

#include <sleve/shape.hpp>

namespace sleve::io {

/// The unit of the last digit that these points were written with, at their largest coordinate. It is 0 if
/// they have so few digits that they must be exact.
double rounding_of(std::span<const Vec3> points);

/// Moves ends of planar curves onto each other wherever that closes a loop. `roundings` has one for each
/// part; if it is empty, all the curves' points decide.
void close_outlines(std::span<Part> parts, std::span<const double> roundings);

}  // namespace sleve::io
