#include "engine/src/query/cache_state.hpp"

namespace sleve {

Cache::Cache() noexcept = default;
Cache::Cache(Cache&& other) noexcept = default;
Cache& Cache::operator=(Cache&& other) noexcept = default;
Cache::~Cache() = default;

detail::CacheState& Cache::state() {
    if (!state_) state_ = std::make_unique<detail::CacheState>();
    return *state_;
}

}  // namespace sleve
