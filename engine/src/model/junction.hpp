// Pairs the faces round an edge that more than two of them share.
#pragma once

#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// One face's use of a shared edge.
struct EdgeUse {
    std::uint32_t half_edge = 0;
    /// Whether it runs against the direction that all uses of the edge are measured by.
    bool is_reversed = false;
    /// Names the faces that it reaches without crossing such an edge, and says whether it winds against
    /// those.
    std::uint32_t sheet = 0;
    bool is_opposed = false;
};

/// Orders an even number of surfaces' uses so that the first two enclose a wedge of solid, as do the next
/// two, and so on. It reads no winding, so solids that touch or lie flush come apart however their faces
/// wind.
void order_by_wedges(const Model& model, std::span<EdgeUse> uses, Context& context);

}  // namespace sleve::detail
