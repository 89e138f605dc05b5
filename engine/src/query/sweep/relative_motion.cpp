#include "engine/src/query/sweep/relative_motion.hpp"

#include <glm/gtc/quaternion.hpp>

namespace sleve::detail {
namespace {

Quat unit_rotation(const Quat& turn) {
    return glm::normalize(turn /
                          std::max({std::abs(turn.w), std::abs(turn.x), std::abs(turn.y), std::abs(turn.z)}));
}

}  // namespace

Path::Path(const Motion& motion) : from(motion.from.translation), to(motion.to.translation) {
    const Quat first = unit_rotation(motion.from.rotation);
    first_rotation = glm::mat3_cast(first);
    if (motion.from.rotation == motion.to.rotation) return;
    const Quat turn = unit_rotation(motion.to.rotation) * glm::conjugate(first);
    const Vec3 axis = (turn.w < 0 ? -1.0 : 1.0) * Vec3(turn.x, turn.y, turn.z);
    const double sine = glm::length(axis);
    if (sine < negligible_length) return;
    rate = 2 * std::atan2(sine, std::abs(turn.w));
    spin = axis * (rate / sine);
}

Mat3 Path::rotation(double time) const {
    return rate == 0 ? first_rotation
                     : glm::mat3_cast(glm::angleAxis(rate * time, spin / rate)) * first_rotation;
}

MotionBounds MovingBody::motion_bounds() const {
    const Vec3 spin = path.spin * path.first_rotation;
    const double off_axis =
        std::max(glm::length(glm::cross(spin, start.origin)), glm::length(glm::cross(spin, end.origin)));
    return {std::max(glm::length(start.origin), glm::length(end.origin)) + reach(),
            off_axis + path.rate * reach(),
            deforms() ? glm::distance(start.origin, end.origin) + start.reach + end.reach : 0};
}

MotionBounds MovingBody::motion_bounds(const MovingElement& element) const {
    // Each bound is convex in the point and in time, so the control points at the two ends give its most.
    const Vec3 spin = path.spin * path.first_rotation;
    MotionBounds most;
    for (int k = 0; k < element.end->net.count; ++k) {
        const Vec3 first = element.start.net().control_point(k) + start.origin;
        const Vec3 last = element.end->net.control_point(k) + end.origin;
        most = {std::max({most.length, squared(first), squared(last)}),
                std::max({most.swing, squared(glm::cross(spin, first)), squared(glm::cross(spin, last))}),
                std::max(most.drift, squared(last - first))};
    }
    return {std::sqrt(most.length), std::sqrt(most.swing), std::sqrt(most.drift)};
}

RelativeMotion::RelativeMotion(const MovingBody& a, const MovingBody& b)
    : a_(a),
      b_(b),
      shift_(b.path.from - a.path.from),
      velocity_((b.path.to - a.path.to) - shift_),
      relative_spin_(b.path.spin - a.path.spin),
      relative_rate_(glm::length(relative_spin_)) {
    for (std::size_t holder = 0; holder < 2; ++holder) {
        const Vec3& spin = (holder == 0 ? a : b).path.spin;
        coriolis_[holder] = std::max(glm::length(2.0 * velocity_ - glm::cross(spin, shift_)),
                                     glm::length(2.0 * velocity_ - glm::cross(spin, shift_ + velocity_)));
    }
    const double span =
        glm::length(shift_) + glm::length(velocity_) + a.motion_bounds().length + b.motion_bounds().length;
    pad_ = std::max(a.start.pad, a.end.pad) + std::max(b.start.pad, b.end.pad) +
           (turns() ? 64 : 16) * machine_epsilon * span;
}

Moment RelativeMotion::at(double time) const {
    const Mat3 rotation_a = a_.path.rotation(time);
    const Mat3 rotation_b = b_.path.rotation(time);
    const Vec3 origin_b = shift_ + time * velocity_ + rotation_b * b_.origin(time);
    return {
        time, rotation_a, {glm::transpose(rotation_a) * rotation_b, origin_b * rotation_a - a_.origin(time)}};
}

// With the holder's spin w, the other's spin w + d, the shift D = D0 + V t between their origins, and a
// point at r from the other's origin that drifts at e, the holder sees the acceleration
//   -w × (2 V - w × D + d × r) + d × ((w + d) × r + 2 e).
double RelativeMotion::acceleration(int holder, const MotionBounds& other) const {
    return side(holder).path.rate *
               (coriolis_[static_cast<std::size_t>(holder)] + relative_rate_ * other.length) +
           relative_rate_ * (other.swing + 2 * other.drift);
}

double RelativeMotion::acceleration(int holder, const MotionBounds& other, const Vec3& direction,
                                    double period) const {
    if (!turns()) return 0;
    const double turning = glm::length(glm::cross(direction, side(holder).path.spin));
    const double leaning = std::min(relative_rate_, glm::length(glm::cross(direction, relative_spin_)) +
                                                        relative_rate_ * turning * period);
    return turning * (coriolis_[static_cast<std::size_t>(holder)] + relative_rate_ * other.length) +
           leaning * (other.swing + 2 * other.drift);
}

Vec3 RelativeMotion::velocity(const Moment& now, const Vec3& on_a, const Vec3& on_b) const {
    const Vec3 arm_a = on_a + a_.origin(now.time);
    const Vec3 arm_b = now.b_to_a.rotation * (on_b + b_.origin(now.time));
    return velocity_ * now.rotation_a + glm::cross(b_.path.spin * now.rotation_a, arm_b) -
           glm::cross(a_.path.spin * now.rotation_a, arm_a);
}

Vec3 RelativeMotion::point_in_world(const Moment& now, const Vec3& on_a) const {
    return a_.path.from + now.time * (a_.path.to - a_.path.from) +
           now.rotation_a * (on_a + a_.origin(now.time));
}

}  // namespace sleve::detail
