// What a query leaves out of its answer because it searched skins in the place of solids.
#pragma once

#include "engine/src/geometry/vectors.hpp"
#include "engine/src/query/intersect/skin.hpp"

namespace sleve::detail {

struct Veil {
    /// Null for a shape that is searched as it is.
    std::shared_ptr<const Skin> skins[2]{};
    Frame worlds[2]{};
    double tolerance = 0;

    /// The point is in the world.
    [[nodiscard]] bool hides(const Vec3& point) const {
        for (int k = 0; k < 2; ++k) {
            const double rounding = 1e-15 * glm::length(point);
            if (skins[k] && skins[k]->is_buried(worlds[k].undo(point), tolerance + rounding)) return true;
        }
        return false;
    }

    /// For a shape against itself.
    [[nodiscard]] bool is_fold(const Location& first, const Location& second) const {
        return skins[0] && skins[0]->are_in_one_bend(first, second);
    }
};

}  // namespace sleve::detail
