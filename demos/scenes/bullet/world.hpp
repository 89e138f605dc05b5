// A Bullet world with default solver settings, as a `Scene`.
#pragma once

#include <btBulletDynamicsCommon.h>

#include <sleve/bullet.hpp>

#include "demos/scenes/bullet/gauges.hpp"
#include "demos/scenes/bullet/host_shapes.hpp"

namespace sleve::scenes {

class BulletWorld final : public Scene {
public:
    explicit BulletWorld(Settings settings);
    ~BulletWorld() override;

    /// Spheres and boxes are Bullet's own under either collider. Both use the solid's true inertia.
    btRigidBody& add(const Body& body, const BodyState& start);

    /// Bullet's static meshes suit convex bodies best. Against GImpact they are slower than its own, and
    /// leak.
    void use_static_meshes() { uses_static_meshes_ = true; }

    /// Adds a figure, which `gauge` gives now and after each step.
    void measure(std::string name, Gauge gauge);

    void step() override;
    [[nodiscard]] const std::vector<Body>& bodies() const override { return bodies_; }
    [[nodiscard]] BodyState state(std::size_t body) const override;
    [[nodiscard]] std::vector<Touch> touches() const override;
    [[nodiscard]] std::vector<Figure> figures() const override { return figures_; }
    std::optional<Vec3> grab(const Ray& ray) override;
    void drag(const Vec3& target) override;
    void release() override;

private:
    /// What the bodies of one model share.
    struct Form {
        const detail::Model* model;
        bool moves;
        btTransform body_frame;
        btVector3 unit_inertia;
        BulletShape shape;
    };
    struct Member {
        std::unique_ptr<btRigidBody> body;
        btTransform shape_in_body;
    };

    const Form& form_of(const Body& body);

    Settings settings_;
    bool uses_static_meshes_ = false;
    std::vector<Body> bodies_;
    std::vector<Form> forms_;
    std::vector<Member> members_;
    std::vector<Gauge> gauges_;
    std::vector<Figure> figures_;
    std::unique_ptr<btPoint2PointConstraint> hand_;
    btDefaultCollisionConfiguration configuration_;
    btCollisionDispatcher dispatcher_{&configuration_};
    btDbvtBroadphase broadphase_;
    btSequentialImpulseConstraintSolver solver_;
    btDiscreteDynamicsWorld world_{&dispatcher_, &broadphase_, &solver_, &configuration_};
};

}  // namespace sleve::scenes
