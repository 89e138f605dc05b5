// Slefes of coefficients that have been checked already.
#pragma once

#include <algorithm>
#include <sleve/slefe.hpp>

namespace sleve::enclosure {

/// Bézier coefficient k of the function a_nu.
inline double basis_coefficient(int degree, int nu, int k) {
    return -std::min(k, nu) * (degree - std::max(k, nu)) / static_cast<double>(degree);
}

Slefe unchecked_slefe(std::span<const double> coefficients, int segments);
TensorSlefe unchecked_tensor_slefe(const std::vector<double>& coefficients, int degree_v, int segments_u,
                                   int segments_v);

/// The largest of `upper - lower`.
double largest_gap(std::span<const double> lower, std::span<const double> upper);

/// The segment that holds `t`, clamped to [0, 1], and the fraction of it that is before `t`.
std::pair<std::size_t, double> locate_segment(double t, int segments);

}  // namespace sleve::enclosure
