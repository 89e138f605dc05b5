#include "impacts.hpp"

#include <box2d/b2_world.h>

#include "contact.hpp"
#include "frames.hpp"

namespace sleve::box2d::detail {
namespace {

/// The box that a chord sweeps in this step.
b2AABB swept_box(const State& state, int32 child) {
    const b2Transform& now = state.fixture->GetBody()->GetTransform();
    b2AABB box = chord_box(state.geometry->core, now, child);
    // If Box2D has yet to ask for this body's move, it starts where the last one ended.
    box.Combine(chord_box(state.geometry->core, state.move[same(state.move[1], now) ? 0 : 1], child));
    // A move from before the shape knew its fixture is only in the broad phase.
    box.Combine(state.fixture->GetAABB(child));
    return box;
}

template <class Visit>
struct ChordFinder {
    // NOLINTNEXTLINE(readability-identifier-naming): Box2D calls it by this name.
    bool QueryCallback(int32 id) {
        const auto& proxy = *static_cast<const b2FixtureProxy*>(broad_phase.GetUserData(id));
        if (proxy.fixture == state.fixture && state.geometry->core.kind_of(proxy.childIndex) == Child::chord)
            visit(proxy.childIndex, proxy.aabb);
        return true;
    }
    const b2BroadPhase& broad_phase;
    const State& state;
    const Visit& visit;
};

/// Calls `visit` with each chord whose swept box may meet `region`, and with that box.
template <class Visit>
void for_chords_in(const State& state, const b2AABB& region, const Visit& visit) {
    const b2Body& body = *state.fixture->GetBody();
    if (body.GetType() == b2_staticBody) {
        ChordFinder<Visit> finder{body.GetWorld()->GetContactManager().m_broadPhase, state, visit};
        return finder.broad_phase.Query(&finder, region);
    }
    const Core& core = state.geometry->core;
    for (int32 child = carriers; child < std::ssize(core.children); ++child) {
        if (core.kind_of(child) != Child::chord) continue;
        const b2AABB box = swept_box(state, child);
        if (b2TestOverlap(box, region)) visit(child, box);
    }
}

}  // namespace

b2AABB chord_box(const Core& core, const b2Transform& transform, int32 child) {
    const auto index = static_cast<std::size_t>(child);
    const b2Vec2 from = b2Mul(transform, core.vertices[index]);
    const b2Vec2 to = core.kind_of(child) == Child::jump ? from : b2Mul(transform, core.vertices[index + 1]);
    const b2Vec2 reach = to_box2d(Vec2(std::max(core.depth, impact_depth) + chord_error));
    return {b2Min(from, to) - reach, b2Max(from, to) + reach};
}

bool may_impact(const b2Fixture& a, const b2Fixture& b) {
    const auto stops_others = [](const b2Fixture& fixture) {
        return fixture.GetBody()->GetType() != b2_dynamicBody || fixture.GetBody()->IsBullet();
    };
    return stops_others(a) || stops_others(b);
}

void follow_body(State& state, const b2Transform& transform) {
    if (state.fixture == nullptr) return;
    b2Body& body = *state.fixture->GetBody();
    if (!body.GetWorld()->IsLocked()) return;
    state.move = {state.move[1], transform};
    if (!same(transform, body.GetTransform())) return;

    // Box2D asks no more once a body sleeps, so its chords must be there for whatever comes.
    state.is_withdrawn = body.IsAwake() && body.GetType() != b2_staticBody;
    for (b2ContactEdge* edge = body.GetContactList(); edge != nullptr; edge = edge->next) {
        b2Contact& contact = *edge->contact;
        const b2Fixture& a = *contact.GetFixtureA();
        const b2Fixture& b = *contact.GetFixtureB();
        if ((&a != state.fixture && &b != state.fixture) || !is_first_carrier(contact)) continue;
        Pair& pair = static_cast<CurvedContact&>(contact).pair;
        if (a.IsSensor() || b.IsSensor() || pair.is_crowded()) state.is_withdrawn = false;
        if (!a.IsSensor() && !b.IsSensor() && may_impact(a, b) && pair.may_have_hit()) offer_chords(pair);
    }
}

void offer_chords(const Pair& pair) {
    b2Fixture& a = pair.curved();
    b2Fixture& b = *pair.partner().fixture;
    const State* other = state_of(b);
    if (other == nullptr) {
        const int32 host_child = pair.partner().child;
        // The host's stored box may still be that of the last step, which ended where this one starts.
        b2AABB region;
        b.GetShape()->ComputeAABB(&region, b.GetBody()->GetTransform(), host_child);
        region.Combine(b.GetAABB(host_child));
        return for_chords_in(*state_of(a), region,
                             [&](int32 child, const b2AABB& /*box*/) { introduce(a, child, b, host_child); });
    }
    // A static shape's chords may be many, so they are the ones to look up.
    const bool a_is_outer = a.GetBody()->GetType() != b2_staticBody;
    const State& outer = a_is_outer ? *state_of(a) : *other;
    const State& inner = a_is_outer ? *other : *state_of(a);
    for_chords_in(outer, {no_box.upperBound, no_box.lowerBound}, [&](int32 child, const b2AABB& box) {
        for_chords_in(inner, box, [&](int32 other_child, const b2AABB& other_box) {
            if (b2TestOverlap(box, other_box)) introduce(*outer.fixture, child, *inner.fixture, other_child);
        });
    });
}

void introduce(b2Fixture& a, int32 child_a, b2Fixture& b, int32 child_b) {
    b2FixtureProxy first{no_box, &a, child_a, b2BroadPhase::e_nullProxy};
    b2FixtureProxy second{no_box, &b, child_b, b2BroadPhase::e_nullProxy};
    const_cast<b2ContactManager&>(a.GetBody()->GetWorld()->GetContactManager()).AddPair(&first, &second);
}

}  // namespace sleve::box2d::detail
