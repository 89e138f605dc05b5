// Box2D's own shapes, as Sleve's.
#pragma once

#include <box2d/b2_shape.h>

#include <array>
#include <sleve/shape.hpp>

#include "core.hpp"

namespace sleve::box2d::detail {

/// A copy of a circle, a polygon, an edge or one edge of a chain. It compares equal until the user edits
/// the original.
class HostShape {
public:
    HostShape(const b2Shape& shape, int32 child);
    bool operator==(const HostShape&) const = default;

    /// Without the skin.
    [[nodiscard]] Shape to_shape() const;
    /// As `Core::width`.
    [[nodiscard]] double width() const { return width_of({points_.data(), count_}) + 2 * double{radius_}; }
    /// Box2D rounds its polygons and edges by this much.
    [[nodiscard]] double skin() const { return count_ == 1 ? 0 : radius_; }
    /// Whether a contact may push along this normal, given in the shape's frame and out of it. A one-sided
    /// edge pushes only from its front, and leaves to its neighbours what they are nearer to.
    [[nodiscard]] bool admits(const b2Vec2& normal) const;

private:
    std::array<b2Vec2, b2_maxPolygonVertices> points_{};
    std::size_t count_ = 0;
    float radius_ = 0;
    /// If so, `points_` holds the ghost vertices after the edge's own two.
    bool is_one_sided_ = false;
};

}  // namespace sleve::box2d::detail
