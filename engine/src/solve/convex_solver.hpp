// The nearest, or the deepest, points of one piece and a convex solid. Like Newton's method between two
// pieces, it only proposes points and directions.
#pragma once

#include "engine/src/solve/convex_body.hpp"

namespace sleve::detail {

/// A piece's point and the core's, in A's coordinates, with the radii left out.
struct Touch {
    Element piece;
    Vec2 at{0};
    Vec3 on_a{0}, on_b{0};
    /// From A to B.
    Vec3 normal{0};
    /// Along the normal; negative where they have passed through each other.
    double gap = 0;
    /// The way in which the piece's point is drawn. Only the piece's sides hold it back.
    Vec3 pull{0};
    /// The slope at which it is drawn across a side where the surface is known to go on smoothly.
    double seam_pull = 0;
};

class TouchSolver {
public:
    /// `pad` is the rounding of a distance between the two.
    TouchSolver(const Body& a, const ConvexBody& b, const Frame& b_to_a, double tolerance, double pad,
                Work& work);

    /// The smaller body's reach, which sets every length that is not a tolerance.
    [[nodiscard]] double scale() const { return scale_; }

    /// The core's point that is least far along a direction.
    [[nodiscard]] Vec3 lowest(const Vec3& direction) const {
        return b_to_a_(b_.support(b_to_a_.unturn(-direction)));
    }

    /// The nearest points or, if the two cross, the shortest way out that lies downhill from `normal`.
    /// If `is_hasty`, it stops early when they are apart and the point is clearly leaving by a seam.
    [[nodiscard]] Touch nearest(const Element& piece, const Vec2& at, const Vec3& normal,
                                bool is_hasty = false) const;

    /// The same, only to a small share of what the gap has beyond `radii`.
    [[nodiscard]] Touch roughly_nearest(const Element& piece, const Vec2& at, const Vec3& normal,
                                        double radii) const;

    /// The points in line with `normal` whose gap less tilt · on_a is least.
    [[nodiscard]] Touch slide(const Element& piece, const Vec2& at, const Vec3& normal,
                              const Vec3& tilt) const;

private:
    struct Goal {
        Vec3 tilt{0};
        bool may_turn = true;
        bool is_hasty = false;
        /// Gaps beyond this need not be exact.
        double exact_until = infinity;
    };
    [[nodiscard]] Touch solve(Touch touch, const Goal& goal) const;

    const ConvexBody& b_;
    const Frame& b_to_a_;
    Work& work_;
    const Kernels& simd_ = kernels();
    double scale_;
    double precision_;
};

}  // namespace sleve::detail
