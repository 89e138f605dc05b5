// Finds where a curve or a point of A meets anything of B.
#pragma once

#include <vector>

#include "engine/src/query/intersect/pair_tester.hpp"

namespace sleve::detail {

/// Part of a curve's patch that lies in one patch of B. A's parameter rises from `from` to `to`.
struct CurveStretch {
    CommonPoint from;
    CommonPoint to;
};

/// One place may be found many times: `merge_finds` reports it once.
struct CurveFinds {
    std::vector<CommonPoint> points{};
    std::vector<CurveStretch> stretches{};
};

class CurveSearch {
public:
    explicit CurveSearch(const PairTester& tester) : tester_(tester) {}

    void search(const Element& a, const Element& b) { refine(a, b, a.rect.middle(), b.rect.middle(), 0); }
    [[nodiscard]] CurveFinds& finds() { return finds_; }

    /// Searches two elements with no regard to the rest of their patches.
    static CurveFinds between(const PairTester& tester, const Element& a, const Element& b);

private:
    /// Indexes the stretches.
    struct Range {
        std::size_t first = 0;
        std::size_t last = 0;
    };

    void refine(const Element& a, const Element& b, const Vec2& start_a, const Vec2& start_b, int depth);
    void refine_alone(const Element& element, int depth);
    /// Records the common point and returns true if the elements can have no other.
    bool settle(const Element& a, const Element& b, CommonPoint common);
    /// Whether all that the elements have in common is in a stretch.
    bool is_shared(const Element& a, const Element& b);
    /// Whether A, going on from the end of a stretch with rising or falling parameter, never meets B again.
    [[nodiscard]] bool leaves_for_good(const Element& a, const Element& b, const CommonPoint& end,
                                       double sign) const;
    void search_sides(const Element& a, const Element& b);
    void find_stretches(const Element& a, const Element& b);
    [[nodiscard]] std::vector<double> crossings_of_boundary(const Element& a, const Element& b) const;
    /// Whether samples of A from one parameter to another are all within a gap of B.
    [[nodiscard]] bool lies_along(const Patch& a, double from, double to, const Element& b, double gap) const;

    const PairTester& tester_;
    /// The parts of the patches within which stretches are sought.
    Rect whole_a_{};
    Rect whole_b_{};
    bool is_self_ = tester_.is_self;
    CurveFinds finds_;
    PatchPairMap<Range> shared_;
};

}  // namespace sleve::detail
