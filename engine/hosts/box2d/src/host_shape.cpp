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

Curve segment(const b2Vec2& from, const b2Vec2& to) {
    return {.points = {to_sleve(from), to_sleve(to)}, .dimension = 2};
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

Shape HostShape::to_shape() const {
    if (count_ == 1) return Shape(Sphere{to_sleve(points_[0]), radius_});
    if (count_ == 2) return Shape(segment(points_[0], points_[1]));
    Region polygon;
    for (std::size_t i = 0; i < count_; ++i)
        polygon.curves.push_back(segment(points_[i], points_[(i + 1) % count_]));
    return Shape(std::move(polygon));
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
