// The mid-structure of a whole shape: triangles through the centres of its cells' boxes.
#include <set>

#include "enclosure/src/float_mode.hpp"
#include "engine/src/meshing/cells.hpp"
#include "engine/src/meshing/tubes.hpp"
#include "engine/src/model/parts.hpp"

namespace sleve::detail::meshing {
namespace {

/// The facet through the centres of a cell's boxes. Triangles on it are within `error` of the surface.
struct MidFacet {
    MidFacet(const Cell& cell, const Facet& base) : facet(base) {
        const Mat3 axes = base.axes();
        for (std::size_t k = 0; k < 4; ++k) {
            facet.corners[k] += axes * enclosure::centre_of(cell.boxes[k]);
            error = std::max(error, enclosure::diagonal(cell.boxes[k]) / 2);
        }
        error += facet.triangulation_error();
    }

    Facet facet;
    double error = 0;
};

bool is_near_enough(const Cell& cell, const Facet& base, double tolerance) {
    // In tolerances. The rest is for vertices that neighbours share or add.
    constexpr double first_error = 0.8;
    return MidFacet(cell, base).error <= first_error * tolerance;
}

/// Triangles that collapsed to an edge or a point are mostly on the border of others. The rest, where the
/// surface has no area, become polylines.
void add_remains(Tessellation& mesh, std::set<std::pair<int, int>> remains) {
    if (remains.empty()) return;
    std::vector<bool> is_end(mesh.points.size());
    for (const auto& [from, to] : remains) is_end[to_size(from)] = is_end[to_size(to)] = true;
    for (const Triangle& triangle : mesh.triangles) {
        for (std::size_t k = 0; k < 3; ++k) {
            if (!is_end[to_size(triangle[k])]) continue;
            remains.erase({triangle[k], triangle[k]});
            remains.erase(std::minmax(triangle[k], triangle[(k + 1) % 3]));
        }
    }
    for (const auto& [from, to] : remains) {
        mesh.polylines.push_back({mesh.points[to_size(from)]});
        if (to != from) mesh.polylines.back().push_back(mesh.points[to_size(to)]);
    }
}

/// Each cell wants its vertices on its own mid-facet. They settle between, and what that costs a cell is
/// added to its error.
class MidSurface {
public:
    MidSurface(const Model& model, double tolerance)
        : tolerance_(tolerance), complex_(model, tolerance, {is_near_enough, 2}) {
        for (const Cell& cell : complex_.cells) facets_.emplace_back(cell, complex_.facet(cell));
        do {
            complex_.trace_borders();
            place_points();
        } while (split_coarse_cells());
    }

    Tessellation mesh(const Vec3& origin) {
        Tessellation mesh{.error = error_};
        mesh.points.reserve(points_.size());
        for (const Vec3& point : points_) mesh.points.push_back(point + origin);
        mesh.normals.assign(points_.size(), Vec3(0));
        next_normal_.assign(points_.size(), 0);
        BorderCutter cutter;
        std::vector<BorderPoint> shading;
        std::set<std::pair<int, int>> remains;
        for (const Cell& cell : complex_.cells) {
            const auto border = complex_.border(cell);
            shading.assign(border.begin(), border.end());
            for (BorderPoint& point : shading)
                point.vertex = normal_index(mesh.normals, point.vertex, complex_.normal(cell, point.place));
            const double orientation = complex_.orientation(cell);
            for (const Triangle& triangle : cutter.cut(border, complex_.vertices)) {
                const Triangle corners = vertices_of(border, triangle, orientation);
                if (is_collapsed(corners)) {
                    remains.insert(std::minmax({corners[0], corners[1], corners[2]}));
                    continue;
                }
                mesh.triangles.push_back(corners);
                mesh.corner_normals.push_back(vertices_of(shading, triangle, orientation));
            }
        }
        add_remains(mesh, std::move(remains));
        return mesh;
    }

private:
    void place_points() {
        std::vector sums(complex_.vertices.size(), enclosure::Homogeneous(0));
        for (std::size_t index = 0; index < facets_.size(); ++index) {
            // The cell with the least room has the most say.
            const double room = 1 - facets_[index].error / tolerance_;
            for (const auto& [vertex, place] : complex_.border(complex_.cells[index])) {
                const Vec3 wish = facets_[index].facet.at(place) - complex_.vertices[vertex];
                sums[to_size(vertex)] += enclosure::Homogeneous(wish, 1) / (room * room);
            }
        }
        points_.clear();
        for (const auto& sum : sums)
            points_.push_back(complex_.vertices[enclosure::count_of(points_)] + Vec3(sum) / sum.w);
    }

