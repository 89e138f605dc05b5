// Proofs that two pieces are farther apart than some distance, and where to split them when none is found.
#pragma once

#include "engine/src/solve/newton.hpp"
#include "engine/src/solve/placement.hpp"

namespace sleve::detail {

/// In all of these, radii are left out, and `needed` must already allow for `BodyPair::pad`.

/// At most the room between the pieces along `feet.normal`.
inline double plane_gap(const Kernels& simd, const Frame& b_to_a, const Piece& a, const Piece& b,
                        const Feet& feet) {
    const double top_a = peak(simd, a, feet.normal, feet.a);
    const double top_b = peak(simd, b, -b_to_a.unturn(feet.normal), feet.b);
    return glm::dot(feet.normal, b_to_a.translation) - top_a - top_b;
}

inline bool plane_separates(const Kernels& simd, const Frame& b_to_a, const Piece& a, const Piece& b,
                            const Feet& feet, double needed) {
    return plane_gap(simd, b_to_a, a, b, feet) > needed;
}

/// A quadric that curves with two pieces. Where one is concave, a plane's bound is off at second order in
/// their size, and this one at third.
struct CurvedSeparator {
    /// For A and for B, each in its own coordinates.
    Quadric sides[2];
    /// Any two pieces whose `quadric_top`s sum to less than minus this are farther apart than this.
    double room = -infinity;
};

/// The bound on a quadric over a Bézier piece, with what rounding can add. It is tightest near `at`.
double quadric_top(const Kernels& simd, const Body& body, const Piece& piece, const Quadric& quadric,
                   const Vec2& at);

/// Whether some quadric has more than `needed` between the pieces. If it is one that may serve their
/// neighbours too, sets `found`.
bool quadric_separates(const Kernels& simd, const BodyPair& pair, const Piece& a, const Piece& b,
                       const PairJet& jet, const Step& step, double needed, CurvedSeparator* found = nullptr);

/// The same question for each `Bound` but `automatic`. `feet` is Newton's guess at the nearest points.
bool baseline_separates(Bound bound, const Kernels& simd, const BodyPair& pair, const Piece& a,
                        const Piece& b, const Feet& feet, double needed);

struct Split {
    /// 0 for A, 1 for B, or -1 if both are too small to split.
    int side = -1;
    int direction = 0;
};

/// The split that promises most along the normal. `length_share` is how much plain length counts too.
Split choose_split(const Kernels& simd, const Piece& a, const Piece& b, const PairJet& jet,
                   const Vec3& normal, double length_share);

/// The `length_share` that suits a bound.
double length_share_of(Bound bound);

}  // namespace sleve::detail
