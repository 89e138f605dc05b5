// What a pair remembers of its last query.
#pragma once

#include "engine/hosts/bullet/src/partner.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {

class WarmStart {
public:
    /// As `Partner::contacts`, with a cache. Until the shapes have moved by `drift` against each other,
    /// there is no query: the last contacts ride on the shapes, and their distances follow.
    void contacts(const Shape& shape, const Pose& pose, const Partner& partner, const Pose& partner_pose,
                  std::vector<Contact>& out, ContactOptions options, double drift);

private:
    struct Query {
        Shape a, b;
        /// B's, in A's frame.
        Pose pose;
        double margin;
    };

    Cache cache_;
    std::optional<Query> last_;
    /// Each point is in its own shape's frame, and the normal in A's.
    std::vector<Contact> found_;
};

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
