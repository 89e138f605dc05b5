// Random shapes, with points that are known to be on them.
#pragma once

#include <functional>
#include <optional>
#include <sleve/query.hpp>

#include "tests/support/dice.hpp"

namespace sleve::test {

/// A point of a surface, or a ball of a tube.
struct Planted {
    Vec3 center;
    double radius = 0;
};

struct Subject {
    Shape shape;
    std::vector<Planted> points;
    /// Strictly inside its solids.
    std::vector<Vec3> interior;
    /// For each part, its point at a location by code of the test's own. A cage has none.
    std::vector<std::function<Planted(const Location&)>> evaluators;
    bool has_radius = false;
    /// The farthest that a point of OpenSubdiv's limit surface was proved to be from the shape.
    double stray = 0;

    [[nodiscard]] std::optional<Planted> at(const Location& place) const;
};

/// One to three parts of any kinds, about a unit across. One in three is a refit of a different shape.
Subject random_subject(Dice& dice);

/// Ten to a power between these.
inline double decades(Dice& dice, double low, double high) { return std::pow(10, dice.between(low, high)); }

inline bool one_in(Dice& dice, int count) { return dice.whole(1, count) == 1; }

/// From 0 to 1, and often at an end.
inline double parameter(Dice& dice) { return std::clamp(dice.between(-0.15, 1.15), 0.0, 1.0); }

}  // namespace sleve::test
