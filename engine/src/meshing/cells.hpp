// A shape's surfaces cut into cells that share their vertices. Both the mesh and the shell are built on it.
#pragma once

#include <sleve/shell.hpp>

#include "engine/src/meshing/nets.hpp"
#include "engine/src/meshing/sampler.hpp"
#include "engine/src/meshing/vertices.hpp"

namespace sleve::detail::meshing {

/// A vertex on a cell's border, and its place in the cell's unit square.
struct BorderPoint {
    int vertex;
    Vec2 place;
};

/// A dyadic part of a patch, or a cap.
struct Cell {
    Element element;
    /// In a facet's order.
    std::array<int, 4> corners{};
    /// How far the surface is from the facet through the corners, in that facet's axes, as in `box_grid`.
    enclosure::BoxGrid<1> boxes{};
    /// The direction in which halving helps most.
    int direction = 0;
    /// Where `CellComplex::border` finds it.
    std::uint32_t border_start = 0;
    std::uint32_t border_size = 0;
    /// For the shell: how often it was widened, how often it or a parent was split for want of a proof,
    /// and the size of its border when it was last proved or given up.
    std::uint8_t widenings = 0;
    std::uint8_t setbacks = 0;
    bool is_loose = false;
    std::uint32_t settled_size = 0;

    /// The blend of the boxes at a place.
    [[nodiscard]] Bounds box_at(const Vec2& place) const;
    /// Holds all four boxes.
    [[nodiscard]] Bounds deviation() const;
};

/// How near two points of a model must be to count as one. It exceeds every rounding error.
double weld_of(const Model& model);

/// Throws `Error` unless a mesh of the model can be held to this tolerance.
void check_mesh_tolerance(const Model& model, double tolerance);
/// Throws `Error` if there are too many.
void check_triangle_count(std::size_t triangles);

/// Neighbours may differ in size by any factor. A cell's border then has the finer cells' vertices on it,
/// and is triangulated through them, so there are no cracks. Coordinates are the body's.
class CellComplex {
public:
    struct Purpose {
        /// Whether a new cell, with this facet through its corners, is fine enough to start with.
        bool (*accepts)(const Cell& cell, const Facet& base, double tolerance);
        /// How many triangles a cell makes, at least.
        std::size_t triangles;
    };

    /// Throws `Error` if the cells would make too many triangles.
    CellComplex(const Model& model, double tolerance, Purpose purpose);

    std::vector<Cell> cells;
    Vertices vertices;
    Sampler sampler;

    [[nodiscard]] double reach() const { return body_.reach; }
    [[nodiscard]] const Face& face(const Cell& cell) const { return body_.face(*cell.element.patch); }
    /// 1 if S_u × S_v points to the outer side, else -1. Faces that join agree on it.
    [[nodiscard]] double orientation(const Cell& cell) const;
    [[nodiscard]] Facet facet(const Cell& cell) const;
    /// The surface's unit normal, to the outer side.
    Vec3 normal(const Cell& cell, const Vec2& place);

    /// Replaces a cell by finer ones: one takes its index, and the rest are appended.
    void split(std::size_t index);
    /// Finds every cell's border. Call it again after any `split`.
    void trace_borders();
    /// Counterclockwise in the cell's parameters.
    [[nodiscard]] std::span<const BorderPoint> border(const Cell& cell) const {
        return std::span(borders_).subspan(cell.border_start, cell.border_size);
    }
    /// How many points all the borders have.
    [[nodiscard]] std::size_t border_points() const { return borders_.size(); }
    /// The vertex at a place on the cell's border, or `Vertices::none`.
    int vertex_at(const Cell& cell, const Vec2& place);

private:
    void add(Cell cell);
    void add_children(const Cell& cell);
    void find_corners(Cell& cell);
    void measure(Cell& cell, const Facet& base);
    void enclose_cap(const Patch& cap, const Facet& base, const Mat3& axes, int depth, Bounds& box);
    void trace_side(const Cell& cell, const BorderPoint& from, const BorderPoint& to);

    const Body& body_;
    double tolerance_;
    Purpose purpose_;
    std::vector<BorderPoint> borders_;
};

/// Cuts borders into triangles, in memory that is reused.
class BorderCutter {
public:
    /// Indices into the border, counterclockwise. None has its three points on one side of the square.
    /// The shortest diagonals go first, unless there are four points and `quad_diagonal` names an end of one.
    std::span<const Triangle> cut(std::span<const BorderPoint> border, const Vertices& vertices,
                                  int quad_diagonal = -1);

private:
    std::vector<int> left_;
    std::vector<Triangle> triangles_;
};

/// The vertices of a triangle of a border, turned over if `orientation` is negative.
Triangle vertices_of(std::span<const BorderPoint> border, const Triangle& triangle, double orientation);

/// Two of its vertices are one, as at a patch's collapsed side.
inline bool is_collapsed(const Triangle& triangle) {
    return triangle[0] == triangle[1] || triangle[1] == triangle[2] || triangle[2] == triangle[0];
}

}  // namespace sleve::detail::meshing
