// From every local minimum to the contacts worth reporting.
#pragma once

#include "engine/src/contact/collector.hpp"

namespace sleve::detail {

/// Leaves in `lists.found` one candidate for each region, or its extreme points, deepest first.
void select_contacts(const ContactScene& scene, ContactLists& lists);

/// Whether neither face of the pair has an inside.
bool are_sheets(const ContactScene& scene, const Facing& facing);

}  // namespace sleve::detail
