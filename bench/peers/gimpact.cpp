#include <BulletCollision/CollisionDispatch/btCollisionObjectWrapper.h>
#include <BulletCollision/Gimpact/btGImpactCollisionAlgorithm.h>
#include <BulletCollision/Gimpact/btGImpactShape.h>
#include <btBulletCollisionCommon.h>

#include "bench/peers/peers.hpp"

namespace sleve::bench {
namespace {

btVector3 bullet_vector(const glm::vec<3, btScalar>& v) { return {v.x, v.y, v.z}; }

/// GImpact finds contacts only from the front of a triangle.
bool faces_inward(const Triangles& mesh) {
    double volume = 0;
    for (const auto& corners : mesh.corners) {
        const auto point = [&](std::size_t k) { return mesh.points[static_cast<std::size_t>(corners[k])]; };
        volume += glm::dot(point(0), glm::cross(point(1), point(2)));
    }
    return volume < 0;
}

class GimpactBody {
public:
    GimpactBody(const Triangles& mesh, double margin) {
        for (const Vec3& point : mesh.points) triangles_.findOrAddVertex(bullet_vector(point), false);
        const bool flip = faces_inward(mesh);
        for (const auto& [i, j, k] : mesh.corners)
            triangles_.addTriangleIndices(i, flip ? k : j, flip ? j : k);
        shape_.emplace(&triangles_);
        shape_->setMargin(static_cast<btScalar>(margin));
        shape_->updateBound();
        object_.setCollisionShape(&*shape_);
    }

    void place(const Pose& pose) {
        const glm::qua<btScalar> q(pose.rotation);
        object_.setWorldTransform(btTransform({q.x, q.y, q.z, q.w}, bullet_vector(pose.translation)));
    }

    btCollisionObjectWrapper wrapper() const {
        return {nullptr, &*shape_, &object_, object_.getWorldTransform(), -1, -1};
    }

private:
    btTriangleMesh triangles_{true, false};
    std::optional<btGImpactMeshShape> shape_;
    btCollisionObject object_;
};

/// Bullet's pools are made once, and are no part of a pair's memory.
btDefaultCollisionConfiguration configuration;
btCollisionDispatcher dispatcher(&configuration);

}  // namespace

PeerPair gimpact_pair(const Triangles& a, const Triangles& b, double margin) {
    const auto body_a = std::make_shared<GimpactBody>(a, margin);
    const auto body_b = std::make_shared<GimpactBody>(b, margin);
    return {.touches = [=](const Pose& pose) {
        body_b->place(pose);
        const btCollisionObjectWrapper first = body_a->wrapper();
        const btCollisionObjectWrapper second = body_b->wrapper();
        btGImpactCollisionAlgorithm algorithm({&dispatcher, 0}, &first, &second);
        btManifoldResult result(&first, &second);
        algorithm.processCollision(&first, &second, btDispatcherInfo(), &result);
        const btPersistentManifold* manifold = result.getPersistentManifold();
        return manifold != nullptr && manifold->getNumContacts() > 0;
    }};
}

}  // namespace sleve::bench
