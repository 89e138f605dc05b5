// Finds the local minima of the signed gap between two bodies, one pair of patches at a time.
#pragma once

#include "engine/src/contact/cones.hpp"
#include "engine/src/contact/plateau.hpp"
#include "engine/src/query/cache_state.hpp"

namespace sleve::detail {

struct Candidate {
    Facing facing;
    /// The gap less the radii.
    double distance = 0;
    /// 0 for a minimum, and 1 to 4 for an extreme point of a line or face.
    int extreme = 0;
    /// Whether its pair of patches is nearly parallel along some way.
    bool is_flat = false;
    /// Whether it is a corner on a flat face, whose normal owes nothing to a neighbouring edge.
    bool is_exact = false;
    /// False if the gap still closes a little beyond it, towards a minimum that was not found.
    bool is_settled = true;
    /// Bits for the ways out, across `plane`, in which a level pair may lead to an extreme point.
    unsigned open_ways = 15;
    Vec3 plane = facing.witness.normal;
    double slope = level_slope;
};

/// A pair of patches that is to be solved.
struct DuePair {
    WatchedPair* watched;
    const Patch* patch[2];
};

/// A thread's working lists, kept so that a warm query allocates nothing.
struct ContactLists {
    /// The pairs of patches that a search reached, each once.
    std::vector<WatchedPair> reached;
    KeyMap<bool> is_reached;
    std::vector<DuePair> due;
    std::vector<Plateau::Pair> on_plateau;
    Plateau::Extents extents;
    std::vector<Candidate> found;
    /// Pairs that part at less than `level_slope`, where extreme points may lie.
    std::vector<Candidate> level;
    /// Points of flat pairs, and of sheets that cross.
    std::vector<Vec3> flat_points, crossings;
    /// What a pair of patches gave, as an index into `outcomes`.
    KeyMap<std::size_t> solved;
    std::vector<Facing> outcomes;
};

class Collector {
public:
    Collector(const ContactScene& scene, ContactLists& lists, std::int64_t budget);

    /// Solves every pair of patches that comes within `range`, and notes them in `watched` if that is set.
    void search(double range, std::vector<WatchedPair>* watched = nullptr, double turned = 0);
    /// Solves those pairs again that may have changed by now.
    void revisit(std::span<WatchedPair> watched, double turned);
    /// Adds the lowest level pair, if no minimum is as low.
    void add_unsettled();
    /// Adds the extreme points. Call it once, last.
    void add_extremes();

    [[nodiscard]] bool ran_out() const { return scene_.work.pieces > budget_; }
    /// The deepest pair seen, minimum or not, if any had a negative gap.
    [[nodiscard]] const Facing& deepest_seen() const { return deepest_; }

    /// Whether the boxes alone have shown that nothing is in range.
    [[nodiscard]] bool is_clear() const { return is_clear_; }

    /// The traversal's policy.
    unsigned test(bvh::Boxes a, bvh::Boxes b, bvh::Lanes& out) {
        ++scene_.work.nodes;
        const unsigned open = box_gaps_(boxes_, a, b, out);
        if (open == 0 || !uses_cones_) return open;
        const unsigned facing = cones_.facing_lanes(a, b, out, open, skin_);
        is_clear_ = is_clear_ && facing == open;
        return facing;
    }
    [[nodiscard]] float cutoff() const {
        return ran_out() ? -std::numeric_limits<float>::infinity() : boxes_.cutoff;
    }
    void enter(bvh::Boxes /*a*/, bvh::Boxes /*b*/, int /*depth*/) const {}
    void leaves(std::uint32_t a, std::uint32_t b);

private:
    /// Returns the lowest pair found.
    Facing visit(const Patch& a, const Patch& b, const Witness& start);
    Facing visit_cap(const Patch& a, const Patch& b, const Witness& start);
    /// Whether a minimum, or the end of a slide, may lie in a cap that is next to this pair.
    bool leads_into(const Patch& cap, int side, const Facing& beside, bool is_level);
    Facing solve(const Patch& a, const Patch& b, const Witness& start);
    void add_sunken_corners(const Facing& guess);
    void solve_corners(const PairSolver& solver, const Facing& base, int side);
    void judge(const PairSolver& solver, const Facing& facing);
    [[nodiscard]] double distance_of(const Facing& facing) const;
    /// Adds the extreme point along that way if it is a polygon's corner, and returns whether it is.
    bool add_corner(const Candidate& base, const Vec3& way, int number);
    void solve_due();
    /// Deals with the pairs that join the flat one, and returns the others.
    std::span<DuePair> solve_on_plateau(std::span<DuePair> due, const Facing& flat);
    void pursue(Plateau& plateau, std::size_t goal);
    void watch(const DuePair& due);

    const ContactScene& scene_;
    ContactLists& lists_;
    std::int64_t budget_;
    CapLease caps_;
    bvh::BoxGaps box_gaps_ = bvh::box_gaps();
    bvh::GapQuery boxes_;
    ConeFilter cones_{scene_};
    bool uses_cones_ = false;
    double skin_ = 0;
    std::vector<WatchedPair>* reached_ = nullptr;
    double turned_ = 0;
    /// For the current pair's `Leeway`.
    double safe_motion_ = 0;
    double lever_ = 0;
    Facing deepest_;
    bool is_clear_ = true;
};

}  // namespace sleve::detail
