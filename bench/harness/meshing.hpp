// The triangle meshes that the peers are given.
#pragma once

#include <array>
#include <sleve/shape.hpp>
#include <vector>

namespace sleve::bench {

struct Triangles {
    std::vector<Vec3> points;
    std::vector<std::array<int, 3>> corners;
};

bool is_spline_surface(const Part& part);

/// The patches of a spline surface, each without knots. Other parts have none.
std::vector<Surface> bezier_patches(const Part& part);

/// Whether every part is a cage or a spline surface.
bool can_mesh(const Shape& shape);

/// About the fewest triangles whose planes pass within `tolerance` of the surface, as far as samples tell.
/// Each piece is split only where it needs it, and only across the direction that needs it. Neighbours are
/// not stitched, as that would cost the peer more triangles.
Triangles adaptive_mesh(const Shape& shape, double tolerance);

}  // namespace sleve::bench
