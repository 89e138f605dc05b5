#include "engine/src/model/deformation.hpp"

#include "engine/src/model/parts.hpp"

namespace sleve::detail {

std::shared_ptr<const Deformation> deformation_between(const Model& start, const Model& end,
                                                       BodiesMeet meet) noexcept {
    if (start.topology == end.topology || start.lineage != end.lineage) return nullptr;
    try {
        const std::lock_guard lock(end.deformation_mutex);
        if (end.deformation == nullptr || end.deformation->start_serial != start.serial) {
            const std::vector<int> triangles =
                merged_triangulations(start.topology->triangulations, end.topology->triangulations);
            const auto from =
                make_model(start.parts, {.meet = meet, .like = &start, .triangles = &triangles});
            const auto to =
                make_model(end.parts, {.meet = meet, .like = from.get(), .triangles = &triangles});
            end.deformation = std::make_shared<Deformation>(Deformation{start.serial, from, to});
        }
        return end.deformation;
    } catch (const std::exception&) {
        // Out of memory. The caller finds that the two do not match.
        return nullptr;
    }
}

}  // namespace sleve::detail
