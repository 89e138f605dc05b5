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
    /// Whatever of a surface has no area, and then one for each curve that has no radius. A sphere that has
    /// none is a polyline of one point.
    std::vector<std::vector<Vec3>> polylines{};
    /// No point of the shape is farther than this from the triangles and polylines, nor the reverse.
    /// For a thick curve, which may overlap itself, this compares the solids.
    double error = 0;
};

/// A mesh whose `error` is at most `tolerance`. Half-spaces are left out. Throws `Error` if the tolerance
/// is below about 1e-7 of the shape's size, or would take more than six million triangles.
Tessellation tessellate(const Shape& shape, double tolerance);

/// One side of a shell.
struct Sheet {
    std::vector<Vec3> points{};
    std::vector<Triangle> triangles{};
};

/// Two matched meshes with a shape's surface between them, in the shape's frame. Point k of one lies across
/// the surface from point k of the other. Their triangles are matched too, but where two make a
/// quadrilateral, each sheet takes the diagonal that bends away from the surface.
struct Shell {
    /// On a solid, both are watertight; `outer` covers it, and `inner` lies in it. Where the solid is
    /// thinner than the shell, `inner` passes through itself and is inside out.
    Sheet outer{};
    Sheet inner{};
    /// This many of each sheet's triangles bound solids. They come first.
    std::size_t solid_triangles = 0;
    /// The sheets' open edges, which lie just beyond the surface's. For each edge (a, b), the triangles
    /// (outer b, outer a, inner a) and (outer b, inner a, inner b) close the shell.
    std::vector<std::array<int, 2>> rim{};
    /// The largest distance between matched points.
    double width = 0;
    /// Triangles of `outer` beside which the surface could not be proved to stay between the sheets, as
    /// where it folds back on itself. There it is within `margin` of those triangles instead.
    std::vector<int> loose{};
    /// At most four tolerances, and 0 if no triangle is loose.
    double margin = 0;
};

/// A shell whose `width` is at most `tolerance`. Throws `Error` as `tessellate` does, and for a half-space
/// or a curve with no radius: see <sleve/curve_sleves.hpp> for those curves.
Shell enclose(const Shape& shape, double tolerance);

enum class ShellSide {
    outside,   ///< Proved to be off the surface, and in no solid.
    in_shell,  ///< Between the sheets, on one, or within the margin of a loose triangle.
    inside     ///< Proved to be off the surface, and in a solid.
};

/// Where each point lies. A call reads every triangle once, so pass many points at a time. A point that is
/// not finite is outside.
std::vector<ShellSide> classify(const Shell& shell, std::span<const Vec3> points);

}  // namespace sleve
