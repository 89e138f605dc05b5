#include "engine/hosts/bullet/src/casts.hpp"

#include "engine/hosts/bullet/src/convert.hpp"
#include "engine/hosts/bullet/src/partner.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {

void cast_ray(const CollisionShape& target, btTriangleRaycastCallback& callback) {
    const Shape& shape = target.shape();
    const Pose pose = target.pose(btTransform::getIdentity());
    const Vec3 from = to_sleve(callback.m_from);
    const double length = glm::distance(from, to_sleve(callback.m_to));
    const Vec3 direction = (to_sleve(callback.m_to) - from) / length;
    // Enough to get clear of a hit, so that it is not found again.
    const double skip = 1e-5 * (std::isfinite(shape.info().size) ? shape.info().size : length);
    const bool skips_backs = (callback.m_flags & btTriangleRaycastCallback::kF_FilterBackfaces) != 0;
    const bool keeps_outward = (callback.m_flags & btTriangleRaycastCallback::kF_KeepUnflippedNormal) != 0;

    // A ray that runs along a surface meets it everywhere.
    constexpr int most_hits = 256;
    double start = 0;
    for (int count = 0; count < most_hits && start < callback.m_hitFraction * length; ++count) {
        const RayHit hit = raycast(shape, pose, {from + start * direction, direction},
                                   {.max_distance = callback.m_hitFraction * length - start});
        if (!hit.hit) return;
        const btScalar fraction = to_bullet((start + hit.distance) / length);
        const bool is_back =
            (skips_backs || keeps_outward) && closest(shape, pose, hit.point + skip * hit.normal).inside;
        if (fraction < callback.m_hitFraction && !(is_back && skips_backs)) {
            callback.m_hitFraction = callback.reportHit(to_bullet(is_back ? -hit.normal : hit.normal),
                                                        fraction, hit.location.part, hit.location.face);
        }
        start += hit.distance + skip / std::max(0.01, -glm::dot(hit.normal, direction));
    }
}

void cast_convex(const CollisionShape& target, btTriangleConvexcastCallback& callback) {
    const Shape& shape = target.shape();
    const Pose pose = target.pose(callback.m_triangleToWorld);
    const HostConvex solid(*callback.m_convexShape, target.getMargin() - callback.m_allowedPenetration);
    Motion motion{to_sleve(callback.m_convexShapeFrom), to_sleve(callback.m_convexShapeTo)};
    const Vec3 path = motion.to.translation - motion.from.translation;
    const double tolerance = 1e-6 * std::min(shape.info().size, size_of(*callback.m_convexShape));
    const auto report = [&](const Vec3& normal, const Vec3& point, double time, const Location& place) {
        if (to_bullet(time) >= callback.m_hitFraction) return;
        callback.reportHit(to_bullet(normal), to_bullet(point), to_bullet(time), place.part, place.face);
    };

    std::vector<Contact> touching;
    constexpr int most_lifts = 4;
    for (int lifts = 0; lifts < most_lifts; ++lifts) {
        const Sweep hit = sweep(shape, {pose, pose}, solid, motion, {.tolerance = tolerance});
        if (hit.impact == Impact::miss) return;
        if (hit.impact == Impact::hit) return report(hit.normal, hit.point, hit.time, hit.location_a);
        if (hit.impact == Impact::gave_up) {
            // The way is clear only this far, so the solid must stop here.
            const Vec3 center = motion.from.translation + hit.time * path;
            const Closest nearest = closest(shape, pose, center);
            if (nearest.location.part >= 0) report(nearest.normal, nearest.point, hit.time, nearest.location);
            return;
        }
        // Lift the path clear of what it starts in, unless it leads farther in.
        const double clearance = 100 * tolerance;
        contacts(shape, pose, solid, motion.from, touching, {.tolerance = tolerance, .margin = clearance});
        Vec3 lift{0};
        for (const Contact& contact : touching) {
            if (glm::dot(path, contact.normal) < -clearance / 2)
                return report(contact.normal, contact.point_a, 0, contact.location_a);
            lift +=
                std::max(0.0, clearance - contact.distance - glm::dot(lift, contact.normal)) * contact.normal;
        }
        motion.from.translation += lift;
        motion.to.translation += lift;
    }
    // Wedged between walls.
    if (!touching.empty()) report(touching[0].normal, touching[0].point_a, 0, touching[0].location_a);
}

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
