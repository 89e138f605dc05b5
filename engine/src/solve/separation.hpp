// Proofs that two elements are farther apart than some distance, and where to split them when none is found.
#pragma once

#include "engine/src/solve/newton.hpp"
#include "engine/src/solve/placement.hpp"

namespace sleve::detail {

/// In all of these, radii are left out, and `needed` must already allow for `BodyPair::pad`.

/// At most the room between the elements along `witness.normal`.
inline double plane_gap(const Kernels& simd, const Frame& b_to_a, const Element& a, const Element& b,
                        const Witness& witness) {
    const double support_a = a.support_bound(simd, witness.normal, witness.a);
    const double support_b = b.support_bound(simd, -b_to_a.unturn(witness.normal), witness.b);
    return glm::dot(witness.normal, b_to_a.translation) - support_a - support_b;
}

inline bool plane_separates(const Kernels& simd, const Frame& b_to_a, const Element& a, const Element& b,
                            const Witness& witness, double needed) {
    return plane_gap(simd, b_to_a, a, b, witness) > needed;
}

/// A quadric that curves with two elements. Where one is concave, a plane's bound is off at second order in
/// their size, and this one at third.
struct CurvedSeparator {
    /// For A and for B, each in its own coordinates.
    Quadric sides[2];
    /// Any two elements whose `quadric_bound`s sum to less than minus this are farther apart than this.
    double room = -infinity;
};

/// The bound on a quadric over a Bézier element, with what rounding can add. It is tightest near `at`.
double quadric_bound(const Kernels& simd, const Body& body, const Element& element, const Quadric& quadric,
                     const Vec2& at);

/// Whether some quadric has more than `needed` between the elements. If it is one that may serve their
/// neighbours too, sets `found`.
bool quadric_separates(const Kernels& simd, const BodyPair& pair, const Element& a, const Element& b,
                       const PairJet& jet, const Step& step, double needed, CurvedSeparator* found = nullptr);

/// The same question for each `Bound` but `automatic`. `witness` is Newton's guess at the nearest points.
bool baseline_separates(Bound bound, const Kernels& simd, const BodyPair& pair, const Element& a,
                        const Element& b, const Witness& witness, double needed);

struct Split {
    /// 0 for A, 1 for B, or -1 if both are too small to split.
    int side = -1;
    int direction = 0;
};

/// The split that promises most along the normal. `length_share` is how much plain length counts too.
Split choose_split(const Kernels& simd, const Element& a, const Element& b, const PairJet& jet,
                   const Vec3& normal, double length_share);

/// The `length_share` that suits a bound.
double length_share_of(Bound bound);

}  // namespace sleve::detail
