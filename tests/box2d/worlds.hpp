// Small worlds whose outcome has a closed form.
#pragma once

#include <box2d/box2d.h>

#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>
#include <sleve/box2d.hpp>
#include <vector>

namespace sleve::test {

using box2d::CollisionShape;

/// Box2D lets resting shapes overlap by its linear slop, and corrects what exceeds that by degrees.
inline constexpr double slop = 0.006;

inline Curve planar_curve(const std::vector<Vec2>& points, std::vector<double> weights = {}) {
    Curve curve{.weights = std::move(weights), .dimension = 2};
    for (const Vec2& point : points) curve.points.emplace_back(point, 0);
    return curve;
}

/// y = x^2 / 2, for x from -2 to 2.
inline Shape parabola() { return Shape(planar_curve({{-2, 2}, {0, -2}, {2, 2}})); }

inline Shape floor_line() { return Shape(planar_curve({{-50, 0}, {50, 0}})); }

/// Concentric ellipses with these half axes, filled by the even-odd rule.
inline Shape ellipses(const std::vector<Vec2>& half_axes, const Vec2& center = Vec2(0)) {
    Region region;
    for (const Vec2& half : half_axes) {
        Vec2 from(1, 0);
        for (int quarter = 0; quarter < 4; ++quarter) {
            const Vec2 to(-from.y, from.x);
            region.curves.push_back(
                planar_curve({center + half * from, center + half * (from + to), center + half * to},
                             {1, std::numbers::sqrt2 / 2, 1}));
            from = to;
        }
    }
    return Shape(region);
}

inline Shape outline(const std::vector<Vec2>& corners) {
    Region region;
    for (std::size_t i = 0; i < corners.size(); ++i)
        region.curves.push_back(planar_curve({corners[i], corners[(i + 1) % corners.size()]}));
    return Shape(region);
}

inline Shape rectangle(double x, double y) { return outline({{-x, -y}, {x, -y}, {x, y}, {-x, y}}); }

inline b2CircleShape circle(float radius) {
    b2CircleShape shape;
    shape.m_radius = radius;
    return shape;
}

inline b2PolygonShape box(float x, float y) {
    b2PolygonShape shape;
    shape.SetAsBox(x, y);
    return shape;
}

struct World : b2World {
    explicit World(float gravity = 10) : b2World({0, -gravity}) {}

    b2Body& add(const b2Shape& shape, const b2Vec2& position, float friction = 0.5F, float angle = 0) {
        b2BodyDef body;
        body.type = b2_dynamicBody;
        body.position = position;
        body.angle = angle;
        b2FixtureDef fixture;
        fixture.shape = &shape;
        fixture.density = 1;
        fixture.friction = friction;
        return *CreateBody(&body)->CreateFixture(&fixture)->GetBody();
    }

    b2Body& add_static(const b2Shape& shape, const b2Vec2& position = {0, 0}) {
        b2Body& body = add(shape, position);
        body.SetType(b2_staticBody);
        return body;
    }

    void run(int steps) {
        for (int i = 0; i < steps; ++i) Step(1.0F / 120, 8, 3);
    }
};

inline Approx near(double value, double margin = slop) { return Approx(value).margin(margin).epsilon(0); }

}  // namespace sleve::test
