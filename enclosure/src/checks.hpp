// Checks of input that the constructions share. Each throws `Error`, naming the cause.
#pragma once

#include <sleve/spline.hpp>
#include <span>
#include <string>

namespace sleve::enclosure {

void check_range(const char* name, int value, int least, int most);
/// Each number is finite and far from overflow.
void check_numbers(const char* name, std::span<const double> values);
void check_count(const char* name, std::size_t count, std::size_t expected);
void check_positive(const char* name, double value);
/// There are `expected` usable points, and a positive weight for each or for none.
void check_net(const std::vector<Vec3>& points, const std::vector<double>& weights, std::size_t expected);
/// Checks the knots of `count` control points, or their absence, and returns the degree.
int checked_degree(std::span<const double> knots, std::size_t count, const std::string& where);

/// Usable Bézier coefficients, of degree 0 to `max_degree`.
void check_polynomial(std::span<const double> coefficients);
void check_span(const CurveSpan& span);
void check_span(const SurfaceSpan& span);

}  // namespace sleve::enclosure
