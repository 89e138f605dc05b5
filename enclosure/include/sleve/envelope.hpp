// Envelopes: bounds on a B-spline function that are offsets of its control polygon. The polygon joins the
// coefficients, placed at the Greville abscissae.
#pragma once

#include <sleve/curve_sleves.hpp>
#include <span>
#include <vector>

namespace sleve {

/// Two broken lines that sandwich a spline on its domain, rounding included.
struct Envelope {
    /// The domain's ends, and the Greville abscissae between them.
    std::vector<double> parameters{};
    std::vector<double> lower{};
    std::vector<double> upper{};

    double lower_at(double t) const;
    double upper_at(double t) const;
    /// The largest gap between the bounds.
    double width() const;
};

enum class EnvelopeKind {
    /// Touches the spline wherever that is convex or concave.
    tight,
    /// Symmetric about the polygon, from the largest change of slope nearby.
    coarse,
    /// Symmetric about the polygon, from the largest coefficient of the second derivative nearby.
    quadratic,
};

/// What envelopes need of a knot vector. Build it once; each envelope then costs `degree - 1` products for
/// each coefficient. Its functions take `knots.size() - degree - 1` coefficients, and are thread-safe.
class EnvelopeBasis {
public:
    /// Throws `Error` for invalid knots, and for an inner knot that is repeated more than `degree` times.
    EnvelopeBasis(std::vector<double> knots, int degree);

    Envelope envelope(std::span<const double> coefficients, EnvelopeKind kind = EnvelopeKind::tight) const;

    /// The envelopes of the coordinates of a polynomial curve with these control points.
    BoxChain boxes(std::span<const Vec3> points, EnvelopeKind kind = EnvelopeKind::tight) const;

    /// One bound on the gap between the spline and its polygon, sharp for quadratics on uniform knots.
    double polygon_distance(std::span<const double> coefficients) const;

    /// The coefficients of the spline whose tight envelope has this middle. The knots must be clamped.
    std::vector<double> invert_middle(std::span<const double> middle) const;

private:
    struct Breakpoint {
        double parameter = 0;
        /// The polygon's segment here, and how much of it is behind.
        std::size_t segment = 0;
        double share = 0;
        /// What the changes of slope at coefficients `first`, `first + 1`, ... add to the polygon here.
        std::size_t first = 0;
        std::vector<double> weights{};
    };
    struct Bends;

    Breakpoint breakpoint_at(double t) const;
    Bends bends_of(std::span<const double> coefficients) const;
    double knot_step(std::size_t i) const;

    std::vector<double> knots_;
    std::size_t degree_ = 0;
    std::vector<double> abscissae_;
    std::vector<Breakpoint> breakpoints_;
};

/// A bound on the gap between a polynomial in Bézier form and its control polygon.
double bezier_polygon_distance(std::span<const double> coefficients);

/// The envelope of the spline on the knots 0, 1, 2, ..., which needs no basis. It is tight for degree 3,
/// and for degree 2 but at the ends.
Envelope uniform_envelope(std::span<const double> coefficients, int degree);

/// The coefficients of a uniform spline after each knot interval is halved. With the knots numbered
/// 0, 1, 2, ... again, what was at t is at `2 * t - degree`.
std::vector<double> refine_uniform(std::span<const double> coefficients, int degree);

}  // namespace sleve
