// Exact contacts, in the form that Box2D's solver reads.
#pragma once

#include <box2d/b2_collision.h>

#include <sleve/query.hpp>
#include <vector>

namespace sleve::box2d::detail {

/// One of the two shapes.
struct Side {
    b2Transform frame;
    /// The shape's `m_radius`, which the solver takes off every separation.
    double radius;
};

/// Replaces `out` with manifolds that hold all of `contacts`, deepest first, and uses those up. The
/// contacts run from surface to surface. Two that lie in one tangent share a manifold, which the solver
/// then solves as a block.
///
/// While it corrects positions, the solver takes one body for a line and the other for a point.
/// `face` says which is the line.
void make_manifolds(std::vector<Contact>& contacts, const Side& a, const Side& b, b2Manifold::Type face,
                    std::vector<b2Manifold>& out);

}  // namespace sleve::box2d::detail
