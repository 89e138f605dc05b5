#include "engine/src/contact/problem.hpp"

#include "engine/src/model/winding.hpp"
#include "engine/src/query/containment.hpp"

namespace sleve::detail {
namespace {

/// Whether the body, less its radius, lies in the plane z = 0 of the frame that `into` leads to.
bool is_level(const Body& body, const ConvexBody* convex, const Frame& into, double tolerance) {
    const Vec3 up = into.unturn({0, 0, 1});
    const double room = tolerance + 2 * bvh::float_slack * body.reach;
    if (convex != nullptr) {
        return std::max(std::abs(into(convex->support(up)).z), std::abs(into(convex->support(-up)).z)) <=
               room;
    }
    for (int slot = 0; slot < body.nodes->slots(); ++slot) {
        const bvh::OrientedBox box = body.nodes->box(slot);
        if (std::abs(into(box.center).z) + box.reach_along(up) > room) return false;
    }
    return true;
}

}  // namespace

ContactProblem::ContactProblem(Context& shared, const BodyPair& bodies, const Placed& placed_a,
                               const Placed* placed_b, const ConvexBody* convex_b, double asked_tolerance)
    : context(shared),
      pair(bodies),
      a(placed_a),
      b(placed_b),
      convex(convex_b),
      tolerance(std::max(asked_tolerance, 4 * pair.pad)) {
    // A point has no size of its own.
    const auto [smaller, larger] = std::minmax(pair.a.reach, pair.b.reach);
    scale = std::max(smaller > 1e-12 * larger ? smaller : larger, tolerance);

    const Frame& b_to_a = pair.b_to_a;
    const bool is_flat[2]{a.model.info.dimension == 2, b != nullptr && b->model.info.dimension == 2};
    const bool is_upright = std::abs(b_to_a.rotation[2][2]) > 1 - 1e-12;
    if (is_flat[0] && is_flat[1]) {
        is_planar = is_upright && std::abs(b_to_a.translation.z) <= tolerance;
    } else if (is_flat[0]) {
        is_planar = is_level(pair.b, convex, b_to_a, tolerance);
    } else if (is_flat[1] && is_upright) {
        is_planar = is_level(pair.a, nullptr, inverse_of(b_to_a), tolerance);
    }
    set_margin(0, {}, Vec3(0));
}

void ContactProblem::set_margin(double length, const Twist& motion, const Vec3& pivot) {
    // Rounding must not lose shapes that exactly touch.
    margin = length + radii + std::max(4 * pair.pad, tolerance / 16);
    turn = pair.world_a.unturn(motion.angular);
    travel = pair.world_a.unturn(motion.linear) - glm::cross(turn, pair.world_a.undo(pivot) - pair.a.origin);
    const bool b_is_smaller = pair.b.reach < pair.a.reach;
    middle_travel = travel + glm::cross(turn, b_is_smaller ? pair.b_to_a.translation : Vec3(0));
    const double angle = glm::length(turn);
    swing = angle * std::min(pair.a.reach, pair.b.reach);
    // As on a ball of five times the scale, or a flatter one gives a second contact. A turn by t then dips
    // what a contact stands for by at most t² / (4 bend), so a known turn calls for a steeper paraboloid.
    bend = (0.1 + std::min(angle, 0.2)) / scale;
}

BodyPair ContactProblem::shifted(const Vec3& shift) const {
    BodyPair moved = pair;
    moved.b_to_a.translation += shift;
    const double length = glm::length(shift);
    moved.pad += 16 * std::numeric_limits<double>::epsilon() * length;
    moved.box_pad += bvh::float_slack * length;
    return moved;
}

bool ContactProblem::is_contained(const Vec3& shift) const {
    if (!cell.empty() || !is_stored(0)) return false;
    // Whatever lies in a convex solid is found as a crossing.
    if (convex != nullptr)
        return is_inside(a.model, pair.b_to_a(convex->inner_point()) + shift, context, false, is_planar);
    if (b == nullptr)
        return is_inside(a.model, pair.b_to_a(pair.b.patches->net.point(0)) + shift, context, false, false);
    if (!is_stored(1)) return false;
    Placed moved = *b;
    moved.world.translation += pair.direction_in_world(shift);
    return lies_within(context, a, moved, false) || lies_within(context, moved, a, false);
}

std::optional<Vec3> ContactProblem::half_space_normal() const {
    const auto normal_of = [&](const Body& square) {
        const Jet jet = Element{square.patches}.evaluate(context.simd, Vec2(0.5));
        return glm::normalize(glm::cross(jet.u, jet.v));
    };
    if (!is_stored(0)) return normal_of(pair.a);
    if (b != nullptr && !is_stored(1)) return -(pair.b_to_a.rotation * normal_of(pair.b));
    return std::nullopt;
}

}  // namespace sleve::detail
