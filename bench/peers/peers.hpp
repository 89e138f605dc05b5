// The other libraries, each behind the few calls that are timed.
#pragma once

#include <functional>
#include <optional>
#include <sleve/query.hpp>

#include "bench/harness/meshing.hpp"

namespace sleve::bench {

/// A pair of shapes in another library. Each call takes the pose of B; a query that it lacks is empty.
struct PeerPair {
    std::function<double(const Pose&)> distance{};
    std::function<bool(const Pose&)> touches{};
};

/// OBBRSS trees in double precision. `tolerance` is the error that a distance may have.
PeerPair fcl_pair(const Triangles& a, const Triangles& b, double tolerance);

/// `touches` computes the contacts, since GImpact has no cheaper test.
PeerPair gimpact_pair(const Triangles& a, const Triangles& b, double margin);

/// Sewn Bézier faces and BRepExtrema. Every part must be a spline surface.
PeerPair opencascade_pair(const Shape& a, const Shape& b, double tolerance);

struct PeerScene {
    /// The distance to the first hit of a ray whose direction has unit length.
    std::function<std::optional<double>(const Ray&)> first_hit{};
    double bytes = 0;
};

PeerScene embree_scene(const Triangles& mesh);

/// A call that counts the intersections of two planar Bézier curves.
std::function<std::size_t()> lib2geom_intersection(const Curve& a, const Curve& b, double tolerance);

}  // namespace sleve::bench
