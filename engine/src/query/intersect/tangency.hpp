// Surfaces that are tangent along a curve, or over an area. Splitting would take an element for every root of
// the tolerance there, so these are recognised whole: by curvatures, and then by samples.
#pragma once

#include "engine/src/query/intersect/abutment.hpp"
#include "engine/src/query/intersect/arc.hpp"

namespace sleve::detail {

/// Whether the surfaces' slopes and curvatures agree at a meeting, in every direction.
bool osculate(const Probe& probe, const Meeting& meeting);

/// Whether the meeting is well inside both patches, and they agree wherever one lies over the other.
bool share_area(const Probe& probe, const Meeting& meeting);

/// If the elements meet only along one curve of tangency, the parts of it that they hold.
std::optional<std::vector<Arc>> valleys_of(const Probe& probe, const Sheet& a, const Sheet& b,
                                           const Meeting& near);

}  // namespace sleve::detail
