#include "bench/harness/game.hpp"

#include <numeric>
#include <sleve/query.hpp>

#include "bench/peers/hulls.hpp"
#include "demos/scenes/bullet/host_shapes.hpp"
#include "engine/hosts/bullet/src/convert.hpp"

namespace sleve::bench {
namespace {

using bullet::to_bullet;
using bullet::to_sleve;

constexpr double game_step = 1.0 / 60;
constexpr double game_gravity = 9.81;
/// How far a level's mesh may lie from its surface, in metres.
constexpr double level_tolerance = 0.01;
/// As a share of the model's size. With less, Bullet's hulls take the slow path for deep contacts.
constexpr double hull_margin = 0.002;

}  // namespace

Asset::Asset(const Shape& shape, bool moves) : mass(moves ? 1 : 0) {
    btTransform frame = btTransform::getIdentity();
    if (moves) {
        const Bounds& box = shape.info().bounds;
        frame =
            shape.info().closed ? bullet::principal_frame(shape) : to_bullet(Pose{(box.min + box.max) / 2.0});
    }
    ours = truth = std::make_shared<bullet::CollisionShape>(shape, frame);
    if (const scenes::BulletShape primitive = scenes::primitive_of(shape)) {
        ours = rival = primitive;
    } else if (std::holds_alternative<HalfSpace>(shape.parts()[0])) {
        ours = rival = scenes::BulletShape(new btStaticPlaneShape({0, 0, 1}, 0));
    } else if (moves) {
        make_hulls(frame);
    } else {
        rival = scenes::static_mesh_of(shape, level_tolerance);
    }
}

void Asset::make_hulls(const btTransform& frame) {
    const Shape& shape = truth->shape();
    const std::shared_ptr<btCompoundShape> compound(new btCompoundShape);
    for (const std::vector<Vec3>& corners : convex_pieces(shape, settings().smoke ? 2 : 16)) {
        // Bullet's boxes and thresholds fit a hull best when it lies about its own origin.
        const Vec3 middle =
            std::accumulate(corners.begin(), corners.end(), Vec3(0)) / static_cast<double>(corners.size());
        const std::shared_ptr<btConvexHullShape> hull(new btConvexHullShape);
        hull->setMargin(to_bullet(hull_margin * shape.info().size));
        for (const Vec3& corner : corners) hull->addPoint(to_bullet(corner - middle));
        compound->addChildShape(frame.inverseTimes(to_bullet(Pose{middle})), hull.get());
        hulls_.push_back(hull);
    }
    rival = compound;
}

Game::Game(bool uses_sleve) : uses_sleve_(uses_sleve) {
    world_.setGravity(to_bullet(Vec3(0, 0, -game_gravity)));
    if (uses_sleve) bullet::install(dispatcher_);
}

btRigidBody& Game::add(const Asset& asset, const Pose& pose) {
    btRigidBody::btRigidBodyConstructionInfo info(to_bullet(asset.mass), nullptr,
                                                  (uses_sleve_ ? asset.ours : asset.rival).get());
    asset.truth->calculateLocalInertia(info.m_mass, info.m_localInertia);
    info.m_startWorldTransform = to_bullet(pose);
    // Bullet multiplies the two bodies', which makes about a half.
    info.m_friction = to_bullet(0.7);
    btRigidBody& body = *bodies_.emplace_back(std::make_unique<btRigidBody>(info));
    body.setUserIndex(static_cast<int>(assets_.size()));
    assets_.push_back(&asset);
    if (asset.mass > 0) body.setActivationState(DISABLE_DEACTIVATION);
    world_.addRigidBody(&body);
    return body;
}

void Game::step() { world_.stepSimulation(to_bullet(game_step), 0); }

std::vector<Vec3> Game::places() const {
    std::vector<Vec3> all;
    for (const auto& body : bodies_) all.push_back(to_sleve(body->getCenterOfMassPosition()));
    return all;
}

Figures Game::errors() const {
    const std::size_t count = bodies_.size();
    std::vector<double> impulses(count * count);
    for (int index = 0; index < dispatcher_.getNumManifolds(); ++index) {
        const btPersistentManifold& manifold = *dispatcher_.getManifoldByIndexInternal(index);
        const auto a = static_cast<std::size_t>(manifold.getBody0()->getUserIndex());
        const auto b = static_cast<std::size_t>(manifold.getBody1()->getUserIndex());
        for (int slot = 0; slot < manifold.getNumContacts(); ++slot)
            impulses[std::min(a, b) * count + std::max(a, b)] +=
                manifold.getContactPoint(slot).getAppliedImpulse();
    }
    constexpr double tenth_of_a_weight = 0.1 * game_gravity * game_step;
    double overlap = 0;
    double gap = 0;
    std::vector<Contact> found;
    for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t j = i + 1; j < count; ++j) {
            const Shape& a = assets_[i]->truth->shape();
            const Shape& b = assets_[j]->truth->shape();
            const Pose pose_a = assets_[i]->truth->pose(bodies_[i]->getWorldTransform());
            const Pose pose_b = assets_[j]->truth->pose(bodies_[j]->getWorldTransform());
            const double size = std::min(a.info().size, b.info().size);
            contacts(a, pose_a, b, pose_b, found);
            if (!found.empty()) {
                overlap = std::max(overlap, -found[0].distance / size);
            } else if (impulses[i * count + j] > tenth_of_a_weight) {
                gap = std::max(gap, distance(a, pose_a, b, pose_b).lower / size);
            }
        }
    }
    return {{"overlap", overlap}, {"gap", gap}};
}

}  // namespace sleve::bench
