// The mid-patch of one Bézier patch, divided as finely as asked.
#pragma once

#include <sleve/midpath.hpp>

#include "enclosure/src/bezier.hpp"

namespace sleve::enclosure {

/// A direction of a patch is cut into equal pieces, and each piece has a slefe of so many segments.
struct Division {
    int pieces = 1;
    int segments = 1;

    int total() const { return pieces * segments; }
};

/// A patch's edge, in a form that is the same from either side.
struct PatchEdge {
    /// The control points, each followed by its weight over the first one's, starting from the lesser end.
    std::vector<std::array<double, 4>> key{};
    /// The patch runs along it the other way.
    bool reversed = false;

    bool is_point() const;
};

/// The edges along u (at v = 0 and 1), then those along v (at u = 0 and 1).
std::array<PatchEdge, 4> edges_of(const SurfaceSpan& span);
/// The edges along u, along v, and from (0, 1) to (1, 0).
std::array<PatchEdge, 3> edges_of(const TrianglePatch& patch);

struct PatchMesh {
    MidMesh mesh{};
    std::vector<bool> on_edge{};
};

PatchMesh divided_mid_patch(const SurfaceSpan& span, Division u, Division v);
PatchMesh divided_mid_patch(const TrianglePatch& patch, Division division);

}  // namespace sleve::enclosure
