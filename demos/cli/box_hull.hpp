// The convex hull of two axis-aligned boxes, which is how a space curve's enclosure is drawn.
#pragma once

#include <array>
#include <sleve/types.hpp>
#include <vector>

namespace sleve::cli {

/// A closed mesh whose triangles run counterclockwise, seen from outside.
struct BoxHull {
    std::vector<Vec3> points{};
    std::vector<std::array<int, 3>> triangles{};
};

BoxHull box_hull(const Bounds& a, const Bounds& b);

}  // namespace sleve::cli
