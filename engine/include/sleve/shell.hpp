// Triangles for a whole shape: one mesh with a proven error, or two that have the surface between them.
#pragma once

#include <array>
#include <sleve/shape.hpp>
#include <vector>

namespace sleve {

/// Three indices. On a solid they run counterclockwise, seen from outside.
using Triangle = std::array<int, 3>;

/// A shape's mid-structure, in the shape's frame. Faces that join share their points, so it has no cracks.
struct Tessellation {
    std::vector<Vec3> points{};
    /// Indices of `points`. A sphere, a capsule or a smooth stretch of a thick curve is a closed mesh.
    std::vector<Triangle> triangles{};
    /// Unit normals of the curved surface. A point on a crease has one for each side.
    std::vector<Vec3> normals{};
    /// For each triangle, the indices in `normals` of its three corners.
    std::vector<Triangle> corner_normals{};
    /// One for each curve that has no radius. A sphere that has none is a polyline of one point.
    std::vector<std::vector<Vec3>> polylines{};
    /// No point of the shape is farther than this from the triangles and polylines, nor the reverse.
    /// For a thick curve, which may overlap itself, this compares the solids.
    double error = 0;
};

/// A mesh whose `error` is at most `tolerance`. Half-spaces are left out. Throws `Error` if the tolerance
/// is below about 1e-7 of the shape's size, or would take more than six million triangles.
Tessellation tessellate(const Shape& shape, double tolerance);

}  // namespace sleve
