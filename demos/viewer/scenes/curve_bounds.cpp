#include "demos/viewer/scenes/curve_bounds.hpp"

#include <algorithm>
#include <limits>
#include <sleve/curve_sleves.hpp>

namespace sleve::viewer {
namespace {

using PiecePair = std::array<std::size_t, 2>;

Curve planar_curve(std::initializer_list<Vec2> points, const std::vector<double>& knots = {}) {
    Curve curve{.knots = knots, .dimension = 2};
    for (const Vec2& point : points) curve.points.emplace_back(point, 0);
    return curve;
}

Vec3 left_of(const Vec3& direction) { return {-direction.y, direction.x, 0}; }

/// The least and the greatest height of the points along a direction.
Vec2 range_along(const Points& points, const Vec3& direction) {
    Vec2 range(std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity());
    for (const Vec3& point : points)
        range = {std::min(range[0], dot(point, direction)), std::max(range[1], dot(point, direction))};
    return range;
}

Points box_along(const Points& points, const Vec3& direction) {
    const Vec3 u = length(direction) > 0 ? normalize(direction) : Vec3(1, 0, 0);
    const Vec3 v = left_of(u);
    const Vec2 s = range_along(points, u);
    const Vec2 t = range_along(points, v);
    return {s[0] * u + t[0] * v, s[1] * u + t[0] * v, s[1] * u + t[1] * v, s[0] * u + t[1] * v};
}

BoundedPiece in_sleve(const Points& control, int segments) {
    // No width is too great, so that all halving is left to the test.
    const Sleve sleve =
        planar_sleve({.points = control, .dimension = 2}, {.tolerance = 1e30, .segments = segments});
    BoundedPiece piece{control};
    for (std::size_t i = 1; i < sleve.left.size(); ++i) {
        piece.cells.push_back({Vec3(sleve.right[i - 1], 0), Vec3(sleve.right[i], 0), Vec3(sleve.left[i], 0),
                               Vec3(sleve.left[i - 1], 0)});
    }
    for (const Vec2& point : sleve.left) piece.outline.emplace_back(point, 0);
    std::ranges::reverse(piece.outline);
    for (const Vec2& point : sleve.right) piece.outline.emplace_back(point, 0);
    return piece;
}

BoundedPiece bounded(const Points& control, CurveBound bound, int segments) {
    if (bound == CurveBound::sleve) return in_sleve(control, segments);
    const Vec3 axis = bound == CurveBound::oriented_box ? control.back() - control.front() : Vec3(1, 0, 0);
    const Points cell = bound == CurveBound::hull ? convex_hull(control) : box_along(control, axis);
    return {control, {cell}, cell};
}

/// Whether the polygons are apart across an edge of `a`, or along it, as flat polygons may only be.
bool edge_separates(const Points& a, const Points& b) {
    for (std::size_t i = 0; i < a.size(); ++i) {
        const Vec3 edge = a[(i + 1) % a.size()] - a[i];
        for (const Vec3& direction : {left_of(edge), edge}) {
            const Vec2 s = range_along(a, direction);
            const Vec2 t = range_along(b, direction);
            // Rounding must not part polygons that touch.
            const double margin = 1e-12 * (length(s) + length(t) + length(edge) * length(a[i]));
            if (std::max(t[0] - s[1], s[0] - t[1]) > margin) return true;
        }
    }
    return false;
}

bool overlap(const BoundedPiece& a, const BoundedPiece& b) {
    for (const Points& cell_a : a.cells) {
        for (const Points& cell_b : b.cells) {
            if (!edge_separates(cell_a, cell_b) && !edge_separates(cell_b, cell_a)) return true;
        }
    }
    return false;
}

}  // namespace

std::array<Curve, 2> nested_quartics() {
    return {planar_curve({{-1.75, -0.9}, {-1.45, 0.75}, {0, 1.3}, {1.45, 0.75}, {1.75, -0.9}}),
            planar_curve({{-1.45, -0.9}, {-1.25, 0.5}, {0, 1.02}, {1.25, 0.5}, {1.45, -0.9}})};
}

std::array<Curve, 2> crossing_splines() {
    const std::vector<double> knots{0, 0, 0, 0, 1, 2, 3, 3, 3, 3};
    return {
        planar_curve({{-1.9, -0.6}, {-1.5, 1.2}, {-0.5, 0.9}, {0.2, -1.0}, {1.3, -0.8}, {1.9, 0.9}}, knots),
        planar_curve({{-1.9, 0.7}, {-1.2, -0.9}, {-0.4, -0.7}, {0.3, 1.2}, {1.3, 0.9}, {1.8, -0.8}}, knots)};
}

CurveSeparation separate_curves(const std::array<Curve, 2>& curves, CurveBound bound, int segments,
                                int max_depth) {
    CurveSeparation result;
    auto& pieces = result.pieces;
    for (std::size_t side = 0; side < 2; ++side) {
        for (const CurveSpan& span : bezier_spans(curves[side]))
            pieces[side].push_back(bounded(span.points, bound, segments));
    }
    std::vector<PiecePair> pairs;
    for (std::size_t a = 0; a < pieces[0].size(); ++a) {
        for (std::size_t b = 0; b < pieces[1].size(); ++b) pairs.push_back({a, b});
    }
    for (;; ++result.depth) {
        std::erase_if(
            pairs, [&](const PiecePair& pair) { return !overlap(pieces[0][pair[0]], pieces[1][pair[1]]); });
        for (const PiecePair& pair : pairs) pieces[0][pair[0]].overlaps = pieces[1][pair[1]].overlaps = true;
        result.separated = pairs.empty();
        if (result.separated || result.depth == max_depth) return result;

        for (std::size_t side = 0; side < 2; ++side) {
            // A first half takes its parent's place, and the second goes to the end.
            std::vector<std::size_t> second(pieces[side].size());
            for (std::size_t i = 0; i < second.size(); ++i) {
                if (!pieces[side][i].overlaps) continue;
                const std::array<Points, 2> parts = halves(pieces[side][i].control);
                second[i] = pieces[side].size();
                pieces[side][i] = bounded(parts[0], bound, segments);
                pieces[side].push_back(bounded(parts[1], bound, segments));
                ++result.subdivisions;
            }
            for (std::size_t i = pairs.size(); i-- > 0;) {
                PiecePair pair = pairs[i];
                pair[side] = second[pair[side]];
                pairs.push_back(pair);
            }
        }
    }
}

}  // namespace sleve::viewer
