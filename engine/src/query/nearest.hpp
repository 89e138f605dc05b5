// The branch and bound behind `distance`, `collide` and `closest`.
#pragma once

#include <utility>

#include "engine/src/geometry/context.hpp"
#include "engine/src/query/cache_state.hpp"
#include "engine/src/solve/separation.hpp"

namespace sleve::detail {

/// Distances here are between the faces themselves, less their radii, so they may be negative.
struct NearestGoal {
    double tolerance = 0;
    /// The search ends once it has points this near.
    double enough = 0;
    /// Nothing farther than this matters.
    double farthest = infinity;
    Bound bound = Bound::automatic;
    std::vector<VisitedBox>* trace = nullptr;
};

/// The nearest points found so far, in the world.
struct Nearest {
    /// At least their distance.
    double upper = infinity;
    /// On the faces themselves.
    Vec3 point_a{0}, point_b{0};
    double radius_a = 0, radius_b = 0;
    Vec3 normal{0};
    Location location_a{}, location_b{};
    /// The leaf of A that they were found from.
    std::uint32_t leaf_a = 0;
};

/// Pieces. A search that has no points yet goes this far past its budget for some.
inline constexpr std::int64_t most_overrun = 8;

class NearestSearch {
public:
    /// The best points of the current pair of bodies.
    struct Best {
        const Patch* a = nullptr;
        const Patch* b = nullptr;
        Witness witness{};
        /// The leaves that they were found from.
        std::uint32_t leaf_a = 0, leaf_b = 0;
    };

    NearestSearch(Context& context, const NearestGoal& goal) : context_(context), goal_(goal) {}

    /// Searches one more pair of bodies.
    void search(const BodyPair& pair);
    /// The same, from places that are likely to be about the nearest.
    void search(const BodyPair& pair, const Element& a, const Element& b, const Witness& start);
    /// The same, from what the last search of this pair left in `memory`.
    void search(const BodyPair& pair, NearestMemory& memory);

    [[nodiscard]] const Nearest& nearest() const { return nearest_; }
    [[nodiscard]] const Best& best() const { return best_; }
    /// Whether it ended early, with points that are near enough.
    [[nodiscard]] bool has_enough() const { return nearest_.upper <= goal_.enough; }
    /// Unless `has_enough`: everything searched is proved farther apart than this.
    [[nodiscard]] double lower() const { return std::min(cutoff_, unresolved_); }
    /// Whether some pair was too small to split, and was dropped with no proof.
    [[nodiscard]] bool has_unresolved() const { return unresolved_ < infinity; }
    [[nodiscard]] Status status() const { return status_; }

    /// The traversal's policy.
    unsigned test(bvh::Boxes a, bvh::Boxes b, bvh::Lanes& out) {
        if (context_.spend_node()) return box_gaps_(boxes_, a, b, out);
        stop();
        return 0;
    }
    [[nodiscard]] float cutoff() const { return boxes_.cutoff; }
    void enter(bvh::Boxes a, bvh::Boxes b, int depth) const {
        if (goal_.trace != nullptr) record(a, b, depth);
    }
    void leaves(std::uint32_t a, std::uint32_t b);

private:
    /// A pair of elements after Newton's method.
    struct Attempt {
        Element a, b;
        PairJet jet;
        Step step{};
        /// What a plane has proved of their distance.
        double gap = -infinity;
    };

    /// A pair of leaves that no plane separates. Most need no more work once the nearest points are known.
    struct Waiting {
        Attempt attempt;
        std::uint32_t leaf_a, leaf_b;
    };

    /// Room for one, left unwritten until it is needed.
    union Seat {
        Seat() {}  // NOLINT(modernize-use-equals-default): the default would be deleted
        Waiting waiting;
    };

