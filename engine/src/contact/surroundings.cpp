#include "engine/src/contact/surroundings.hpp"

#include "engine/src/contact/corners.hpp"
#include "engine/src/contact/pair_solver.hpp"
#include "engine/src/model/winding.hpp"
#include "engine/src/query/nearest.hpp"

namespace sleve::detail {
namespace {

/// Neighbours that rise at less than this slope go unseen.
constexpr double least_slope = 3e-3;

Vec3 away_from(const Facing& facing, int side) {
    return side == 0 ? facing.witness.normal : -facing.witness.normal;
}

/// Steps off the surface along `way`. If nothing is nearer than the starting point, `way` is in the
/// surface's cone of normals there. A wall that rises beside the patch does not count against it, or
/// whatever is pushed into a corner would lose its floor.
bool stays_nearest(const ContactScene& scene, const Facing& facing, int side, const Vec3& way) {
    const Frame& b_to_a = scene.pair.b_to_a;
    const Patch& patch = *facing.patch[side];
    const double length = scene.probe_length();
    const Vec3 point = facing.point[side] + length * way;
    Body body = scene.body(side);
    body.origin = Vec3(0);
    const double slack = length * least_slope * least_slope / 2 +
                         (is_tip(scene, patch) ? 4 * scene.tip_size() : 0) + 16 * body.pad;
    const double radius = body.face(patch).radius;
    const double wall = length / 2 - radius;
    const double clear = length - slack - radius;
    const bool may_have_wall = facing.gap < 0 && facing.pull_on(side) < 0.2;
    Context context(1000);
    NearestSearch search(
        context,
        {.tolerance = slack / 4, .enough = may_have_wall ? wall : clear + slack / 4, .farthest = clear});
    const FlatBody dot;
    search.search(BodyPair(body, {}, dot.body(), {Mat3(1), side == 0 ? point : b_to_a.undo(point)}));
    scene.work.nodes += context.work.nodes;
    scene.work.pieces += context.work.pieces;
    const double nearest = search.nearest().upper;
    return nearest > clear + slack / 4 || (may_have_wall && nearest <= wall);
}

/// A side's point moved about `length` in from the edges of its patch.
Vec3 inset(const ContactScene& scene, const Facing& facing, int side, double length,
           const Vec2& slide = Vec2(0)) {
    const Patch& patch = *facing.patch[side];
    const double share = std::min(0.5, length / (span_of(patch) + 1e-100));
    const Vec3 point = scene.simd.jet(patch.net, glm::clamp(facing.at(side) + slide, share, 1 - share)).p;
    return side == 0 ? point : scene.pair.b_to_a(point);
}

/// The change in a side's parameters that moves its point by about `move`, along its face.
Vec2 slide_for(const ContactScene& scene, const Facing& facing, int side, const Vec3& move) {
    const Vec3 own = side == 0 ? move : scene.pair.b_to_a.unturn(move);
    const Jet jet = scene.simd.jet(facing.patch[side]->net, facing.at(side));
    return {glm::dot(own, jet.u) / (squared(jet.u) + 1e-200),
            glm::dot(own, jet.v) / (squared(jet.v) + 1e-200)};
}

/// An edge that has passed through a sheet or a thin wall is not inside it, and the point across from it is
/// on or outside its own solid. This looks farther along its face, up to where that comes back out.
bool has_other_inside(const ContactScene& scene, const Facing& facing, int solid) {
    const int other = 1 - solid;
    const bool is_at_edge = facing.is_held(2 * solid) || facing.is_held(2 * solid + 1);
    if (!is_at_edge) return false;
    for (const double depths : {0.25, 0.95 / std::max(facing.pull_on(solid), level_slope)}) {
        const Vec3 along = inset(scene, facing, solid, -depths * facing.gap) - facing.point[solid];
        if (scene.is_in(solid, inset(scene, facing, other, 0, slide_for(scene, facing, other, along))))
            return true;
        // The other's patch may end just there, with its face going on in the next.
        const Vec3 level = along - glm::dot(along, facing.witness.normal) * facing.witness.normal;
        if (are_polygons(facing) && facing.is_at_corner(solid) && facing.pull_on(other) < level_slope &&
            scene.is_in(solid, facing.point[other] + level))
            return true;
    }
    return false;
}

}  // namespace

bool ContactScene::is_in(int side, const Vec3& point) const {
    const Vec3 own = side == 0 ? point : pair.b_to_a.undo(point);
    return is_inside(model(side), own + (body(side).origin - model(side).body.origin));
}

bool is_exposed(const ContactScene& scene, const Facing& facing, int side) {
    const bool is_held = facing.is_held(2 * side) || facing.is_held(2 * side + 1);
    const bool is_level = facing.pull_on(side) < least_slope / 4;
    if (!facing.is_at_pole[side] && (!is_held || is_level)) return true;
    return stays_nearest(scene, facing, side, away_from(facing, side));
}

bool is_end_of_slide(const ContactScene& scene, const Facing& facing, int side, const Vec3& way) {
    const bool held_u = facing.is_held(2 * side);
    const bool held_v = facing.is_held(2 * side + 1);
    if (!held_u && !held_v) return true;
    const Vec3 normal = away_from(facing, side);
    Vec3 onward = way;
    if (held_u != held_v) {
        // Along one edge the slide was free, so only the way across it is in question.
        const Jet jet = scene.simd.jet(facing.patch[side]->net, facing.at(side));
        const Mat3 turn = side == 0 ? Mat3(1) : scene.pair.b_to_a.rotation;
        const Vec3 edge = unit_or(turn * (held_u ? jet.v : jet.u), Vec3(0));
        const Vec3 out =
            turn * (held_u ? jet.u : jet.v) * (facing.at(side)[held_u ? 0 : 1] < 0.5 ? -1.0 : 1.0);
        const Vec3 across = out - glm::dot(out, edge) * edge;
        onward = unit_or(across - glm::dot(across, normal) * normal, way);
    }
    return stays_nearest(scene, facing, side, glm::normalize(normal + level_slope * onward));
}

bool is_buried(const ContactScene& scene, const Facing& facing, int side) {
    const Model& model = scene.model(side);
    if (model.components.size() + model.planes.size() < 2) return false;
    const double length = scene.probe_length();
    const double radius = scene.body(side).face(*facing.patch[side]).radius;
    const Vec3 out = PairSolver(scene, *facing.patch[0], *facing.patch[1]).outward(side, facing.at(side));
    const Vec3 way = out == Vec3(0) ? away_from(facing, side) : out;
    const Vec3 lift = (radius + length / 64) * way;
    if (!scene.is_in(side, inset(scene, facing, side, length) + lift)) return false;
    // A box that is pressed a little into a wall keeps its floor, so look a little way along its face too.
    const Vec3 inward = inset(scene, facing, 1 - side, 8 * length) - facing.point[1 - side];
    const Vec2 slide = slide_for(scene, facing, side, inward);
    return scene.is_in(side, inset(scene, facing, side, length, slide) + lift);
}

bool is_overlap(const ContactScene& scene, const Facing& facing) {
    // No solid is taken to be thinner than this.
    if (-facing.gap < scene.probe_length() / 2) return true;
    const double nudge = -facing.gap / 256;
    return scene.is_in(0, inset(scene, facing, 1, nudge) + nudge * facing.witness.normal) ||
           scene.is_in(1, inset(scene, facing, 0, nudge) - nudge * facing.witness.normal) ||
           has_other_inside(scene, facing, 0) || has_other_inside(scene, facing, 1);
}

}  // namespace sleve::detail
