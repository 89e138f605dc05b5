#include "engine/hosts/bullet/src/look_ahead.hpp"

#include <BulletDynamics/Dynamics/btRigidBody.h>

#include <algorithm>

#include "engine/hosts/bullet/src/convert.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {
namespace {

// Shares of the smaller shape's size.
constexpr double contact_tolerance = 1e-5;
/// Covers what gravity and other contacts add to a velocity within the step.
constexpr double resting_margin = 0.002;
/// A pair that has moved less than this since its last query keeps its contacts.
constexpr double unnoticed_drift = 1e-4;
/// Beyond this, a contact's tangent plane says little about the surface.
constexpr double widest_margin = 0.05;

const CollisionShape* as_sleve(const btCollisionObjectWrapper& wrapper) {
    const btCollisionShape* shape = wrapper.getCollisionShape();
    return shape->getShapeType() == FAST_CONCAVE_MESH_PROXYTYPE ? static_cast<const CollisionShape*>(shape)
                                                                : nullptr;
}

/// A shape's course over the step, from time 0 to 1.
struct Mover {
    Mover(const btCollisionObjectWrapper& shape, double seconds)
        : wrapper(shape),
          pose(as_sleve(shape) ? as_sleve(shape)->pose(shape.getWorldTransform())
                               : to_sleve(shape.getWorldTransform())),
          center(to_sleve(shape.getCollisionObject()->getWorldTransform().getOrigin())),
          size(size_of(*shape.getCollisionShape())) {
        if (const btRigidBody* body = btRigidBody::upcast(shape.getCollisionObject())) {
            shift = seconds * to_sleve(body->getLinearVelocity());
            turn = seconds * to_sleve(body->getAngularVelocity());
        }
    }

    [[nodiscard]] Quat turned(double time) const {
        const double angle = glm::length(turn);
        if (angle * time == 0) return {1, 0, 0, 0};
        return glm::angleAxis(time * std::min<double>(angle, ANGULAR_MOTION_THRESHOLD), turn / angle);
    }

    [[nodiscard]] Vec3 center_at(double time) const { return center + time * shift; }

    [[nodiscard]] Pose pose_at(double time) const {
        if (time == 0) return pose;
        const Quat rotation = turned(time);
        return {center_at(time) + rotation * (pose.translation - center), rotation * pose.rotation};
    }

    /// How far, at its rate at that time, a point of the body moves in a step.
    [[nodiscard]] Vec3 move_of(const Vec3& point, double time) const {
        return shift + glm::cross(turn, point - center_at(time));
    }

    const btCollisionObjectWrapper& wrapper;
    Pose pose;
    Vec3 center;
    double size;
    Vec3 shift{0};
    Vec3 turn{0};
};

double travel_of(const Mover& a, const Mover& b) {
    const Mover& small = a.size <= b.size ? a : b;
    const btCollisionShape& shape = *small.wrapper.getCollisionShape();
    if (!std::isfinite(small.size)) return 0;
    btVector3 local_middle;
    btScalar radius = 0;
    shape.getBoundingSphere(local_middle, radius);
    const Vec3 middle = to_sleve(small.wrapper.getWorldTransform()(local_middle));
    const double swing = shape.getShapeType() == SPHERE_SHAPE_PROXYTYPE ? 0 : radius;
    return glm::distance(a.move_of(middle, 0), b.move_of(middle, 0)) + swing * glm::distance(a.turn, b.turn);
}

/// The box that A sweeps in B's frame.
Bounds region_of(const Mover& a, const Mover& b, double margin) {
    btVector3 min;
    btVector3 max;
    a.wrapper.getCollisionShape()->getAabb(
        b.wrapper.getWorldTransform().inverseTimes(a.wrapper.getWorldTransform()), min, max);
    const Vec3 move = glm::conjugate(b.pose.rotation) * (a.shift - b.move_of(a.center, 0));
    const double spin = std::min(1.0, glm::distance(a.turn, b.turn));
    const double pad = margin + (spin > 0 ? spin * min.distance(max) / 2 : 0);
    return {to_sleve(min) + glm::min(move, 0.0) - pad, to_sleve(max) + glm::max(move, 0.0) + pad};
}

/// One step of one pair, whose A is a `CollisionShape`.
class Search {
public:
    Search(const Mover& a, const Mover& b, const Partner& partner, std::vector<Contact>& contacts,
           double size)
        : a_(a),
          b_(b),
          shape_(*as_sleve(a.wrapper)),
          partner_(partner),
          contacts_(contacts),
          size_(size),
          widest_(widest_margin * size) {}

    void find_contacts(double time, double margin, WarmStart* warm_start = nullptr) {
        const double skin_a = shape_.getMargin();
        const double skin_b = partner_.skin();
        const ContactOptions options{.tolerance = contact_tolerance * size_,
                                     .margin = margin + skin_a + skin_b};
        if (warm_start != nullptr) {
            warm_start->contacts(shape_.shape(), a_.pose, partner_, b_.pose, contacts_, options,
                                 unnoticed_drift * size_);
        } else {
            partner_.contacts(shape_.shape(), a_.pose_at(time), b_.pose_at(time), contacts_, options);
        }
        for (Contact& contact : contacts_) {
            contact.point_a += skin_a * contact.normal;
            contact.point_b -= skin_b * contact.normal;
            contact.distance -= skin_a + skin_b;
        }
    }

