#include "engine/src/query/containment.hpp"

#include "engine/src/model/seams.hpp"
#include "engine/src/model/winding.hpp"
#include "engine/src/query/nearest.hpp"

namespace sleve::detail {

bool lies_within(const Placed& inner, const Placed& outer, bool half_spaces_too) {
    const Model& solid = outer.model;
    const bool has_planes = half_spaces_too && !solid.planes.empty();
    if (!has_planes && !solid.has_solid && !solid.has_region) return false;
    const Frame into = BodyPair(solid.body, outer.world, inner.model.body, inner.world).b_to_a;
    const Vec3 slack{weld_distance * solid.body.reach};
    const Vec3 low = solid.info.bounds.min - solid.body.origin - slack;
    const Vec3 high = solid.info.bounds.max - solid.body.origin + slack;
    // A piece that meets no surface is wholly inside or wholly outside, so any one point of it decides.
    const auto is_in_bounds = [&](const Vec3& landmark) {
        const Vec3 point = into(landmark);
        return has_planes || glm::clamp(point, low, high) == point;
    };
    for (const auto& points : inner.model.landmarks) {
        if (std::all_of(points.begin(), points.end(), is_in_bounds) &&
            is_inside(solid, into(points[0]), half_spaces_too))
            return true;
    }
    return half_spaces_too &&
           std::any_of(inner.model.planes.begin(), inner.model.planes.end(), [&](const Plane& plane) {
               return is_inside(solid, into(plane.normal * plane.offset - inner.model.body.origin));
           });
}

bool bodies_meet(const Body& first, const Body& second, double distance) {
    Context context(CollideOptions{}.budget);
    NearestSearch search(context, {.tolerance = distance / 2, .enough = distance, .farthest = distance / 2});
    search.search(BodyPair(first, {}, second, {}));
    return search.has_enough() || search.has_unresolved() || search.lower() < distance / 2;
}

}  // namespace sleve::detail
