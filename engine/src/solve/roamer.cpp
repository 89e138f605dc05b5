#include "engine/src/solve/roamer.hpp"

#include "bvh/src/locate.hpp"

namespace sleve::detail {
namespace {

/// The change of parameters that best gives this move, to first order.
Vec2 step_for(const Jet& jet, const Vec3& move) {
    const double uu = squared(jet.u) + 1e-100;
    const double vv = squared(jet.v) + 1e-100;
    const double uv = glm::dot(jet.u, jet.v);
    const Vec2 along{glm::dot(move, jet.u), glm::dot(move, jet.v)};
    return Vec2(vv * along.x - uv * along.y, uu * along.y - uv * along.x) / (uu * vv * (1 + 1e-9) - uv * uv);
}

}  // namespace

Vec2 Roamer::move(const Kernels& simd, CapStore& caps, const Jet& jet, const Vec2& from, const Vec2& to) {
    const Vec2 inside = Rect{}.clamp(to);
    if (inside == to) return to;
    const Vec2 by = to - from;
    const Vec3 point =
        jet.p + by.x * (jet.u + by.x / 2 * jet.uu + by.y * jet.uv) + by.y * (jet.v + by.y / 2 * jet.vv);
    // A long step is a rough one, so any leaf near its end will do.
    const double near = std::max(2e-3 * body_.reach, glm::distance(point, jet.p) / 4);
    const std::uint32_t leaf = bvh::locate(body_.nodes, point, near);
    const Element next = body_.element(leaf, caps);
    if (next.patch == element_.patch) {
        is_fenced_ = true;
        return inside;
    }
    leaf_ = leaf;
    element_ = {next.patch};
    const Jet there = next.evaluate(simd, next.rect.middle());
    return Rect{}.clamp(next.rect.middle() + step_for(there, point - there.p));
}

}  // namespace sleve::detail
