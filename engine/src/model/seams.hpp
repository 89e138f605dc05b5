// Finds which faces join, and which of those sets are closed.
#pragma once

#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// Points nearer than this share of the shape's size are the same point.
inline constexpr double weld_distance = 1e-9;
/// As a share of the shape's reach: far enough from a surface to clear its welds, and near enough that
/// nothing else lies between. Two surfaces that are nearer than this are flush.
inline constexpr double flush_distance = 100 * weld_distance;

/// `flush_distance` as a length, and wider where a body's rounding or welds need it.
inline double probe_distance_of(const Body& body) {
    return std::max(flush_distance * body.reach, 64 * (body.seam_width + body.pad));
}

/// Links the model's half-edges to their twins and round their vertices, and gathers the faces into
/// components. Sets each face's `component` and `winds_backward`, each component's `closed` and `part`, and
/// the body's `seam_width`.
///
/// `numbers` gives each half-edge of a cage or a mesh the index of its first vertex, counted over all parts,
/// and any other `no_index`. `weld` is a length.
void join_faces(Model& model, std::span<const std::uint32_t> numbers, double weld);

}  // namespace sleve::detail
