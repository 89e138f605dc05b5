// The paper's anchors and antipodal pairs: for each vertex, two points on a line through it that reach past
// the extreme facets of every cell round it.
#pragma once

#include "engine/src/meshing/cells.hpp"

namespace sleve::detail::meshing {

struct AntipodalPair {
    Vec3 direction{0, 0, 1};
    /// From the surface's point to the anchor. Only a rim's anchors move, to just beyond the surface's edge.
    Vec3 push{0};
    double above = 0;
    double below = 0;
    /// The width that it should keep within.
    double limit = infinity;
    /// What the sheets keep from even a flat surface.
    double spare = 0;

    /// From the surface's point to the outer sheet's (side 1) or the inner's (side -1).
    [[nodiscard]] Vec3 offset(double side) const { return push + (side > 0 ? above : -below) * direction; }
    [[nodiscard]] double width() const { return above + below; }
};

/// The pairs of a complex whose borders are traced.
class AntipodalPairs {
public:
    /// `limits` has for each vertex the width that its pair should keep within, which is at most the
    /// tolerance. `rounding` is the least that any sheet keeps from the surface.
    AntipodalPairs(CellComplex& complex, std::span<const double> limits, double tolerance, double rounding);

    [[nodiscard]] const AntipodalPair& operator[](int vertex) const {
        return pairs_[group_[to_size(vertex)]];
    }
    [[nodiscard]] Vec3 end(int vertex, double side) const {
        return complex_.vertices[vertex] + (*this)[vertex].offset(side);
    }
    /// Whether the cell's border has no neighbour from its point `index` to the next.
    [[nodiscard]] bool is_rim(const Cell& cell, std::size_t index) const {
        return needs_[cell.border_start + index].starts_rim;
    }
    /// Whether one of the cell's pairs is too wide, and will change.
    [[nodiscard]] bool is_pending(const Cell& cell, bool heed_limits) const;
    /// Whether the surface's normals at one of the cell's vertices leave a pair no way to point.
    [[nodiscard]] bool is_hopeless(const Cell& cell) const;
    /// Whether splitting this cell is the way to bring one of its pairs within its limit, or if
    /// limits are not heeded, within the tolerance.
    [[nodiscard]] bool is_too_coarse(const Cell& cell, bool heed_limits) const;

private:
    /// What one cell asks of the pair at one point of its border.
    struct Need {
        int vertex;
        /// The surface's normal, and the facet's.
        Vec3 normal, facing;
        /// How far the sheets must be from the surface's point along `facing`.
        double above, below;
        bool starts_rim = false;

        [[nodiscard]] AntipodalPair met_by(AntipodalPair pair) const;
    };
    /// What a rim edge asks of the pair at one of its ends.
    struct RimNeed {
        int vertex;
        Vec3 along;
        /// The surface's edge, from that vertex, in `axes`.
        Bounds bulge;
        Mat3 axes;
        double lift;
    };

    struct Edge {
        int from, to;
        double length;
    };

    [[nodiscard]] double lift(const Cell& cell, double doubt) const;
    void add_needs(const Cell& cell);
    void find_rim();
    void add_rim_needs(const Cell& cell, const BorderPoint& from, const BorderPoint& to);
    void find_short_edges();
    void aim();
    void even_out();
    void push_rim();
    bool group_crowded();

    CellComplex& complex_;
    std::span<const double> limits_;
    double tolerance_;
    double rounding_;
    /// In the order of the borders' points.
    std::vector<Need> needs_;
    std::vector<RimNeed> rim_needs_;
    /// Those of a few tolerances or less, shortest first.
    std::vector<Edge> edges_;
    /// Vertices that are closer together than their pairs' ends are apart share one pair, or the sheets would
    /// fold between them. This is the vertex whose pair each has.
    std::vector<std::size_t> group_;
    std::vector<AntipodalPair> pairs_;
    std::vector<bool> is_hopeless_;
};

}  // namespace sleve::detail::meshing
