// Seeded input for the property tests, and reference evaluation that shares no code with the library.
#pragma once

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <sleve/spline.hpp>
#include <span>
#include <vector>

#include "tests/support/dice.hpp"

namespace sleve::test {

class SplineDice : public Dice {
public:
    using Dice::Dice;

    std::vector<double> reals(int count, double low = -1, double high = 1) {
        std::vector<double> values(static_cast<std::size_t>(count));
        for (double& value : values) value = between(low, high);
        return values;
    }

    /// Often degenerate: constant, on a coarse lattice (so with repeats), tiny, or far from the origin.
    std::vector<double> coefficients(int count) {
        const int kind = whole(0, 9);
        std::vector<double> values = reals(count);
        for (double& value : values) {
            if (kind == 0) value = 0.3;
            if (kind == 1 || kind == 2) value = std::round(1.5 * value);
            if (kind == 3) value *= 1e-9;
            if (kind == 4) value += 1e4;
        }
        return values;
    }

    std::vector<Vec3> points(int count, int dimension) {
        std::vector<Vec3> result(static_cast<std::size_t>(count), Vec3(0));
        for (int axis = 0; axis < dimension; ++axis) {
            const std::vector<double> values = coefficients(count);
            for (std::size_t i = 0; i < result.size(); ++i) result[i][axis] = values[i];
        }
        return result;
    }

    /// None, mild or very uneven.
    std::vector<double> weights(int count) {
        const int kind = whole(0, 3);
        std::vector<double> values = reals(kind < 2 ? 0 : count);
        for (double& value : values) value = std::pow(kind == 2 ? 2 : 30, value);
        return values;
    }

    /// Clamped or not, with repeated inner knots.
    std::vector<double> knots(int count, int degree) {
        const bool clamped = whole(0, 1) == 0;
        std::vector<double> values{between(-1, 1)};
        for (int i = 1, repeats = 1; i <= count + degree; ++i) {
            const bool inner = i > degree + 1 && i < count;
            const bool repeat =
                inner ? repeats < degree && whole(0, 3) == 0 : clamped && (i <= degree || i > count);
            repeats = repeat ? repeats + 1 : 1;
            values.push_back(values.back() + (repeat ? 0 : between(0.05, 2)));
        }
        return values;
    }

    Curve curve(int dimension) {
        const int degree = whole(0, 19) == 0 ? whole(8, max_degree) : whole(1, 7);
        const int count = degree + 1 + (whole(0, 1) == 0 ? 0 : whole(0, 4));
        Curve result{points(count, dimension), knots(count, degree), weights(count), dimension};
        if (count == degree + 1 && whole(0, 1) == 0) result.knots.clear();
        if (whole(0, 4) == 0) result.points.back() = result.points.front();
        return result;
    }

    /// One Bézier span.
    Surface patch() {
        const int rows = whole(2, 5);
        const int columns = whole(2, 5);
        return {rows, columns, points(rows * columns, 3), {}, {}, weights(rows * columns)};
    }

    TrianglePatch triangle() {
        const int degree = whole(1, 4);
        const int count = (degree + 1) * (degree + 2) / 2;
        return {degree, points(count, 3), weights(count)};
    }

    /// Often on the border.
    double parameter() { return std::clamp(between(-0.1, 1.1), 0.0, 1.0); }

