// Points that lie on a shape, and patches that are hard to enclose.
#pragma once

#include "tests/engine/zoo.hpp"

namespace sleve::test {

/// About `count` points on the surfaces and the curves, many of them on edges. Those of a cage are
/// OpenSubdiv's; those of flat and round parts, and of a cage's corners and creases, are found by `closest`.
std::vector<Vec3> points_on(const Shape& shape, int count, Dice& dice);

/// A unit square of any degree that is rolled up by as much as a half turn and jittered. Some are rational,
/// and some have a collapsed side or repeated rows.
Surface rough_patch(Dice& dice, double jitter);

}  // namespace sleve::test
