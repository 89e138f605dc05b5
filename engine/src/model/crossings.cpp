// A ray that comes too near a side of an element is given up for another.
#include "engine/src/model/crossings.hpp"

#include "bvh/src/ray_boxes.hpp"

namespace sleve::detail {
namespace {

/// The ray runs from `origin` along the last of the axes.
class Ray {
public:
    Ray(const Body& body, const Vec3& origin, const Mat3& axes, Context& context)
        : body_(body),
          simd_(context.simd),
          caps_(context.caps),
          origin_(origin),
          axes_(axes),
          margin_(body.pad + body.seam_width) {
        for (int k = 0; k < 3; ++k) {
            boxes_.origin[k] = static_cast<float>(origin[k]);
            boxes_.direction[k] = static_cast<float>(axes[2][k]);
        }
        boxes_.thickness = static_cast<float>(4 * bvh::float_slack * body.reach + margin_);
    }

    /// Calls `count(leaf)` for each leaf near the ray.
    template <class Count>
    void visit(Count count) {
        bvh::for_each_leaf_along(body_.nodes, boxes_, [&](std::uint32_t leaf) {
            steps_left_ = most_steps;
            count(leaf);
        });
    }

    /// An element that is wholly ahead is crossed as often as its rim winds round the ray.
    int of_surface(const Element& element, int depth = 0) {
        const Bounds seen = extents_of(element);
        if (is_aside(seen, 0) || is_aside(seen, 1) || seen.max.z < -margin_) return 0;
        int sum = 0;
        if (!element.is_cap() && seen.min.z > margin_ && count_by_rim(element, sum)) return sum;
        if (!can_split(seen, depth)) return 0;
        if (element.is_cap()) {
            for (const Patch& child : caps_.children(*body_.rules, *element.patch))
                sum += of_surface({&child}, depth + 2);
            return sum;
        }
        const Jet jet = element.evaluate(simd_, element.rect.middle());
        const Vec2 length = Vec2(glm::length(jet.u), glm::length(jet.v)) * element.rect.size();
        const int direction = length.x == length.y ? depth % 2 : length.y > length.x ? 1 : 0;
        for (int which = 0; which < 2; ++which) sum += of_surface(element.half(direction, which), depth + 1);
        return sum;
    }

    /// For a curve in the plane of the ray and the first axis.
    int of_curve(const Element& element, int depth = 0) {
        const Bounds seen = extents_of(element);
        if (is_aside(seen, 0) || seen.max.z < -margin_) return 0;
        if (seen.min.z <= margin_) {
            if (!can_split(seen, depth)) return 0;
            return of_curve(element.half(0, 0), depth + 1) + of_curve(element.half(0, 1), depth + 1);
        }
        const double start = place_of(element, element.rect.from).x;
        const double end = place_of(element, element.rect.to).x;
        if (std::min(std::abs(start), std::abs(end)) <= margin_) is_sure_ = false;
        return (end > 0 ? 1 : 0) - (start > 0 ? 1 : 0);
    }

    [[nodiscard]] bool is_sure() const { return is_sure_; }
    /// Where to start the next ray. None from a point of the surface could be sure.
    [[nodiscard]] Vec3 next_origin() const {
        return starts_on_surface_ ? origin_ + step_aside * margin_ * (axes_[0] + axes_[2]) : origin_;
    }

private:
    /// For each leaf.
    static constexpr int most_steps = 2'000;
    /// In margins: a point this near a surface counts as on it.
    static constexpr double step_aside = 16;

    /// In the ray's frame.
    [[nodiscard]] Bounds extents_of(const Element& element) const {
        const Vec3 start = origin_ * axes_;
        Bounds all{Vec3(infinity), Vec3(-infinity)};
        if (!element.is_cap()) all = simd_.extents(element.net(), element.rect, axes_);
        for (int k = 0; element.is_cap() && k < element.net().count; ++k) {
            const Vec3 point = element.net().point(k) * axes_;
            all = {glm::min(all.min, point), glm::max(all.max, point)};
        }
        return {all.min - start, all.max - start};
    }
    [[nodiscard]] bool is_aside(const Bounds& seen, int axis) const {
        return seen.min[axis] > margin_ || seen.max[axis] < -margin_;
    }

    bool can_split(const Bounds& seen, int depth) {
        constexpr int deepest = 2 * deepest_level - 20;
        const bool is_speck = squared(seen.max - seen.min) <= 4 * margin_ * margin_;
        if (!is_speck && depth < deepest && --steps_left_ > 0) return true;
        steps_left_ = 0;
        is_sure_ = false;
        starts_on_surface_ = starts_on_surface_ || seen.min.z <= step_aside * margin_;
        return false;
    }

    [[nodiscard]] Vec2 place_of(const Element& element, const Vec2& at) const {
        return Vec2((element.evaluate(simd_, at).p - origin_) * axes_);
    }

