// `distance`, `collide` and `closest`: three goals for one search.
#include "engine/src/query/proximity.hpp"

#include "enclosure/src/float_mode.hpp"
#include "engine/src/model/parts.hpp"
#include "engine/src/model/winding.hpp"
#include "engine/src/query/cache_state.hpp"
#include "engine/src/query/closest/union_depth.hpp"
#include "engine/src/query/containment.hpp"

namespace sleve {
namespace {

using detail::BodyPair;
using detail::Nearest;
using detail::NearestSearch;
using detail::Placed;

/// The points on the solids' surfaces, or where those overlap, one point of both.
template <class Result>
void set_points(const Nearest& nearest, Result& result) {
    const double radii = nearest.radius_a + nearest.radius_b;
    const Vec3 offset = nearest.point_b - nearest.point_a;
    const Vec3 per_radius = radii > 0 ? offset / std::max(radii, glm::length(offset)) : Vec3(0);
    result.point_a = nearest.point_a + nearest.radius_a * per_radius;
    result.point_b = nearest.point_b - nearest.radius_b * per_radius;
    result.location_a = nearest.location_a;
    result.location_b = nearest.location_b;
}

bool is_known(Bound bound) { return bound >= Bound::automatic && bound <= Bound::aabb; }

/// Whether a point that a search could not prove to be outside every radius may be in several balls at once.
bool may_be_in_union(const Shape& shape, const Nearest& nearest, bool is_converged) {
    const std::span<const Part> parts = shape.parts();
    if (parts.size() == 1 && std::holds_alternative<Sphere>(parts[0])) return false;
    const auto is_thick = [](const Part& part) { return detail::radius_of(part) > 0; };
    return nearest.radius_a > 0 || (!is_converged && std::ranges::any_of(parts, is_thick));
}

/// The surface of the ball that holds a point deepest may lie inside others. This goes on to the boundary of
/// their union. `pair` has the shape's body and the point.
void leave_union(detail::Context& context, const BodyPair& pair, int dimension, double tolerance,
                 Nearest deepest, Closest& result) {
    const Vec3& point = pair.b_to_a.translation;
    const bool is_in_plane = dimension == 2 && std::abs(point.z) <= pair.pad;
    deepest.point_a = pair.world_a.undo(deepest.point_a) - pair.a.origin;
    deepest.normal = pair.world_a.unturn(deepest.normal);
    // The way to the world and back rounds too.
    const double pad = 2 * pair.pad + 8 * detail::machine_epsilon * glm::length(pair.world_a.translation);
    const detail::UnionDepth depth =
        union_depth(context, pair.a, {point, tolerance, pad, is_in_plane ? 2 : 3}, deepest);
    result.lower = std::max(result.lower, depth.lower);
    result.upper = std::max(deepest.upper, depth.upper);
    result.inside = result.inside || depth.lower > 0;
    result.status = context.is_spent() ? Status::budget_exhausted : Status::precision_limit;
    if (!depth.exit || depth.upper <= tolerance) return;
    const Vec3 exit = depth.exit->point_a + depth.exit->radius_a * depth.exit->normal;
    result.point = pair.point_in_world(exit);
    result.normal = pair.direction_in_world(detail::unit_or(exit - point, depth.exit->normal));
    result.location = depth.exit->location_a;
}

}  // namespace

detail::Proximity detail::collide(Context& context, const Placed& a, const Placed& b, double tolerance,
                                  const CollideOptions& options) {
    const double clearance = options.clearance;
    NearestSearch search(context,
                         {tolerance, clearance + tolerance, clearance, options.bound, options.trace});
    for_each_body_pair(a, b, [&](const BodyPair& pair) { search.search(pair); });
    Collision result{.work = context.work};
    if (search.has_enough() || search.has_unresolved() || search.lower() < clearance) {
        if (search.nearest().upper > clearance + tolerance) result.status = search.status();
        set_points(search.nearest(), result);
    } else {
        result.verdict = lies_within(context, a, b) || lies_within(context, b, a) ? Verdict::contained
                                                                                  : Verdict::separated;
    }
    return {result, search.nearest().upper};
}

Distance distance(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b,
                  const DistanceOptions& options) noexcept {
    const detail::IeeeMode ieee;
    if (options.trace != nullptr) options.trace->clear();
    const Placed placed_a(a, pose_a);
    const Placed placed_b(b, pose_b);
    if (!placed_a.is_valid || !placed_b.is_valid) return {.status = Status::invalid_pose};
    const double tolerance = detail::tolerance_for(options.tolerance, a.model(), b.model());
    if (std::isnan(tolerance) || options.budget < 0 || !is_known(options.bound))
        return {.status = Status::invalid_argument};

    detail::Context context(options.budget);
    NearestSearch search(
        context,
        {.tolerance = tolerance, .enough = tolerance, .bound = options.bound, .trace = options.trace});
    for_each_body_pair(placed_a, placed_b, [&](const BodyPair& pair) {
        // A half-space's body is cut anew for each pose.
        if (options.cache != nullptr && &pair.a == &a.model().body && &pair.b == &b.model().body) {
            search.search(pair, options.cache->state().for_shapes(a.model(), b.model()).for_distance);
        } else {
            search.search(pair);
        }
    });
    const Nearest& nearest = search.nearest();
    Distance result{.status = search.status(),
                    .lower = search.has_enough() ? 0 : std::max(0.0, search.lower()),
                    .upper = std::max(0.0, nearest.upper),
                    .normal = nearest.normal,
                    .work = context.work};
    if (result.upper - result.lower <= tolerance) result.status = Status::converged;
    set_points(nearest, result);
    return result;
}

Collision collide(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b,
                  const CollideOptions& options) noexcept {
    const detail::IeeeMode ieee;
    if (options.trace != nullptr) options.trace->clear();
    const Placed placed_a(a, pose_a);
    const Placed placed_b(b, pose_b);
    if (!placed_a.is_valid || !placed_b.is_valid) return {.status = Status::invalid_pose};
    const double tolerance = detail::tolerance_for(options.tolerance, a.model(), b.model());
    const double clearance = options.clearance;
    if (std::isnan(tolerance) || !(clearance >= 0 && std::isfinite(clearance)) || options.budget < 0 ||
        !is_known(options.bound)) {
        return {.status = Status::invalid_argument};
    }

    detail::Context context(options.budget);
    return detail::collide(context, placed_a, placed_b, tolerance, options).collision;
}

Closest closest(const Shape& shape, const Pose& pose, const Vec3& point,
                const ClosestOptions& options) noexcept {
    const detail::IeeeMode ieee;
    const Placed placed(shape, pose);
    if (!placed.is_valid) return {.status = Status::invalid_pose};
    const detail::Model& model = shape.model();
    const double tolerance = detail::tolerance_for(options.tolerance, model, model);
    const Placed probe(shape, {point});
    if (std::isnan(tolerance) || !probe.is_valid || options.budget < 0)
        return {.status = Status::invalid_argument};

    detail::Context context(options.budget);
    NearestSearch search(context, {.tolerance = tolerance, .enough = -detail::infinity});
    const detail::FlatBody dot;
    if (model.has_body()) search.search(BodyPair(model.body, placed.world, dot.body(), probe.world));
    const Vec3 in_shape = placed.world.undo(point);
    for (const detail::Plane& plane : model.planes) {
        search.search(
            BodyPair(detail::FlatBody(plane, in_shape, 0).body(), placed.world, dot.body(), probe.world));
    }
    Nearest nearest = search.nearest();
    // A ball's nearest point lies along the offset from its centre, however short that is.
    if (const Vec3 offset = nearest.point_b - nearest.point_a;
        nearest.radius_a > 0 && glm::length(offset) > tolerance / 4)
        nearest.normal = glm::normalize(offset);
    // Within a radius the signed distance is negative, and its bracket turns round.
    const bool in_radius = nearest.radius_a > 0 && nearest.upper < 0;
    const double lower = std::max(search.lower(), nearest.radius_a > 0 ? -detail::infinity : 0);
    const bool in_solid = detail::is_inside(model, in_shape - model.body.origin, context);
    Closest result{.status = search.status(),
                   .lower = std::max(0.0, in_radius ? -nearest.upper : lower),
                   .upper = std::max(nearest.upper, -lower),
                   .point = nearest.point_a + nearest.radius_a * nearest.normal,
                   .normal = in_solid && nearest.radius_a == 0 ? -nearest.normal : nearest.normal,
                   .inside = in_radius || in_solid,
                   .location = nearest.location_a};
    if (search.lower() < 0 && may_be_in_union(shape, nearest, nearest.upper - search.lower() <= tolerance)) {
        leave_union(context, BodyPair(model.body, placed.world, dot.body(), probe.world),
                    model.info.dimension, tolerance, nearest, result);
    }
    result.work = context.work;
    if (result.upper - result.lower <= tolerance) result.status = Status::converged;
    return result;
}

}  // namespace sleve
