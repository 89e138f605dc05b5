#include <sleve/spline.hpp>

#include "enclosure/src/float_mode.hpp"
#include "enclosure/src/knots.hpp"
#include "enclosure/src/triangle.hpp"

namespace sleve {
namespace {

using namespace enclosure;

/// The Bézier points of each span, one span after another. Neighbours agree on their common point bit for
/// bit, so that no crack opens between them.
template <class Point>
std::vector<Homogeneous> bezier_points(const Knots& knots, Point point) {
    std::vector<Homogeneous> points;
    for (const std::size_t span : knots.spans()) {
        // At a cut the two sides may weigh the same point differently.
        const bool shared = !points.empty() && knots[span - knots.degree()] < knots[span];
        points.push_back(shared ? points.back() : knots.bezier_point(span, point, 0));
        for (std::size_t k = 1; k <= knots.degree(); ++k)
            points.push_back(knots.bezier_point(span, point, k));
    }
    return points;
}

/// The Bézier points of all spans, as rows.
std::vector<std::vector<Homogeneous>> bezier_grid(const Surface& surface, const Knots& u, const Knots& v) {
    const std::size_t columns = to_size(surface.columns);
    std::vector<std::vector<Homogeneous>> by_column;
    for (std::size_t j = 0; j < columns; ++j) {
        by_column.push_back(bezier_points(
            u, [&](std::size_t i) { return lift(surface.points, surface.weights, i * columns + j); }));
    }
    std::vector<std::vector<Homogeneous>> rows;
    for (std::size_t i = 0; i < by_column[0].size(); ++i) {
        rows.push_back(bezier_points(v, [&](std::size_t j) { return by_column[j][i]; }));
    }
    return rows;
}

}  // namespace

std::vector<CurveSpan> bezier_spans(const Curve& curve) {
    const detail::IeeeMode ieee;
    validate(curve);
    if (curve.knots.empty()) return {CurveSpan{curve.points, curve.weights}};
    const Knots knots(curve.knots, curve.points.size());
    const auto points =
        bezier_points(knots, [&](std::size_t i) { return lift(curve.points, curve.weights, i); });
    std::vector<CurveSpan> spans;
    for (const std::size_t s : knots.spans()) {
        CurveSpan span{.from = knots[s], .to = knots[s + 1]};
        set_net(span, grid_row(points, knots.degree() + 1, spans.size()), !curve.weights.empty());
        spans.push_back(std::move(span));
    }
    return spans;
}

std::vector<SurfaceSpan> bezier_spans(const Surface& surface) {
    const detail::IeeeMode ieee;
    validate(surface);
    if (surface.knots_u.empty() && surface.knots_v.empty()) {
        return {SurfaceSpan{surface.rows - 1, surface.columns - 1, surface.points, surface.weights}};
    }
    const Knots u(surface.knots_u, to_size(surface.rows));
    const Knots v(surface.knots_v, to_size(surface.columns));
    const auto grid = bezier_grid(surface, u, v);
    const auto spans_u = u.spans();
    const auto spans_v = v.spans();
    std::vector<SurfaceSpan> spans;
    for (std::size_t a = 0; a < spans_u.size(); ++a) {
        for (std::size_t b = 0; b < spans_v.size(); ++b) {
            SurfaceSpan span{.degree_u = static_cast<int>(u.degree()),
                             .degree_v = static_cast<int>(v.degree()),
                             .from = {u[spans_u[a]], v[spans_v[b]]},
                             .to = {u[spans_u[a] + 1], v[spans_v[b] + 1]}};
            for (std::size_t i = 0; i <= u.degree(); ++i) {
                set_net(span, grid_row(grid[a * (u.degree() + 1) + i], v.degree() + 1, b),
                        !surface.weights.empty());
            }
            spans.push_back(std::move(span));
        }
    }
    return spans;
}

Vec3 point_at(const Curve& curve, double t) {
    const detail::IeeeMode ieee;
    const auto point = [&](std::size_t i) { return lift(curve.points, curve.weights, i); };
    return project(Knots(curve.knots, curve.points.size()).value(point, t), !curve.weights.empty());
}

Vec3 point_at(const Surface& surface, double u, double v) {
    const detail::IeeeMode ieee;
    const std::size_t columns = to_size(surface.columns);
    const auto on_row = [&](std::size_t i) {
        const auto point = [&](std::size_t j) {
            return lift(surface.points, surface.weights, i * columns + j);
        };
        return Knots(surface.knots_v, columns).value(point, v);
    };
    return project(Knots(surface.knots_u, to_size(surface.rows)).value(on_row, u), !surface.weights.empty());
}

Vec3 point_at(const TrianglePatch& patch, double u, double v) {
    const detail::IeeeMode ieee;
    const Vec2 at = clamp_to_triangle({u, v});
    return project(triangle_value(lift(patch.points, patch.weights), patch.degree, at),
                   !patch.weights.empty());
}

}  // namespace sleve
