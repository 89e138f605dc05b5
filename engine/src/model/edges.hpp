// What is proved along edges and at vertices: their kinds, their normals, and how well two faces fit.
#pragma once

#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// The most by which two half-edges of surfaces differ at matching parameters. Neither may be a cage's.
double gap_between(const Body& body, std::uint32_t first, std::uint32_t second, bool same_way,
                   CapStore& caps);

/// No two points of a half-edge are farther apart than this. It may not be a cage's.
double extent_of(const Body& body, std::uint32_t half_edge, CapStore& caps);

/// The unit direction in which a curve's net leaves through one end.
Vec3 way_out(const Net& net, int end);

/// Sets the `kind` of each half-edge that has a twin, and the `smooth_sides` of the patches along every edge.
/// The faces must have their final signs.
void classify_edges(Model& model);

/// Holds the normals of the faces on both sides, by `Face::normal_sign`, all along an edge of a surface, and
/// so every normal between them. `speck` is as in `Element::normal_cone`.
Cone edge_normals(const Body& body, std::uint32_t half_edge, CapStore& caps, double speck);

/// Likewise for the faces round a vertex, at the vertex.
Cone vertex_normals(const Body& body, std::uint32_t vertex, CapStore& caps, double speck);

}  // namespace sleve::detail
