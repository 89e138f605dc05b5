// `sweep`: each pair of boxes narrows the period in which what it holds can touch.
#include <sleve/query.hpp>

#include "bvh/src/moving_boxes.hpp"
#include "enclosure/src/float_mode.hpp"
#include "engine/src/model/deformation.hpp"
#include "engine/src/query/containment.hpp"
#include "engine/src/query/proximity.hpp"
#include "engine/src/query/sweep/advancement.hpp"
#include "engine/src/solve/convex_body.hpp"

namespace sleve::detail {
namespace {

/// A factor that keeps a bound above its value through a few roundings to single precision.
constexpr double float_rounding = 1 + 1e-6;

/// Boxes that hold a deforming node's contents at the two ends of a period, along its axes at time 0.
/// Between the ends, their linear blend does.
void blend(const bvh::Node& start, const bvh::Node& end, const Period& period, bvh::Node (&out)[2]) {
    float half[3][4]{};
    for (int k = 0; k < 3; ++k) {
        for (int j = 0; j < 3; ++j) {
            for (int slot = 0; slot < 4; ++slot) {
                float share = 0;
                for (int x = 0; x < 3; ++x) share += start.axis[k][x][slot] * end.axis[j][x][slot];
                half[k][slot] += std::abs(share) * end.half_extent[j][slot];
            }
        }
    }
    out[0] = start;
    for (int which = 0; which < 2; ++which) {
        const auto time = static_cast<float>(which == 0 ? period.start : period.end);
        for (int k = 0; k < 3; ++k) {
            for (int slot = 0; slot < 4; ++slot) {
                out[which].center[k][slot] = (1 - time) * start.center[k][slot] + time * end.center[k][slot];
                out[which].half_extent[k][slot] =
                    (1 - time) * start.half_extent[k][slot] + time * half[k][slot];
            }
        }
    }
}

class SweepSearch {
public:
    SweepSearch(Context& context, const RelativeMotion& relative, double tolerance, Sweep& result)
        : relative_(relative), advancement_(context, relative, tolerance, result), result_(result) {
        for (int holder = 0; holder < 2; ++holder) {
            const MovingBody& other = relative.side(1 - holder);
            const MotionBounds bounds = other.motion_bounds();
            accelerations_[holder] = relative.acceleration(holder, bounds);
            // Over a longer period the arcs would blur the boxes, and nothing would be pruned. Both are
            // shares of a reach: how far an arc may bow, times eight, and the least size that is worth
            // keeping sharp.
            constexpr double most_blur = 0.1;
            constexpr double least_size = 0.01;
            const double size = std::max(other.reach(), least_size * relative.side(holder).reach());
            if (bounds.swing > 0 && size > 0)
                longest_ = std::min(longest_, std::sqrt(most_blur * size / (other.path.rate * bounds.swing)));
        }
    }

    void run(const Period& period) {
        if (period.start >= result_.time) return;
        period_ = period;
        depth_ = 0;
        const bvh::Node* root_a = relative_.side(0).start.nodes;
        const bvh::Node* root_b = relative_.side(1).start.nodes;
        if (period.length() <= longest_) {
            bvh::traverse(root_a, root_b, *this);
            return;
        }
        const unsigned used = ((1U << 4 * root_a->slots()) - 1) & 0x1111U * ((1U << root_b->slots()) - 1);
        if ((overlaps(root_a, root_b) & used) == 0 || !advancement_.afford(period.start)) return;
        const double middle = (period.start + period.end) / 2;
        run({period.start, middle});
        run({middle, period.end});
    }

    unsigned test(bvh::Boxes a, bvh::Boxes b, bvh::Lanes& out) {
        const unsigned open = overlaps(a.node, b.node);
        if (open == 0) return 0;
        // The kernel always pairs all slots. With one side held, a row or a column of them is wanted.
        const bool is_all = a.slot == bvh::all_slots && b.slot == bvh::all_slots;
        const int first = a.slot != bvh::all_slots ? 4 * a.slot : is_all ? 0 : b.slot;
        const int stride = b.slot == bvh::all_slots ? 1 : 4;
        const Level& level = levels_[depth_];
        const auto start = static_cast<float>(level.period.start);
        const auto length = static_cast<float>(level.period.length());
        unsigned lanes = 0;
        for (int lane = 0; lane < (is_all ? 16 : 4); ++lane) {
            const int pair = first + stride * lane;
            out.lower[lane] = start + length * level.shares.enter[pair];
            out.key[lane] = level.shares.enter[pair] + 0.25F * level.shares.leave[pair];
            lanes |= (open >> pair & 1U) << lane;
        }
        return lanes;
    }
    [[nodiscard]] float cutoff() const { return static_cast<float>(result_.time * float_rounding); }
    void enter(bvh::Boxes a, bvh::Boxes b, int depth) {
        const auto& [period, shares] = levels_[depth];
        const int pair = 4 * a.slot + b.slot;
        period_ = {period.start + period.length() * shares.enter[pair],
                   period.end - period.length() * (1 - shares.leave[pair])};
        depth_ = depth + 1;
    }
    void leaves(std::uint32_t a, std::uint32_t b) { advancement_.leaves(a, b, period_); }

private:
    struct Level {
        Period period;
        bvh::Overlaps shares;
    };

