// Oriented boxes round groups of boxes.
#pragma once

#include <array>

#include "bvh/src/tree.hpp"

namespace sleve::bvh {

/// The least box with these axes around some boxes.
OrientedBox around(const Mat3& axes, std::span<const OrientedBox> boxes);

/// A box in the form that is quickest to judge groups by. Nothing that is proved rests on it.
struct Sketch {
    /// It is measured from `origin`, in this unit, which should be about the group's size.
    Sketch(const OrientedBox& box, const Vec3& origin, double unit);

    glm::vec3 center;
    glm::vec3 half_axes[3];
    /// Its surface's area, three first moments, and six second ones, all of which add up over a group.
    std::array<double, 10> moments;
};

using Sketches = std::span<const Sketch* const>;

/// The directions in which the boxes' surfaces spread, the widest first.
Mat3 principal_axes(Sketches boxes);

/// The volume of the box around them with these axes, once it is grown by a share of its size, as the boxes
/// that meet it are of that size too.
double target_size(const Mat3& axes, Sketches boxes);

/// Turns the axes a little at a time, while that makes the box around the boxes less of a target.
Mat3 tightened(Mat3 axes, Sketches boxes);

}  // namespace sleve::bvh
