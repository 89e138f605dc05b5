// Counts the signed crossings of a ray. A ray that comes too near an edge is given up for another.
#include "engine/src/model/winding.hpp"

#include "engine/src/geometry/caps.hpp"
#include "engine/src/model/seams.hpp"

namespace sleve::detail {
namespace {

/// The ray runs from `origin` along the last of the axes.
class Crossings {
public:
    Crossings(const Body& body, const Vec3& origin, const Mat3& axes)
        : body_(body), origin_(origin), axes_(axes) {}

    /// Calls `count(piece)` for each leaf near the ray.
    template <class Count>
    void visit(const bvh::Node& node, Count& count) {
        for (int slot = 0; slot < node.slots() && is_sure(); ++slot) {
            if (misses(node.box(slot))) continue;
            const std::int32_t child = node.child[slot];
            child >= 0 ? visit(body_.nodes[child], count)
                       : count(body_.element(static_cast<std::uint32_t>(~child), *caps_));
        }
    }

    /// A piece that is wholly ahead is crossed as often as its rim winds round the ray.
    int of_surface(const Element& piece, int depth = 0) {
        if (is_aside(piece, axes_[0]) || is_aside(piece, axes_[1]) || is_beyond(piece, -axes_[2])) return 0;
        if (!can_split(depth)) return 0;
        int sum = 0;
        if (piece.is_cap()) {
            for (const Patch& child : caps_->children(*body_.rules, *piece.patch))
                sum += of_surface({&child}, depth + 2);
            return sum;
        }
        if (is_beyond(piece, axes_[2]) && count_by_rim(piece, sum)) return sum;
        const Jet jet = simd_.jet(piece.net(), piece.rect.middle());
        const Vec2 length = Vec2(glm::length(jet.u), glm::length(jet.v)) * piece.rect.size();
        const int direction = length.x == length.y ? depth % 2 : length.y > length.x ? 1 : 0;
        for (int which = 0; which < 2; ++which) sum += of_surface(piece.half(direction, which), depth + 1);
        return sum;
    }

    /// For a curve in the plane of the ray and the first axis.
    int of_curve(const Element& piece, int depth = 0) {
        if (is_aside(piece, axes_[0]) || is_beyond(piece, -axes_[2]) || !can_split(depth)) return 0;
        if (!is_beyond(piece, axes_[2]))
            return of_curve(piece.half(0, 0), depth + 1) + of_curve(piece.half(0, 1), depth + 1);
        const double start = seen(piece, piece.rect.from).x;
        const double end = seen(piece, piece.rect.to).x;
        if (std::min(std::abs(start), std::abs(end)) <= body_.pad) steps_left_ = 0;
        return (end > 0 ? 1 : 0) - (start > 0 ? 1 : 0);
    }

    [[nodiscard]] bool is_sure() const { return steps_left_ > 0; }

private:
    bool can_split(int depth) {
        constexpr int deepest = 90;
        steps_left_ = depth > deepest ? 0 : steps_left_ - 1;
        return is_sure();
    }

    [[nodiscard]] bool misses(const bvh::OrientedBox& box) const {
        const Vec3 start = (origin_ - box.center) * box.axes;
        const Vec3 way = axes_[2] * box.axes;
        const Vec3 half = box.half_extents + 2 * bvh::float_slack * body_.reach;
        double enter = 0;
        double leave = infinity;
        for (int k = 0; k < 3; ++k) {
            const double speed = std::max(std::abs(way[k]), 1e-30);
            const double middle = way[k] < 0 ? start[k] : -start[k];
            enter = std::max(enter, (middle - half[k]) / speed);
            leave = std::min(leave, (middle + half[k]) / speed);
        }
        return enter > leave;
    }

    [[nodiscard]] bool is_beyond(const Element& piece, const Vec3& direction) const {
        return piece.support_bound(simd_, -direction) + glm::dot(direction, origin_) < -body_.pad;
    }
    [[nodiscard]] bool is_aside(const Element& piece, const Vec3& direction) const {
        return is_beyond(piece, direction) || is_beyond(piece, -direction);
    }
    [[nodiscard]] Vec2 seen(const Element& piece, const Vec2& at) const {
        return Vec2((simd_.jet(piece.net(), at).p - origin_) * axes_);
    }

