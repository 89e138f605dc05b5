// What the adapters for physics engines have done.
#pragma once

#include <cstdint>

namespace sleve {

/// Totals since the process began, over all worlds and threads. Subtract two readings to get a step's.
struct HostCounters {
    /// Times that an engine asked for a pair's contacts: once a step for each pair whose boxes overlap.
    std::int64_t pairs = 0;
    /// Calls of `contacts` and `sweep`. A pair at rest or well apart needs none, and a fast one several.
    std::int64_t queries = 0;
    /// The `Work::pieces` of those queries.
    std::int64_t pieces = 0;
    /// Pairs, of those counted above, with a query that ran out of budget.
    std::int64_t out_of_budget = 0;
};

HostCounters host_counters() noexcept;

}  // namespace sleve
