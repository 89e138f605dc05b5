#include <algorithm>
#include <mutex>
#include <sleve/shell.hpp>

#include <LinearMath/btAabbUtil2.h>

#include "engine/hosts/bullet/src/casts.hpp"
#include "engine/hosts/bullet/src/convert.hpp"
#include "engine/hosts/bullet/src/rtti.hpp"
#include "engine/hosts/common/src/deformation.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {
namespace {

constexpr double drawing_tolerance = 2e-3;

/// The inertia tensor for a mass of 1.
Mat3 unit_inertia(const Shape& shape) {
    // The closed pieces of an open model may be a mere knob on it, and with that inertia it would spin
    // through the floor. Bullet gives its own hulls and meshes a box's too.
    try {
        const MassProperties solid = shape.info().closed ? mass_properties(shape) : MassProperties{};
        if (solid.volume > 0) return solid.inertia / solid.volume;
    } catch (const Error&) {
        // It has nothing to weigh, as a point has not.
    }
    const Vec3 sides = shape.info().bounds.max - shape.info().bounds.min;
    Mat3 box(glm::dot(sides, sides) / 12);
    for (int axis = 0; axis < 3; ++axis) box[axis][axis] -= sides[axis] * sides[axis] / 12;
    return box;
}

Shape scaled(const Shape& shape, const Vec3& factors) {
    return factors == Vec3(1) ? shape : shape.scaled(factors);
}

/// The same, but a refit of `like` if it can be, so that its points are known to have moved.
Shape scaled_like(const Shape& shape, const Vec3& factors, const Shape& like) {
    if (factors == Vec3(1)) return shape;
    std::vector<Vec3> points = shape.control_points();
    // Scaling turns some kinds of part into others.
    if (!std::ranges::equal(shape.parts(), like.parts(), {}, &Part::index, &Part::index) ||
        points.size() != like.control_points().size())
        return shape.scaled(factors);
    for (Vec3& point : points) point *= factors;
    return like.refit(points);
}

}  // namespace

btTransform principal_frame(const Shape& shape) {
    const MassProperties solid = mass_properties(shape);
    const Mat3 unit = solid.inertia / (solid.inertia[0][0] + solid.inertia[1][1] + solid.inertia[2][2]);
    btMatrix3x3 tensor(to_bullet(unit[0]), to_bullet(unit[1]), to_bullet(unit[2]));
    // Equal moments leave the axes free, and then the shape's own should stay.
    constexpr double negligible = 1e-6;
    for (int row = 0; row < 3; ++row) {
        for (int column = 0; column < 3; ++column) {
            if (row != column && std::abs(unit[row][column]) < negligible) tensor[row][column] = 0;
        }
    }
    btMatrix3x3 axes;
    tensor.diagonalize(axes, to_bullet(negligible), 30);
    return btTransform(axes, to_bullet(solid.center));
}

struct CollisionShape::Geometry {
    Geometry(const Shape& original, const Shape& scaled, const Pose& frame, const btVector3& factors)
        : unscaled(original), body_frame(frame), scaling(factors), shape(scaled) {
        in_body.rotation = glm::conjugate(frame.rotation);
        in_body.translation = in_body.rotation * -(to_sleve(factors) * frame.translation);
        is_unbounded = std::any_of(shape.parts().begin(), shape.parts().end(),
                                   [](const Part& part) { return std::holds_alternative<HalfSpace>(part); });
    }

    /// Made on first use, since most shapes are never drawn by Bullet.
    const Tessellation& triangles() {
        std::call_once(triangles_made_, [&] {
            const double size = shape.info().size;
            if (size > 0 && std::isfinite(size)) triangles_ = tessellate(shape, drawing_tolerance * size);
        });
        return triangles_;
    }

    const Mat3& inertia() {
        std::call_once(inertia_made_, [&] { inertia_ = unit_inertia(shape); });
        return inertia_;
    }

    Shape unscaled;
    Pose body_frame;
    btVector3 scaling;
    Shape shape;
    Pose in_body;
    bool is_unbounded;
    double deformation = 0;

private:
    std::once_flag triangles_made_, inertia_made_;
    Tessellation triangles_;
    Mat3 inertia_{0};
};

CollisionShape::CollisionShape(const Shape& shape, const btTransform& body_frame)
    : geometry_(std::make_unique<Geometry>(shape, shape, to_sleve(body_frame), btVector3(1, 1, 1))) {
    // Nothing else uses this type. The custom concave type is also that of Bullet's distance fields.
    m_shapeType = FAST_CONCAVE_MESH_PROXYTYPE;
}

