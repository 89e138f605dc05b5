#include "engine/hosts/bullet/src/courses.hpp"

#include <BulletDynamics/Dynamics/btRigidBody.h>
#include <BulletDynamics/Featherstone/btMultiBodyLinkCollider.h>

#include "engine/hosts/bullet/src/convert.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {
namespace {

/// Sums the velocities of the base and of each joint on the way to the link.
void follow_link(const btMultiBodyLinkCollider& collider, double seconds, BodyCourse& course) {
    const btMultiBody& tree = *collider.m_multiBody;
    const auto add = [&](const btVector3& linear, const btVector3& angular, const btVector3& about) {
        course.shift +=
            seconds * (to_sleve(linear) + glm::cross(to_sleve(angular), course.center - to_sleve(about)));
        course.turn += seconds * to_sleve(angular);
    };
    add(tree.getBaseVel(), tree.getBaseOmega(), tree.getBasePos());
    for (int index = collider.m_link; index >= 0; index = tree.getParent(index)) {
        const btMultibodyLink& link = tree.getLink(index);
        const btTransform& frame = link.m_cachedWorldTransform;
        for (int dof = 0; dof < link.m_dofCount; ++dof) {
            const btScalar rate = tree.getJointVelMultiDof(index)[dof];
            add(frame.getBasis() * link.getAxisBottom(dof) * rate,
                frame.getBasis() * link.getAxisTop(dof) * rate, frame.getOrigin());
        }
    }
    const int own = collider.m_link;
    const double mass = own < 0 ? tree.getBaseMass() : tree.getLinkMass(own);
    const double force = (own < 0 ? tree.getBaseForce() : tree.getLinkForce(own)).length();
    if (mass > 0) course.fall = seconds * seconds * force / mass;
}

}  // namespace

BodyCourse::BodyCourse(const btCollisionObject& body, const Pose& pose_now, double seconds) {
    pose = pose_now;
    center = to_sleve(body.getWorldTransform().getOrigin());
    is_dynamic = !body.isStaticOrKinematicObject();
    // The solver ignores a static body's velocity.
    if (seconds == 0 || (body.isStaticObject() && !body.isKinematicObject())) return;
    if (const auto* link = btMultiBodyLinkCollider::upcast(&body)) follow_link(*link, seconds, *this);
    const btRigidBody* rigid = btRigidBody::upcast(&body);
    if (rigid == nullptr) return;
    shift = seconds * to_sleve(rigid->getLinearVelocity());
    turn = seconds * to_sleve(rigid->getAngularVelocity());
    if (is_dynamic) {
        most_turn = ANGULAR_MOTION_THRESHOLD;
        fall = seconds * seconds * rigid->getInvMass() * rigid->getTotalForce().length();
    } else {
        pose = pose_at(-1);
        center -= shift;
        lead = shift;
    }
}

SweptBroadphase::SweptBroadphase(btScalar time_step, btOverlappingPairCache* pairs)
    : btDbvtBroadphase(pairs), time_step_(time_step) {
    if (!(time_step > 0)) throw Error("sleve::bullet::SweptBroadphase: the time step is not positive");
}

void SweptBroadphase::setAabb(btBroadphaseProxy* proxy, const btVector3& min, const btVector3& max,
                              btDispatcher* dispatcher) {
    const auto& body = *static_cast<const btCollisionObject*>(proxy->m_clientObject);
    if (btRigidBody::upcast(&body) != nullptr && !body.isKinematicObject())
        return btDbvtBroadphase::setAabb(proxy, min, max, dispatcher);
    const BodyCourse course(body, {}, time_step_);
    const Vec3 farthest = glm::max(to_sleve(max) - course.center, course.center - to_sleve(min));
    const double angle = std::min(2.0, glm::length(course.turn));
    const double pad = course.fall + (angle > 0 ? angle * glm::length(farthest) : 0);
    const Vec3 other_end = course.lead == Vec3(0) ? course.shift : -course.lead;
    btDbvtBroadphase::setAabb(proxy, min + to_bullet(glm::min(other_end, 0.0) - pad),
                              max + to_bullet(glm::max(other_end, 0.0) + pad), dispatcher);
}

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
