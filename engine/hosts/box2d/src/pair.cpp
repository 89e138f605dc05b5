#include "pair.hpp"

#include <algorithm>

#include "contact.hpp"
#include "enclosure/src/float_mode.hpp"
#include "frames.hpp"
#include "manifolds.hpp"
#include "state.hpp"

namespace sleve::box2d::detail {
namespace {

/// A body that moves less than this share of its width cannot jump over anything, so whatever it hits it
/// still overlaps at the end of the step.
constexpr double safe_move = 0.25;
/// An overlap that Box2D's search for impacts would leave alone, and that resting contact stays under.
constexpr double safe_overlap = 2 * double{b2_linearSlop};

bool share_a_point(const b2Manifold& a, const b2Manifold& b) {
    for (int32 i = 0; i < a.pointCount; ++i) {
        for (int32 j = 0; j < b.pointCount; ++j) {
            if (a.points[i].id.key == b.points[j].id.key) return true;
        }
    }
    return false;
}

/// Whether the contact is sure to outlive this step: the broad phase's boxes contain these.
bool lasts(const b2Contact& contact) {
    return b2TestOverlap(contact.GetFixtureA()->GetAABB(contact.GetChildIndexA()),
                         contact.GetFixtureB()->GetAABB(contact.GetChildIndexB()));
}

}  // namespace

Pair::Pair(b2Fixture& curved, const Partner& partner) : curved_(curved), partner_(partner) {
    colliders_[0] = hosts::collider_of(state_of(curved)->geometry->shape);
    // Queries in the plane are cheap, and a cam turns slowly enough to show a stale normal.
    tracker_.unnoticed_drift = 1e-4;
    widths_[0] = state_of(curved)->geometry->core.width;
    if (const State* other = state_of(*partner.fixture)) {
        widths_[1] = other->geometry->core.width;
        colliders_[1] = hosts::collider_of(other->geometry->shape);
        is_b_curved_ = true;
    }
}

void Pair::add(CurvedContact& contact) {
    contact.index = holders_.size();
    holders_.push_back(&contact);
    must_share_out_ |= std::find(assigned_.begin(), assigned_.end(), nullptr) != assigned_.end();
}

void Pair::remove(const CurvedContact& contact) {
    holders_.back()->index = contact.index;
    holders_[contact.index] = holders_.back();
    holders_.pop_back();
    must_share_out_ |= manifold_of(contact) != nullptr;
    // The carriers have one box, so when one contact of theirs goes, the others are about to.
    if (contact.is_carrier) called_carriers_ = 1;
}

void Pair::update(const b2Transform& a, const b2Transform& b) {
    if (follow_host_shape() || !frames_ || !same(a, (*frames_)[0]) || !same(b, (*frames_)[1])) {
        frames_ = {a, b};
        find_manifolds();
        must_share_out_ = true;
    }
    if (must_share_out_) share_out();
    must_share_out_ = false;
}

const b2Manifold* Pair::manifold_of(const CurvedContact& contact) const {
    const auto place = std::find(assigned_.begin(), assigned_.end(), &contact);
    return place == assigned_.end() ? nullptr : manifolds_.data() + (place - assigned_.begin());
}

bool Pair::lacks_holder() const { return std::ranges::find(assigned_, nullptr) != assigned_.end(); }

std::optional<std::array<int32, 2>> Pair::next_carriers() {
    if (called_carriers_ == most_carriers()) return std::nullopt;
    const int32 next = called_carriers_++;
    return std::array{next % carriers, is_b_curved_ ? next / carriers : partner_.child};
}

bool Pair::has_called(int32 child_a, int32 child_b) const {
    return child_a + (is_b_curved_ ? carriers * child_b : 0) < called_carriers_;
}

bool Pair::may_have_hit() {
    const b2Body& a = *curved_.GetBody();
    const b2Body& b = *partner_.fixture->GetBody();
    if (!frames_) return true;
    if (same(a.GetTransform(), (*frames_)[0]) && same(b.GetTransform(), (*frames_)[1])) return false;
    const auto& [first, second] = colliders_;
    const double move = hosts::drift_between(first, second, to_sleve(b2MulT((*frames_)[0], (*frames_)[1])),
                                             to_sleve(b2MulT(a.GetTransform(), b.GetTransform())));
    const double width = std::min(a.GetType() == b2_dynamicBody ? widths_[0] : first.size,
                                  b.GetType() == b2_dynamicBody ? widths_[1] : second.size);
    // The next step starts with this query, so it costs nothing more.
    update(a.GetTransform(), b.GetTransform());
    return move > safe_move * width || overlap_ > safe_overlap;
}

/// Returns whether shape B has changed.
bool Pair::follow_host_shape() {
    if (is_b_curved_) return false;
    const HostShape now(*partner_.fixture->GetShape(), partner_.child);
    if (host_ == now) return false;
    host_ = now;
    widths_[1] = now.width();
    colliders_[1] = host_->collider();
    tracker_.forget();
    return true;
}

/// What keeps shapes apart that have too little depth between their cores for an impact to be found.
double Pair::padding() const {
    return std::max(0.0,
                    impact_depth - curved_.GetShape()->m_radius - partner_.fixture->GetShape()->m_radius);
}

/// A circle is exactly a point with a radius. Otherwise the line stays truer on the body that turns less.
b2Manifold::Type Pair::face() const {
    const auto spin = [](const b2Fixture& fixture) {
        return std::abs(fixture.GetBody()->GetAngularVelocity());
    };
    const bool on_b =
        partner_.fixture->GetType() != b2Shape::e_circle && spin(*partner_.fixture) < spin(curved_);
    return on_b ? b2Manifold::e_faceB : b2Manifold::e_faceA;
}

void Pair::find_manifolds() {
    const sleve::detail::IeeeMode ieee;
    const Side a{(*frames_)[0], curved_.GetShape()->m_radius};
    const Side b{(*frames_)[1], partner_.fixture->GetShape()->m_radius};
    colliders_[0].skin = padding();
    // Box2D checks no shape. The query refuses an invalid one, which then touches nothing.
    const auto found =
        tracker_.contacts(colliders_[0], to_sleve(a.frame), colliders_[1], to_sleve(b.frame), {});
    contacts_.assign(found.begin(), found.end());
    tracker_.count_step();
    std::erase_if(contacts_, [&](const Contact& contact) {
        return contact.distance > 0 || (host_ && !host_->admits(local_direction(b.frame, -contact.normal)));
    });
    overlap_ = contacts_.empty() ? 0 : -contacts_.front().distance;
    make_manifolds(contacts_, a, b, face(), manifolds_);
}

/// A manifold stays where it was, so that its impulses carry over. A new one goes to a carrier if it can,
/// and to one that touches already, so that the user sees no needless events.
void Pair::share_out() {
    assigned_.assign(manifolds_.size(), nullptr);
    for (const bool only_where_it_was : {true, false}) {
        for (std::size_t i = 0; i < manifolds_.size(); ++i) {
            if (assigned_[i] != nullptr) continue;
            int best = -1;
            for (const CurvedContact* holder : holders_) {
                const int rank = (holder->is_carrier ? 2 : 0) + (holder->IsTouching() ? 1 : 0);
                if (rank <= best ||
                    (only_where_it_was && !share_a_point(*holder->GetManifold(), manifolds_[i])))
                    continue;
                if (manifold_of(*holder) != nullptr || !lasts(*holder)) continue;
                assigned_[i] = holder;
                best = rank;
            }
        }
    }
}

}  // namespace sleve::box2d::detail
