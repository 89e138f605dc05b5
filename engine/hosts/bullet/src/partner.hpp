// Whatever a Sleve shape meets in Bullet, in a form that Sleve's queries take.
#pragma once

#include <BulletCollision/CollisionShapes/btConvexShape.h>

#include <array>
#include <sleve/bullet.hpp>
#include <sleve/query.hpp>

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {

/// The diagonal of the shape's box, or infinity for a plane, a mesh or a height field.
double size_of(const btCollisionShape& shape);

class HostConvex final : public Convex {
public:
    /// `growth` changes the margin, which stays at least 0.
    explicit HostConvex(const btConvexShape& shape, double growth = 0) : shape_(shape), growth_(growth) {}

    [[nodiscard]] Vec3 support(const Vec3& direction) const noexcept override;
    [[nodiscard]] double radius() const noexcept override;

private:
    const btConvexShape& shape_;
    double growth_;
};

/// Lasts as long as a pair, and keeps the `Shape` that it made until Bullet's shape changes.
class Partner {
public:
    /// Of a mesh or a height field, takes what lies in `region`, a box in the shape's frame.
    /// Returns false if there is nothing to collide with.
    bool update(const btCollisionShape& host, const Bounds& region);

    /// Null for a convex shape that is known only by its support function.
    [[nodiscard]] const Shape* shape() const { return convex_ == nullptr && shape_ ? &*shape_ : nullptr; }

    /// How much thicker the shape is than the queries take it to be.
    [[nodiscard]] double skin() const { return skin_; }

    void contacts(const Shape& shape, const Pose& pose, const Pose& own_pose, std::vector<Contact>& out,
                  const ContactOptions& options) const;
    [[nodiscard]] Sweep sweep(const Shape& shape, const Motion& motion, const Motion& own_motion,
                              const SweepOptions& options) const;

    /// Bullet's numbers for a place on the shape: its part and its triangle, or -1.
    [[nodiscard]] std::array<int, 2> identify(const Location& place) const;

private:
    struct HostTriangle {
        std::array<Vec3, 3> corners;
        std::array<int, 2> numbers;
        bool operator==(const HostTriangle&) const = default;
    };
    class Gatherer;

    bool take_primitive(const btCollisionShape& host);
    void take_triangles(const btConcaveShape& host, const Bounds& region);
    [[nodiscard]] Shape mesh_of_triangles(double growth) const;

    const btConvexShape* convex_ = nullptr;
    std::optional<Shape> shape_;
    double skin_ = 0;
    int type_ = INVALID_SHAPE_PROXYTYPE;
    /// The numbers that a primitive was made from.
    glm::dvec4 measures_{0};
    std::optional<Bounds> gathered_;
    std::vector<HostTriangle> triangles_, latest_triangles_;
};

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
