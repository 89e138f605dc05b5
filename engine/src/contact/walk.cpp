// Carries a pair of points downhill from element to element. Where it stops, nothing of either body goes on
// towards the other, so no seam, inner edge or flush joint is left with a normal of its own.
#include "bvh/src/walk.hpp"
#include "bvh/src/locate.hpp"
#include "engine/src/contact/pair_solver.hpp"
#include "engine/src/geometry/projection.hpp"

namespace sleve::detail {
namespace {

/// Enough to go down to a cap's tip one ring at a time.
constexpr int most_crossings = 48;
/// Enough to go once round an ordinary vertex.
constexpr int most_crossings_without_gain = 4;

/// Slopes. Below the first, a pull is rounding; below the second, it is not followed over a sharp edge.
constexpr double least_slope = 1e-7;
constexpr double least_sharp_slope = 2e-3;

/// Looks among the elements through one point for one that goes on along a direction.
class OnwardSearch {
public:
    OnwardSearch(Context& context, const Body& body, const Vec3& point, const Vec3& way, double slope,
                 double length)
        : context_(context),
          body_(body),
          point_(point),
          way_(way),
          length_(length),
          least_rise_(slope * length / 4 + 4 * body.pad),
          nearest_(length * length * (1 - slope * slope)) {}

    void run() {
        bvh::for_each_leaf_near(body_.nodes, point_, length_ + bvh::float_slack * body_.reach,
                                [&](std::uint32_t leaf) { test(body_.element(leaf, context_.caps)); });
    }

    /// Null until one is found.
    const Patch* patch = nullptr;
    Vec2 at{0};

private:
    /// A ball that touches the point from that direction is empty, unless the element goes on into it.
    void test(const Element& element) {
        if (element.support_bound(context_.simd, way_) < glm::dot(way_, point_) + least_rise_) return;
        const Vec3 center = point_ + length_ * way_;
        if (element.is_cap()) {
            const double span = span_of(*element.patch);
            if (span < length_ / 4 || glm::distance(element.net().point(0), center) > 3 * span + length_)
                return;
            for (const Patch& child : context_.caps.children(*body_.rules, *element.patch)) test({&child});
            return;
        }
        const Vec2 foot = project(context_, element, center, element.rect.middle(), length_ * 1e-4);
        const double miss = squared(element.evaluate(context_.simd, foot).p - center);
        if (miss >= nearest_) return;
        nearest_ = miss;
        patch = element.patch;
        at = foot;
    }

