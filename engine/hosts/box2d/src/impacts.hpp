// Gives Box2D the chords that it needs to find impacts, when it needs them.
//
// Tracking each chord of a moving body in the broad phase would take most of a step. So they are withdrawn
// from it, and a pair that moves far or ends up deep gets contacts for its chords, for that step alone.
#pragma once

#include <box2d/b2_fixture.h>

#include "state.hpp"

namespace sleve::box2d::detail {

/// Overlaps no box, and adds nothing to a union of boxes.
inline const b2AABB no_box{{1e15F, 1e15F}, {-1e15F, -1e15F}};

b2AABB chord_box(const Core& core, const b2Transform& transform, int32 child);

/// Whether Box2D looks for impacts between the two.
bool may_impact(const b2Fixture& a, const b2Fixture& b);

/// Call whenever Box2D asks for the first child's box. Within a step it does so for the start of the body's
/// move and then for the end, after solving and before it looks for impacts.
void follow_body(State& state, const b2Transform& transform);

/// Makes a contact for each withdrawn chord that this step's move takes near the partner.
void offer_chords(const Pair& pair);

/// Has Box2D make a contact between two children, as if its broad phase had found them.
void introduce(b2Fixture& a, int32 child_a, b2Fixture& b, int32 child_b);

}  // namespace sleve::box2d::detail
