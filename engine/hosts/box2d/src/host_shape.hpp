// Box2D's own shapes, as Sleve's queries take them.
#pragma once

#include <box2d/b2_shape.h>

#include <array>

#include "core.hpp"
#include "engine/hosts/common/src/course.hpp"

namespace sleve::box2d::detail {

/// A copy of a circle, a polygon, an edge or one edge of a chain, without its skin.
class HostShape final : public Convex {
public:
    HostShape(const b2Shape& shape, int32 child);
    /// It compares equal until the user edits the original.
    bool operator==(const HostShape& other) const;

    [[nodiscard]] Vec3 support(const Vec3& direction) const noexcept override;
    [[nodiscard]] double radius() const noexcept override { return count_ == 1 ? radius_ : 0; }
    [[nodiscard]] hosts::Collider collider() const;
    /// As `Core::width`.
    [[nodiscard]] double width() const { return width_of({points_.data(), count_}) + 2 * double{radius_}; }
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
