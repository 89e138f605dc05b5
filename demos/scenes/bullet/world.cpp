#include "demos/scenes/bullet/world.hpp"

#include <BulletCollision/Gimpact/btGImpactCollisionAlgorithm.h>

#include "engine/hosts/bullet/src/convert.hpp"

namespace sleve::scenes {

using bullet::to_bullet;
using bullet::to_sleve;

BulletWorld::BulletWorld(Settings settings) : settings_(std::move(settings)) {
    world_.setGravity(to_bullet(Vec3(0, 0, -gravity)));
    if (settings_.collider == Collider::sleve) {
        bullet::install(dispatcher_);
    } else {
        btGImpactCollisionAlgorithm::registerAlgorithm(&dispatcher_);
        gContactAddedCallback = fix_internal_edge;
    }
}

BulletWorld::~BulletWorld() { BulletWorld::release(); }

const BulletWorld::Form& BulletWorld::form_of(const Body& body) {
    const bool moves = body.mass > 0;
    for (const Form& form : forms_) {
        if (form.model == &body.shape.model() && form.moves == moves) return form;
    }
    Form form{&body.shape.model(), moves, btTransform::getIdentity(), {0, 0, 0}, primitive_of(body.shape)};
    if (moves && !form.shape && body.shape.info().closed)
        form.body_frame = bullet::principal_frame(body.shape);
    BulletShape curved(new bullet::CollisionShape(body.shape, form.body_frame));
    if (moves) curved->calculateLocalInertia(1, form.unit_inertia);
    if (!form.shape && settings_.collider == Collider::sleve) form.shape = curved;
    if (!form.shape) {
        form.shape = uses_static_meshes_ && !moves
                         ? static_mesh_of(body.shape, settings_.mesh_tolerance)
                         : gimpact_mesh_of(body.shape, form.body_frame, settings_.mesh_tolerance);
    }
    return forms_.emplace_back(form);
}

btRigidBody& BulletWorld::add(const Body& body, const BodyState& start) {
    const Form& form = form_of(body);
    const btScalar mass = to_bullet(body.mass);
    btRigidBody::btRigidBodyConstructionInfo info(mass, nullptr, form.shape.get(), mass * form.unit_inertia);
    info.m_startWorldTransform = to_bullet(start.pose) * form.body_frame;
    auto made = std::make_unique<btRigidBody>(info);
    made->setLinearVelocity(to_bullet(start.velocity));
    made->setAngularVelocity(to_bullet(start.angular_velocity));
    // A scene that sleeps shows nothing of its contacts, and costs nothing.
    if (form.moves) made->setActivationState(DISABLE_DEACTIVATION);
    if (form.shape->getShapeType() == TRIANGLE_MESH_SHAPE_PROXYTYPE)
        made->setCollisionFlags(made->getCollisionFlags() | btCollisionObject::CF_CUSTOM_MATERIAL_CALLBACK);
    world_.addRigidBody(made.get());
    bodies_.push_back(body);
    members_.push_back({std::move(made), form.body_frame.inverse()});
    return *members_.back().body;
}

void BulletWorld::measure(std::string name, Gauge gauge) {
    figures_.push_back({std::move(name), gauge(*this)});
    gauges_.push_back(std::move(gauge));
}

void BulletWorld::step() {
    world_.stepSimulation(to_bullet(time_step), 0);
    for (std::size_t k = 0; k < gauges_.size(); ++k) figures_[k].value = gauges_[k](*this);
}

BodyState BulletWorld::state(std::size_t body) const {
    const Member& member = members_.at(body);
    return {to_sleve(member.body->getWorldTransform() * member.shape_in_body),
            to_sleve(member.body->getLinearVelocity()), to_sleve(member.body->getAngularVelocity())};
}

std::vector<Touch> BulletWorld::touches() const {
    std::vector<Touch> all;
    for (int index = 0; index < dispatcher_.getNumManifolds(); ++index) {
        const btPersistentManifold& manifold = *dispatcher_.getManifoldByIndexInternal(index);
        for (int slot = 0; slot < manifold.getNumContacts(); ++slot) {
            const btManifoldPoint& point = manifold.getContactPoint(slot);
            if (point.getAppliedImpulse() <= 0 && point.getDistance() > 0) continue;
            all.push_back(
                {to_sleve(point.m_positionWorldOnB), to_sleve(point.m_normalWorldOnB), point.getDistance()});
        }
    }
    return all;
}

std::optional<Vec3> BulletWorld::grab(const Ray& ray) {
    release();
    RayHit first{.distance = std::numeric_limits<double>::infinity()};
    btRigidBody* held = nullptr;
    for (std::size_t index = 0; index < bodies_.size(); ++index) {
        if (bodies_[index].mass == 0) continue;
        const RayHit hit =
            raycast(bodies_[index].shape, state(index).pose, ray, {.max_distance = first.distance});
        if (!hit.hit) continue;
        first = hit;
        held = members_[index].body.get();
    }
    if (held == nullptr) return std::nullopt;
    hand_ = std::make_unique<btPoint2PointConstraint>(
        *held, held->getWorldTransform().invXform(to_bullet(first.point)));
    // Strong enough to lift a chain, and too weak to force one body through another.
    hand_->m_setting.m_impulseClamp = to_bullet(20 * gravity * time_step) * held->getMass();
    hand_->m_setting.m_tau = to_bullet(0.1);
    world_.addConstraint(hand_.get());
    return first.point;
}

void BulletWorld::drag(const Vec3& target) {
    if (hand_) hand_->setPivotB(to_bullet(target));
}

void BulletWorld::release() {
    if (hand_) world_.removeConstraint(hand_.get());
    hand_.reset();
}

}  // namespace sleve::scenes
