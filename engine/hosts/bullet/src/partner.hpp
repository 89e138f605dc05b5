// Whatever a Sleve shape meets in Bullet, in a form that Sleve's queries take.
#pragma once

#include <BulletCollision/CollisionDispatch/btCollisionObjectWrapper.h>
#include <BulletCollision/CollisionShapes/btConvexShape.h>

#include <array>

#include "engine/hosts/bullet/src/courses.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {

/// Null for one of Bullet's own.
inline const CollisionShape* as_sleve(const btCollisionShape& shape) {
    return shape.getShapeType() == FAST_CONCAVE_MESH_PROXYTYPE ? static_cast<const CollisionShape*>(&shape)
                                                               : nullptr;
}

hosts::Collider collider_of(const CollisionShape& shape);

/// The diagonal of the shape's box.
double size_of(const btConvexShape& shape);

/// Every plane is this under some pose. The first call builds it.
const Shape& ground();

class HostConvex final : public Convex {
public:
    /// `growth` changes the margin, which stays at least 0.
    explicit HostConvex(const btConvexShape& shape, double growth = 0) : shape_(&shape), growth_(growth) {}

    [[nodiscard]] Vec3 support(const Vec3& direction) const noexcept override;
    [[nodiscard]] double radius() const noexcept override;

private:
    const btConvexShape* shape_;
    double growth_;
};

/// Bullet collides boxes with each other by their sharp edges at full size, and so do we.
class HostBox final : public Convex {
public:
    [[nodiscard]] Vec3 support(const Vec3& direction) const noexcept override;
    Vec3 half_extents{0};
};

/// Lasts as long as a pair.
class Partner {
public:
    /// All but the triangles of a mesh or a height field, which `gather` then adds.
    hosts::Collider follow(const btCollisionShape& host);
    /// Where that collider is.
    [[nodiscard]] static Pose pose_of(const btCollisionObjectWrapper& host);

    /// Takes the triangles in `region`, a box in the shape's frame. Returns false if there are none.
    bool gather(const btConcaveShape& host, const Bounds& region, hosts::Collider& collider);

    /// Whether the last `follow` or `gather` found other geometry than the one before.
    [[nodiscard]] bool has_changed() const { return has_changed_; }

    /// Bullet's numbers for a place on the shape: its part and its triangle, or -1.
    [[nodiscard]] std::array<int, 2> identify(const Location& place) const;

private:
    struct Soup {
        std::vector<std::array<Vec3, 3>> corners;
        std::vector<std::array<int, 2>> numbers;
    };
    /// A convex shape is taken to be unchanged while these are.
    struct Fingerprint {
        const btCollisionShape* shape = nullptr;
        Vec3 min{0}, max{0};
        double margin = 0;
        bool operator==(const Fingerprint&) const = default;
    };
    class Gatherer;

    hosts::Collider follow_convex(const btConvexShape& host);

    int type_ = INVALID_SHAPE_PROXYTYPE;
    bool has_changed_ = false;
    Fingerprint fingerprint_;
    std::optional<HostConvex> convex_;
    HostBox box_;
    std::optional<Bounds> gathered_;
    Soup triangles_, last_triangles_;
};

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
