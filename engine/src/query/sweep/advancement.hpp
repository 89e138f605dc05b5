// Moves a pair of elements on in time for as long as they are proved apart.
#pragma once

#include "engine/src/query/sweep/relative_motion.hpp"
#include "engine/src/solve/newton.hpp"

namespace sleve::detail {

struct Period {
    double start = 0;
    double end = 1;

    [[nodiscard]] double length() const { return end - start; }
};

/// Lowers `result.time` to the first time at which elements touch or are left undecided.
class ConservativeAdvancement {
public:
    ConservativeAdvancement(Context& context, const RelativeMotion& relative, double tolerance, Sweep& result)
        : context_(context), relative_(relative), tolerance_(tolerance), result_(result) {}

    /// The leaves are known to be apart outside the period.
    void leaves(std::uint32_t a, std::uint32_t b, const Period& period);

    /// Count a piece, or a visit to the trees. If the budget is spent, give up at this time and return false.
    bool afford(double time);
    bool afford_node(double time);

private:
    using Pair = std::array<MovingElement, 2>;

    /// For each side, the control points of a deforming element at one time.
    struct BlendedNets {
        std::array<std::vector<double>, 2> of_side;
    };

    /// What is known of a pair at one time.
    struct PairState {
        Moment now;
        Witness witness;
        /// The witness's points, each in its own body's coordinates.
        Vec3 on_a{0}, on_b{0};
        /// Between the witness's points, and proved along their normal. Both leave the radii out.
        double distance = 0;
        double gap = 0;
        /// How fast those points close, and about how long each element is.
        double speed = 0;
        Vec2 lengths{0};
    };

    /// The element at a time. It lasts until the next call for this side.
    Element element_at(const Pair& pair, int side, double time);
    double gap_along(const Pair& pair, const Moment& now, const Witness& witness);
    PairState state_at(const Pair& pair, double time, const Witness& start);
    PairState state_by_convex(const Pair& pair, double time, const Witness& start);
    /// Fills in the speed and the gap along the witness's normal.
    void measure(const Pair& pair, PairState& here);
    /// The normal of a side's surface at the witness, from A to B; zero if it is no surface.
    Vec3 face_normal(const Pair& pair, const PairState& at, int side);
    /// Whether a plane along one of the surfaces keeps the pair apart for the time that is left.
    bool slides_past(const Pair& pair, const PairState& from, double left);
    /// How long the pair is proved apart for, along the normal as it turns with side `holder`.
    /// `wanted` is set to how long the witness's points alone would allow.
    double safe_step(const Pair& pair, const PairState& from, int holder, double left, double& wanted);
    void refine(const Pair& pair, Period period, Witness witness, int depth);
    void split(const Pair& pair, const PairState& from, const Period& period, int depth);
    void record_hit(const Pair& pair, const PairState& at);
    void give_up(double time, Status why);

    Context& context_;
    const RelativeMotion& relative_;
    double tolerance_;
    Sweep& result_;
    const Kernels& simd_ = context_.simd;
    /// Of the current pair of leaves.
    std::array<MotionBounds, 2> bounds_{};
    double radii_ = 0;
    std::array<Patch, 2> blends_{};
};

}  // namespace sleve::detail
