// A hash table for a query's scratch memory: it clears in constant time and keeps its storage.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace sleve::detail {

inline std::uint64_t scrambled(std::uint64_t key) {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15U;
    key *= golden_ratio;
    return key ^ (key >> 32U);
}

template <class Value>
class KeyMap {
public:
    void clear() {
        ++age_;
        size_ = 0;
    }

    [[nodiscard]] bool contains(std::uint64_t key) { return size_ > 0 && slot_for(key).age == age_; }

    /// The key's value, and whether it is new. The reference lasts until the next call.
    std::pair<Value&, bool> find_or_add(std::uint64_t key) {
        if (2 * size_ >= slots_.size()) grow();
        Slot& slot = slot_for(key);
        const bool is_new = slot.age != age_;
        if (is_new) {
            slot = {key, age_, Value{}};
            ++size_;
        }
        return {slot.value, is_new};
    }

private:
    struct Slot {
        std::uint64_t key = 0;
        std::uint64_t age = 0;
        Value value{};
    };

    Slot& slot_for(std::uint64_t key) {
        for (std::size_t index = scrambled(key);; ++index) {
            Slot& slot = slots_[index & (slots_.size() - 1)];
            if (slot.age != age_ || slot.key == key) return slot;
        }
    }

    void grow() {
        const std::vector<Slot> old =
            std::exchange(slots_, std::vector<Slot>(slots_.empty() ? 256 : 2 * slots_.size()));
        for (const Slot& slot : old) {
            if (slot.age == age_) slot_for(slot.key) = slot;
        }
    }

    std::vector<Slot> slots_;
    std::size_t size_ = 0;
    std::uint64_t age_ = 1;
};

}  // namespace sleve::detail
