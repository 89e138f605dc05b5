#include "demos/scenes/bullet/host_shapes.hpp"

#include <BulletCollision/CollisionDispatch/btInternalEdgeUtility.h>
#include <BulletCollision/Gimpact/btGImpactShape.h>

#include <sleve/shell.hpp>

#include "engine/hosts/bullet/src/convert.hpp"

namespace sleve::scenes {
namespace {

using bullet::to_bullet;

/// Bullet's meshes borrow their triangles, so one object owns both.
template <class MeshShape>
struct OwnedMesh {
    OwnedMesh(const Shape& source, const btTransform& body_frame, double tolerance) {
        const Tessellation mesh = tessellate(source, tolerance);
        for (const Vec3& point : mesh.points)
            triangles.findOrAddVertex(body_frame.invXform(to_bullet(point)), false);
        for (const auto& [i, j, k] : mesh.triangles) triangles.addTriangleIndices(i, j, k);
    }

    btTriangleMesh triangles{true, false};
    btTriangleInfoMap edges;
    std::unique_ptr<MeshShape> shape;
};

}  // namespace

BulletShape primitive_of(const Shape& shape) {
    if (shape.parts().size() != 1) return nullptr;
    const Part& part = shape.parts()[0];
    if (const auto* sphere = std::get_if<Sphere>(&part); sphere != nullptr && sphere->center == Vec3(0))
        return BulletShape(new btSphereShape(to_bullet(sphere->radius)));
    if (const auto* box = std::get_if<Box>(&part);
        box != nullptr && box->pose.translation == Vec3(0) && box->pose.rotation == Pose().rotation)
        return BulletShape(new btBoxShape(to_bullet(box->half_extents)));
    return nullptr;
}

BulletShape static_mesh_of(const Shape& shape, double tolerance) {
    const auto mesh =
        std::make_shared<OwnedMesh<btBvhTriangleMeshShape>>(shape, btTransform::getIdentity(), tolerance);
    mesh->shape = std::make_unique<btBvhTriangleMeshShape>(&mesh->triangles, true);
    btGenerateInternalEdgeInfo(mesh->shape.get(), &mesh->edges);
    return {mesh, mesh->shape.get()};
}

BulletShape gimpact_mesh_of(const Shape& shape, const btTransform& body_frame, double tolerance) {
    const auto mesh = std::make_shared<OwnedMesh<btGImpactMeshShape>>(shape, body_frame, tolerance);
    mesh->shape = std::make_unique<btGImpactMeshShape>(&mesh->triangles);
    // The default margin, 0.01, takes about twice as long.
    mesh->shape->setMargin(to_bullet(tolerance));
    mesh->shape->updateBound();
    return {mesh, mesh->shape.get()};
}

bool fix_internal_edge(btManifoldPoint& point, const btCollisionObjectWrapper* a, int /*part_a*/,
                       int /*index_a*/, const btCollisionObjectWrapper* b, int part_b, int index_b) {
    if (b->getCollisionObject()->getCollisionShape()->getShapeType() == TRIANGLE_MESH_SHAPE_PROXYTYPE)
        btAdjustInternalEdgeContacts(point, b, a, part_b, index_b);
    return true;
}

}  // namespace sleve::scenes
