// Finds where two surfaces meet: as arcs, points and shared areas.
#pragma once

#include <map>
#include <set>

#include "engine/src/query/intersect/abutment.hpp"
#include "engine/src/query/intersect/arc.hpp"

namespace sleve::detail {

/// Arcs may repeat one another, and points may lie on them: `assemble` reports each contact once.
struct SurfaceFinds {
    std::vector<Arc> arcs;
    std::vector<CommonPoint> points;
    /// By the two faces.
    std::map<std::pair<std::uint32_t, std::uint32_t>, CommonPoint> areas;
};

class SurfaceSearch {
public:
    /// `reversed` sees the same bodies from B, and `parts` are A's.
    SurfaceSearch(const PairTester& tester, const PairTester& reversed, std::span<const Part> parts,
                  bool stops_at_first)
        : tester_(tester), reversed_(reversed), parts_(parts), stops_at_first_(stops_at_first) {}

    void search(const Element& a, const Element& b);
    /// Call it once, after the last `search`.
    [[nodiscard]] SurfaceFinds finish();

private:
    struct Pair {
        Element a;
        Element b;
        int depth;
    };

    void refine(const Element& a, const Element& b, const Vec2& start_a, const Vec2& start_b, int depth);
    void refine_alone(const Element& element, int depth);
    /// Tries, once, to be done with two whole patches: they may abut, or be one that cannot meet itself.
    bool settle_patches(const Patch& a, const Patch& b);
    /// Records all that the elements share and returns true, unless they must be split first.
    bool settle(const Element& a, const Element& b, const CommonPoint& near);
    /// Whether both patches' faces share an area with something.
    [[nodiscard]] bool are_in_areas(const Patch& a, const Patch& b) const;
    bool find_area(const BoundedElement& a, const BoundedElement& b, const CommonPoint& near);
    void find_crossings(const Element& a, const Element& b, const Vec3& direction, const CommonPoint& near);
    /// Where each element's sides meet the other element. Arcs along free sides are added to `arcs`.
    std::vector<CommonPoint> meet_sides(const Element& a, const Element& b, bool only_free,
                                        std::vector<Arc>& arcs) const;
    [[nodiscard]] Arc side_arc(Arc::Kind kind, const Element& a, const Element& b, CommonPoint from,
                               CommonPoint to) const;

    /// Whether a body's meeting with itself is only a place meeting itself, or its twin across a seam.
    [[nodiscard]] bool is_joint(const CommonPoint& common, bool is_on_arc) const;
    /// The common point halfway along, with both its places.
    [[nodiscard]] CommonPoint middle_of(const Arc& arc) const;
    void note_find();
    void add(const CommonPoint& point);
    void add(Arc arc);

    const PairTester& tester_;
    const PairTester& reversed_;
    std::span<const Part> parts_;
    bool stops_at_first_;
    SurfaceFinds finds_;
    std::set<std::uint32_t> in_areas_[2];
    /// Pairs of caps and deep pairs cost most, so they go last. A shared area or a first find may spare them,
    /// and if they use up the budget, the rest is found already.
    std::vector<Pair> waiting_;
    bool is_finishing_ = false;
    PatchPairMap<bool> settled_;
};

}  // namespace sleve::detail
