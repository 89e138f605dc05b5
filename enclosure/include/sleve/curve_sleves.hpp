// Sleves: matched polylines on either side of a curve. All of these enclose a curve's centre line, and
// ignore its radius.
#pragma once

#include <sleve/spline.hpp>
#include <vector>

namespace sleve {

/// What happens to a piece of the curve that is too wide.
enum class Refinement {
    /// It is halved.
    subdivide,
    /// It gets more segments, and is halved only when it has `max_segments`.
    more_segments,
};

struct SleveOptions {
    /// The greatest width. `Error` is thrown for one below 1e-10 of the curve's largest coordinate.
    double tolerance = 1e-3;
    /// If not empty, replaces `tolerance` with one for each of the curve's Bézier spans.
    std::vector<double> span_tolerances{};
    /// The linear segments that each piece starts with. 0 means as many as its degree.
    int segments = 0;
    Refinement refinement = Refinement::subdivide;
};

/// The curve lies in the union of the convex quadrilaterals right[i], right[i+1], left[i+1], left[i].
/// None of them turns clockwise, so the union is also the nonzero fill of `right` and reversed `left`.
/// Where the curve doubles back, both sides meet and pass through a few quadrilaterals of no area.
struct Sleve {
    std::vector<Vec2> left{};
    std::vector<Vec2> right{};
    /// The curve's parameter beside each pair of points.
    std::vector<double> parameters{};
    /// The curve ends where it starts, and each polyline's last point is its first.
    bool closed = false;

    /// The largest distance between matched points.
    double width() const;
};

/// The sleve of a curve whose control points all have z = 0; throws `Error` for any other.
Sleve planar_sleve(const Curve& curve, const SleveOptions& options);

/// Between two consecutive parameters, the curve lies in the convex hull of their boxes.
struct BoxChain {
    std::vector<Bounds> boxes{};
    std::vector<double> parameters{};
};

/// The enclosure of a curve in space or in the plane. No box's diagonal exceeds the tolerance.
BoxChain box_chain(const Curve& curve, const SleveOptions& options);

/// Each is a set of closed loops that do not cross, with their inside on the left: either fill rule reads
/// them alike. A loop's first point is not repeated.
struct DomainPolygons {
    /// Lies inside the domain.
    std::vector<std::vector<Vec2>> inner{};
    /// Covers the domain.
    std::vector<std::vector<Vec2>> outer{};
};

/// Polygons that sandwich a domain bounded by trimming curves. They differ only within `tolerance` of the
/// curves, which may cross and run either way round. Throws `Error` if a loop is not closed.
DomainPolygons domain_polygons(const Region& domain, double tolerance);

}  // namespace sleve
