#include "bench/harness/measure.hpp"

#include <benchmark/benchmark.h>
#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace sleve::bench {
namespace {

constexpr int least_passes = 3;
constexpr int most_passes = 20;

class Stopwatch {
public:
    double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
};

/// What a stopwatch shows for no work. It would count for a tenth of the quickest peers' times.
double clock_overhead() {
    double least = Stopwatch().seconds();
    for (int i = 0; i < 1000; ++i) least = std::min(least, Stopwatch().seconds());
    return least;
}

bool wants_another_pass(int done, double elapsed) {
    if (settings().smoke || done >= most_passes) return false;
    if (elapsed + elapsed / done > settings().patience) return false;
    return done < least_passes || elapsed < settings().seconds;
}

void run_once(benchmark::State& state, const std::function<Figures()>& run) {
    while (state.KeepRunning()) {
        try {
            Figures figures = run();
            state.SetIterationTime(figures.at("median") * 1e-6);
            figures.erase("median");
            for (const auto& [name, value] : figures) state.counters[name] = value;
        } catch (const std::exception& error) {
            state.SkipWithError(error.what());
        }
    }
}

}  // namespace

Settings& settings() {
    static Settings current;
    return current;
}

std::size_t amount(std::size_t full) { return settings().smoke ? std::min<std::size_t>(full, 8) : full; }

void add(const std::string& name, std::function<Figures()> run) {
    // The repetition is in time_each, since percentiles need the time of each query.
    benchmark::RegisterBenchmark(name.c_str(), run_once, std::move(run))
        ->Iterations(1)
        ->UseManualTime()
        ->Unit(benchmark::kMicrosecond);
}

std::vector<double> time_each(std::size_t count, const std::function<void(std::size_t)>& query) {
    static const double overhead = clock_overhead();
    const auto micros = [&](std::size_t index) {
        const Stopwatch watch;
        query(index);
        return std::max(watch.seconds() - overhead, 1e-9) * 1e6;
    };
    const Stopwatch total;
    std::vector<double> times;
    while (times.size() < count && total.seconds() < settings().patience)
        times.push_back(micros(times.size()));
    for (int passes = 1; wants_another_pass(passes, total.seconds()); ++passes) {
        for (std::size_t i = 0; i < times.size(); ++i) times[i] = std::min(times[i], micros(i));
    }
    return times;
}

double least_ms(const std::function<void()>& work) {
    return time_each(1, [&](std::size_t) { work(); }).front() / 1e3;
}

double once_ms(const std::function<void()>& work) {
    const Stopwatch watch;
    work();
    return watch.seconds() * 1e3;
}

double percentile(std::vector<double> values, double fraction) {
    if (values.empty()) throw std::runtime_error("skipped: the case has no such poses");
    std::ranges::sort(values);
    const auto rank = static_cast<std::size_t>(std::ceil(fraction * static_cast<double>(values.size())));
    return values[rank - 1];
}

double median(std::vector<double> values) { return percentile(std::move(values), 0.5); }

Figures summarise(const std::vector<double>& times) {
    const auto count = static_cast<double>(times.size());
    return {{"queries", count},
            {"median", median(times)},
            {"p99", percentile(times, 0.99)},
            {"mean", std::accumulate(times.begin(), times.end(), 0.0) / count}};
}

Figures operator|(Figures figures, const Figures& more) {
    figures.insert(more.begin(), more.end());
    return figures;
}

double heap_bytes() {
    const auto heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd);
}

double decade(int exponent) { return std::pow(10.0, -exponent); }

std::string decade_name(int exponent) { return "1e-" + std::to_string(exponent); }

}  // namespace sleve::bench
