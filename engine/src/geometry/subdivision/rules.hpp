// Catmull-Clark subdivision compiled to tables, so that splitting a face needs no topology.
//
// A face's limit surface depends only on the vertices of the faces that touch it. Each distinct
// arrangement of those, with its sharpnesses, is a rule: it computes new points as weighted sums, and
// lists the children that tile the face. A child is a bicubic B-spline patch or has a rule itself.
// There are finitely many rules, since sharpness runs out and an extraordinary corner repeats itself.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace sleve::detail {

inline constexpr int no_rule = -1;

/// Bits for the sides of a parameter rectangle.
enum Side : std::uint8_t { low_u = 1, high_u = 2, low_v = 4, high_v = 8, all_sides = 15 };

/// `direction` is 0 for u and 1 for v; `end` is 0 for the low side.
constexpr unsigned side_bit(int direction, int end) { return 1U << (2 * direction + end); }

struct Term {
    /// One of the rule's control points or, counting on from those, an earlier sum.
    std::uint16_t source;
    /// Counts from the rule's first weight.
    std::uint16_t weight;
};

struct RuleChild {
    /// `no_rule` for a B-spline patch of sixteen points, in rows along u.
    int rule = no_rule;
    std::uint32_t first_point = 0;
    /// Where the child lies in its parent. A child of a face that is no quad has a square of its own.
    float u0 = 0, u1 = 1, v0 = 0, v1 = 1;
    /// The sides across which the surface goes on with no kink.
    std::uint8_t smooth_sides = 0;
};

struct Rule {
    /// For a quad, the first four are its corners at (u, v) = (0, 0), (0, 1), (1, 0) and (1, 1).
    int point_count = 0;
    int sum_count = 0;
    int child_count = 0;
    std::uint32_t first_sum = 0;
    std::uint32_t first_term = 0;
    std::uint32_t first_weight = 0;
    std::uint32_t first_child = 0;
    bool is_quad = true;
    /// Whether every child is a B-spline patch.
    bool is_final = false;
    /// Whether the surface lies in the convex hull of the control points. Only Chaikin creasing, which
    /// can give negative weights for a few levels, breaks that.
    bool hull_holds = true;
};

struct RuleBook {
    std::vector<Rule> rules;
    std::vector<RuleChild> children;
    std::vector<std::uint16_t> child_points;
    /// How many terms each sum has.
    std::vector<std::uint16_t> sum_sizes;
    std::vector<Term> terms;
    std::vector<double> weights;
    /// The longest sum, which bounds the rounding error of one split.
    int most_terms = 0;
};

}  // namespace sleve::detail
