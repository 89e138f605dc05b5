// `raycast`: the tree finds the leaves near the ray, and each is settled or split.
#include <sleve/query.hpp>

#include "bvh/src/ray_boxes.hpp"
#include "enclosure/src/float_mode.hpp"
#include "engine/src/geometry/normal.hpp"
#include "engine/src/model/leaves.hpp"
#include "engine/src/model/seams.hpp"
#include "engine/src/query/ray/line.hpp"
#include "engine/src/solve/placement.hpp"

namespace sleve::detail {
namespace {

/// A share of a distance. It covers converting the distance to a float, and the products of the box test.
constexpr double float_margin = 1e-6;
/// Lengths between which floats neither underflow nor overflow.
constexpr double least_float = 1e-30;
constexpr double most_float = 1e30;

struct RayGoal {
    double tolerance;
    /// The ray's thickness. What comes this near is not missed, and what is hit is within four times this.
    double near;
    double farthest;
    bool any_hit;
};

/// Distances count from the line's origin, and the result's normal is in the body's coordinates.
class RaySearch {
public:
    RaySearch(Context& context, const Body& body, const Line& line, const RayGoal& goal, RayHit& result)
        : context_(context), body_(body), line_(line), goal_(goal), result_(result) {
        for (int k = 0; k < 3; ++k) {
            boxes_.origin[k] = static_cast<float>(line.origin[k]);
            boxes_.direction[k] = static_cast<float>(line.direction()[k]);
        }
        boxes_.thickness = static_cast<float>(body.radius + goal.near + 4 * bvh::float_slack * body.reach);
        set_cutoff(goal.farthest);
    }

    /// Returns whether it hit.
    bool run() {
        bvh::walk(body_.nodes, *this);
        if (!has_hit_) return false;
        result_.normal = normal();
        result_.location = best_ != nullptr ? body_.locate(*best_, foot_.at) : Location{};
        return true;
    }

    unsigned test(const bvh::Node& node, bvh::Slots& out) {
        const unsigned open = bvh::ray_boxes(boxes_, node, out);
        if (context_.spend_node()) return open;
        for (int slot = 0; slot < node.slots(); ++slot) {
            if ((open >> slot & 1U) != 0)
                give_up(nullptr, {}, out.lower[slot] * (1 - float_margin), Status::budget_exhausted);
        }
        return 0;
    }
    [[nodiscard]] float cutoff() const { return boxes_.cutoff; }
    void leaf(std::uint32_t index, float /*enter*/) {
        ++context_.work.leaves;
        const Element element = body_.element(index, context_.caps);
        radius_ = body_.radius_of(element);
        refine(element, {0, goal_.farthest}, 0);
    }

private:
    void set_cutoff(double distance) {
        cutoff_ = distance;
        boxes_.cutoff =
            distance < 0
                ? -std::numeric_limits<float>::infinity()
                : static_cast<float>(std::min(distance, most_float) * (1 + float_margin) + least_float);
    }

    [[nodiscard]] double width() const { return radius_ + goal_.near; }

    void record(const Patch* patch, const RayFoot& foot, double distance) {
        if (has_hit_ && distance >= result_.distance) return;
        has_hit_ = true;
        best_ = patch;
        foot_ = foot;
        result_.distance = distance;
        // Inside the tolerance, so that rounding cannot carry the hit beyond it.
        const double earlier = 0.9 * goal_.tolerance;
        set_cutoff(goal_.any_hit && result_.status == Status::converged
                       ? -infinity
                       : std::min(cutoff_, distance - earlier));
    }

    /// Leaves an element undecided, which counts as a hit where the ray first might meet it.
    void give_up(const Element& element, const Stretch& stretch, Status why) {
        const Stretch inside = clip(element, stretch);
        if (!inside.is_empty())
            give_up(element.patch, line_.foot(simd_, element, element.rect.middle()), inside.enter, why);
    }

    /// A box that is left undecided has no patch.
    void give_up(const Patch* patch, const RayFoot& foot, double enter, Status why) {
        result_.status = why;
        record(patch, foot, enter);
        // Even for `any_hit`, since the distance then says how far the ray is clear.
        set_cutoff(std::nextafter(result_.distance, -infinity));
    }

    [[nodiscard]] Stretch clip(const Element& element, const Stretch& stretch) const {
        return line_.clip({stretch.enter, std::min(stretch.leave, cutoff_)},
                          box_around(body_, element, context_.caps), width());
    }

    /// From the foot to where the ray enters its ball, or passes nearest, in the line's frame.
    [[nodiscard]] Vec3 way_to_ray(const Element& element, const Vec3& point, double& distance) const {
        const double ball = element.is_surface() ? 0 : radius_ + 2 * goal_.near;
        const double inside = ball * ball - point.x * point.x - point.y * point.y;
        distance = std::clamp(point.z - (inside > 0 ? std::sqrt(inside) : 0), 0.0, goal_.farthest);
        return Vec3(0, 0, distance) - point;
    }

