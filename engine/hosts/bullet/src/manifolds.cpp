#include "engine/hosts/bullet/src/manifolds.hpp"

#include <algorithm>
#include <utility>

#include "engine/hosts/bullet/src/convert.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {
namespace {

bool either_has(const btCollisionObject& a, const btCollisionObject& b, int flag) {
    return ((a.getCollisionFlags() | b.getCollisionFlags()) & flag) != 0;
}

/// A compound's child goes by its index there.
std::array<int, 2> numbers_of(const btCollisionObjectWrapper& shape, const std::array<int, 2>& own) {
    return shape.m_parent != nullptr ? std::array{shape.m_partId, shape.m_index} : own;
}

void set_material(btManifoldPoint& point, const btCollisionObject& a, const btCollisionObject& b) {
    point.m_combinedFriction = gCalculateCombinedFrictionCallback(&a, &b);
    point.m_combinedRestitution = gCalculateCombinedRestitutionCallback(&a, &b);
    point.m_combinedRollingFriction = gCalculateCombinedRollingFrictionCallback(&a, &b);
    point.m_combinedSpinningFriction = gCalculateCombinedSpinningFrictionCallback(&a, &b);
    if (either_has(a, b, btCollisionObject::CF_HAS_CONTACT_STIFFNESS_DAMPING)) {
        point.m_combinedContactDamping1 = gCalculateCombinedContactDampingCallback(&a, &b);
        point.m_combinedContactStiffness1 = gCalculateCombinedContactStiffnessCallback(&a, &b);
        point.m_contactPointFlags |= BT_CONTACT_FLAG_CONTACT_STIFFNESS_DAMPING;
    }
}

btManifoldPoint point_of(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b,
                         const SolverPoint& source) {
    const btCollisionObject& body_a = *a.getCollisionObject();
    const btCollisionObject& body_b = *b.getCollisionObject();
    const btVector3 on_a = to_bullet(source.on[0]);
    const btVector3 on_b = to_bullet(source.on[1]);
    btManifoldPoint point(body_a.getWorldTransform().invXform(on_a),
                          body_b.getWorldTransform().invXform(on_b), to_bullet(-source.normal),
                          to_bullet(source.distance));
    point.m_positionWorldOnA = on_a;
    point.m_positionWorldOnB = on_b;
    btPlaneSpace1(point.m_normalWorldOnB, point.m_lateralFrictionDir1, point.m_lateralFrictionDir2);
    const auto [part_a, index_a] = numbers_of(a, source.numbers[0]);
    const auto [part_b, index_b] = numbers_of(b, source.numbers[1]);
    point.m_partId0 = part_a;
    point.m_index0 = index_a;
    point.m_partId1 = part_b;
    point.m_index1 = index_b;
    if (!source.is_backstop) set_material(point, body_a, body_b);
    return point;
}

/// Bullet takes a contact's gap off the rebound, and brakes a body that would not even arrive.
void correct_bounce(btManifoldPoint& point, const SolverPoint& source) {
    if (point.m_combinedRestitution <= 0 || source.distance <= 0) return;
    point.m_combinedRestitution =
        source.distance < source.approach
            ? point.m_combinedRestitution + to_bullet(source.distance / source.approach)
            : 0;
}

void tell_user(btManifoldPoint& point, const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b) {
    const btCollisionObject& body_a = *a.getCollisionObject();
    const btCollisionObject& body_b = *b.getCollisionObject();
    if (gContactAddedCallback != nullptr &&
        either_has(body_a, body_b, btCollisionObject::CF_CUSTOM_MATERIAL_CALLBACK)) {
        gContactAddedCallback(point, &a, point.m_partId0, point.m_index0, &b, point.m_partId1,
                              point.m_index1);
    }
    if (gContactProcessedCallback != nullptr) {
        gContactProcessedCallback(point, const_cast<btCollisionObject*>(&body_a),
                                  const_cast<btCollisionObject*>(&body_b));
    }
}

}  // namespace

Manifolds::~Manifolds() {
    for (btPersistentManifold* manifold : manifolds_) dispatcher_.releaseManifold(manifold);
}

