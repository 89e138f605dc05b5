// Newton's method for the nearest, or the deepest, points of two elements. It needs no proof: it only
// proposes points, which bound the distance from above, and directions, along which enclosures bound it.
#pragma once

#include "engine/src/geometry/element.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {

/// Parameters on each of two patches, and a unit direction from A to B in A's coordinates.
struct Witness {
    Vec2 a{0.5};
    Vec2 b{0.5};
    Vec3 normal{0};
};

/// Two elements to second order, at one point of each.
struct PairJet {
    PairJet(const Kernels& simd, const Element& element_a, const Element& element_b, const Frame& frame,
            const Witness& at);

    /// Evaluates the same elements somewhere else.
    void move_to(const Kernels& simd, const Element& element_a, const Element& element_b, const Witness& at);

    /// A first direction: the elements' mean normal when they are close, and along `offset` when far apart.
    [[nodiscard]] Vec3 first_normal() const;

    const Frame& b_to_a;
    Rect rect_a, rect_b;
    Witness witness;
    /// Each in its own body's coordinates.
    Jet a, b;
    /// From A's point to B's, and its derivatives in the four parameters.
    Vec3 offset;
    Vec3 slope[4];
    /// Bits for the parameters that the elements have.
    unsigned in_use;
};

struct Step {
    /// Within the elements' rectangles.
    Witness witness;
    /// What the model predicts there: the offset along the old normal, and the length of the rest.
    double height;
    double sideways;
    /// About halfway between the new points.
    Vec3 middle;
    /// Bits for the parameters that stopped at a side of their rectangle.
    unsigned active;

    [[nodiscard]] double distance() const { return std::sqrt(height * height + sideways * sideways); }
};

/// Makes a step lower the gap less `slope` · (the points' mean), to find the far end of a line or a face.
struct Tilt {
    Vec3 slope{0};
    /// By how much the last step turned the normal, if the caller did not follow it.
    Vec3 turn{0};
};

/// Lowers the offset along `jet.witness.normal` while bringing it into line with that normal, and turns the
/// normal too. Keeping the normal as an unknown of its own lets the step converge quadratically however
/// small the gap, and go on through zero to the deepest points of surfaces that cross.
Step nearing_step(const PairJet& jet, const Tilt* tilt = nullptr);

/// The least move that makes the tangent planes meet. Its `height` is what remains of the offset.
Step meeting_step(const PairJet& jet);

/// Takes nearing steps until the elements seem to cross, and then meeting steps for as long as they gain.
class Descent {
public:
    /// `distance` is the length of the jet's offset.
    Step step(const PairJet& jet, double distance) {
        is_meeting_ = is_meeting_ && distance < previous_ / 2;
        previous_ = distance;
        if (is_meeting_) return meeting_step(jet);
        const Step nearer = nearing_step(jet);
        is_meeting_ = nearer.height <= 0 && nearer.sideways <= -nearer.height;
        return is_meeting_ ? meeting_step(jet) : nearer;
    }

    /// Whether the last step was a meeting step.
    [[nodiscard]] bool is_meeting() const { return is_meeting_; }

private:
    bool is_meeting_ = false;
    double previous_ = infinity;
};

}  // namespace sleve::detail