    /// How far recent leaves reach across the current separator. Each leaf meets several of the other side's.
    class KnownSupports {
    public:
        KnownSupports() { forget(); }
        void forget() { leaves_.fill(~0U); }
        template <class Measure>
        double of(std::uint32_t leaf, Measure measure) {
            const std::size_t slot = leaf % size;
            if (std::exchange(leaves_[slot], leaf) != leaf) supports_[slot] = measure();
            return supports_[slot];
        }

    private:
        static constexpr std::size_t size = 16;
        std::array<std::uint32_t, size> leaves_;
        std::array<double, size> supports_;
    };

    void begin(const BodyPair& pair);
    void end();
    void record(bvh::Boxes a, bvh::Boxes b, int depth) const;
    void update_cutoff();
    bool count_piece();
    /// Leaves the rest unsearched, and so with no lower bound.
    void stop();
    [[nodiscard]] double needed() const { return cutoff_ + radii_ + pair_->pad; }
    /// Takes the jet's points if they are the nearest yet, and returns their distance.
    double offer(const Element& a, const Element& b, PairJet& jet);
    /// Whether Newton's method has converged; and whether it heads for points that would be of no use.
    [[nodiscard]] bool is_settled(const Step& step, double distance) const {
        return std::abs(distance - step.distance()) < goal_.tolerance / 16;
    }
    [[nodiscard]] bool is_hopeless(const Step& step) const {
        const double useful = std::min(nearest_.upper, goal_.farthest + goal_.tolerance) + radii_;
        return step.distance() > useful - goal_.tolerance / 16;
    }
    /// Runs Newton's method from `jet`, leaving there the last point that it evaluated.
    Step approach(const Element& a, const Element& b, PairJet& jet);
    /// The same beyond the attempt's elements, across the whole of both bodies.
    void scout(const Attempt& from);
    /// Runs Newton's method and tries its plane. Returns whether the pair needs no more work.
    bool try_plane(Attempt& attempt);
    [[nodiscard]] bool is_done(const Attempt& attempt) const {
        return has_enough() || needed() < 0 || attempt.gap > needed();
    }
    /// Each returns a lower bound on the distance between two leaves, as `Attempt::gap` does.
    double visit_leaves(std::uint32_t leaf_a, std::uint32_t leaf_b);
    double gap_by_last_separator(const Element& a, const Element& b);
    void start_from(const WatchedPair& last_best);
    void start_from(const Element& a, const Element& b, const Witness& start);
    /// Visits the pair, and notes how far the bodies may move before it can matter.
    void visit_watched(WatchedPair& watched, double odometer);
    void forget_supports() {
        supports_a_.forget();
        supports_b_.forget();
    }
    /// Surfaces that conform need a quadric for leaf after leaf.
    [[nodiscard]] bool is_conforming() const { return curved_proofs_ > 12; }
    void serve_waiting();
    void refine(const Attempt& attempt, int depth);
    void refine_children(const Element& a, const Element& b, const Split& split, const Witness& witness,
                         int depth);

    Context& context_;
    NearestGoal goal_;
    const Kernels& simd_ = context_.simd;
    bvh::BoxGaps box_gaps_ = bvh::box_gaps();
    std::int64_t coarsen_at_ = context_.budget() - context_.budget() / 8;
    bool is_stopped_ = false;
    Status status_ = Status::converged;
    Nearest nearest_;
    /// Pieces proved farther apart than this are dropped. It only falls.
    double cutoff_ = infinity;
    /// The least bound of the elements that were dropped without that proof.
    double unresolved_ = infinity;

    const BodyPair* pair_ = nullptr;
    bvh::GapQuery boxes_;
    Best best_;
    std::uint32_t leaf_a_ = 0, leaf_b_ = 0;
    double radii_ = 0;
    /// While a walk fills a list of pairs, it reaches this far beyond the cutoff.
    Watch* listing_ = nullptr;
    double lookout_ = 0;
    CurvedSeparator curved_;
    int curved_proofs_ = 0;
    KnownSupports supports_a_, supports_b_;
    std::size_t waiting_count_ = 0;
    std::array<Seat, 32> seats_;
};

}  // namespace sleve::detail
