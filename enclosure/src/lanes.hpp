// The plane geometry of a sleve: lines along two boxes, rungs across them, and the certificates.
// Only x and y of the boxes count.
#pragma once

#include <optional>
#include <sleve/types.hpp>

namespace sleve::enclosure {

struct Line {
    Vec2 point{0};
    /// Of unit length.
    Vec2 direction{1, 0};
};

/// Two forward lines with two consecutive boxes between them. Each line has a point beside either box.
struct Lane {
    Bounds from{};
    Bounds to{};
    Line left_start{};
    Line left_end{};
    Line right_start{};
    Line right_end{};
};

/// A matched pair of the sleve's points.
struct Rung {
    Vec2 left{0};
    Vec2 right{0};

    double length() const { return glm::distance(left, right); }
};

/// Certificate (1): the decision table has one answer, because one box is ahead of the other in x or in y.
bool are_ordered(const Bounds& a, const Bounds& b);

/// The extreme lines of two boxes. If they have none, or spread too fast to be clipped, parallel lines.
Lane lane_between(const Bounds& from, const Bounds& to);

/// The clipping edges, which have both boxes between them.
Rung start_cap(const Lane& lane);
Rung end_cap(const Lane& lane);

/// The rung where the lines of two lanes meet, if it passes certificate (3): it crosses the box that they
/// share and parts the other two.
std::optional<Rung> mitre(const Lane& before, const Lane& after);

/// Certificate (2): both sides run forwards.
bool advances(const Lane& lane, const Rung& start, const Rung& end);

}  // namespace sleve::enclosure
