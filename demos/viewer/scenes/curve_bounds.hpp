// The textbook separation test for two planar curves, with a choice of bound: halve whatever overlaps.
#pragma once

#include "demos/viewer/scenes/bezier.hpp"

namespace sleve::viewer {

enum class CurveBound { sleve, hull, oriented_box, aligned_box };

struct BoundedPiece {
    Points control{};
    /// Convex polygons that together cover the piece.
    std::vector<Points> cells{};
    /// For a sleve, the outline of its cells. Else the one cell.
    Points outline{};
    /// With a piece of the other curve.
    bool overlaps = false;
};

struct CurveSeparation {
    /// Each curve's pieces when the test ended.
    std::array<std::vector<BoundedPiece>, 2> pieces{};
    bool separated = false;
    int subdivisions = 0;
    int depth = 0;
};

/// After Figure 20 of "SLEVEs for planar spline curves", by Peters and Wu.
std::array<Curve, 2> nested_quartics();
std::array<Curve, 2> crossing_splines();

/// The curves are polynomial. A sleve has `segments` segments.
CurveSeparation separate_curves(const std::array<Curve, 2>& curves, CurveBound bound, int segments,
                                int max_depth);

}  // namespace sleve::viewer
