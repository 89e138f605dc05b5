#include "piece.hpp"

#include <algorithm>
#include <cmath>

namespace sleve::threading {
namespace {

/// Turns the weights that a blossom gives its control points into those with one more argument, which
/// takes `before` of a point and `after` of the next.
void raise(std::vector<double>& weights, double before, double after) {
    weights.push_back(0);
    for (std::size_t i = weights.size() - 1; i > 0; --i)
        weights[i] = before * weights[i] + after * weights[i - 1];
    weights[0] *= before;
}

/// The weights of control point `index` of the part over [from, to].
std::vector<double> part_weights(int degree, int index, double from, double to) {
    std::vector<double> weights{1};
    for (int i = 0; i < degree; ++i) {
        const double t = i < index ? to : from;
        raise(weights, 1 - t, t);
    }
    return weights;
}

std::vector<double> derivative_weights(int degree, int order, double t) {
    std::vector<double> weights = part_weights(degree - order, 0, t, t);
    for (int i = 0; i < order; ++i) raise(weights, -1, 1);
    return weights;
}

Vec3 weighted(std::span<const Vec3> points, const std::vector<double>& weights) {
    Vec3 sum{0};
    for (std::size_t i = 0; i < points.size(); ++i) sum += weights[i] * points[i];
    return sum;
}

}  // namespace

Blend blend_of(std::span<const double> weights) {
    const std::size_t degree = weights.size() - 1;
    Blend blend;
    for (std::size_t k = 0; k <= degree; ++k) {
        const double share = weights[k] / static_cast<double>(degree);
        blend.start += share * static_cast<double>(degree - k);
        blend.end += share * static_cast<double>(k);
        for (std::size_t i = 1; i < degree; ++i) {
            blend.lower[i - 1] -= share * static_cast<double>(std::min(k, i) * (degree - std::max(k, i)));
        }
    }
    blend.upper = blend.lower;
    return blend;
}

Blend control_point(int degree, int index) { return blend_of(part_weights(degree, index, 0, 1)); }

Blend derivative(int degree, int order, double t) { return blend_of(derivative_weights(degree, order, t)); }

Blend lead(int degree, int index, double reach, bool from_end) {
    std::vector<double> weights = part_weights(degree, index, 0, reach);
    weights.front() -= 1;
    if (from_end) std::ranges::reverse(weights);
    return blend_of(weights);
}

Blend sleeve_at(const SlefeTable& table, double t) {
    const int before = std::clamp(static_cast<int>(t * table.segments()), 0, table.segments() - 1);
    const double past = t * table.segments() - before;
    Blend blend{.start = 1 - t, .end = t};
    for (int i = 1; i < table.degree(); ++i) {
        const auto at = static_cast<std::size_t>(i - 1);
        blend.lower[at] = std::lerp(table.lower(i, before), table.lower(i, before + 1), past);
        blend.upper[at] = std::lerp(table.upper(i, before), table.upper(i, before + 1), past);
    }
    return blend;
}

std::vector<Vec3> restricted(std::span<const Vec3> points, double from, double to) {
    const int degree = static_cast<int>(points.size()) - 1;
    std::vector<Vec3> part;
    for (int i = 0; i <= degree; ++i) part.push_back(weighted(points, part_weights(degree, i, from, to)));
    return part;
}

Vec3 derivative_at(std::span<const Vec3> points, int order, double t) {
    const int degree = static_cast<int>(points.size()) - 1;
    return order > degree ? Vec3(0) : weighted(points, derivative_weights(degree, order, t));
}

}  // namespace sleve::threading
