// Short polylines, and how to keep each stretch of them once.
#pragma once

#include "engine/src/query/intersect/box_index.hpp"

namespace sleve::detail {

/// At least two points that rise along `direction`.
struct Polyline {
    std::vector<Vec3> points;
    Vec3 direction;
    /// As an `Arc`'s.
    double width;

    [[nodiscard]] double level(const Vec3& point) const { return glm::dot(direction, point); }
    /// The index at which the segment that holds a level ends.
    [[nodiscard]] std::size_t segment_at(double height) const;
    [[nodiscard]] Vec3 at(double height) const;
    /// Whether the point is within `radius`, and not past an end.
    [[nodiscard]] bool passes(const Vec3& point, double radius) const;
};

BoxIndex index_of(std::span<const Polyline> lines);

/// Cuts from each line what a narrower or longer one covers. Stretches shorter than `least` go too.
std::vector<Polyline> without_repeats(std::vector<Polyline> lines, double least);

}  // namespace sleve::detail
