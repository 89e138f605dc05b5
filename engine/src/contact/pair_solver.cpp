#include "engine/src/contact/pair_solver.hpp"

#include "engine/src/geometry/normal.hpp"
#include "engine/src/solve/convex_solver.hpp"
#include "engine/src/solve/separation.hpp"

namespace sleve::detail {
namespace {

/// Newton's method needs three or four; only a degenerate element takes this many.
constexpr int most_steps = 16;

/// In a hollow, Newton's method can leap from side to side. One step that loses is usual, since it leaves the
/// points out of line; after two, this goes back to the best points and allows only shorter steps.
class TrustRegion {
public:
    bool has_failed(PairJet& jet, double distance) {
        losses_ = distance < least_ ? 0 : losses_ + 1;
        if (losses_ == 0) best_ = jet.witness;
        least_ = std::min(least_, distance);
        if (is_narrowed() && losses_ == 0) narrow(jet);
        return losses_ == 2;
    }

    void go_back(const Kernels& simd, const Element& a, const Element& b, PairJet& jet) {
        if (!is_narrowed()) whole_ = {a.rect, b.rect};
        share_ /= 4;
        least_ = infinity;
        jet.move_to(simd, a, b, best_);
        jet.witness.normal = unit_or(jet.offset, best_.normal);
    }

    /// Whether the step ended at the region's edge, and not an element's.
    [[nodiscard]] bool is_stopping(const Element& a, const Element& b, const PairJet& jet,
                                   const Step& step) const {
        const auto stops = [](const Rect& whole, const Rect& part, const Vec2& at) {
            return glm::any((glm::equal(at, part.from) && glm::notEqual(at, whole.from)) ||
                            (glm::equal(at, part.to) && glm::notEqual(at, whole.to)));
        };
        return is_narrowed() &&
               (stops(a.rect, jet.rect_a, step.witness.a) || stops(b.rect, jet.rect_b, step.witness.b));
    }

private:
    [[nodiscard]] bool is_narrowed() const { return share_ < 1; }
    void narrow(PairJet& jet) const {
        const auto around = [&](const Rect& whole, const Vec2& at) {
            return Rect{whole.clamp(at - share_ * whole.size()), whole.clamp(at + share_ * whole.size())};
        };
        jet.rect_a = around(whole_[0], best_.a);
        jet.rect_b = around(whole_[1], best_.b);
    }

