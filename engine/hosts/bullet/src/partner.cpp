#include "engine/hosts/bullet/src/partner.hpp"

#include <BulletCollision/CollisionShapes/btStaticPlaneShape.h>

#include <algorithm>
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

hosts::Collider collider_of(const CollisionShape& shape) {
    hosts::Collider collider = hosts::collider_of(shape.shape());
    collider.skin = shape.getMargin();
    collider.deformation = shape.deformation();
    return collider;
}

double size_of(const btConvexShape& shape) {
    btVector3 min;
    btVector3 max;
    shape.getAabb(btTransform::getIdentity(), min, max);
    return min.distance(max);
}

const Shape& ground() {
    static const Shape shape(HalfSpace{});
    return shape;
}

Vec3 HostBox::support(const Vec3& direction) const noexcept {
    return glm::mix(half_extents, -half_extents, glm::lessThan(direction, Vec3(0)));
}

Vec3 HostConvex::support(const Vec3& direction) const noexcept {
    // Bullet takes a short direction for none.
    const double length = glm::length(direction);
    return to_sleve(shape_->localGetSupportingVertexWithoutMargin(
        to_bullet(length > 0 ? direction / length : Vec3(1, 0, 0))));
}

double HostConvex::radius() const noexcept { return std::max(0.0, shape_->getMargin() + growth_); }

class Partner::Gatherer final : public btTriangleCallback {
public:
    explicit Gatherer(Soup& out) : out_(out) {
        out.corners.clear();
        out.numbers.clear();
    }

    void processTriangle(btVector3* corners, int part, int index) override {
        const std::array triangle{to_sleve(corners[0]), to_sleve(corners[1]), to_sleve(corners[2])};
        const double area = glm::length(glm::cross(triangle[1] - triangle[0], triangle[2] - triangle[0]));
        if (!(area > 0 && std::isfinite(area))) return;
        out_.corners.push_back(triangle);
        out_.numbers.push_back({part, index});
    }

private:
    Soup& out_;
};

hosts::Collider Partner::follow(const btCollisionShape& host) {
    has_changed_ = std::exchange(type_, host.getShapeType()) != host.getShapeType();
    if (has_changed_) triangles_ = {};
    if (const CollisionShape* own = as_sleve(host)) return collider_of(*own);
    if (host.isConvex()) return follow_convex(static_cast<const btConvexShape&>(host));
    return {.shape = type_ == STATIC_PLANE_PROXYTYPE ? &ground() : nullptr, .skin = host.getMargin()};
}

hosts::Collider Partner::follow_convex(const btConvexShape& host) {
    btVector3 min;
    btVector3 max;
    host.getAabb(btTransform::getIdentity(), min, max);
    const Fingerprint now{&host, to_sleve(min), to_sleve(max), host.getMargin()};
    has_changed_ |= std::exchange(fingerprint_, now) != now;
    const double size = glm::distance(now.min, now.max);
    box_.half_extents = now.max;
    return {
        .convex = type_ == BOX_SHAPE_PROXYTYPE ? static_cast<const Convex*>(&box_) : &convex_.emplace(host),
        .size = size,
        .middle = (now.min + now.max) / 2.0,
        .swing = type_ == SPHERE_SHAPE_PROXYTYPE ? 0 : size / 2};
}

Pose Partner::pose_of(const btCollisionObjectWrapper& host) {
    const btCollisionShape& shape = *host.getCollisionShape();
    if (const CollisionShape* own = as_sleve(shape)) return own->pose(host.getWorldTransform());
    if (shape.getShapeType() != STATIC_PLANE_PROXYTYPE) return to_sleve(host.getWorldTransform());
    const auto& plane = static_cast<const btStaticPlaneShape&>(shape);
    const Vec3 normal = glm::normalize(to_sleve(plane.getPlaneNormal()));
    const Vec3 across =
        glm::normalize(glm::cross(normal, std::abs(normal.y) < 0.5 ? Vec3(0, -1, 0) : Vec3(1, 0, 0)));
    const Pose body = to_sleve(host.getWorldTransform());
    return {hosts::to_world(body, double{plane.getPlaneConstant()} * normal),
            body.rotation * glm::quat_cast(Mat3(across, glm::cross(normal, across), normal))};
}

/// The triangles are taken together, so that the edges between them catch nothing. They are read
/// each time, since Bullet lets them change in place.
bool Partner::gather(const btConcaveShape& host, const Bounds& region, hosts::Collider& collider) {
    if (!gathered_ || !contains(*gathered_, region) || diagonal(*gathered_) > 2 * diagonal(region)) {
        const double slack = diagonal(region) / 16;
        gathered_ = Bounds{region.min - slack, region.max + slack};
    }
    std::swap(triangles_, last_triangles_);
    Gatherer gatherer(triangles_);
    host.processAllTriangles(&gatherer, to_bullet(gathered_->min), to_bullet(gathered_->max));
    has_changed_ |= triangles_.corners != last_triangles_.corners;
    collider.triangles = triangles_.corners;
    return !triangles_.corners.empty();
}

std::array<int, 2> Partner::identify(const Location& place) const {
    if (type_ == FAST_CONCAVE_MESH_PROXYTYPE) return {place.part, place.face};
    if (triangles_.numbers.empty() || place.part < 0) return {-1, -1};
    return triangles_.numbers[static_cast<std::size_t>(place.face)];
}

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
