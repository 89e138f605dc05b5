// What a `Cache` holds.
#pragma once

#include "engine/src/solve/placement.hpp"

namespace sleve::detail {

/// A pair of leaves that came near each other.
struct WatchedPair {
    std::uint32_t leaf_a = 0;
    std::uint32_t leaf_b = 0;
    /// Where on their patches to start Newton's method.
    Vec2 at_a{0.5};
    Vec2 at_b{0.5};
    /// See `NearestMemory`.
    double safe_until = 0;
};

/// Every pair of leaves that was within some range at one pose. While the bodies have moved little since,
/// no other pair can be much nearer than that, and the trees need no walk.
class Watch {
public:
    /// Notes the bodies' new pose, and says whether `pairs` holds every pair that is now within `range`.
    bool covers(const BodyPair& pair, double range);
    /// How far the list reaches now. Negative if there is none.
    [[nodiscard]] double reach() const { return range_ - drift_; }
    /// Empties the list at the pose last noted, and returns the range to fill it to: more than `range`
    /// by enough for the next several moves, if those are small beside `scale`.
    double restart(double range, double scale);
    void forget() { range_ = -infinity; }

    std::vector<WatchedPair> pairs;
    /// At least the length of the path that any point of one body has travelled, as the other sees it.
    double odometer = 0;

private:
    std::optional<Frame> last_;
    Frame listed_at_;
    double range_ = -infinity;
    double drift_ = 0;
    double last_move_ = 0;
};

/// What one `distance` leaves for the next. Here a pair's distance is at least `safe_until` less the
/// odometer.
struct NearestMemory {
    Watch watch;
    /// The watch's reach counts from this distance.
    double cutoff = 0;
    std::optional<WatchedPair> best;
};

/// A contact of the last query, in the shapes' own frames.
struct KnownContact {
    Vec3 on_a, on_b;
    /// In A's frame.
    Vec3 normal;
    std::uint64_t id;
};

/// A contact to be solved again, in the shapes' own frames. Its patches may point into it, so it stays put.
struct TrackedContact {
    /// A copy of a shape's patch; or for a body that is made for each query, its index.
    Patch patch[2];
    std::ptrdiff_t index[2]{};
    double ring[2][48]{};
    Vec2 at[2]{};
    Vec3 point[2]{};
    Vec3 normal{0};
    double pull[4]{};
    int corner = -1;
};

/// What one `contacts` leaves for the next; see `WarmStart`.
struct ContactMemory {
    std::vector<TrackedContact> contacts, spare_contacts;
    std::optional<Frame> last_pose;
    /// Of the last search. It looked beyond its margin by `lookout`, which is negative if it did not finish.
    Frame searched_at;
    double margin = 0, tolerance = 0, lookout = -1;
    std::uint64_t fingerprint = 0;
    NearestMemory nearest;
};

/// At least how far any point within `reach` of a frame's origin moves from one to the other.
double move_between(const Frame& from, const Frame& to, double reach);

struct CacheState {
    /// Forgets the pairs if they were for other shapes, and the contacts too unless those are refits.
    CacheState& for_shapes(const Model& a, const Model& b);

    ContactMemory for_contacts;
    NearestMemory for_distance;
    std::vector<KnownContact> contacts, spare_contacts;

private:
    std::array<std::uint64_t, 2> serials_{};
    /// Only compared, never followed.
    std::array<const Topology*, 2> topologies_{};
};

}  // namespace sleve::detail
