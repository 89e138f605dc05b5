#include "engine/io/src/freeform.hpp"

#include <algorithm>
#include <glm/vec4.hpp>
#include <string>

namespace sleve::io {
namespace {

using Homogeneous = glm::dvec4;

/// A spline in one variable whose coefficients are whole rows of a control net.
struct RowSpline {
    std::size_t degree = 0;
    std::vector<double> knots{};
    std::vector<std::vector<Homogeneous>> rows{};
};

std::vector<double> full_knots(const FreeformAxis& axis, bool bezier, const std::string& name) {
    if (axis.degree < 1 || axis.degree > max_degree) {
        throw Error("'deg' must give a degree from 1 to " + std::to_string(max_degree) + " in " + name);
    }
    if (axis.parameters.size() < 2)
        throw Error("'parm " + name + "' is missing, or has fewer than two values");
    const auto degree = static_cast<std::size_t>(axis.degree);
    if (!bezier) {
        if (axis.parameters.size() < 2 * degree + 2) throw Error("'parm " + name + "' has too few knots");
        return axis.parameters;
    }
    std::vector<double> knots{axis.parameters.front()};
    for (const double parameter : axis.parameters) knots.insert(knots.end(), degree, parameter);
    knots.push_back(axis.parameters.back());
    return knots;
}

// Boehm's insertion, until the spline passes through a row at t; then all before that row is dropped.
void cut_before(RowSpline& spline, double t) {
    auto& [degree, knots, rows] = spline;
    if (t <= knots[degree]) return;
    std::size_t after = static_cast<std::size_t>(std::ranges::upper_bound(knots, t) - knots.begin());
    for (; knots[after - degree] != t; ++after) {
        rows.insert(rows.begin() + static_cast<std::ptrdiff_t>(after), rows[after - 1]);
        for (std::size_t i = after - 1; i >= after - degree; --i) {
            const double share = (t - knots[i]) / (knots[i + degree] - knots[i]);
            for (std::size_t k = 0; k < rows[i].size(); ++k) {
                rows[i][k] = (1 - share) * rows[i - 1][k] + share * rows[i][k];
            }
        }
        knots.insert(knots.begin() + static_cast<std::ptrdiff_t>(after), t);
    }
    const auto dropped = static_cast<std::ptrdiff_t>(after - degree - 1);
    rows.erase(rows.begin(), rows.begin() + dropped);
    knots.erase(knots.begin(), knots.begin() + dropped);
    knots.front() = t;
}

void reverse(RowSpline& spline) {
    std::ranges::reverse(spline.rows);
    std::ranges::reverse(spline.knots);
    for (double& knot : spline.knots) knot = -knot;
}

// The same net with u and v exchanged.
Surface transposed(const Surface& net) {
    Surface result{.rows = net.columns, .columns = net.rows, .knots_u = net.knots_v, .knots_v = net.knots_u};
    const auto columns = static_cast<std::size_t>(net.columns);
    for (std::size_t j = 0; j < columns; ++j) {
        for (std::size_t at = j; at < net.points.size(); at += columns) {
            result.points.push_back(net.points[at]);
            if (!net.weights.empty()) result.weights.push_back(net.weights[at]);
        }
    }
    return result;
}

// Cuts a net down to the stretch of u that `axis` asks for. A curve is a net of one column.
Surface restricted(Surface net, const FreeformAxis& axis) {
    RowSpline spline{static_cast<std::size_t>(axis.degree), net.knots_u};
    const double first = net.knots_u[spline.degree];
    const double last = net.knots_u[static_cast<std::size_t>(net.rows)];
    const auto [from, to] = std::minmax(axis.from, axis.to);
    if (from <= first && to >= last) return net;
    if (!(std::max(from, first) < std::min(to, last)))
        throw Error("the parameter range covers none of the knots");

    const auto columns = static_cast<std::size_t>(net.columns);
    const bool rational = !net.weights.empty();
    for (std::size_t at = 0; at < net.points.size(); ++at) {
        if (at % columns == 0) spline.rows.emplace_back();
        spline.rows.back().push_back(Homogeneous(net.points[at], 1) * (rational ? net.weights[at] : 1));
    }
    cut_before(spline, from);
    reverse(spline);
    cut_before(spline, -to);
    reverse(spline);

    net.rows = static_cast<int>(spline.rows.size());
    net.knots_u = spline.knots;
    net.points.clear();
    net.weights.clear();
    for (const auto& row : spline.rows) {
        for (const Homogeneous& point : row) {
            net.points.push_back(rational ? Vec3(point) / point.w : Vec3(point));
            if (rational) net.weights.push_back(point.w);
        }
    }
    return net;
}

Curve to_curve(const Surface& net) {
    return {.points = net.points, .knots = net.knots_u, .weights = net.weights};
}

}  // namespace

Part to_part(const Freeform& element, std::span<const Vec3> points, std::span<const double> weights) {
    const auto& [u, v] = element.axes;
    // The file lists u fastest, so as read the net's rows run along v.
    Surface net{.rows = 1, .knots_v = full_knots(u, element.bezier, "u")};
    net.columns = static_cast<int>(net.knots_v.size()) - u.degree - 1;
    if (element.surface) {
        net.knots_u = full_knots(v, element.bezier, "v");
        net.rows = static_cast<int>(net.knots_u.size()) - v.degree - 1;
    }
    const std::size_t needed = static_cast<std::size_t>(net.rows) * static_cast<std::size_t>(net.columns);
    if (needed != element.indices.size()) {
        throw Error("'deg' and 'parm' call for " + std::to_string(needed) +
                    " control points, but there are " + std::to_string(element.indices.size()));
    }
    for (const int index : element.indices) {
        net.points.push_back(points[static_cast<std::size_t>(index)]);
        if (element.rational) net.weights.push_back(weights[static_cast<std::size_t>(index)]);
    }
    if (!element.surface) {
        net = transposed(net);
        validate(to_curve(net));
        return to_curve(restricted(net, u));
    }
    validate(transposed(net));
    return restricted(transposed(restricted(net, v)), u);
}

}  // namespace sleve::io
