// Meshes of spheres, capsules and thick curves.
#pragma once

#include <sleve/shell.hpp>

namespace sleve::detail::meshing {

/// Closed meshes, whose point k is `centers[k] + radius * directions[k]`. With `inner_radius` they lie in
/// the solid, and with `outer_radius` they cover it.
struct Tube {
    std::vector<Vec3> centers;
    std::vector<Vec3> directions;
    std::vector<Triangle> triangles;
    double inner_radius = 0;
    double outer_radius = 0;
};

/// The centre line of a sphere, a capsule or a curve; empty for other parts.
struct Spine {
    std::vector<Vec3> points;
    double error = 0;
};
Spine spine_of(const Part& part, double tolerance);

/// For a part with a radius. The two radii differ by at most `width`; `rounding` is added to every error.
Tube tube_of(const Part& part, double width, double rounding);

void append_points(std::vector<Vec3>& to, const Tube& tube, double radius);

/// Appends the triangles, with `offset` added to each index.
void append_triangles(std::vector<Triangle>& to, std::span<const Triangle> from, std::size_t offset);

}  // namespace sleve::detail::meshing
