// A cell of a polynomial patch is a bilinear, or linear, blend of a point from each corner's box. Its gap to
// the mesh is at most the reach from a vertex to its box, plus the cell's twist, plus what weights add.
#include "enclosure/src/mid_patch.hpp"

#include "enclosure/src/checks.hpp"
#include "enclosure/src/kept_table.hpp"
#include "enclosure/src/knots.hpp"
#include "enclosure/src/pieces.hpp"
#include "enclosure/src/slefe.hpp"
#include "enclosure/src/triangle.hpp"

namespace sleve {
namespace enclosure {
namespace {

constexpr double unbounded = std::numeric_limits<double>::max();
const Bounds no_box{Vec3(unbounded), Vec3(-unbounded)};

/// `index(k)` is where the edge's control point k is listed.
template <class Patch, class Index>
PatchEdge edge_along(const Patch& patch, int degree, Index index) {
    const auto listed = [&](bool reversed) {
        PatchEdge edge{{}, reversed};
        for (int k = 0; k <= degree; ++k) {
            const std::size_t i = index(reversed ? degree - k : k);
            const double weight =
                patch.weights.empty() ? 1 : patch.weights[i] / patch.weights[index(reversed ? degree : 0)];
            edge.key.push_back({patch.points[i].x, patch.points[i].y, patch.points[i].z, weight});
        }
        return edge;
    };
    const PatchEdge forward = listed(false);
    const PatchEdge backward = listed(true);
    return backward.key < forward.key ? backward : forward;
}

/// The vertices on an edge, in the patch's direction.
std::vector<Vec3> edge_vertices(const PatchEdge& edge, Division division) {
    std::vector<Vec3> control;
    std::vector<double> weights;
    for (const auto& [x, y, z, weight] : edge.key) {
        control.emplace_back(x, y, z);
        weights.push_back(weight);
    }
    std::vector<Vec3> vertices(to_size(division.total() + 1), control.front());
    if (edge.is_point()) return vertices;
    const bool rational = std::ranges::count(weights, 1.0) < count_of(weights);
    std::vector<Bounds> boxes(vertices.size(), no_box);
    for (int piece = 0; piece < division.pieces; ++piece) {
        const double pieces = division.pieces;
        CurveSpan part;
        set_net(part, bezier_part(lift(control, weights), piece / pieces, (piece + 1) / pieces), rational);
        std::size_t i = to_size(piece * division.segments);
        for (const Bounds& box : slefe_boxes(part, division.segments)) {
            boxes[i] = joined(boxes[i], box);
            ++i;
        }
    }
    for (std::size_t i = 1; i + 1 < vertices.size(); ++i) vertices[i] = centre_of(boxes[i]);
    vertices.back() = control.back();
    if (edge.reversed) std::ranges::reverse(vertices);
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
        for (const Bounds& box : boxes_) result_.mesh.points.push_back(centre_of(box));
        result_.on_edge.resize(boxes_.size());
    }

    template <class Index>
    void place_edge(const PatchEdge& edge, Division division, Index index) {
        int k = 0;
        for (const Vec3& vertex : edge_vertices(edge, division)) {
            result_.mesh.points[index(k)] = vertex;
            result_.on_edge[index(k++)] = true;
        }
    }

    void add_triangle(std::size_t a, std::size_t b, std::size_t c, double twist = 0) {
        MidMesh& mesh = result_.mesh;
        mesh.triangles.push_back({static_cast<int>(a), static_cast<int>(b), static_cast<int>(c)});
        for (const std::size_t i : {a, b, c})
            mesh.error = std::max(mesh.error, twist + reach(mesh.points[i], boxes_[i]));
    }

    /// Two triangles are within a quarter of its twist of the bilinear cell.
    void add_quad(std::size_t a, std::size_t b, std::size_t c, std::size_t d) {
        const std::vector<Vec3>& p = result_.mesh.points;
        const double twist = glm::length(p[a] - p[b] + p[c] - p[d]) / 4;
        add_triangle(a, b, c, twist);
        add_triangle(a, c, d, twist);
    }

