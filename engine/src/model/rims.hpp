// The rims of a surface's holes, and their share of its generalized winding number.
//
// Close each hole with strips that run from its rim to infinity, against a ray's direction. The ray crosses
// none of them, so the surface's solid angle is 4 pi times the ray's crossings, less the solid angle of the
// strips. That depends on the rims alone (Jacobson, Kavan and Sorkine-Hornung, 2013).
#pragma once

#include <vector>

#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// A closed polygon along rims, anticlockwise about their faces' normals. It repeats its first point at its
/// end.
struct RimLoop {
    std::uint32_t first_point = 0;
    std::uint32_t last_point = 0;
    std::uint32_t first_run = 0;
    /// One that it runs along. If it passes where a one-sided sheet turns over, one of those.
    std::uint32_t half_edge = 0;
};

/// Two or more consecutive sides of a loop, and the sliver between them and their chord. A run is followed by
/// those of its first half, and then by those of its second.
struct RimRun {
    Vec3 vector_area{0};
    double area = 0;
    double length = 0;
    /// How far it gets from its chord.
    double stray = 0;
};

struct Rims {
    std::vector<Vec3> points;
    std::vector<RimLoop> loops;
    std::vector<RimRun> runs;
    /// No point of a true rim is farther than this from its polygon.
    double error = 0;
};

struct Model;
/// The rims of the model's open surfaces, by `Face::normal_sign`.
Rims trace_rims(const Model& model);

struct RimWinding {
    /// Add the ray's signed crossings to get the winding number.
    double value = 0;
    double error = 0;
    /// The most by which the winding number changes over a unit of length, within the probe's radius.
    double slope = 0;
    /// Whether the ray stays clear of every rim. If not, `value` may be off by a whole number.
    bool is_clear = true;
    /// How many runs and sides it looked at.
    int steps = 0;
};

struct RimProbe {
    Vec3 point;
    /// The ray's, at unit length.
    Vec3 direction;
    /// The error that any one run may add.
    double allowed;
    double radius = 0;
};

RimWinding rim_winding(const Rims& rims, const RimProbe& probe);

/// The distance from the origin to a segment.
inline double distance_to_segment(const Vec3& from, const Vec3& to) {
    const Vec3 chord = to - from;
    const double length_squared = squared(chord);
    const double share =
        length_squared > 0 ? glm::clamp(-glm::dot(from, chord) / length_squared, 0.0, 1.0) : 0;
    return glm::length(from + share * chord);
}

/// Calls `visit(a, b, c)` with triangles that close the holes, winding as the surface does. It leaves out
/// those within any run for which `matters(from, to, stray)` is false.
template <class Matters, class Visit>
void for_each_lid_triangle(const Rims& rims, Matters matters, Visit visit) {
    const auto descend = [&](auto self, std::uint32_t run, std::uint32_t first, std::uint32_t last) -> void {
        if (last - first < 2 || !matters(rims.points[first], rims.points[last], rims.runs[run].stray)) return;
        const std::uint32_t middle = (first + last) / 2;
        visit(rims.points[last], rims.points[middle], rims.points[first]);
        self(self, run + 1, first, middle);
        self(self, run + middle - first, middle, last);
    };
    for (const RimLoop& loop : rims.loops)
        descend(descend, loop.first_run, loop.first_point, loop.last_point);
}

}  // namespace sleve::detail
