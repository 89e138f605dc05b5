#include "engine/hosts/common/src/deformation.hpp"

#include "bvh/src/locate.hpp"
#include "engine/src/model/deformation.hpp"
#include "engine/src/query/containment.hpp"

namespace sleve::hosts {
namespace {

/// After more steps than this with no refit, the surface is taken to have stood still.
constexpr int longest_period = 8;

/// Where a point on or near `from` is on `to`, less where it was.
Vec3 displacement(const detail::Body& from, const detail::Body& to, const Vec3& point) {
    detail::Context context(0);
    const Vec3 local = point - from.origin;
    const std::uint32_t leaf = bvh::locate(from.nodes, local, 0);
    const detail::Element before = from.element(leaf, context.caps);
    // A leaf is nearly flat, and a velocity need not be exact, so a few steps along each tangent will do.
    Vec2 at = before.rect.middle();
    for (int round = 0; round < 6; ++round) {
        const detail::Jet jet = before.evaluate(context.simd, at);
        const Vec3 tangent = round % 2 == 0 ? jet.u : jet.v;
        if (tangent != Vec3(0))
            at[round % 2] += glm::dot(local - jet.p, tangent) / glm::dot(tangent, tangent);
        at = glm::clamp(at, Vec2(0), Vec2(1));
    }
    return to.origin + to.element(leaf, context.caps).evaluate(context.simd, at).p -
           (from.origin + before.evaluate(context.simd, at).p);
}

}  // namespace

bool share_topology(const Shape& a, const Shape& b) { return a.model().lineage == b.model().lineage; }

double farthest_move(const Shape& from, const Shape& to) {
    const std::vector<Vec3> before = from.control_points();
    const std::vector<Vec3> after = to.control_points();
    double farthest = 0;
    for (std::size_t k = 0; k < before.size(); ++k)
        farthest = std::max(farthest, glm::distance(before[k], after[k]));
    return farthest;
}

void Deformation::follow(Collider& collider) {
    age_ = std::min(age_ + 1, longest_period + 1);
    if (age_ >= period_) from_.reset();
    if (collider.shape == nullptr) return;
    if (!to_ || &to_->model() != &collider.shape->model()) {
        farthest_ = collider.deformation - total_;
        from_ = to_ && farthest_ > 0 && share_topology(*to_, *collider.shape) ? to_ : std::nullopt;
        period_ = age_ <= longest_period ? age_ : 1;
        age_ = to_ ? 0 : longest_period;
        to_ = *collider.shape;
        total_ = collider.deformation;
    }
    if (from_) collider.shape = &*from_;
}

Deformation::Flow Deformation::flow_at(const Pose& pose, const Vec3& point, double time) const {
    if (!from_) return {};
    const detail::DeformationEnds ends(from_->model(), to_->model(), detail::bodies_meet);
    if (!ends.do_match()) return {};
    const Vec3 whole = displacement(ends.start().body, ends.end().body, to_local(pose, point));
    const Vec3 move = pose.rotation * whole / static_cast<double>(period_);
    return {(age_ + time) * move, move};
}

}  // namespace sleve::hosts
