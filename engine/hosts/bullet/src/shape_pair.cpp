#include "engine/hosts/bullet/src/shape_pair.hpp"

#include <typeinfo>

#include "enclosure/src/float_mode.hpp"
#include "engine/hosts/bullet/src/convert.hpp"
#include "engine/hosts/bullet/src/rtti.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {
namespace {

/// A trigger wants to know what it touches, and not what it is about to.
bool is_solved(const btCollisionObject& a, const btCollisionObject& b) {
    return a.hasContactResponse() && b.hasContactResponse() &&
           !(a.isStaticOrKinematicObject() && b.isStaticOrKinematicObject());
}

}  // namespace

/// The table that an algorithm came from does not tell: a compound uses the stepping one for both.
bool is_stepping(const btManifoldResult& result) {
    return has_rtti(result) && typeid(result) == typeid(btManifoldResult);
}

Bounds swept_box(const btCollisionObjectWrapper& shape, const btCollisionObjectWrapper& other, double seconds,
                 double margin) {
    const btTransform& frame = other.getWorldTransform();
    btVector3 min;
    btVector3 max;
    shape.getCollisionShape()->getAabb(frame.inverseTimes(shape.getWorldTransform()), min, max);
    Bounds box{to_sleve(min) - margin, to_sleve(max) + margin};
    const BodyCourse own(*shape.getCollisionObject(), {}, seconds);
    const BodyCourse others(*other.getCollisionObject(), {}, seconds);
    const Vec3 middle = to_sleve(frame((min + max) / 2));
    const Mat3 to_frame = glm::transpose(to_sleve(frame.getBasis()));
    const Vec3 start = to_frame * (others.lead - own.lead);
    const Vec3 end = start + to_frame * (own.move_of(middle, 0) - others.move_of(middle, 0));
    const double spin = std::min(1.0, glm::distance(own.turn, others.turn));
    const double pad = std::max(own.fall, others.fall) + (spin > 0 ? spin * min.distance(max) / 2 : 0);
    return {box.min + glm::min(start, end) - pad, box.max + glm::max(start, end) + pad};
}

void ShapePair::process(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b, double seconds,
                        btManifoldResult& result) {
    const bool steps = is_stepping(result);
    if (!steps || !is_solved(*a.getCollisionObject(), *b.getCollisionObject())) seconds = 0;
    const bool is_swapped = as_sleve(*a.getCollisionShape()) == nullptr;
    find(is_swapped ? b : a, is_swapped ? a : b, seconds, result.m_closestPointDistanceThreshold, is_swapped);
    if (steps) {
        manifolds_.write(a, b, points_, backstop_);
    } else {
        manifolds_.report(a, b, points_, result);
    }
}

void ShapePair::find(const btCollisionObjectWrapper& own, const btCollisionObjectWrapper& other,
                     double seconds, double margin, bool is_swapped) {
    const detail::IeeeMode ieee;
    points_.clear();
    backstop_.reset();
    const CollisionShape& shape = *as_sleve(*own.getCollisionShape());
    const btCollisionShape& host = *other.getCollisionShape();
    const BodyCourse course_a(*own.getCollisionObject(), shape.pose(own.getWorldTransform()), seconds);
    const BodyCourse course_b(*other.getCollisionObject(), Partner::pose_of(other), seconds);
    const hosts::Mover a{collider_of(shape), course_a.in_general()};
    hosts::Mover b{partner_.follow(host), course_b.in_general()};
    if (seconds > 0)
        margin = std::max(margin, hosts::resting_margin(a, b, std::max(course_a.fall, course_b.fall)));
    if (b.shape == nullptr && b.convex == nullptr) {
        if (!host.isConcave()) return;
        const Bounds region = swept_box(own, other, seconds, margin + b.skin);
        if (!partner_.gather(static_cast<const btConcaveShape&>(host), region, b)) return;
    }
    if (partner_.has_changed()) pair_.tracker.forget();

    const auto translate = [&](const hosts::SolverPoint& source) {
        HostPoint point{
            source, {{{source.places[0].part, source.places[0].face}, partner_.identify(source.places[1])}}};
        point.on[0] += course_a.lead;
        point.on[1] += course_b.lead;
        if (is_swapped) {
            std::swap(point.on[0], point.on[1]);
            std::swap(point.numbers[0], point.numbers[1]);
            for (Vec3* vector : {&point.normal, &point.slide, &point.slip}) *vector = -*vector;
        }
        return point;
    };
    const hosts::Prospect& prospect = seconds > 0 ? pair_.step(a, b, margin) : pair_.touch(a, b, margin);
    for (const hosts::SolverPoint& point : prospect.points) points_.push_back(translate(point));
    if (prospect.backstop) backstop_ = translate(*prospect.backstop);
}

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
