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
                         const HostPoint& source) {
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
    return point;
}

/// Under a pile's weight Bullet's few iterations leave an overlap, which its own shapes hide in their
/// margins. Ours have none, so a contact that has lasted is corrected faster. A new one would be thrown out
/// by that.
void stiffen_if_lasting(btManifoldPoint& point) {
    constexpr int settling_steps = 10;
    constexpr double share_corrected = 0.5;
    if (point.m_lifeTime <= settling_steps ||
        (point.m_contactPointFlags & BT_CONTACT_FLAG_CONTACT_STIFFNESS_DAMPING) != 0)
        return;
    point.m_contactERP = to_bullet(share_corrected);
    point.m_contactPointFlags |= BT_CONTACT_FLAG_HAS_CONTACT_ERP;
}

/// Bullet takes a contact's gap off the rebound, and brakes a body that would not even arrive.
void correct_bounce(btManifoldPoint& point, double approach) {
    const double distance = point.m_distance1;
    if (point.m_combinedRestitution <= 0 || distance <= 0) return;
    point.m_combinedRestitution =
        distance < approach ? point.m_combinedRestitution + to_bullet(distance / approach) : 0;
}

/// Makes the bodies part by `push` more in this step. Bullet has no field for that, but it parts them by the
/// depth times a factor that a point may choose.
void add_push(btManifoldPoint& point, double push) {
    constexpr double default_erp = 0.2;
    // In Bullet's units: more than a host's linear slop, and less than the depth from which Bullet moves
    // bodies without giving them a velocity.
    constexpr double least_depth = 1e-4;
    constexpr double most_depth = 0.03;
    const double distance = point.m_distance1;
    const double room = (distance > 0 ? distance : default_erp * distance) - push;
    if (room >= 0) {
        point.m_distance1 = to_bullet(room);
        return;
    }
    const double depth = std::clamp(-distance, least_depth, most_depth);
    point.m_distance1 = to_bullet(-depth);
    point.m_contactERP = to_bullet(-room / depth);
    point.m_contactPointFlags |= BT_CONTACT_FLAG_HAS_CONTACT_ERP;
}

/// Bullet's default solver knows of no velocity but a body's, so its friction cannot follow a surface that a
/// refit slides. This point pushes along the surface in its place. It is soft, so that it gives at most
/// `limit`, an impulse.
btManifoldPoint traction_of(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b,
                            HostPoint source, double limit) {
    const double slip = glm::length(source.slip);
    source.normal = -source.slip / slip;
    source.distance = 0;
    btManifoldPoint point = point_of(a, b, source);
    add_push(point, -glm::dot(source.slide, source.normal));
    point.m_contactCFM = to_bullet(slip / limit);
    point.m_contactPointFlags |= BT_CONTACT_FLAG_HAS_CONTACT_CFM;
    return point;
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

/// Only a pair's first manifold tells the user that contact has started or ended.
void empty_quietly(btPersistentManifold& manifold) {
    for (int slot = 0; slot < manifold.getNumContacts(); ++slot)
        manifold.clearUserCache(manifold.getContactPoint(slot));
    manifold.setNumContacts(0);
}

}  // namespace

Manifolds::~Manifolds() {
    for (btPersistentManifold* manifold : manifolds_) {
        if (manifold != manifolds_.front()) empty_quietly(*manifold);
        dispatcher_.releaseManifold(manifold);
    }
}

btPersistentManifold& Manifolds::manifold(std::size_t index, const btCollisionObjectWrapper& a,
                                          const btCollisionObjectWrapper& b) {
    if (index == manifolds_.size()) {
        manifolds_.push_back(dispatcher_.getNewManifold(a.getCollisionObject(), b.getCollisionObject()));
    }
    return *manifolds_[index];
}

