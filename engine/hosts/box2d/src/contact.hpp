// The type of contact that Box2D makes whenever a curved shape is involved.
#pragma once

#include <box2d/b2_contact.h>

#include <cstddef>

namespace sleve::box2d::detail {

class Pair;

/// Holds one of its pair's manifolds, or none. As Box2D calls `Evaluate` before it does anything else
/// with a contact, events, warm starts and sleep all follow the curves.
class CurvedContact final : public b2Contact {
public:
    CurvedContact(b2Fixture* a, int32 child_a, b2Fixture* b, int32 child_b, Pair& owner, bool carrier)
        : b2Contact(a, child_a, b, child_b), pair(owner), is_carrier(carrier) {}

    void Evaluate(b2Manifold* manifold, const b2Transform& a, const b2Transform& b) override;

    Pair& pair;
    const bool is_carrier;
    /// Its place in the pair's list.
    std::size_t index = 0;

private:
    friend void register_contact_type();

    bool add_carrier();
    [[nodiscard]] bool has_found_impact() const;

    static b2Contact* create(b2Fixture* a, int32 child_a, b2Fixture* b, int32 child_b,
                             b2BlockAllocator* allocator);
    static void destroy(b2Contact* contact, b2BlockAllocator* allocator);
    static void take_over_chains();
};

/// Whether a `CurvedContact` is the one that each pair has for as long as its boxes overlap.
bool is_first_carrier(const b2Contact& contact);

/// Safe to call again.
void register_contact_type();

}  // namespace sleve::box2d::detail
