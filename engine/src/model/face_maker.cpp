#include "engine/src/model/face_maker.hpp"

#include <numeric>

#include "enclosure/src/bezier.hpp"
#include "engine/src/model/parts.hpp"

namespace sleve::detail {
namespace {

using enclosure::Homogeneous;
using enclosure::to_size;

/// A triangular patch over the quad at one of its corners. The quad's map is bilinear, so each step of
/// de Casteljau's algorithm on the triangle raises the degree of the result by one in both directions.
SurfaceSpan quad_of(const TrianglePatch& patch, int corner) {
    const std::array<Vec2, 4> corners = corner_quad(corner);
    if (patch.degree == 1 && patch.weights.empty()) {
        SurfaceSpan flat{1, 1, std::vector<Vec3>(4)};
        for (std::size_t k = 0; k < 4; ++k) {
            const Vec2& at = corners[k];
            flat.points[k] =
                (1 - at.x - at.y) * patch.points[0] + at.x * patch.points[2] + at.y * patch.points[1];
        }
        return flat;
    }
    std::vector<std::vector<Homogeneous>> grid{enclosure::lift(patch.points, patch.weights)};
    for (int order = 1; order <= patch.degree; ++order) {
        const int left = patch.degree - order;
        std::vector next(to_size((order + 1) * (order + 1)),
                         std::vector(enclosure::triangle_size(left), Homogeneous(0)));
        for (int cell = 0; cell < order * order; ++cell) {
            for (int k = 0; k < 4; ++k) {
                const int i = cell / order + k / 2;
                const int j = cell % order + k % 2;
                const double share =
                    (k / 2 == 0 ? order - i : i) * (k % 2 == 0 ? order - j : j) / (1.0 * order * order);
                std::vector<Homogeneous> net = grid[to_size(cell)];
                enclosure::triangle_step(net, left + 1, corners[to_size(k)]);
                std::vector<Homogeneous>& sum = next[to_size(i * (order + 1) + j)];
                for (std::size_t point = 0; point < sum.size(); ++point) sum[point] += share * net[point];
            }
        }
        grid = std::move(next);
    }
    std::vector<Homogeneous> net;
    net.reserve(grid.size());
    for (const auto& cell : grid) net.push_back(cell[0]);
    SurfaceSpan span{patch.degree, patch.degree};
    enclosure::set_net(span, net, !patch.weights.empty());
    return span;
}

}  // namespace

std::array<Vec2, 4> corner_quad(int corner) {
    const std::array corners{Vec2(0, 0), Vec2(1, 0), Vec2(0, 1)};
    const Vec2 tip = corners[to_size(corner)];
    return {tip, (tip + corners[to_size((corner + 2) % 3)]) / 2.0,
            (tip + corners[to_size((corner + 1) % 3)]) / 2.0, Vec2(1.0 / 3)};
}

RuleBook FaceMaker::compile_cages(std::span<const Part> parts) {
    for (const Part& part : parts) {
        const auto* cage = std::get_if<Cage>(&part);
        cage_faces_.push_back(cage != nullptr ? compile_cage(*cage, compiler_) : std::vector<CageFace>{});
    }
    return compiler_.finish();
}

void FaceMaker::add_part(int index, const Part& part) {
    part_ = index;
    std::visit([this](const auto& kind) { this->add(kind); }, part);
}

void FaceMaker::add_face(Face face, std::size_t sides, const int* vertices) {
    face.part = part_;
    face.first_half_edge = static_cast<std::uint32_t>(model_.half_edges.size());
    face.half_edge_count = static_cast<std::uint16_t>(sides);
    for (std::size_t side = 0; side < sides; ++side) {
        model_.half_edges.push_back({.face = static_cast<std::uint32_t>(model_.faces.size())});
        vertex_numbers.push_back(vertices == nullptr
                                     ? no_index
                                     : static_cast<std::uint32_t>(first_number_ + to_size(vertices[side])));
    }
    model_.faces.push_back(face);
}

Patch FaceMaker::patch_of(std::span<const Vec3> points, std::span<const double> weights, int degree_u,
                          int degree_v) {
    const std::size_t count = points.size();
    double heaviest = 1;
    bool rational = false;
    if (!weights.empty()) {
        const auto [least, most] = std::minmax_element(weights.begin(), weights.end());
        heaviest = *most;
        rational = *least < *most;
        weight_ratio = std::max(weight_ratio, *most / *least);
    }
    highest_degree = std::max({highest_degree, degree_u, degree_v});
    planes_.resize(4 * count);
    for (std::size_t k = 0; k < count; ++k) {
        const double weight = rational ? weights[k] / heaviest : 1;
        for (int axis = 0; axis < 3; ++axis) planes_[to_size(axis) * count + k] = weight * points[k][axis];
        planes_[3 * count + k] = weight;
    }
    return {.net = {planes_.data(), static_cast<std::uint16_t>(count), static_cast<std::uint8_t>(degree_u),
                    static_cast<std::uint8_t>(degree_v), rational},
            .place = {},
            .face = static_cast<std::uint32_t>(model_.faces.size() - 1)};
}

void FaceMaker::add(const Cage& cage) {
    std::vector<std::size_t> starts(cage.face_sizes.size());
    std::exclusive_scan(cage.face_sizes.begin(), cage.face_sizes.end(), starts.begin(), std::size_t{0});
    const int count = choices_.choose([&] { return static_cast<int>(cage_faces_[to_size(part_)].size()); });
    std::vector<Vec3> points;
    for (std::size_t k = 0; k < to_size(count); ++k) {
        const CageFace* face = choices_.is_recording() ? &cage_faces_[to_size(part_)][k] : nullptr;
        const int index = choices_.choose([&] { return face->face; });
        const int rule = choices_.choose([&] { return face->rule; });
        points.resize(
            to_size(choices_.choose([&] { return static_cast<int>(compiler_.inputs(rule).size()); })));
        for (std::size_t input = 0; input < points.size(); ++input) {
            const int vertex = choices_.choose(
                [&] { return static_cast<int>(face->vertices[compiler_.inputs(rule)[input]]); });
            points[input] = cage.points[to_size(vertex)];
        }
        add_face({.index = index}, to_size(cage.face_sizes[to_size(index)]),
                 &cage.indices[starts[to_size(index)]]);
        Patch cap = patch_of(points, {}, 1, 1);
        cap.rule = rule;
        cutter_.add(cap);
    }
    first_number_ += cage.points.size();
    patch_count += count;
    highest_degree = std::max(highest_degree, 3);
}

void FaceMaker::add_span(int index, const SurfaceSpan& span, const int* vertices) {
    add_face({.index = index}, 4, vertices);
    Patch patch = patch_of(span.points, span.weights, span.degree_u, span.degree_v);
    patch.place = {span.from, span.to};
    cutter_.add(patch);
}

void FaceMaker::add_triangle(int index, int mesh_triangle, const TrianglePatch& patch, const int* vertices) {
    add_face({.index = index, .mesh_triangle = mesh_triangle, .is_triangle = true}, 3, vertices);
    for (int corner = 0; corner < 3; ++corner) {
        const SurfaceSpan span = quad_of(patch, corner);
        Patch quad = patch_of(span.points, span.weights, patch.degree, patch.degree);
        quad.corner = static_cast<std::int16_t>(corner);
        quad.smooth_sides = high_u | high_v;
        cutter_.add(quad);
    }
}

void FaceMaker::add(const Bicubics& patches) {
    SurfaceSpan span{3, 3, std::vector<Vec3>(16)};
    for (std::size_t first = 0; first < patches.indices.size(); first += 16) {
        for (std::size_t k = 0; k < 16; ++k)
            span.points[k] = patches.points[to_size(patches.indices[first + k])];
        add_span(static_cast<int>(first / 16), span);
        ++patch_count;
    }
}

void FaceMaker::add(const Surface& surface) {
    for (const SurfaceSpan& span : bezier_spans(surface)) {
        add_span(0, span);
        ++patch_count;
    }
}

void FaceMaker::add(const TrianglePatch& patch) {
    add_triangle(0, -1, patch);
    ++patch_count;
}

void FaceMaker::add(const Mesh& mesh) {
    const int* indices = mesh.indices.data();
    const auto point = [&](int vertex) { return mesh.points[to_size(vertex)]; };
    int face = 0;
    for (const int size : mesh.face_sizes) {
        const int count = *triangles_++;
        if (count == 0)
            add_span(face,
                     {1, 1, {point(indices[0]), point(indices[3]), point(indices[1]), point(indices[2])}},
                     indices);
        for (int k = 0; k < count; ++k, triangles_ += 3) {
            const std::array corners{indices[triangles_[0]], indices[triangles_[1]], indices[triangles_[2]]};
            add_triangle(face, size == 3 ? -1 : k,
                         {1, {point(corners[0]), point(corners[2]), point(corners[1])}}, corners.data());
        }
        indices += size;
        ++face;
    }
    first_number_ += mesh.points.size();
    patch_count += face;
}

void FaceMaker::add(const Curve& curve, int index, int region) {
    const bool bounds_region = curve.dimension == 2 && curve.radius == 0;
    for (const CurveSpan& span : bezier_spans(curve)) {
        add_face({.index = index, .region = bounds_region ? region : -1, .radius = curve.radius}, 2);
        Patch patch = patch_of(span.points, span.weights, static_cast<int>(span.points.size()) - 1, 0);
        patch.place = {{span.from, 0}, {span.to, 0}};
        cutter_.add(patch);
    }
    ++curve_count;
}

void FaceMaker::add(const Region& region) {
    int index = 0;
    const std::size_t first = model_.faces.size();
    for (const Curve& curve : region.curves) add(curve, index++, 1 + part_);
    for (Face& face : std::span(model_.faces).subspan(first))
        face.fills_nonzero = region.fill_rule == FillRule::nonzero;
}

void FaceMaker::add(const Sphere& sphere) {
    add_face({.radius = sphere.radius}, 0);
    Patch patch = patch_of({&sphere.center, 1}, {}, 0, 0);
    patch.place.to = Vec2(0);
    cutter_.add(patch);
}

void FaceMaker::add(const Capsule& capsule) {
    add_face({.radius = capsule.radius}, 0);
    Patch patch = patch_of(std::array{capsule.from, capsule.to}, {}, 1, 0);
    patch.place.to.y = 0;
    cutter_.add(patch);
}

void FaceMaker::add(const Box& box) { add(mesh_of(box)); }

void FaceMaker::add(const HalfSpace& /*half*/) {}

}  // namespace sleve::detail
