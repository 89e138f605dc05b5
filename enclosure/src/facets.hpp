// One patch's part of "Surface envelopes" (Peters): bilinear facets, and boxes round the patch's deviation
// from them. Nothing here allocates, and callers add a margin for rounding.
#pragma once

#include "enclosure/src/bezier.hpp"

namespace sleve::enclosure {

/// The bilinear map of the unit square onto four corners: those at (0, 0), (0, 1), (1, 0) and (1, 1).
struct Facet {
    std::array<Vec3, 4> corners;

    [[nodiscard]] Vec3 at(const Vec2& place) const {
        return blend(blend(corners[0], corners[1], place.y), blend(corners[2], corners[3], place.y), place.x);
    }
    [[nodiscard]] Facet part(const Vec2& from, const Vec2& to) const {
        return {{at(from), at({from.x, to.y}), at({to.x, from.y}), at(to)}};
    }
    /// The mean of the two sides that run along u (direction 0) or v.
    [[nodiscard]] Vec3 side(int direction) const {
        const Vec3 across = corners[2] - corners[1];
        return (corners[3] - corners[0] + (direction == 0 ? across : -across)) / 2.0;
    }
    [[nodiscard]] Vec3 twist() const { return corners[0] + corners[3] - corners[1] - corners[2]; }
    /// Orthonormal columns. The last is the paper's direction q, across both diagonals; the first runs
    /// along the longer side. A facet with no area gets some such frame.
    [[nodiscard]] Mat3 axes() const;
    /// The paper's crease direction: whether the triangles on the diagonal from corner 0 to corner 3 lie
    /// on the side of the facet that `direction` points to.
    [[nodiscard]] bool creases_from_first_corner(const Vec3& direction) const {
        return glm::dot(twist(), direction) > 0;
    }
    /// At least the distance, both ways, between the facet and any triangulation of points on its border
    /// that include its corners.
    [[nodiscard]] double triangulation_error() const;
};

/// A Bézier net that lives on the stack, in rows along u. A curve has `degree_v` 0.
class WeightedNet {
public:
    /// The points are left unset.
    WeightedNet(int degree_u, int degree_v, bool rational)
        : degree_{degree_u, degree_v}, rational_(rational) {}

    [[nodiscard]] int degree(int direction) const { return degree_[direction]; }
    [[nodiscard]] bool is_rational() const { return rational_; }
    [[nodiscard]] int size() const { return (degree_[0] + 1) * (degree_[1] + 1); }
    /// How far apart neighbours along a direction are stored.
    [[nodiscard]] int stride(int direction) const { return direction == 0 ? degree_[1] + 1 : 1; }
    [[nodiscard]] const Homogeneous& operator[](int index) const { return points_[index]; }
    [[nodiscard]] Homogeneous& operator[](int index) { return points_[index]; }
    [[nodiscard]] Vec3 point(int index) const { return project(points_[index], rational_); }
    /// The facet through the four corner points, which are on the patch.
    [[nodiscard]] Facet corners() const {
        return {{point(0), point(degree_[1]), point(size() - 1 - degree_[1]), point(size() - 1)}};
    }

    /// Keeps the part over a rectangle of parameters, which may have no width.
    void narrow(const Vec2& from, const Vec2& to);
    /// The net of the patch less the facet. A rational net gains one degree each way.
    [[nodiscard]] WeightedNet minus(const Facet& facet) const;
    /// The box of the control points, in the coordinates `point * axes`.
    [[nodiscard]] Bounds bounds(const Mat3& axes) const;
    /// The least and the greatest weight.
    [[nodiscard]] Vec2 weight_range() const;
    /// About how far the lines along u, and those along v, stray from their chords.
    [[nodiscard]] Vec2 sag() const;

    static constexpr int most_order = max_degree + 2;

private:
    int degree_[2];
    bool rational_;
    Homogeneous points_[most_order * most_order];
};

template <int Segments>
using BoxGrid = std::array<Bounds, to_size((Segments + 1) * (Segments + 1))>;

/// The slefes of the coordinates `point * axes`, as a box at each breakpoint, in rows along u. At every
/// parameter the patch lies in the bilinear blend of the four boxes round it, even if it is rational.
/// The boxes' tops and bottoms along the last axis are the paper's extreme facets.
template <int Segments>
BoxGrid<Segments> box_grid(const WeightedNet& net, const Mat3& axes);

}  // namespace sleve::enclosure
