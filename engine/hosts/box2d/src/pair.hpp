// Two shapes that are near each other: one query finds their contacts, which Box2D's contacts share out.
#pragma once

#include <box2d/b2_fixture.h>

#include <functional>
#include <optional>
#include <sleve/query.hpp>
#include <vector>

#include "core.hpp"
#include "engine/hosts/common/src/tracker.hpp"
#include "host_shape.hpp"

namespace sleve::box2d::detail {

class CurvedContact;

/// A whole curved shape, or one child of a shape of Box2D's.
struct Partner {
    b2Fixture* fixture;
    int32 child;
    bool operator<(const Partner& other) const {
        return fixture == other.fixture ? child < other.child : std::less()(fixture, other.fixture);
    }
};

class Pair {
public:
    Pair(b2Fixture& curved, const Partner& partner);
    Pair(const Pair&) = delete;
    Pair& operator=(const Pair&) = delete;
    ~Pair() = default;

    void add(CurvedContact& contact);
    void remove(const CurvedContact& contact);
    [[nodiscard]] const std::vector<CurvedContact*>& holders() const { return holders_; }
    [[nodiscard]] b2Fixture& curved() const { return curved_; }
    [[nodiscard]] Partner partner() const { return partner_; }

    /// Does next to nothing if nothing has changed since the last call.
    void update(const b2Transform& a, const b2Transform& b);
    /// These two return null if there is none.
    [[nodiscard]] const b2Manifold* manifold_of(const CurvedContact& contact) const;
    [[nodiscard]] const b2Manifold* deepest() const {
        return manifolds_.empty() ? nullptr : manifolds_.data();
    }
    /// The depth of that one, or 0.
    [[nodiscard]] double overlap() const { return overlap_; }

    /// Whether some manifold has no contact to hold it.
    [[nodiscard]] bool lacks_holder() const;
    /// The children for one more carrier's contact, if any are left. From then on the pair `has_called` them.
    std::optional<std::array<int32, 2>> next_carriers();
    [[nodiscard]] bool has_called(int32 child_a, int32 child_b) const;
    /// Whether there are more manifolds than the carriers can hold.
    [[nodiscard]] bool is_crowded() const { return std::ssize(manifolds_) > most_carriers(); }

    /// Whether the bodies' move since the last `update` may hide an impact. It is true once for each move.
    bool may_have_hit();

private:
    [[nodiscard]] int32 most_carriers() const { return is_b_curved_ ? carriers * carriers : carriers; }
    bool follow_host_shape();
    void find_manifolds();
    void share_out();
    [[nodiscard]] double padding() const;
    [[nodiscard]] b2Manifold::Type face() const;

    b2Fixture& curved_;
    Partner partner_;
    /// The fixtures' shapes own the curved ones.
    std::array<hosts::Collider, 2> colliders_;
    /// The `Core::width` of each shape.
    std::array<double, 2> widths_{};
    bool is_b_curved_ = false;
    std::optional<HostShape> host_;

    std::optional<std::array<b2Transform, 2>> frames_;
    hosts::Tracker tracker_;
    std::vector<Contact> contacts_;
    std::vector<b2Manifold> manifolds_;
    double overlap_ = 0;

    std::vector<CurvedContact*> holders_;
    /// For each manifold, its holder or null.
    std::vector<const CurvedContact*> assigned_;
    int32 called_carriers_ = 1;
    bool must_share_out_ = true;
};

}  // namespace sleve::box2d::detail
