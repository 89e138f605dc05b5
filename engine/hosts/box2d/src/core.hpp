// The chain that Box2D sees in place of the curves.
#pragma once

#include <box2d/b2_common.h>
#include <box2d/b2_math.h>

#include <sleve/shape.hpp>
#include <span>
#include <vector>

namespace sleve::box2d::detail {

/// Box2D finds an impact when two shapes overlap by this much, or when their cores, the shapes less their
/// radii, come within the linear slop. Radii that sum to this keep impacts clear of resting contact.
inline constexpr double impact_depth = 3 * double{b2_linearSlop};

/// How far a chord may stray from its curve: too little to turn resting contact into an impact.
inline constexpr double chord_error = double{b2_linearSlop} / 2;

/// Against one of Box2D's shapes each can hold a manifold, and against another curved shape each pair can.
inline constexpr int32 carriers = 3;

/// Box2D makes a `b2Contact` for each pair of children whose boxes overlap.
enum class Child : unsigned char {
    /// A point with the whole shape's box. Its contacts last while the shapes are near, so they can
    /// carry an exact contact, with its impulse, wherever that slides.
    carrier,
    /// A chord of the curves. Its contacts find times of impact.
    chord,
    /// The step from one run of chords to the next. It gets no contacts.
    jump
};

struct Core {
    /// Child i runs from vertex i to vertex i + 1. The carriers come first.
    std::vector<b2Vec2> vertices;
    std::vector<Child> children;
    /// How far the chords lie under the shape's surface.
    double depth = 0;
    /// About the least distance between two parallel lines that hold the shape.
    double width = 0;

    [[nodiscard]] Child kind_of(int32 child) const { return children[static_cast<std::size_t>(child)]; }
};

/// About the least distance between two parallel lines that hold the points.
double width_of(std::span<const b2Vec2> points);

/// `area` is that of the shape's solid. Throws `Error` for a part that is no region or planar curve.
Core core_of(const Shape& shape, double area);

}  // namespace sleve::box2d::detail
