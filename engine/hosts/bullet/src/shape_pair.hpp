// Two shapes, neither a compound and one a `CollisionShape`, whose boxes overlap.
#pragma once

#include "engine/hosts/bullet/src/manifolds.hpp"
#include "engine/hosts/bullet/src/partner.hpp"
#include "engine/hosts/common/src/pair.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {

/// Whether the world is stepping, and not running a `contactTest`.
bool is_stepping(const btManifoldResult& result);

/// The box that a shape sweeps in the other's frame in that time, widened by `margin`.
Bounds swept_box(const btCollisionObjectWrapper& shape, const btCollisionObjectWrapper& other, double seconds,
                 double margin);

class ShapePair {
public:
    explicit ShapePair(btDispatcher& dispatcher) : manifolds_(dispatcher) {}

    void process(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b, double seconds,
                 btManifoldResult& result);

    void list(btManifoldArray& out) const { manifolds_.list(out); }

private:
    void find(const btCollisionObjectWrapper& own, const btCollisionObjectWrapper& other, double seconds,
              double margin, bool is_swapped);

    Partner partner_;
    hosts::Pair pair_;
    std::vector<HostPoint> points_;
    std::optional<HostPoint> backstop_;
    Manifolds manifolds_;
};

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
