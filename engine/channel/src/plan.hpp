// The settings of one attempt, and how they are raised when it fails.
#pragma once

#include <vector>

#include "layout.hpp"

namespace sleve::threading {

struct Plan {
    int degree = 0;
    int continuity = 0;
    int sleeve_segments = 0;
    /// Piece p passes the channel from position `breaks[p]` to `breaks[p + 1]`.
    std::vector<double> breaks;

    std::size_t pieces() const { return breaks.size() - 1; }
};

/// Room that a piece lacks in a segment.
struct Shortfall {
    std::size_t piece = 0;
    int segment = 0;
    double length = 0;
};

class Planner {
public:
    /// Starts with too few pieces rather than too many. Throws `Error` for a setting out of range.
    Planner(const Layout& layout, const ChannelOptions& options);

    const Plan& plan() const { return plan_; }

    /// Raises the cheapest setting that was left free. Returns false if none can be raised.
    bool raise(const std::vector<Shortfall>& shortfalls);

private:
    bool regroup(const std::vector<bool>& failing);
    bool halve(const std::vector<bool>& failing, double worst);

    const Layout* layout_;
    const ChannelOptions* options_;
    Plan plan_;
    /// The worst shortfall before each round of halving.
    std::vector<double> halvings_;
};

}  // namespace sleve::threading
