// From the candidates of a search to the few contacts that hold the bodies.
#pragma once

#include "engine/src/contact/outline.hpp"

namespace sleve::detail {

/// Groups the candidates into regions, and appends the lowest point or the outline of each.
/// `pruned_radius` is the search's: a region goes on across holes that wide.
void add_manifold(const ContactProblem& problem, const PairSolver& solver, std::vector<Candidate>& candidates,
                  double pruned_radius, std::vector<ManifoldPoint>& out);

/// Keeps `count` of the contacts, which must be sorted: the deepest, and then those that differ most.
void reduce(std::vector<Contact>& contacts, std::size_t count, double scale);

}  // namespace sleve::detail
