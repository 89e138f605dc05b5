// Numbers as the scenes show them.
#pragma once

#include <algorithm>
#include <chrono>
#include <sleve/query.hpp>
#include <string>

#include "demos/viewer/panel.hpp"

namespace sleve::viewer {

[[gnu::format(printf, 1, 2)]] std::string formatted(const char* format, ...);
/// "1 piece", "2 pieces".
std::string counted(std::size_t count, const std::string& noun);
std::string duration_text(double seconds);

/// Both ends of a bracket, rounded outward so that what is shown is true too.
void show_bracket(double lower, double upper);
/// The time, the counters and, unless it is `converged`, the status.
void show_cost(double seconds, const Work& work, Status status);

/// The best time of a few runs. One run of a short query would show mostly the misses of a cold cache.
template <class Query>
double timed(const Query& query) {
    using Clock = std::chrono::steady_clock;
    double best = std::numeric_limits<double>::infinity();
    double total = 0;
    for (int run = 0; run < 8 && total < 2e-3; ++run) {
        const Clock::time_point start = Clock::now();
        query();
        const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
        best = std::min(best, seconds);
        total += seconds;
    }
    return best;
}

}  // namespace sleve::viewer
