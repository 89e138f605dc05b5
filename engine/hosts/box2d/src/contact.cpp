#include "contact.hpp"

#include <box2d/b2_block_allocator.h>
#include <box2d/b2_world.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <new>
#include <utility>

#include "impacts.hpp"

namespace sleve::box2d::detail {
namespace {

/// What Box2D did for a chain against each type of shape.
std::array<b2ContactRegister, b2Shape::e_typeCount> stock{};

/// From then on the shape can follow its body.
void adopt(State& state, b2Fixture& fixture) {
    if (state.fixture != nullptr) return;
    state.fixture = &fixture;
    state.move.fill(fixture.GetBody()->GetTransform());
}

}  // namespace

void CurvedContact::Evaluate(b2Manifold* manifold, const b2Transform& a, const b2Transform& b) {
    pair.update(a, b);
    while (pair.lacks_holder() && add_carrier()) pair.update(a, b);
    const b2Manifold* found = pair.manifold_of(*this);
    // Box2D ignores an impact unless the contact that found it touches.
    if (found == nullptr && pair.deepest() != nullptr && has_found_impact()) found = pair.deepest();
    if (found != nullptr) {
        *manifold = *found;
    } else {
        manifold->pointCount = 0;
    }
}

/// Each contact costs Box2D time, and most pairs need one, so the other carriers are paired only on demand.
bool CurvedContact::add_carrier() {
    const std::optional<std::array<int32, 2>> children = pair.next_carriers();
    if (!children) return false;
    const std::size_t before = pair.holders().size();
    introduce(*m_fixtureA, (*children)[0], *m_fixtureB, (*children)[1]);
    if (pair.holders().size() == before) return false;
    // Box2D is already past the head of its list, where the new contact went.
    pair.holders().back()->Update(m_fixtureA->GetBody()->GetWorld()->GetContactManager().m_contactListener);
    return true;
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
    adopt(*state_a, *a);
    const Child kind = state_a->geometry->core.kind_of(child_a);
    if (kind == Child::jump) return nullptr;
    if (state_b != nullptr) {
        adopt(*state_b, *b);
        if (kind != state_b->geometry->core.kind_of(child_b)) return nullptr;
        // Pairs of chords are many, and Box2D uses them only for impacts and sensors.
        if (kind == Child::chord && !may_impact(*a, *b) && !a->IsSensor() && !b->IsSensor()) return nullptr;
    }
    const Partner partner{b, state_b == nullptr ? child_b : 0};
    const bool is_first = child_a == 0 && child_b == partner.child;
    if (kind == Child::carrier && !is_first) {
        const auto known = state_a->pairs.find(partner);
        if (known == state_a->pairs.end() || !known->second.has_called(child_a, child_b)) return nullptr;
    }
    Pair& pair = state_a->pairs.try_emplace(partner, *a, partner).first->second;
    auto* contact = new (allocator->Allocate(sizeof(CurvedContact)))
        CurvedContact(a, child_a, b, child_b, pair, kind == Child::carrier);
    pair.add(*contact);
    // The pair was not there to be asked when the bodies moved.
    const bool has_withdrawn = state_a->is_withdrawn || (state_b != nullptr && state_b->is_withdrawn);
    if (is_first && has_withdrawn && may_impact(*a, *b)) offer_chords(pair);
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

bool is_first_carrier(const b2Contact& contact) {
    return contact.GetChildIndexA() == 0 &&
           contact.GetChildIndexB() == static_cast<const CurvedContact&>(contact).pair.partner().child;
}

void register_contact_type() {
    static std::once_flag once;
    std::call_once(once, CurvedContact::take_over_chains);
}

}  // namespace sleve::box2d::detail
