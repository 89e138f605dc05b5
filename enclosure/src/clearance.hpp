// The proof that a sheet's triangle stays on one side of a patch.
//
// Slide each point S(u, v) of the patch in a straight line to the point T(u, v) of the sheet. If the
// Jacobian of that motion is never negative, it sweeps space only one way, so the sheet winds round every
// point at least as often as the patch. Neighbours that share their edges add up to the same for a whole
// surface. The Jacobian is a positive blend of three determinants, which are bounded here by intervals.
#pragma once

#include "enclosure/src/facets.hpp"

namespace sleve::enclosure {

class ClearanceProof {
public:
    /// `rounding` bounds the error of the net's points, and `play` that of a sheet's points.
    ClearanceProof(const WeightedNet& net, double rounding, double play);

    /// `sheet` is the triangle's plane over the net's unit square, and `slopes` its two derivatives.
    /// `side` is 1 if it should lie on the side that S_u × S_v points to, and -1 if on the other.
    /// The proof covers the convex hull of `region`, which lies in the unit square.
    [[nodiscard]] bool holds(const Facet& sheet, const std::array<Vec3, 2>& slopes, double side,
                             std::span<const Vec2> region) const;

private:
    [[nodiscard]] Bounds slope_box(int direction, double rounding) const;

    const WeightedNet& net_;
    /// Takes `vector * axes_` to the coordinates in which the patch is about the unit square of z = 0.
    Mat3 axes_{1};
    /// How much an error of one grows in each of those coordinates.
    Vec3 growth_{0};
    double play_;
    bool has_area_ = false;
    std::array<Bounds, 2> slopes_;
    Bounds normals_;
    /// A parallelogram near the patch, and a box round the patch less that.
    Facet plane_{};
    Bounds bulge_;
};

}  // namespace sleve::enclosure
