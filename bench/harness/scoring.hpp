// Times Sleve or a peer on a case, and holds its answers against the case's.
#pragma once

#include "bench/harness/cases.hpp"
#include "bench/peers/peers.hpp"

namespace sleve::bench {

/// Of size: what Sleve is asked for, unless a benchmark varies it.
inline constexpr double standard_tolerance = 1e-6;

struct Request {
    double tolerance = standard_tolerance;
    Bound bound = Bound::automatic;
};

/// The times, and: `error`, the worst, of size; `wrong` answers; queries left `unfinished`; the widest
/// `bracket`, of size; the median `nodes`, `pieces` and `newton` steps.
Figures score_distance(const Case& pair, const Samples& samples, const Request& request = {});
Figures score_collide(const Case& pair, const Samples& samples);

/// The times and `error`.
Figures score_distance(const Case& pair, const Samples& samples, const PeerPair& peer);
/// The times and `wrong` verdicts.
Figures score_collide(const Samples& samples, const PeerPair& peer);

/// `unfinished`, and the medians of the work counters.
Figures work_figures(const std::vector<Report>& reports);

template <class Answer>
Figures work_figures(const std::vector<Answer>& answers) {
    std::vector<Report> reports;
    for (const Answer& answer : answers) reports.push_back({answer.status, answer.work});
    return work_figures(reports);
}

/// The `MB` and `build_ms` of the shapes together.
Figures build_cost(const std::vector<Shape>& shapes);

}  // namespace sleve::bench
