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
};

/// Null for one of Box2D's own shapes.
inline State* state_of(const b2Fixture& fixture) {
    if (fixture.GetType() != b2Shape::e_chain) return nullptr;
    const auto* shape = dynamic_cast<const CollisionShape*>(fixture.GetShape());
    return shape == nullptr ? nullptr : &shape->state();
}

}  // namespace sleve::box2d::detail
