// Turns what a curve search found into hits and overlaps, each once.
#pragma once

#include <sleve/intersect.hpp>

#include "engine/src/query/intersect/curve_search.hpp"

namespace sleve::detail {

/// Appends to `out`. The spans are all the patches of the tester's two bodies.
void merge_finds(const PairTester& tester, std::span<const Patch> patches_a, std::span<const Patch> patches_b,
                 CurveFinds& finds, Intersection& out);

}  // namespace sleve::detail
