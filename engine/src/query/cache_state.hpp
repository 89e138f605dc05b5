// What a `Cache` holds.
#pragma once

#include "engine/src/solve/placement.hpp"

namespace sleve::detail {

/// How far the bodies may move, near one pair of patches, before `contacts` must solve it again. Bodies
/// that touch mostly turn about the contact, so they move far less there than they do as a whole.
struct Leeway {
    /// A point of B near the pair, and where it was in A's coordinates.
    Vec3 on_b{0}, in_a{0};
    /// The watch's `turned` at that time.
    double turned = 0;
    /// A turn counts as a move of this much times its angle.
    double lever = 0;
    double allowed = 0;

    [[nodiscard]] bool is_spent(const Frame& b_to_a, double turned_now) const {
        return glm::distance(b_to_a(on_b), in_a) + lever * (turned_now - turned) >= allowed;
    }
};

/// A pair of leaves that came near each other.
struct WatchedPair {
    std::uint32_t leaf_a = 0;
    std::uint32_t leaf_b = 0;
    /// Where on their patches to start Newton's method.
    Vec2 at_a{0.5};
    Vec2 at_b{0.5};
    /// For `distance`: see `NearestMemory`.
    double safe_until = 0;
    Leeway leeway{};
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
    /// For `contacts`, which leaves out pairs that do not face each other: whether no pair at all was in
    /// range.
    bool is_clear = false;
    /// At least the length of the path that any point of one body has travelled, as the other sees it.
    double odometer = 0;
    /// Likewise the angle that it has turned through, as a sum of chords.
    double turned = 0;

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

struct CacheState {
    /// Forgets the pairs if they were for other shapes, and the contacts too unless those are refits.
    CacheState& for_shapes(const Model& a, const Model& b);

    Watch for_contacts;
    NearestMemory for_distance;
    std::vector<KnownContact> contacts, spare_contacts;

private:
    std::array<std::uint64_t, 2> serials_{};
    /// Only compared, never followed.
    std::array<const Topology*, 2> topologies_{};
};

}  // namespace sleve::detail
