// The bounds that `automatic` is measured against, each on the same tree and the same Newton step.
#include "engine/src/meshing/cover.hpp"
#include "engine/src/solve/separation.hpp"

namespace sleve::detail {
namespace {

using meshing::Cover;
using meshing::to_size;

bool supports_separate(Bound bound, const Kernels& simd, const BodyPair& pair, const Element& a,
                       const Element& b, const Vec3& normal, double needed) {
    const auto support_of = [&](const Element& element, const Vec3& direction) {
        if (element.is_cap()) return hull_support(element.net(), direction);
        return (bound == Bound::slefe ? simd.slefe_bound : simd.hull_bound)(element.net(), element.rect,
                                                                            direction);
    };
    return glm::dot(normal, pair.b_to_a.translation) - support_of(a, normal) -
               support_of(b, -pair.b_to_a.unturn(normal)) >
           needed;
}

std::array<double, Cover::most_cells> cell_supports(const Cover& cover, const Vec3& direction) {
    std::array<double, Cover::most_cells> supports{};
    for (int cell = 0; cell < cover.cells(); ++cell)
        supports[to_size(cell)] = glm::dot(direction, cover.support(cell, direction));
    return supports;
}

/// Every cell of one element against every cell of the other, each pair with a plane of its own.
bool cells_separate(Bound bound, const BodyPair& pair, const Element& a, const Element& b,
                    const Witness& witness, double needed) {
    const Cover cover_a(bound, a, Frame{});
    const Cover cover_b(bound, b, pair.b_to_a);
    // The cells at Newton's points are the likeliest to be too near.
    const int near_a = cover_a.cell_at(a.rect.share_of(witness.a));
    const int near_b = cover_b.cell_at(b.rect.share_of(witness.b));
    if (!cells_are_apart(cover_a, near_a, cover_b, near_b, witness.normal, needed)) return false;
    const auto supports_a = cell_supports(cover_a, witness.normal);
    const auto supports_b = cell_supports(cover_b, -witness.normal);
    for (int i = 0; i < cover_a.cells(); ++i) {
        for (int j = 0; j < cover_b.cells(); ++j) {
            if ((i == near_a && j == near_b) || -supports_a[to_size(i)] - supports_b[to_size(j)] > needed)
                continue;
            if (!cells_are_apart(cover_a, i, cover_b, j, witness.normal, needed)) return false;
        }
    }
    return true;
}

}  // namespace

bool baseline_separates(Bound bound, const Kernels& simd, const BodyPair& pair, const Element& a,
                        const Element& b, const Witness& witness, double needed) {
    if (bound == Bound::slefe || bound == Bound::hull)
        return supports_separate(bound, simd, pair, a, b, witness.normal, needed);
    return cells_separate(bound, pair, a, b, witness, needed);
}

/// A box along fixed axes is as thick as it is long. For the other bounds, length only breaks ties.
double length_share_of(Bound bound) { return bound == Bound::aabb ? 1 : 1e-3; }

}  // namespace sleve::detail
