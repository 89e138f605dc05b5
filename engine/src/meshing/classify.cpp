// Points against a shell, by the triangles that a ray from each passes through.
#include <optional>
#include <sleve/shell.hpp>

#include "enclosure/src/bezier.hpp"
#include "enclosure/src/float_mode.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve {
namespace {

using Corners = std::array<Vec3, 3>;
using detail::squared;
using enclosure::to_size;

/// The points in the frame where rays run along z. A ray in a triangle's plane has no clear depth there, and
/// models line their planes up with the axes, so this frame lines up with nothing.
std::vector<Vec3> in_ray_frame(std::span<const Vec3> points) {
    const Mat3 axes = detail::frame_around(
        glm::normalize(Vec3(0.3183098861837907, 0.5772156649015329, 0.7071067811865476)));
    std::vector<Vec3> turned(points.begin(), points.end());
    for (Vec3& point : turned) point = point * axes;
    return turned;
}

/// Which side of the edge the ray is on. Both triangles of an edge get the same answer, even on it.
int side_of_edge(const Vec3& from, const Vec3& to, const Vec3& point) {
    const bool is_rising = std::pair(from.x, from.y) < std::pair(to.x, to.y);
    const Vec3 edge = is_rising ? to - from : from - to;
    const Vec3 offset = point - (is_rising ? from : to);
    return (edge.x * offset.y >= edge.y * offset.x) == is_rising ? 1 : -1;
}

/// 1 if the ray leaves through the triangle's front, -1 if through its back, and else 0. Nothing if rounding
/// hides which side of the triangle the point is on.
std::optional<int> crossing(const Corners& corners, const Vec3& point) {
    // Exactly two edges span the point's x, if any do. The ray passes between them or it does not.
    int turns = 0;
    for (std::size_t k = 0; k < 3; ++k) {
        const Vec3& from = corners[k];
        const Vec3& to = corners[(k + 1) % 3];
        if ((from.x <= point.x) != (to.x <= point.x)) turns += side_of_edge(from, to, point);
    }
    if (turns == 0) return 0;
    const Corners legs{corners[1] - corners[0], corners[2] - corners[0], corners[0] - point};
    const double volume = glm::dot(glm::cross(legs[0], legs[1]), legs[2]);
    const double most = glm::length(legs[0]) * glm::length(legs[1]) * glm::length(legs[2]);
    if (std::abs(volume) <= 32 * enclosure::epsilon * most) return std::nullopt;
    return turns * volume > 0 ? turns / 2 : 0;
}

bool is_within(const Corners& corners, const Vec3& point, double distance) {
    const Vec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
    bool is_over = true;
    for (std::size_t k = 0; k < 3; ++k) {
        const Vec3 edge = corners[(k + 1) % 3] - corners[k];
        const Vec3 offset = point - corners[k];
        const double share = std::clamp(glm::dot(offset, edge) / (squared(edge) + enclosure::tiny), 0.0, 1.0);
        if (squared(offset - share * edge) <= distance * distance) return true;
        is_over = is_over && glm::dot(glm::cross(edge, offset), normal) > 0;
    }
    return is_over && std::abs(glm::dot(point - corners[0], normal)) <= distance * glm::length(normal);
}

/// The points in strips of x, each sorted by y, so that a triangle finds those under it quickly.
class PointStrips {
public:
    explicit PointStrips(std::span<const Vec3> points) : points_(points) {
        for (std::size_t k = 0; k < points.size(); ++k) {
            if (detail::is_finite(points[k])) order_.push_back(k);
        }
        std::ranges::sort(order_, {}, [&](std::size_t k) { return points[k].x; });
        strip_size_ = 1 + static_cast<std::size_t>(std::sqrt(static_cast<double>(order_.size())));
        for (std::size_t index = 0; index * strip_size_ < order_.size(); ++index) {
            starts_.push_back(points[strip(index).front()].x);
            ends_.push_back(points[strip(index).back()].x);
            std::ranges::sort(strip(index), {}, [&](std::size_t k) { return points[k].y; });
        }
    }

