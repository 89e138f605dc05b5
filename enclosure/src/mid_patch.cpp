// A cell of a polynomial patch is a bilinear, or linear, blend of a point from each corner's box. Its gap to
// the mesh is at most the reach from a vertex to its box, plus the cell's twist, plus what weights add.
#include <sleve/midpath.hpp>

#include "enclosure/src/checks.hpp"
#include "enclosure/src/float_mode.hpp"
#include "enclosure/src/pieces.hpp"
#include "enclosure/src/slefe.hpp"
#include "enclosure/src/triangle.hpp"

namespace sleve {
namespace enclosure {
namespace {

/// The mid-path of a patch's edge, whose control point k is listed at `index(k)`. It is computed from the
/// lesser end, so that a neighbour which runs the other way gets the same bits.
template <class Patch, class Index>
std::vector<Vec3> edge_vertices(const Patch& patch, int degree, int segments, Index index) {
    const auto listed = [&](bool reversed) {
        std::vector<std::array<double, 4>> points;
        for (int k = 0; k <= degree; ++k) {
            const std::size_t i = index(reversed ? degree - k : k);
            const double weight =
                patch.weights.empty() ? 1 : patch.weights[i] / patch.weights[index(reversed ? degree : 0)];
            points.push_back({patch.points[i].x, patch.points[i].y, patch.points[i].z, weight});
        }
        return points;
    };
    const bool is_reversed = listed(true) < listed(false);
    CurveSpan edge;
    for (const auto& [x, y, z, weight] : listed(is_reversed)) {
        edge.points.emplace_back(x, y, z);
        edge.weights.push_back(weight);
    }
    if (std::ranges::count(edge.points, edge.points[0]) > degree)
        return std::vector(to_size(segments + 1), edge.points[0]);
    if (std::ranges::count(edge.weights, 1.0) > degree) edge.weights.clear();
    std::vector<Vec3> vertices = mid_path(edge, segments).points;
    if (is_reversed) std::ranges::reverse(vertices);
    return vertices;
}

/// Weights shift a blend of points by their covariance with the points, over their mean. This is one edge's
/// term of that covariance. Where the weights' slefe is not positive, each box holds the whole patch, and the
/// callers add nothing.
template <class WeightSlefe>
double weight_drift(const WeightSlefe& w, const std::vector<Bounds>& boxes, std::size_t a, std::size_t b) {
    return std::max(w.upper[a] - w.lower[b], w.upper[b] - w.lower[a]) * diagonal(joined(boxes[a], boxes[b]));
}

double drift_of(const SurfaceSpan& part, const std::vector<Bounds>& boxes, int segments_u, int segments_v) {
    if (part.weights.empty()) return 0;
    const TensorSlefe w = unchecked_tensor_slefe(part.weights, part.degree_v, segments_u, segments_v);
    const std::size_t columns = to_size(segments_v + 1);
    Vec2 drift(0);
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        if (i >= columns) drift.x = std::max(drift.x, weight_drift(w, boxes, i, i - columns));
        if (i % columns > 0) drift.y = std::max(drift.y, weight_drift(w, boxes, i, i - 1));
    }
    const double least = std::ranges::min(w.lower);
    return least > 0 ? (drift.x + drift.y) / (4 * least) : 0;
}

double drift_of(const TrianglePatch& part, const std::vector<Bounds>& boxes, int segments) {
    if (part.weights.empty()) return 0;
    const TriangleSlefe w = unchecked_triangle_slefe(part.weights, part.degree, segments);
    double drift = 0;
    for (const TriangleCell& cell : triangle_cells(segments)) {
        for (std::size_t k = 0; k < 3; ++k) {
            drift = std::max(drift, weight_drift(w, boxes, triangle_index(segments, cell[k]),
                                                 triangle_index(segments, cell[(k + 1) % 3])));
        }
    }
    const double least = std::ranges::min(w.lower);
    return least > 0 ? drift / (3 * least) : 0;
}

/// Puts each vertex at the centre of its box, until an edge claims it.
class MeshBuilder {
public:
    explicit MeshBuilder(std::vector<Bounds> boxes) : boxes_(std::move(boxes)) {
        for (const Bounds& box : boxes_) mesh_.points.push_back(centre_of(box));
    }

