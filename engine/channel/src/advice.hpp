// What to tell the user when nothing fits.
#pragma once

#include <string>
#include <vector>

#include "corridor.hpp"
#include "plan.hpp"

namespace sleve::threading {

/// The segments to blame for the shortfalls of a fit, in order.
std::vector<TightSegment> culprits(const Corridor& corridor, const std::vector<Shortfall>& shortfalls);

/// The segments at a cross-section that is narrower than the berth, or at an end whose centre is too near a
/// wall. No curve at all can pass these.
std::vector<TightSegment> impassable(const Layout& layout, const Berth& berth);

/// For a failure that no setting of the curve mends.
std::string advise_room(const std::vector<TightSegment>& tight, const ChannelOptions& options);

/// For a failure where `found` fits, with the settings of `options` left free.
std::string advise_settings(const std::vector<TightSegment>& tight, const ChannelOptions& options,
                            const ChannelPath& found);

std::string advise_overlap(int segment, int wall_segment);

}  // namespace sleve::threading
