// Local minima of the gap between two bodies. B may be made of elements, or be a host's convex solid; no
// other step of the pipeline tells the two apart. All of this only proposes points and directions.
#pragma once

#include "engine/src/contact/problem.hpp"
#include "engine/src/solve/newton.hpp"

namespace sleve::detail {

/// A point of each body and the normal between them, in A's coordinates.
struct PointPair {
    Element element[2];
    Witness witness;
    Vec3 point[2]{};
    /// Along the normal, less any radius beyond the least. Negative where they have passed through each
    /// other.
    double gap = infinity;
    /// For each of the four parameters that is stopped by a side of its element, the slope at which the gap
    /// would go on closing beyond it; else 0.
    double pull[4]{};
    /// False if Newton's method gave up, and the normal means little.
    bool is_settled = true;

    [[nodiscard]] const Vec3& normal() const { return witness.normal; }
    [[nodiscard]] const Vec2& at(int side) const { return side == 0 ? witness.a : witness.b; }
    [[nodiscard]] Vec2& at(int side) { return side == 0 ? witness.a : witness.b; }
    [[nodiscard]] double pull_on(int side) const { return side == 0 ? pull[0] + pull[1] : pull[2] + pull[3]; }
    [[nodiscard]] bool is_on_surfaces() const { return !element[0].is_cap() && !element[1].is_cap(); }
};

/// Gaps beyond which nearest points are not worth finding.
struct Useful {
    /// Then only their normal is found, and their gap is left infinite.
    double at_all = infinity;
    /// If the points turn out to be on a slope, they are left unsettled.
    double on_slope = infinity;
};

class PairSolver {
public:
    /// B is moved by `shift`.
    PairSolver(const ContactProblem& problem, const Vec3& shift)
        : problem_(problem), pair_(problem.shifted(shift)), shift_(shift) {}

    [[nodiscard]] const BodyPair& pair() const { return pair_; }
    [[nodiscard]] const Vec3& shift() const { return shift_; }

    /// The nearest points of two elements, from a start whose normal may be 0. If they cross, the gap is at
    /// most `touching`.
    [[nodiscard]] PointPair nearest(const Element& a, const Element& b, const Witness& start,
                                    const Useful& useful = {}) const;

    /// Goes on downhill from element to element, for as long as the gap closes more steeply than `slope`.
    /// With `through`, it goes on past a crossing to the deepest points, and gives up below the gap `floor`.
    [[nodiscard]] PointPair walk(const PointPair& from, double slope) const;
    [[nodiscard]] std::optional<PointPair> walk_through(const PointPair& from, double floor) const;

    /// The points of the same elements that are in line with `normal`, and whose gap less tilt · point is
    /// least. Nothing if no points are in line.
    [[nodiscard]] std::optional<PointPair> slide(const PointPair& from, const Vec3& normal,
                                                 const Vec3& tilt) const;

    /// At least the most of direction · x over an element, with its radius beyond the least.
    [[nodiscard]] double support(int side, const Element& element, const Vec3& direction) const;
    /// At most the room between the two elements along their normal.
    [[nodiscard]] double plane_gap(const Element& a, const Element& b, const Witness& witness) const;
    /// What the two elements' radii have beyond the least.
    [[nodiscard]] double extra_radii(const Element& a, const Element& b) const {
        return pair_.a.radius_of(a) + pair_.b.radius_of(b) - problem_.radii;
    }

    /// Whether a steep pull leads to more of the same surface, so that the points are no minimum.
    [[nodiscard]] static bool is_on_slope(const PointPair& points);
    /// The side's own unit normal there, or 0. `is_outward` says whether its sign means anything.
    [[nodiscard]] Vec3 own_normal(const PointPair& points, int side, bool& is_outward) const;
    /// Across a small gap, two points give a poorer normal than a flat face that parts them as well.
    void take_flat_normal(PointPair& points) const;
    /// Of both sides' own normals, either way round, the one that is nearest to that of the points; or 0.
    [[nodiscard]] Vec3 nearest_own_normal(const PointPair& points) const;
    /// Elements and parameters where the bodies about face each other.
    [[nodiscard]] PointPair rough_nearest() const;

private:
    /// What a walk through a crossing carries from element to element.
    struct Course {
        /// The last normal along which the points were in line.
        Vec3 normal;
        /// The longest step in a curved patch's parameters. It is halved each time that a step turns back.
        double stride = 0.3;
        Vec3 last_move{0};
    };

    [[nodiscard]] bool is_convex(int side) const { return side == 1 && problem_.convex != nullptr; }
    [[nodiscard]] PointPair described(const Element& a, const Element& b, const PairJet& jet) const;
    [[nodiscard]] PointPair against_convex(const Element& a, const Element& b, const Witness& start,
                                           const Vec3* tilt) const;
    /// Sets one side of the points to a whole Bézier patch, and returns the point there in its own
    /// coordinates.
    Vec3 place(PointPair& points, int side, const Vec3& near) const;
    /// Signed steps within the elements, until they settle or one stops at a side. Returns whether they did.
    bool deepen(PointPair& points, Course& course) const;
    /// Moves one of the points on to an element where the gap goes on closing, if there is one.
    bool cross_downhill(PointPair& points, double slope) const;
    bool cross_to_neighbour(PointPair& points, int side, const Vec3& way, double slope) const;
    bool cross_by_tree(PointPair& points, int side, const Vec3& way, double slope) const;

    const ContactProblem& problem_;
    const Kernels& simd_ = problem_.context.simd;
    BodyPair pair_;
    Vec3 shift_;
    /// A length. Newton's method stops once it expects to gain less than this.
    double precision_ = problem_.tolerance / 16;
};

}  // namespace sleve::detail
