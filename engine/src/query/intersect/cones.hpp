// Bounds on the directions of a piece's derivatives. They prove that two pieces meet only once.
#pragma once

#include <array>

#include "engine/src/geometry/patch.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// All positive sums of four edges. Whatever is linear in a vector keeps its sign over the cone if it
/// does so at the edges.
struct Cone {
    /// Unit length, or 0 if the cone has no direction: the vectors all vanish, or fit in no half-space.
    Vec3 axis{0};
    std::array<Vec3, 4> edges{};

    [[nodiscard]] bool exists() const { return axis != Vec3(0); }
    [[nodiscard]] Cone times(double sign) const {
        return {sign * axis, {sign * edges[0], sign * edges[1], sign * edges[2], sign * edges[3]}};
    }
};

/// The least of direction · (x × y) over the edges of two cones; 0 if either does not exist.
double least_turn(const Vec3& direction, const Cone& first, const Cone& second);
/// The least of |x · y|, or at most 0 if the product can change sign.
double least_product(const Cone& first, const Cone& second);

/// The control net of a piece that is no cap, as far as directions go.
struct Slopes {
    /// `noise` is the most by which rounding moves a control point.
    Slopes(const Piece& piece, const Frame& frame, double noise);

    /// Holds S_u × S_v. If it exists, no two points of the piece coincide.
    [[nodiscard]] Cone normals() const;
    /// At u = `end_u` and v = `end_v` of the piece, each 0 or 1.
    [[nodiscard]] const Vec3& corner(int end_u, int end_v) const { return corners[end_u][end_v]; }

    /// They hold S_u and S_v.
    Cone along[2];
    Vec3 corners[2][2];
    /// At least the length of any line of constant v, and of constant u, if the net is not rational.
    Vec2 length{0};

private:
    double noise_;
    bool is_bilinear_;
};

/// A piece with its slopes, in A's coordinates.
struct Sheet {
    Piece piece;
    Slopes slopes;

    [[nodiscard]] double size() const { return std::max(slopes.length.x, slopes.length.y); }
    /// Whether it is so narrow that its sides stand for it. `frame` is the one that the slopes were given.
    [[nodiscard]] bool is_sliver(const Frame& frame, double tolerance) const;
};

/// At least the piece's extent along a unit direction, in its own coordinates.
inline double thickness(const Kernels& simd, const Piece& piece, const Vec3& direction) {
    return top(simd, piece, direction) + top(simd, piece, -direction);
}

}  // namespace sleve::detail
