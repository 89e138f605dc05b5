#include "engine/src/model/deformation.hpp"

#include "engine/src/model/parts.hpp"

namespace sleve::detail {

DeformationEnds::DeformationEnds(const Model& start, const Model& end, BodiesMeet meet) noexcept
    : start_(&start), end_(&end) {
    if (do_match() || start.lineage != end.lineage) return;
    try {
        const std::lock_guard lock(end.recut_mutex);
        if (end.recut == nullptr || end.recut->start_serial != start.serial) {
            const std::vector<int> triangles =
                merged_triangulations(start.topology->triangulations, end.topology->triangulations);
            const auto from =
                make_model(start.parts, {.meet = meet, .like = &start, .triangles = &triangles});
            const auto to =
                make_model(end.parts, {.meet = meet, .like = from.get(), .triangles = &triangles});
            end.recut = std::make_shared<RecutModels>(RecutModels{start.serial, from, to});
        }
        recut_ = end.recut;
    } catch (const std::exception&) {
        return;
    }
    start_ = recut_->start.get();
    end_ = recut_->end.get();
}

}  // namespace sleve::detail
