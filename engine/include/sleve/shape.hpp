// What a shape is made of, and the shape itself.
#pragma once

#include <cstddef>
#include <memory>
#include <sleve/spline.hpp>
#include <span>
#include <variant>
#include <vector>

namespace sleve {

/// A sharpness of this or more never softens.
inline constexpr double infinitely_sharp = 10;

/// The edge between two vertices of a cage stays sharp for `sharpness` rounds of subdivision.
struct Crease {
    int from = 0;
    int to = 0;
    double sharpness = infinitely_sharp;
};

struct Corner {
    int vertex = 0;
    double sharpness = infinitely_sharp;
};

enum class BoundaryRule {
    none,            ///< Faces that touch a boundary have no surface.
    edge_only,       ///< Boundaries are sharp creases.
    edge_and_corner  ///< And a vertex with one face is a sharp corner.
};

/// A cage's tags, with the meanings that OpenSubdiv gives them. Indices count from 0.
struct CageTags {
    std::vector<Crease> creases{};
    std::vector<Corner> corners{};
    /// Faces that shape their neighbours but have no surface.
    std::vector<int> holes{};
    BoundaryRule boundary = BoundaryRule::edge_only;
    bool chaikin_creases = false;
    bool smooth_triangles = false;
};

/// The Catmull-Clark limit surface of a polygon mesh. Face f has `face_sizes[f]` consecutive `indices`.
struct Cage {
    std::vector<Vec3> points{};
    std::vector<int> face_sizes{};
    std::vector<int> indices{};
    CageTags tags{};
};

/// Flat polygons, concave or not, listed as a cage's are.
struct Mesh {
    std::vector<Vec3> points{};
    std::vector<int> face_sizes{};
    std::vector<int> indices{};
};

/// Bicubic Bézier patches, sixteen `indices` each: four rows (along u) of four (along v).
struct Bicubics {
    std::vector<Vec3> points{};
    std::vector<int> indices{};
};

/// A solid ball; with radius 0, a point. Against planar shapes it serves as a disc.
struct Sphere {
    Vec3 center{0};
    double radius = 1;
};

/// All points within `radius` of a segment.
struct Capsule {
    Vec3 from{0};
    Vec3 to{0};
    double radius = 1;
};

struct Box {
    Vec3 half_extents{1};
    Pose pose{};
};

/// The points x with dot(normal, x) <= offset, once `normal` has unit length.
struct HalfSpace {
    Vec3 normal{0, 0, 1};
    double offset = 0;
};

/// Planar `Curve` parts that join into closed loops bound a region together, by the even-odd rule.
using Part = std::variant<Cage, Bicubics, Surface, TrianglePatch, Mesh, Curve, Region, Sphere, Capsule, Box,
                          HalfSpace>;

/// A place on a shape.
struct Location {
    /// The index of the part, or -1 where a result has no such place.
    int part = -1;
    /// The face of a cage, mesh or box, the patch of `Bicubics`, or the curve of a region; else 0.
    /// A box's faces are -x, +x, -y, +y, -z and +z.
    int face = 0;
    /// On a cage's face that is no quad, the corner whose quad holds (u, v), as in Ptex. On a mesh's
    /// face that is cut into triangles, the triangle. Else -1.
    int subface = -1;
    /// The part's own parameters. A curve has only u, as has a capsule, from 0 to 1. A sphere or a half-space
    /// has none.
    double u = 0;
    double v = 0;
};

struct ShapeInfo {
    /// The faces of cages, meshes and boxes, and the Bézier spans of other surfaces.
    int patches = 0;
    /// Curves, those of regions included.
    int curves = 0;
    /// Whether everything in the shape bounds a solid (in the plane, a region). After `as_solid`, open
    /// surfaces do.
    bool closed = false;
    /// 2 if the shape has planar curves and nothing that leaves their plane; else 3.
    int dimension = 3;
    /// Encloses the shape, half-spaces aside, in its own frame.
    Bounds bounds{};
    /// The diagonal of `bounds`, or infinity if the shape has only half-spaces.
    double size = 0;
    /// The memory that the shape holds.
    std::size_t bytes = 0;
};

/// The solid at density 1, in the shape's frame. In the plane, `volume` is the area, and
/// `inertia[2][2]` the polar moment.
struct MassProperties {
    double volume = 0;
    Vec3 center{0};
    /// About `center`.
    Mat3 inertia{0};
};

namespace detail {
struct Model;
}

/// Geometry with its hierarchy. Immutable, cheap to copy, and safe to query from many threads.
/// Whatever makes a shape validates its input, and throws `Error`.
class Shape {
public:
    explicit Shape(Part part);
    explicit Shape(std::vector<Part> parts);

    /// A `Cage` or `Bicubics` shape from arrays that the caller keeps. They are copied.
    static Shape from_cage(std::span<const Vec3> points, std::span<const int> face_sizes,
                           std::span<const int> indices, const CageTags& tags = {});
    static Shape from_bicubics(std::span<const Vec3> points, std::span<const int> indices);

    // Declared so that a move copies: no shape is ever left empty.
    Shape(const Shape&) = default;
    Shape& operator=(const Shape&) = default;
    ~Shape() = default;

    [[nodiscard]] const ShapeInfo& info() const noexcept;
    [[nodiscard]] std::span<const Part> parts() const noexcept;

    /// The `points` of every part, in order. A sphere has its centre, a capsule its ends, a box its
    /// centre and a half-space none.
    [[nodiscard]] std::vector<Vec3> control_points() const;

    /// The shape with its `control_points()` moved. It answers as a new build does, but keeps the tree, so it
    /// is far quicker unless a mesh's polygons must be cut anew. After a large deformation, a new build gives
    /// quicker queries.
    [[nodiscard]] Shape refit(std::span<const Vec3> control_points) const;

    /// The shape scaled about its origin. Factors may be negative, but not zero. A sphere or capsule
    /// under unequal factors becomes a rational surface; a curve with a radius refuses them.
    [[nodiscard]] Shape scaled(const Vec3& factors) const;

    /// The shape with its open surfaces taken as the solid that they nearly bound: the points where their
    /// generalized winding number exceeds one half. Its refits and scaled copies are solid too.
    [[nodiscard]] Shape as_solid() const;

    /// For the library's own use.
    [[nodiscard]] const detail::Model& model() const noexcept { return *model_; }

private:
    explicit Shape(std::shared_ptr<const detail::Model> model);
    std::shared_ptr<const detail::Model> model_;
};

/// Of the union of the shape's closed, bounded pieces, whichever way their faces wind. Throws `Error` if it
/// has none.
MassProperties mass_properties(const Shape& shape);

/// A place where a shape is not closed.
struct Opening {
    enum class Cause {
        rim,        ///< A loop of edges that no other face joins: a hole, or a sheet's border.
        one_sided,  ///< A loop along which a surface cannot be wound consistently, as on a Möbius strip.
        loose_end,  ///< The end of a planar curve that no other joins.
        no_area     ///< A point, or a curve in space, with no radius.
    };
    Cause cause = Cause::rim;
    /// A point of it, in the shape's frame.
    Vec3 point{0};
    Location location{};
    /// Of a loop; else 0.
    double length = 0;
};

/// Why and where the shape is not closed, longest first. `as_solid` does not change them.
std::vector<Opening> openings(const Shape& shape);

}  // namespace sleve
