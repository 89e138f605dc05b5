#include "demos/scenes/box2d/stage.hpp"

#include <cmath>
#include <numbers>
#include <sleve/io.hpp>

#include "demos/scenes/box2d/stand_ins.hpp"

namespace sleve::scenes {
namespace {

/// The counts that Box2D's manual suggests.
constexpr int32 velocity_iterations = 8;
constexpr int32 position_iterations = 3;

Vec3 to_sleve(const b2Vec2& v) { return {v.x, v.y, 0}; }
b2Vec2 to_box2d(const Vec3& v) { return {static_cast<float>(v.x), static_cast<float>(v.y)}; }

b2FixtureDef fixture_of(const b2Shape& shape, const Placement& placement) {
    b2FixtureDef fixture;
    fixture.shape = &shape;
    fixture.density = 1;
    fixture.friction = placement.friction;
    return fixture;
}

Curve planar(std::vector<Vec3> points, std::vector<double> weights = {}) {
    return {.points = std::move(points), .weights = std::move(weights), .dimension = 2};
}

}  // namespace

Stage::Stage(Settings settings)
    : settings_(std::move(settings)), anchor_(create_body({.type = b2_staticBody})) {}

box2d::CollisionShape Stage::model(const std::string& name, double scale) const {
    const Shape drawn = load_shape(settings_.models / (name + ".svg"));
    return box2d::CollisionShape(drawn.scaled(Vec3(scale / 100)), to_box2d(Vec3(scale)));
}

b2Body& Stage::create_body(const Placement& placement) {
    b2BodyDef body;
    body.type = placement.type;
    body.position = placement.position;
    body.angle = placement.angle;
    return *world_.CreateBody(&body);
}

b2Body& Stage::enlist(const std::string& name, const Shape& shape, b2Body& body) {
    bodies_.push_back({name, shape, body.GetMass()});
    solved_.push_back(&body);
    return body;
}

void Stage::add_ground(const std::string& name, const Curve& curve) {
    const Placement placement{.type = b2_staticBody};
    const box2d::CollisionShape ground{Shape(curve)};
    const b2FixtureDef fixture = fixture_of(ground, placement);
    b2Body& body = enlist(name, ground.shape(), create_body(placement));
    if (settings_.collider == Collider::sleve) {
        body.CreateFixture(&fixture);
    } else {
        add_chain(body, fixture, ground.shape());
    }
}

b2Body& Stage::add_model(const std::string& name, const box2d::CollisionShape& model,
                         const Placement& placement, const b2Shape* host) {
    b2Body& body = create_body(placement);
    b2FixtureDef fixture = fixture_of(model, placement);
    if (settings_.collider == Collider::sleve) {
        body.CreateFixture(&fixture);
        return enlist(name, model.shape(), body);
    }
    if (host != nullptr) {
        fixture.shape = host;
        body.CreateFixture(&fixture);
    } else {
        add_polygons(body, fixture, model.shape());
    }
    b2MassData mass;
    model.ComputeMass(&mass, fixture.density);
    body.SetMassData(&mass);
    return enlist(name, model.shape(), body);
}

b2Body& Stage::add_box(const std::string& name, const b2Vec2& half_extents, const Placement& placement) {
    b2PolygonShape box;
    box.SetAsBox(half_extents.x, half_extents.y);
    const b2FixtureDef fixture = fixture_of(box, placement);
    b2Body& body = create_body(placement);
    body.CreateFixture(&fixture);
    Region outline;
    for (int i = 0; i < 4; ++i)
        outline.curves.push_back(
            planar({to_sleve(box.m_vertices[i]), to_sleve(box.m_vertices[(i + 1) % 4])}));
    return enlist(name, Shape(outline), body);
}

b2Body& Stage::add_disc(const std::string& name, float radius, const Placement& placement) {
    b2CircleShape disc;
    disc.m_radius = radius;
    const b2FixtureDef fixture = fixture_of(disc, placement);
    b2Body& body = create_body(placement);
    body.CreateFixture(&fixture);
    Region outline;
    for (Vec3 from(radius, 0, 0); outline.curves.size() < 4;) {
        const Vec3 to(-from.y, from.x, 0);
        outline.curves.push_back(planar({from, from + to, to}, {1, std::numbers::sqrt2 / 2, 1}));
        from = to;
    }
    return enlist(name, Shape(outline), body);
}

b2RevoluteJoint& Stage::pin(b2Body& body) {
    b2RevoluteJointDef joint;
    joint.Initialize(&anchor_, &body, body.GetPosition());
    return *static_cast<b2RevoluteJoint*>(world_.CreateJoint(&joint));
}

void Stage::guide(b2Body& body, const b2Vec2& axis) {
    b2PrismaticJointDef joint;
    joint.Initialize(&anchor_, &body, body.GetPosition(), axis);
    world_.CreateJoint(&joint);
}

void Stage::step() {
    world_.Step(static_cast<float>(time_step), velocity_iterations, position_iterations);
    if (rider_ == nullptr) return;
    vertical_speed_.add(rider_->GetLinearVelocity().y);
    if (const std::vector<Touch> found = touches(); !found.empty())
        normal_angle_.add(std::atan(found[0].normal.x / found[0].normal.y));
}

std::vector<Figure> Stage::figures() const {
    if (rider_ != nullptr) {
        return {{"normal jitter (mrad)", 1e3 * normal_angle_.rms()},
                {"acceleration jitter (m/s²)", vertical_speed_.rms() / time_step}};
    }
    double deepest = 0;
    for (const Touch& touch : touches()) deepest = std::max(deepest, -touch.distance);
    return {{"deepest overlap (mm)", 1e3 * deepest}};
}

BodyState Stage::state(std::size_t body) const {
    const b2Body& solved = *solved_.at(body);
    const double half = double{solved.GetAngle()} / 2;
    return {{to_sleve(solved.GetPosition()), Quat(std::cos(half), 0, 0, std::sin(half))},
            to_sleve(solved.GetLinearVelocity()),
            {0, 0, solved.GetAngularVelocity()}};
}

std::vector<Touch> Stage::touches() const {
    std::vector<Touch> found;
    for (const b2Contact* contact = world_.GetContactList(); contact != nullptr;
         contact = contact->GetNext()) {
        if (!contact->IsTouching()) continue;
        b2WorldManifold manifold;
        contact->GetWorldManifold(&manifold);
        for (int32 i = 0; i < contact->GetManifold()->pointCount; ++i)
            found.push_back(
                {to_sleve(manifold.points[i]), to_sleve(manifold.normal), manifold.separations[i]});
    }
    return found;
}

std::optional<Vec3> Stage::grab(const Ray& ray) {
    release();
    const Vec3 crossing = ray.origin - ray.direction * (ray.origin.z / ray.direction.z);
    const b2Vec2 point = to_box2d(crossing);
    if (!point.IsValid()) return std::nullopt;
    for (std::size_t i = 0; i < bodies_.size(); ++i) {
        if (bodies_[i].mass == 0 || !closest(bodies_[i].shape, state(i).pose, to_sleve(point)).inside)
            continue;
        b2MouseJointDef joint;
        joint.bodyA = &anchor_;
        joint.bodyB = solved_[i];
        joint.target = point;
        joint.maxForce = 1000 * solved_[i]->GetMass();
        b2LinearStiffness(joint.stiffness, joint.damping, 5, 0.7F, joint.bodyA, joint.bodyB);
        hand_ = static_cast<b2MouseJoint*>(world_.CreateJoint(&joint));
        solved_[i]->SetAwake(true);
        return to_sleve(point);
    }
    return std::nullopt;
}

void Stage::drag(const Vec3& target) {
    if (hand_ != nullptr && to_box2d(target).IsValid()) hand_->SetTarget(to_box2d(target));
}

void Stage::release() {
    if (hand_ != nullptr) world_.DestroyJoint(hand_);
    hand_ = nullptr;
}

}  // namespace sleve::scenes