btPersistentManifold& Manifolds::manifold(std::size_t index, const btCollisionObjectWrapper& a,
                                          const btCollisionObjectWrapper& b) {
    if (index == manifolds_.size()) {
        manifolds_.push_back(dispatcher_.getNewManifold(a.getCollisionObject(), b.getCollisionObject()));
    }
    return *manifolds_[index];
}

void Manifolds::inherit(std::uint64_t id, btManifoldPoint& point) {
    const auto old =
        std::find_if(written_.begin(), written_.end(), [&](const Written& other) { return other.id == id; });
    if (id == 0 || old == written_.end()) return;
    for (btPersistentManifold* manifold : manifolds_) {
        for (int slot = 0; slot < manifold->getNumContacts(); ++slot) {
            btManifoldPoint& last = manifold->getContactPoint(slot);
            if (to_sleve(last.m_localPointA) != old->local_a || to_sleve(last.m_localPointB) != old->local_b)
                continue;
            point.m_appliedImpulse = last.m_appliedImpulse;
            point.m_appliedImpulseLateral1 = last.m_appliedImpulseLateral1;
            point.m_appliedImpulseLateral2 = last.m_appliedImpulseLateral2;
            point.m_prevRHS = last.m_prevRHS;
            point.m_lifeTime = last.m_lifeTime;
            point.m_userPersistentData = std::exchange(last.m_userPersistentData, nullptr);
            return;
        }
    }
}

void Manifolds::write(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b,
                      std::span<const SolverPoint> points) {
    fresh_.resizeNoInitialize(0);
    for (const SolverPoint& source : points) {
        btManifoldPoint point = point_of(a, b, source);
        inherit(source.id, point);
        ++point.m_lifeTime;
        if (!source.is_backstop) tell_user(point, a, b);
        correct_bounce(point, source);
        fresh_.push_back(point);
    }
    written_.clear();

    std::size_t index = 0;
    for (; written_.size() < points.size(); ++index) {
        btPersistentManifold& target = manifold(index, a, b);
        const bool was_empty = target.getNumContacts() == 0;
        for (int slot = 0; slot < target.getNumContacts(); ++slot)
            target.clearUserCache(target.getContactPoint(slot));
        target.setNumContacts(0);
        while (target.getNumContacts() < MANIFOLD_CACHE_SIZE && written_.size() < points.size()) {
            const btManifoldPoint& point = fresh_[static_cast<int>(written_.size())];
            // A compound drops its children's points beyond this, and their impulses with them.
            target.setContactBreakingThreshold(
                std::max(target.getContactBreakingThreshold(), 2 * point.getDistance()));
            target.addManifoldPoint(point, true);
            written_.push_back(
                {points[written_.size()].id, to_sleve(point.m_localPointA), to_sleve(point.m_localPointB)});
        }
        if (was_empty && gContactStartedCallback != nullptr) gContactStartedCallback(&target);
    }
    for (; index < manifolds_.size(); ++index) manifolds_[index]->clearManifold();
}

void Manifolds::report(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b,
                       std::span<const SolverPoint> points, btManifoldResult& result) {
    write(a, b, {});
    const bool is_swapped = result.getBody0Internal() != a.getCollisionObject();
    for (std::size_t k = 0; k < points.size(); ++k) {
        const SolverPoint& point = points[k];
        const auto [part_0, index_0] =
            is_swapped ? numbers_of(b, point.numbers[1]) : numbers_of(a, point.numbers[0]);
        const auto [part_1, index_1] =
            is_swapped ? numbers_of(a, point.numbers[0]) : numbers_of(b, point.numbers[1]);
        result.setShapeIdentifiersA(part_0, index_0);
        result.setShapeIdentifiersB(part_1, index_1);
        result.setPersistentManifold(&manifold(k / MANIFOLD_CACHE_SIZE, a, b));
        result.addContactPoint(to_bullet(-point.normal), to_bullet(point.on[1]), to_bullet(point.distance));
    }
}

void Manifolds::list(btManifoldArray& out) const {
    for (btPersistentManifold* manifold : manifolds_) out.push_back(manifold);
}

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
