// Distance on each SIMD target, and in batches on one and two threads.
#include <hwy/targets.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include "bench/harness/scoring.hpp"
#include "bench/suites/suites.hpp"

namespace sleve::bench {
namespace {

class ForcedTarget {
public:
    explicit ForcedTarget(std::int64_t target) { hwy::SetSupportedTargetsForTest(target); }
    ForcedTarget(const ForcedTarget&) = delete;
    ForcedTarget& operator=(const ForcedTarget&) = delete;
    ~ForcedTarget() { hwy::SetSupportedTargetsForTest(0); }
};

Figures score_target(const Case& pair, std::int64_t target) {
    const Samples& samples = *pair.samples;
    const ForcedTarget forced(target);
    return score_distance(pair, samples) | Figures{{"collide", score_collide(pair, samples).at("median")}};
}

/// The time is that of the batch, divided by its queries.
Figures score_batch(const Case& pair, int threads) {
    const Samples& samples = *pair.samples;
    std::vector<Distance> answers(amount(4000));
    const DistanceOptions options{.tolerance = standard_tolerance * pair.size};
    tbb::task_arena arena(threads);
    const double batch_ms = least_ms([&] {
        arena.execute([&] {
            tbb::parallel_for(std::size_t{0}, answers.size(), [&](std::size_t i) {
                answers[i] = distance(pair.a, {}, pair.b, samples[i % samples.size()].pose, options);
            });
        });
    });
    const auto count = static_cast<double>(answers.size());
    return {{"median", batch_ms * 1e3 / count}, {"queries", count}};
}

}  // namespace

void add_hardware(const Case& pair) {
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        add("simd/" + pair.name + "/" + hwy::TargetName(target), [=] { return score_target(pair, target); });
    }
    for (const int threads : {1, 2}) {
        add("threads/" + pair.name + "/" + std::to_string(threads),
            [=] { return score_batch(pair, threads); });
    }
}

}  // namespace sleve::bench
