// The queries of <sleve/intersect.hpp>.
#include <memory>
#include <sleve/intersect.hpp>

#include "queries.hpp"

namespace sleve::c {
namespace {

/// The arrays that the C struct points to.
struct OwnedIntersection : sleve_intersection {
    std::vector<sleve_hit> own_hits;
    std::vector<sleve_overlap> own_overlaps;
    std::vector<std::vector<sleve_vec3>> own_points;
    std::vector<sleve_polyline> own_polylines;
    std::vector<sleve_hit> own_coincident;
};

sleve_hit hit_of(const Hit& hit) {
    return {to_c(hit.point), location_of(hit.location_a), location_of(hit.location_b)};
}

sleve_intersection* intersection_of(const Intersection& found, const sleve_report& report) {
    auto made = std::make_unique<OwnedIntersection>();
    for (const Hit& hit : found.hits) made->own_hits.push_back(hit_of(hit));
    for (const Overlap& overlap : found.overlaps)
        made->own_overlaps.push_back({hit_of(overlap.from), hit_of(overlap.to)});
    for (const std::vector<Vec3>& polyline : found.polylines) {
        std::vector<sleve_vec3>& points = made->own_points.emplace_back();
        for (const Vec3& point : polyline) points.push_back(to_c(point));
    }
    for (const std::vector<sleve_vec3>& points : made->own_points)
        made->own_polylines.push_back({points.data(), points.size()});
    for (const Hit& hit : found.coincident) made->own_coincident.push_back(hit_of(hit));
    static_cast<sleve_intersection&>(*made) = {.report = report,
                                               .hits = made->own_hits.data(),
                                               .hit_count = made->own_hits.size(),
                                               .overlaps = made->own_overlaps.data(),
                                               .overlap_count = made->own_overlaps.size(),
                                               .polylines = made->own_polylines.data(),
                                               .polyline_count = made->own_polylines.size(),
                                               .coincident = made->own_coincident.data(),
                                               .coincident_count = made->own_coincident.size(),
                                               .reserved = {}};
    return made.release();
}

template <class Query>
sleve_code find_intersection(const char* function, sleve_intersection** out, const Query& query) noexcept {
    return guarded(function, [&] {
        required(out, "out") = nullptr;
        Intersection found;
        const sleve_report report = report_of(query(found));
        *out = intersection_of(found, report);
    });
}

}  // namespace
}  // namespace sleve::c

using namespace sleve::c;

sleve_code sleve_intersect(const sleve_shape* a, const sleve_pose* pose_a, const sleve_shape* b,
                           const sleve_pose* pose_b, const sleve_options* options, sleve_intersection** out) {
    return find_intersection(__func__, out, [&](sleve::Intersection& found) {
        return sleve::intersect(shape_of(a, "a"), pose_of(pose_a), shape_of(b, "b"), pose_of(pose_b), found,
                                options_of<sleve::IntersectOptions>(options));
    });
}

sleve_code sleve_self_intersect(const sleve_shape* shape, const sleve_pose* pose,
                                const sleve_options* options, sleve_intersection** out) {
    return find_intersection(__func__, out, [&](sleve::Intersection& found) {
        return sleve::self_intersect(shape_of(shape, "shape"), pose_of(pose), found,
                                     options_of<sleve::IntersectOptions>(options));
    });
}

void sleve_intersection_destroy(sleve_intersection* intersection) {
    delete static_cast<OwnedIntersection*>(intersection);
}

sleve_code sleve_self_collide(const sleve_shape* shape, const sleve_pose* pose, const sleve_options* options,
                              sleve_collide_result* out) {
    return answer(__func__, out, [&] {
        return result_of(sleve::self_collide(shape_of(shape, "shape"), pose_of(pose),
                                             options_of<sleve::IntersectOptions>(options)));
    });
}
