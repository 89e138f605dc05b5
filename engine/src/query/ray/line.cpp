#include "engine/src/query/ray/line.hpp"

#include <utility>

#include "engine/src/geometry/field.hpp"
#include "engine/src/geometry/projection.hpp"

namespace sleve::detail {
namespace {

/// A failure only causes a split, which is cheaper than more steps.
constexpr int most_steps = 8;
/// A change of parameter that is within a few dozen roundings.
constexpr double settled_step = 1e-14;
/// Keeps the ray's pace along a box's face finite.
constexpr double least_slope = 1e-30;
/// A determinant above this share of its first product loses no more than two digits to cancellation.
constexpr double well_conditioned = 0.01;

double cross(const Vec2& p, const Vec2& q) { return p.x * q.y - p.y * q.x; }

/// As the ray sees it: without its part along the ray.
Vec3 seen_along_ray(const Vec3& vector) { return {vector.x, vector.y, 0}; }

/// How far along the curve's tangent the ray enters the cylinder round it, or passes nearest to that.
double step_on_curve(const RayFoot& foot, double radius) {
    const Vec2 miss{foot.point};
    const Vec2 way{foot.along_u};
    const double speed = squared(foot.along_u);
    const double sideways = glm::dot(way, way);
    if (!(speed > negligible_length * negligible_length)) return 0;
    const double beside_origin = -glm::dot(foot.point, foot.along_u) / speed;
    if (sideways <= rounding_sine_squared * speed) return beside_origin;
    const double passing = -glm::dot(miss, way) / sideways;
    const Vec2 gap = miss + passing * way;
    const double inside = std::sqrt(std::max(0.0, radius * radius - glm::dot(gap, gap)));
    const double early = inside * std::sqrt(speed / sideways);
    if (foot.point.z + passing * foot.along_u.z < early) return beside_origin;
    return passing - early * foot.along_u.z / speed;
}

/// A polynomial that is within `width` of zero wherever the element is that near the line.
struct Equation {
    double value = 0;
    /// Its slope in its own parameter lies between these, and in the other is no steeper than `across`.
    double least = infinity, most = -infinity, across = 0;

    Equation(const Line& line, const Element& element, const RayFoot& foot, const Vec2& seen, int own) {
        const Field field(element.net(), element.rect, line.axes * Vec3(seen, 0), line.origin);
        value = element.net().rational ? field.value(element.rect.share_of(foot.at))
                                       : glm::dot(seen, Vec2(foot.point));
        const int row = field.degree_v() + 1;
        Vec2 low{infinity};
        Vec2 high{-infinity};
        const auto note = [&](int direction, double rise) {
            low[direction] = std::min(low[direction], rise);
            high[direction] = std::max(high[direction], rise);
        };
        for (int k = row; k < field.size(); ++k) note(0, field[k] - field[k - row]);
        for (int first = 0; first < field.size(); first += row) {
            for (int k = first + 1; k < first + row; ++k) note(1, field[k] - field[k - 1]);
        }
        least = element.net().degree(own) * low[own];
        most = element.net().degree(own) * high[own];
        across = element.net().degree(1 - own) * std::max({0.0, high[1 - own], -low[1 - own]});
    }

    /// The range of its own parameter's move, given that the rest changes it by no more than `slack`.
    [[nodiscard]] Vec2 moves(double slack) const {
        const double low = -value - slack;
        const double high = -value + slack;
        return {low / (low < 0 ? least : most), high / (high > 0 ? least : most)};
    }
};

Vec2 unit_or_zero(const Vec2& vector) { return Vec2(unit_or({vector, 0}, Vec3(0))); }

}  // namespace

RayFoot Line::surface_foot(Context& context, const Element& element, double near) const {
    RayFoot best = foot(context.simd, element, element.rect.middle());
    double miss = glm::dot(Vec2(best.point), Vec2(best.point));
    for (int step = 0; step < most_steps && miss > near * near / 16; ++step) {
        ++context.work.newton_steps;
        const Tangents seen(seen_along_ray(best.along_u), seen_along_ray(best.along_v));
        const RayFoot next =
            foot(context.simd, element, seen.step_within(element.rect, best.at, -seen_along_ray(best.point)));
        const double before = std::exchange(miss, glm::dot(Vec2(next.point), Vec2(next.point)));
        if (miss < before) best = next;
        if (!(miss < before / 3)) break;
    }
    return best;
}

RayFoot Line::curve_foot(Context& context, const Element& element, double radius) const {
    RayFoot best = foot(context.simd, element, element.rect.middle());
    for (int step = 0; step < most_steps; ++step) {
        ++context.work.newton_steps;
        const Vec2 next = element.rect.clamp(best.at + Vec2(step_on_curve(best, radius), 0));
        if (std::abs(next.x - best.at.x) < settled_step) break;
        best = foot(context.simd, element, next);
    }
    return best;
}

std::optional<Rect> Line::places_within(const Element& element, const RayFoot& foot, double width) const {
    // One step of the interval Newton method, in shares of the rectangle.
    if (element.is_point()) return element.rect;
    const Vec2 u{foot.along_u};
    const Vec2 v{foot.along_v};
    const bool is_surface = element.is_surface();
    const double side = cross(u, v) < 0 ? -1 : 1;
    const Equation f(*this, element, foot, unit_or_zero(is_surface ? side * Vec2(v.y, -v.x) : u), 0);
    if (!(f.least > 0)) return element.rect;
    const Vec2 from = element.rect.share_of(foot.at);
    Rect shares;
    const auto narrow = [&](int k, const Vec2& moves) {
        shares.from[k] = std::max(0.0, from[k] + moves.x);
        shares.to[k] = std::min(1.0, from[k] + moves.y);
        return shares.from[k] <= shares.to[k];
    };
    if (!is_surface)
        return narrow(0, f.moves(width)) ? std::optional(element.rect.part(shares)) : std::nullopt;

    const Equation g(*this, element, foot, unit_or_zero(side * Vec2(-u.y, u.x)), 1);
    if (!(g.least > 0)) return element.rect;
    double most_v = std::max(from.y, 1 - from.y);
    if (const double area = f.least * g.least - f.across * g.across;
        area > well_conditioned * f.least * g.least) {
        most_v = std::min(
            most_v, ((std::abs(g.value) + width) * f.least + (std::abs(f.value) + width) * g.across) / area);
    }
    if (!narrow(0, f.moves(width + f.across * most_v))) return std::nullopt;
    const double most_u = std::max(from.x - shares.from.x, shares.to.x - from.x);
    if (!narrow(1, g.moves(width + g.across * most_u))) return std::nullopt;
    return element.rect.part(shares);
}

Stretch Line::clip(Stretch stretch, const bvh::OrientedBox& box, double width) const {
    const Vec3 ahead = (box.center - origin) * box.axes;
    const Vec3 way = direction() * box.axes;
    for (int k = 0; k < 3; ++k) {
        const double pace = 1 / std::max(std::abs(way[k]), least_slope);
        const double middle = way[k] < 0 ? -ahead[k] : ahead[k];
        stretch.enter = std::max(stretch.enter, (middle - box.half_extents[k] - width) * pace);
        stretch.leave = std::min(stretch.leave, (middle + box.half_extents[k] + width) * pace);
    }
    return stretch;
}

}  // namespace sleve::detail
