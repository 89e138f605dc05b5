// A side of a surface, to be searched as a curve.
#pragma once

#include "engine/src/query/intersect/pair_tester.hpp"

namespace sleve::detail {

/// Not copied, since its patch points into it.
class SideCurve {
public:
    /// Side 2 k + end is where parameter k is at that end.
    SideCurve(const Element& surface, int side);
    SideCurve(const SideCurve&) = delete;
    SideCurve& operator=(const SideCurve&) = delete;
    ~SideCurve() = default;

    [[nodiscard]] Element element() const;
    /// The place on the surface for a parameter of the curve.
    [[nodiscard]] Place place(double along) const;

private:
    Element surface_;
    int fixed_;
    double level_;
    Patch patch_;
    double coordinates_[4 * (max_degree + 1)];
};

}  // namespace sleve::detail
