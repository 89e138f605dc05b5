// How a benchmark is declared and timed.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace sleve::bench {

/// A benchmark's results by name. Times are in microseconds, unless the name ends in `_ms`.
using Figures = std::map<std::string, double>;

struct Settings {
    /// A few queries, coarse meshes and small models: it shows that the suite runs, and measures nothing.
    bool smoke = false;
    /// A list of queries is repeated for this many seconds.
    double seconds = 0.2;
    /// A slow method stops after this many seconds, even if queries are left.
    double patience = 3;
};

Settings& settings();

/// How many of something to use: `full`, or a few in a smoke run.
std::size_t amount(std::size_t full);

/// Registers a Google Benchmark, whose time is the figure `median` and whose counters are the figures.
/// An exception is reported as that benchmark's error.
void add(const std::string& name, std::function<Figures()> run);

/// Runs `query` on 0 to count - 1 in several passes, and gives each one's least time. A whole pass lies
/// between two runs of a query. The result is shorter than `count` if patience ran out.
std::vector<double> time_each(std::size_t count, const std::function<void(std::size_t)>& query);

/// The least time of several runs, in milliseconds.
double least_ms(const std::function<void()>& work);
double once_ms(const std::function<void()>& work);

/// By nearest rank. `fraction` is in (0, 1].
double percentile(std::vector<double> values, double fraction);
double median(std::vector<double> values);

/// The figures `queries`, `median`, `p99` and `mean`.
Figures summarise(const std::vector<double>& times);

/// The answers to the inputs that there was time for, and the summary of their times.
template <class Input, class Query>
auto time_answers(const std::vector<Input>& inputs, const Query& query) {
    std::vector<decltype(query(inputs.front()))> answers(inputs.size());
    const auto times = time_each(inputs.size(), [&](std::size_t i) { answers[i] = query(inputs[i]); });
    answers.resize(times.size());
    return std::pair(std::move(answers), summarise(times));
}

/// The figures of both.
Figures operator|(Figures figures, const Figures& more);

/// The bytes that malloc has handed out and not had back.
double heap_bytes();

/// 1e-4 for 4.
double decade(int exponent);
std::string decade_name(int exponent);

/// A value that is made when a benchmark first needs it, so that a filtered run skips the rest. Copies share
/// it.
template <class Value>
class Lazy {
public:
    explicit Lazy(std::function<Value()> make) : make_(std::move(make)) {}

    const Value& operator*() const { return *value_ ? **value_ : value_->emplace(make_()); }
    const Value* operator->() const { return &**this; }

private:
    std::function<Value()> make_;
    std::shared_ptr<std::optional<Value>> value_ = std::make_shared<std::optional<Value>>();
};

}  // namespace sleve::bench
