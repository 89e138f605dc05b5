// Surfaces that are tangent along a curve, or over an area. Splitting would take an element for every root of
// the tolerance there, so these are recognised whole: by curvatures, and then by samples.
#pragma once

#include "engine/src/query/intersect/abutment.hpp"
#include "engine/src/query/intersect/arc.hpp"

namespace sleve::detail {

/// Whether the surfaces' slopes and curvatures agree at a common point, in every direction.
bool osculate(const PairTester& tester, const CommonPoint& common);

/// Whether the common point is well inside both patches, and they agree wherever one lies over the other.
bool share_area(const PairTester& tester, const CommonPoint& common);

/// If the elements meet only along one curve of tangency, the parts of it that they hold.
std::optional<std::vector<Arc>> valleys_of(const PairTester& tester, const BoundedElement& a,
                                           const BoundedElement& b, const CommonPoint& near);

}  // namespace sleve::detail
