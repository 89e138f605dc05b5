// Contacts by way of the certified `distance` and `collide`, for where the search for minima falls short.
#pragma once

#include <sleve/query.hpp>

namespace sleve::detail {

/// Two shapes in the world, with the tolerance and the work counters of their query.
struct PosedPair {
    const Shape& a;
    const Pose& pose_a;
    const Shape& b;
    const Pose& pose_b;
    double tolerance;
    Work& work;
};

/// When no minimum was found: proves the shapes farther apart than the margin, or gives the contact that was
/// missed. If that search cannot finish, it says so in `status`.
std::optional<Contact> missed_contact(const PosedPair& shapes, const ContactOptions& options, Status& status);

/// The minimum next to a rough contact: lifts B just clear along the normal, and measures from there.
/// Empty if that does not part the shapes.
std::optional<Contact> settled(const PosedPair& shapes, const Contact& rough);

/// For shapes that overlap deeply: a translation of B that is proved to part them, the shortest of a few.
Contact way_out(const PosedPair& shapes);

}  // namespace sleve::detail
