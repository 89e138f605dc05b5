// Poses at which two shapes touch, and what the tests of contacts ask of them.
#pragma once

#include <sleve/io.hpp>

#include "tests/engine/zoo.hpp"

namespace sleve::test {

inline constexpr Vec3 upward{0, 0, 1};

struct Touching {
    Pose pose;
    /// From A to B.
    Vec3 normal;
};

/// B comes in from a random side, until it is this far from A.
inline Touching touching(const Shape& a, const Shape& b, Dice& dice, double gap) {
    const Pose pose = at_gap(a, b, {6.0 * dice.direction(), dice.rotation()}, gap);
    return {pose, distance(a, {}, b, pose).normal};
}

inline Pose moved(Pose pose, const Vec3& by) {
    pose.translation += by;
    return pose;
}

inline std::vector<Contact> converged_contacts(const Shape& a, const Shape& b, const Pose& pose,
                                               const ContactOptions& options = {}) {
    std::vector<Contact> found;
    CHECK(contacts(a, {}, b, pose, found, options).status == Status::converged);
    return found;
}

inline bool are_apart(const Shape& a, const Shape& b, const Pose& pose) {
    return collide(a, {}, b, pose, {.tolerance = 1e-8}).verdict == Verdict::separated;
}

/// The separating axis theorem: the depth of two boxes, of which the first is upright at the origin.
inline double depth_of_boxes(const Vec3& half_a, const Vec3& half_b, const Pose& pose) {
    const Mat3 axes{pose.rotation * Vec3(1, 0, 0), pose.rotation * Vec3(0, 1, 0), pose.rotation * upward};
    double least = std::numeric_limits<double>::infinity();
    const auto try_axis = [&](const Vec3& axis) {
        if (glm::length(axis) < 1e-9) return;
        const Vec3 unit = glm::normalize(axis);
        least = std::min(least, glm::dot(glm::abs(unit), half_a) + glm::dot(glm::abs(unit * axes), half_b) -
                                    std::abs(glm::dot(unit, pose.translation)));
    };
    for (int i = 0; i < 3; ++i) {
        try_axis(Mat3(1)[i]);
        try_axis(axes[i]);
        for (int j = 0; j < 3; ++j) try_axis(glm::cross(Mat3(1)[i], axes[j]));
    }
    return least;
}

}  // namespace sleve::test
