// Elements that lie edge to edge or corner to corner, and meet nowhere else. No amount of splitting parts
// them.
#pragma once

#include "engine/src/query/intersect/pair_tester.hpp"

namespace sleve::detail {

/// Whether the surface may end, or have a kink, at a side of the element.
inline bool is_free(const Element& element, int side) {
    const double level = (side % 2 == 0 ? element.rect.from : element.rect.to)[side / 2];
    return level == side % 2 && (element.patch->seamless_sides() >> side & 1U) == 0;
}

/// The ends of the shared part of a side of A. At a shared corner, they are one.
struct Abutment {
    CommonPoint from;
    CommonPoint to;
};

/// `near` is any common point of the two.
std::optional<Abutment> abutment_of(const PairTester& tester, const BoundedElement& a,
                                    const BoundedElement& b, const CommonPoint& near);

}  // namespace sleve::detail
