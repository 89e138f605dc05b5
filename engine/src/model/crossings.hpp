// How often surfaces and outlines wind round a point, by the signed crossings of a ray.
#pragma once

#include <functional>

#include "engine/src/model/model.hpp"

namespace sleve::detail {

struct Winding {
    /// A component of surfaces, or a `Face::region` of curves.
    std::uint32_t owner;
    int count;
};

struct Windings {
    /// Those that are not zero. They last until the context's next ray.
    std::span<const Winding> windings;
    /// The ray that they were counted on. It starts at the point, or if that is on a surface, just beside it.
    Vec3 origin, direction;
};

using FaceFilter = std::function<bool(const Face&)>;

/// The crossings, by `Face::normal_sign`, of the surfaces that bound a solid, or else of those that `only`
/// picks. For a closed component, that is how often it winds round the point, which is in the body's
/// coordinates. The ray is proved to stay clear of every weld. Each value of `choice` starts with other rays.
Windings surface_windings(const Body& body, const Vec3& point, Context& context,
                          const FaceFilter* only = nullptr, int choice = 0);

/// The same for the closed loops of planar curves.
std::span<const Winding> outline_windings(const Model& model, const Vec2& point, Context& context);

}  // namespace sleve::detail
