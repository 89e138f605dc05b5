// Makes cases from models alone. Their answers are Sleve's own, at a far tighter tolerance than is timed.
#include <array>
#include <cmath>
#include <numbers>
#include <sleve/io.hpp>
#include <sleve/query.hpp>

#include "bench/harness/cases.hpp"
#include "demos/common/dice.hpp"
#include "enclosure/src/bezier.hpp"

namespace sleve::bench {
namespace {

constexpr double reference_tolerance = 1e-9;
constexpr std::array gaps{1e-1, 1e-2, 1e-3, 1e-4, 1e-5, -1e-5, -1e-4, -1e-3};

double smaller_size(const Shape& a, const Shape& b) { return std::min(a.info().size, b.info().size); }

Distance reference(const Shape& a, const Shape& b, const Pose& pose, double tolerance = reference_tolerance) {
    return distance(a, {}, b, pose, {.tolerance = tolerance * smaller_size(a, b), .budget = 20'000'000});
}

/// Moving B towards A along their closest pair shortens the distance by just that much.
Sample sample_at_gap(const Shape& a, const Shape& b, double gap, demo::Dice& dice) {
    const double size = smaller_size(a, b);
    const bool can_cross = a.info().patches + b.info().patches > 0;
    for (int attempt = 0; attempt < 1000; ++attempt) {
        const Quat rotation = dice.rotation();
        const double reach = (a.info().size + b.info().size) * dice.between(0.1, 0.4 + 0.01 * attempt);
        const Vec3 place = enclosure::centre_of(a.info().bounds) + reach * dice.direction();
        Pose pose{place - rotation * enclosure::centre_of(b.info().bounds), rotation};
        const Distance start = reference(a, b, pose);
        if (start.status != Status::converged || start.lower <= std::max(gap, 1e-3 * size)) continue;
        const double left = can_cross ? gap : std::max(gap, 0.0);
        pose.translation += (start.point_a - start.point_b) * (1 - left / start.upper);
        // A rim or a thin part may pass by the other shape, or through it, without crossing.
        if (left < 0 && reference(a, b, pose).upper > 2 * reference_tolerance * size) continue;
        return {pose, left, start.point_a};
    }
    throw Error("found no pose at the gap " + std::to_string(gap));
}

Case posed_case(std::string name, const Shape& a, const Shape& b) {
    const double size = smaller_size(a, b);
    if (!(size > 0) || !std::isfinite(a.info().size + b.info().size)) {
        throw Error(name + ": both models must have a finite size above zero");
    }
    return {std::move(name), a, b, size, Lazy<Samples>([=] {
                demo::Dice dice(1);
                Samples samples;
                for (std::size_t i = 0; i < amount(240); ++i) {
                    samples.push_back(sample_at_gap(a, b, gaps[i % gaps.size()] * size, dice));
                }
                return samples;
            })};
}

/// The control points of a closed cubic spline that follows the unit circle.
std::vector<Vec2> circle_points(int arcs) {
    const double step = 2 * std::numbers::pi / arcs;
    const double handle = 4 * std::tan(step / 4) / 3;
    std::vector<Vec2> points;
    for (int i = 0; i < arcs; ++i) {
        const Vec2 from(std::cos(i * step), std::sin(i * step));
        const Vec2 to(std::cos((i + 1) * step), std::sin((i + 1) * step));
        points.insert(points.end(),
                      {from, from + handle * Vec2(-from.y, from.x), to - handle * Vec2(-to.y, to.x)});
    }
    return points;
}

Shape torus(double tube_radius) {
    constexpr int around = 8;
    constexpr int across = 4;
    Bicubics patches;
    for (const Vec2& ring : circle_points(around)) {
        for (const Vec2& tube : circle_points(across)) {
            patches.points.emplace_back(ring * (1 + tube_radius * tube.x), tube_radius * tube.y);
        }
    }
    for (int patch = 0; patch < around * across; ++patch) {
        for (int k = 0; k < 16; ++k) {
            const int row = (3 * (patch / across) + k / 4) % (3 * around);
            const int column = (3 * (patch % across) + k % 4) % (3 * across);
            patches.indices.push_back(row * 3 * across + column);
        }
    }
    return Shape(patches);
}

Shape ring(double radius) {
    constexpr int count = 32;
    Curve curve;
    for (int i = 0; i < count + 3; ++i) {
        const double angle = 2 * std::numbers::pi * (i % count) / count;
        curve.points.emplace_back(radius * std::cos(angle), radius * std::sin(angle), 0);
    }
    for (int i = 0; i < count + 7; ++i) curve.knots.push_back(i);
    return Shape(curve);
}

/// The inner shape is turned freely about the z axis, and shifted and tilted within the clearance.
Case nested_case(const std::string& name, const Shape& outer, const Shape& inner) {
    return {name, outer, inner, inner.info().size, Lazy<Samples>([=] {
                demo::Dice dice(2);
                Samples samples;
                for (std::size_t i = 0; i < amount(40); ++i) {
                    const Quat spin = glm::angleAxis(dice.between(0, 7), Vec3(0, 0, 1));
                    const Quat tilt = glm::angleAxis(0.002, dice.direction());
                    const Pose pose{0.002 * dice.point(1), tilt * spin};
                    const Distance found = reference(outer, inner, pose, 1e-8);
                    samples.push_back({pose, found.upper, found.point_a});
                }
                return samples;
            })};
}

Shape wandering_curve(demo::Dice& dice) {
    constexpr int count = 35;
    Curve curve;
    for (int i = 0; i < count; ++i) curve.points.push_back(dice.point(1));
    for (int i = 0; i < count + 4; ++i) curve.knots.push_back(i);
    return Shape(curve);
}

}  // namespace

Case model_case(const std::filesystem::path& a, const std::filesystem::path& b) {
    return posed_case(a.stem().string() + "-" + b.stem().string(), load_shape(a), load_shape(b));
}

std::vector<Case> bundled_cases() {
    const std::filesystem::path models = SLEVE_MODELS;
    return {model_case(models / "mug.obj", models / "link.obj"),
            model_case(models / "hook.obj", models / "die.obj"), posed_case("tori", torus(0.3), torus(0.4)),
            nested_case("nested-tori", torus(0.31), torus(0.3))};
}

std::vector<Case> curve_cases() {
    demo::Dice dice(3);
    const Shape a = wandering_curve(dice);
    return {posed_case("curves", a, wandering_curve(dice)),
            nested_case("nested-curves", ring(1.01), ring(1))};
}

}  // namespace sleve::bench
