// The contacts of one pair of bodies, at any depth.
#pragma once

#include "engine/src/contact/manifold.hpp"
#include "engine/src/query/cache_state.hpp"

namespace sleve::detail {

/// Appends the contacts, in the world and with the ids of their features. `memory` may be null.
/// Returns false if some pair of elements was too small to split, and was dropped with no proof.
bool find_contacts(const ContactProblem& problem, ContactMemory* memory, std::vector<Contact>& out);

}  // namespace sleve::detail
