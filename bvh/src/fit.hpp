// Oriented boxes round groups of boxes.
#pragma once

#include "bvh/src/tree.hpp"

namespace sleve::bvh {

/// The least box with these axes around some boxes.
OrientedBox around(const Mat3& axes, std::span<const OrientedBox> boxes);

/// The directions in which the boxes' surfaces spread, the widest first.
Mat3 principal_axes(std::span<const OrientedBox> boxes);

/// Turns the axes a little at a time, while that makes the box around the boxes less of a target.
Mat3 tightened(Mat3 axes, std::span<const OrientedBox> boxes);

/// The box's volume once it is grown by a share of its size, as the boxes that meet it are of that size too.
double target_size(const OrientedBox& box);

}  // namespace sleve::bvh
