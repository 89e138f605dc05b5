#include <box2d/b2_block_allocator.h>
#include <box2d/b2_world.h>

#include <algorithm>
#include <new>

#include "contact.hpp"
#include "frames.hpp"
#include "impacts.hpp"

namespace sleve::box2d {
namespace {

using detail::to_box2d;
using detail::to_sleve;

// A fixture frees its shape as a b2ChainShape, so both must take the same size of Box2D's blocks.
static_assert(sizeof(b2ChainShape) > 32 && sizeof(CollisionShape) <= 64);

Shape about(const Shape& shape, const b2Vec2& origin) {
    if (!origin.IsValid()) throw Error("the origin is not finite");
    if (origin == b2Vec2(0, 0)) return shape;
    std::vector<Vec3> points = shape.control_points();
    for (Vec3& point : points) point -= to_sleve(origin);
    return shape.refit(points);
}

MassProperties mass_or_none(const Shape& shape) {
    try {
        return mass_properties(shape);
    } catch (const Error&) {
        return {};
    }
}

std::shared_ptr<const detail::Geometry> geometry_of(const Shape& shape) {
    const MassProperties mass = mass_or_none(shape);
    return std::make_shared<detail::Geometry>(
        detail::Geometry{shape, mass, detail::core_of(shape, mass.volume)});
}

/// `CreateChain` would refuse the carriers, which have no length.
void copy_core(const detail::Core& core, b2ChainShape& chain) {
    chain.m_radius = static_cast<float>(core.depth);
    chain.m_count = static_cast<int32>(core.vertices.size());
    chain.m_vertices = static_cast<b2Vec2*>(b2Alloc(chain.m_count * int32{sizeof(b2Vec2)}));
    std::copy(core.vertices.begin(), core.vertices.end(), chain.m_vertices);
    chain.m_prevVertex = core.vertices.front();
    chain.m_nextVertex = core.vertices.back();
}

}  // namespace

CollisionShape::CollisionShape(const Shape& shape, const b2Vec2& origin)
    : state_(std::make_unique<detail::State>()) {
    state_->geometry = geometry_of(about(shape, origin));
    copy_core(state_->geometry->core, *this);
    detail::register_contact_type();
}

// NOLINTNEXTLINE(bugprone-copy-constructor-init): a copy of the base would share its vertices.
CollisionShape::CollisionShape(const CollisionShape& other)
    : b2ChainShape(), state_(std::make_unique<detail::State>()) {
    state_->geometry = other.state_->geometry;
    copy_core(state_->geometry->core, *this);
}

CollisionShape::~CollisionShape() = default;

const Shape& CollisionShape::shape() const noexcept { return state_->geometry->shape; }

b2Shape* CollisionShape::Clone(b2BlockAllocator* allocator) const {
    return new (allocator->Allocate(sizeof(CollisionShape))) CollisionShape(*this);
}

bool CollisionShape::TestPoint(const b2Transform& transform, const b2Vec2& point) const {
    return closest(shape(), to_sleve(transform), to_sleve(point)).inside;
}

bool CollisionShape::RayCast(b2RayCastOutput* output, const b2RayCastInput& input,
                             const b2Transform& transform, int32 child) const {
    if (child != 0) return false;
    const Ray ray{to_sleve(input.p1), to_sleve(input.p2) - to_sleve(input.p1)};
    const double span = length(ray.direction);
    const RayHit hit = raycast(shape(), to_sleve(transform), ray, {.max_distance = span * input.maxFraction});
    if (!hit.hit) return false;
    *output = {to_box2d(hit.normal), static_cast<float>(hit.distance / span)};
    return true;
}

void CollisionShape::ComputeAABB(b2AABB* box, const b2Transform& transform, int32 child) const {
    if (child >= detail::carriers) {
        const bool is_hidden = state_->is_withdrawn && state_->fixture->GetBody()->GetWorld()->IsLocked();
        *box = is_hidden ? detail::no_box : detail::chord_box(state_->geometry->core, transform, child);
        return;
    }
    if (child == 0) detail::follow_body(*state_, transform);
    const Bounds& bounds = shape().info().bounds;
    const b2Vec2 center = b2Mul(transform, to_box2d((bounds.min + bounds.max) / 2.0));
    const Vec2 half = (bounds.max - bounds.min) / 2.0;
    const double c = std::abs(transform.q.c);
    const double s = std::abs(transform.q.s);
    // Contact may begin this far off: see `Pair::padding`.
    const b2Vec2 reach =
        to_box2d(Vec2(c * half.x + s * half.y, s * half.x + c * half.y) + detail::impact_depth);
    *box = {center - reach, center + reach};
}

void CollisionShape::ComputeMass(b2MassData* mass, float density) const {
    const MassProperties& unit = state_->geometry->mass;
    mass->mass = static_cast<float>(density * unit.volume);
    mass->center = to_box2d(unit.center);
    // Box2D wants the moment about the body's origin.
    mass->I =
        static_cast<float>(density * (unit.inertia[2][2] + unit.volume * dot(unit.center, unit.center)));
}

}  // namespace sleve::box2d
