// The collision algorithms that Bullet's dispatcher makes for each pair with a Sleve shape in it.
#include <BulletCollision/BroadphaseCollision/btCollisionAlgorithm.h>
#include <BulletCollision/CollisionDispatch/btCompoundCollisionAlgorithm.h>
#include <BulletCollision/CollisionShapes/btCompoundShape.h>
#include <LinearMath/btAabbUtil2.h>

#include <algorithm>
#include <typeinfo>

#include "engine/hosts/bullet/src/manifolds.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {
namespace {

using Wrapper = btCollisionObjectWrapper;

/// The table that an algorithm came from does not tell: a compound uses the stepping one for both.
bool is_stepping(const btManifoldResult& result) { return typeid(result) == typeid(btManifoldResult); }

/// What a pair keeps. It is on the heap because Bullet's pool of algorithms has small slots.
struct PairState {
    explicit PairState(btDispatcher& dispatcher) : manifolds(dispatcher) {}

    LookAhead look_ahead;
    std::vector<SolverPoint> points;
    Manifolds manifolds;
};

class Algorithm : public btCollisionAlgorithm {
public:
    Algorithm(const btCollisionAlgorithmConstructionInfo& info, const Wrapper& /*a*/, const Wrapper& /*b*/)
        : btCollisionAlgorithm(info), state_(std::make_unique<PairState>(*info.m_dispatcher1)) {}

    void processCollision(const Wrapper* a, const Wrapper* b, const btDispatcherInfo& info,
                          btManifoldResult* result) override {
        std::vector<SolverPoint>& points = state_->points;
        points.clear();
        state_->look_ahead.find(*a, *b, is_stepping(*result) ? info.m_timeStep : 0,
                                result->m_closestPointDistanceThreshold, points);
        if (!is_stepping(*result)) return state_->manifolds.report(*a, *b, points, *result);
        // The solver settles best when it meets the points in the same order each step.
        std::sort(points.begin(), points.end(),
                  [](const SolverPoint& x, const SolverPoint& y) { return x.id > y.id; });
        state_->manifolds.write(*a, *b, points);
    }

    btScalar calculateTimeOfImpact(btCollisionObject* /*a*/, btCollisionObject* /*b*/,
                                   const btDispatcherInfo& /*info*/, btManifoldResult* /*result*/) override {
        return 1;
    }

    void getAllContactManifolds(btManifoldArray& out) override { state_->manifolds.list(out); }

protected:
    std::unique_ptr<PairState> state_;
};

/// Bullet's compound algorithm visits only the children whose boxes overlap the other shape's now.
/// This adds the contacts to come with the rest.
class CompoundAlgorithm final : public Algorithm {
public:
    CompoundAlgorithm(const btCollisionAlgorithmConstructionInfo& info, const Wrapper& a, const Wrapper& b)
        : Algorithm(info, a, b),
          stock_(std::make_unique<btCompoundCollisionAlgorithm>(info, &a, &b,
                                                                b.getCollisionShape()->isCompound())) {}

    void processCollision(const Wrapper* a, const Wrapper* b, const btDispatcherInfo& info,
                          btManifoldResult* result) override {
        stock_->processCollision(a, b, info, result);
        if (!is_stepping(*result)) return;
        const Wrapper& compound = *(a->getCollisionShape()->isCompound() ? a : b);
        const Wrapper& other = *(&compound == a ? b : a);
        state_->points.clear();
        look_at_children(other, compound, info.m_timeStep);
        state_->manifolds.write(other, compound, state_->points);
    }

    void getAllContactManifolds(btManifoldArray& out) override {
        stock_->getAllContactManifolds(out);
        Algorithm::getAllContactManifolds(out);
    }

private:
    void look_at_children(const Wrapper& other, const Wrapper& parent, double seconds) {
        const auto& compound = static_cast<const btCompoundShape&>(*parent.getCollisionShape());
        btVector3 min;
        btVector3 max;
        other.getCollisionShape()->getAabb(other.getWorldTransform(), min, max);
        const btScalar travel = static_cast<btScalar>(travel_between(other, parent, seconds));
        const btVector3 pad(travel, travel, travel);
        for (int index = 0; travel > 0 && index < compound.getNumChildShapes(); ++index) {
            const btCollisionShape* shape = compound.getChildShape(index);
            const btTransform transform = parent.getWorldTransform() * compound.getChildTransform(index);
            btVector3 child_min;
            btVector3 child_max;
            shape->getAabb(transform, child_min, child_max);
            // A nested compound that overlaps has an algorithm like this one.
            if (TestAabbAgainstAabb2(min, max, child_min, child_max) ||
                !TestAabbAgainstAabb2(min - pad, max + pad, child_min, child_max) ||
                (gCompoundChildShapePairCallback != nullptr &&
                 !gCompoundChildShapePairCallback(other.getCollisionShape(), shape)))
                continue;
            const Wrapper child(&parent, shape, parent.getCollisionObject(), transform, -1, index);
            const std::size_t before = state_->points.size();
            if (shape->isCompound()) {
                look_at_children(other, child, seconds);
            } else {
                state_->look_ahead.find(other, child, seconds, 0, state_->points);
            }
            for (std::size_t k = before; k < state_->points.size(); ++k) {
                state_->points[k].id = 0;
                state_->points[k].numbers[1] = {-1, index};
            }
        }
    }

    std::unique_ptr<btCompoundCollisionAlgorithm> stock_;
};

template <class Made>
struct Factory final : btCollisionAlgorithmCreateFunc {
    static_assert(sizeof(Made) <= sizeof(btCompoundCollisionAlgorithm),
                  "it must fit a slot of Bullet's pool");

    btCollisionAlgorithm* CreateCollisionAlgorithm(btCollisionAlgorithmConstructionInfo& info,
                                                   const Wrapper* a, const Wrapper* b) override {
        return new (info.m_dispatcher1->allocateCollisionAlgorithm(sizeof(Made))) Made(info, *a, *b);
    }
};

}  // namespace

void install(btCollisionDispatcher& dispatcher) {
    static Factory<Algorithm> plain;
    static Factory<CompoundAlgorithm> compound;
    constexpr int own = FAST_CONCAVE_MESH_PROXYTYPE;
    for (int type = 0; type <= COMPOUND_SHAPE_PROXYTYPE; ++type) {
        btCollisionAlgorithmCreateFunc* factory = &plain;
        if (type == COMPOUND_SHAPE_PROXYTYPE) factory = &compound;
        dispatcher.registerCollisionCreateFunc(own, type, factory);
        dispatcher.registerCollisionCreateFunc(type, own, factory);
        dispatcher.registerClosestPointsCreateFunc(own, type, factory);
        dispatcher.registerClosestPointsCreateFunc(type, own, factory);
    }
}

void install(btCollisionDispatcher* dispatcher) {
    if (dispatcher == nullptr) throw Error("sleve::bullet::install: the dispatcher is null");
    install(*dispatcher);
}

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
