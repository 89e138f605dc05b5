// The bounds that `automatic` is measured against, each on the same tree and the same Newton step.
#include "engine/src/query/separation.hpp"

namespace sleve::detail {

bool baseline_separates(Bound bound, const Kernels& simd, const BodyPair& pair, const Piece& a,
                        const Piece& b, const Feet& feet, double needed) {
    const auto top_of = [&](const Piece& piece, const Vec3& direction) {
        if (piece.is_cap()) return cap_top(piece.net(), direction);
        return (bound == Bound::slefe ? simd.slefe_top : simd.hull_top)(piece.net(), piece.rect, direction);
    };
    const Vec3& normal = feet.normal;
    return glm::dot(normal, pair.b_to_a.translation) - top_of(a, normal) -
               top_of(b, -pair.b_to_a.unturn(normal)) >
           needed;
}

double length_share_of(Bound bound) { return bound == Bound::aabb ? 1 : 1e-3; }

}  // namespace sleve::detail
