#include "core.hpp"

#include <algorithm>
#include <limits>
#include <sleve/curve_sleves.hpp>
#include <sleve/query.hpp>
#include <string>

#include "frames.hpp"

namespace sleve::box2d::detail {
namespace {

/// Points that are nearer than this are one.
constexpr double weld = chord_error / 25;

struct Chord {
    Vec2 from;
    Vec2 to;
    /// The unit normal towards the solid; zero on a tube, or with solid on both sides or on neither.
    Vec2 inward;
};

Vec2 inward_normal(const Shape& shape, const Vec3& on_curve, const Vec2& along) {
    const Vec3 left(normalize(Vec2(-along.y, along.x)), 0);
    const auto solid_at = [&](double side) {
        const Vec3 probe = on_curve + side * chord_error / 4 * left;
        return closest(shape, {}, probe, {.tolerance = chord_error / 40}).inside ? 1.0 : 0.0;
    };
    return (solid_at(1) - solid_at(-1)) * Vec2(left);
}

void add_chords(const Shape& shape, const Curve& curve, std::vector<Chord>& chords) {
    const std::vector<double> parameters =
        planar_sleve(curve,
                     {.tolerance = chord_error, .segments = 1, .refinement = Refinement::more_segments})
            .parameters;
    const bool bounds_solid = shape.info().closed && curve.radius == 0;
    double start = parameters.front();
    Vec2 from = point_at(curve, start);
    for (const double end : parameters) {
        const Vec2 to = point_at(curve, end);
        if (distance(from, to) < weld) continue;
        const Vec3 middle = point_at(curve, (start + end) / 2);
        chords.push_back({from, to, bounds_solid ? inward_normal(shape, middle, to - from) : Vec2(0)});
        start = end;
        from = to;
    }
}

/// Where a joint goes when both of its chords sink by 1. The mitre of a sharp corner is cut short.
Vec2 sinking(const Chord& before, const Chord& after) {
    const Vec2 sum = before.inward + after.inward;
    const double size = length(sum);
    return size < 1e-6 ? Vec2(0) : sum / size * std::min(2 / size, 2.0);
}

bool joins(const Chord& before, const Chord& after) { return distance(before.to, after.from) < 2 * weld; }

struct Joint {
    Vec2 point;
    Vec2 inward;
};

/// Whether one chord may stand for all of these. Box2D's time goes with the square of their density, and a
/// chord that cuts deeper into the solid only delays an impact a little.
bool can_merge(std::span<const Joint> joints, double depth) {
    const Vec2 from = joints.front().point;
    const Vec2 along = joints.back().point - from;
    if (length(along) < weld) return false;
    return std::all_of(joints.begin() + 1, joints.end() - 1, [&](const Joint& joint) {
        const double share = std::clamp(dot(joint.point - from, along) / dot(along, along), 0.0, 1.0);
        const Vec2 shift = from + share * along - joint.point;
        return length(shift) <= (dot(shift, joint.inward) > 0 ? depth : depth / 5);
    });
}

/// Appends chords that run head to tail.
void add_run(std::span<const Chord> run, Core& core) {
    const bool is_loop = joins(run.back(), run.front());
    std::vector<Joint> joints;
    for (std::size_t i = 0; i <= run.size(); ++i) {
        const Chord& before = i > 0 ? run[i - 1] : is_loop ? run.back() : run.front();
        const Chord& after = i < run.size() ? run[i] : is_loop ? run.front() : run.back();
        const Vec2 inward = sinking(before, after);
        joints.push_back({(i > 0 ? before.to : after.from) + core.depth * inward, inward});
    }
    if (core.vertices.empty()) {
        core.vertices.assign(carriers, to_box2d(joints.front().point));
        core.children.assign(carriers, Child::carrier);
    } else {
        core.children.push_back(Child::jump);
    }
    core.vertices.push_back(to_box2d(joints.front().point));
    const double slack = std::min(core.depth, impact_depth);
    for (std::size_t first = 0, last = 1; last < joints.size(); ++last) {
        if (last + 1 < joints.size() && can_merge(std::span(joints).subspan(first, last + 2 - first), slack))
            continue;
        core.vertices.push_back(to_box2d(joints[last].point));
        core.children.push_back(Child::chord);
        first = last;
    }
}

std::vector<const Curve*> planar_curves(const Shape& shape) {
    std::vector<const Curve*> curves;
    for (const Part& part : shape.parts()) {
        if (const auto* region = std::get_if<Region>(&part)) {
            for (const Curve& curve : region->curves) curves.push_back(&curve);
        } else if (const auto* curve = std::get_if<Curve>(&part); curve != nullptr && curve->dimension == 2) {
            curves.push_back(curve);
        } else {
            throw Error("part " + std::to_string(&part - shape.parts().data()) +
                        " is neither a region nor a curve of dimension 2, so Box2D cannot use it");
        }
    }
    return curves;
}

}  // namespace

double width_of(std::span<const b2Vec2> points) {
    // A thin shape is thinnest across its longest diagonal, which two sweeps come near to.
    const auto farthest = [&](const b2Vec2& from) {
        return *std::ranges::max_element(points, {},
                                         [&](const b2Vec2& to) { return b2DistanceSquared(from, to); });
    };
    const b2Vec2 end = farthest(points.front());
    b2Vec2 along = farthest(end) - end;
    along.Normalize();
    const auto across = [&](const b2Vec2& point) { return b2Cross(along, point); };
    const auto [low, high] = std::ranges::minmax(points, {}, across);
    return across(high) - across(low);
}

Core core_of(const Shape& shape, double area) {
    const std::vector<const Curve*> curves = planar_curves(shape);
    std::vector<Chord> chords;
    for (const Curve* curve : curves) add_chords(shape, *curve, chords);
    if (chords.empty()) throw Error("the shape's curves are too short for Box2D, whose unit is the metre");

    double perimeter = 0;
    for (const Chord& chord : chords) perimeter += distance(chord.from, chord.to);
    // Area over perimeter is half the thickness of a thin solid, whose chords must not pass each other.
    const double solid_depth = shape.info().closed ? std::min(impact_depth, area / perimeter) : 0;
    Core core{{}, {}, std::numeric_limits<double>::infinity()};
    for (const Curve* curve : curves)
        core.depth = std::min(core.depth, curve->radius > 0 ? curve->radius : solid_depth);

    std::size_t first = 0;
    for (std::size_t end = 1; end <= chords.size(); ++end) {
        if (end < chords.size() && joins(chords[end - 1], chords[end])) continue;
        add_run(std::span(chords).subspan(first, end - first), core);
        first = end;
    }
    core.width = width_of(core.vertices) + 2 * core.depth;
    return core;
}

}  // namespace sleve::box2d::detail
