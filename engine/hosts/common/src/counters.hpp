// Feeds `host_counters`.
#pragma once

#include <sleve/host.hpp>

namespace sleve::hosts {

void add_to_totals(const HostCounters& more) noexcept;

}  // namespace sleve::hosts