    /// States the contacts of that time as limits on the velocities now.
    void append_contacts(double time, std::vector<SolverPoint>& out) const {
        for (const Contact& contact : contacts_) {
            const double approach = approach_of(contact, time);
            out.push_back({.on = {contact.point_a - time * a_.shift, contact.point_b - time * b_.shift},
                           .normal = contact.normal,
                           .distance = contact.distance + time * approach,
                           .approach = approach,
                           .id = time == 0 ? contact.id : 0,
                           .numbers = {{{contact.location_a.part, contact.location_a.face},
                                        partner_.identify(contact.location_b)}}});
        }
    }

    /// Follows the paths from the contacts of time 0 to the first that would be driven in.
    void append_impact(double travel, std::vector<SolverPoint>& out) {
        // A body that slides along a hollow is always about to sink in a little.
        const double allowed = contacts_.empty() ? 0 : widest_;
        constexpr double most_strides = 32;
        const double stride = std::max(2 * widest_ / travel, 1 / most_strides);
        for (double time = 0;;) {
            const auto worst = std::min_element(
                contacts_.begin(), contacts_.end(),
                [&](const Contact& x, const Contact& y) { return at_end(x, time) < at_end(y, time); });
            if (worst != contacts_.end() && at_end(*worst, time) < -allowed) {
                if (time > 0) append_contacts(time, out);
                return append_backstop(*worst, time, out);
            }
            time = contacts_.empty() ? std::max(first_touch(time), time + 1e-3) : time + stride;
            if (time >= 1) return;
            find_contacts(time, widest_);
        }
    }

private:
    [[nodiscard]] double approach_of(const Contact& contact, double time) const {
        return glm::dot(a_.move_of(contact.point_a, time) - b_.move_of(contact.point_b, time),
                        contact.normal);
    }

    [[nodiscard]] double at_end(const Contact& contact, double time) const {
        return contact.distance - (1 - time) * approach_of(contact, time);
    }

    /// Never later than the truth, and 1 if they do not touch after `time`.
    [[nodiscard]] double first_touch(double time) const {
        const Sweep hit = partner_.sweep(shape_.shape(), {a_.pose_at(time), a_.pose_at(1)},
                                         {b_.pose_at(time), b_.pose_at(1)}, {.tolerance = widest_ / 4});
        return hit.impact == Impact::miss || !(hit.time >= 0) || hit.status == Status::invalid_pose
                   ? 1
                   : time + (1 - time) * hit.time;
    }

    /// A blow off centre is met by spin, and the centre would fly on through the obstacle. So the centre
    /// may go only as far as the contacts at the impact can vouch for.
    void append_backstop(const Contact& impact, double time, std::vector<SolverPoint>& out) const {
        const bool a_is_faster = glm::length(a_.shift) >= glm::length(b_.shift);
        Contact at_center = impact;
        at_center.point_a = at_center.point_b = (a_is_faster ? a_ : b_).center_at(time);
        const double approach = approach_of(at_center, time);
        const double room = std::max(0.0, impact.distance) + widest_ / 2 + time * approach;
        if (approach <= std::max(room, 0.0)) return;
        out.push_back({.on = {at_center.point_a - time * a_.shift, at_center.point_b - time * b_.shift},
                       .normal = impact.normal,
                       .distance = room,
                       .approach = approach,
                       .numbers = {{{-1, -1}, {-1, -1}}},
                       .is_backstop = true});
    }

    const Mover& a_;
    const Mover& b_;
    const CollisionShape& shape_;
    const Partner& partner_;
    std::vector<Contact>& contacts_;
    double size_;
    double widest_;
};

}  // namespace

double travel_between(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b, double seconds) {
    return travel_of({a, seconds}, {b, seconds});
}

void LookAhead::find(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b, double seconds,
                     double margin, std::vector<SolverPoint>& out) {
    const bool is_swapped = as_sleve(a) == nullptr;
    const Mover first(is_swapped ? b : a, seconds);
    const Mover second(is_swapped ? a : b, seconds);
    // A point has no size to go by, and nor has a half-space.
    const auto usable = [](double size) { return size > 0 ? size : std::numeric_limits<double>::infinity(); };
    double size = std::min(usable(first.size), usable(second.size));
    if (!std::isfinite(size)) size = 1;
    const double travel = travel_of(first, second);
    if (!std::isfinite(travel)) return;
    if (seconds > 0)
        margin = std::max(margin, std::min(resting_margin * size + travel, widest_margin * size));

    const btCollisionShape& host = *second.wrapper.getCollisionShape();
    const bool has_triangles = host.isConcave() && as_sleve(second.wrapper) == nullptr;
    if (!partner_.update(host,
                         has_triangles ? region_of(first, second, margin + host.getMargin()) : Bounds{}))
        return;

    const std::size_t before = out.size();
    Search search(first, second, partner_, contacts_, size);
    search.find_contacts(0, margin, &warm_start_);
    search.append_contacts(0, out);
    if (travel > widest_margin * size) search.append_impact(travel, out);
    for (std::size_t k = before; is_swapped && k < out.size(); ++k) {
        std::swap(out[k].on[0], out[k].on[1]);
        std::swap(out[k].numbers[0], out[k].numbers[1]);
        out[k].normal = -out[k].normal;
    }
}

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
