#include "enclosure/src/checks.hpp"

#include "enclosure/src/bezier.hpp"
#include "enclosure/src/float_mode.hpp"

namespace sleve {
namespace enclosure {
namespace {

using std::to_string;

void check_number(const char* name, std::size_t index, double value) {
    if (std::abs(value) <= largest_input) return;
    throw Error(name + (" " + to_string(index)) +
                (std::isfinite(value) ? " is too large: the limit is 1e100" : " is not finite"));
}

void check_knot_order(std::span<const double> knots, std::size_t degree, const std::string& where) {
    check_numbers("knot", knots);
    std::size_t repeats = 1;
    for (std::size_t i = 1; i < knots.size(); ++i) {
        if (knots[i] < knots[i - 1]) throw Error("the knots" + where + " decrease at knot " + to_string(i));
        repeats = knots[i] == knots[i - 1] ? repeats + 1 : 1;
        if (repeats > degree + 1) {
            throw Error("knot " + to_string(i) + where +
                        " is repeated more than degree + 1 = " + to_string(degree + 1) + " times");
        }
    }
    if (knots[degree] == knots[knots.size() - degree - 1]) {
        throw Error("the knots" + where + " leave an empty domain");
    }
}

/// An inner knot of multiplicity degree + 1 cuts the spline in two, unless the control points meet there.
template <class Meets>
void check_connected(std::span<const double> knots, std::size_t count, const std::string& where,
                     Meets meets) {
    if (knots.empty()) return;
    const std::size_t degree = knots.size() - count - 1;
    for (std::size_t i = degree + 1; i + degree < count; ++i) {
        if (knots[i] == knots[i + degree] && !meets(i)) {
            throw Error("the spline jumps at knot " + to_string(i) + where +
                        ", which is repeated degree + 1 times");
        }
    }
}

}  // namespace

void check_range(const char* name, int value, int least, int most) {
    if (value >= least && value <= most) return;
    throw Error(name + (" is " + to_string(value)) + ", but must be from " + to_string(least) + " to " +
                to_string(most));
}

void check_numbers(const char* name, std::span<const double> values) {
    for (std::size_t i = 0; i < values.size(); ++i) check_number(name, i, values[i]);
}

void check_count(const char* name, std::size_t count, std::size_t expected) {
    if (count == expected) return;
    throw Error("expected " + to_string(expected) + " " + name + ", but got " + to_string(count));
}

void check_positive(const char* name, double value) {
    if (!(value > 0) || !std::isfinite(value))
        throw Error(name + std::string(" must be positive and finite"));
}

void check_net(const std::vector<Vec3>& points, const std::vector<double>& weights, std::size_t expected) {
    check_count("control points", points.size(), expected);
    for (std::size_t i = 0; i < points.size(); ++i) {
        for (int axis = 0; axis < 3; ++axis) check_number("control point", i, points[i][axis]);
    }
    if (weights.empty()) return;
    check_count("weights, one for each control point", weights.size(), expected);
    check_numbers("weight", weights);
    for (std::size_t i = 0; i < weights.size(); ++i) {
        if (weights[i] <= 0) throw Error("weight " + to_string(i) + " is not positive");
        if (weights[i] < 1 / largest_input) {
            throw Error("weight " + to_string(i) + " is too small: the limit is 1e-100");
        }
    }
}

int checked_degree(std::span<const double> knots, std::size_t count, const std::string& where) {
    if (count < 2)
        throw Error("at least 2 control points are needed" + where + ", but got " + to_string(count));
    if (!knots.empty() && (knots.size() < count + 2 || knots.size() > 2 * count)) {
        throw Error(to_string(count) + " control points" + where + " need " + to_string(count + 2) + " to " +
                    to_string(2 * count) + " knots (points + degree + 1), but got " +
                    to_string(knots.size()));
    }
    const std::size_t degree = knots.empty() ? count - 1 : knots.size() - count - 1;
    if (degree > max_degree) {
        throw Error("degree " + to_string(degree) + where + " is above the limit of " +
                    to_string(max_degree));
    }
    if (!knots.empty()) check_knot_order(knots, degree, where);
    return static_cast<int>(degree);
}

void check_polynomial(std::span<const double> coefficients) {
    check_range("the degree", count_of(coefficients) - 1, 0, max_degree);
    check_numbers("coefficient", coefficients);
}

void check_span(const CurveSpan& span) {
    checked_degree({}, span.points.size(), "");
    check_net(span.points, span.weights, span.points.size());
}

void check_span(const SurfaceSpan& span) {
    check_range("the degree in u", span.degree_u, 1, max_degree);
    check_range("the degree in v", span.degree_v, 1, max_degree);
    check_net(span.points, span.weights, to_size((span.degree_u + 1) * (span.degree_v + 1)));
}

}  // namespace enclosure

using namespace enclosure;

void validate(const Curve& curve) {
    const detail::IeeeMode ieee;
    const std::vector<Vec3>& points = curve.points;
    check_range("the dimension", curve.dimension, 2, 3);
    checked_degree(curve.knots, points.size(), "");
    check_net(points, curve.weights, points.size());
    check_connected(curve.knots, points.size(), "",
                    [&](std::size_t i) { return points[i - 1] == points[i]; });
    if (!(curve.radius >= 0 && curve.radius <= largest_input)) {
        throw Error("the radius must be finite and not negative");
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (curve.dimension == 2 && points[i].z != 0) {
            throw Error("control point " + std::to_string(i) + " of a planar curve has a z other than 0");
        }
    }
}

void validate(const Surface& surface) {
    const detail::IeeeMode ieee;
    const std::size_t rows = to_size(std::max(surface.rows, 0));
    const std::size_t columns = to_size(std::max(surface.columns, 0));
    checked_degree(surface.knots_u, rows, " in u");
    checked_degree(surface.knots_v, columns, " in v");
    check_net(surface.points, surface.weights, rows * columns);
    check_connected(surface.knots_u, rows, " in u", [&](std::size_t i) {
        const Vec3* row = &surface.points[i * columns];
        return std::equal(row - columns, row, row);
    });
    check_connected(surface.knots_v, columns, " in v", [&](std::size_t j) {
        return grid_column(surface.points, columns, j - 1) == grid_column(surface.points, columns, j);
    });
}

void validate(const TrianglePatch& patch) {
    const detail::IeeeMode ieee;
    check_range("the degree", patch.degree, 1, max_degree);
    check_net(patch.points, patch.weights, triangle_size(patch.degree));
}

}  // namespace sleve
