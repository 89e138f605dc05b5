// A ray that comes too near a side of an element is given up for another.
#include "engine/src/model/crossings.hpp"

#include <glm/matrix.hpp>

#include "bvh/src/ray_boxes.hpp"
#include "enclosure/src/bezier.hpp"
#include "engine/src/model/seams.hpp"

namespace sleve::detail {
namespace {

/// The ray runs from `origin` along the last of the axes.
class Ray {
public:
    Ray(const Body& body, const Vec3& origin, const Mat3& axes, Context& context, double radius = 0)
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
        boxes_.thickness = static_cast<float>(4 * bvh::float_slack * body.reach + margin_ + radius);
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
        if (is_aside(seen, 0) || is_aside(seen, 1)) return 0;
        const Order order = order_of(element, seen);
        if (order == Order::behind) return 0;
        int sum = 0;
        if (!element.is_cap() && order == Order::ahead && count_by_rim(element, sum)) return sum;
        if (!can_split(seen, depth)) return 0;
        if (element.is_cap()) {
            for (const Patch& child : caps_.children(*body_.rules, *element.patch))
                sum += of_surface({&child}, depth + 2);
            return sum;
        }
        const int direction = longer_way(element, depth);
        for (int which = 0; which < 2; ++which) sum += of_surface(element.half(direction, which), depth + 1);
        return sum;
    }

    /// For a curve in the plane of the ray and the first axis.
    int of_curve(const Element& element, int depth = 0) {
        const Bounds seen = extents_of(element);
        const Order order = is_aside(seen, 0) ? Order::behind : order_of(element, seen);
        if (order == Order::behind) return 0;
        if (order == Order::unknown) {
            if (!can_split(seen, depth)) return 0;
            return of_curve(element.half(0, 0), depth + 1) + of_curve(element.half(0, 1), depth + 1);
        }
        const double start = place_of(element, element.rect.from).x;
        const double end = place_of(element, element.rect.to).x;
        if (std::min(std::abs(start), std::abs(end)) <= margin_) is_sure_ = false;
        return (end > 0 ? 1 : 0) - (start > 0 ? 1 : 0);
    }

    /// Lists the crossings, ahead or not.
    void list_hits(const Element& element, int depth, std::vector<LineHit>& hits) {
        const Bounds seen = extents_of(element);
        // By this depth, a surface is a millionth of its leaf across, and a curve that near to its chord.
        const int deepest = element.is_surface() ? 40 : 10;
        if (is_aside(seen, 0) || is_aside(seen, 1) || depth > 2 * deepest) return;
        if (element.is_cap()) {
            for (const Patch& child : caps_.children(*body_.rules, *element.patch))
                list_hits({&child}, depth + 2, hits);
            return;
        }
        if (!element.is_surface() && depth == deepest) {
            const Vec3 from = (element.evaluate(simd_, element.rect.from).p - origin_) * axes_;
            const Vec3 to = (element.evaluate(simd_, element.rect.to).p - origin_) * axes_;
            if ((from.x > 0) != (to.x > 0))
                hits.push_back({glm::mix(from.z, to.z, from.x / (from.x - to.x)), 0});
            return;
        }
        int sign = 0;
        if (element.is_surface() && (depth >= deepest || faces_one_way(element)) &&
            count_by_rim(element, sign)) {
            if (sign == 0) return;
            const std::optional<double> distance =
                depth >= deepest ? (seen.min.z + seen.max.z) / 2 : distance_to(element);
            if (distance) return hits.push_back({*distance, sign});
        }
        const int direction = longer_way(element, depth);
        for (int which = 0; which < 2; ++which) list_hits(element.half(direction, which), depth + 1, hits);
    }

    [[nodiscard]] bool is_sure() const { return is_sure_; }
    /// Where to start the next ray. None from a point of the surface could be sure.
    [[nodiscard]] Vec3 next_origin() const {
        return starts_on_surface_ ? origin_ + step_aside * margin_ * (axes_[0] + axes_[2]) : origin_;
    }

private:
    static constexpr int most_hull_points = 4;
    /// For each leaf.
    static constexpr int most_steps = 2'000;
    /// In margins: a point this near a surface counts as on it.
    static constexpr double step_aside = 16;

