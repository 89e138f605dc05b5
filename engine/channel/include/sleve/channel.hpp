// Threads a smooth curve with few pieces through a polygonal channel. Link sleve::channel.
#pragma once

#include <cstdint>
#include <optional>
#include <sleve/shape.hpp>
#include <string>
#include <vector>

namespace sleve {

/// Segment i runs from cross-section i to cross-section i + 1. Both ends are open.
struct Channel {
    /// In the plane, two points each with z = 0, one on each wall. In space, a polygon each, all wound
    /// the same way and starting from matching corners.
    std::vector<std::vector<Vec3>> sections{};
};

/// A setting that is given is kept. One that is left out is chosen, and raised until a curve fits.
struct ChannelOptions {
    /// 1 to `max_degree`, and above the continuity.
    std::optional<int> degree{};
    /// 0 to 2: the derivatives that agree where pieces meet. The default is 1, or 0 for degree 1.
    std::optional<int> continuity{};
    /// 1 to 16: the segments of the enclosure that stands in for a piece. More waste less room.
    std::optional<int> sleeve_segments{};
    /// The channel segments that each piece passes. The last piece takes what is left.
    std::optional<int> segments_per_piece{};
    /// The least distance from the walls: half the width of a robot, or the radius of a pipe.
    double clearance = 0;
    /// In the plane: parallel curves that must fit too, this far to the left (if negative, the right).
    std::vector<double> offsets{};
};

struct TightSegment {
    int segment = 0;
    /// The length by which the best attempt lacked room there.
    double shortfall = 0;
};

struct ChannelPath {
    /// Whether a curve was found and proved to stay inside, with the clearance that was asked.
    bool feasible = false;
    /// Bézier pieces from the centre of the first cross-section to that of the last. Empty unless feasible.
    std::vector<Curve> pieces{};
    /// For each offset, cubic Bézier pieces that follow the parallel curve, with its loops cut off.
    std::vector<std::vector<Curve>> offsets{};
    /// Proved: no point of `pieces` or `offsets` is nearer than this to a wall.
    double clearance = 0;
    /// The objective: the sum of the absolute second differences, along the axes of each piece's chord.
    double bending = 0;
    /// The settings of the last attempt.
    int degree = 0;
    int continuity = 0;
    int sleeve_segments = 0;
    /// Unless feasible: where room is lacking, by rising segment, and a sentence on what to change.
    std::vector<TightSegment> tight{};
    std::string advice{};
    /// What the search cost, without a clock: simplex iterations over all of its linear programs.
    std::int64_t iterations = 0;
};

/// Throws `Error` for a malformed channel or a setting out of range.
ChannelPath thread_channel(const Channel& channel, const ChannelOptions& options = {});

/// The walls that paths are certified against: in the plane two `Curve`s of degree 1, in space one `Mesh`
/// of triangles that face outward. Throws `Error` for a malformed channel.
std::vector<Part> channel_walls(const Channel& channel);

}  // namespace sleve
