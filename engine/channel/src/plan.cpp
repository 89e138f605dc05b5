#include "plan.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <sleve/slefe.hpp>
#include <span>
#include <string>

namespace sleve::threading {
namespace {

/// Where the number of pieces is free too, a higher first degree saves pieces.
constexpr int first_degree = 5;
constexpr int first_degree_of_fixed_pieces = 3;
constexpr int last_degree = 9;
constexpr int first_sleeve_segments = 8;
constexpr std::size_t most_halvings = 12;
/// When pieces are spread anew, one that failed counts as this many.
constexpr double weight_of_failure = 1.5;

void check_range(const std::optional<int>& value, const std::string& name, int least, int most) {
    if (!value || (*value >= least && *value <= most)) return;
    throw Error("the " + name + " must be from " + std::to_string(least) + " to " + std::to_string(most) +
                ", not " + std::to_string(*value));
}

void check_settings(const ChannelOptions& options) {
    check_range(options.degree, "degree", 1, max_degree);
    check_range(options.continuity, "continuity", 0, 2);
    check_range(options.sleeve_segments, "number of sleeve segments", 1, max_segments);
    if (options.segments_per_piece.value_or(1) < 1) throw Error("the segments per piece must be at least 1");
    if (options.degree && options.continuity && *options.degree <= *options.continuity) {
        throw Error("the degree must be above the continuity, or all pieces are one polynomial");
    }
}

/// Appends the ends of `count` pieces that replace those between `breaks`, each of which has a weight. The
/// new ones have nearly equal shares of the weight, and end on cross-sections.
void spread(const Layout& layout, std::span<const double> breaks, std::span<const double> weights, int count,
            std::vector<double>& ends) {
    const double share = std::accumulate(weights.begin(), weights.end(), 0.0) / count;
    std::size_t piece = 0;
    double passed = 0;
    for (int i = 1; i < count; ++i) {
        while (passed + weights[piece] < i * share) passed += weights[piece++];
        const double arc = std::lerp(layout.arc_at(breaks[piece]), layout.arc_at(breaks[piece + 1]),
                                     (i * share - passed) / weights[piece]);
        ends.push_back(
            std::clamp(std::round(layout.position_at(arc)), ends.back() + 1, breaks.back() - (count - i)));
    }
    ends.push_back(breaks.back());
}

/// Continuity ties a piece to its neighbours, so they may be the cause of its failure.
bool near_failure(const std::vector<bool>& failing, std::size_t piece) {
    return failing[piece] || (piece > 0 && failing[piece - 1]) ||
           (piece + 1 < failing.size() && failing[piece + 1]);
}

std::vector<double> first_breaks(const Layout& layout, const ChannelOptions& options, int degree) {
    const int segments = layout.segments();
    std::vector<double> breaks{0};
    if (options.segments_per_piece) {
        while (breaks.back() < segments) {
            breaks.push_back(std::min<double>(breaks.back() + *options.segments_per_piece, segments));
        }
        return breaks;
    }
    // A piece seldom follows more than a half turn for every two degrees of its derivative. Long channels
    // start with more pieces, which bounds the size of each linear program.
    const double by_turning = layout.turning() / (std::numbers::pi * std::max(degree - 1, 2) / 2);
    const int count = std::max({1, static_cast<int>(by_turning), segments / 256});
    spread(layout, std::array{0.0, static_cast<double>(segments)}, std::array{1.0}, count, breaks);
    return breaks;
}

}  // namespace

Planner::Planner(const Layout& layout, const ChannelOptions& options) : layout_(&layout), options_(&options) {
    check_settings(options);
    plan_.degree =
        options.degree.value_or(options.segments_per_piece ? first_degree_of_fixed_pieces : first_degree);
    plan_.continuity = options.continuity.value_or(std::min(1, plan_.degree - 1));
    plan_.sleeve_segments = options.sleeve_segments.value_or(first_sleeve_segments);
    plan_.breaks = first_breaks(layout, options, plan_.degree);
}

bool Planner::raise(const std::vector<Shortfall>& shortfalls) {
    std::vector<bool> failing(plan_.pieces());
    for (const Shortfall& shortfall : shortfalls) failing[shortfall.piece] = true;
    const bool pieces_are_free = !options_->segments_per_piece;
    if (pieces_are_free && halvings_.empty() && regroup(failing)) return true;
    if (!options_->sleeve_segments && plan_.sleeve_segments < max_segments) {
        plan_.sleeve_segments = max_segments;
        return true;
    }
    if (!options_->degree && plan_.degree < last_degree) {
        plan_.degree += pieces_are_free ? 2 : 1;
        return true;
    }
    return pieces_are_free && halve(failing, std::ranges::max(shortfalls, {}, &Shortfall::length).length);
}

/// Spreads each run of failing pieces, with a neighbour on either side, over a few more pieces.
bool Planner::regroup(const std::vector<bool>& failing) {
    std::vector<double> breaks{0};
    for (std::size_t piece = 0; piece < failing.size();) {
        const std::size_t first = piece;
        std::vector<double> weights;
        int failures = 0;
        for (; piece < failing.size() && near_failure(failing, piece); ++piece) {
            weights.push_back(failing[piece] ? weight_of_failure : 1);
            failures += failing[piece] ? 1 : 0;
        }
        if (weights.empty()) {
            breaks.push_back(plan_.breaks[++piece]);
            continue;
        }
        const auto run = std::span(plan_.breaks).subspan(first, weights.size() + 1);
        const int wanted = static_cast<int>(weights.size()) + (failures + 3) / 4;
        spread(*layout_, run, weights, std::min(wanted, static_cast<int>(run.back() - run.front())), breaks);
    }
    if (breaks.size() == plan_.breaks.size()) return false;
    plan_.breaks = std::move(breaks);
    return true;
}

/// Cuts the pieces at a failure in two, below the size of a segment, for as long as that helps.
bool Planner::halve(const std::vector<bool>& failing, double worst) {
    const std::size_t rounds = halvings_.size();
    if (rounds == most_halvings || (rounds >= 2 && worst > 0.8 * halvings_[rounds - 2])) return false;
    halvings_.push_back(worst);
    std::vector<double> breaks{0};
    for (std::size_t piece = 0; piece < failing.size(); ++piece) {
        if (near_failure(failing, piece)) {
            breaks.push_back(std::midpoint(plan_.breaks[piece], plan_.breaks[piece + 1]));
        }
        breaks.push_back(plan_.breaks[piece + 1]);
    }
    plan_.breaks = std::move(breaks);
    return true;
}

}  // namespace sleve::threading
