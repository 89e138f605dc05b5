// Moves a pair of elements on in time for as long as they are proved apart.
#pragma once

#include "engine/src/geometry/caps.hpp"
#include "engine/src/query/sweep/course.hpp"
#include "engine/src/solve/newton.hpp"

namespace sleve::detail {

struct Period {
    double start = 0;
    double end = 1;

    [[nodiscard]] double length() const { return end - start; }
};

/// Lowers `result.time` to the first time at which elements touch or are left undecided.
class Advance {
public:
    Advance(const Course& course, double tolerance, std::int64_t budget, Sweep& result)
        : course_(course), tolerance_(tolerance), budget_(budget), result_(result) {}

    /// The leaves are known to be apart outside the period.
    void leaves(std::uint32_t a, std::uint32_t b, const Period& period);

    /// Counts a unit of work. If the budget is spent, gives up at this time and returns false.
    bool afford(double time);

private:
    using Pair = std::array<MovingElement, 2>;

    /// What is known of a pair at one time.
    struct Standing {
        Moment now;
        Witness witness;
        /// The witness's points, each in its own body's coordinates.
        Vec3 on_a{0}, on_b{0};
        /// Between the witness, and proved along their normal. Both leave the radii out.
        double distance = 0;
        double gap = 0;
        /// How fast the witness close, and about how long each element is.
        double speed = 0;
        Vec2 lengths{0};
    };

    /// The element at a time. It lasts until the next call for this side.
    Element element_at(const Pair& pair, int side, double time);
    double gap_along(const Pair& pair, const Moment& now, const Witness& witness);
    Standing stand(const Pair& pair, double time, const Witness& start);
    Standing stand_by_convex(const Pair& pair, double time, const Witness& start);
    /// Fills in the speed and the gap along the witness's normal.
    void measure(const Pair& pair, Standing& here);
    /// The normal of a side's surface at its foot, from A to B; zero if it is no surface.
    Vec3 face_normal(const Pair& pair, const Standing& at, int side);
    /// Whether a plane along one of the surfaces keeps the pair apart for the time that is left.
    bool slides_past(const Pair& pair, const Standing& from, double left);
    /// How long the pair is proved apart for, along the normal as it turns with side `holder`.
    /// `wanted` is set to how long the witness alone would allow.
    double safe_step(const Pair& pair, const Standing& from, int holder, double left, double& wanted);
    void refine(const Pair& pair, Period period, Witness witness, int depth);
    void split(const Pair& pair, const Standing& from, const Period& period, int depth);
    void record_hit(const Pair& pair, const Standing& at);
    void give_up(double time, Status why);

    const Course& course_;
    double tolerance_;
    std::int64_t budget_;
    Sweep& result_;
    const Kernels& simd_ = kernels();
    CapLease caps_;
    /// Of the current pair of leaves.
    std::array<Arms, 2> arms_{};
    double radii_ = 0;
    std::array<Patch, 2> blends_{};
};

}  // namespace sleve::detail
