// `contacts` between a shape and a convex solid.
#include "enclosure/src/float_mode.hpp"
#include "engine/src/contact/ids.hpp"
#include "engine/src/convex/extremes.hpp"
#include "engine/src/convex/minima.hpp"

namespace sleve::detail {
namespace {

void append_contacts(const ConvexScene& scene, std::vector<Contact>& out) {
    thread_local std::vector<Touch> minima;
    thread_local std::vector<ManifoldPoint> manifold;
    find_minima(scene, minima);
    make_manifold(scene, minima, manifold);
    const BodyPair& pair = scene.pair;
    for (const auto& [touch, extreme] : manifold) {
        const Vec3 normal = pair.direction_in_world(touch.normal);
        const Vec3 point_a = pair.point_in_world(touch.on_a) + pair.a.radius_of(touch.piece) * normal;
        const double distance = scene.distance(touch);
        out.push_back({point_a, point_a + distance * normal, normal, distance, 0,
                       pair.a.locate(*touch.piece.patch, touch.at)});
        out.back().id = feature_id(out.back(), extreme);
    }
}

}  // namespace
}  // namespace sleve::detail

namespace sleve {

Report contacts(const Shape& a, const Pose& pose_a, const Convex& b, const Pose& pose_b,
                std::vector<Contact>& out, const ContactOptions& options) noexcept {
    const detail::IeeeMode ieee;
    out.clear();
    const detail::Placed placed_a(a, pose_a);
    const detail::Placed placed_b(a, pose_b);
    if (!placed_a.is_valid || !placed_b.is_valid) return {Status::invalid_pose};
    const detail::Model& model = a.model();
    const detail::ConvexBody convex(b);
    const double tolerance = convex.tolerance(options.tolerance, model);
    if (!convex.is_valid() || std::isnan(tolerance) ||
        !(options.margin >= 0 && std::isfinite(options.margin)) || options.budget < 0) {
        return {Status::invalid_argument};
    }

    Report report;
    const detail::CapLease caps;
    double scale = 0;
    const auto against = [&](const detail::Body& body) {
        const detail::BodyPair pair(body, placed_a.world, convex.body(), placed_b.world);
        if (tolerance < 4 * pair.pad) report.status = Status::precision_limit;
        // Rounding must not lose shapes that exactly touch.
        const double margin = options.margin + std::max(4 * pair.pad, tolerance / 16);
        const detail::ConvexScene scene{
            pair,   model,          convex,      std::max(tolerance, 4 * pair.pad),
            margin, options.budget, report.work, *caps};
        scale = std::max(scale, scene.scale);
        detail::append_contacts(scene, out);
    };
    if (model.has_body()) against(model.body);
    const Vec3 center = carried(convex.body().origin, placed_b.world, placed_a.world);
    for (const detail::Plane& plane : model.planes)
        against(detail::FlatBody(plane, center, convex.body().reach + tolerance, true).body());
    if (report.work.pieces > options.budget) report.status = Status::budget_exhausted;

    std::sort(out.begin(), out.end(),
              [](const Contact& x, const Contact& y) { return x.distance < y.distance; });
    detail::settle_ids(out, placed_a.world, placed_b.world, scale / 4,
                       options.cache != nullptr ? &options.cache->state().for_shapes(model, model) : nullptr);
    return report;
}

}  // namespace sleve
