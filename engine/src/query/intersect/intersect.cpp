// `intersect`, `self_intersect` and `self_collide`: the walk over the trees, and who gets each pair of
// leaves.
#include <new>
#include <sleve/intersect.hpp>
#include <tuple>

#include "enclosure/src/float_mode.hpp"
#include "engine/src/query/intersect/assembly.hpp"
#include "engine/src/query/intersect/curve_merge.hpp"

namespace sleve {
namespace detail {
namespace {

struct Goal {
    double tolerance = 0;
    bool is_self = false;
    /// Whether any one find is enough.
    bool stops_at_first = false;
    InteriorFilter interiors{};
};

void exchange_sides(Hit& hit) { std::swap(hit.location_a, hit.location_b); }

/// The traversal's policy for one pair of bodies. `reversed` is the same pair, seen from B.
class Walk {
public:
    Walk(const BodyPair& pair, const BodyPair& reversed, std::span<const Part> parts_a, const Goal& goal,
         Progress& progress)
        : from_a_(pair, goal.tolerance, goal.is_self, goal.interiors, progress),
          from_b_(reversed, goal.tolerance, goal.is_self, goal.interiors, progress),
          surfaces_(from_a_, from_b_, parts_a, goal.stops_at_first),
          boxes_(pair.gap_query()) {
        boxes_.cutoff = pair.box_cutoff(goal.tolerance);
    }

    unsigned test(bvh::Boxes a, bvh::Boxes b, bvh::Lanes& out) {
        if (!from_a_.progress.spend_node()) return 0;
        const unsigned open = box_gaps_(boxes_, a, b, out);
        // A node against itself needs each pair of its slots in one order only.
        constexpr unsigned upper_triangle = 0x8cef;
        return from_a_.is_self && a.node == b.node ? open & upper_triangle : open;
    }
    [[nodiscard]] float cutoff() const {
        return from_a_.progress.is_stopped() ? -std::numeric_limits<float>::infinity() : boxes_.cutoff;
    }
    void enter(bvh::Boxes /*a*/, bvh::Boxes /*b*/, int /*depth*/) const {}

    void leaves(std::uint32_t leaf_a, std::uint32_t leaf_b) {
        ++from_a_.context.work.leaves;
        Element a = from_a_.pair.a.element(leaf_a, from_a_.context.caps);
        Element b = from_a_.pair.b.element(leaf_b, from_a_.context.caps);
        const auto rank = [](const Element& element) {
            return std::tuple(element.is_surface(), element.patch, element.rect.from.x, element.rect.from.y);
        };
        if (from_a_.is_self && rank(b) < rank(a)) std::swap(a, b);
        if (!a.is_surface()) {
            along_a_.search(a, b);
        } else if (!b.is_surface()) {
            along_b_.search(b, a);
        } else {
            surfaces_.search(a, b);
        }
    }

