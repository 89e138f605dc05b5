// Shapes under poses, and the pairs of bodies that a query runs over.
#pragma once

#include <glm/matrix.hpp>

#include <optional>
#include <sleve/query.hpp>

#include "bvh/src/box_gaps.hpp"
#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// A shape in the world.
struct Placed {
    Placed(const Shape& shape, const Pose& pose);
    const Model& model;
    Frame world;
    /// False for a zero quaternion, or a number that is not finite or is beyond 1e17.
    bool is_valid;
};

/// The given tolerance, or 1e-6 of the smaller size that is neither zero nor infinite. NaN if it is invalid.
double tolerance_for(const std::optional<double>& given, const Model& a, const Model& b);

/// Two bodies and how they lie. A query works in A's coordinates.
struct BodyPair {
    BodyPair(const Body& first, const Frame& world_of_a, const Body& second, const Frame& world_of_b);

    [[nodiscard]] Vec3 point_in_world(const Vec3& point) const { return world_a(point + a.origin); }
    [[nodiscard]] Vec3 direction_in_world(const Vec3& direction) const {
        return world_a.rotation * direction;
    }
    /// For the box kernel, with no cutoff yet.
    [[nodiscard]] bvh::GapQuery gap_query() const;
    /// Boxes whose computed gap reaches this hold nothing within `distance`.
    [[nodiscard]] float box_cutoff(double distance) const;

    const Body& a;
    const Body& b;
    Frame world_a;
    /// From B's coordinates to A's.
    Frame b_to_a;
    /// The most by which rounding moves a distance between the two, in double and in the tree's floats.
    double pad;
    double box_pad;
};

/// A body of one flat patch that lives on the stack: a point, or a square of a half-space's boundary.
class FlatBody {
public:
    /// The point at its frame's origin.
    FlatBody();
    /// The square under a ball, given in the plane's frame.
    FlatBody(const Plane& plane, const Vec3& center, double radius);
    FlatBody(const FlatBody&) = delete;
    FlatBody& operator=(const FlatBody&) = delete;
    ~FlatBody() = default;

    [[nodiscard]] const Body& body() const { return body_; }

private:
    bvh::Node node_;
    Leaf leaf_;
    Face face_;
    Patch patch_;
    double coordinates_[12]{};
    Body body_{&node_, &leaf_, &patch_, &face_};
};

inline Frame inverse_of(const Frame& frame) { return {glm::transpose(frame.rotation), frame.undo(Vec3(0))}; }

/// A point of one frame, in another. Subtracting the translations first keeps it exact far from the origin.
inline Vec3 carried(const Vec3& point, const Frame& from, const Frame& to) {
    return to.unturn((from.translation - to.translation) + from.rotation * point);
}

/// A point, in `b`'s frame, where two planes meet; if they are parallel, any point of `b`.
Vec3 meeting_point(const Plane& a, const Frame& world_a, const Plane& b, const Frame& world_b);

/// The square of a half-space's boundary that lies under another body.
inline FlatBody square_under(const Plane& plane, const Frame& world, const Body& other,
                             const Frame& other_world) {
    return {plane, carried(other.origin, other_world, world), other.reach};
}

/// Calls `visit(BodyPair)` for each body of A. A shape has a body for everything bounded, and one for each
/// half-space, cut to the other's size.
template <class Visit>
void for_each_body_against(const Placed& a, const Body& b, const Frame& world_b, Visit&& visit) {
    if (a.model.has_body()) visit(BodyPair(a.model.body, a.world, b, world_b));
    for (const Plane& plane : a.model.planes)
        visit(BodyPair(square_under(plane, a.world, b, world_b).body(), a.world, b, world_b));
}

/// The same with each body of B.
template <class Visit>
void for_each_body_pair(const Placed& a, const Placed& b, Visit visit) {
    if (b.model.has_body()) for_each_body_against(a, b.model.body, b.world, visit);
    for (const Plane& plane : b.model.planes) {
        if (a.model.has_body()) {
            visit(BodyPair(a.model.body, a.world, square_under(plane, b.world, a.model.body, a.world).body(),
                           b.world));
        }
        for (const Plane& plane_a : a.model.planes) {
            const FlatBody square(plane, meeting_point(plane_a, a.world, plane, b.world), 1);
            visit(BodyPair(square_under(plane_a, a.world, square.body(), b.world).body(), a.world,
                           square.body(), b.world));
        }
    }
}

}  // namespace sleve::detail
