// A stretch of the curve along which two surfaces meet, and how to follow it.
#pragma once

#include <vector>

#include "engine/src/query/intersect/pair_tester.hpp"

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
    CommonPoint from{};
    CommonPoint to{};
    /// Another arc within this distance is the same contact.
    double width = 0;
    /// Whether it runs along a side of either patch.
    bool is_on_side = false;

    [[nodiscard]] double level(const CommonPoint& common) const { return glm::dot(direction, common.point); }
};

/// Where a crossing or a valley has a level. The places may lie a little beyond the elements.
std::optional<CommonPoint> at_level(const PairTester& tester, const Arc& arc, const CommonPoint& start,
                                    double level);

/// The common point a share of the way between two of an arc's. Only its `point` need be exact.
std::optional<CommonPoint> between(const PairTester& tester, const Arc& arc, const CommonPoint& from,
                                   const CommonPoint& to, double share);

/// How far the places lie outside the elements, at most.
double overshoot(const PairTester& tester, const CommonPoint& common, const Element& a, const Element& b);

/// Points whose chords stay within half the tolerance of the arc. Empty if it cannot be followed.
std::vector<Vec3> trace(const PairTester& tester, const Arc& arc);

inline Vec3 nearest_on_segment(const Vec3& point, const Vec3& from, const Vec3& to) {
    const double share = glm::dot(point - from, to - from) / (squared(to - from) + negligible_square);
    return from + std::clamp(share, 0.0, 1.0) * (to - from);
}

}  // namespace sleve::detail
