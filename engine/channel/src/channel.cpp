#include <algorithm>
#include <cmath>
#include <sleve/channel.hpp>

#include "advice.hpp"
#include "certificate.hpp"
#include "enclosure/src/float_mode.hpp"
#include "offset.hpp"
#include "program.hpp"

namespace sleve {
namespace threading {
namespace {

/// How many times the cells may be cut back for walls from far along the channel.
constexpr int most_detours = 32;

/// An offset needs room on its own side only, unless `either_side`.
Berth berth_for(const ChannelOptions& options, bool either_side) {
    Berth berth{options.clearance, options.clearance};
    for (const double offset : options.offsets) {
        berth.left = std::max(berth.left, options.clearance + (either_side ? std::abs(offset) : offset));
        berth.right = std::max(berth.right, options.clearance + (either_side ? std::abs(offset) : -offset));
    }
    return berth;
}

void check_lengths(const Layout& layout, const ChannelOptions& options) {
    if (!(options.clearance >= 0) || !std::isfinite(options.clearance)) {
        throw Error("the clearance must be finite and not negative");
    }
    if (options.offsets.empty()) return;
    if (layout.dimension() != 2) throw Error("offsets need a planar channel");
    if (!std::ranges::all_of(options.offsets, [](double offset) { return std::isfinite(offset); })) {
        throw Error("offsets must be finite");
    }
    if (options.continuity == 0 || options.degree == 1) {
        throw Error("offsets need a curve without corners: a continuity of 1 or 2, and a degree above it");
    }
}

/// Fits, certifies and raises the settings, until a curve is proved or nothing is left to raise.
class Search {
public:
    Search(const Layout& layout, const ChannelOptions& options)
        : layout_(layout), options_(options), planner_(layout, options) {}

    ChannelPath run() {
        path_.tight = impassable(layout_, berth_for(options_, false));
        if (!path_.tight.empty()) return finish();
        corridor_.emplace(layout_, berth_for(options_, false));
        const Certifier certifier(layout_, corridor_->least_margin() / 16);
        while (!path_.feasible) {
            Fit attempt = fit(*corridor_, planner_.plan(), !options_.offsets.empty());
            path_.iterations += attempt.iterations;
            if (attempt.shortfalls.empty()) certify(certifier, attempt);
            // Without a shortfall, the curve is proved or the corridor has changed.
            if (attempt.shortfalls.empty()) continue;
            if (!planner_.raise(attempt.shortfalls)) return give_up(attempt);
        }
        return finish();
    }

private:
    void certify(const Certifier& certifier, Fit& attempt) {
        const Approach nearest = certifier.approach(attempt.pieces);
        if (!is_clear(nearest.clearance)) return detour(nearest, attempt);
        if (const auto piece = certifier.escape(attempt.pieces)) {
            return blame(static_cast<double>(*piece) + (*piece == 0 ? 0 : 0.999), 0, attempt);
        }
        double clearance = nearest.clearance;
        std::vector<std::vector<Curve>> offsets;
        for (const double offset : options_.offsets) {
            offsets.push_back(parallel_curve(attempt.pieces, offset, corridor_->least_margin() / 16));
            const Approach found = certifier.approach(offsets.back());
            if (!is_clear(found.clearance)) return widen_berth(found, attempt);
            clearance = std::min(clearance, found.clearance);
        }
        path_.feasible = true;
        path_.pieces = std::move(attempt.pieces);
        path_.offsets = std::move(offsets);
        path_.clearance = clearance;
        path_.bending = attempt.bending;
    }

    bool is_clear(double clearance) const { return clearance > 0 && clearance >= options_.clearance; }

    /// The piece and the segment at a value of the curve's parameter.
    Shortfall place(double along) const {
        const Plan& plan = planner_.plan();
        const std::size_t piece = std::min(static_cast<std::size_t>(along), plan.pieces() - 1);
        const double arc =
            std::lerp(layout_.arc_at(plan.breaks[piece]), layout_.arc_at(plan.breaks[piece + 1]),
                      along - static_cast<double>(piece));
        return {piece, layout_.segment_at(layout_.position_at(arc))};
    }

    void blame(double along, double lacking, Fit& attempt) const {
        attempt.shortfalls.push_back(place(along));
        attempt.shortfalls.back().length = std::max(lacking, corridor_->least_margin());
    }

    /// Cells know only the walls near them along the channel. One from elsewhere is added when it is met.
    void detour(const Approach& nearest, Fit& attempt) {
        const int segment = place(nearest.along).segment;
        if (++detours_ <= most_detours && corridor_->avoid(segment, nearest.wall_segment)) {
            overlap_ = {segment, nearest.wall_segment};
            return;
        }
        blame(nearest.along, options_.clearance - nearest.clearance, attempt);
    }

    /// At a bend, the offset to one side may head for the wall of the other.
    void widen_berth(const Approach& nearest, Fit& attempt) {
        if (!widened_) {
            corridor_.emplace(layout_, berth_for(options_, true));
            widened_ = true;
            return;
        }
        const std::vector<double>& breaks = planner_.plan().breaks;
        const auto piece = std::ranges::upper_bound(breaks, nearest.wall_segment) - breaks.begin() - 1;
        attempt.shortfalls.push_back(
            {static_cast<std::size_t>(piece), nearest.wall_segment,
             std::max(options_.clearance - nearest.clearance, corridor_->least_margin())});
    }

    ChannelPath give_up(const Fit& attempt) {
        path_.tight = culprits(*corridor_, attempt.shortfalls);
        const auto at_overlap = [&](const TightSegment& tight) {
            return std::abs(tight.segment - overlap_->first) <= 1;
        };
        if (overlap_ && std::ranges::any_of(path_.tight, at_overlap))
            path_.advice = advise_overlap(overlap_->first, overlap_->second);
        return finish();
    }

    ChannelPath finish() {
        path_.degree = planner_.plan().degree;
        path_.continuity = planner_.plan().continuity;
        path_.sleeve_segments = planner_.plan().sleeve_segments;
        if (!path_.feasible && path_.advice.empty()) path_.advice = advise_room(path_.tight, options_);
        return std::move(path_);
    }

    const Layout& layout_;
    const ChannelOptions& options_;
    Planner planner_;
    std::optional<Corridor> corridor_;
    int detours_ = 0;
    /// The last segment that met a wall from elsewhere, and that wall's segment.
    std::optional<std::pair<int, int>> overlap_;
    bool widened_ = false;
    ChannelPath path_;
};

}  // namespace
}  // namespace threading

ChannelPath thread_channel(const Channel& channel, const ChannelOptions& options) {
    const detail::IeeeMode ieee;
    const threading::Layout layout(channel);
    threading::check_lengths(layout, options);
    ChannelPath path = threading::Search(layout, options).run();
    if (path.feasible || !(options.degree || options.sleeve_segments || options.segments_per_piece))
        return path;

    // Whether the settings or the room are at fault shows only by trying without the settings.
    const ChannelOptions free{
        .continuity = path.continuity, .clearance = options.clearance, .offsets = options.offsets};
    const ChannelPath other = threading::Search(layout, free).run();
    path.iterations += other.iterations;
    path.advice = other.feasible ? threading::advise_settings(path.tight, options, other) : other.advice;
    if (!other.feasible) path.tight = other.tight;
    return path;
}

std::vector<Part> channel_walls(const Channel& channel) {
    const detail::IeeeMode ieee;
    return threading::Layout(channel).walls();
}

}  // namespace sleve
