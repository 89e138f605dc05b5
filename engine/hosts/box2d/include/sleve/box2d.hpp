// Curved fixtures for Box2D 2.4. Link sleve::box2d.
#pragma once

#include <box2d/b2_chain_shape.h>

#include <memory>
#include <sleve/host.hpp>
#include <sleve/shape.hpp>

namespace sleve::box2d {

namespace detail {
struct State;
}

/// Planar curves and regions as a Box2D shape, for static and moving bodies. Give it to
/// `b2Body::CreateFixture` as you would any other; the world needs no setting up.
///
/// Box2D takes it for a chain, whose vertices and radius serve only its search for times of impact:
/// leave them as they are. Contacts, rays, points and mass come from the curves.
class CollisionShape final : public b2ChainShape {
public:
    /// `origin` is the point of `shape` that lies at the body's origin. Throws `Error` unless every part
    /// is a `Region` or a planar `Curve`.
    ///
    /// The first one made adds a type of contact to Box2D's table, which all worlds share. No other
    /// thread may step a world at that moment.
    explicit CollisionShape(const Shape& shape, const b2Vec2& origin = {0, 0});
    /// Shares the geometry.
    CollisionShape(const CollisionShape& other);
    CollisionShape& operator=(const CollisionShape&) = delete;
    ~CollisionShape() override;

    /// In the body's frame.
    [[nodiscard]] const Shape& shape() const noexcept;

    b2Shape* Clone(b2BlockAllocator* allocator) const override;
    bool TestPoint(const b2Transform& transform, const b2Vec2& point) const override;
    /// Child 0 answers for the whole shape. A ray that starts inside hits where it leaves.
    bool RayCast(b2RayCastOutput* output, const b2RayCastInput& input, const b2Transform& transform,
                 int32 child) const override;
    void ComputeAABB(b2AABB* box, const b2Transform& transform, int32 child) const override;
    /// An open curve has no mass, unless it has a radius.
    void ComputeMass(b2MassData* mass, float density) const override;

    /// For the library's own use.
    [[nodiscard]] detail::State& state() const noexcept { return *state_; }

private:
    std::unique_ptr<detail::State> state_;
};

}  // namespace sleve::box2d
