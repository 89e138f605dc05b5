// Why the certificates suffice. Let Q be the quadrilateral between a lane's rungs. The rungs cross both
// lines from right to left and both sides advance, so Q is convex: it is all of the lane between the rungs.
// A point of the hull of two boxes that is outside Q is, say, behind the first rung. It is then between a
// point of the first box and a point of that rung. Both lie in the quadrilateral before, which is convex.
#include "enclosure/src/lanes.hpp"

#include "enclosure/src/bezier.hpp"

namespace sleve::enclosure {
namespace {

double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
Vec2 left_of(Vec2 v) { return {-v.y, v.x}; }
Vec2 unit(Vec2 v) { return v == Vec2(0) ? Vec2(1, 0) : v / std::hypot(v.x, v.y); }

/// The corner that is farthest in a direction.
Vec2 corner(const Bounds& box, Vec2 towards) {
    return {towards.x > 0 ? box.max.x : box.min.x, towards.y > 0 ? box.max.y : box.min.y};
}

Vec2 corner(const Lane& lane, Vec2 towards) {
    const Vec2 a = corner(lane.from, towards);
    const Vec2 b = corner(lane.to, towards);
    return glm::dot(b - a, towards) > 0 ? b : a;
}

/// The decision table: the line through two like corners is extreme on the left (side 1) if its normal has
/// the corners' signs, and on the right (side -1) if it has the opposite signs. The boxes must be ordered.
std::pair<Line, Line> extreme_line(const Bounds& from, const Bounds& to, double side) {
    for (const Vec2 signs : {Vec2(-1, -1), Vec2(1, -1), Vec2(-1, 1), Vec2(1, 1)}) {
        const Vec2 start = corner(from, signs);
        const Vec2 end = corner(to, signs);
        const Vec2 agreement = side * left_of(end - start) * signs;
        if (agreement.x >= 0 && agreement.y >= 0)
            return {{start, unit(end - start)}, {end, unit(end - start)}};
    }
    throw Error("two boxes of a sleve have no extreme line");
}

Lane parallel_lane(const Bounds& from, const Bounds& to) {
    const Vec2 forward = unit(Vec2(centre_of(to) - centre_of(from)));
    Lane lane{from, to};
    lane.left_start = lane.left_end = {corner(lane, left_of(forward)), forward};
    lane.right_start = lane.right_end = {corner(lane, -left_of(forward)), forward};
    return lane;
}

/// Lines that coincide meet midway between their points.
std::optional<Vec2> meeting(const Line& a, const Line& b) {
    const double sine = cross(a.direction, b.direction);
    const Vec2 step = b.point - a.point;
    if (sine != 0) return a.point + cross(step, b.direction) / sine * a.direction;
    if (cross(step, a.direction) == 0 && glm::dot(a.direction, b.direction) > 0) return a.point + step / 2.0;
    return std::nullopt;
}

/// Square to the lane, touching its boxes at the end (1) or the start (-1).
Rung cap(const Lane& lane, const Line& left, const Line& right, double end) {
    const Vec2 forward = left.direction + right.direction;
    const Vec2 tip = corner(lane, end * forward);
    const auto clip = [&](const Line& line) {
        return line.point +
               glm::dot(tip - line.point, forward) / glm::dot(line.direction, forward) * line.direction;
    };
    return {clip(left), clip(right)};
}

/// Positive if the box reaches ahead of the rung's line (side 1), or behind it (side -1).
double overhang(const Bounds& box, const Rung& rung, double side) {
    const Vec2 normal = side * left_of(rung.right - rung.left);
    return glm::dot(corner(box, normal) - rung.left, normal);
}

bool crosses(const Rung& rung, const Bounds& box) {
    const Vec2 low = glm::min(rung.left, rung.right);
    const Vec2 high = glm::max(rung.left, rung.right);
    return overhang(box, rung, 1) >= 0 && overhang(box, rung, -1) >= 0 && low.x <= box.max.x &&
           low.y <= box.max.y && high.x >= box.min.x && high.y >= box.min.y;
}

bool runs_right_to_left(const Rung& rung, const Lane& lane) {
    const Vec2 across = rung.left - rung.right;
    return cross(lane.left_start.direction, across) > 0 && cross(lane.right_start.direction, across) > 0;
}

}  // namespace

bool are_ordered(const Bounds& a, const Bounds& b) {
    const auto ahead = [](const Bounds& p, const Bounds& q) {
        return (p.min.x > q.min.x && p.max.x > q.max.x) || (p.min.y > q.min.y && p.max.y > q.max.y);
    };
    return ahead(a, b) || ahead(b, a);
}

Lane lane_between(const Bounds& from, const Bounds& to) {
    if (!are_ordered(from, to)) return parallel_lane(from, to);
    const auto [left_start, left_end] = extreme_line(from, to, 1);
    const auto [right_start, right_end] = extreme_line(from, to, -1);
    if (glm::dot(left_start.direction, right_start.direction) < 0.5) return parallel_lane(from, to);
    return {from, to, left_start, left_end, right_start, right_end};
}

Rung start_cap(const Lane& lane) { return cap(lane, lane.left_start, lane.right_start, -1); }
Rung end_cap(const Lane& lane) { return cap(lane, lane.left_end, lane.right_end, 1); }

std::optional<Rung> mitre(const Lane& before, const Lane& after) {
    const auto left = meeting(before.left_end, after.left_start);
    const auto right = meeting(before.right_end, after.right_start);
    if (!left || !right) return std::nullopt;
    const Rung rung{*left, *right};
    const bool certified = runs_right_to_left(rung, before) && runs_right_to_left(rung, after) &&
                           crosses(rung, before.to) && overhang(before.from, rung, 1) <= 0 &&
                           overhang(after.to, rung, -1) <= 0;
    return certified ? std::optional(rung) : std::nullopt;
}

bool advances(const Lane& lane, const Rung& start, const Rung& end) {
    return glm::dot(end.left - start.left, lane.left_start.direction) >= 0 &&
           glm::dot(end.right - start.right, lane.right_start.direction) >= 0;
}

}  // namespace sleve::enclosure
