// The collision algorithms that Bullet's dispatcher makes for each pair with a Sleve shape in it.
#include <BulletCollision/BroadphaseCollision/btCollisionAlgorithm.h>
#include <BulletCollision/BroadphaseCollision/btDbvt.h>
#include <BulletCollision/CollisionDispatch/btCompoundCollisionAlgorithm.h>
#include <BulletCollision/CollisionShapes/btCompoundShape.h>
#include <BulletCollision/Gimpact/btGImpactShape.h>

#include <map>
#include <utility>

#include "engine/hosts/bullet/src/convert.hpp"
#include "engine/hosts/bullet/src/shape_pair.hpp"

namespace sleve::bullet {
inline namespace SLEVE_BULLET_PRECISION {
namespace {

using Wrapper = btCollisionObjectWrapper;

const btGImpactCompoundShape* as_gimpact_compound(const btCollisionShape& shape) {
    if (shape.getShapeType() != GIMPACT_SHAPE_PROXYTYPE) return nullptr;
    const auto& gimpact = static_cast<const btGImpactShapeInterface&>(shape);
    return gimpact.getGImpactShapeType() == CONST_GIMPACT_COMPOUND_SHAPE
               ? static_cast<const btGImpactCompoundShape*>(&gimpact)
               : nullptr;
}

bool has_children(const btCollisionShape& shape) {
    return shape.isCompound() || as_gimpact_compound(shape) != nullptr;
}

btTransform child_transform(const btCompoundShape& compound, int index) {
    return compound.getChildTransform(index);
}
btTransform child_transform(const btGImpactCompoundShape& compound, int index) {
    return compound.childrenHasTransform() ? compound.getChildTransform(index) : btTransform::getIdentity();
}

/// Calls `visit` with the index of each child whose box meets this one.
template <class Compound, class Visit>
void for_children_in(const Compound& compound, const btDbvt* tree, const btDbvtVolume& box,
                     const Visit& visit) {
    struct Visitor : btDbvt::ICollide {
        explicit Visitor(const Visit& call) : visit_(call) {}
        using btDbvt::ICollide::Process;
        void Process(const btDbvtNode* leaf) override { visit_(leaf->dataAsInt); }
        const Visit& visit_;
    } visitor(visit);
    if (tree != nullptr) return tree->collideTV(tree->m_root, box, visitor);
    for (int index = 0; index < compound.getNumChildShapes(); ++index) {
        btVector3 min;
        btVector3 max;
        compound.getChildShape(index)->getAabb(child_transform(compound, index), min, max);
        if (Intersect(box, btDbvtVolume::FromMM(min, max))) visit(index);
    }
}

/// A Sleve shape against a shape, or against those of a compound's children that it may reach in the step.
/// Bullet's own compound algorithm would visit only those whose boxes it overlaps now.
class Node {
public:
    void process(const Wrapper& a, const Wrapper& b, double seconds, btManifoldResult& result,
                 btDispatcher& dispatcher) {
        const bool is_in_a = has_children(*a.getCollisionShape());
        if (!is_in_a && !has_children(*b.getCollisionShape())) {
            children_.clear();
            if (!pair_) pair_.emplace(dispatcher);
            return pair_->process(a, b, seconds, result);
        }
        pair_.reset();
        const Wrapper& parent = is_in_a ? a : b;
        const Wrapper& own = is_in_a ? b : a;
        const auto descend = [&](const auto& compound, const btDbvt* tree) {
            const hosts::Collider collider = collider_of(*as_sleve(*own.getCollisionShape()));
            const double margin =
                result.m_closestPointDistanceThreshold + hosts::resting_margin(collider, collider, 0);
            const Bounds box = swept_box(own, parent, is_stepping(result) ? seconds : 0, margin);
            for_children_in(
                compound, tree, btDbvtVolume::FromMM(to_bullet(box.min), to_bullet(box.max)), [&](int index) {
                    const btCollisionShape* shape = compound.getChildShape(index);
                    if (gCompoundChildShapePairCallback != nullptr &&
                        !gCompoundChildShapePairCallback(own.getCollisionShape(), shape))
                        return;
                    const btTransform transform =
                        parent.getWorldTransform() * child_transform(compound, index);
                    const Wrapper child(&parent, shape, parent.getCollisionObject(), transform, -1, index);
                    std::unique_ptr<Node>& node = children_[index];
                    if (!node) node = std::make_unique<Node>();
                    node->is_reached_ = true;
                    const ShownTo shown(result, child);
                    node->process(is_in_a ? child : a, is_in_a ? b : child, seconds, result, dispatcher);
                });
        };
        if (const auto* gimpact = as_gimpact_compound(*parent.getCollisionShape())) {
            descend(*gimpact, nullptr);
        } else {
            const auto& compound = static_cast<const btCompoundShape&>(*parent.getCollisionShape());
            descend(compound, compound.getDynamicAabbTree());
        }
        std::erase_if(children_,
                      [](const auto& entry) { return !std::exchange(entry.second->is_reached_, false); });
    }

    void list(btManifoldArray& out) const {
        if (pair_) pair_->list(out);
        for (const auto& [index, child] : children_) child->list(out);
    }

private:
    /// While this lasts, a result reports the child in place of its body's whole shape.
    class ShownTo {
    public:
        ShownTo(btManifoldResult& result, const Wrapper& child)
            : result_(result), wrappers_{result.getBody0Wrap(), result.getBody1Wrap()} {
            if (result.getBody0Internal() == child.getCollisionObject()) {
                result.setBody0Wrap(&child);
            } else {
                result.setBody1Wrap(&child);
            }
        }
        ShownTo(const ShownTo&) = delete;
        ShownTo& operator=(const ShownTo&) = delete;
        ~ShownTo() {
            result_.setBody0Wrap(wrappers_[0]);
            result_.setBody1Wrap(wrappers_[1]);
        }

    private:
        btManifoldResult& result_;
        std::array<const Wrapper*, 2> wrappers_;
    };

    std::optional<ShapePair> pair_;
    std::map<int, std::unique_ptr<Node>> children_;
    bool is_reached_ = false;
};

class Algorithm final : public btCollisionAlgorithm {
public:
    using btCollisionAlgorithm::btCollisionAlgorithm;

    void processCollision(const Wrapper* a, const Wrapper* b, const btDispatcherInfo& info,
                          btManifoldResult* result) override {
        root_->process(*a, *b, info.m_timeStep, *result, *m_dispatcher);
    }

    btScalar calculateTimeOfImpact(btCollisionObject* /*a*/, btCollisionObject* /*b*/,
                                   const btDispatcherInfo& /*info*/, btManifoldResult* /*result*/) override {
        return 1;
    }

    void getAllContactManifolds(btManifoldArray& out) override { root_->list(out); }

private:
    /// On the heap, because Bullet's pool of algorithms has small slots.
    std::unique_ptr<Node> root_ = std::make_unique<Node>();
};

struct Factory final : btCollisionAlgorithmCreateFunc {
    static_assert(sizeof(Algorithm) <= sizeof(btCompoundCollisionAlgorithm),
                  "it must fit a slot of Bullet's pool");

    btCollisionAlgorithm* CreateCollisionAlgorithm(btCollisionAlgorithmConstructionInfo& info,
                                                   const Wrapper* /*a*/, const Wrapper* /*b*/) override {
        return new (info.m_dispatcher1->allocateCollisionAlgorithm(sizeof(Algorithm))) Algorithm(info);
    }
};

}  // namespace

void install(btCollisionDispatcher& dispatcher) {
    const auto enter = [&](int first, int second, btCollisionAlgorithmCreateFunc& factory) {
        dispatcher.registerCollisionCreateFunc(first, second, &factory);
        dispatcher.registerClosestPointsCreateFunc(first, second, &factory);
    };
    static Factory factory;
    for (int type = 0; type <= COMPOUND_SHAPE_PROXYTYPE; ++type) {
        enter(FAST_CONCAVE_MESH_PROXYTYPE, type, factory);
        enter(type, FAST_CONCAVE_MESH_PROXYTYPE, factory);
    }
    // GImpact opens a compound itself, and would take a Sleve shape in it for triangles.
    static btCompoundCollisionAlgorithm::CreateFunc compound_first;
    static btCompoundCollisionAlgorithm::SwappedCreateFunc compound_second;
    enter(COMPOUND_SHAPE_PROXYTYPE, GIMPACT_SHAPE_PROXYTYPE, compound_first);
    enter(GIMPACT_SHAPE_PROXYTYPE, COMPOUND_SHAPE_PROXYTYPE, compound_second);
    // Built now, and not in a step.
    ground();
}

void install(btCollisionDispatcher* dispatcher) {
    if (dispatcher == nullptr) throw Error("sleve::bullet::install: the dispatcher is null");
    install(*dispatcher);
}

}  // namespace SLEVE_BULLET_PRECISION
}  // namespace sleve::bullet
