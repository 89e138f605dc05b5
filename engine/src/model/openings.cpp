// Why a shape is not closed, and where.
#include "enclosure/src/float_mode.hpp"
#include "engine/src/model/model.hpp"

namespace sleve {

std::vector<Opening> openings(const Shape& shape) {
    const detail::IeeeMode ieee;
    const detail::Model& model = shape.model();
    const detail::Body& body = model.body;
    detail::Context context(0);
    std::vector<Opening> found;
    const auto add = [&](Opening::Cause cause, const detail::Patch& patch, const Vec2& at, double length) {
        found.push_back(
            {cause, body.origin + context.simd.jet(patch.net, at).p, body.locate(patch, at), length});
    };

    std::vector<bool> is_listed(model.components.size());
    const detail::Rims rims = detail::trace_rims(model);
    for (const detail::RimLoop& loop : rims.loops) {
        const detail::SidePlace place = body.side_place({loop.half_edge, 0.5}, 1, context.caps);
        const bool has_sides = loop.last_point - loop.first_point > 1;
        is_listed[body.face(*place.patch).component] = true;
        const bool is_joined = body.half_edges[loop.half_edge].twin != detail::no_index;
        add(is_joined ? Opening::Cause::one_sided : Opening::Cause::rim, *place.patch, place.at,
            has_sides ? rims.runs[loop.first_run].length : 0);
    }
    for (const detail::Face& face : model.faces) {
        const detail::Patch& patch = model.patches[face.first_patch];
        const bool can_bound = face.region >= 0 || patch.net.is_surface();
        // An open surface with no rim has shrunk to a point.
        const bool is_point = patch.net.is_surface() && !model.components[face.component].closed;
        if (face.radius == 0 && (!can_bound || is_point) && !is_listed[face.component]) {
            is_listed[face.component] = true;
            add(Opening::Cause::no_area, context.caps.bezier_within(*body.rules, patch), Vec2(0), 0);
        }
        for (std::uint32_t end = 0; end < 2 && face.region >= 0; ++end) {
            const detail::SidePlace place = body.side_place({face.first_half_edge + end, 0}, 1, context.caps);
            if (place.kind == detail::EdgeKind::rim)
                add(Opening::Cause::loose_end, *place.patch, place.at, 0);
        }
    }
    std::ranges::stable_sort(found, std::greater(), &Opening::length);
    return found;
}

}  // namespace sleve
