#include "engine/hosts/bullet/src/warm_start.hpp"

#include <glm/gtc/quaternion.hpp>

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {
namespace {

Vec3 place(const Pose& pose, const Vec3& point) { return pose.translation + pose.rotation * point; }
Vec3 undo(const Pose& pose, const Vec3& point) {
    return glm::conjugate(pose.rotation) * (point - pose.translation);
}

/// At least how far the smaller shape moves in the other's frame, between two poses of B in A's.
double move_between(const Shape& a, const Shape& b, const Pose& from, const Pose& to) {
    const bool a_is_smaller = a.info().size < b.info().size;
    const ShapeInfo& small = (a_is_smaller ? a : b).info();
    const Vec3 middle = (small.bounds.min + small.bounds.max) / 2.0;
    const Quat turn = to.rotation * glm::conjugate(from.rotation);
    return glm::length(Vec3(turn.x, turn.y, turn.z)) * small.size +
           (a_is_smaller ? glm::distance(undo(from, middle), undo(to, middle))
                         : glm::distance(place(from, middle), place(to, middle)));
}

}  // namespace

void WarmStart::contacts(const Shape& shape, const Pose& pose, const Partner& partner,
                         const Pose& partner_pose, std::vector<Contact>& out, ContactOptions options,
                         double drift) {
    const Pose relative{undo(pose, partner_pose.translation),
                        glm::conjugate(pose.rotation) * partner_pose.rotation};
    const Shape* other = partner.shape();
    if (last_ && other != nullptr && &last_->a.model() == &shape.model() &&
        &last_->b.model() == &other->model() && options.margin <= last_->margin + drift &&
        move_between(shape, *other, last_->pose, relative) <= drift) {
        out = found_;
        for (Contact& contact : out) {
            contact.point_a = place(pose, contact.point_a);
            contact.point_b = place(partner_pose, contact.point_b);
            contact.normal = pose.rotation * contact.normal;
            contact.distance = glm::dot(contact.point_b - contact.point_a, contact.normal);
        }
        return;
    }

    options.cache = &cache_;
    partner.contacts(shape, pose, partner_pose, out, options);
    last_.reset();
    if (other != nullptr) last_ = Query{shape, *other, relative, options.margin};
    found_ = out;
    for (Contact& contact : found_) {
        contact.point_a = undo(pose, contact.point_a);
        contact.point_b = undo(partner_pose, contact.point_b);
        contact.normal = glm::conjugate(pose.rotation) * contact.normal;
    }
}

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
