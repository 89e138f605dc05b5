#include "engine/src/contact/depth_bounds.hpp"

#include "engine/src/model/leaves.hpp"
#include "engine/src/model/winding.hpp"
#include "engine/src/query/nearest.hpp"

namespace sleve::detail {
namespace {

/// Balls within one shape that touch it at a point, in A's coordinates, from the point itself up to the
/// largest.
SmallList<Ball, 12> balls_at(const ContactProblem& problem, int side, const Vec3& point, const Vec3& inward,
                             double depth) {
    const Model& model = side == 0 ? problem.a.model : problem.b->model;
    const Frame frame = side == 0 ? Frame{} : problem.pair.b_to_a;
    const FlatBody dot;
    SmallList<Ball, 12> balls;
    balls.add({point, -problem.pair.pad});
    // Where a hole's lid is, is not known.
    for (double radius = depth; !balls.is_full() && !model.has_holes();) {
        const Vec3 center = point + radius * inward;
        const Vec3 own = frame.undo(center);
        NearestSearch search(problem.context, {.tolerance = problem.tolerance / 16, .enough = -infinity});
        search.search(BodyPair(model.body, {}, dot.body(), {Mat3(1), own + model.body.origin}));
        const Nearest& nearest = search.nearest();
        const bool is_in = nearest.upper < 0 || (search.lower() > 0 && is_inside(model, own, problem.context,
                                                                                 false, problem.is_planar));
        const double room = nearest.upper < 0 ? -nearest.upper : search.lower();
        if (is_in) balls.add({center, room - problem.pair.pad});
        if ((is_in && room > radius - problem.tolerance / 8) || problem.context.has_run_out()) break;
        // The next ball passes through the point and through what spoiled this one.
        const Vec3 spoiler =
            frame(nearest.point_a + nearest.radius_a * nearest.normal - model.body.origin) - point;
        const double next = squared(spoiler) / (2 * glm::dot(spoiler, inward));
        radius = next > 0 && next < 0.99 * radius ? next : radius / 2;
        if (radius < problem.tolerance) break;
    }
    return balls;
}

}  // namespace

double depth_by_balls(const ContactProblem& problem, const WayOut& way) {
    double lower = 0;
    for (const PointPair& obstacle : way.obstacles()) {
        const Vec3& normal = obstacle.normal();
        const Vec3 on_a = obstacle.point[0] + problem.pair.a.radius_of(obstacle.element[0]) * normal;
        const Vec3 on_b =
            obstacle.point[1] - way.move() - problem.pair.b.radius_of(obstacle.element[1]) * normal;
        const auto of_a = balls_at(problem, 0, on_a, -normal, way.depth());
        for (const Ball& y : balls_at(problem, 1, on_b, normal, way.depth())) {
            for (const Ball& x : of_a)
                lower = std::max(lower, x.radius + y.radius - glm::distance(x.center, y.center));
        }
    }
    return lower;
}

bool is_convex(Context& context, const Model& model) {
    if (model.patches.size() == 1 && model.patches[0].net.is_straight()) return true;
    if (!model.info.closed || model.has_holes() || model.components.size() != 1) return false;
    const Body& body = model.body;
    const bool is_planar = model.info.dimension == 2;
    return std::ranges::all_of(model.patches, [&](const Patch& patch) {
        const Element element{&patch};
        const Face& face = body.face(patch);
        if (element.is_cap() || face.radius > 0 || face.outward == 0) return false;
        const Jet jet = element.evaluate(context.simd, Vec2(0.5));
        const Vec3 normal = unit_or(glm::cross(jet.u, is_planar ? Vec3(0, 0, 1) : jet.v), Vec3(0)) *
                            static_cast<double>(face.outward);
        const double lowest = -element.support_bound(context.simd, -normal);
        const double flat = 4 * body.pad + body.seam_width;
        return element.support_bound(context.simd, normal) <= lowest + flat &&
               (normal == Vec3(0) || extent_of(context, body, normal, flat).bound <= lowest + 2 * flat);
    });
}

}  // namespace sleve::detail
