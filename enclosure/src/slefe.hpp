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

TriangleSlefe unchecked_triangle_slefe(std::span<const double> coefficients, int degree, int segments);

/// `enclose` gives the `lower` and `upper` bounds for one coordinate's coefficients.
template <class Enclose>
std::vector<Bounds> coordinate_boxes(std::span<const Vec3> points, Enclose enclose) {
    std::vector<Bounds> boxes;
    std::vector<double> coefficients(points.size());
    for (int axis = 0; axis < 3; ++axis) {
        for (std::size_t i = 0; i < points.size(); ++i) coefficients[i] = points[i][axis];
        const auto bounds = enclose(coefficients);
        boxes.resize(bounds.lower.size());
        for (std::size_t i = 0; i < boxes.size(); ++i) {
            boxes[i].min[axis] = bounds.lower[i];
            boxes[i].max[axis] = bounds.upper[i];
        }
    }
    return boxes;
}

/// The largest of `upper - lower`.
double largest_gap(std::span<const double> lower, std::span<const double> upper);

/// The segment that holds `t`, clamped to [0, 1], and the fraction of it that is before `t`.
std::pair<std::size_t, double> locate_segment(double t, int segments);

}  // namespace sleve::enclosure