    /// Whether the ray, up to the cutoff, stays beyond the element along a unit direction.
    [[nodiscard]] bool stays_beyond(const Element& element, const Vec2& at, const Vec3& direction,
                                    const Stretch& stretch) const {
        const double rise = glm::dot(direction, line_.direction());
        const double lowest = rise < 0 ? std::min(stretch.leave, cutoff_) : stretch.enter;
        return glm::dot(direction, line_.origin) + rise * lowest >
               element.support_bound(simd_, direction, at) + width();
    }

    /// Whether whatever the ray could meet in the element is past the cutoff, or before the stretch.
    [[nodiscard]] bool is_settled(const Element& element, const RayFoot& foot, const Stretch& stretch) const {
        const std::optional<Rect> places = line_.places_within(element, foot, width());
        if (!places) return true;
        const Vec3& way = line_.direction();
        const double start = glm::dot(way, line_.origin);
        if (foot.point.z < stretch.enter)
            return simd_.hull_bound(element.net(), *places, way) - start + width() < stretch.enter;
        return -simd_.hull_bound(element.net(), *places, -way) - start - width() > cutoff_;
    }

    void refine(const Element& element, const Stretch& stretch, int depth) {
        if (stretch.enter > std::min(stretch.leave, cutoff_)) return;
        context_.work.depth = std::max(context_.work.depth, depth);
        if (!context_.spend()) {
            give_up(element, stretch, Status::budget_exhausted);
        } else if (depth == deepest_split / 2 || element.patch->level >= deepest_level) {
            give_up(element, stretch, Status::precision_limit);
        } else {
            element.is_cap() ? refine_cap(element, stretch, depth + 1)
                             : refine_net(element, stretch, depth + 1);
        }
    }

    void refine_cap(const Element& cap, const Stretch& stretch, int depth) {
        context_.caps.for_each_child(*body_.rules, *cap.patch, [&](const Patch& child) {
            refine({&child}, clip({&child}, stretch), depth);
        });
    }

    void refine_net(const Element& element, const Stretch& stretch, int depth) {
        const RayFoot foot = element.is_surface() ? line_.surface_foot(context_, element, goal_.near)
                                                  : line_.curve_foot(context_, element, radius_);
        double distance = 0;
        const Vec3 to_ray = way_to_ray(element, foot.point, distance);
        const double reach = radius_ + 4 * goal_.near;
        const bool touches = squared(to_ray) <= reach * reach;
        if (touches) record(element.patch, foot, distance);
        if (cutoff_ < stretch.enter || (radius_ == 0 && is_settled(element, foot, stretch))) return;
        if (stays_beyond(element, foot.at, line_.axes * unit_or(to_ray, {0, 0, -1}), stretch)) return;

        const int direction = direction_to_split(element, touches);
        if (direction < 0) {
            give_up(element, stretch, Status::precision_limit);
            return;
        }
        const Element halves[2]{element.half(direction, 0), element.half(direction, 1)};
        const Stretch inside[2]{clip(halves[0], stretch), clip(halves[1], stretch)};
        const int first = inside[1].enter < inside[0].enter ? 1 : 0;
        for (const int which : {first, 1 - first}) refine(halves[which], inside[which], depth);
    }

    /// A near miss is proved by narrowing the element as the ray sees it, and a first touch by shortening it.
    [[nodiscard]] int direction_to_split(const Element& element, bool touches) const {
        const RayFoot middle = line_.foot(simd_, element, element.rect.middle());
        // How much length along the ray counts for a miss, and length in parameters for either.
        constexpr double depth_share = 1e-3;
        constexpr double parameter_share = 1e-9;
        const Vec3 weights{1, 1, touches ? 1 : depth_share};
        const Vec2 size = element.rect.size();
        Vec2 length =
            Vec2(glm::length(middle.along_u * weights), glm::length(middle.along_v * weights)) * size;
        // A tangent can vanish in the middle of a long element, so neither side may outlast the other for
        // ever.
        length += parameter_share * (length.x + length.y + goal_.near) / (size.x + size.y) * size;
        for (int k = 0; k < 2; ++k) {
            if (!element.can_halve(k)) length[k] = -1;
        }
        return std::max(length.x, length.y) < 0 ? -1 : length.y > length.x ? 1 : 0;
    }

    [[nodiscard]] Vec3 normal() const {
        const Vec3 back{0, 0, -1};
        if (best_ == nullptr) return -line_.direction();
        Vec3 seen = back;
        if (best_->net.is_surface()) {
            seen = surface_normal(simd_, best_->net, foot_.at) * line_.axes;
        } else if (body_.face(*best_).radius == 0) {
            seen = glm::cross(foot_.along_u, glm::cross(back, foot_.along_u));
        } else if (result_.distance > 0) {
            seen = Vec3(0, 0, result_.distance) - foot_.point;
        }
        return line_.axes * unit_or(seen.z > 0 ? -seen : seen, back);
    }