    Witness best_;
    double least_ = infinity;
    int losses_ = 0;
    double share_ = 1;
    std::array<Rect, 2> whole_;
};

/// `slope` is the offset's derivative in one parameter.
void set_pull(PointPair& points, int parameter, const Vec3& slope) {
    const Rect& rect = points.element[parameter / 2].rect;
    const int k = parameter % 2;
    const double at = points.at(parameter / 2)[k];
    if (at > rect.from[k] && at < rect.to[k]) return;
    const Vec3 tangent = unit_or(slope, Vec3(0));
    const double rise = glm::dot(points.normal(), tangent);
    points.pull[parameter] = std::max(0.0, at <= rect.from[k] ? rise : -rise);
}

}  // namespace

PointPair PairSolver::described(const Element& a, const Element& b, const PairJet& jet) const {
    PointPair points{{a, b}, jet.witness, {jet.a.p, jet.a.p + jet.offset}};
    points.gap = glm::dot(jet.witness.normal, jet.offset) - extra_radii(a, b);
    for (int parameter = 0; parameter < 4; ++parameter) set_pull(points, parameter, jet.slope[parameter]);
    return points;
}

PointPair PairSolver::against_convex(const Element& a, const Element& b, const Witness& start,
                                     const Vec3* tilt) const {
    const TouchSolver solver(pair_.a, *problem_.convex, pair_.b_to_a, problem_.tolerance, pair_.pad,
                             problem_.context.work);
    const Touch touch = tilt != nullptr ? solver.slide(a, start.a, start.normal, *tilt)
                                        : solver.nearest(a, start.a, start.normal);
    PointPair points{{a, b}, {touch.at, Vec2(0.5), touch.normal}, {touch.on_a, touch.on_b}};
    points.gap = touch.gap - extra_radii(a, b);
    const Jet jet = a.evaluate(simd_, touch.at);
    if (tilt == nullptr) take_flat_normal(points);
    set_pull(points, 0, -jet.u);
    set_pull(points, 1, -jet.v);
    return points;
}

PointPair PairSolver::nearest(const Element& a, const Element& b, const Witness& start,
                              const Useful& useful) const {
    const double radii = extra_radii(a, b);
    if (is_convex(1)) {
        Witness from = start;
        if (from.normal == Vec3(0)) {
            const Jet jet = a.evaluate(simd_, from.a);
            const Vec3 offset = pair_.b_to_a(problem_.convex->inner_point()) - jet.p;
            const Vec3 own = glm::cross(jet.u, jet.v);
            from.normal = unit_or(glm::dot(own, offset) * own, unit_or(offset, {1, 0, 0}));
        }
        const PointPair points = against_convex(a, b, from, nullptr);
        if (points.gap + radii > 0) return points;
        // A thin solid that is apart also has a way out through its far side.
        const PointPair other = against_convex(a, b, {points.at(0), from.b, -points.normal()}, nullptr);
        return other.gap > points.gap ? other : points;
    }
    PairJet jet(simd_, a, b, pair_.b_to_a, start);
    Vec3& normal = jet.witness.normal;
    if (normal == Vec3(0)) normal = jet.first_normal();
    Descent descent;
    TrustRegion trust;
    bool is_settled = false;
    for (int count = 0;; ++count) {
        const double distance = glm::length(jet.offset);
        if (glm::dot(normal, jet.offset) < -0.7 * distance) normal = -normal;
        const bool is_last = is_settled || count == most_steps || distance - radii <= problem_.touching;
        if (is_last || (count > 0 && !descent.is_meeting() && distance - radii > useful.on_slope)) {
            PointPair points = described(a, b, jet);
            points.gap = distance - radii;
            points.is_settled = is_settled && glm::dot(normal, jet.offset) > 0.9 * distance;
            if (is_last || is_on_slope(points)) return points;
        }
        if (trust.has_failed(jet, distance)) {
            trust.go_back(simd_, a, b, jet);
            descent = {};
            continue;
        }
        ++problem_.context.work.newton_steps;
        const Step step = descent.step(jet, distance);
        const double agreement = glm::dot(step.witness.normal, normal);
        if (a.is_cap() || b.is_cap() ? count > 0 || agreement > 0.9
                                     : step.distance() - radii > useful.at_all && agreement > 0.9) {
            // Only the plane is of use, so the points are not evaluated.
            return {{a, b}, step.witness, {step.middle, step.middle}};
        }
        is_settled = std::abs(distance - step.distance()) + (1 - agreement) * distance < precision_ &&
                     !descent.is_meeting() && !trust.is_stopping(a, b, jet, step);
        jet.move_to(simd_, a, b, step.witness);
    }
}

std::optional<PointPair> PairSolver::slide(const PointPair& from, const Vec3& normal,
                                           const Vec3& tilt) const {
    const auto& [a, b] = from.element;
    const Witness start{from.at(0), from.at(1), normal};
    PointPair points;
    if (is_convex(1)) {
        points = against_convex(a, b, start, &tilt);
    } else {
        // With the gap taken out, Newton's method keeps the points exactly in line.
        const Vec3 gap = (from.gap + extra_radii(a, b) + problem_.scale * level_slope) * normal;
        const Frame closed{pair_.b_to_a.rotation, pair_.b_to_a.translation - gap};
        PairJet jet(simd_, a, b, closed, start);
        Tilt tilted{tilt};
        for (int count = 0; count < most_steps; ++count) {
            ++problem_.context.work.newton_steps;
            const Step step = nearing_step(jet, &tilted);
            const Vec3 turn = step.witness.normal - normal;
            tilted.turn = squared(turn) < 4 * squared(tilt) ? turn : Vec3(0);
            const Vec3 before = jet.a.p;
            jet.move_to(simd_, a, b, {step.witness.a, step.witness.b, normal});
            // The next step would be shorter by the square of this one, or the elements are flat.
            const bool is_flat = std::max(a.net().count, b.net().count) <= 2;
            if (is_flat || squared(jet.a.p - before) < precision_ * problem_.scale) break;
        }
        jet.offset += gap;
        points = described(a, b, jet);
    }
    const Vec3 offset = points.point[1] - points.point[0];
    // A host's support function may work in single precision.
    const double in_line = 4 * problem_.tolerance + 1e-6 * problem_.scale;
    if (squared(offset - glm::dot(offset, normal) * normal) > in_line * in_line) return std::nullopt;
    return points;
}

bool PairSolver::deepen(PointPair& points, Course& course) const {
    Vec3& steady_normal = course.normal;
    const auto& [a, b] = points.element;
    const Witness start{points.at(0), points.at(1), steady_normal};
    if (is_convex(1)) {
        points = against_convex(a, b, start, nullptr);
        return true;
    }
    PairJet jet(simd_, a, b, pair_.b_to_a, start);
    bool is_settled = false;
    for (int count = 0; count < most_steps && !is_settled; ++count) {
        ++problem_.context.work.newton_steps;
        // With no distance to go by, a long step on a curved patch cannot be judged, so none is taken.
        const auto near = [&](const Element& element, const Vec2& at) {
            const double stride =
                element.net().degree_u > 1 || element.net().degree_v > 1 ? course.stride : 1;
            return Rect{element.rect.clamp(at - stride), element.rect.clamp(at + stride)};
        };
        jet.rect_a = near(a, jet.witness.a);
        jet.rect_b = near(b, jet.witness.b);
        const Step step = nearing_step(jet);
        const double height = glm::dot(jet.witness.normal, jet.offset);
        const double turned = squared(step.witness.normal - jet.witness.normal);
        is_settled = std::abs(height - step.height) + turned * std::abs(height) < precision_ &&
                     squared(jet.offset) - height * height < precision_ * problem_.scale;
        const Vec3 before = jet.a.p;
        jet.move_to(simd_, a, b, step.witness);
        const Vec3 move = jet.a.p - before;
        if (glm::dot(move, course.last_move) < -squared(course.last_move) / 2)
            course.stride = std::max(course.stride / 2, 0.02);
        course.last_move = move;
        // At a side the normal may swing out sideways. Whether it should depends on what lies beyond.
        constexpr double swing = 0.3;
        if (step.active == 0 || turned < swing * swing) steady_normal = step.witness.normal;
        if (step.active == 0) continue;
        points = described(a, b, jet);
        if (points.pull_on(0) + points.pull_on(1) > 0) return is_settled;
        jet.witness.normal = steady_normal;
    }
    points = described(a, b, jet);
    return is_settled;
}

double PairSolver::support(int side, const Element& element, const Vec3& direction) const {
    const Body& body = problem_.body(side);
    const double radius = (body.radius_of(element) - problem_.radius_left_out(side)) * glm::length(direction);
    if (side == 0) return element.support_bound(simd_, direction) + radius;
    const Vec3 own = pair_.b_to_a.unturn(direction);
    return glm::dot(direction, pair_.b_to_a.translation) + radius +
           (is_convex(1) ? glm::dot(own, problem_.convex->support(own)) : element.support_bound(simd_, own));
}

double PairSolver::plane_gap(const Element& a, const Element& b, const Witness& witness) const {
    if (!is_convex(1)) return detail::plane_gap(simd_, pair_.b_to_a, a, b, witness) - extra_radii(a, b);
    return -support(1, b, -witness.normal) - a.support_bound(simd_, witness.normal, witness.a) -
           extra_radii(a, b);
}

bool PairSolver::is_on_slope(const PointPair& points) {
    for (int parameter = 0; parameter < 4; ++parameter) {
        if (points.pull[parameter] <= level_slope) continue;
        const Element& element = points.element[parameter / 2];
        const double at = points.at(parameter / 2)[parameter % 2];
        if (at > 0 && at < 1) return true;
        if ((element.patch->smooth_sides & side_bit(parameter % 2, at > 0 ? 1 : 0)) != 0) return true;
    }
    return false;
}

Vec3 PairSolver::own_normal(const PointPair& points, int side, bool& is_outward) const {
    const Element& element = points.element[side];
    const int outward = problem_.body(side).face(*element.patch).outward;
    is_outward = outward != 0;
    Vec3 normal{0};
    if (is_convex(side)) {
        // The nearest face of its box, if it is thick enough to tell its faces apart.
        const bvh::OrientedBox& box = problem_.convex->box();
        const Vec3 inside = pair_.b_to_a.undo(points.point[0]) * box.axes;
        Vec3 depth = box.half_extents - glm::abs(inside);
        for (int k = 0; problem_.is_planar && k < 3; ++k) {
            if (std::abs((pair_.b_to_a.rotation * box.axes[k]).z) > 0.9) depth[k] = infinity;
        }
        const int k = depth.x < std::min(depth.y, depth.z) ? 0 : depth.y < depth.z ? 1 : 2;
        normal = std::copysign(1.0, inside[k]) * box.axes[k];
        is_outward = box.half_extents[k] > level_slope * problem_.scale;
    } else if (element.is_surface()) {
        normal = surface_normal(simd_, element.net(), points.at(side));
    } else if (problem_.is_planar) {
        normal = unit_or(glm::cross(element.evaluate(simd_, points.at(side)).u, Vec3(0, 0, 1)), Vec3(0));
    }
    if (outward < 0) normal = -normal;
    return side == 0 ? normal : pair_.b_to_a.rotation * normal;
}

void PairSolver::take_flat_normal(PointPair& points) const {
    for (int side = 0; side < 2; ++side) {
        const Element& element = points.element[side];
        if (!element.is_surface() || element.is_cap() || element.net().count != 4) continue;
        bool is_outward = false;
        const Vec3 flat = own_normal(points, side, is_outward);
        const double agreement = glm::dot(flat, points.normal());
        const Witness square{points.at(0), points.at(1), agreement < 0 ? -flat : flat};
        if (std::abs(agreement) < 1 - level_slope * level_slope / 2 || square.normal == points.normal())
            continue;
        if (plane_gap(points.element[0], points.element[1], square) > points.gap - problem_.tolerance / 2)
            points.witness = square;
    }
}

Vec3 PairSolver::nearest_own_normal(const PointPair& points) const {
    Vec3 best{0};
    for (int side = 0; side < 2 && !is_convex(side); ++side) {
        bool is_outward = false;
        const Vec3 own = own_normal(points, side, is_outward);
        const double agreement = glm::dot(own, points.normal());
        if (std::abs(agreement) > glm::dot(best, points.normal())) best = agreement < 0 ? -own : own;
    }
    return best;
}

}  // namespace sleve::detail
