// What a query leaves out of its answer because it searched offset surfaces in the place of solids.
#pragma once

#include "engine/src/query/intersect/offset_surface.hpp"
#include "engine/src/query/intersect/progress.hpp"

namespace sleve::detail {

struct InteriorFilter {
    /// Null for a shape that is searched as it is.
    std::shared_ptr<const OffsetSurface> offsets[2]{};
    Frame worlds[2]{};
    double tolerance = 0;

    /// The point is in the world. With no budget left to tell, it is left out.
    [[nodiscard]] bool hides(Progress& progress, const Vec3& point) const {
        const double rounding = 4 * machine_epsilon * glm::length(point);
        for (int k = 0; k < 2; ++k) {
            if (!offsets[k]) continue;
            const std::optional<bool> is_buried =
                offsets[k]->is_buried(progress.context, worlds[k].undo(point), tolerance + rounding);
            if (!is_buried) progress.run_out();
            if (is_buried.value_or(true)) return true;
        }
        return false;
    }

    /// For a shape against itself.
    [[nodiscard]] bool is_fold(const Location& first, const Location& second) const {
        return offsets[0] && offsets[0]->are_in_one_bend(first, second);
    }
};

}  // namespace sleve::detail
