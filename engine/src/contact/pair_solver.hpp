// The least signed gap between two Bézier patches, and the extreme points of a line or face contact.
#pragma once

#include <optional>

#include "engine/src/contact/scene.hpp"

namespace sleve::detail {

class PairSolver {
public:
    PairSolver(const ContactScene& scene, const Patch& a, const Patch& b) : scene_(scene), a_(a), b_(b) {}

    [[nodiscard]] PairJet jet_at(const Witness& witness, const Rect& rect_a, const Rect& rect_b) const;

    /// The normals to start from at the jet's points: none if the faces look the same way, and two for
    /// sheets, either of which may have passed through the other.
    struct Starts {
        int count = 0;
        Vec3 normal{0};
    };
    [[nodiscard]] Starts starts(const PairJet& jet) const;

    /// Goes downhill from `start`, and stops early if it is clearly leaving by a smooth side.
    [[nodiscard]] Facing lowest(const Witness& start, const Rect& rect_a = {}, const Rect& rect_b = {}) const;
    /// The same from a jet that is at hand, which it moves along.
    [[nodiscard]] Facing lowest_from(PairJet& jet) const;

    /// The slope at which a side's point would slide on across a smooth seam, or -1 if it is at none.
    [[nodiscard]] double seam_pull(const Facing& facing, int side) const;

    /// Whether the gap stays nearly the same along some way from here.
    [[nodiscard]] bool is_flat(const Facing& facing) const;

    /// The directions, across the normal, in which to look for extreme points. They turn with the
    /// smaller body, so that they find a box's corners.
    [[nodiscard]] std::array<Vec3, 4> ways_out(const Vec3& normal) const;

    /// Slides from `base` in that direction until the patches end or part at more than `slope`.
    /// Its `held` tells where it stopped.
    [[nodiscard]] Facing farthest(const Facing& base, const Vec3& way, double slope) const;

    /// The unit normal out of a side's solid, in A's coordinates, or zero for a sheet.
    [[nodiscard]] Vec3 outward(int side, const Vec2& at) const;

private:
    [[nodiscard]] Vec3 outward(int side, const PairJet& jet) const;
    [[nodiscard]] bool is_curved_rim(const PairJet& jet, unsigned held, int side) const;
    /// Goes downhill under a tilt. The result has the normal that it started with.
    [[nodiscard]] Step slide(const Witness& start, const Vec3& tilt, const Rect& rect_a,
                             const Rect& rect_b) const;
    [[nodiscard]] Witness retreat(const Step& end, const Vec3& way) const;
    [[nodiscard]] bool lies_beside(const Step& step) const;
    [[nodiscard]] Vec3 next_normal(const PairJet& jet, const Step& step) const;
    [[nodiscard]] Facing facing_of(const PairJet& jet, const Step& step) const;

    const ContactScene& scene_;
    const Patch& a_;
    const Patch& b_;
};

/// Whether the patch is so small that its own sides say nothing of the surface around it.
bool is_tip(const ContactScene& scene, const Patch& patch);

}  // namespace sleve::detail