    /// The two functions say where the edge's control point k, and its vertex k, are listed.
    template <class Patch, class Index>
    void place_edge(const Patch& patch, int degree, int segments, Index control_index, Index vertex_index) {
        int k = 0;
        for (const Vec3& vertex : edge_vertices(patch, degree, segments, control_index))
            mesh_.points[vertex_index(k++)] = vertex;
    }

    void add_triangle(std::size_t a, std::size_t b, std::size_t c, double twist = 0) {
        mesh_.triangles.push_back({static_cast<int>(a), static_cast<int>(b), static_cast<int>(c)});
        for (const std::size_t i : {a, b, c})
            mesh_.error = std::max(mesh_.error, twist + reach(mesh_.points[i], boxes_[i]));
    }

    /// Two triangles are within a quarter of its twist of the bilinear cell.
    void add_quad(std::size_t a, std::size_t b, std::size_t c, std::size_t d) {
        const std::vector<Vec3>& p = mesh_.points;
        const double twist = glm::length(p[a] - p[b] + p[c] - p[d]) / 4;
        add_triangle(a, b, c, twist);
        add_triangle(a, c, d, twist);
    }

    template <class Patch, class... Segments>
    MidPatch finish(const Patch& patch, Segments... segments) {
        mesh_.error +=
            drift_of(patch, boxes_, segments...) + rounding_margin(magnitude(bounds_of(patch.points)));
        return std::move(mesh_);
    }

private:
    std::vector<Bounds> boxes_;
    MidPatch mesh_;
};

/// Lists the points on one edge of a grid: at v = 0 or 1 for `edge` 0 and 1, and at u = 0 or 1 for 2 and 3.
auto grid_edge(int edge, int steps_u, int steps_v) {
    return [=](int k) {
        return to_size(edge < 2 ? k * (steps_v + 1) + edge * steps_v
                                : (edge - 2) * steps_u * (steps_v + 1) + k);
    };
}

/// The same for a triangle: along u, along v, and from (0, 1) to (1, 0).
auto triangle_edge(int edge, int steps) {
    return [=](int k) {
        return edge == 1 ? triangle_index(steps, 0, k) : triangle_index(steps, k, edge == 0 ? 0 : steps - k);
    };
}

}  // namespace
}  // namespace enclosure

using namespace enclosure;

MidPatch mid_patch(const SurfaceSpan& span, int segments_u, int segments_v) {
    const detail::IeeeMode ieee;
    MeshBuilder builder(slefe_boxes(span, segments_u, segments_v));
    for (int edge = 0; edge < 4; ++edge) {
        builder.place_edge(span, edge < 2 ? span.degree_u : span.degree_v, edge < 2 ? segments_u : segments_v,
                           grid_edge(edge, span.degree_u, span.degree_v),
                           grid_edge(edge, segments_u, segments_v));
    }
    const auto at = [&](int i, int j) { return to_size(i * (segments_v + 1) + j); };
    for (int i = 0; i < segments_u; ++i) {
        for (int j = 0; j < segments_v; ++j)
            builder.add_quad(at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1));
    }
    return builder.finish(span, segments_u, segments_v);
}

MidPatch mid_patch(const TrianglePatch& patch, int segments) {
    const detail::IeeeMode ieee;
    MeshBuilder builder(slefe_boxes(patch, segments));
    for (int edge = 0; edge < 3; ++edge) {
        builder.place_edge(patch, patch.degree, segments, triangle_edge(edge, patch.degree),
                           triangle_edge(edge, segments));
    }
    for (const auto& [a, b, c] : triangle_cells(segments)) {
        builder.add_triangle(triangle_index(segments, a), triangle_index(segments, b),
                             triangle_index(segments, c));
    }
    return builder.finish(patch, segments);
}

}  // namespace sleve
