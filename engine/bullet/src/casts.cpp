#include "engine/bullet/src/casts.hpp"

#include "engine/bullet/src/convert.hpp"
#include "engine/bullet/src/partner.hpp"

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

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
