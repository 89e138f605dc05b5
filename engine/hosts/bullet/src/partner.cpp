#include "engine/hosts/bullet/src/partner.hpp"

#include <BulletCollision/CollisionShapes/btBoxShape.h>
#include <BulletCollision/CollisionShapes/btCapsuleShape.h>
#include <BulletCollision/CollisionShapes/btSphereShape.h>
#include <BulletCollision/CollisionShapes/btStaticPlaneShape.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/hosts/bullet/src/convert.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {
namespace {

bool contains(const Bounds& outer, const Bounds& inner) {
    return glm::all(glm::lessThanEqual(outer.min, inner.min)) &&
           glm::all(glm::lessThanEqual(inner.max, outer.max));
}

double diagonal(const Bounds& box) { return glm::distance(box.min, box.max); }

}  // namespace

double size_of(const btCollisionShape& shape) {
    if (shape.getShapeType() == FAST_CONCAVE_MESH_PROXYTYPE)
        return static_cast<const CollisionShape&>(shape).shape().info().size;
    if (shape.isConcave()) return std::numeric_limits<double>::infinity();
    btVector3 min;
    btVector3 max;
    shape.getAabb(btTransform::getIdentity(), min, max);
    return min.distance(max);
}

Vec3 HostConvex::support(const Vec3& direction) const noexcept {
    // Bullet takes a short direction for none.
    const double length = glm::length(direction);
    return to_sleve(shape_.localGetSupportingVertexWithoutMargin(
        to_bullet(length > 0 ? direction / length : Vec3(1, 0, 0))));
}

double HostConvex::radius() const noexcept { return std::max(0.0, shape_.getMargin() + growth_); }

class Partner::Gatherer final : public btTriangleCallback {
public:
    explicit Gatherer(std::vector<HostTriangle>& out) : out_(out) { out.clear(); }

    void processTriangle(btVector3* corners, int part, int index) override {
        const HostTriangle triangle{{to_sleve(corners[0]), to_sleve(corners[1]), to_sleve(corners[2])},
                                    {part, index}};
        const auto& [a, b, c] = triangle.corners;
        const double area = glm::length(glm::cross(b - a, c - a));
        if (area > 0 && std::isfinite(area)) out_.push_back(triangle);
    }

private:
    std::vector<HostTriangle>& out_;
};

bool Partner::update(const btCollisionShape& host, const Bounds& region) {
    if (std::exchange(type_, host.getShapeType()) != host.getShapeType()) {
        shape_.reset();
        triangles_.clear();
    }
    convex_ = nullptr;
    skin_ = host.isConcave() ? host.getMargin() : 0;
    if (type_ == FAST_CONCAVE_MESH_PROXYTYPE) {
        shape_ = static_cast<const CollisionShape&>(host).shape();
    } else if (take_primitive(host)) {
        return true;
    } else if (host.isConvex()) {
        convex_ = &static_cast<const btConvexShape&>(host);
    } else if (host.isConcave()) {
        take_triangles(static_cast<const btConcaveShape&>(host), region);
    }
    return convex_ != nullptr || shape_;
}

/// These have exact forms in Sleve, which are quicker than support functions.
bool Partner::take_primitive(const btCollisionShape& host) {
    const auto take = [&](const Vec3& vector, double number, const auto& part) {
        const glm::dvec4 measures(vector, number);
        if (!std::isfinite(glm::length(measures))) return false;
        if (!shape_ || measures != measures_) shape_.emplace(part);
        measures_ = measures;
        return true;
    };
    if (type_ == SPHERE_SHAPE_PROXYTYPE) {
        const double radius = static_cast<const btSphereShape&>(host).getRadius();
        return radius >= 0 && take(Vec3(0), radius, Sphere{.radius = radius});
    }
    if (type_ == CAPSULE_SHAPE_PROXYTYPE) {
        const auto& capsule = static_cast<const btCapsuleShape&>(host);
        Vec3 end{0};
        end[capsule.getUpAxis()] = capsule.getHalfHeight();
        const double radius = capsule.getRadius();
        return radius >= 0 && take(end, radius, Capsule{-end, end, radius});
    }
    if (type_ == BOX_SHAPE_PROXYTYPE) {
        const Vec3 half = to_sleve(static_cast<const btBoxShape&>(host).getHalfExtentsWithMargin());
        return std::min({half.x, half.y, half.z}) > 0 && take(half, 0, Box{.half_extents = half});
    }
    if (type_ == STATIC_PLANE_PROXYTYPE) {
        const auto& plane = static_cast<const btStaticPlaneShape&>(host);
        const Vec3 normal = to_sleve(plane.getPlaneNormal());
        return take(normal, plane.getPlaneConstant(), HalfSpace{normal, plane.getPlaneConstant()});
    }
    return false;
}

/// The triangles are taken as one shape, so that the edges between them catch nothing. They are read
/// each time, since Bullet lets them change in place.
void Partner::take_triangles(const btConcaveShape& host, const Bounds& region) {
    if (!gathered_ || !contains(*gathered_, region) || diagonal(*gathered_) > 2 * diagonal(region)) {
        const double slack = diagonal(region) / 16;
        gathered_ = Bounds{region.min - slack, region.max + slack};
    }
    Gatherer gatherer(latest_triangles_);
    host.processAllTriangles(&gatherer, to_bullet(gathered_->min), to_bullet(gathered_->max));
    if (latest_triangles_ == triangles_) return;
    std::swap(triangles_, latest_triangles_);
    shape_.reset();
    if (triangles_.empty()) return;
    shape_ = mesh_of_triangles(0);
    // Bullet's meshes are hollow. Triangles that overlap a little do not join, so they bound no solid.
    if (closest(*shape_, {}, (region.min + region.max) / 2.0).inside) shape_ = mesh_of_triangles(1e-6);
}

Shape Partner::mesh_of_triangles(double growth) const {
    Mesh mesh;
    for (const HostTriangle& triangle : triangles_) {
        const Vec3 middle = (triangle.corners[0] + triangle.corners[1] + triangle.corners[2]) / 3.0;
        for (const Vec3& corner : triangle.corners)
            mesh.points.push_back(corner + growth * (corner - middle));
    }
    mesh.face_sizes.assign(triangles_.size(), 3);
    mesh.indices.resize(mesh.points.size());
    std::iota(mesh.indices.begin(), mesh.indices.end(), 0);
    return Shape(std::move(mesh));
}

void Partner::contacts(const Shape& shape, const Pose& pose, const Pose& own_pose, std::vector<Contact>& out,
                       const ContactOptions& options) const {
    if (convex_ != nullptr) {
        sleve::contacts(shape, pose, HostConvex(*convex_), own_pose, out, options);
    } else {
        sleve::contacts(shape, pose, *shape_, own_pose, out, options);
    }
}

Sweep Partner::sweep(const Shape& shape, const Motion& motion, const Motion& own_motion,
                     const SweepOptions& options) const {
    return convex_ != nullptr ? sleve::sweep(shape, motion, HostConvex(*convex_), own_motion, options)
                              : sleve::sweep(shape, motion, *shape_, own_motion, options);
}

std::array<int, 2> Partner::identify(const Location& place) const {
    if (type_ == FAST_CONCAVE_MESH_PROXYTYPE) return {place.part, place.face};
    if (triangles_.empty() || place.part < 0) return {-1, -1};
    return triangles_[static_cast<std::size_t>(place.face)].numbers;
}

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
