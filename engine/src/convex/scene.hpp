// What the steps of a contact query against a convex solid share.
#pragma once

#include "engine/src/convex/touch.hpp"
#include "engine/src/solve/placement.hpp"

namespace sleve::detail {

/// One body of a shape, as A, against the solid. Everything is in A's coordinates.
struct ConvexScene {
    const BodyPair& pair;
    const Model& model;
    const ConvexBody& convex;
    double tolerance;
    double margin;
    std::int64_t budget;
    Work& work;
    CapStore& caps;
    const Kernels& simd = kernels();
    TouchSolver solver{pair.a, convex, pair.b_to_a, tolerance, pair.pad, work};
    double scale = solver.scale();

    [[nodiscard]] bool ran_out() const { return work.pieces > budget; }
    [[nodiscard]] double radii(const Element& piece) const { return pair.a.radius_of(piece) + pair.b.radius; }
    [[nodiscard]] double distance(const Touch& touch) const { return touch.gap - radii(touch.piece); }
};

}  // namespace sleve::detail
