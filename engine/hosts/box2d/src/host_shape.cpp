#include "host_shape.hpp"

#include <box2d/b2_chain_shape.h>
#include <box2d/b2_circle_shape.h>
#include <box2d/b2_edge_shape.h>
#include <box2d/b2_polygon_shape.h>

#include <algorithm>

#include "frames.hpp"

namespace sleve::box2d::detail {
namespace {

/// Whether a unit normal leans towards a direction by more than rounding and a flat contact's wobble.
bool leans(const b2Vec2& normal, const b2Vec2& direction) {
    return b2Dot(normal, direction) > 1e-3F * direction.Length();
}

}  // namespace

HostShape::HostShape(const b2Shape& shape, int32 child) : radius_(shape.m_radius) {
    points_.fill({0, 0});
    if (shape.GetType() == b2Shape::e_circle) {
        points_[0] = static_cast<const b2CircleShape&>(shape).m_p;
        count_ = 1;
    } else if (shape.GetType() == b2Shape::e_polygon) {
        const auto& polygon = static_cast<const b2PolygonShape&>(shape);
        count_ = static_cast<std::size_t>(polygon.m_count);
        std::copy_n(polygon.m_vertices, count_, points_.begin());
    } else {
        b2EdgeShape of_chain;
        const bool is_chain = shape.GetType() == b2Shape::e_chain;
        if (is_chain) static_cast<const b2ChainShape&>(shape).GetChildEdge(&of_chain, child);
        const b2EdgeShape& edge = is_chain ? of_chain : static_cast<const b2EdgeShape&>(shape);
        points_[0] = edge.m_vertex1;
        points_[1] = edge.m_vertex2;
        count_ = 2;
        is_one_sided_ = edge.m_oneSided;
        if (is_one_sided_) {
            points_[2] = edge.m_vertex0;
            points_[3] = edge.m_vertex3;
        }
    }
}

bool HostShape::operator==(const HostShape& other) const {
    return points_ == other.points_ && count_ == other.count_ && radius_ == other.radius_ &&
           is_one_sided_ == other.is_one_sided_;
}

Vec3 HostShape::support(const Vec3& direction) const noexcept {
    const auto height = [&](const b2Vec2& point) { return dot(to_sleve(point), direction); };
    return to_sleve(std::ranges::max(std::span(points_.data(), count_), {}, height));
}

hosts::Collider HostShape::collider() const {
    b2AABB box{points_[0], points_[0]};
    for (std::size_t i = 1; i < count_; ++i) box.Combine({points_[i], points_[i]});
    const double size = 2 * length(Vec2(to_sleve(box.GetExtents())) + radius());
    // Box2D rounds its polygons and edges by their radius.
    return {.convex = this,
            .skin = radius_ - radius(),
            .size = size,
            .middle = to_sleve(box.GetCenter()),
            .swing = size / 2};
}

bool HostShape::admits(const b2Vec2& normal) const {
    if (!is_one_sided_) return true;
    const b2Vec2 along = points_[1] - points_[0];
    if (b2Cross(normal, along) < 0) return false;
    if (leans(normal, along)) return !leans(normal, points_[3] - points_[1]);
    if (leans(normal, -along)) return !leans(normal, points_[2] - points_[0]);
    return true;
}

}  // namespace sleve::box2d::detail
