#include "engine/hosts/common/src/counters.hpp"

#include <atomic>

namespace sleve {
namespace {

struct Totals {
    std::atomic<std::int64_t> pairs, queries, pieces, out_of_budget;
};

constinit Totals totals{};

}  // namespace

void hosts::add_to_totals(const HostCounters& more) noexcept {
    const auto add = [](std::atomic<std::int64_t>& total, std::int64_t count) {
        if (count != 0) total.fetch_add(count, std::memory_order_relaxed);
    };
    add(totals.pairs, more.pairs);
    add(totals.queries, more.queries);
    add(totals.pieces, more.pieces);
    add(totals.out_of_budget, more.out_of_budget);
}

HostCounters host_counters() noexcept {
    return {totals.pairs, totals.queries, totals.pieces, totals.out_of_budget};
}

}  // namespace sleve
