#include "engine/src/query/containment.hpp"

#include "bvh/src/walk.hpp"
#include "engine/src/model/seams.hpp"
#include "engine/src/model/winding.hpp"
#include "engine/src/query/nearest.hpp"

namespace sleve::detail {
namespace {

/// Looks for a point of a body that reaches into a solid through one of its holes. The solid ends there where
/// its winding number is one half, and but for a whole number, the rims alone say where that can be.
class HoleSearch {
public:
    HoleSearch(const Model& solid, const Body& body, const Frame& into, Context& context)
        : solid_(solid), body_(body), into_(into), context_(context) {}

    bool run() {
        bool is_found = false;
        const auto enters = [&](const bvh::OrientedBox& box) {
            const double radius =
                glm::length(box.half_extents) + body_.radius + bvh::float_slack * body_.reach;
            return !is_found && may_hold_boundary(into_(box.center), radius);
        };
        bvh::for_each_leaf(body_.nodes, enters, [&](std::uint32_t leaf) {
            is_found = is_found || refine(body_.element(leaf, context_.caps));
        });
        return is_found;
    }

private:
    struct Queue {
        std::vector<Element> elements;
    };

    /// As a share of the solid's reach: how far in a body may reach unseen.
    static constexpr double resolution = 1e-3;
    static constexpr double winding_error = 1e-3;

    [[nodiscard]] RimWinding winding_at(const Vec3& point, double radius) const {
        return rim_winding(solid_.rims,
                           {point, glm::normalize(Vec3(0.5377, 0.3183, 0.7807)), winding_error, radius});
    }

    [[nodiscard]] bool may_hold_boundary(const Vec3& center, double radius) const {
        const Vec3 in_shape = center + solid_.body.origin;
        if (glm::distance(in_shape, glm::clamp(in_shape, solid_.info.bounds.min, solid_.info.bounds.max)) >
            radius)
            return false;
        const RimWinding found = winding_at(center, radius);
        return !(std::abs(std::remainder(found.value - 0.5, 1)) > found.error + radius * found.slope);
    }

    /// The point of a ball at which the winding number is highest, to first order.
    [[nodiscard]] Vec3 deepest_of(const Vec3& center, double radius) const {
        Vec3 rise{0};
        for (int axis = 0; axis < 3 && radius > 0; ++axis) {
            const Vec3 step = radius / 8 * Mat3(1)[axis];
            rise[axis] =
                std::remainder(winding_at(center + step, 0).value - winding_at(center - step, 0).value, 1);
        }
        return center + radius * unit_or(rise, Vec3(0));
    }

    /// Coarse pieces first, so that a search that runs out of steps has missed only shallow places.
    bool refine(const Element& leaf) {
        auto& queue = context_.scratch<Queue>().elements;
        queue.assign(1, leaf);
        constexpr std::size_t most_pieces = 256;
        for (std::size_t next = 0; next < std::min(queue.size(), most_pieces); ++next) {
            const Element element = queue[next];
            if (element.is_cap()) {
                if (span_of(*element.patch) <= resolution * solid_.body.reach) continue;
                for (const Patch& child : context_.caps.children(*body_.rules, *element.patch))
                    queue.push_back({&child});
                continue;
            }
            const Bounds box = context_.simd.extents(element.net(), element.rect, Mat3(1));
            const double half = glm::distance(box.min, box.max) / 2;
            const double radius = body_.radius_of(element);
            if (!may_hold_boundary(into_((box.min + box.max) / 2.0), half + radius)) continue;
            const Jet jet = element.evaluate(context_.simd, element.rect.middle());
            if (is_inside(solid_, deepest_of(into_(jet.p), radius), context_, false)) return true;
            const int direction =
                squared(jet.v * element.rect.size().y) > squared(jet.u * element.rect.size().x) ? 1 : 0;
            if (half > resolution * solid_.body.reach)
                queue.insert(queue.end(), {element.half(direction, 0), element.half(direction, 1)});
        }
        return false;
    }

    const Model& solid_;
    const Body& body_;
    const Frame& into_;
    Context& context_;
};

/// Whether a component lies level with the plane z = 0 of another frame, its radius aside.
bool lies_in_plane(const Model& model, std::size_t component, const Frame& into, double slack,
                   const Kernels& simd) {
    const Vec3 up = into.unturn({0, 0, 1});
    return std::ranges::all_of(model.patches, [&](const Patch& patch) {
        return model.body.face(patch).component != component ||
               Element{&patch}.thickness(simd, up) <= 2 * slack;
    });
}

}  // namespace

bool lies_within(Context& context, const Placed& inner, const Placed& outer, bool half_spaces_too) {
    const Model& solid = outer.model;
    const bool has_planes = half_spaces_too && !solid.planes.empty();
    if (!has_planes && !solid.has_solid && !solid.has_region) return false;
    const Frame into = BodyPair(solid.body, outer.world, inner.model.body, inner.world).b_to_a;
    const Vec3 slack{weld_distance * solid.body.reach};
    const Vec3 low = solid.info.bounds.min - solid.body.origin - slack;
    const Vec3 high = solid.info.bounds.max - solid.body.origin + slack;
    // A piece that meets no surface is wholly inside or wholly outside, so any one point of it decides.
    const auto is_in_bounds = [&](const Vec3& landmark) {
        const Vec3 point = into(landmark);
        return has_planes || glm::clamp(point, low, high) == point;
    };
    for (std::size_t component = 0; component < inner.model.landmarks.size(); ++component) {
        const auto& points = inner.model.landmarks[component];
        if (!solid.has_holes() && !std::all_of(points.begin(), points.end(), is_in_bounds)) continue;
        const auto is_in = [&](bool regions_too) {
            return is_inside(solid, into(points[0]), context, half_spaces_too, regions_too);
        };
        // What only passes through a region meets no more than its outline, wherever its landmark is.
        if (is_in(true) &&
            (!solid.has_region || lies_in_plane(inner.model, component, into, slack.z, context.simd) ||
             is_in(false)))
            return true;
    }
    const Body& body = inner.model.body;
    if (solid.has_holes() && inner.model.has_body() && HoleSearch(solid, body, into, context).run())
        return true;
    return half_spaces_too &&
           std::any_of(inner.model.planes.begin(), inner.model.planes.end(), [&](const Plane& plane) {
               return is_inside(solid, into(plane.normal * plane.offset - inner.model.body.origin), context,
                                true, false);
           });
}

bool bodies_meet(const Body& first, const Body& second, double distance) {
    Context context(CollideOptions{}.budget);
    NearestSearch search(context, {.tolerance = distance / 2, .enough = distance, .farthest = distance / 2});
    search.search(BodyPair(first, {}, second, {}));
    return search.has_enough() || search.has_unresolved() || search.lower() < distance / 2;
}

}  // namespace sleve::detail
