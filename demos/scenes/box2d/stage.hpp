// A Box2D world with its default settings, to which a scene adds bodies.
#pragma once

#include <box2d/box2d.h>

#include <sleve/box2d.hpp>

#include "demos/scenes/box2d/jitter.hpp"
#include "demos/scenes/scene.hpp"

namespace sleve::scenes {

struct Placement {
    b2Vec2 position{0, 0};
    float angle = 0;
    b2BodyType type = b2_dynamicBody;
    float friction = 0.6F;
};

class Stage final : public Scene {
public:
    explicit Stage(Settings settings);

    /// A bundled SVG, about its centre and scaled to this many metres for 100 of its units.
    [[nodiscard]] box2d::CollisionShape model(const std::string& name, double scale) const;

    /// One curve, from left to right.
    void add_ground(const std::string& name, const Curve& curve);
    /// The host's collider is `host` if that is given, or else polygons. The mass is the true one either way.
    b2Body& add_model(const std::string& name, const box2d::CollisionShape& model, const Placement& placement,
                      const b2Shape* host = nullptr);
    b2Body& add_box(const std::string& name, const b2Vec2& half_extents, const Placement& placement);
    b2Body& add_disc(const std::string& name, float radius, const Placement& placement);

    /// Lets the body only turn about its origin.
    b2RevoluteJoint& pin(b2Body& body);
    /// Lets the body only slide along an axis.
    void guide(b2Body& body, const b2Vec2& axis);

    /// Has `figures` say how smoothly this body rides, on the one thing that it touches.
    void watch(const b2Body& rider) { rider_ = &rider; }

    void step() override;
    [[nodiscard]] const std::vector<Body>& bodies() const override { return bodies_; }
    [[nodiscard]] BodyState state(std::size_t body) const override;
    [[nodiscard]] std::vector<Touch> touches() const override;
    [[nodiscard]] std::vector<Figure> figures() const override;
    std::optional<Vec3> grab(const Ray& ray) override;
    void drag(const Vec3& target) override;
    void release() override;

private:
    b2Body& create_body(const Placement& placement);
    b2Body& enlist(const std::string& name, const Shape& shape, b2Body& body);

    Settings settings_;
    b2World world_{{0, -9.81F}};
    /// What joints hold on to.
    b2Body& anchor_;
    std::vector<Body> bodies_;
    std::vector<b2Body*> solved_;
    b2MouseJoint* hand_ = nullptr;
    const b2Body* rider_ = nullptr;
    Jitter normal_angle_;
    Jitter vertical_speed_;
};

}  // namespace sleve::scenes