    /// In the ray's frame.
    [[nodiscard]] Bounds extents_of(const Element& element) const {
        const Vec3 start = origin_ * axes_;
        Bounds all{Vec3(infinity), Vec3(-infinity)};
        const auto add = [&](const Vec3& point) {
            all = {glm::min(all.min, point), glm::max(all.max, point)};
        };
        const Net& net = element.net();
        const Rect& rect = element.rect;
        if (element.is_cap()) {
            for (int k = 0; k < net.count; ++k) add(net.point(k) * axes_);
        } else if (net.rational || net.degree_v > 1 || net.count > most_hull_points) {
            all = simd_.extents(net, rect, axes_);
        } else {
            // On curves and flat faces, a slefe costs far more than it gains over the hull.
            std::array<Vec3, most_hull_points> points;
            const int row = net.degree_v + 1;
            for (int k = 0; k < net.count; ++k) points.data()[k] = net.point(k) * axes_;
            for (int k = 0; k < row; ++k)
                enclosure::narrow(points.data() + k, row, net.degree_u, rect.from.x, rect.to.x);
            for (int k = 0; k < net.count; k += row)
                enclosure::narrow(points.data() + k, 1, net.degree_v, rect.from.y, rect.to.y);
            std::for_each_n(points.begin(), net.count, add);
        }
        return {all.min - start, all.max - start};
    }
    [[nodiscard]] bool is_aside(const Bounds& seen, int axis) const {
        return seen.min[axis] > margin_ || seen.max[axis] < -margin_;
    }

    /// Whether a plane through the origin parts the element from the ray, or from the rest of the ray's line.
    enum class Order { behind, ahead, unknown };

    [[nodiscard]] Order order_of(const Element& element, const Bounds& seen) const {
        if (seen.max.z < -margin_) return Order::behind;
        if (seen.min.z > margin_) return Order::ahead;
        if (element.is_cap()) return Order::unknown;
        // Near the origin, the element's own plane does that long before its box could.
        const Jet jet = element.evaluate(simd_, element.rect.middle());
        Vec3 normal = unit_or(glm::cross(jet.u, element.is_surface() ? jet.v : Vec3(0, 0, 1)), axes_[2]);
        normal *= std::copysign(1.0, glm::dot(normal, axes_[2]));
        const bool is_ahead = glm::dot(normal, jet.p - origin_) > 0;
        const Vec3 toward = is_ahead ? -normal : normal;
        if (element.support_bound(simd_, toward) - glm::dot(toward, origin_) >= -margin_)
            return Order::unknown;
        return is_ahead ? Order::ahead : Order::behind;
    }

    [[nodiscard]] int longer_way(const Element& element, int depth) const {
        if (!element.is_surface()) return 0;
        const Jet jet = element.evaluate(simd_, element.rect.middle());
        const Vec2 length = Vec2(glm::length(jet.u), glm::length(jet.v)) * element.rect.size();
        return length.x == length.y ? depth % 2 : length.y > length.x ? 1 : 0;
    }

    /// By its corners. A leaf is too flat to turn away and back between them by much.
    [[nodiscard]] bool faces_one_way(const Element& element) const {
        std::array<bool, 2> ways{};
        for (int k = 0; k < 4; ++k) {
            const Jet jet = element.evaluate(simd_, element.rect.at(0.01 + 0.98 * Vec2(k % 2, k >> 1)));
            ways[glm::dot(glm::cross(jet.u, jet.v), axes_[2]) > 0 ? 1 : 0] = true;
        }
        return ways[0] != ways[1];
    }

