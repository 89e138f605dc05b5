// What one `contacts` leaves for the next. While the bodies have moved too little for another contact to
// appear, last time's contacts are only solved again.
#pragma once

#include "engine/src/contact/outline.hpp"
#include "engine/src/query/cache_state.hpp"

namespace sleve::detail {

class WarmStart {
public:
    /// Notes the bodies' new pose.
    WarmStart(const ContactProblem& problem, ContactMemory& memory);

    /// Solves the remembered contacts at this pose. Returns whether they are all that there can be; if not,
    /// `out` holds the minima among them, as places to start from.
    bool recall(std::vector<ManifoldPoint>& out);

    /// How far beyond the margin a search must look for its contacts to serve the next queries. It is 0 for
    /// bodies that move too fast.
    [[nodiscard]] double lookout() const { return lookout_; }

    /// Keeps the contacts of a search that looked that far. `solver` is the one that found them.
    void remember(std::span<const ManifoldPoint> manifold, const PairSolver& solver, bool is_complete);
    void forget() {
        memory_.contacts.clear();
        memory_.lookout = -1;
    }

private:
    [[nodiscard]] PointPair restored(const TrackedContact& tracked, const PairSolver& solver) const;
    void keep(TrackedContact& tracked, const PointPair& points, const PairSolver& solver) const;
    /// Whether `distance` confirms that no gap is narrower than this one.
    bool is_least(double gap);

    const ContactProblem& problem_;
    ContactMemory& memory_;
    /// The smaller body in the frame of the larger's shape.
    Frame pose_;
    double last_move_ = infinity;
    double lookout_ = 0;
};

}  // namespace sleve::detail
