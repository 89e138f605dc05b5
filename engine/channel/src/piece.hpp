// Linear expressions in the unknowns of one Bézier piece: its two ends and its second differences.
#pragma once

#include <array>
#include <sleve/slefe.hpp>
#include <span>
#include <vector>

namespace sleve::threading {

/// In each coordinate, start * b_0 + end * b_d + the sum of D_i times a weight that lies between
/// `lower[i - 1]` and `upper[i - 1]`. So it is a box, or a single vector where the two agree.
struct Blend {
    double start = 0;
    double end = 0;
    std::array<double, max_degree - 1> lower{};
    std::array<double, max_degree - 1> upper{};
};

/// The sum of the control points, each times its weight.
Blend blend_of(std::span<const double> weights);

Blend control_point(int degree, int index);

/// The derivative of an order at t, less its factor d (d - 1) ...: at the ends, a difference of control
/// points.
Blend derivative(int degree, int order, double t);

/// The step from the start to control point `index` of the part of the piece over [0, reach], or, if
/// `from_end`, the same seen from the other end.
Blend lead(int degree, int index, double reach, bool from_end);

/// The sleeve's box at t. Between breakpoints it is the linear blend of their boxes, the paper's equation 2.
Blend sleeve_at(const SlefeTable& table, double t);

/// The control points of the part of a Bézier piece over [from, to].
std::vector<Vec3> restricted(std::span<const Vec3> points, double from, double to);

/// A derivative of a Bézier piece, scaled as `derivative` is.
Vec3 derivative_at(std::span<const Vec3> points, int order, double t);

}  // namespace sleve::threading
