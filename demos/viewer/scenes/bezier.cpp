#include "demos/viewer/scenes/bezier.hpp"

#include <algorithm>
#include <utility>

namespace sleve::viewer {

std::array<Points, 2> halves(Points points) {
    Points first;
    for (std::size_t count = points.size(); count > 0; --count) {
        first.push_back(points[0]);
        for (std::size_t i = 0; i + 1 < count; ++i) points[i] = (points[i] + points[i + 1]) / 2.0;
    }
    return {first, points};
}

Points convex_hull(Points points) {
    std::ranges::sort(points, {}, [](const Vec3& point) { return std::pair(point.x, point.y); });
    Points hull;
    for (int side = 0; side < 2; ++side) {
        const std::size_t start = hull.size();
        for (const Vec3& point : points) {
            while (hull.size() >= start + 2 &&
                   cross(hull.back() - hull.end()[-2], point - hull.back()).z <= 0)
                hull.pop_back();
            hull.push_back(point);
        }
        hull.pop_back();
        std::ranges::reverse(points);
    }
    return hull;
}

Points smooth_line(const Curve& curve) {
    Points line;
    for (const CurveSpan& span : bezier_spans(curve)) {
        const int steps = 32 * static_cast<int>(span.points.size() - 1);
        for (int i = line.empty() ? 0 : 1; i <= steps; ++i)
            line.push_back(point_at(curve, span.from + (span.to - span.from) * i / steps));
    }
    return line;
}

}  // namespace sleve::viewer
