// Tables that are derived at first use.
#pragma once

#include <mutex>
#include <optional>
#include <sleve/slefe.hpp>

#include "enclosure/src/bezier.hpp"
#include "enclosure/src/checks.hpp"

namespace sleve::enclosure {

inline void check_table(int degree, int segments) {
    check_range("the degree", degree, 1, max_degree);
    check_range("the number of segments", segments, 1, max_segments);
}

/// The program's one table of this degree and these segments, which `derive()` makes. Thread-safe.
template <class Table, class Derive>
const Table& kept_table(int degree, int segments, Derive derive) {
    struct Slot {
        std::once_flag derived;
        std::optional<Table> table;
    };
    static std::array<std::array<Slot, max_segments>, max_degree> slots;
    check_table(degree, segments);
    Slot& slot = slots[to_size(degree - 1)][to_size(segments - 1)];
    std::call_once(slot.derived, [&] { slot.table.emplace(derive()); });
    return *slot.table;
}

}  // namespace sleve::enclosure
