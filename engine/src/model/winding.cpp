#include "engine/src/model/winding.hpp"

#include "engine/src/model/seams.hpp"

namespace sleve::detail {

bool is_solid_within(const Model& model, std::span<const Winding> windings) {
    return std::ranges::any_of(windings, [&](const Winding& outer) {
        const Component& component = model.components[outer.owner];
        return component.closed && !component.is_cavity &&
               std::ranges::none_of(windings, [&](const Winding& inner) {
                   return model.components[inner.owner].container == outer.owner;
               });
    });
}

bool is_filled(const Model& model, const Vec2& point, Context& context) {
    return std::ranges::any_of(outline_windings(model, point, context), [&](const Winding& winding) {
        const bool is_nonzero =
            winding.owner > 0 &&
            std::get<Region>(model.parts[winding.owner - 1]).fill_rule == FillRule::nonzero;
        return is_nonzero || winding.count % 2 != 0;
    });
}

bool is_inside(const Model& model, const Vec3& point, Context& context, bool half_spaces_too,
               bool regions_too) {
    const Vec3 in_shape = point + model.body.origin;
    for (const Plane& plane : model.planes) {
        if (half_spaces_too && glm::dot(plane.normal, in_shape) <= plane.offset) return true;
    }
    const Bounds& bounds = model.info.bounds;
    const Vec3 slack{weld_distance * model.body.reach};
    if (glm::clamp(in_shape, bounds.min - slack, bounds.max + slack) != in_shape) return false;
    if (model.has_solid && is_solid_within(model, surface_windings(model.body, point, context).windings))
        return true;
    return regions_too && model.has_region && std::abs(in_shape.z) <= slack.z &&
           is_filled(model, Vec2(point), context);
}

bool is_inside(const Model& model, const Vec3& point, bool half_spaces_too) {
    Context context(0);
    return is_inside(model, point, context, half_spaces_too);
}

}  // namespace sleve::detail
