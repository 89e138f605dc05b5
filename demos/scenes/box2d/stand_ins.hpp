// What a user of Box2D alone puts in place of curves: eight segments for each span.
#pragma once

#include <box2d/b2_body.h>
#include <box2d/b2_fixture.h>

#include <sleve/shape.hpp>

namespace sleve::scenes {

/// A chain along a shape of one curve, which runs from left to right and is touched from above.
void add_chain(b2Body& body, b2FixtureDef fixture, const Shape& ground);

/// A fan of convex polygons in the outer loop of a region, all of which the body's origin must see.
/// Holes are filled.
void add_polygons(b2Body& body, b2FixtureDef fixture, const Shape& region);

}  // namespace sleve::scenes
