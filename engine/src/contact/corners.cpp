#include "engine/src/contact/corners.hpp"

namespace sleve::detail {
namespace {

/// In A's coordinates.
Jet placed_jet(const ContactScene& scene, const Facing& facing, int side, const Vec2& at) {
    Jet jet = scene.simd.jet(facing.patch[side]->net, at);
    if (side == 0) return jet;
    const Frame& b_to_a = scene.pair.b_to_a;
    return {b_to_a(jet.p), b_to_a.rotation * jet.u, b_to_a.rotation * jet.v, {}, {}, {}};
}

/// The parameters beneath a point, if they are on that side's patch. Its sides count, so a corner on a seam
/// is found from both faces.
std::optional<Vec2> foot_of(const ContactScene& scene, const Facing& level, int side, const Vec3& point) {
    Vec2 at = level.at(side);
    for (int count = 0; count < 6; ++count) {
        const Jet jet = placed_jet(scene, level, side, at);
        const Vec3 normal = glm::cross(jet.u, jet.v);
        const Vec3 turned = glm::cross(normal, point - jet.p) / (squared(normal) + 1e-300);
        const Vec2 step{glm::dot(turned, jet.v), -glm::dot(turned, jet.u)};
        at += step;
        if (glm::dot(step, step) > 1e-20) continue;
        const Vec2 inside = glm::clamp(at, 0.0, 1.0);
        return glm::distance(at, inside) < 1e-9 ? std::optional(inside) : std::nullopt;
    }
    return std::nullopt;
}

}  // namespace

bool are_polygons(const Facing& facing) {
    return std::all_of(facing.patch, facing.patch + 2, [](const Patch* patch) {
        return patch->net.degree_u == 1 && patch->net.degree_v == 1 && !patch->net.rational;
    });
}

Vec2 lowest_corner(const ContactScene& scene, const Facing& level, int side, const Vec3& tilt) {
    const Vec3 uphill = tilt + (side == 0 ? -level.witness.normal : level.witness.normal);
    const Vec3 own = side == 0 ? uphill : scene.pair.b_to_a.unturn(uphill);
    const Net& net = level.patch[side]->net;
    int lowest = 0;
    for (int k = 1; k < 4; ++k) {
        if (glm::dot(own, net.point(k) - net.point(lowest)) < 0) lowest = k;
    }
    return {lowest >> 1, lowest & 1};
}

std::optional<Facing> corner_on_face(const ContactScene& scene, const Facing& level, int side,
                                     const Vec2& corner) {
    const int other = 1 - side;
    const unsigned sides = side_bit(0, corner.x > 0 ? 1 : 0) | side_bit(1, corner.y > 0 ? 1 : 0);
    if ((level.patch[side]->smooth_sides & sides) != 0) return std::nullopt;
    const Jet tip = placed_jet(scene, level, side, corner);
    const std::optional<Vec2> foot = foot_of(scene, level, other, tip.p);
    if (!foot) return std::nullopt;

    const Jet face = placed_jet(scene, level, other, *foot);
    const Vec3 normal = unit_or(glm::cross(face.u, face.v), Vec3(0));
    const double agreement = glm::dot(normal, level.witness.normal);
    if (std::abs(agreement) < 1 - level_slope * level_slope) return std::nullopt;
    Facing facing{
        .patch = {level.patch[0], level.patch[1]},
        .witness = {side == 0 ? corner : *foot, side == 0 ? *foot : corner, agreement > 0 ? normal : -normal},
        .is_valid = true,
        .held = 3U << 2 * side};
    facing.point[side] = tip.p;
    facing.point[other] = face.p;
    facing.gap = glm::dot(facing.witness.normal, facing.point[1] - facing.point[0]);
    for (int k = 0; k < 2; ++k) {
        const double rise = glm::dot(facing.witness.normal, unit_or(k == 0 ? tip.u : tip.v, Vec3(0)));
        facing.pull[2 * side + k] = (corner[k] > 0) == (side == 0) ? rise : -rise;
    }
    return facing;
}

}  // namespace sleve::detail