    bvh::NodeEnds ends_of(int side, const bvh::Node* node, const Period& period) {
        const MovingBody& moving = relative_.side(side);
        if (!moving.deforms()) return {{node, node}};
        blend(*node, moving.end.nodes[node - moving.start.nodes], period, blends_[side]);
        return {{&blends_[side][0], &blends_[side][1]}};
    }

    /// Tests two nodes over the current period, into the current level.
    unsigned overlaps(const bvh::Node* a, const bvh::Node* b) {
        const Period period{period_.start, std::min(period_.end, result_.time)};
        if (period.length() <= 0 || !advancement_.afford_node(period.start)) return 0;
        bvh::Passage passages[2];
        double apart = 0;
        for (int end = 0; end < 2; ++end) {
            const Frame frame = relative_.at(end == 0 ? period.start : period.end).b_to_a;
            const Vec3 back = frame.undo(Vec3(0));
            apart = std::max(apart, squared(back));
            for (int row = 0; row < 3; ++row) {
                passages[0].translation[end][row] = static_cast<float>(frame.translation[row]);
                passages[1].translation[end][row] = static_cast<float>(back[row]);
                for (int column = 0; column < 3; ++column) {
                    passages[0].rotation[end][row][column] = passages[1].rotation[end][column][row] =
                        static_cast<float>(frame.rotation[column][row]);
                }
            }
        }
        const MovingBody& first = relative_.side(0);
        const MovingBody& second = relative_.side(1);
        const double slack = first.start.radius + second.start.radius + 2 * relative_.pad() + least_box_gap +
                             2 * bvh::float_slack * (std::sqrt(apart) + first.reach() + second.reach());
        for (int holder = 0; holder < 2; ++holder) {
            passages[holder].slack = static_cast<float>(
                (slack + accelerations_[holder] * period.length() * period.length() / 8) * float_rounding);
        }
        assert(depth_ < most_levels);
        levels_[depth_].period = period;
        return kernel_(ends_of(0, a, period), ends_of(1, b, period), passages[0], passages[1],
                       levels_[depth_].shares);
    }

    /// More than the depths of any two trees together.
    static constexpr int most_levels = 128;

    const RelativeMotion& relative_;
    ConservativeAdvancement advancement_;
    Sweep& result_;
    bvh::MovingBoxes kernel_ = bvh::moving_boxes();
    double accelerations_[2]{};
    double longest_ = 1;
    /// Of the pair of boxes last entered.
    Period period_;
    int depth_ = 0;
    Level levels_[most_levels];
    bvh::Node blends_[2][2];
};

/// A shape with its motion.
struct MovingShape {
    MovingShape(const Shape& shape, const Motion& motion)
        : ends(shape.model(), (motion.deformed != nullptr ? *motion.deformed : shape).model(), bodies_meet),
          start(ends.start()),
          end(ends.end()),
          path(motion) {}

    DeformationEnds ends;
    const Model& start;
    const Model& end;
    Path path;

    [[nodiscard]] MovingBody body() const { return {path, start.body, end.body}; }
};

class ShapeSweep {
public:
    ShapeSweep(Context& context, double tolerance, Sweep& result)
        : context_(context), tolerance_(tolerance), result_(result) {}

    void run(const MovingShape& a, const MovingBody& b) {
        if (a.start.has_body()) search(a.body(), b);
        for (const Plane& plane : a.start.planes) against_plane(plane, a.path, b, true);
    }

    void run(const MovingShape& a, const MovingShape& b) {
        if (b.start.has_body()) run(a, b.body());
        for (const Plane& plane : b.start.planes) {
            if (a.start.has_body()) against_plane(plane, b.path, a.body(), false);
            for (const Plane& other : a.start.planes) between_planes(other, a.path, plane, b.path);
        }
    }

private:
    void search(const MovingBody& a, const MovingBody& b) {
        const RelativeMotion relative(a, b);
        // A hit aims at half the tolerance and is judged at an eighth, and both carry the pad.
        const double finest = 16 * relative.pad();
        SweepSearch(context_, relative, std::max(tolerance_, finest), result_).run({});
        if (tolerance_ < finest && result_.impact == Impact::hit) result_.status = Status::precision_limit;
    }

    /// Cuts the plane to a square that reaches wherever the other body can go.
    void against_plane(const Plane& plane, const Path& path, const MovingBody& other, bool plane_is_a) {
        const Vec3 shift = other.path.from - path.from;
        const double travel = glm::length(other.path.to - path.to - shift);
        const MotionBounds bounds = other.motion_bounds();
        const double way =
            travel + bounds.swing + bounds.drift + path.rate * (glm::length(shift) + travel + bounds.length);
        const Vec3 center = (shift + other.path.first_rotation * other.start.origin) * path.first_rotation;
        const FlatBody square(plane, center, other.reach() + way);
        const MovingBody flat{path, square.body(), square.body()};
        plane_is_a ? search(flat, other) : search(other, flat);
    }

