// Slefes of polynomials in triangular Bézier form.
//
// A polynomial is the plane through its corners plus a sum of tabulated functions, each weighed by one
// second difference. The differences are those of every rhombus of the net, in all three directions: one
// direction alone misses each g(u) + h(v). They are not independent, so the functions are the least-norm
// dual family, which also treats the three corners alike.
#include "enclosure/src/checks.hpp"
#include "enclosure/src/float_mode.hpp"
#include "enclosure/src/kept_table.hpp"
#include "enclosure/src/linear.hpp"
#include "enclosure/src/slefe.hpp"
#include "enclosure/src/triangle.hpp"

namespace sleve {
namespace enclosure {
namespace {

using Net = std::vector<double>;

/// Above this degree so many differences add up that bounding each cell's own net is far tighter.
constexpr int max_tabulated_degree = 5;

/// The difference is c[0] + c[1] - c[2] - c[3].
using Rhombus = std::array<std::size_t, 4>;
constexpr std::array<double, 4> rhombus_signs{1, 1, -1, -1};

std::vector<Rhombus> rhombi(int degree) {
    constexpr std::array<GridPoint, 3> corners{{{0, 0}, {1, 0}, {0, 1}}};
    std::vector<Rhombus> found;
    for (const GridPoint base : triangle_points(degree - 2)) {
        const auto at = [&](std::size_t a, std::size_t b) {
            return triangle_index(degree, base + corners[a % 3] + corners[b % 3]);
        };
        for (std::size_t a = 0; a < 3; ++a)
            found.push_back({at(a, a), at(a + 1, a + 2), at(a, a + 1), at(a, a + 2)});
    }
    return found;
}

/// The plane through a net's corners, at the points of a grid.
Net corner_plane(std::span<const double> net, int degree, int segments) {
    const Vec3 corners(net.front(), net.back(), net[to_size(degree)]);
    Net values;
    for (const GridPoint p : triangle_points(segments))
        values.push_back(glm::dot(corners, shares_of(p, segments)));
    return values;
}

/// Solves the normal equations, with the corners held at zero.
std::vector<Net> dual_functions(const std::vector<Rhombus>& differences, int degree) {
    const std::size_t size = triangle_size(degree);
    const auto is_corner = [&](std::size_t i) { return i == 0 || i == to_size(degree) || i + 1 == size; };
    std::vector<Net> normal(size, Net(size));
    std::vector<Net> rows;
    for (const Rhombus& rhombus : differences) {
        Net& row = rows.emplace_back(size);
        for (std::size_t k = 0; k < 4; ++k) row[rhombus[k]] = is_corner(rhombus[k]) ? 0 : rhombus_signs[k];
        for (const std::size_t i : rhombus) {
            for (const std::size_t j : rhombus) normal[i][j] += row[i] * row[j];
        }
    }
    for (std::size_t i = 0; i < size; ++i) normal[i][i] += is_corner(i) ? 1 : 0;
    for (Net& row : rows) row = solve(normal, row);
    return rows;
}

/// The least and the greatest value that a net's polynomial can take, less the plane through its corners.
std::pair<double, double> sag_range(Net net, int degree) {
    const Net plane = corner_plane(net, degree, degree);
    for (std::size_t i = 0; i < net.size(); ++i) net[i] -= plane[i];
    // A net of low degree exaggerates its polynomial the most, and is the cheapest to divide.
    const int divisions = std::max(1, 12 / degree);
    std::pair<double, double> range{0, 0};
    for (const TriangleCell& cell : triangle_cells(divisions)) {
        const auto [least, most] =
            std::ranges::minmax(divisions == 1 ? net : triangle_part(net, degree, cell, divisions));
        range = {std::min(range.first, least), std::max(range.second, most)};
    }
    return range;
}

/// Moves each breakpoint off the function by the most that any of its cells sags.
TriangleSlefe bound_directly(const Net& net, int degree, int segments) {
    const double infinity = std::numeric_limits<double>::infinity();
    const double margin = 16 * epsilon * (degree + 2) * magnitude(net) + tiny;
    TriangleSlefe bounds{segments, Net(triangle_size(segments), infinity),
                         Net(triangle_size(segments), -infinity)};
    for (const TriangleCell& cell : triangle_cells(segments)) {
        const Net part = triangle_part(net, degree, cell, segments);
        const auto [least, most] = sag_range(part, degree);
        const std::array corners{part.front(), part.back(), part[to_size(degree)]};
        for (std::size_t k = 0; k < 3; ++k) {
            const std::size_t i = triangle_index(segments, cell[k]);
            bounds.lower[i] = std::min(bounds.lower[i], corners[k] + least - margin);
            bounds.upper[i] = std::max(bounds.upper[i], corners[k] + most + margin);
        }
    }
    return bounds;
}

struct TriangleTable {
    TriangleTable(int degree, int segments)
        : differences(rhombi(degree)), functions(dual_functions(differences, degree)) {
        for (const Net& function : functions) bounds.push_back(bound_directly(function, degree, segments));
    }

