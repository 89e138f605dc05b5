// The two sheets and the rim over a complex of cells, as its pairs place them.
#pragma once

#include "engine/src/meshing/antipodal_pairs.hpp"
#include "engine/src/meshing/verifier.hpp"

namespace sleve::detail::meshing {

/// A side is 1 for the outer sheet and -1 for the inner.
class Sheets {
public:
    Sheets(const CellComplex& complex, const AntipodalPairs& pairs) : complex_(complex), pairs_(pairs) {}

    /// What the cell's surface must stay clear of. It lasts until the next call.
    std::span<const Barrier> barriers(const Cell& cell);
    /// Whether one of the cell's triangles is turned over, or nearly so, as seen along one of its pairs.
    bool is_folded(const Cell& cell);
    /// How far from its outer triangles the cell's surface can be, if it has no proof.
    [[nodiscard]] double margin(const Cell& cell) const;
    /// As `Verifier` takes them.
    std::vector<double> rooms();
    /// The cells of solids; `shell` must be empty.
    void add_solids(Shell& shell, const Vec3& origin);
    /// The other cells.
    void add_open_surfaces(Shell& shell);

private:
    std::span<const Triangle> cut(const Cell& cell, double side);
    /// Calls `visit(from, to)` with the cell's edges on the rim, as the sheets wind.
    template <class Visit>
    void for_each_rim_edge(const Cell& cell, Visit visit) const;
    void add(const Cell& cell, Shell& shell);

    const CellComplex& complex_;
    const AntipodalPairs& pairs_;
    BorderCutter cutter_;
    std::vector<Barrier> barriers_;
    /// For each component, whether its cells have a rim.
    std::vector<bool> is_open_;
};

}  // namespace sleve::detail::meshing