void Manifolds::inherit(int previous, btManifoldPoint& point) {
    if (previous < 0 || previous >= std::ssize(written_)) return;
    const Written& old = written_[static_cast<std::size_t>(previous)];
    for (btPersistentManifold* manifold : manifolds_) {
        for (int slot = 0; slot < manifold->getNumContacts(); ++slot) {
            btManifoldPoint& last = manifold->getContactPoint(slot);
            if (to_sleve(last.m_localPointA) != old.local_a || to_sleve(last.m_localPointB) != old.local_b)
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
                      std::span<const HostPoint> points, const std::optional<HostPoint>& backstop) {
    fresh_.resizeNoInitialize(0);
    bool is_overruled = false;
    for (const HostPoint& source : points) {
        btManifoldPoint point = point_of(a, b, source);
        set_material(point, *a.getCollisionObject(), *b.getCollisionObject());
        inherit(source.previous, point);
        ++point.m_lifeTime;
        stiffen_if_lasting(point);
        tell_user(point, a, b);
        is_overruled |= point.m_distance1 > to_bullet(source.distance) ||
                        point.m_normalWorldOnB != to_bullet(-source.normal);
        // A bounce that is push enough needs no more.
        const double bounce = point.m_combinedRestitution * std::max(source.approach, 0.0);
        if (source.push != 0) add_push(point, source.push - std::clamp(source.push, 0.0, bounce));
        correct_bounce(point, source.approach);
        fresh_.push_back(point);
    }
    for (int k = 0; k < std::ssize(points); ++k) {
        const HostPoint& source = points[static_cast<std::size_t>(k)];
        // A surface that slides by a rounding error does not slide.
        constexpr double least_slide = 1e-7;
        if (glm::length(source.slide) < least_slide) continue;
        const double limit = std::exchange(fresh_[k].m_combinedFriction, 0) * fresh_[k].m_appliedImpulse;
        if (limit > 0 && source.slip != Vec3(0)) fresh_.push_back(traction_of(a, b, source, limit));
    }
    // A callback that opens or turns a contact means to let the body by.
    if (backstop && !is_overruled) {
        fresh_.push_back(point_of(a, b, *backstop));
        if (backstop->push != 0) add_push(fresh_[fresh_.size() - 1], backstop->push);
    }
    store(a, b);
}

void Manifolds::store(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b) {
    written_.clear();
    std::size_t index = 0;
    for (int next = 0; next < fresh_.size(); ++index) {
        btPersistentManifold& target = manifold(index, a, b);
        const bool was_empty = target.getNumContacts() == 0;
        empty_quietly(target);
        // A host lowers this so that inner edges catch nothing. Ours do not, and it would hide the points
        // to come.
        if (target.getContactProcessingThreshold() >= 0) target.setContactProcessingThreshold(BT_LARGE_FLOAT);
        for (; target.getNumContacts() < MANIFOLD_CACHE_SIZE && next < fresh_.size(); ++next) {
            const btManifoldPoint& point = fresh_[next];
            // A compound drops its children's points beyond this, and their impulses with them.
            target.setContactBreakingThreshold(
                std::max(target.getContactBreakingThreshold(), 2 * point.getDistance()));
            target.addManifoldPoint(point, true);
            written_.push_back({to_sleve(point.m_localPointA), to_sleve(point.m_localPointB)});
        }
        if (index == 0 && was_empty && gContactStartedCallback != nullptr) gContactStartedCallback(&target);
    }
    if (index == 0 && !manifolds_.empty()) manifolds_[0]->clearManifold();
    for (; index < manifolds_.size(); ++index) empty_quietly(*manifolds_[index]);
}

void Manifolds::report(const btCollisionObjectWrapper& a, const btCollisionObjectWrapper& b,
                       std::span<const HostPoint> points, btManifoldResult& result) {
    write(a, b, {}, std::nullopt);
    const bool is_swapped = result.getBody0Internal() != a.getCollisionObject();
    for (std::size_t k = 0; k < points.size(); ++k) {
        const HostPoint& point = points[k];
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
