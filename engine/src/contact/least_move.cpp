#include "engine/src/contact/least_move.hpp"

#include <algorithm>

namespace sleve::detail {

std::optional<Vec3> least_move(std::span<const Constraint> constraints) {
    // The answer is the foot of the origin on none of the planes, on one, or where two or three of them meet.
    std::optional<Vec3> best;
    const auto offer = [&](const Vec3& move) {
        const double rounding = 1e-9 * glm::length(move);
        const auto is_met = [&](const Constraint& one) {
            return glm::dot(one.normal, move) >= one.depth - rounding;
        };
        if (is_finite(move) && (!best || squared(move) < squared(*best)) &&
            std::ranges::all_of(constraints, is_met))
            best = move;
    };
    const auto offer_meeting = [&](const Constraint& x, const Constraint& y, const Constraint& z) {
        const Vec3 across = glm::cross(y.normal, z.normal);
        const double volume = glm::dot(x.normal, across);
        if (volume == 0) return;
        offer((x.depth * across + glm::cross(x.normal, z.depth * y.normal - y.depth * z.normal)) / volume);
    };
    offer(Vec3(0));
    for (const Constraint& one : constraints) {
        if (one.depth > 0) offer(one.depth * one.normal);
    }
    // A single plane that is enough is also the deepest, so nothing is shorter.
    if (best) return best;
    for (auto x = constraints.begin(); x != constraints.end(); ++x) {
        for (auto y = x + 1; y != constraints.end(); ++y) {
            offer_meeting(*x, *y, {glm::cross(x->normal, y->normal), 0});
            for (auto z = y + 1; z != constraints.end(); ++z) offer_meeting(*x, *y, *z);
        }
    }
    return best;
}

}  // namespace sleve::detail
