// Boxes at the breakpoints, from the slefes of the coordinates.
#include "enclosure/src/bezier.hpp"
#include "enclosure/src/checks.hpp"
#include "enclosure/src/float_mode.hpp"
#include "enclosure/src/slefe.hpp"

namespace sleve {
namespace {

using namespace enclosure;

/// Central projection keeps convex hulls while weights are positive, so the boxes of the homogeneous
/// coordinates can be projected one by one. Centring first keeps the weight's width from being magnified
/// by the distance to the origin.
template <class Enclose>
std::vector<Bounds> boxes_of(const std::vector<Vec3>& points, const std::vector<double>& weights,
                             Enclose enclose) {
    if (weights.empty()) return coordinate_boxes(points, enclose);
    const Bounds whole = bounds_of(points);
    const auto weight = enclose(weights);
    if (std::ranges::min(weight.lower) <= 0) return std::vector<Bounds>(weight.lower.size(), whole);

    const Vec3 centre = centre_of(whole);
    std::vector<Vec3> numerator(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) numerator[i] = (points[i] - centre) * weights[i];
    std::vector<Bounds> boxes = coordinate_boxes(numerator, enclose);
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        const Bounds box{glm::min(boxes[i].min / weight.lower[i], boxes[i].min / weight.upper[i]),
                         glm::max(boxes[i].max / weight.lower[i], boxes[i].max / weight.upper[i])};
        const double margin = 4 * epsilon * (magnitude(whole) + magnitude(box)) + tiny;
        boxes[i] = padded({centre + box.min, centre + box.max}, margin);
    }
    return boxes;
}

}  // namespace

std::vector<Bounds> slefe_boxes(const CurveSpan& span, int segments) {
    const detail::IeeeMode ieee;
    check_span(span);
    return boxes_of(span.points, span.weights,
                    [&](const std::vector<double>& values) { return unchecked_slefe(values, segments); });
}

std::vector<Bounds> slefe_boxes(const SurfaceSpan& span, int segments_u, int segments_v) {
    const detail::IeeeMode ieee;
    check_span(span);
    return boxes_of(span.points, span.weights, [&](const std::vector<double>& values) {
        return unchecked_tensor_slefe(values, span.degree_v, segments_u, segments_v);
    });
}

std::vector<Bounds> slefe_boxes(const TrianglePatch& patch, int segments) {
    const detail::IeeeMode ieee;
    validate(patch);
    return boxes_of(patch.points, patch.weights, [&](const std::vector<double>& values) {
        return unchecked_triangle_slefe(values, patch.degree, segments);
    });
}

}  // namespace sleve
