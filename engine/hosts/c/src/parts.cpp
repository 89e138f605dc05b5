// Parts from arrays.
#include "boundary.hpp"

namespace sleve::c {
namespace {

template <class T>
std::vector<T> copy_of(const T* items, size_t count, const char* name) {
    const std::span<const T> view = array(items, count, name);
    return {view.begin(), view.end()};
}

std::vector<double> weights_of(const double* weights, size_t count) {
    return copy_of(weights, weights == nullptr ? 0 : count, "weights");
}

Mesh mesh_of(const sleve_polygons& polygons) {
    return {points_of(polygons.points, polygons.point_count),
            copy_of(polygons.face_sizes, polygons.face_count, "face_sizes"),
            copy_of(polygons.indices, polygons.index_count, "indices")};
}

CageTags tags_of(const sleve_cage_tags& tags) {
    if ((tags.flags & ~uint32_t{SLEVE_CHAIKIN_CREASES | SLEVE_SMOOTH_TRIANGLES}) != 0)
        refuse("tags has unknown flags");
    CageTags result{
        .holes = copy_of(tags.holes, tags.hole_count, "holes"),
        .boundary =
            choice(tags.boundary,
                   {BoundaryRule::edge_only, BoundaryRule::edge_and_corner, BoundaryRule::none}, "boundary"),
        .chaikin_creases = (tags.flags & SLEVE_CHAIKIN_CREASES) != 0,
        .smooth_triangles = (tags.flags & SLEVE_SMOOTH_TRIANGLES) != 0};
    for (const sleve_crease& crease : array(tags.creases, tags.crease_count, "creases")) {
        result.creases.push_back({crease.from, crease.to, crease.sharpness});
    }
    for (const sleve_corner& corner : array(tags.corners, tags.corner_count, "corners")) {
        result.corners.push_back({corner.vertex, corner.sharpness});
    }
    return result;
}

Curve curve_of(const sleve_curve& curve) {
    return {.points = points_of(curve.points, curve.point_count),
            .knots = copy_of(curve.knots, curve.knot_count, "knots"),
            .weights = weights_of(curve.weights, curve.point_count),
            .dimension = curve.planar != 0 ? 2 : 3,
            .radius = curve.radius};
}

Surface surface_of(const sleve_surface& surface) {
    return {.rows = checked_count(surface.rows, "rows"),
            .columns = checked_count(surface.columns, "columns"),
            .points = points_of(surface.points, surface.rows * surface.columns),
            .knots_u = copy_of(surface.knots_u, surface.knot_count_u, "knots_u"),
            .knots_v = copy_of(surface.knots_v, surface.knot_count_v, "knots_v"),
            .weights = weights_of(surface.weights, surface.rows * surface.columns)};
}

template <class Make>
sleve_code add(const char* function, sleve_parts* parts, const Make& make) noexcept {
    return guarded(function, [&] { required(parts, "parts").list.emplace_back(make()); });
}

}  // namespace
}  // namespace sleve::c

using namespace sleve::c;

sleve_code sleve_parts_create(sleve_parts** out) {
    return create(__func__, out, [] { return std::vector<sleve::Part>(); });
}

void sleve_parts_destroy(sleve_parts* parts) { delete parts; }

sleve_code sleve_add_cage(sleve_parts* parts, const sleve_polygons* cage, const sleve_cage_tags* tags) {
    return add(__func__, parts, [&] {
        sleve::Mesh mesh = mesh_of(input(cage, "cage"));
        return sleve::Cage{std::move(mesh.points), std::move(mesh.face_sizes), std::move(mesh.indices),
                           tags_of(optional_input(tags, "tags"))};
    });
}

sleve_code sleve_add_mesh(sleve_parts* parts, const sleve_polygons* mesh) {
    return add(__func__, parts, [&] { return mesh_of(input(mesh, "mesh")); });
}

sleve_code sleve_add_bicubics(sleve_parts* parts, const double* points, size_t point_count,
                              const int32_t* indices, size_t index_count) {
    return add(__func__, parts, [&] {
        return sleve::Bicubics{points_of(points, point_count), copy_of(indices, index_count, "indices")};
    });
}

sleve_code sleve_add_surface(sleve_parts* parts, const sleve_surface* surface) {
    return add(__func__, parts, [&] { return surface_of(input(surface, "surface")); });
}

sleve_code sleve_add_triangle_patch(sleve_parts* parts, int32_t degree, const double* points,
                                    size_t point_count, const double* weights) {
    return add(__func__, parts, [&] {
        return sleve::TrianglePatch{degree, points_of(points, point_count), weights_of(weights, point_count)};
    });
}

sleve_code sleve_add_curve(sleve_parts* parts, const sleve_curve* curve) {
    return add(__func__, parts, [&] { return curve_of(input(curve, "curve")); });
}

sleve_code sleve_add_region(sleve_parts* parts, const sleve_curve* curves, size_t curve_count,
                            int32_t fill_rule) {
    return add(__func__, parts, [&] {
        sleve::Region region{
            .fill_rule =
                choice(fill_rule, {sleve::FillRule::even_odd, sleve::FillRule::nonzero}, "fill_rule")};
        for (const sleve_curve& curve : array(curves, curve_count, "curves")) {
            region.curves.push_back(curve_of(input(&curve, "a curve")));
            region.curves.back().dimension = 2;
        }
        return region;
    });
}

sleve_code sleve_add_sphere(sleve_parts* parts, const sleve_vec3* center, double radius) {
    return add(__func__, parts, [&] { return sleve::Sphere{vector_of(required(center, "center")), radius}; });
}

sleve_code sleve_add_capsule(sleve_parts* parts, const sleve_vec3* from, const sleve_vec3* to,
                             double radius) {
    return add(__func__, parts, [&] {
        return sleve::Capsule{vector_of(required(from, "from")), vector_of(required(to, "to")), radius};
    });
}

sleve_code sleve_add_box(sleve_parts* parts, const sleve_vec3* half_extents, const sleve_pose* pose) {
    return add(__func__, parts, [&] {
        return sleve::Box{vector_of(required(half_extents, "half_extents")), pose_of(pose)};
    });
}

sleve_code sleve_add_half_space(sleve_parts* parts, const sleve_vec3* normal, double offset) {
    return add(__func__, parts, [&] {
        return sleve::HalfSpace{vector_of(required(normal, "normal")), offset};
    });
}