    std::vector<Rhombus> differences;
    std::vector<Net> functions;
    std::vector<TriangleSlefe> bounds;
};

}  // namespace

TriangleSlefe unchecked_triangle_slefe(std::span<const double> c, int degree, int segments) {
    check_table(degree, segments);
    if (degree > max_tabulated_degree) return bound_directly({c.begin(), c.end()}, degree, segments);
    const auto& table =
        kept_table<TriangleTable>(degree, segments, [=] { return TriangleTable(degree, segments); });
    const Net plane = corner_plane(c, degree, segments);
    TriangleSlefe bounds{segments, plane, plane};
    // The functions come from an inexact solve. What their sum misses of the net is added to the margin.
    Net missed = corner_plane(c, degree, degree);
    for (std::size_t i = 0; i < c.size(); ++i) missed[i] -= c[i];
    double terms = magnitude(c);
    for (std::size_t nu = 0; nu < table.differences.size(); ++nu) {
        double bend = 0;
        for (std::size_t k = 0; k < 4; ++k) bend += rhombus_signs[k] * c[table.differences[nu][k]];
        const TriangleSlefe& a = table.bounds[nu];
        for (std::size_t i = 0; i < plane.size(); ++i) {
            bounds.lower[i] += bend * (bend > 0 ? a.lower[i] : a.upper[i]);
            bounds.upper[i] += bend * (bend > 0 ? a.upper[i] : a.lower[i]);
        }
        for (std::size_t i = 0; i < c.size(); ++i) missed[i] += bend * table.functions[nu][i];
        terms += 3 * std::abs(bend) * magnitude(table.functions[nu]);
    }
    const double margin = magnitude(missed) + 2 * epsilon * (count_of(table.differences) + 4) * terms + tiny;
    for (double& value : bounds.lower) value -= margin;
    for (double& value : bounds.upper) value += margin;
    return bounds;
}

}  // namespace enclosure

using namespace enclosure;

namespace {

double triangle_linear_at(const std::vector<double>& values, int segments, Vec2 at) {
    at = clamp_to_triangle(at);
    const auto [row, s] = locate_segment(at.x, segments);
    const int i = static_cast<int>(row);
    const int j = std::min(static_cast<int>(locate_segment(at.y, segments).first), segments - 1 - i);
    const double t = at.y * segments - j;
    const auto value = [&](int di, int dj) { return values[triangle_index(segments, i + di, j + dj)]; };
    if (s + t <= 1 || i + j + 1 == segments)
        return (1 - s - t) * value(0, 0) + s * value(1, 0) + t * value(0, 1);
    return (s + t - 1) * value(1, 1) + (1 - t) * value(1, 0) + (1 - s) * value(0, 1);
}

}  // namespace

double TriangleSlefe::lower_at(double u, double v) const {
    return triangle_linear_at(lower, segments, {u, v});
}
double TriangleSlefe::upper_at(double u, double v) const {
    return triangle_linear_at(upper, segments, {u, v});
}
double TriangleSlefe::width() const { return largest_gap(lower, upper); }

TriangleSlefe triangle_slefe(std::span<const double> coefficients, int degree, int segments) {
    const detail::IeeeMode ieee;
    check_range("the degree", degree, 1, max_degree);
    check_count("coefficients", coefficients.size(), triangle_size(degree));
    check_numbers("coefficient", coefficients);
    return unchecked_triangle_slefe(coefficients, degree, segments);
}

}  // namespace sleve
