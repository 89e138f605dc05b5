#include "contact.hpp"

#include <box2d/b2_block_allocator.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <new>
#include <utility>

#include "state.hpp"

namespace sleve::box2d::detail {
namespace {

/// What Box2D did for a chain against each type of shape.
std::array<b2ContactRegister, b2Shape::e_typeCount> stock{};

Child kind_of(const State& state, int32 child) {
    return state.geometry->core.children[static_cast<std::size_t>(child)];
}

/// Pairs of chords are many, and Box2D uses them only for impacts and sensors.
bool needs_chords(const b2Fixture& fixture) {
    const b2Body& body = *fixture.GetBody();
    return body.GetType() != b2_dynamicBody || body.IsBullet() || fixture.IsSensor();
}

}  // namespace

void CurvedContact::Evaluate(b2Manifold* manifold, const b2Transform& a, const b2Transform& b) {
    pair.update(a, b);
    const b2Manifold* found = pair.manifold_of(*this);
    // Box2D ignores an impact unless the contact that found it touches.
    if (found == nullptr && pair.deepest() != nullptr && has_found_impact()) found = pair.deepest();
    if (found != nullptr) {
        *manifold = *found;
    } else {
        manifold->pointCount = 0;
    }
}

/// Box2D evaluates the contact with the earliest impact, starts an island with it, then evaluates the rest.
bool CurvedContact::has_found_impact() const {
    // The chords of a thin part lie near its surface, and meet others in every step of mere resting.
    // Box2D would leave so slight an overlap as it is, and then search all of the body's chords again.
    if (m_toi == 0 && pair.overlap() < 1.5 * double{b2_linearSlop}) return false;
    const auto is_in_island = [](const CurvedContact* other) { return (other->m_flags & e_islandFlag) != 0; };
    return (m_flags & e_toiFlag) != 0 && m_toi < 1 - 10 * b2_epsilon &&
           std::none_of(pair.holders().begin(), pair.holders().end(), is_in_island);
}

b2Contact* CurvedContact::create(b2Fixture* a, int32 child_a, b2Fixture* b, int32 child_b,
                                 b2BlockAllocator* allocator) {
    State* state_a = state_of(*a);
    State* state_b = state_of(*b);
    if (state_a == nullptr && state_b == nullptr) {
        b2ContactCreateFcn* make = stock[b->GetType()].createFcn;
        return make == nullptr ? nullptr : make(a, child_a, b, child_b, allocator);
    }
    if (state_a == nullptr || (state_b != nullptr && state_b->pairs.contains({a, 0}))) {
        std::swap(a, b);
        std::swap(child_a, child_b);
        std::swap(state_a, state_b);
    }
    const Child kind = kind_of(*state_a, child_a);
    if (kind == Child::jump) return nullptr;
    if (state_b != nullptr) {
        if (kind != kind_of(*state_b, child_b)) return nullptr;
        if (kind == Child::chord && !needs_chords(*a) && !needs_chords(*b)) return nullptr;
    }
    const Partner partner{b, state_b == nullptr ? child_b : 0};
    Pair& pair = state_a->pairs.try_emplace(partner, *a, partner).first->second;
    auto* contact = new (allocator->Allocate(sizeof(CurvedContact)))
        CurvedContact(a, child_a, b, child_b, pair, kind == Child::carrier);
    pair.add(*contact);
    return contact;
}

void CurvedContact::destroy(b2Contact* contact, b2BlockAllocator* allocator) {
    State* state = state_of(*contact->GetFixtureA());
    if (state == nullptr) {
        stock[contact->GetFixtureB()->GetType()].destroyFcn(contact, allocator);
        return;
    }
    auto* curved = static_cast<CurvedContact*>(contact);
    curved->pair.remove(*curved);
    if (curved->pair.holders().empty()) state->pairs.erase(curved->pair.partner());
    curved->~CurvedContact();
    allocator->Free(curved, sizeof(CurvedContact));
}

void CurvedContact::take_over_chains() {
    if (!s_initialized) InitializeRegisters();
    s_initialized = true;
    for (const b2Shape::Type type :
         {b2Shape::e_circle, b2Shape::e_edge, b2Shape::e_polygon, b2Shape::e_chain}) {
        stock[type] = s_registers[b2Shape::e_chain][type];
        AddType(create, destroy, b2Shape::e_chain, type);
    }
}

void register_contact_type() {
    static std::once_flag once;
    std::call_once(once, CurvedContact::take_over_chains);
}

}  // namespace sleve::box2d::detail
