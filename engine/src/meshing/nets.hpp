// From the engine's elements to the nets that the enclosure's constructions take.
#pragma once

#include "enclosure/src/facets.hpp"
#include "engine/src/geometry/element.hpp"

namespace sleve::detail::meshing {

using enclosure::Facet;
using enclosure::to_size;
using enclosure::WeightedNet;

/// The element must not be a cap.
inline WeightedNet net_of(const Element& element) {
    const Net& whole = element.net();
    WeightedNet net(whole.degree_u, whole.degree_v, whole.rational);
    for (int k = 0; k < whole.count; ++k) net[k] = {whole.point(k), whole.rational ? whole.plane(3)[k] : 1};
    net.narrow(element.rect.from, element.rect.to);
    return net;
}

/// The box of a cap's points, in the coordinates `(point - origin) * axes`.
inline Bounds cap_bounds(const Net& cap, const Vec3& origin, const Mat3& axes) {
    const Vec3 first = (cap.point(0) - origin) * axes;
    Bounds box{first, first};
    for (int k = 1; k < cap.count; ++k) {
        const Vec3 point = (cap.point(k) - origin) * axes;
        box = enclosure::joined(box, {point, point});
    }
    return box;
}

/// The parameters of a facet's corner.
inline Vec2 corner_place(std::size_t corner) { return {corner >> 1U, corner & 1U}; }

}  // namespace sleve::detail::meshing
