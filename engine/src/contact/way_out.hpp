// The search for the shortest translation of B that parts two bodies that overlap.
#pragma once

#include "engine/src/contact/least_move.hpp"
#include "engine/src/contact/minima.hpp"

namespace sleve::detail {

/// The places that block the way, and what each asks of a move.
using Obstacles = SmallList<PointPair, 6>;

/// The deepest points of the overlap that a crossing belongs to, at the bodies' own pose. They are a guess.
std::optional<PointPair> deepest_near(const ContactProblem& problem, const PointPair& crossing);

/// The shortest move that would clear these points, which were found at the bodies' own pose.
std::optional<Vec3> move_clear_of(const ContactProblem& problem, const Obstacles& deepest);

/// Whether one of the points lies so far from the other body's surface that no move much shorter than
/// their depth takes it across.
bool is_buried(const ContactProblem& problem, const PointPair& deepest);

class WayOut {
public:
    /// `crossing` is any place where they are known to cross.
    WayOut(const ContactProblem& problem, const std::optional<PointPair>& crossing)
        : problem_(problem), blocker_(crossing) {}

    /// Tries one move, and if that parts the bodies, shortens it as far as it will go.
    bool try_move(const Vec3& move);
    /// Tries moves of one length all round a direction, until one parts the bodies.
    bool try_around(const Vec3& direction, double length);
    /// Finds some way out, by moves that double in length: along the axes of a direction, or all round it.
    void march(const Vec3& direction, double length, double longest, bool all_round);
    /// Looks all round, and between the hulls, for a shorter way than the one found.
    void improve();

    /// Closes the clearance of the way that was found to about the tolerance.
    void tighten();

    /// Whether any move has been proved to part the bodies. The rest means nothing until then.
    [[nodiscard]] bool exists() const { return depth_ < infinity; }
    /// It leaves a small clearance.
    [[nodiscard]] const Vec3& move() const { return move_; }
    /// About the length of the move without that clearance.
    [[nodiscard]] double depth() const { return depth_; }
    [[nodiscard]] const Obstacles& obstacles() const { return obstacles_; }
    [[nodiscard]] const std::optional<PointPair>& blocker() const { return blocker_; }

private:
    /// If not, `blocker_` is where they cross, unless one lies inside the other.
    bool parts(const Vec3& move);
    void descend(Vec3 move);

    const ContactProblem& problem_;
    Vec3 move_{0};
    double depth_ = infinity;
    bool is_tight_ = false;
    Obstacles obstacles_;
    std::optional<PointPair> blocker_;
};

}  // namespace sleve::detail
