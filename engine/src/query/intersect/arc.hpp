// An element of the curve along which two surfaces meet, and how to follow it.
#pragma once

#include <vector>

#include "engine/src/query/intersect/probe.hpp"

namespace sleve::detail {

struct Arc {
    enum class Kind {
        crossing,
        /// The surfaces are tangent along it.
        valley,
        /// It is a side of one element.
        side_of_a,
        side_of_b
    };

    Kind kind = Kind::crossing;
    Element a{};
    Element b{};
    /// The arc rises along this unit vector, and meets each plane across it once.
    Vec3 direction{0};
    Meeting from{};
    Meeting to{};
    /// Another arc within this distance is the same contact.
    double width = 0;
    /// Whether it runs along a side of either patch.
    bool is_on_side = false;

    [[nodiscard]] double level(const Meeting& meeting) const { return glm::dot(direction, meeting.point); }
};

/// Where a crossing or a valley has a level. The places may lie a little beyond the elements.
std::optional<Meeting> at_level(const Probe& probe, const Arc& arc, const Meeting& start, double level);

/// The meeting a share of the way between two of an arc's. Only its `point` need be exact.
std::optional<Meeting> between(const Probe& probe, const Arc& arc, const Meeting& from, const Meeting& to,
                               double share);

/// How far the places lie outside the elements, at most.
double overshoot(const Probe& probe, const Meeting& meeting, const Element& a, const Element& b);

/// Points whose chords stay within half the tolerance of the arc. Empty if it cannot be followed.
std::vector<Vec3> trace(const Probe& probe, const Arc& arc);

inline Vec3 nearest_on_segment(const Vec3& point, const Vec3& from, const Vec3& to) {
    const double share = glm::dot(point - from, to - from) / (squared(to - from) + 1e-300);
    return from + std::clamp(share, 0.0, 1.0) * (to - from);
}

}  // namespace sleve::detail