    void report(const Model& a, const Model& b, Intersection& out) {
        const std::size_t hits = out.hits.size();
        const std::size_t overlaps = out.overlaps.size();
        merge_finds(from_b_, b.patches, a.patches, along_b_.finds(), out);
        for (Hit& hit : std::span(out.hits).subspan(hits)) exchange_sides(hit);
        for (Overlap& overlap : std::span(out.overlaps).subspan(overlaps)) {
            exchange_sides(overlap.from);
            exchange_sides(overlap.to);
        }
        merge_finds(from_a_, a.patches, b.patches, along_a_.finds(), out);
        assemble(from_a_, surfaces_.finish(), out);
    }

private:
    PairTester from_a_;
    PairTester from_b_;
    CurveSearch along_a_{from_a_};
    CurveSearch along_b_{from_b_};
    SurfaceSearch surfaces_;
    bvh::GapQuery boxes_;
    bvh::BoxGaps box_gaps_ = bvh::box_gaps();
};

void search_bodies(const BodyPair& pair, const Placed& a, const Placed& b, Goal goal, Progress& progress,
                   Intersection& out) {
    const BodyPair reversed(pair.b, b.world, pair.a, a.world);
    // Bounds need room to close between half the tolerance and three quarters of it.
    if (const double finest = 8 * pair.pad + negligible_length; goal.tolerance < finest) {
        goal.interiors.tolerance = goal.tolerance = finest;
        progress.fall_short();
    }
    Walk walk(pair, reversed, a.model.parts, goal, progress);
    bvh::traverse(pair.a.nodes, pair.b.nodes, walk);
    walk.report(a.model, b.model, out);
}

void search_itself(const Placed& placed, const Goal& goal, Progress& progress, Intersection& out) {
    const Model& model = placed.model;
    if (model.has_body()) {
        // Going through the pose would round the body away from itself.
        BodyPair pair(model.body, {}, model.body, {});
        pair.world_a = placed.world;
        search_bodies(pair, placed, placed, goal, progress, out);
    }
    const Goal plain{goal.tolerance, false, goal.stops_at_first, goal.interiors};
    const auto against = [&](const Body& body, const Plane& plane) {
        const FlatBody square(plane, body.origin, body.reach);
        search_bodies(BodyPair(body, placed.world, square.body(), placed.world), placed, placed, plain,
                      progress, out);
    };
    for (const Plane& plane : model.planes) {
        if (model.has_body()) against(model.body, plane);
        for (const Plane* other = model.planes.data(); other != &plane; ++other)
            against(FlatBody(*other, meeting_point(plane, {}, *other, {}), 1).body(), plane);
    }
}

void search_shapes(const Placed& a, const Placed& b, const Goal& goal, Progress& progress,
                   Intersection& out) {
    if (goal.is_self) return search_itself(a, goal, progress, out);
    for_each_body_pair(a, b, [&](const BodyPair& pair) { search_bodies(pair, a, b, goal, progress, out); });
}

/// Whether the shapes lie in one plane, so that what has a radius is a disc or a band.
bool share_a_plane(const Placed& a, const Placed& b, double tolerance) {
    if (a.model.info.dimension != 2 && b.model.info.dimension != 2) return false;
    const Placed& planar = a.model.info.dimension == 2 ? a : b;
    const Placed& other = a.model.info.dimension == 2 ? b : a;
    const Body& body = other.model.body;
    const Vec3 normal = other.world.unturn(planar.world.rotation[2]);
    const double height =
        glm::dot(planar.world.rotation[2], other.world.translation - planar.world.translation);
    const auto is_level = [&](const Patch& patch) {
        const double* z = patch.net.plane(2);
        return !patch.net.is_surface() &&
               std::all_of(z, z + patch.net.count, [](double value) { return value == 0; });
    };
    const double tilt = glm::length(Vec2(normal)) * (glm::length(body.origin) + body.reach);
    const std::vector<Patch>& patches = other.model.patches;
    return !other.model.has_body() || (std::abs(height + body.origin.z) + tilt <= exact_share * tolerance &&
                                       std::all_of(patches.begin(), patches.end(), is_level));
}

void search_offsets(std::array<const Shape*, 2> shapes, const std::array<Pose, 2>& poses, Goal goal,
                    Progress& progress, Intersection& out) {
    const std::array solids{Placed(*shapes[0], poses[0]), Placed(*shapes[1], poses[1])};
    const bool is_planar = share_a_plane(solids[0], solids[1], goal.tolerance);
    InteriorFilter& interiors = goal.interiors;
    interiors.tolerance = goal.tolerance;
    for (std::size_t k = 0; k < 2; ++k) {
        if (!has_radius(*shapes[k])) continue;
        interiors.offsets[k] = OffsetSurface::of(progress.context, *shapes[k], goal.tolerance, is_planar);
        interiors.worlds[k] = solids[k].world;
        shapes[k] = &interiors.offsets[k]->shape();
        if (!interiors.offsets[k]->is_accurate()) progress.fall_short();
    }
    Intersection found;
    search_shapes(Placed(*shapes[0], poses[0]), Placed(*shapes[1], poses[1]), goal, progress, found);
    const auto restore = [&](Hit& hit) {
        if (interiors.offsets[0]) hit.location_a = interiors.offsets[0]->original(hit.location_a);
        if (interiors.offsets[1]) hit.location_b = interiors.offsets[1]->original(hit.location_b);
    };
    for (Hit& hit : found.hits) restore(hit);
    for (Hit& hit : found.coincident) restore(hit);
    for (Overlap& overlap : found.overlaps) {
        restore(overlap.from);
        restore(overlap.to);
    }
    out = std::move(found);
}

void sort_along_a(Intersection& out) {
    const auto key = [](const Hit& hit) {
        const Location& a = hit.location_a;
        const Location& b = hit.location_b;
        return std::tie(a.part, a.face, a.subface, a.u, a.v, b.part, b.face, b.u);
    };
    const auto is_before = [&](const Hit& first, const Hit& second) { return key(first) < key(second); };
    std::sort(out.hits.begin(), out.hits.end(), is_before);
    std::sort(out.coincident.begin(), out.coincident.end(), is_before);
    std::sort(out.overlaps.begin(), out.overlaps.end(), [&](const Overlap& first, const Overlap& second) {
        return is_before(first.from, second.from);
    });
}

Report run(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b, Intersection& out,
           const IntersectOptions& options, Goal goal) noexcept {
    out.hits.clear();
    out.overlaps.clear();
    out.polylines.clear();
    out.coincident.clear();
    const Placed placed_a(a, pose_a);
    const Placed placed_b(b, pose_b);
    if (!placed_a.is_valid || !placed_b.is_valid) return {.status = Status::invalid_pose};
    goal.tolerance = tolerance_for(options.tolerance, a.model(), b.model());
    if (std::isnan(goal.tolerance) || options.budget < 0) return {.status = Status::invalid_argument};

    Context context(options.budget);
    Progress progress(context);
    try {
        if (has_radius(a) || has_radius(b)) {
            search_offsets({&a, &b}, {pose_a, pose_b}, goal, progress, out);
        } else {
            search_shapes(placed_a, placed_b, goal, progress, out);
        }
    } catch (const Error&) {
        // Only an offset surface beyond the range of coordinates is refused.
        progress.status = Status::invalid_argument;
    } catch (const std::bad_alloc&) {
        progress.status = Status::budget_exhausted;
    }
    sort_along_a(out);
    return {progress.status, context.work};
}

}  // namespace
}  // namespace detail

Report intersect(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b, Intersection& out,
                 const IntersectOptions& options) noexcept {
    const detail::IeeeMode ieee;
    return detail::run(a, pose_a, b, pose_b, out, options, {});
}

Report self_intersect(const Shape& shape, const Pose& pose, Intersection& out,
                      const IntersectOptions& options) noexcept {
    const detail::IeeeMode ieee;
    return detail::run(shape, pose, shape, pose, out, options, {.is_self = true});
}

Collision self_collide(const Shape& shape, const Pose& pose, const IntersectOptions& options) noexcept {
    const detail::IeeeMode ieee;
    Intersection found;
    const Report report = detail::run(shape, pose, shape, pose, found, options, {0, true, true});
    if (found.empty()) {
        const Verdict verdict = report.status == Status::converged ? Verdict::separated : Verdict::touching;
        return {.status = report.status, .verdict = verdict, .work = report.work};
    }
    const Hit hit = !found.hits.empty()         ? found.hits[0]
                    : !found.overlaps.empty()   ? found.overlaps[0].from
                    : !found.coincident.empty() ? found.coincident[0]
                                                : Hit{found.polylines[0][0]};
    const Status status = report.status == Status::precision_limit ? report.status : Status::converged;
    return {status, Verdict::touching, hit.point, hit.point, hit.location_a, hit.location_b, report.work};
}

}  // namespace sleve
