// Where curves and surfaces meet, each other or themselves. Points are in the world frame.
// These queries do not throw or lock, but they allocate. docs/intersections.md covers the special cases.
#pragma once

#include <sleve/query.hpp>

namespace sleve {

/// A polyline costs pieces in step with its points, so this is more than other queries get.
inline constexpr std::int64_t default_intersect_budget = 10 * default_budget;

struct IntersectOptions {
    /// Shapes that come within half of this meet, and those that stay farther apart than this do not.
    std::optional<double> tolerance{};
    std::int64_t budget = default_intersect_budget;
};

/// A place where two shapes meet. For a curve, `u` is its parameter.
struct Hit {
    /// Halfway between the two places.
    Vec3 point{0};
    Location location_a{};
    Location location_b{};
};

/// A stretch of one curve that lies along one curve, or in a surface, of the other shape.
/// That curve's parameter rises from `from` to `to`; if both shapes offer one, it is A's.
struct Overlap {
    Hit from{};
    Hit to{};
};

struct Intersection {
    /// Isolated points, each once: crossings, tangencies and ends. In order along A.
    std::vector<Hit> hits{};
    std::vector<Overlap> overlaps{};
    /// Where surfaces meet. Every point of a polyline is within the tolerance of both. A loop ends with
    /// its first point.
    std::vector<std::vector<Vec3>> polylines{};
    /// One point for each pair of faces that share an area, in which no polyline is reported.
    std::vector<Hit> coincident{};

    [[nodiscard]] bool empty() const noexcept {
        return hits.empty() && overlaps.empty() && polylines.empty() && coincident.empty();
    }
};

/// Replaces `out` with where the shapes' curves and surfaces meet. A solid counts by its boundary, and a
/// tube by its surface. Unless the status is `converged`, what is reported is real, but some may be missing.
Report intersect(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b, Intersection& out,
                 const IntersectOptions& options = {}) noexcept;

/// The same for a shape against itself. Where curves join end to end, or faces share an edge or a
/// corner, they do not count as meeting.
Report self_intersect(const Shape& shape, const Pose& pose, Intersection& out,
                      const IntersectOptions& options = {}) noexcept;

/// Whether `self_intersect` would find anything: `touching` or `separated`. On surfaces it stops at the first
/// find. If the search could not finish, the verdict is `touching`.
Collision self_collide(const Shape& shape, const Pose& pose, const IntersectOptions& options = {}) noexcept;

}  // namespace sleve
