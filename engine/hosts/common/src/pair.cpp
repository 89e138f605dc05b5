#include "engine/hosts/common/src/pair.hpp"

#include "enclosure/src/float_mode.hpp"

namespace sleve::hosts {
namespace {

// Shares of the pair's size.

/// Covers what other contacts add to a velocity within the step.
constexpr double least_margin = 0.002;
/// Beyond this, a contact's plane says little about the surface.
constexpr double widest_margin = 0.05;

}  // namespace

double resting_margin(const Collider& a, const Collider& b, double fall) {
    const double size = size_of(a, b);
    return std::clamp(fall, least_margin * size, widest_margin * size);
}

const Prospect& Pair::step(Mover a, Mover b, double margin) {
    const detail::IeeeMode ieee;
    prospect_.points.clear();
    prospect_.backstop.reset();
    deformations_[0].follow(a);
    deformations_[1].follow(b);
    if (std::isfinite(travel_of(a, b))) look_ahead(a, b, deformations_, margin, tracker, prospect_);
    reduce(prospect_.points, most_contacts, size_of(a, b));
    return finish(a, b);
}

const Prospect& Pair::touch(const Mover& a, const Mover& b, double margin) {
    const detail::IeeeMode ieee;
    prospect_.points.clear();
    prospect_.backstop.reset();
    for (const Contact& contact : tracker.contacts(a, a.pose, b, b.pose, {margin})) {
        if (contact.distance > margin) continue;
        prospect_.points.push_back({.on = {contact.point_a, contact.point_b},
                                    .normal = contact.normal,
                                    .distance = contact.distance,
                                    .id = contact.id,
                                    .places = {contact.location_a, contact.location_b}});
    }
    return finish(a, b);
}

const Prospect& Pair::finish(const Mover& a, const Mover& b) {
    history_.carry_over(prospect_.points, (a.size <= b.size ? a : b).pose, size_of(a, b));
    tracker.count_step();
    return prospect_;
}

}  // namespace sleve::hosts