    Vec2 in_triangle() {
        const double u = parameter();
        return {u, (1 - u) * parameter()};
    }
};

inline long double binomial(int n, int k) {
    long double value = 1;
    for (int i = 1; i <= k; ++i) value = value * (n - k + i) / i;
    return value;
}

inline long double bernstein(int degree, int k, long double t) {
    long double value = binomial(degree, k);
    for (int i = 0; i < degree; ++i) value *= i < k ? t : 1 - t;
    return value;
}

inline double polynomial_at(std::span<const double> coefficients, double t) {
    long double sum = 0;
    int k = 0;
    for (const double c : coefficients)
        sum += c * bernstein(static_cast<int>(coefficients.size()) - 1, k++, t);
    return static_cast<double>(sum);
}

inline double triangle_at(std::span<const double> coefficients, int degree, Vec2 at) {
    long double sum = 0;
    std::size_t k = 0;
    for (int i = 0; i <= degree; ++i) {
        for (int j = 0; i + j <= degree; ++j) {
            sum += coefficients[k++] * binomial(degree, i) * binomial(degree - i, j) * std::pow(at.x, i) *
                   std::pow(at.y, j) * std::pow(1.0L - at.x - at.y, degree - i - j);
        }
    }
    return static_cast<double>(sum);
}

/// The recurrence of Cox and de Boor. At a knot it takes the span before, unless that is outside the domain.
inline double spline_at(const std::vector<double>& knots, std::span<const double> coefficients, double t) {
    if (knots.empty()) return polynomial_at(coefficients, t);
    const std::size_t degree = knots.size() - coefficients.size() - 1;
    std::vector<long double> basis(knots.size());
    const std::vector<long double> k(knots.begin(), knots.end());
    for (std::size_t i = 0; i + 1 < k.size(); ++i) {
        basis[i] = t == k[degree] ? k[i] <= t && t < k[i + 1] : k[i] < t && t <= k[i + 1];
    }
    for (std::size_t d = 1; d <= degree; ++d) {
        for (std::size_t i = 0; i + d + 1 < k.size(); ++i) {
            basis[i] =
                (basis[i] == 0 ? 0 : basis[i] * (t - k[i]) / (k[i + d] - k[i])) +
                (basis[i + 1] == 0 ? 0 : basis[i + 1] * (k[i + d + 1] - t) / (k[i + d + 1] - k[i + 1]));
        }
    }
    long double sum = 0;
    for (std::size_t i = 0; i < coefficients.size(); ++i) sum += basis[i] * coefficients[i];
    return static_cast<double>(sum);
}

/// The parameter at a fraction of the domain of `count` control points.
inline double parameter_at(const std::vector<double>& knots, std::size_t count, double fraction) {
    if (knots.empty()) return fraction;
    const double from = knots[knots.size() - count - 1];
    return std::min(knots[count], from + fraction * (knots[count] - from));
}

inline double parameter_at(const Curve& curve, double fraction) {
    return parameter_at(curve.knots, curve.points.size(), fraction);
}

template <class Point>
double distance_to_segment(const Point& p, const Point& a, const Point& b) {
    const Point along = b - a;
    const double share = along == Point(0) ? 0 : glm::dot(p - a, along) / glm::dot(along, along);
    return glm::length(p - a - std::clamp(share, 0.0, 1.0) * along);
}

inline double side_of(Vec2 p, Vec2 a, Vec2 b) {
    return (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
}

inline int winding_number(Vec2 p, std::span<const Vec2> loop) {
    int winding = 0;
    for (std::size_t i = 0; i < loop.size(); ++i) {
        const Vec2 a = loop[i];
        const Vec2 b = loop[(i + 1) % loop.size()];
        if (a.y <= p.y && p.y < b.y && side_of(p, a, b) > 0) ++winding;
        if (b.y <= p.y && p.y < a.y && side_of(p, a, b) < 0) --winding;
    }
    return winding;
}

/// Whether some blend of the two boxes, grown by `slack`, holds the point.
inline bool in_hull(const Vec3& p, const Bounds& a, const Bounds& b, double slack = 0) {
    double low = 0;
    double high = 1;
    const auto require = [&](double at_a, double at_b) {
        if (at_a < 0 && at_b < 0) low = 2;
        if (at_a < 0 && at_b >= 0) low = std::max(low, at_a / (at_a - at_b));
        if (at_a >= 0 && at_b < 0) high = std::min(high, at_a / (at_a - at_b));
    };
    for (int axis = 0; axis < 3; ++axis) {
        require(p[axis] - a.min[axis] + slack, p[axis] - b.min[axis] + slack);
        require(a.max[axis] - p[axis] + slack, b.max[axis] - p[axis] + slack);
    }
    return low <= high;
}

inline std::vector<double> coordinates(const std::vector<Vec3>& points, int axis) {
    std::vector<double> values;
    for (const Vec3& point : points) values.push_back(point[axis]);
    return values;
}

/// A counterclockwise circle, as a NURBS curve.
inline Curve circle(double radius, Vec2 centre = Vec2(0)) {
    Curve curve{.knots = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}, .dimension = 2};
    for (const Vec2 p :
         std::vector<Vec2>{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}, {1, 0}}) {
        curve.points.emplace_back(centre + radius * p, 0);
        curve.weights.push_back(1 / glm::length(p));
    }
    return curve;
}

}  // namespace sleve::test