    bool split_coarse_cells() {
        error_ = 0;
        const std::size_t count = facets_.size();
        for (std::size_t index = 0; index < count; ++index) {
            double stray = 0;
            for (const auto& [vertex, place] : complex_.border(complex_.cells[index]))
                stray = std::max(stray, squared(points_[to_size(vertex)] - facets_[index].facet.at(place)));
            const double error = facets_[index].error + std::sqrt(stray);
            error_ = std::max(error_, error);
            if (error <= tolerance_) continue;
            complex_.split(index);
            facets_[index] = mid_facet(index);
        }
        while (facets_.size() < complex_.cells.size()) facets_.push_back(mid_facet(facets_.size()));
        return error_ > tolerance_;
    }

    [[nodiscard]] MidFacet mid_facet(std::size_t index) const {
        return {complex_.cells[index], complex_.facet(complex_.cells[index])};
    }

    /// A vertex's first normal has its own index, and any others follow in a chain.
    int normal_index(std::vector<Vec3>& normals, int vertex, const Vec3& normal) {
        std::size_t index = to_size(vertex);
        // Normals within about a tenth of a degree shade alike.
        constexpr double same_cosine = 1 - 1e-6;
        while (normals[index] != Vec3(0) && glm::dot(normals[index], normal) < same_cosine) {
            if (next_normal_[index] == 0) {
                next_normal_[index] = normals.size();
                next_normal_.push_back(0);
                normals.emplace_back(0);
            }
            index = next_normal_[index];
        }
        normals[index] = normal;
        return static_cast<int>(index);
    }

    double tolerance_;
    CellComplex complex_;
    std::vector<MidFacet> facets_;
    std::vector<Vec3> points_;
    std::vector<std::size_t> next_normal_;
    double error_ = 0;
};

void add_tube(Tessellation& mesh, const Tube& tube) {
    append_triangles(mesh.triangles, tube.triangles, mesh.points.size());
    append_triangles(mesh.corner_normals, tube.triangles, mesh.normals.size());
    mesh.normals.insert(mesh.normals.end(), tube.directions.begin(), tube.directions.end());
    const double radius = (tube.inner_radius + tube.outer_radius) / 2;
    append_points(mesh.points, tube, radius);
    mesh.error = std::max(mesh.error, tube.outer_radius - radius);
}

void add_polyline(Tessellation& mesh, Spine spine) {
    if (spine.points.empty()) return;
    mesh.polylines.push_back(std::move(spine.points));
    mesh.error = std::max(mesh.error, spine.error);
}

}  // namespace
}  // namespace sleve::detail::meshing

namespace sleve {

Tessellation tessellate(const Shape& shape, double tolerance) {
    const detail::IeeeMode ieee;
    using namespace detail;
    using namespace detail::meshing;
    const Model& model = shape.model();
    check_mesh_tolerance(model, tolerance);
    if (!model.has_body()) return {};
    const double rounding = weld_of(model);
    const double allowed = tolerance - 2 * rounding;
    Tessellation mesh = MidSurface(model, allowed).mesh(model.body.origin);
    for (const Part& part : shape.parts()) {
        if (const auto* region = std::get_if<Region>(&part)) {
            for (const Curve& curve : region->curves) add_polyline(mesh, spine_of(curve, allowed));
        } else if (radius_of(part) > 0) {
            add_tube(mesh, tube_of(part, 2 * allowed, rounding));
        } else {
            add_polyline(mesh, spine_of(part, allowed));
        }
    }
    mesh.error += rounding;
    return mesh;
}

}  // namespace sleve
