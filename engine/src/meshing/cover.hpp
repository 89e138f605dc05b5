// Convex cells that together cover one element, and the proof that two such cells are apart.
#pragma once

#include <sleve/query.hpp>

#include "engine/src/geometry/vectors.hpp"
#include "engine/src/meshing/nets.hpp"

namespace sleve::detail::meshing {

/// For `Bound::shell`, a cell is the convex hull of the slefe boxes at its corners: nine cells for a patch,
/// three for a curve. The boxes lie along the element's facet, so their tops and bottoms are the shell's
/// extreme facets. A cap has one cell, the hull of its points. For `obb` and `aabb`, the one cell is a box.
/// Like every bound, the cells leave out the body's `pad`.
class Cover {
public:
    /// `placement` leads from the element's body to the coordinates in which the cells are read.
    Cover(Bound bound, const Element& element, const Frame& placement);

    static constexpr int segments = 3;
    static constexpr int most_cells = segments * segments;

    [[nodiscard]] int cells() const { return rows_ * columns_; }
    /// The cell that covers the point at this share of the way across the element.
    [[nodiscard]] int cell_at(const Vec2& share) const;
    /// The cell's farthest point along a direction.
    [[nodiscard]] Vec3 support(int cell, const Vec3& direction) const;

private:
    void fit_shell(const WeightedNet& net, const Mat3& axes);

    /// From the boxes' or the cap's coordinates.
    Frame frame_;
    const Net* cap_ = nullptr;
    bool is_one_box_ = false;
    int rows_ = 1;
    int columns_ = 1;
    enclosure::BoxGrid<segments> boxes_;
};

/// Whether it finds a plane with more than `needed` between the two cells. `start` is a guess at its normal,
/// from A to B.
bool cells_are_apart(const Cover& a, int cell_a, const Cover& b, int cell_b, const Vec3& start,
                     double needed);

}  // namespace sleve::detail::meshing