    /// Half-spaces that start apart are parallel. The least tilt makes them meet, endlessly far away.
    void between_planes(const Plane& a, const Path& path_a, const Plane& b, const Path& path_b) {
        const Vec3 normal = path_a.first_rotation * a.normal;
        // The relative spin must lie along the normal, and go on doing so as the normal turns.
        const Vec3 spin = path_b.spin - path_a.spin;
        if (squared(glm::cross(spin, normal)) + squared(glm::cross(spin, glm::cross(path_a.spin, normal))) >
            rounding_sine_squared) {
            result_ = {.status = Status::precision_limit};
            return;
        }
        const FlatBody square(b, b.normal * b.offset, 1);
        against_plane(a, path_a, {path_b, square.body(), square.body()}, true);
    }

    Context& context_;
    double tolerance_;
    Sweep& result_;
};

bool has_valid_poses(const Shape& shape, const Motion& motion) {
    return Placed(shape, motion.from).is_valid && Placed(shape, motion.to).is_valid;
}

}  // namespace
}  // namespace sleve::detail

namespace sleve {

Sweep sweep(const Shape& a, const Motion& motion_a, const Shape& b, const Motion& motion_b,
            const SweepOptions& options) noexcept {
    const detail::IeeeMode ieee;
    if (!detail::has_valid_poses(a, motion_a) || !detail::has_valid_poses(b, motion_b))
        return {.status = Status::invalid_pose};
    const detail::MovingShape moving_a(a, motion_a);
    const detail::MovingShape moving_b(b, motion_b);
    const double tolerance = detail::tolerance_for(options.tolerance, a.model(), b.model());
    if (std::isnan(tolerance) || options.budget < 0 || !moving_a.ends.do_match() ||
        !moving_b.ends.do_match()) {
        return {.status = Status::invalid_argument};
    }

    // A hit stops about half the tolerance short, and a sweep from there must not start as an overlap.
    constexpr double overlap_share = 1.0 / 64;
    detail::Context context(options.budget);
    const auto [start, apart] =
        detail::collide(context, {a, motion_a.from}, {b, motion_b.from}, overlap_share * tolerance);
    if (start.verdict != Verdict::separated) {
        // Not being proved apart is no overlap. That takes two points within the tolerance.
        const bool is_proved = start.verdict == Verdict::contained || apart <= tolerance;
        return {.status = is_proved ? Status::converged : start.status,
                .impact = is_proved ? Impact::overlapping : Impact::gave_up,
                .point = start.point_a,
                .location_a = start.location_a,
                .location_b = start.location_b,
                .work = context.work};
    }
    Sweep result{.impact = Impact::miss, .time = 1};
    detail::ShapeSweep(context, tolerance, result).run(moving_a, moving_b);
    result.work = context.work;
    return result;
}

Sweep sweep(const Shape& a, const Motion& motion_a, const Convex& b, const Motion& motion_b,
            const SweepOptions& options) noexcept {
    const detail::IeeeMode ieee;
    if (!detail::has_valid_poses(a, motion_a) || !detail::has_valid_poses(a, motion_b))
        return {.status = Status::invalid_pose};
    const detail::MovingShape moving_a(a, motion_a);
    const detail::ConvexBody convex(b);
    const double tolerance = convex.tolerance(options.tolerance, a.model());
    if (!convex.is_valid() || std::isnan(tolerance) || options.budget < 0 || !moving_a.ends.do_match() ||
        motion_b.deformed != nullptr) {
        return {.status = Status::invalid_argument};
    }

    detail::Context context(options.budget);
    auto& touching = context.scratch<std::vector<Contact>>();
    // Finer than the half of the tolerance at which a hit stops.
    constexpr double overlap_share = 0.25;
    const Report start = contacts(a, motion_a.from, b, motion_b.from, touching,
                                  {.tolerance = overlap_share * tolerance, .budget = options.budget});
    context.work = start.work;
    const detail::Path path(motion_b);
    const detail::MovingBody moving{path, convex.body(), convex.body(), &convex};
    if (!touching.empty()) {
        if (touching[0].distance + detail::RelativeMotion(moving_a.body(), moving).pad() > tolerance)
            return {.status = Status::precision_limit, .work = start.work};
        return {.impact = Impact::overlapping, .point = touching[0].point_a, .work = start.work};
    }
    if (start.status == Status::budget_exhausted) return {.status = start.status, .work = start.work};
    Sweep result{.impact = Impact::miss, .time = 1};
    detail::ShapeSweep(context, tolerance, result).run(moving_a, moving);
    result.work = context.work;
    return result;
}

}  // namespace sleve
