// Finds the leaf that a point is on. It only guides searches, so it need not be exact.
#pragma once

#include "bvh/src/tree.hpp"

namespace sleve::bvh {

/// The leaf whose box is nearest to the point, or the first found that is within `enough` of it.
std::uint32_t locate(const Node* nodes, const Vec3& point, double enough);

}  // namespace sleve::bvh
