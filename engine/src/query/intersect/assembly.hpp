// Turns what a surface search found into connected polylines, isolated hits and shared areas.
#pragma once

#include <sleve/intersect.hpp>

#include "engine/src/query/intersect/surface_search.hpp"

namespace sleve::detail {

/// Appends to `out`.
void assemble(const PairTester& tester, SurfaceFinds finds, Intersection& out);

}  // namespace sleve::detail