CollisionShape::~CollisionShape() = default;

const Shape& CollisionShape::shape() const noexcept { return geometry_->shape; }

Pose CollisionShape::pose(const btTransform& body) const noexcept {
    const Pose outer = to_sleve(body);
    const Pose& inner = geometry_->in_body;
    return {outer.translation + outer.rotation * inner.translation, outer.rotation * inner.rotation};
}

void CollisionShape::set_shape(const Shape& shape) {
    const Geometry& old = *geometry_;
    const Vec3 factors = to_sleve(old.scaling);
    const bool is_refit = hosts::share_topology(shape, old.unscaled);
    auto next = std::make_unique<Geometry>(
        shape, is_refit ? scaled_like(shape, factors, old.shape) : scaled(shape, factors), old.body_frame,
        old.scaling);
    next->deformation = old.deformation;
    if (hosts::share_topology(old.shape, next->shape))
        next->deformation += hosts::farthest_move(old.shape, next->shape);
    geometry_ = std::move(next);
}

double CollisionShape::deformation() const noexcept { return geometry_->deformation; }

void CollisionShape::setLocalScaling(const btVector3& scaling) {
    const Geometry& old = *geometry_;
    geometry_ = std::make_unique<Geometry>(old.unscaled, scaled(old.unscaled, to_sleve(scaling)),
                                           old.body_frame, scaling);
}

const btVector3& CollisionShape::getLocalScaling() const { return geometry_->scaling; }

void CollisionShape::calculateLocalInertia(btScalar mass, btVector3& inertia) const {
    inertia.setZero();
    if (mass == 0 || geometry_->is_unbounded) return;
    const Mat3 turn = glm::mat3_cast(geometry_->in_body.rotation);
    const Mat3 tensor = turn * geometry_->inertia() * glm::transpose(turn);
    inertia = mass * to_bullet(Vec3(tensor[0][0], tensor[1][1], tensor[2][2]));
}

void CollisionShape::getAabb(const btTransform& body, btVector3& min, btVector3& max) const {
    if (geometry_->is_unbounded) {
        max = to_bullet(Vec3(BT_LARGE_FLOAT));
        min = -max;
        return;
    }
    const Bounds& bounds = shape().info().bounds;
    const Pose placed = pose(body);
    const Mat3 turn = glm::mat3_cast(placed.rotation);
    const Vec3 center = placed.translation + turn * ((bounds.min + bounds.max) / 2.0);
    Vec3 half(getMargin());
    for (int axis = 0; axis < 3; ++axis) half += glm::abs(turn[axis]) * ((bounds.max - bounds.min)[axis] / 2);
    // Rounding to btScalar must not shrink it.
    half += (glm::abs(center) + half) * double{2 * SIMD_EPSILON};
    min = to_bullet(center - half);
    max = to_bullet(center + half);
}

void CollisionShape::getBoundingSphere(btVector3& center, btScalar& radius) const {
    const Bounds& bounds = shape().info().bounds;
    const Pose& placed = geometry_->in_body;
    center = to_bullet(placed.translation + placed.rotation * ((bounds.min + bounds.max) / 2.0));
    radius = geometry_->is_unbounded ? BT_LARGE_FLOAT : to_bullet(shape().info().size / 2) + getMargin();
}

void CollisionShape::processAllTriangles(btTriangleCallback* callback, const btVector3& min,
                                         const btVector3& max) const {
    if (has_rtti(*callback)) {
        if (auto* ray = dynamic_cast<btTriangleRaycastCallback*>(callback)) return cast_ray(*this, *ray);
        if (auto* sweep = dynamic_cast<btTriangleConvexcastCallback*>(callback))
            return cast_convex(*this, *sweep);
    }

    const Tessellation& mesh = geometry_->triangles();
    const btTransform to_body = to_bullet(geometry_->in_body);
    int index = 0;
    for (const Triangle& triangle : mesh.triangles) {
        btVector3 corners[3];
        for (std::size_t k = 0; k < 3; ++k)
            corners[k] = to_body(to_bullet(mesh.points[static_cast<std::size_t>(triangle[k])]));
        if (TestTriangleAgainstAabb2(corners, min, max)) callback->processTriangle(corners, 0, index);
        ++index;
    }
}

const char* CollisionShape::getName() const { return "Sleve"; }

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
