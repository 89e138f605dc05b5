// Where two faces with many patches lie flat on each other, picks the few pairs of patches that matter.
#pragma once

#include "engine/src/contact/pair_solver.hpp"

namespace sleve::detail {

/// A flat contact is told by five points: the deepest, and for each way out the one that is lowest under a
/// tilt. Each is found by branch and bound on the pairs' extents.
class Plateau {
public:
    static constexpr std::size_t goals = 5;
    using Scores = std::array<double, goals>;

    /// How far a patch reaches towards the other body, and along each way out.
    using Extents = KeyMap<Scores>;

    struct Pair {
        const Patch* patch[2];
        Scores bounds{};
    };

    Plateau(const ContactScene& scene, const Facing& flat, Extents& extents);

    /// No point of the pair scores less.
    [[nodiscard]] Scores bounds(const Patch& a, const Patch& b);
    /// Takes note of a level pair, and of how far it slides towards that goal.
    void offer(const Facing& facing, std::size_t goal);
    /// Pairs whose bound reaches this add nothing.
    [[nodiscard]] double cutoff(std::size_t goal) const;
    /// Grows to hold the pair if that adjoins it, so that separate regions each keep their points.
    bool take_in(const Patch& a, const Patch& b);
    /// Once it has grown: takes the gentlest tilt that finds the far side whenever that is within the margin,
    /// since a steep one leads up rounded edges. `lowest` is the least distance seen, or 0.
    void choose_slope(double lowest);
    [[nodiscard]] double slope() const { return slope_; }
    /// Whether the points lie within the plateau, and have about its normal.
    [[nodiscard]] bool holds(const Facing& facing) const;
    [[nodiscard]] bool may_serve(const Facing& facing, std::size_t goal) {
        return bounds(*facing.patch[0], *facing.patch[1])[goal] < cutoff(goal);
    }

private:
    Scores extents_of(int side, const Patch& patch);

    const ContactScene& scene_;
    Extents& extents_;
    Vec3 normal_;
    std::array<Vec3, 4> ways_;
    /// How far the plateau reaches along each way. Ways two apart are opposite.
    std::array<double, 4> reach_{};
    double slope_ = level_slope;
    Scores best_{infinity, infinity, infinity, infinity, infinity};
};

}  // namespace sleve::detail
