// The limits and tolerances that several parts of the engine share. Others are named where they are used.
#pragma once

#include <limits>

namespace sleve::detail {

/// The relative spacing of doubles: twice the error of one operation.
inline constexpr double machine_epsilon = std::numeric_limits<double>::epsilon();

/// A length. It is far below any shape's size and its square does not underflow, so adding it to a divisor
/// changes nothing but a division by zero.
inline constexpr double negligible_length = 1e-100;

/// A squared length, or a product of such. Below this, the next product could underflow.
inline constexpr double negligible_square = 1e-280;

/// A squared sine. Vectors at a smaller angle, about 1e-12 radians, have a cross product that is mostly
/// rounding, and are taken as parallel.
inline constexpr double parallel_sine_squared = 1e-24;

/// A squared sine. Unit vectors at a smaller angle, about 1e-14 radians, differ by only their own rounding.
inline constexpr double rounding_sine_squared = 1e-28;

/// A length. Poses and points beyond it are refused: the tree's floats must hold its square.
inline constexpr double largest_translation = 1e17;

/// A length. The tree's floats hold its square without underflow, so no box is tested more finely.
inline constexpr double least_box_gap = 1e-18;

/// A width of parameters. A narrower rectangle has only a few doubles across it, and is not split.
inline constexpr double narrowest_rect = 0x1p-50;

/// Splits below a pair of leaves. Four parameters reach `narrowest_rect`, and two caps `deepest_level`, in
/// fewer. It bounds the stack.
inline constexpr int deepest_split = 400;

/// The most by which rounding moves a control point of a body with this `pad`. The rest of the pad is for
/// the steps that make a bound out of control points.
inline double control_point_error(double pad) { return pad / 16; }

}  // namespace sleve::detail