    Context& context_;
    const Body& body_;
    Vec3 point_, way_;
    double length_, least_rise_;
    /// Squared.
    double nearest_;
};

}  // namespace

Vec3 PairSolver::place(PointPair& points, int side, const Vec3& near) const {
    const Body& body = problem_.body(side);
    Context& context = problem_.context;
    Element element = body.element(bvh::locate(body.nodes, near, problem_.tolerance), context.caps);
    Vec2 at = project(context, element, near, element.rect.middle(), problem_.tolerance);
    const Patch* patch = element.patch;
    const Vec2 on_face = patch->place.at(at);
    while (patch->is_cap()) {
        // A cap's tip is on no ring, so once it is this small a ring stands for it.
        const bool is_speck = span_of(*patch) < precision_ || patch->level >= deepest_named_level;
        const auto miss = [&](const Patch& child) {
            return std::pair(child.is_cap() && is_speck, glm::distance(child.place.clamp(on_face), on_face) +
                                                             (child.is_cap() ? negligible_length : 0));
        };
        patch = &*std::ranges::min_element(context.caps.children(*body.rules, *patch), {}, miss);
        at = patch->place.share_of(on_face);
    }
    points.element[side] = {patch};
    points.at(side) = at;
    return points.element[side].evaluate(simd_, at).p;
}

PointPair PairSolver::rough_nearest() const {
    PointPair points;
    const Frame& b_to_a = pair_.b_to_a;
    if (pair_.b.reach < pair_.a.reach || is_convex(1)) {
        place(points, 1, b_to_a.undo(place(points, 0, b_to_a.translation)));
    } else {
        place(points, 0, b_to_a(place(points, 1, b_to_a.undo(Vec3(0)))));
    }
    return points;
}

bool PairSolver::cross_to_neighbour(PointPair& points, int side, const Vec3& way, double slope) const {
    const Body& body = problem_.body(side);
    // The harder pull goes first.
    const double* pull = side == 0 ? points.pull : points.pull + 2;
    for (const int k : {pull[1] > pull[0] ? 1 : 0, pull[1] > pull[0] ? 0 : 1}) {
        if (pull[k] <= std::max(slope / 2, least_slope)) continue;
        const int own_side = 2 * k + (points.at(side)[k] > 0.5 ? 1 : 0);
        const auto beyond =
            body.across(*points.element[side].patch, own_side, points.at(side), problem_.context.caps);
        if (!beyond || beyond->patch->is_cap()) continue;
        if (beyond->kind != EdgeKind::smooth) {
            const Jet jet = Element{beyond->patch}.evaluate(simd_, beyond->at);
            const Vec3 inward = (beyond->side % 2 == 0 ? 1.0 : -1.0) * (beyond->side < 2 ? jet.u : jet.v);
            if (glm::dot(way, inward) <= std::max(slope, least_sharp_slope) * glm::length(inward)) continue;
        }
        points.element[side] = {beyond->patch};
        points.at(side) = beyond->at;
        return true;
    }
    return false;
}

bool PairSolver::cross_by_tree(PointPair& points, int side, const Vec3& way, double slope) const {
    const Body& body = problem_.body(side);
    // Far above the gap of a welded seam, and far below any feature that a contact could feel.
    const double length = 1e-5 * problem_.scale + 1e-7 * body.reach;
    const Vec3 point = side == 0 ? points.point[0] : pair_.b_to_a.undo(points.point[1]);
    OnwardSearch search(problem_.context, body, point, way, slope, length);
    search.run();
    if (search.patch == nullptr) return false;
    points.element[side] = {search.patch};
    points.at(side) = search.at;
    return true;
}

bool PairSolver::cross_downhill(PointPair& points, double slope) const {
    const Vec3 ways[2]{points.normal(), -pair_.b_to_a.unturn(points.normal())};
    bool has_crossed = false;
    for (int side = 0; side < 2; ++side) {
        if (points.pull_on(side) <= std::max(slope, least_slope)) continue;
        Element& element = points.element[side];
        if (element.rect.size() != Vec2(1)) {
            element = {element.patch};
            has_crossed = true;
        } else {
            has_crossed |= cross_to_neighbour(points, side, ways[side], slope);
        }
    }
    slope = std::max(slope, least_sharp_slope);
    for (int side = 0; side < 2 && !has_crossed; ++side)
        has_crossed = points.pull_on(side) > slope && cross_by_tree(points, side, ways[side], slope);
    return has_crossed;
}

PointPair PairSolver::walk(const PointPair& from, double slope) const {
    PointPair best = from;
    PointPair here = from;
    for (int count = 0, idle = 0; count < most_crossings && idle < most_crossings_without_gain; ++count) {
        if (here.gap <= problem_.touching || !cross_downhill(here, slope)) break;
        const double before = here.gap;
        here = nearest(here.element[0], here.element[1], here.witness);
        // Newton's method can go astray between parallel faces, but a steep way down was still there.
        if (slope > 0 && before == best.gap && here.gap > before + problem_.tolerance)
            best.is_settled = false;
        idle = here.gap < best.gap - precision_ ? 0 : idle + 1;
        if (here.gap < best.gap || (!best.is_settled && here.gap < best.gap + precision_)) best = here;
    }
    return best;
}

std::optional<PointPair> PairSolver::walk_through(const PointPair& from, double floor) const {
    PointPair here = from;
    Course course{from.normal()};
    double last_gap = infinity;
    for (int count = 0, idle = 0; count < most_crossings; ++count) {
        const bool is_settled = deepen(here, course);
        if (!(here.gap > floor)) return std::nullopt;
        idle = std::abs(here.gap - last_gap) > precision_ ? 0 : idle + 1;
        last_gap = here.gap;
        if (idle == most_crossings_without_gain) return here;
        if (cross_downhill(here, 0)) continue;
        if (is_settled) return here;
        course.normal = here.normal();
    }
    return std::nullopt;
}

}  // namespace sleve::detail
