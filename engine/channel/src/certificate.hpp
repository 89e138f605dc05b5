// The proof that a curve stays in its channel. It trusts nothing that the linear program says.
#pragma once

#include <optional>
#include <span>

#include "layout.hpp"

namespace sleve::threading {

/// Where a chain of pieces comes nearest to the walls.
struct Approach {
    /// No point of the chain is nearer.
    double clearance = 0;
    /// The piece's index plus its parameter.
    double along = 0;
    int wall_segment = 0;
};

/// A curve that starts at the centre of one mouth, heads inward, and then meets neither a wall nor a mouth
/// until it ends, is inside the channel.
class Certifier {
public:
    /// Clearances are found to within `tolerance`.
    Certifier(const Layout& layout, double tolerance);

    /// The pieces have one degree, and each starts exactly where the one before it ends.
    Approach approach(std::span<const Curve> pieces) const;

    /// A piece that may leave through a mouth, or nothing if none does.
    std::optional<std::size_t> escape(std::span<const Curve> pieces) const;

private:
    const Layout* layout_;
    double tolerance_;
    Shape walls_;
    Shape mouths_;
};

}  // namespace sleve::threading