    PatchMesh finish(double drift, const std::vector<Vec3>& control) {
        result_.mesh.error += drift + rounding_margin(magnitude(bounds_of(control)));
        return std::move(result_);
    }

private:
    std::vector<Bounds> boxes_;
    PatchMesh result_;
};

/// The rows of a net over one of so many equal pieces of its rows' direction, as the columns of the result.
std::vector<Homogeneous> transposed_part(const std::vector<Homogeneous>& net, int degree, int piece,
                                         double pieces) {
    const std::size_t order = to_size(degree + 1);
    const std::size_t rows = net.size() / order;
    std::vector<Homogeneous> part(net.size());
    for (std::size_t i = 0; i < rows; ++i) {
        const auto row = bezier_part(grid_row(net, order, i), piece / pieces, (piece + 1) / pieces);
        for (std::size_t j = 0; j < order; ++j) part[j * rows + i] = row[j];
    }
    return part;
}

}  // namespace

bool PatchEdge::is_point() const {
    return std::ranges::all_of(
        key, [&](const auto& p) { return std::equal(p.begin(), p.end() - 1, key[0].begin()); });
}

std::array<PatchEdge, 4> edges_of(const SurfaceSpan& span) {
    const int columns = span.degree_v + 1;
    return {edge_along(span, span.degree_u, [&](int k) { return to_size(k * columns); }),
            edge_along(span, span.degree_u, [&](int k) { return to_size(k * columns + span.degree_v); }),
            edge_along(span, span.degree_v, [&](int k) { return to_size(k); }),
            edge_along(span, span.degree_v, [&](int k) { return to_size(span.degree_u * columns + k); })};
}

std::array<PatchEdge, 3> edges_of(const TrianglePatch& patch) {
    const int d = patch.degree;
    return {edge_along(patch, d, [&](int k) { return triangle_index(d, k, 0); }),
            edge_along(patch, d, [&](int k) { return triangle_index(d, 0, k); }),
            edge_along(patch, d, [&](int k) { return triangle_index(d, k, d - k); })};
}

PatchMesh divided_mid_patch(const SurfaceSpan& span, Division u, Division v) {
    const auto at = [&](int i, int j) { return to_size(i * (v.total() + 1) + j); };
    std::vector<Bounds> boxes(at(u.total() + 1, 0), no_box);
    double drift = 0;
    for (int b = 0; b < v.pieces; ++b) {
        const auto strip = transposed_part(lift(span.points, span.weights), span.degree_v, b, v.pieces);
        for (int a = 0; a < u.pieces; ++a) {
            SurfaceSpan part{span.degree_u, span.degree_v};
            set_net(part, transposed_part(strip, span.degree_u, a, u.pieces), !span.weights.empty());
            const std::vector<Bounds> own = slefe_boxes(part, u.segments, v.segments);
            drift = std::max(drift, drift_of(part, own, u.segments, v.segments));
            for (int k = 0; k < count_of(own); ++k) {
                Bounds& box =
                    boxes[at(a * u.segments + k / (v.segments + 1), b * v.segments + k % (v.segments + 1))];
                box = joined(box, own[to_size(k)]);
            }
        }
    }
    MeshBuilder builder(std::move(boxes));
    const auto edges = edges_of(span);
    builder.place_edge(edges[0], u, [&](int k) { return at(k, 0); });
    builder.place_edge(edges[1], u, [&](int k) { return at(k, v.total()); });
    builder.place_edge(edges[2], v, [&](int k) { return at(0, k); });
    builder.place_edge(edges[3], v, [&](int k) { return at(u.total(), k); });
    for (int i = 0; i < u.total(); ++i) {
        for (int j = 0; j < v.total(); ++j)
            builder.add_quad(at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1));
    }
    return builder.finish(drift, span.points);
}

PatchMesh divided_mid_patch(const TrianglePatch& patch, Division division) {
    const int n = division.total();
    const std::vector<GridPoint> grid = triangle_points(division.segments);
    std::vector<Bounds> boxes(triangle_size(n), no_box);
    double drift = 0;
    for (const TriangleCell& cell : triangle_cells(division.pieces)) {
        TrianglePatch part{patch.degree};
        set_net(part, triangle_part(lift(patch.points, patch.weights), patch.degree, cell, division.pieces),
                !patch.weights.empty());
        const std::vector<Bounds> own = slefe_boxes(part, division.segments);
        drift = std::max(drift, drift_of(part, own, division.segments));
        for (std::size_t k = 0; k < own.size(); ++k) {
            const GridPoint step = grid[k].x * (cell[1] - cell[0]) + grid[k].y * (cell[2] - cell[0]);
            Bounds& box = boxes[triangle_index(n, division.segments * cell[0] + step)];
            box = joined(box, own[k]);
        }
    }
    MeshBuilder builder(std::move(boxes));
    const auto edges = edges_of(patch);
    builder.place_edge(edges[0], division, [&](int k) { return triangle_index(n, k, 0); });
    builder.place_edge(edges[1], division, [&](int k) { return triangle_index(n, 0, k); });
    builder.place_edge(edges[2], division, [&](int k) { return triangle_index(n, k, n - k); });
    for (const auto& [a, b, c] : triangle_cells(n)) {
        builder.add_triangle(triangle_index(n, a), triangle_index(n, b), triangle_index(n, c));
    }
    return builder.finish(drift, patch.points);
}

}  // namespace enclosure

using namespace enclosure;

MidMesh mid_patch(const SurfaceSpan& span, int segments_u, int segments_v) {
    check_span(span);
    check_table(span.degree_u, segments_u);
    check_table(span.degree_v, segments_v);
    return divided_mid_patch(span, {1, segments_u}, {1, segments_v}).mesh;
}

MidMesh mid_patch(const TrianglePatch& patch, int segments) {
    validate(patch);
    check_table(patch.degree, segments);
    return divided_mid_patch(patch, {1, segments}).mesh;
}

}  // namespace sleve
