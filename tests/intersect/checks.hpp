// Runs the queries, and checks by `closest` that all they report is real.
#pragma once

#include <sleve/intersect.hpp>

#include "tests/intersect/figures.hpp"
#include "tests/support/dice.hpp"

namespace sleve::test {

struct Found : Intersection {
    Work work{};

    /// Such as "2 hits, 1 loops": what there is, in the order hits, overlaps, loops, lines, areas.
    [[nodiscard]] std::string summary() const;
    [[nodiscard]] double length() const;
    /// From a point to the nearest polyline.
    [[nodiscard]] double distance_to(const Vec3& point) const;
};

Found meet(const Shape& a, const Shape& b, const Pose& pose_b = {}, double tolerance = 1e-6);
/// Also checks that `self_collide` agrees.
Found meet_itself(const Shape& shape, double tolerance = 1e-6);

Pose turned(double angle, const Vec3& axis, const Vec3& translation = Vec3(0));

}  // namespace sleve::test
