// Splits caps on demand, in memory that is reused.
#pragma once

#include <span>
#include <vector>

#include "engine/src/geometry/key_map.hpp"
#include "engine/src/geometry/patch.hpp"

namespace sleve::detail {

/// The rounding error of a cage is bounded for this many rounds of subdivision. Even at the highest
/// valence, a cap is by then smaller than that error.
inline constexpr int deepest_level = 72;

/// Hands out runs of items that stay where they are until `clear`.
template <class Item>
class Arena {
public:
    std::span<Item> take(std::size_t count) {
        while (block_ < blocks_.size() && used_ + count > blocks_[block_].size()) {
            ++block_;
            used_ = 0;
        }
        if (block_ == blocks_.size()) blocks_.emplace_back(std::max(count, block_bytes / sizeof(Item)));
        used_ += count;
        return std::span(blocks_[block_]).subspan(used_ - count, count);
    }
    void clear() { block_ = used_ = 0; }

private:
    static constexpr std::size_t block_bytes = 1U << 17U;
    std::vector<std::vector<Item>> blocks_;
    std::size_t block_ = 0;
    std::size_t used_ = 0;
};

class CapStore {
public:
    /// The patches that tile a cap. They last until `clear`.
    std::span<const Patch> split(const RuleBook& book, const Patch& cap);
    /// The same, made once however often it is asked for.
    std::span<const Patch> children(const RuleBook& book, const Patch& cap);
    /// The patch itself, or for a cap a Bézier patch inside it.
    const Patch& bezier_within(const RuleBook& book, const Patch& patch);
    void clear();

    /// Calls `visit(child)` for each of `children`, the Bézier patches first: only they have points to offer.
    template <class Visit>
    void for_each_child(const RuleBook& book, const Patch& cap, Visit visit) {
        const std::span<const Patch> all = children(book, cap);
        for (const bool are_caps : {false, true}) {
            for (const Patch& child : all) {
                if (child.is_cap() == are_caps) visit(child);
            }
        }
    }

private:
    Arena<double> coordinates_;
    Arena<Patch> patches_;
    KeyMap<std::span<const Patch>> known_;
    std::vector<WidePoint> points_;
};

}  // namespace sleve::detail
