// The lengths that an intersection search works with, each in units of the query's tolerance.
// Shapes within half of it must meet, and whatever is reported must be within the whole of it.
#pragma once

namespace sleve::detail {

/// The gaps at which elements are dropped, at which they meet, and below which two of their common points are
/// one. The room between them lets every search end.
inline constexpr double apart_share = 0.55;
inline constexpr double close_share = 0.75;
inline constexpr double joined_share = 0.85;

/// A cap this small is left to the rings round it. Two of them, each twice this across, fill the room between
/// `apart_share` and a half.
inline constexpr double speck_share = 1.0 / 80;

/// An error that is too small to count against the tolerance: of Newton's method, of a fitted offset surface,
/// or of a shape from a plane.
inline constexpr double exact_share = 1.0 / 64;
/// An element this narrow is its sides, one this thin is flat, and a point this near a curve is on it.
inline constexpr double thin_share = 1.0 / 32;
/// A length along a curve that is too short to report or to split.
inline constexpr double point_share = 1.0 / 16;
/// How finely the end of an arc is placed, and so how far two finds of one end may differ.
inline constexpr double end_share = 1.0 / 8;
/// An arc this short is a point, and elements that fit in a slab this thin share one contact.
inline constexpr double short_share = 1.0 / 4;

/// Two tracings of one curve differ by no more than this: of a crossing, by their chords' errors; of a
/// valley, whose floor is less sharply placed; and of a side, which only runs near the true curve.
inline constexpr double crossing_width = 0.7;
inline constexpr double valley_width = 2;
inline constexpr double side_width = 3;

/// Ends that are this near are joined, and this near are joined if a bridge between them stays on both
/// shapes.
inline constexpr double link_length = 1.5;
inline constexpr double bridge_length = 16;

/// What spreads over no more than this is one point.
inline constexpr double one_point = 3;
/// Two points that are each within the tolerance of both shapes at one place are this near.
inline constexpr double one_place = 4;

}  // namespace sleve::detail
