// The regular division of the parameter triangle, and Bézier nets over its cells.
#pragma once

#include "enclosure/src/bezier.hpp"

namespace sleve::enclosure {

using GridPoint = glm::ivec2;

/// Its corners take the places of (0, 0), (1, 0) and (0, 1), so they run counterclockwise.
using TriangleCell = std::array<GridPoint, 3>;

inline std::size_t triangle_index(int degree, GridPoint p) { return triangle_index(degree, p.x, p.y); }

/// In the order in which they are listed.
inline std::vector<GridPoint> triangle_points(int segments) {
    std::vector<GridPoint> points;
    for (int i = 0; i <= segments; ++i) {
        for (int j = 0; i + j <= segments; ++j) points.emplace_back(i, j);
    }
    return points;
}

inline std::vector<TriangleCell> triangle_cells(int segments) {
    std::vector<TriangleCell> cells;
    for (const GridPoint p : triangle_points(segments - 1)) {
        const GridPoint u = p + GridPoint(1, 0);
        const GridPoint v = p + GridPoint(0, 1);
        cells.push_back({p, u, v});
        if (p.x + p.y + 1 < segments) cells.push_back({p + 1, v, u});
    }
    return cells;
}

inline Vec2 clamp_to_triangle(Vec2 at) {
    at = glm::max(at, 0.0);
    if (at.x + at.y <= 1) return at;
    const double u = std::clamp((1 + at.x - at.y) / 2, 0.0, 1.0);
    return {u, 1 - u};
}

/// The barycentric coordinates of a grid point. None is negative, however it rounds.
inline Vec3 shares_of(GridPoint p, int segments) {
    return Vec3(segments - p.x - p.y, p.x, p.y) / static_cast<double>(segments);
}

/// The net of the same polynomial over one cell.
template <class T>
std::vector<T> triangle_part(std::vector<T> net, int degree, const TriangleCell& cell, int segments) {
    std::vector<T> part;
    std::vector<T> row;
    std::vector<T> rest;
    for (int i = 0; i <= degree; ++i) {
        row = net;
        for (int left = degree - i; left >= 0; --left) {
            rest = row;
            for (int d = left; d > 0; --d) triangle_step(rest, d, shares_of(cell[0], segments));
            part.push_back(rest[0]);
            triangle_step(row, left, shares_of(cell[2], segments));
        }
        triangle_step(net, degree - i, shares_of(cell[1], segments));
    }
    return part;
}

}  // namespace sleve::enclosure