    /// To where it crosses the element, if Newton's method finds that.
    [[nodiscard]] std::optional<double> distance_to(const Element& element) const {
        constexpr int most_newton_steps = 6;
        Vec2 at = element.rect.middle();
        for (int step = 0; step < most_newton_steps; ++step) {
            const Jet jet = element.evaluate(simd_, at);
            const Vec3 miss = (jet.p - origin_) * axes_;
            if (glm::length(Vec2(miss)) <= weld_distance * body_.reach) return miss.z;
            const glm::dmat2 slopes(Vec2(jet.u * axes_), Vec2(jet.v * axes_));
            if (glm::determinant(slopes) == 0) break;
            at = element.rect.clamp(at - glm::inverse(slopes) * Vec2(miss));
        }
        return std::nullopt;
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

struct RayLists {
    std::vector<Winding> windings;
    std::vector<LineHit> hits;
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
    auto& found = context.scratch<RayLists>().windings;
    for (std::size_t attempt = 1;; ++attempt) {
        Mat3 axes = axes_of_ray(first_ray + attempt - 1, is_planar);
        // The way out is shorter away from the middle.
        if (glm::dot(axes[2], point) < 0) axes = {-axes[0], axes[1], -axes[2]};
        found.clear();
        // The tree's floats hold only near the body, and from further out this ray cannot reach it.
        if (squared(point) > 1.001 * body.reach * body.reach) return {found, point, axes[2]};
        Ray ray(body, point, axes, context);
        ray.visit([&](std::uint32_t leaf) { add_winding(found, count(ray, leaf)); });
        if (ray.is_sure() || attempt == most_rays) return {found, point, axes[2]};
        point = ray.next_origin();
    }
}

}  // namespace

void add_winding(std::vector<Winding>& windings, const Winding& more) {
    if (more.count == 0) return;
    const auto known = std::find_if(windings.rbegin(), windings.rend(),
                                    [&](const Winding& one) { return one.owner == more.owner; });
    if (known == windings.rend()) {
        windings.push_back(more);
    } else if ((known->count += more.count) == 0) {
        windings.erase(known.base() - 1);
    }
}

Windings surface_windings(const Model& model, const Vec3& point, Context& context, const FaceFilter* only,
                          int choice) {
    const Body& body = model.body;
    return cast(body, point, false, most_rays * static_cast<std::size_t>(choice), context,
                [&](Ray& ray, std::uint32_t leaf) {
                    const Face& face = body.face_of_leaf(leaf);
                    const bool counts =
                        face.half_edge_count > 2 &&
                        (only != nullptr ? (*only)(face) : face.outward != 0 || model.has_holes());
                    return Winding{
                        face.component,
                        counts ? face.normal_sign() * ray.of_surface(body.element(leaf, context.caps)) : 0};
                });
}

std::span<const Winding> outline_windings(const Model& model, const Vec2& point, Context& context) {
    const Body& body = model.body;
    return cast(body, {point, 0}, true, 0, context,
                [&](Ray& ray, std::uint32_t leaf) {
                    const Face& face = body.face_of_leaf(leaf);
                    if (face.region < 0 || !model.components[face.component].closed) return Winding{0, 0};
                    return Winding{
                        static_cast<std::uint32_t>(2 * face.region + (face.fills_nonzero ? 1 : 0)),
                        (face.winds_backward ? -1 : 1) * ray.of_curve(body.element(leaf, context.caps))};
                })
        .windings;
}

void for_each_leaf_on_line(const Body& body, const Vec3& nearest, const Mat3& axes, Context& context,
                           const std::function<void(const Element&, std::span<const LineHit>)>& visit) {
    auto& hits = context.scratch<RayLists>().hits;
    Ray ray(body, nearest - body.reach * axes[2], axes, context, body.radius);
    ray.visit([&](std::uint32_t leaf) {
        const Element element = body.element(leaf, context.caps);
        const Face& face = body.face_of_leaf(leaf);
        hits.clear();
        if (face.region >= 0 || element.is_surface()) ray.list_hits(element, 0, hits);
        for (LineHit& hit : hits) hit.distance -= body.reach;
        visit(element, hits);
    });
}

}  // namespace sleve::detail
