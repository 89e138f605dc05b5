// De Casteljau's algorithm and small helpers that the constructions share.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <glm/common.hpp>
#include <glm/vec4.hpp>
#include <limits>
#include <sleve/spline.hpp>
#include <span>
#include <utility>
#include <vector>

namespace sleve::enclosure {

/// A control point times its weight, then the weight.
using Homogeneous = glm::dvec4;

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
/// Added to every rounding margin, to cover underflow.
inline constexpr double tiny = std::numeric_limits<double>::min();
/// Products of three numbers below this do not overflow.
inline constexpr double largest_input = 1e100;

/// A length. The square of a shorter vector is too near underflow to give a direction.
inline constexpr double least_length = 1e-140;
/// A sine. A facet whose sides meet at less than this is a sliver, and its normal is not relied on.
inline constexpr double sliver_sine = 1e-9;

constexpr std::size_t to_size(int count) { return static_cast<std::size_t>(count); }

template <class Range>
int count_of(const Range& range) {
    return static_cast<int>(range.size());
}

/// Exact at t = 0 and t = 1.
template <class T>
T blend(const T& a, const T& b, double t) {
    return (1 - t) * a + t * b;
}

/// The value of a Bézier polynomial of at most `max_degree`.
template <class Range>
auto bezier_value(const Range& coefficients, double t) {
    std::array<typename Range::value_type, max_degree + 1> work{};
    std::copy(coefficients.begin(), coefficients.end(), work.begin());
    for (std::size_t n = coefficients.size(); n > 1; --n) {
        for (std::size_t i = 0; i + 1 < n; ++i) work[i] = blend(work[i], work[i + 1], t);
    }
    return work[0];
}

/// Replaces a line of Bézier coefficients by those over [from, to], which lies in [0, 1] and may be one
/// point. This is de Casteljau's algorithm twice, in place: it keeps [0, to], and then that part's end. Two
/// parts that are cut at the same parameter from the whole line get the same bits for their common end.
template <class T>
void narrow(T* line, std::ptrdiff_t stride, int degree, double from, double to) {
    assert(!(from < 0 || to < from || to > 1));
    // Each round blends coefficients with their neighbours, starting from the end that is cut off.
    const auto rounds = [degree](T* first, std::ptrdiff_t step, double own, double other) {
        for (int count = degree; count > 0; --count) {
            T* place = first;
            T value = *place;
            for (int k = 0; k < count; ++k, place += step) {
                const T neighbour = place[step];
                *place = own * value + other * neighbour;
                value = neighbour;
            }
        }
    };
    if (to < 1) rounds(line + degree * stride, -stride, to, 1 - to);
    if (from > 0) rounds(line, stride, 1 - from / to, from / to);
}

template <class T>
std::vector<T> grid_row(const std::vector<T>& grid, std::size_t columns, std::size_t row) {
    const auto cells = std::span(grid).subspan(row * columns, columns);
    return {cells.begin(), cells.end()};
}

template <class T>
std::vector<T> grid_column(const std::vector<T>& grid, std::size_t columns, std::size_t column) {
    std::vector<T> cells;
    for (std::size_t i = column; i < grid.size(); i += columns) cells.push_back(grid[i]);
    return cells;
}

/// Where point (i, j) of a triangular patch of this degree is listed.
constexpr std::size_t triangle_index(int degree, int i, int j) {
    return to_size(i * (degree + 1) - i * (i - 1) / 2 + j);
}

constexpr std::size_t triangle_size(int degree) { return to_size((degree + 1) * (degree + 2) / 2); }

/// One step of de Casteljau's algorithm on a triangle: lowers the degree of `net` by one, in place.
/// `shares` weighs the corners (0, 0), (1, 0) and (0, 1).
template <class T>
void triangle_step(std::vector<T>& net, int degree, const Vec3& shares) {
    for (int i = 0; i < degree; ++i) {
        for (int j = 0; i + j < degree; ++j) {
            net[triangle_index(degree - 1, i, j)] = shares[0] * net[triangle_index(degree, i, j)] +
                                                    shares[1] * net[triangle_index(degree, i + 1, j)] +
                                                    shares[2] * net[triangle_index(degree, i, j + 1)];
        }
    }
}

template <class T>
void triangle_step(std::vector<T>& net, int degree, Vec2 at) {
    triangle_step(net, degree, Vec3(1 - at.x - at.y, at.x, at.y));
}

template <class T>
T triangle_value(std::vector<T> net, int degree, Vec2 at) {
    for (; degree > 0; --degree) triangle_step(net, degree, at);
    return net[0];
}

inline Homogeneous lift(const std::vector<Vec3>& points, const std::vector<double>& weights, std::size_t i) {
    const double weight = weights.empty() ? 1 : weights[i];
    return {points[i] * weight, weight};
}

inline std::vector<Homogeneous> lift(const std::vector<Vec3>& points, const std::vector<double>& weights) {
    std::vector<Homogeneous> lifted(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) lifted[i] = lift(points, weights, i);
    return lifted;
}

inline Vec3 project(const Homogeneous& point, bool rational) {
    return rational ? Vec3(point) / point.w : Vec3(point);
}

/// Fills the `points` of a span, and its `weights` if it is rational.
template <class Span>
void set_net(Span& span, const std::vector<Homogeneous>& net, bool rational) {
    for (const Homogeneous& point : net) {
        span.points.push_back(project(point, rational));
        if (rational) span.weights.push_back(point.w);
    }
}

inline double magnitude(std::span<const double> values) {
    double largest = 0;
    for (const double value : values) largest = std::max(largest, std::abs(value));
    return largest;
}

inline double magnitude(const Vec3& point) {
    return std::max({std::abs(point.x), std::abs(point.y), std::abs(point.z)});
}

inline Bounds joined(const Bounds& a, const Bounds& b) {
    return {glm::min(a.min, b.min), glm::max(a.max, b.max)};
}
inline Bounds padded(const Bounds& box, double margin) { return {box.min - margin, box.max + margin}; }
inline Vec3 centre_of(const Bounds& box) { return (box.min + box.max) / 2.0; }
inline double diagonal(const Bounds& box) { return glm::distance(box.min, box.max); }

/// The distance from a point to the box's farthest corner.
inline double reach(const Vec3& point, const Bounds& box) {
    return glm::length(glm::max(box.max - point, point - box.min));
}

/// The box of at least one point.
inline Bounds bounds_of(std::span<const Vec3> points) {
    Bounds box{points[0], points[0]};
    for (const Vec3& point : points) box = joined(box, {point, point});
    return box;
}

inline double magnitude(const Bounds& box) { return std::max(magnitude(box.min), magnitude(box.max)); }

}  // namespace sleve::enclosure
