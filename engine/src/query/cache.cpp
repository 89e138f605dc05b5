#include "engine/src/query/cache_state.hpp"

namespace sleve {
namespace detail {
namespace {

/// The farthest that the change of rotation moves a unit vector.
double chord_between(const Frame& from, const Frame& to) {
    const Mat3 turn = to.rotation - from.rotation;
    // The difference of two rotations has two equal singular values and a zero.
    return std::sqrt((squared(turn[0]) + squared(turn[1]) + squared(turn[2])) / 2);
}

/// Distances change by no more than either body moves in the other's frame.
double relative_move(const BodyPair& pair, const Frame& from) {
    return std::min(move_between(from, pair.b_to_a, pair.b.reach),
                    move_between(inverse_of(from), inverse_of(pair.b_to_a), pair.a.reach)) +
           2 * pair.pad;
}

}  // namespace

double move_between(const Frame& from, const Frame& to, double reach) {
    return glm::length(to.translation - from.translation) + chord_between(from, to) * reach;
}

bool Watch::covers(const BodyPair& pair, double range) {
    last_move_ = last_ ? relative_move(pair, *last_) : 0;
    // Rounded up, with room for the rounding of what is compared with it.
    odometer = (odometer + last_move_) * (1 + 4 * std::numeric_limits<double>::epsilon());
    last_ = pair.b_to_a;
    drift_ = relative_move(pair, listed_at_);
    return range <= reach();
}

double Watch::restart(double range, double scale) {
    pairs.clear();
    listed_at_ = *last_;
    drift_ = 0;
    const double widest = 0.01 * scale;
    const double lookout = 2 * last_move_ > widest ? 0 : std::clamp(12 * last_move_, widest / 8, widest);
    return range_ = range + lookout;
}

CacheState& CacheState::for_shapes(const Model& a, const Model& b) {
    const std::array serials{a.serial, b.serial};
    const std::array topologies{a.topology.get(), b.topology.get()};
    if (std::exchange(serials_, serials) != serials) {
        for_contacts.last_pose.reset();
        for (NearestMemory* memory : {&for_distance, &for_contacts.nearest}) {
            memory->watch.forget();
            memory->best.reset();
        }
    }
    if (std::exchange(topologies_, topologies) != topologies) contacts.clear();
    return *this;
}

}  // namespace detail

Cache::Cache() noexcept = default;
Cache::Cache(Cache&& other) noexcept = default;
Cache& Cache::operator=(Cache&& other) noexcept = default;
Cache::~Cache() = default;

detail::CacheState& Cache::state() {
    if (!state_) state_ = std::make_unique<detail::CacheState>();
    return *state_;
}

}  // namespace sleve
