// Slefes: piecewise linear upper and lower bounds of polynomials in Bézier form.
#pragma once

#include <sleve/spline.hpp>
#include <span>
#include <vector>

namespace sleve {

/// The most linear segments that one slefe has in a direction.
inline constexpr int max_segments = 16;

/// Bounds on the convex functions a_nu, nu = 1..d-1, whose Bézier coefficient k is
/// -min(k, nu) (d - max(k, nu)) / d. A polynomial with coefficients c_0..c_d is
///
///     p(t) = (1 - t) c_0 + t c_d + sum of D_nu a_nu(t),   D_nu = c_(nu-1) - 2 c_nu + c_(nu+1).
///
/// On all of [0, 1] and in exact arithmetic, the broken line through the points (mu / m, lower(nu, mu))
/// is <= a_nu and the one through (mu / m, upper(nu, mu)) is >= a_nu, for mu = 0..m. No entry is positive.
/// So an upper bound of p takes `upper` where D_nu > 0 and `lower` where D_nu < 0, and a lower bound
/// takes the opposite. Code that forms these sums must add a margin for its own rounding.
class SlefeTable {
public:
    int degree() const { return degree_; }
    int segments() const { return segments_; }
    double upper(int nu, int mu) const { return upper_[index(nu, mu)]; }
    double lower(int nu, int mu) const { return lower_[index(nu, mu)]; }

private:
    friend const SlefeTable& slefe_table(int degree, int segments);
    SlefeTable(int degree, int segments);

    std::size_t index(int nu, int mu) const {
        return static_cast<std::size_t>((nu - 1) * (segments_ + 1) + mu);
    }

    int degree_;
    int segments_;
    std::vector<double> lower_;
    std::vector<double> upper_;
};

/// The table for a degree in 1..`max_degree` and 1..`max_segments` segments; throws `Error` for others.
/// It is derived at first use and lives as long as the program. Thread-safe.
const SlefeTable& slefe_table(int degree, int segments);

/// Two broken lines over [0, 1], with values at mu / segments, that sandwich a function, rounding included.
struct Slefe {
    std::vector<double> lower{};
    std::vector<double> upper{};

    double lower_at(double t) const;
    double upper_at(double t) const;
    /// The largest gap between the bounds.
    double width() const;
};

/// Two piecewise bilinear functions over the unit square that sandwich a function, rounding included.
struct TensorSlefe {
    int segments_u = 0;
    int segments_v = 0;
    /// The value at (i / segments_u, j / segments_v) is entry `i * (segments_v + 1) + j`.
    std::vector<double> lower{};
    std::vector<double> upper{};

    double lower_at(double u, double v) const;
    double upper_at(double u, double v) const;
    double width() const;
};

/// Two piecewise linear functions over the triangle u, v >= 0, u + v <= 1 that sandwich a function, rounding
/// included. Lines of constant u, v and u + v cut the triangle into `segments`^2 cells.
struct TriangleSlefe {
    int segments = 0;
    /// The values at (i, j) / segments, by rising i, and within that by rising j.
    std::vector<double> lower{};
    std::vector<double> upper{};

    double lower_at(double u, double v) const;
    double upper_at(double u, double v) const;
    double width() const;
};

/// The slefe of the polynomial with these Bézier coefficients. Like all that follow, it throws `Error` for
/// a degree above `max_degree`, segments outside 1..`max_segments`, or numbers that are not finite.
Slefe slefe(std::span<const double> coefficients, int segments);

/// The slefe of a quotient of polynomials, of any two degrees. Throws `Error` unless the denominator's own
/// slefe stays on one side of zero.
Slefe rational_slefe(std::span<const double> numerator, std::span<const double> denominator, int segments);

/// The slefe of a polynomial in triangular Bézier form, its coefficients ordered as in `TrianglePatch`.
TriangleSlefe triangle_slefe(std::span<const double> coefficients, int degree, int segments);

/// The slefe of a tensor-product polynomial. Coefficient (i, j) is entry `i * (degree_v + 1) + j`.
TensorSlefe tensor_slefe(std::span<const double> coefficients, int degree_u, int degree_v, int segments_u,
                         int segments_v);

/// A box at each breakpoint. Between two breakpoints, the span lies in the convex hull of their boxes.
/// Rational spans too.
std::vector<Bounds> slefe_boxes(const CurveSpan& span, int segments);

/// A box at each breakpoint, ordered as in `TensorSlefe`. Each cell of the span lies in the convex hull of
/// its four corners' boxes. Rational spans too.
std::vector<Bounds> slefe_boxes(const SurfaceSpan& span, int segments_u, int segments_v);

/// A box at each breakpoint, ordered as in `TriangleSlefe`. Each cell of the patch lies in the convex hull
/// of its three corners' boxes. Rational patches too.
std::vector<Bounds> slefe_boxes(const TrianglePatch& patch, int segments);

/// What is proven about an interval.
enum class RootCount { exactly_one, at_least_one, unknown };

struct RootInterval {
    double from = 0;
    double to = 0;
    RootCount count = RootCount::unknown;
};

/// Disjoint, rising intervals that hold every root in [0, 1] of the polynomial with these Bézier
/// coefficients. One is wider than `tolerance` only where roots crowd or rounding hides the sign.
std::vector<RootInterval> find_roots(std::span<const double> coefficients, double tolerance);

}  // namespace sleve
