#include "enclosure/src/slefe.hpp"

#include "enclosure/src/bezier.hpp"
#include "enclosure/src/checks.hpp"
#include "enclosure/src/float_mode.hpp"

namespace sleve {
namespace enclosure {

Slefe unchecked_slefe(std::span<const double> c, int segments) {
    const int degree = count_of(c) - 1;
    const SlefeTable& table = slefe_table(degree, segments);
    // The terms add up to at most (1 + d^2 / 2) max |c| in size, and each is rounded fewer than d + 4 times.
    const double margin = epsilon * (degree + 4) * (1 + degree * degree / 2.0) * magnitude(c) + tiny;
    Slefe bounds{std::vector<double>(to_size(segments + 1)), std::vector<double>(to_size(segments + 1))};
    for (int mu = 0; mu <= segments; ++mu) {
        double lower = blend(c.front(), c.back(), static_cast<double>(mu) / segments);
        double upper = lower;
        for (int nu = 1; nu < degree; ++nu) {
            const double bend = c[to_size(nu - 1)] - 2 * c[to_size(nu)] + c[to_size(nu + 1)];
            lower += bend * (bend > 0 ? table.lower(nu, mu) : table.upper(nu, mu));
            upper += bend * (bend > 0 ? table.upper(nu, mu) : table.lower(nu, mu));
        }
        bounds.lower[to_size(mu)] = lower - margin;
        bounds.upper[to_size(mu)] = upper + margin;
    }
    return bounds;
}

TensorSlefe unchecked_tensor_slefe(const std::vector<double>& coefficients, int degree_v, int segments_u,
                                   int segments_v) {
    const std::size_t order_v = to_size(degree_v + 1);
    Slefe rows;
    for (std::size_t first = 0; first < coefficients.size(); first += order_v) {
        const Slefe row = unchecked_slefe(std::span(coefficients).subspan(first, order_v), segments_v);
        rows.lower.insert(rows.lower.end(), row.lower.begin(), row.lower.end());
        rows.upper.insert(rows.upper.end(), row.upper.begin(), row.upper.end());
    }
    check_range("the number of segments", segments_u, 1, max_segments);
    const std::size_t columns = to_size(segments_v + 1);
    const std::vector<double> grid(to_size(segments_u + 1) * columns);
    TensorSlefe bounds{segments_u, segments_v, grid, grid};
    for (std::size_t j = 0; j < columns; ++j) {
        const Slefe below = unchecked_slefe(grid_column(rows.lower, columns, j), segments_u);
        const Slefe above = unchecked_slefe(grid_column(rows.upper, columns, j), segments_u);
        for (std::size_t i = 0; i < below.lower.size(); ++i) {
            bounds.lower[i * columns + j] = below.lower[i];
            bounds.upper[i * columns + j] = above.upper[i];
        }
    }
    return bounds;
}

double largest_gap(std::span<const double> lower, std::span<const double> upper) {
    double gap = 0;
    for (std::size_t i = 0; i < lower.size(); ++i) gap = std::max(gap, upper[i] - lower[i]);
    return gap;
}

std::pair<std::size_t, double> locate_segment(double t, int segments) {
    const double position = t > 0 ? std::min(t, 1.0) * segments : 0;
    const int segment = std::min(static_cast<int>(position), segments - 1);
    return {to_size(segment), position - segment};
}

}  // namespace enclosure

using namespace enclosure;

namespace {

double linear_at(std::span<const double> values, double t) {
    const auto [i, fraction] = locate_segment(t, count_of(values) - 1);
    return blend(values[i], values[i + 1], fraction);
}

double bilinear_at(const TensorSlefe& grid, std::span<const double> values, double u, double v) {
    const auto [i, fraction] = locate_segment(u, grid.segments_u);
    const std::size_t columns = to_size(grid.segments_v + 1);
    return blend(linear_at(values.subspan(i * columns, columns), v),
                 linear_at(values.subspan((i + 1) * columns, columns), v), fraction);
}

/// Widens the bounds to hold the quotient of two broken lines. On each segment that is convex or concave,
/// and lies between its chord and the parallel tangent.
void cover_quotient(Slefe& bounds, const std::vector<double>& p, const std::vector<double>& q) {
    for (std::size_t i = 0; i + 1 < p.size(); ++i) {
        const std::array ends{p[i] / q[i], p[i + 1] / q[i + 1]};
        if (magnitude(ends) > largest_input * largest_input) throw Error("the quotient is too large");
        const double first = std::sqrt(std::abs(q[i]));
        const double second = std::sqrt(std::abs(q[i + 1]));
        const double bulge = (ends[1] - ends[0]) * ((second - first) / (second + first));
        const double margin = 16 * epsilon * magnitude(ends) + tiny;
        for (std::size_t k = 0; k < 2; ++k) {
            bounds.lower[i + k] = std::min(bounds.lower[i + k], ends[k] + std::min(bulge, 0.0) - margin);
            bounds.upper[i + k] = std::max(bounds.upper[i + k], ends[k] + std::max(bulge, 0.0) + margin);
        }
    }
}

}  // namespace

double Slefe::lower_at(double t) const { return linear_at(lower, t); }
double Slefe::upper_at(double t) const { return linear_at(upper, t); }
double Slefe::width() const { return largest_gap(lower, upper); }

double TensorSlefe::lower_at(double u, double v) const { return bilinear_at(*this, lower, u, v); }
double TensorSlefe::upper_at(double u, double v) const { return bilinear_at(*this, upper, u, v); }
double TensorSlefe::width() const { return largest_gap(lower, upper); }

Slefe slefe(std::span<const double> coefficients, int segments) {
    const detail::IeeeMode ieee;
    check_polynomial(coefficients);
    if (coefficients.size() == 1)
        return unchecked_slefe(std::array{coefficients[0], coefficients[0]}, segments);
    return unchecked_slefe(coefficients, segments);
}

Slefe rational_slefe(std::span<const double> numerator, std::span<const double> denominator, int segments) {
    const detail::IeeeMode ieee;
    const Slefe p = slefe(numerator, segments);
    const Slefe q = slefe(denominator, segments);
    if (std::ranges::min(q.lower) <= 0 && std::ranges::max(q.upper) >= 0) {
        throw Error("the denominator's slefe reaches zero: use more segments, or subdivide");
    }
    const double infinity = std::numeric_limits<double>::infinity();
    Slefe bounds{std::vector(p.lower.size(), infinity), std::vector(p.lower.size(), -infinity)};
    // Which pair of bounds gives the extreme quotient depends on signs, so all four are covered.
    for (const auto* top : {&p.lower, &p.upper}) {
        for (const auto* bottom : {&q.lower, &q.upper}) cover_quotient(bounds, *top, *bottom);
    }
    return bounds;
}

TensorSlefe tensor_slefe(std::span<const double> coefficients, int degree_u, int degree_v, int segments_u,
                         int segments_v) {
    const detail::IeeeMode ieee;
    check_range("the degree in u", degree_u, 1, max_degree);
    check_range("the degree in v", degree_v, 1, max_degree);
    check_count("coefficients", coefficients.size(), to_size((degree_u + 1) * (degree_v + 1)));
    check_numbers("coefficient", coefficients);
    return unchecked_tensor_slefe({coefficients.begin(), coefficients.end()}, degree_v, segments_u,
                                  segments_v);
}

}  // namespace sleve
