#include "bench/harness/scoring.hpp"

#include <algorithm>
#include <cmath>

namespace sleve::bench {
namespace {

/// Of size: the error that a case's own answers may have.
constexpr double reference_error = 2e-7;

double true_distance(const Sample& sample) { return std::max(sample.gap, 0.0); }

void keep_worst(double& worst, double value) { worst = std::max(worst, value); }

}  // namespace

Figures work_figures(const std::vector<Report>& reports) {
    const auto middle = [&](std::int64_t Work::*counter) {
        std::vector<double> counts;
        for (const Report& report : reports) counts.push_back(static_cast<double>(report.work.*counter));
        return median(counts);
    };
    const auto unfinished = std::ranges::count_if(
        reports, [](const Report& report) { return report.status != Status::converged; });
    return {{"unfinished", static_cast<double>(unfinished)},
            {"nodes", middle(&Work::nodes)},
            {"pieces", middle(&Work::pieces)},
            {"newton", middle(&Work::newton_steps)}};
}

Figures score_distance(const Case& pair, const Samples& samples, const Request& request) {
    const DistanceOptions options{.tolerance = request.tolerance * pair.size, .bound = request.bound};
    auto [answers, figures] =
        time_answers(samples, [&](const Sample& s) { return distance(pair.a, {}, pair.b, s.pose, options); });
    const double slack = reference_error * pair.size;
    for (std::size_t i = 0; i < answers.size(); ++i) {
        const Distance& answer = answers[i];
        const double truth = true_distance(samples[i]);
        keep_worst(figures["error"], std::abs(answer.upper - truth) / pair.size);
        keep_worst(figures["bracket"], (answer.upper - answer.lower) / pair.size);
        figures["wrong"] += !(answer.lower - slack <= truth && truth <= answer.upper + slack);
    }
    return figures | work_figures(answers);
}

Figures score_collide(const Case& pair, const Samples& samples) {
    const CollideOptions options{.tolerance = standard_tolerance * pair.size};
    auto [answers, figures] =
        time_answers(samples, [&](const Sample& s) { return collide(pair.a, {}, pair.b, s.pose, options); });
    for (std::size_t i = 0; i < answers.size(); ++i) {
        figures["wrong"] += (answers[i].verdict == Verdict::touching) != (samples[i].gap <= 0);
    }
    return figures | work_figures(answers);
}

Figures score_distance(const Case& pair, const Samples& samples, const PeerPair& peer) {
    auto [answers, figures] = time_answers(samples, [&](const Sample& s) { return peer.distance(s.pose); });
    for (std::size_t i = 0; i < answers.size(); ++i) {
        keep_worst(figures["error"],
                   std::abs(std::max(answers[i], 0.0) - true_distance(samples[i])) / pair.size);
    }
    return figures;
}

Figures score_collide(const Samples& samples, const PeerPair& peer) {
    auto [answers, figures] = time_answers(samples, [&](const Sample& s) { return peer.touches(s.pose); });
    for (std::size_t i = 0; i < answers.size(); ++i) figures["wrong"] += answers[i] != (samples[i].gap <= 0);
    return figures;
}

Figures build_cost(const std::vector<Shape>& shapes) {
    Figures figures;
    for (const Shape& shape : shapes) {
        const std::vector<Part> parts(shape.parts().begin(), shape.parts().end());
        figures["MB"] += static_cast<double>(shape.info().bytes) / 1e6;
        figures["build_ms"] += least_ms([&] { const Shape built(parts); });
    }
    return figures;
}

}  // namespace sleve::bench
