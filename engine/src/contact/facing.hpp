// Drops pairs of boxes whose surfaces do not face each other, so that a wide margin costs little.
#pragma once

#include "engine/src/contact/problem.hpp"

namespace sleve::detail {

/// At a contact the two normals are opposed, and lie along the line between the points. Each small box of a
/// tree has a round cone that holds its normals, which the first query to need it leaves in the model.
class FacingTest {
public:
    FacingTest(const ContactProblem& problem, const BodyPair& pair) : problem_(problem), pair_(pair) {}

    /// Of the `open` lanes, those that may hold a contact or lie level with one.
    [[nodiscard]] unsigned lanes(bvh::Boxes a, bvh::Boxes b, unsigned open) const;

private:
    struct Region;
    [[nodiscard]] Region region_of(int side, const bvh::Node& node, int slot) const;

    const ContactProblem& problem_;
    const BodyPair& pair_;
};

}  // namespace sleve::detail
