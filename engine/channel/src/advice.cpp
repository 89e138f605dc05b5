#include "advice.hpp"

#include <algorithm>
#include <limits>
#include <locale>
#include <sleve/slefe.hpp>
#include <sstream>

namespace sleve::threading {
namespace {

/// The least extent of a cross-section across one of its edges. No wider disc passes through a flat one.
double width_of(const Section& section) {
    if (section.corners.size() == 2) return 2 * section.radius;
    double width = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < section.corners.size(); ++i) {
        const Vec3 across =
            cross(section.normal, section.corners[(i + 1) % section.corners.size()] - section.corners[i]);
        if (!(length(across) > 0)) continue;
        const auto height = [&](const Vec3& corner) {
            return dot(normalize(across), corner - section.center);
        };
        const auto [low, high] = std::ranges::minmax(section.corners, {}, height);
        width = std::min(width, height(high) - height(low));
    }
    return width;
}

std::string number(double value) {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(3);
    text << value;
    return text.str();
}

/// As in "segments 2 to 4, 7 are too tight".
std::string name_segments(const std::vector<TightSegment>& tight) {
    constexpr int most_runs = 8;
    std::string text = tight.size() == 1 ? "segment " : "segments ";
    std::size_t i = 0;
    for (int runs = 0; i < tight.size() && runs < most_runs; ++runs, ++i) {
        const std::size_t first = i;
        while (i + 1 < tight.size() && tight[i + 1].segment == tight[i].segment + 1) ++i;
        text += (first > 0 ? ", " : "") + std::to_string(tight[first].segment);
        if (i > first) text += (i == first + 1 ? ", " : " to ") + std::to_string(tight[i].segment);
    }
    if (i < tight.size()) text += " and " + std::to_string(tight.size() - i) + " more";
    return text + (tight.size() == 1 ? " is" : " are") + " too tight";
}

/// Keeps the worst entry of each segment, in order of rising segment.
std::vector<TightSegment> by_segment(std::vector<TightSegment> tight) {
    std::ranges::sort(tight, {},
                      [](const TightSegment& entry) { return std::pair(entry.segment, -entry.shortfall); });
    const auto same = [](const TightSegment& a, const TightSegment& b) { return a.segment == b.segment; };
    tight.erase(std::unique(tight.begin(), tight.end(), same), tight.end());
    return tight;
}

}  // namespace

std::vector<TightSegment> culprits(const Corridor& corridor, const std::vector<Shortfall>& shortfalls) {
    std::vector<TightSegment> tight;
    for (const Shortfall& shortfall : shortfalls) {
        // Neighbouring cells share walls, so a fit may put the blame on either. A blocked centre line is
        // surer.
        const std::size_t before = tight.size();
        const int last = corridor.layout().segment_at(shortfall.segment + 1);
        for (int segment = std::max(shortfall.segment - 1, 0); segment <= last; ++segment) {
            if (corridor.cell(segment).spare < 0) tight.push_back({segment, -corridor.cell(segment).spare});
        }
        if (tight.size() == before) tight.push_back({shortfall.segment, shortfall.length});
    }
    return by_segment(std::move(tight));
}

std::vector<TightSegment> impassable(const Layout& layout, const Berth& berth) {
    std::vector<TightSegment> tight;
    const auto note = [&](int section, double lacking) {
        if (lacking < 0) return;
        tight.push_back({layout.segment_at(section - 1), lacking});
        tight.push_back({layout.segment_at(section), lacking});
    };
    for (int i = 0; i <= layout.segments(); ++i)
        note(i, (berth.left + berth.right - width_of(layout.section(i))) / 2);
    for (const int end : {0, layout.segments()}) {
        note(end, std::max(berth.left, berth.right) - width_of(layout.section(end)) / 2);
    }
    return by_segment(std::move(tight));
}

std::string advise_room(const std::vector<TightSegment>& tight, const ChannelOptions& options) {
    const double worst = std::ranges::max(tight, {}, &TightSegment::shortfall).shortfall;
    std::string text = name_segments(tight) + ": move the walls there out by more than " + number(worst);
    if (options.clearance > worst)
        text += ", or lower the clearance below " + number(options.clearance - worst);
    if (!options.offsets.empty()) text += ", or use smaller offsets";
    return text;
}

std::string advise_settings(const std::vector<TightSegment>& tight, const ChannelOptions& options,
                            const ChannelPath& found) {
    std::string changes;
    const auto suggest = [&](bool wanted, const std::string& change) {
        if (wanted) changes += (changes.empty() ? "" : ", ") + change;
    };
    suggest(options.segments_per_piece.value_or(1) > 1, "lower segments_per_piece");
    suggest(options.degree && *options.degree < max_degree, "raise the degree");
    suggest(options.sleeve_segments && *options.sleeve_segments < max_segments, "raise sleeve_segments");
    return name_segments(tight) + " for these settings: " + changes + (changes.empty() ? "" : ", or ") +
           "leave them out, and a curve of degree " + std::to_string(found.degree) + " fits in " +
           std::to_string(found.pieces.size()) + (found.pieces.size() == 1 ? " piece" : " pieces");
}

std::string advise_overlap(int segment, int wall_segment) {
    return "a wall of segment " + std::to_string(wall_segment) + " stands in the way in segment " +
           std::to_string(segment) + ": move the two apart, so that the channel does not overlap itself";
}

}  // namespace sleve::threading