    /// If each side stays clear of the ray, the rim winds as the polygon of its corners does.
    bool count_by_rim(const Element& piece, int& count) const {
        const Rect& rect = piece.rect;
        const std::array corners{rect.from, Vec2(rect.to.x, rect.from.y), rect.to,
                                 Vec2(rect.from.x, rect.to.y)};
        int turns = 0;
        for (std::size_t k = 0; k < 4; ++k) {
            const Vec2& from = corners[k];
            const Vec2& to = corners[(k + 1) % 4];
            const Vec2 start = seen(piece, from);
            const Vec2 end = seen(piece, to);
            const Vec2 chord = end - start;
            const Vec2 nearest =
                start +
                chord * std::clamp(-glm::dot(start, chord) / (glm::dot(chord, chord) + 1e-300), 0.0, 1.0);
            const Vec3 away = unit_or(axes_ * Vec3(nearest, 0), axes_[0]);
            if (!is_beyond({piece.patch, {glm::min(from, to), glm::max(from, to)}}, away)) return false;
            const int rising = (end.y > 0 ? 1 : 0) - (start.y > 0 ? 1 : 0);
            if (rising * (start.x * end.y - start.y * end.x) > 0) turns += rising;
        }
        count = turns;
        return true;
    }

    const Body& body_;
    const Kernels& simd_ = kernels();
    CapLease caps_;
    Vec3 origin_;
    Mat3 axes_;
    int steps_left_ = 20'000;
};

constexpr int most_rays = 8;
constexpr double golden_angle = 2.399963229728653;

}  // namespace

int winding(const Model& model, const Vec3& point, const Siblings* only) {
    const Body& body = model.body;
    int sum = 0;
    for (int ray = 1; ray <= most_rays && squared(point) <= body.reach * body.reach; ++ray) {
        const double angle = golden_angle * ray;
        const Vec3 way = glm::normalize(Vec3(std::cos(angle), std::sin(angle), std::sin(1.7 * ray)));
        Crossings crossings(body, point, frame_around(way));
        sum = 0;
        auto count = [&](const Element& piece) {
            const Face& face = body.face(*piece.patch);
            if (face.outward == 0 || !piece.is_surface()) return;
            if (only != nullptr && (face.part != only->part || face.component == only->component)) return;
            sum += face.outward * crossings.of_surface(piece);
        };
        crossings.visit(body.nodes[0], count);
        if (crossings.is_sure()) break;
    }
    return sum;
}

bool is_filled(const Model& model, const Vec2& point) {
    const Body& body = model.body;
    if (glm::dot(point, point) > body.reach * body.reach) return false;
    thread_local std::vector<std::pair<int, int>> by_region;
    for (int ray = 1; ray <= most_rays; ++ray) {
        const Vec3 way{std::cos(golden_angle * ray), std::sin(golden_angle * ray), 0};
        Crossings crossings(body, {point, -body.origin.z}, frame_around(way));
        by_region.clear();
        auto count = [&](const Element& piece) {
            const Face& face = body.face(*piece.patch);
            if (face.region < 0 || !model.topology->components[face.component].closed) return;
            by_region.emplace_back(face.region, crossings.of_curve(piece));
        };
        crossings.visit(body.nodes[0], count);
        if (crossings.is_sure()) break;
    }
    std::sort(by_region.begin(), by_region.end());
    int sum = 0;
    for (auto entry = by_region.begin(); entry != by_region.end(); ++entry) {
        sum += entry->second;
        if (entry + 1 != by_region.end() && entry[1].first == entry->first) continue;
        const bool nonzero =
            entry->first > 0 &&
            std::get<Region>(model.parts[static_cast<std::size_t>(entry->first - 1)]).fill_rule ==
                FillRule::nonzero;
        if ((nonzero ? sum : sum % 2) != 0) return true;
        sum = 0;
    }
    return false;
}

bool is_inside(const Model& model, const Vec3& point, bool half_spaces_too) {
    const Vec3 in_shape = point + model.body.origin;
    for (const Plane& plane : model.planes) {
        if (half_spaces_too && glm::dot(plane.normal, in_shape) <= plane.offset) return true;
    }
    const Bounds& bounds = model.info.bounds;
    const Vec3 slack{weld_distance * model.body.reach};
    if (glm::clamp(in_shape, bounds.min - slack, bounds.max + slack) != in_shape) return false;
    if (model.topology->has_solid && winding(model, point) != 0) return true;
    return model.topology->has_region && std::abs(in_shape.z) <= slack.z && is_filled(model, Vec2(point));
}

}  // namespace sleve::detail
