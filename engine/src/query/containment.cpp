#include "engine/src/query/containment.hpp"

#include "engine/src/model/seams.hpp"
#include "engine/src/model/winding.hpp"
#include "engine/src/query/nearest.hpp"

namespace sleve::detail {

namespace {

/// Whether a component lies level with the plane z = 0 of another frame, its radius aside.
bool lies_in_plane(const Model& model, std::size_t component, const Frame& into, double slack,
                   const Kernels& simd) {
    const Vec3 up = into.unturn({0, 0, 1});
    return std::ranges::all_of(model.patches, [&](const Patch& patch) {
        return model.body.face(patch).component != component ||
               Element{&patch}.thickness(simd, up) <= 2 * slack;
    });
}

}  // namespace

bool lies_within(const Placed& inner, const Placed& outer, bool half_spaces_too) {
    Context context(0);
    return lies_within(context, inner, outer, half_spaces_too);
}

bool lies_within(Context& context, const Placed& inner, const Placed& outer, bool half_spaces_too) {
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
    for (std::size_t component = 0; component < inner.model.landmarks.size(); ++component) {
        const auto& points = inner.model.landmarks[component];
        if (!std::all_of(points.begin(), points.end(), is_in_bounds)) continue;
        const auto is_in = [&](bool regions_too) {
            return is_inside(solid, into(points[0]), context, half_spaces_too, regions_too);
        };
        // What only passes through a region meets no more than its outline, wherever its landmark is.
        if (is_in(true) &&
            (!solid.has_region || lies_in_plane(inner.model, component, into, slack.z, context.simd) ||
             is_in(false)))
            return true;
    }
    return half_spaces_too &&
           std::any_of(inner.model.planes.begin(), inner.model.planes.end(), [&](const Plane& plane) {
               return is_inside(solid, into(plane.normal * plane.offset - inner.model.body.origin), context,
                                true, false);
           });
}

bool bodies_meet(const Body& first, const Body& second, double distance) {
    Context context(CollideOptions{}.budget);
    NearestSearch search(context, {.tolerance = distance / 2, .enough = distance, .farthest = distance / 2});
    search.search(BodyPair(first, {}, second, {}));
    return search.has_enough() || search.has_unresolved() || search.lower() < distance / 2;
}

}  // namespace sleve::detail
