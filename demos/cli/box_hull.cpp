#include "demos/cli/box_hull.hpp"

namespace sleve::cli {

// In each of the six directions, the box that reaches farther gives its face. Where two neighbouring
// faces come from different boxes, a flat quad joins their parallel edges.
BoxHull box_hull(const Bounds& a, const Bounds& b) {
    BoxHull hull;
    // Bit k of a corner's index picks the maximum along axis k, and bit 3 picks b.
    for (const Bounds& box : {a, b}) {
        for (int corner = 0; corner < 8; ++corner) {
            hull.points.emplace_back((corner & 1 ? box.max : box.min).x, (corner & 2 ? box.max : box.min).y,
                                     (corner & 4 ? box.max : box.min).z);
        }
    }
    const auto owner = [&](int axis, int corner) {
        return (corner >> axis & 1 ? b.max[axis] > a.max[axis] : b.min[axis] < a.min[axis]) ? 8 : 0;
    };
    const auto add_quad = [&](int p, int q, int r, int s) {
        hull.triangles.push_back({p, q, r});
        hull.triangles.push_back({p, r, s});
    };
    for (int face = 0; face < 6; ++face) {
        const int axis = face / 2;
        const bool high = face % 2 == 1;
        const std::array across{(axis + (high ? 1 : 2)) % 3, (axis + (high ? 2 : 1)) % 3};
        const int first = high ? 1 << axis : 0;
        const int u = 1 << across[0];
        const int v = 1 << across[1];
        const std::array loop{first, first + u, first + u + v, first + v};
        const int box = owner(axis, first);
        add_quad(box + loop[0], box + loop[1], box + loop[2], box + loop[3]);
        for (std::size_t side = 0; side < 4 && box == 0; ++side) {
            const int from = loop[side];
            const int to = loop[(side + 1) % 4];
            if (owner(across[1 - side % 2], from) == 8) add_quad(to, from, 8 + from, 8 + to);
        }
    }
    return hull;
}

}  // namespace sleve::cli
