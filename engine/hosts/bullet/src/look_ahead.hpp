// The contacts that a pair needs for the coming step: those it has, and those it is about to make.
#pragma once

#include "engine/hosts/bullet/src/warm_start.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {

/// A contact as Bullet's solver takes it, from the pair's first shape (A) to its second (B).
struct SolverPoint {
    /// Each is fixed to its body, so for a contact to come they lie apart along the path.
    std::array<Vec3, 2> on{};
    Vec3 normal{0};
    double distance = 0;
    /// How much the distance would shrink in this step.
    double approach = 0;
    std::uint64_t id = 0;
    /// Bullet's part and index for each side.
    std::array<std::array<int, 2>, 2> numbers{};
    /// Holds back a fast body's centre, and has no friction or bounce.
    bool is_backstop = false;
};

/// About the farthest that the smaller shape's surface moves in that time, as the other sees it.
double travel_between(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b, double seconds);

class LookAhead {
public:
    /// One of the two is a `CollisionShape`. Appends the points that matter within `seconds` at the
    /// bodies' velocities, and all that are within `margin` now.
    void find(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b, double seconds,
              double margin, std::vector<SolverPoint>& out);

private:
    Partner partner_;
    WarmStart warm_start_;
    std::vector<Contact> contacts_;
};

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
