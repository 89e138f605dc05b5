// A pair's contact queries, and what it remembers in order to skip them.
#pragma once

#include <optional>
#include <sleve/host.hpp>
#include <span>
#include <vector>

#include "engine/hosts/common/src/course.hpp"

namespace sleve::hosts {

/// A solver's time goes with its points, and this many hold a face by its outline.
inline constexpr std::size_t most_contacts = 16;

/// The contacts that a caller needs: those within `margin`, or that `motion` would bring within it.
struct Need {
    double margin = 0;
    Twist motion{};
    /// About the most that this moves the smaller collider's surface.
    double travel = 0;
};

/// At least how far the smaller collider moves in the other's frame, between two poses of B in A's.
double drift_between(const Collider& a, const Collider& b, const Pose& from, const Pose& to);

class Tracker {
public:
    /// From skin to skin, deepest first; they last until the next call. A has a `shape`.
    /// There may be more than are needed.
    std::span<const Contact> contacts(const Collider& a, const Pose& pose_a, const Collider& b,
                                      const Pose& pose_b, const Need& need);

    /// Never later than the first touch, and 1 if there is none. It gives up, with 0, on skins and loose
    /// triangles.
    double first_touch(const Collider& a, const Motion& motion_a, const Collider& b, const Motion& motion_b,
                       double tolerance);

    /// Call this when B's geometry changes, unless it is a `Shape`.
    void forget() { last_.reset(); }

    /// Adds one pair, and the work since the last call, to `host_counters`.
    void count_step();

    std::int64_t budget = real_time_budget;
    /// A share of the pair's size. A pair that has moved less since its query keeps those contacts. Their
    /// distances then err by about its square, and their normals by a few tenths of a degree.
    double unnoticed_drift = 1e-3;

private:
    struct Query {
        Shape a;
        std::optional<Shape> b;
        /// B's, in A's frame.
        Pose pose;
        /// Every contact within this distance was found. Negative if the budget ran out.
        double margin;
    };

    [[nodiscard]] bool knows(const Collider& a, const Collider& b) const;
    void query(const Collider& a, const Pose& pose_a, const Collider& b, const Pose& pose_b,
               const Need& need);
    void add_remembered(const Pose& pose_a, const Pose& pose_b, double spacing);

    Cache cache_;
    int boost_ = 1;
    std::optional<Query> last_;
    /// The last query's, with each point in its own collider's frame, and the normal in A's.
    std::vector<Contact> remembered_;
    std::vector<Contact> found_;
    HostCounters counts_;
};

}  // namespace sleve::hosts
