// Taylor's formula as a bound over the unit square.
#pragma once

#include <algorithm>
#include <cmath>
#include <sleve/types.hpp>
#include "engine/src/geometry/tolerances.hpp"

namespace sleve::detail {

/// A function's value and gradient at one point, with bounds on its second derivatives everywhere.
struct Expansion {
    Vec2 at;
    double value;
    Vec2 gradient;
    /// f_uu <= most_uu, f_vv <= most_vv and |f_uv| <= most_twist.
    double most_uu, most_vv, most_twist;
};

/// The most of slope s + curve s² / 2 while `at` + s stays in [0, 1].
inline double parabola_bound(double at, double slope, double curve) {
    const auto height = [&](double step) { return step * (slope + curve * step / 2); };
    if (curve < 0) return height(std::clamp(-slope / curve, -at, 1 - at));
    return std::max(height(-at), height(1 - at));
}

/// At least the function's maximum, and equal to it if the function is concave and `at` is its peak.
/// Since 2 |u v| <= k u² + v² / k for any k > 0, the twist can be shared out between the two directions,
/// which then are independent.
inline double taylor_bound(const Expansion& f) {
    double curve_u = f.most_uu;
    double curve_v = f.most_vv;
    const double twist_squared = f.most_twist * f.most_twist;
    // The share of its curvature that a concave direction may give up. Any choice gives a true bound.
    constexpr double spared = 0.9;
    const double steepest = std::min(curve_u, curve_v);
    if (steepest < 0 && curve_u * curve_v > twist_squared) {
        const double kept = 1 - f.most_twist / std::sqrt(curve_u * curve_v);
        curve_u *= kept;
        curve_v *= kept;
    } else if (spared * steepest < -f.most_twist) {
        // The concave direction takes most of it.
        const double taken = std::min(-spared * steepest, 64 * f.most_twist + negligible_length);
        (curve_u < curve_v ? curve_v : curve_u) += twist_squared / taken;
        (f.most_uu < f.most_vv ? curve_u : curve_v) += taken;
    } else {
        curve_u += f.most_twist;
        curve_v += f.most_twist;
    }
    return f.value + parabola_bound(f.at.x, f.gradient.x, curve_u) +
           parabola_bound(f.at.y, f.gradient.y, curve_v);
}

}  // namespace sleve::detail
