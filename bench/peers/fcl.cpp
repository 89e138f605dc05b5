#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/math/bv/OBBRSS.h>
#include <fcl/narrowphase/collision.h>
#include <fcl/narrowphase/distance.h>

#include "bench/peers/peers.hpp"

namespace sleve::bench {
namespace {

using FclTree = fcl::BVHModel<fcl::OBBRSSd>;

std::shared_ptr<FclTree> fcl_tree(const Triangles& mesh) {
    std::vector<fcl::Vector3d> points;
    std::vector<fcl::Triangle> triangles;
    for (const Vec3& point : mesh.points) points.emplace_back(point.x, point.y, point.z);
    for (const auto& [i, j, k] : mesh.corners) triangles.emplace_back(i, j, k);
    auto tree = std::make_shared<FclTree>();
    tree->beginModel(static_cast<int>(triangles.size()), static_cast<int>(points.size()));
    tree->addSubModel(points, triangles);
    if (tree->endModel() != fcl::BVH_OK) throw Error("FCL refuses the mesh");
    return tree;
}

fcl::Transform3d fcl_transform(const Pose& pose) {
    const Vec3& t = pose.translation;
    const Quat& q = pose.rotation;
    return Eigen::Translation3d(t.x, t.y, t.z) * Eigen::Quaterniond(q.w, q.x, q.y, q.z);
}

}  // namespace

PeerPair fcl_pair(const Triangles& a, const Triangles& b, double tolerance) {
    const auto tree_a = fcl_tree(a);
    const auto tree_b = fcl_tree(b);
    const fcl::Transform3d identity = fcl::Transform3d::Identity();
    // FCL prunes only where both errors allow it, so the relative one is made no obstacle.
    fcl::DistanceRequestd nearest;
    nearest.abs_err = tolerance;
    nearest.rel_err = 1;
    const fcl::CollisionRequestd first_contact(1, false);
    return {.distance =
                [=](const Pose& pose) {
                    fcl::DistanceResultd result;
                    return fcl::distance(tree_a.get(), identity, tree_b.get(), fcl_transform(pose), nearest,
                                         result);
                },
            .touches =
                [=](const Pose& pose) {
                    fcl::CollisionResultd result;
                    fcl::collide(tree_a.get(), identity, tree_b.get(), fcl_transform(pose), first_contact,
                                 result);
                    return result.isCollision();
                }};
}

}  // namespace sleve::bench