    /// Calls `visit(index)` for at least the points within `margin` of the triangle, seen along z.
    template <class Visit>
    void for_each_near(const Corners& corners, double margin, Visit visit) {
        const Bounds box = enclosure::padded(enclosure::bounds_of(corners), margin);
        const auto y_of = [&](std::size_t k) { return points_[k].y; };
        auto index = static_cast<std::size_t>(std::ranges::lower_bound(ends_, box.min.x) - ends_.begin());
        for (; index < starts_.size() && starts_[index] <= box.max.x; ++index) {
            const std::span<std::size_t> points = strip(index);
            auto next = std::ranges::lower_bound(points, box.min.y, {}, y_of);
            for (; next != points.end() && y_of(*next) <= box.max.y; ++next) visit(*next);
        }
    }

private:
    std::span<std::size_t> strip(std::size_t index) {
        const std::size_t first = index * strip_size_;
        return std::span(order_).subspan(first, std::min(strip_size_, order_.size() - first));
    }

    std::span<const Vec3> points_;
    std::vector<std::size_t> order_;
    std::size_t strip_size_ = 1;
    std::vector<double> starts_, ends_;
};

template <class Item>
const Item& item_of(const std::vector<Item>& items, int index) {
    if (index < 0 || to_size(index) >= items.size())
        throw Error("the shell has an index that is out of range");
    return items[to_size(index)];
}

Corners corners_of(const std::vector<Vec3>& points, const Triangle& triangle) {
    return {item_of(points, triangle[0]), item_of(points, triangle[1]), item_of(points, triangle[2])};
}

}  // namespace

std::vector<ShellSide> classify(const Shell& shell, std::span<const Vec3> points) {
    const detail::IeeeMode ieee;
    const std::vector<Vec3> probes = in_ray_frame(points);
    const std::vector<Vec3> outer = in_ray_frame(shell.outer.points);
    const std::vector<Vec3> inner = in_ray_frame(shell.inner.points);
    PointStrips strips(probes);
    std::vector<ShellSide> sides(points.size(), ShellSide::outside);
    // How often the whole shell winds round each point, and how often its solids' inner sheet does.
    std::vector<int> between(points.size());
    std::vector<int> within(points.size());
    const auto count = [&](const Corners& corners, int sign, bool bounds_solid) {
        strips.for_each_near(corners, 0, [&](std::size_t k) {
            const std::optional<int> crossed = crossing(corners, probes[k]);
            if (!crossed) sides[k] = ShellSide::in_shell;
            between[k] += sign * crossed.value_or(0);
            if (bounds_solid) within[k] += crossed.value_or(0);
        });
    };
    for (const Triangle& triangle : shell.outer.triangles) count(corners_of(outer, triangle), 1, false);
    for (std::size_t k = 0; k < shell.inner.triangles.size(); ++k)
        count(corners_of(inner, shell.inner.triangles[k]), -1, k < shell.solid_triangles);
    for (const auto& [from, to] : shell.rim) {
        const Vec3& outer_to = item_of(outer, to);
        const Vec3& inner_from = item_of(inner, from);
        count({outer_to, item_of(outer, from), inner_from}, 1, false);
        count({outer_to, inner_from, item_of(inner, to)}, 1, false);
    }

    for (std::size_t k = 0; k < points.size(); ++k) {
        if (within[k] != 0 && sides[k] == ShellSide::outside) sides[k] = ShellSide::inside;
        if (between[k] != 0) sides[k] = ShellSide::in_shell;
    }
    for (const int index : shell.loose) {
        const Corners corners = corners_of(outer, item_of(shell.outer.triangles, index));
        strips.for_each_near(corners, shell.margin, [&](std::size_t k) {
            if (is_within(corners, probes[k], shell.margin)) sides[k] = ShellSide::in_shell;
        });
    }
    return sides;
}

}  // namespace sleve
