// How often surfaces and outlines wind round a point, by the signed crossings of a ray.
#pragma once

#include <functional>

#include "engine/src/model/model.hpp"

namespace sleve::detail {

struct Winding {
    /// A component of surfaces. For curves, twice their `Face::region`, plus 1 if that `fills_nonzero`.
    std::uint32_t owner;
    int count;
};

struct Windings {
    /// Those that are not zero. They last until the context's next ray.
    std::span<const Winding> windings;
    /// The ray that they were counted on. It starts at the point, or if that is on a surface, just beside it.
    Vec3 origin, direction;
};

/// Adds to its owner's count, and drops one that comes to zero.
void add_winding(std::vector<Winding>& windings, const Winding& more);

using FaceFilter = std::function<bool(const Face&)>;

/// The crossings, by `Face::normal_sign`, of the surfaces that bound a solid, or else of those that `only`
/// picks. For a closed component, that is how often it winds round the point, which is in the body's
/// coordinates. The ray is proved to stay clear of every weld. Each value of `choice` starts with other rays.
Windings surface_windings(const Model& model, const Vec3& point, Context& context,
                          const FaceFilter* only = nullptr, int choice = 0);

/// The same for the closed loops of planar curves.
std::span<const Winding> outline_windings(const Model& model, const Vec2& point, Context& context);

struct LineHit {
    double distance;
    /// 1 where the line runs with S_u × S_v, and -1 where against.
    int sign;
};

/// Calls `visit` with each leaf near a whole line, which runs along the last of the axes, and with the places
/// where it crosses the leaf's surface or planar curve. Those are measured from `nearest`, the line's nearest
/// point to the body's origin. They are not proved: two that are very close together, as on a grazing line,
/// may be left out.
void for_each_leaf_on_line(const Body& body, const Vec3& nearest, const Mat3& axes, Context& context,
                           const std::function<void(const Element&, std::span<const LineHit>)>& visit);

}  // namespace sleve::detail
