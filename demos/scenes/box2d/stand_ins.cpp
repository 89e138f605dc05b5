#include "demos/scenes/box2d/stand_ins.hpp"

#include <box2d/b2_chain_shape.h>
#include <box2d/b2_polygon_shape.h>

#include <algorithm>
#include <type_traits>

namespace sleve::scenes {
namespace {

constexpr int segments_per_span = 8;

/// Box2D refuses points that are too near each other.
bool is_near(const b2Vec2& a, const b2Vec2& b) { return b2Distance(a, b) <= 1.1F * b2_linearSlop; }

void add_points(const Curve& curve, std::vector<b2Vec2>& points) {
    for (const CurveSpan& span : bezier_spans(curve)) {
        const int segments = span.points.size() == 2 ? 1 : segments_per_span;
        for (int i = 0; i <= segments; ++i) {
            const glm::vec2 p = point_at(curve, span.from + (span.to - span.from) * i / segments);
            if (points.empty() || !is_near(points.back(), {p.x, p.y})) points.emplace_back(p.x, p.y);
        }
    }
}

/// Counterclockwise, and ending with its first point.
std::vector<b2Vec2> outer_loop(const Region& region) {
    std::vector<b2Vec2> loop;
    for (const Curve& curve : region.curves) {
        add_points(curve, loop);
        if (is_near(loop.front(), loop.back())) break;
    }
    loop.back() = loop.front();
    if (b2Cross(loop[0], loop[1]) < 0) std::reverse(loop.begin(), loop.end());
    return loop;
}

/// Box2D 2.4.2 says whether the corners make a polygon. Earlier versions assert it.
template <class Polygon>
bool set_corners(Polygon& polygon, const std::vector<b2Vec2>& corners) {
    const auto set = [&] { return polygon.Set(corners.data(), static_cast<int32>(corners.size())); };
    if constexpr (std::is_void_v<decltype(set())>) {
        set();
        return true;
    } else {
        return set();
    }
}

}  // namespace

void add_chain(b2Body& body, b2FixtureDef fixture, const Shape& ground) {
    std::vector<b2Vec2> points;
    add_points(std::get<Curve>(ground.parts().front()), points);
    // A chain is solid on its left.
    std::reverse(points.begin(), points.end());
    b2ChainShape chain;
    chain.CreateChain(points.data(), static_cast<int32>(points.size()), 2 * points[0] - points[1],
                      2 * points.back() - points[points.size() - 2]);
    fixture.shape = &chain;
    body.CreateFixture(&fixture);
}

void add_polygons(b2Body& body, b2FixtureDef fixture, const Shape& region) {
    const std::vector<b2Vec2> loop = outer_loop(std::get<Region>(region.parts().front()));
    for (std::size_t first = 0, last = 0; last + 1 < loop.size();) {
        std::vector<b2Vec2> corners{{0, 0}, loop[first], loop[last + 1]};
        for (++last; last + 1 < loop.size() && corners.size() < b2_maxPolygonVertices; ++last) {
            const b2Vec2& next = loop[last + 1];
            if (b2Cross(loop[last] - corners[corners.size() - 2], next - loop[last]) < 0 ||
                b2Cross(corners[1], next) < 0)
                break;
            corners.push_back(next);
        }
        b2PolygonShape polygon;
        // A sliver that Box2D refuses becomes part of the next polygon.
        if (!set_corners(polygon, corners)) continue;
        first = last;
        fixture.shape = &polygon;
        body.CreateFixture(&fixture);
    }
}

}  // namespace sleve::scenes
