// What a CollisionShape holds.
#pragma once

#include <map>
#include <sleve/box2d.hpp>

#include "core.hpp"
#include "pair.hpp"

namespace sleve::box2d::detail {

/// Shared by all copies.
struct Geometry {
    Shape shape;
    MassProperties mass;
    Core core;
};

struct State {
    std::shared_ptr<const Geometry> geometry;
    /// Those in which this is shape A. They live here because a world that is destroyed runs the
    /// destructors of its shapes, and not of its contacts.
    std::map<Partner, Pair> pairs;

    /// Box2D never tells a shape its fixture, so this is null until their first contact.
    b2Fixture* fixture = nullptr;
    /// The last two transforms that Box2D asked for the shape's box at, within a step.
    std::array<b2Transform, 2> move{};
    /// Whether the chords are kept out of the broad phase: see impacts.hpp.
    bool is_withdrawn = false;
};

/// Null for one of Box2D's own shapes.
inline State* state_of(const b2Fixture& fixture) {
    if (fixture.GetType() != b2Shape::e_chain) return nullptr;
    const auto* shape = dynamic_cast<const CollisionShape*>(fixture.GetShape());
    return shape == nullptr ? nullptr : &shape->state();
}

}  // namespace sleve::box2d::detail
