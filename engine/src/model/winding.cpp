#include "engine/src/model/winding.hpp"

#include "engine/src/model/seams.hpp"

namespace sleve::detail {
namespace {

struct Surroundings {
    std::span<const Winding> windings;
    double of_open_surfaces;
};

Surroundings surroundings_of(const Model& model, const Vec3& point, Context& context, double accuracy) {
    constexpr int most_choices = 4;
    // Most points are far from one half, and a rough sum shows that.
    constexpr double rough = 1e-2;
    for (int choice = 0;; ++choice) {
        const Windings ray = surface_windings(model, point, context, nullptr, choice);
        if (!model.has_holes()) return {ray.windings, 0};
        int crossings = 0;
        for (const Winding& winding : ray.windings)
            crossings += model.components[winding.owner].closed ? 0 : winding.count;
        RimWinding rims;
        const double first = accuracy > 0 ? accuracy : rough;
        for (const double allowed : {first, first / 1e2, first / 1e4, 0.0}) {
            rims = rim_winding(model.rims, {ray.origin, ray.direction, allowed});
            if (!rims.is_clear || std::abs(crossings + rims.value - 0.5) > rims.error) break;
        }
        if (rims.is_clear || choice + 1 == most_choices) return {ray.windings, crossings + rims.value};
    }
}

}  // namespace

bool is_solid_within(const Model& model, std::span<const Winding> windings) {
    return std::ranges::any_of(windings, [&](const Winding& outer) {
        const Component& component = model.components[outer.owner];
        return component.closed && !component.is_cavity &&
               std::ranges::none_of(windings, [&](const Winding& inner) {
                   return model.components[inner.owner].container == outer.owner;
               });
    });
}

bool is_hollowed(const Model& model, std::span<const Winding> windings) {
    return std::ranges::any_of(windings, [&](const Winding& winding) {
        return model.components[winding.owner].is_cavity &&
               model.components[winding.owner].container == no_index;
    });
}

double open_winding(const Model& model, const Vec3& point, Context& context, double accuracy) {
    return surroundings_of(model, point, context, accuracy).of_open_surfaces;
}

bool is_filled(const Model& model, const Vec2& point, Context& context) {
    return std::ranges::any_of(outline_windings(model, point, context), [&](const Winding& winding) {
        const bool is_nonzero = winding.owner % 2 == 1;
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
    if (model.has_solid) {
        const auto [windings, of_open_surfaces] = surroundings_of(model, point, context, 0);
        if (is_solid_within(model, windings) || (of_open_surfaces > 0.5 && !is_hollowed(model, windings)))
            return true;
    }
    return regions_too && model.has_region && std::abs(in_shape.z) <= slack.z &&
           is_filled(model, Vec2(point), context);
}

}  // namespace sleve::detail
