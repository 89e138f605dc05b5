// For each segment of a channel, a convex cell that keeps the clearance from the walls.
#pragma once

#include <vector>

#include "layout.hpp"

namespace sleve::threading {

/// How far the curve keeps from the walls. In space the two are equal.
struct Berth {
    double left = 0;
    double right = 0;

    double from(const Facet& facet) const { return facet.left ? left : right; }
};

/// The curve must have dot(normal, x) <= limit.
struct Plane {
    enum class Kind { barrier, entry, exit };

    Vec3 normal{0};
    double limit = 0;
    /// The planes of the mouths pass through the curve's ends, where the sleeve must cross them.
    Kind kind = Kind::barrier;
};

struct Cell {
    std::vector<Plane> planes;
    /// What the planes keep beyond the berth, so that the berth can be proved despite rounding.
    double margin = 0;
    /// How much farther than the berth the centre line stays from the segment's own walls.
    double spare = 0;
};

class Corridor {
public:
    Corridor(const Layout& layout, const Berth& berth);

    const Layout& layout() const { return *layout_; }
    const Cell& cell(int segment) const { return cells_[static_cast<std::size_t>(segment)]; }
    double least_margin() const;

    /// Keeps the cell of `segment` clear of the walls of `other`. Returns whether that changed it.
    bool avoid(int segment, int other);

private:
    Cell own_cell(int segment) const;
    /// Adds the walls that the cell reaches, going forward (`step` 1) or backward (-1) along the channel.
    void avoid_neighbours(int segment, int step);

    const Layout* layout_;
    Berth berth_;
    std::vector<Cell> cells_;
};

}  // namespace sleve::threading
