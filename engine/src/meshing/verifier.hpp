// Proves, cell by cell, that the surface stays between the sheets and inside the rim.
#pragma once

#include <optional>

#include "engine/src/meshing/cells.hpp"

namespace sleve::detail::meshing {

/// The plane of one of the shell's triangles, as a function of its cell's parameters.
struct Barrier {
    /// Counterclockwise. A triangle of the rim covers only the edge from the first to the second.
    std::array<Vec2, 3> domain;
    Facet plane;
    std::array<Vec3, 2> slopes;
    /// As in `ClearanceProof`.
    double side;
    /// For a triangle of the rim, its side that is a pair.
    std::optional<Vec3> pair{};
};

Barrier sheet_barrier(const std::array<Vec2, 3>& places, const std::array<Vec3, 3>& points, double side);

/// The triangle of the rim with these two points, and `pair` from inner to outer as another side. The places
/// follow the sheets' winding.
Barrier rim_barrier(const std::array<Vec2, 2>& places, const std::array<Vec3, 2>& points, const Vec3& pair);

class Verifier {
public:
    /// `rooms` has for each vertex the radius of a ball round it that lies in the shell. Where the surface
    /// has no derivatives to bound, at extraordinary points and poles, it is split until it fits that ball.
    Verifier(CellComplex& complex, std::span<const double> rooms, double rounding, double play)
        : complex_(complex), rooms_(rooms), rounding_(rounding), play_(play) {}

    bool proves(const Cell& cell, std::span<const Barrier> barriers);

private:
    /// Part of the cell, and the part of the cell's parameters that it covers.
    struct Scrap {
        Element element;
        Rect place;
        int depth;
    };

    /// The barriers to prove are those listed in `pending_` from `first` on.
    bool prove(const Scrap& scrap, std::size_t first);
    bool prove_parts(const Scrap& scrap, std::size_t first);
    [[nodiscard]] bool fits_a_room(const Scrap& scrap) const;
    [[nodiscard]] bool clears_rim(const Scrap& scrap, const Barrier& wall) const;
    [[nodiscard]] int pole_direction(const Rect& place) const;

    CellComplex& complex_;
    std::span<const double> rooms_;
    double rounding_;
    double play_;
    const Cell* cell_ = nullptr;
    std::vector<const Barrier*> pending_;
    int budget_ = 0;
};

}  // namespace sleve::detail::meshing
