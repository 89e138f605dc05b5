#include "engine/src/solve/placement.hpp"

#include <glm/gtc/quaternion.hpp>

namespace sleve::detail {

Placed::Placed(const Shape& shape, const Pose& pose) : model(shape.model()) {
    constexpr double farthest = 1e17;
    const Quat& turn = pose.rotation;
    const double largest = std::max({std::abs(turn.w), std::abs(turn.x), std::abs(turn.y), std::abs(turn.z)});
    is_valid = largest > 0 && std::isfinite(turn.w) && is_finite({turn.x, turn.y, turn.z}) &&
               squared(pose.translation) <= farthest * farthest;
    if (is_valid) world = {glm::mat3_cast(glm::normalize(turn / largest)), pose.translation};
}

double tolerance_for(const std::optional<double>& given, const Model& a, const Model& b) {
    if (given) return *given > 0 && std::isfinite(*given) ? *given : std::nan("");
    const auto size_of = [](const Model& model) { return model.body.reach > 0 ? model.info.size : infinity; };
    const double size = std::min(size_of(a), size_of(b));
    return 1e-6 * (std::isfinite(size) ? size : 1);
}

BodyPair::BodyPair(const Body& first, const Frame& world_of_a, const Body& second, const Frame& world_of_b)
    : a(first), b(second), world_a(world_of_a) {
    b_to_a = {glm::transpose(world_a.rotation) * world_of_b.rotation,
              carried(b.origin, world_of_b, world_a) - a.origin};
    const double span = glm::length(b_to_a.translation) + a.reach + b.reach;
    constexpr double epsilon = std::numeric_limits<double>::epsilon();
    pad = a.pad + b.pad + 16 * epsilon * (span + glm::length(a.origin) + glm::length(b.origin));
    box_pad = pad + bvh::float_slack * span;
}

bvh::GapQuery BodyPair::gap_query() const {
    bvh::GapQuery query;
    for (int row = 0; row < 3; ++row) {
        query.translation[row] = static_cast<float>(b_to_a.translation[row]);
        for (int column = 0; column < 3; ++column)
            query.rotation[row][column] = static_cast<float>(b_to_a.rotation[column][row]);
    }
    return query;
}

float BodyPair::box_cutoff(double distance) const {
    // The floor keeps boxes that overlap, whose gap is 0, and lengths whose squares would underflow.
    return static_cast<float>(std::clamp(distance + a.radius + b.radius + box_pad, 1e-18, 1e30) * (1 + 1e-7));
}

FlatBody::FlatBody() {
    node_.child[0] = ~0;
    node_.set_box(0, {});
    patch_.net = {coordinates_, 1};
}

FlatBody::FlatBody(const Plane& plane, const Vec3& center, double radius) : FlatBody() {
    const double height = glm::dot(plane.normal, center) - plane.offset;
    const double half = 2 * radius + std::abs(height) / 8 + 1e-12;
    const Mat3 axes = frame_around(plane.normal);
    for (int k = 0; k < 4; ++k) {
        const Vec3 corner = axes * Vec3(k / 2 == 0 ? -half : half, k % 2 == 0 ? -half : half, 0);
        for (int axis = 0; axis < 3; ++axis) coordinates_[4 * axis + k] = corner[axis];
    }
    patch_.net = {coordinates_, 4, 1, 1};
    patch_.place.to = Vec2(0);
    face_.part = plane.part;
    face_.outward = 1;
    node_.set_box(0, {Vec3(0), axes, {half, half, 0}});
    body_.origin = center - height * plane.normal;
    body_.reach = 2 * half;
    body_.pad = 64 * std::numeric_limits<double>::epsilon() * body_.reach;
}

Vec3 meeting_point(const Plane& a, const Frame& world_a, const Plane& b, const Frame& world_b) {
    const Vec3 on_b = b.normal * b.offset;
    const Vec3 normal_a = world_b.unturn(world_a.rotation * a.normal);
    const Vec3 slide = normal_a - glm::dot(normal_a, b.normal) * b.normal;
    // Planes that are parallel but for rounding are taken as parallel.
    if (squared(slide) < 1e-28) return on_b;
    const double height = glm::dot(a.normal, carried(on_b, world_b, world_a)) - a.offset;
    return on_b - slide * (height / squared(slide));
}

}  // namespace sleve::detail