    Context& context_;
    const Body& body_;
    const Line& line_;
    RayGoal goal_;
    RayHit& result_;
    const Kernels& simd_ = context_.simd;
    bvh::RayQuery boxes_;
    /// Nothing beyond this matters any more.
    double cutoff_ = 0;
    /// That of the current leaf.
    double radius_ = 0;
    bool has_hit_ = false;
    const Patch* best_ = nullptr;
    RayFoot foot_{};
};

/// `ray` is in the shape's frame, and `rounding` bounds the error of its origin there.
void cast_at_planes(const Model& model, const Ray& ray, double rounding, double farthest, RayHit& result) {
    for (const Plane& plane : model.planes) {
        const double height = glm::dot(plane.normal, ray.origin) - plane.offset;
        const double rise = glm::dot(plane.normal, ray.direction);
        const double clear = std::max(0.0, std::abs(height) - rounding);
        // The slope is rounded too, which moves a grazing hit a long way. This is the earliest it can be.
        constexpr double slope_error = 4 * machine_epsilon;
        if (clear > 0 && (height > 0 ? -rise : rise) <= slope_error) continue;
        const double distance = clear / (std::abs(rise) + slope_error);
        if (distance > (result.hit ? result.distance : farthest)) continue;
        result = {.hit = true,
                  .distance = distance,
                  .normal = rise > 0 ? -plane.normal : plane.normal,
                  .location = {.part = plane.part}};
    }
}

void cast_at_body(Context& context, const Body& body, const Ray& ray, double rounding, RayGoal goal,
                  RayHit& result) {
    // Patches that are welded into one surface may be this far apart.
    // A hit is within four thicknesses, so at this share of the tolerance it is within a sixteenth.
    constexpr double seam_share = 1.0 / 64;
    const double seam = std::min(seam_share * goal.tolerance, 2 * weld_distance * body.reach);
    goal.near = std::max(
        {4 * body.pad + rounding + 8 * machine_epsilon * glm::length(body.origin), seam, negligible_length});
    const Status status = goal.tolerance < 8 * goal.near ? Status::precision_limit : Status::converged;
    goal.tolerance = std::max(goal.tolerance, 8 * goal.near);

    // Starting at the body's bounding sphere keeps the tree's floats small.
    const Vec3 origin = ray.origin - body.origin;
    const double passing = -glm::dot(origin, ray.direction);
    constexpr double room_for_rounding = 1.001;
    const double reach = room_for_rounding * body.reach + 8 * goal.near;
    const double skipped = std::max(0.0, passing - reach);
    goal.farthest = std::min(result.hit ? result.distance : goal.farthest, passing + reach) - skipped;
    if (goal.farthest < 0 || squared(origin + passing * ray.direction) > reach * reach) return;

    const Line line{origin + skipped * ray.direction, frame_around(ray.direction)};
    if (!RaySearch(context, body, line, goal, result).run()) return;
    result.hit = true;
    result.distance += skipped;
    if (result.status == Status::converged) result.status = status;
}

}  // namespace
}  // namespace sleve::detail

namespace sleve {

RayHit raycast(const Shape& shape, const Pose& pose, const Ray& ray, const RayOptions& options) noexcept {
    const detail::IeeeMode ieee;
    const detail::Placed placed(shape, pose);
    if (!placed.is_valid) return {.status = Status::invalid_pose};
    const detail::Model& model = placed.model;
    const double tolerance = detail::tolerance_for(options.tolerance, model, model);
    const Vec3 spread = glm::abs(ray.direction);
    const double largest = std::max({spread.x, spread.y, spread.z});
    const double remoteness = glm::length(ray.origin);
    if (std::isnan(tolerance) || !(options.max_distance >= 0) || options.budget < 0 ||
        !(remoteness <= detail::largest_translation) || !detail::is_finite(ray.direction) || largest == 0) {
        return {.status = Status::invalid_argument};
    }

    const Vec3 direction = glm::normalize(ray.direction / largest);
    const Ray local{placed.world.undo(ray.origin), placed.world.unturn(direction)};
    // The caller's own rounding counts too, so that a ray aimed at a rim from far away still hits it.
    const double rounding =
        detail::machine_epsilon * (2 * remoteness + 16 * glm::length(ray.origin - pose.translation));
    RayHit result;
    detail::cast_at_planes(model, local, rounding, options.max_distance, result);
    // The hit may lie that far off the plane.
    if (result.hit && tolerance < 2 * rounding) result.status = Status::precision_limit;
    if (model.has_body() && !(result.hit && options.any_hit)) {
        detail::Context context(options.budget);
        detail::cast_at_body(context, model.body, local, rounding,
                             {tolerance, 0, options.max_distance, options.any_hit}, result);
        result.work = context.work;
    }
    if (!result.hit) return result;
    result.distance = std::min(result.distance, options.max_distance);
    result.point = ray.origin + result.distance * direction;
    result.normal = placed.world.rotation * result.normal;
    return result;
}

}  // namespace sleve
