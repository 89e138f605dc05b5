// The two ends of a deformation, with the same patches, so that each patch can move from one to the other.
#pragma once

#include "engine/src/model/model.hpp"

namespace sleve::detail {

class DeformationEnds {
public:
    /// Usually the two models themselves. If they are refits of one shape that cut its polygons differently,
    /// the first use of the pair builds two that cut them alike, and `end` keeps those until it is paired
    /// with another.
    DeformationEnds(const Model& start, const Model& end, BodiesMeet meet) noexcept;

    [[nodiscard]] const Model& start() const { return *start_; }
    [[nodiscard]] const Model& end() const { return *end_; }
    /// False if they are no refits of one shape, or if memory ran out.
    [[nodiscard]] bool do_match() const { return start_->topology == end_->topology; }

private:
    const Model* start_;
    const Model* end_;
    std::shared_ptr<const RecutModels> recut_;
};

}  // namespace sleve::detail