    /// If each side stays clear of the ray, the rim winds as the polygon of its corners does.
    bool count_by_rim(const Element& element, int& count) const {
        const Rect& rect = element.rect;
        const std::array corners{rect.from, Vec2(rect.to.x, rect.from.y), rect.to,
                                 Vec2(rect.from.x, rect.to.y)};
        std::array<Vec2, 4> places;
        for (std::size_t k = 0; k < 4; ++k) places[k] = place_of(element, corners[k]);
        int turns = 0;
        for (std::size_t k = 0; k < 4; ++k) {
            const Vec2& from = corners[k];
            const Vec2& to = corners[(k + 1) % 4];
            const Vec2& start = places[k];
            const Vec2& end = places[(k + 1) % 4];
            const Vec2 chord = end - start;
            const Vec2 nearest =
                start +
                chord * std::clamp(-glm::dot(start, chord) / (glm::dot(chord, chord) + 1e-300), 0.0, 1.0);
            const Vec3 toward = -unit_or(axes_ * Vec3(nearest, 0), axes_[0]);
            const Element side{element.patch, {glm::min(from, to), glm::max(from, to)}};
            if (side.support_bound(simd_, toward) - glm::dot(toward, origin_) >= -margin_) return false;
            const int rising = (end.y > 0 ? 1 : 0) - (start.y > 0 ? 1 : 0);
            if (rising * (start.x * end.y - start.y * end.x) > 0) turns += rising;
        }
        count = turns;
        return true;
    }

    const Body& body_;
    const Kernels& simd_;
    CapStore& caps_;
    Vec3 origin_;
    Mat3 axes_;
    /// What an element must keep clear of the ray by: rounding, and the gap that a weld may leave beside it.
    double margin_;
    bvh::RayQuery boxes_;
    int steps_left_ = 0;
    bool is_sure_ = true;
    bool starts_on_surface_ = false;
};

constexpr std::size_t most_rays = 8;

/// Directions that no model lines up with.
const Mat3& axes_of_ray(std::size_t number, bool is_planar) {
    constexpr std::size_t count = 4 * most_rays + 1;
    static const auto all = [] {
        constexpr double golden_angle = 2.399963229728653;
        std::array<std::array<Mat3, 2>, count> frames;
        for (std::size_t k = 0; k < count; ++k) {
            const auto turn = static_cast<double>(k + 1);
            const Vec3 level{std::cos(golden_angle * turn), std::sin(golden_angle * turn), 0};
            frames[k] = {frame_around(glm::normalize(level + Vec3(0, 0, std::sin(1.7 * turn)))),
                         frame_around(level)};
        }
        return frames;
    }();
    return all[number % count][is_planar ? 1 : 0];
}

/// Sums `count(ray, leaf)` by owners, on the first ray that is sure.
template <class Count>
Windings cast(const Body& body, Vec3 point, bool is_planar, std::size_t first_ray, Context& context,
              Count count) {
    auto& found = context.scratch<std::vector<Winding>>();
    for (std::size_t attempt = 1;; ++attempt) {
        Mat3 axes = axes_of_ray(first_ray + attempt - 1, is_planar);
        // The way out is shorter away from the middle.
        if (glm::dot(axes[2], point) < 0) axes = {-axes[0], axes[1], -axes[2]};
        found.clear();
        // The tree's floats hold only near the body, and from further out this ray cannot reach it.
        if (squared(point) > 1.001 * body.reach * body.reach) return {found, point, axes[2]};
        Ray ray(body, point, axes, context);
        ray.visit([&](std::uint32_t leaf) {
            const Winding crossed = count(ray, leaf);
            if (crossed.count == 0) return;
            const auto known = std::find_if(found.rbegin(), found.rend(),
                                            [&](const Winding& one) { return one.owner == crossed.owner; });
            if (known == found.rend()) {
                found.push_back(crossed);
            } else if ((known->count += crossed.count) == 0) {
                found.erase(known.base() - 1);
            }
        });
        if (ray.is_sure() || attempt == most_rays) return {found, point, axes[2]};
        point = ray.next_origin();
    }
}

const Face& face_of(const Body& body, std::uint32_t leaf) {
    return body.face(body.patches[body.leaves[leaf].patch]);
}

}  // namespace

Windings surface_windings(const Body& body, const Vec3& point, Context& context, const FaceFilter* only,
                          int choice) {
    return cast(body, point, false, most_rays * static_cast<std::size_t>(choice), context,
                [&](Ray& ray, std::uint32_t leaf) {
                    const Face& face = face_of(body, leaf);
                    const bool counts =
                        face.half_edge_count > 2 && (only != nullptr ? (*only)(face) : face.outward != 0);
                    return Winding{
                        face.component,
                        counts ? face.normal_sign() * ray.of_surface(body.element(leaf, context.caps)) : 0};
                });
}

std::span<const Winding> outline_windings(const Model& model, const Vec2& point, Context& context) {
    const Body& body = model.body;
    return cast(body, {point, 0}, true, 0, context,
                [&](Ray& ray, std::uint32_t leaf) {
                    const Face& face = face_of(body, leaf);
                    if (face.region < 0 || !model.components[face.component].closed) return Winding{0, 0};
                    return Winding{
                        static_cast<std::uint32_t>(face.region),
                        (face.winds_backward ? -1 : 1) * ray.of_curve(body.element(leaf, context.caps))};
                })
        .windings;
}

}  // namespace sleve::detail
