// Tilting the gap makes its minimum slide. On a round contact it slides a little; on a line or a face it
// slides to the end.
#include "engine/src/convex/extremes.hpp"

#include "engine/src/contact/scene.hpp"
#include "engine/src/convex/neighbours.hpp"
#include "engine/src/geometry/normal.hpp"

namespace sleve::detail {
namespace {

/// Where a minimum slides to, in four directions across its normal.
class ContactRegion {
public:
    ContactRegion(const ConvexScene& scene, const Touch& base) : scene_(scene), base_(base) {
        // The directions turn with the smaller body. They are not quite diagonal, so that no common edge
        // lies square across one.
        const BodyPair& pair = scene.pair;
        const Mat3 axes = pair.a.reach <= pair.b.reach ? Mat3(1) : pair.b_to_a.rotation;
        const Vec3 along = glm::abs(base.normal * axes);
        const int up = along.x > 1.1 * std::max(along.y, along.z) ? 0 : along.y > 1.1 * along.z ? 1 : 2;
        Vec3 way = glm::normalize(glm::cross(base.normal, axes[(up + 1) % 3] + 0.9 * axes[(up + 2) % 3]));
        for (End& end : ends_) {
            end = {way, slide(base, level_slope * way)};
            way = glm::cross(base.normal, way);
        }
        for (const End& a : ends_) {
            for (const End& b : ends_) {
                if (squared(a.touch.on_a - b.touch.on_a) > squared(span_))
                    span_ = a.touch.on_a - b.touch.on_a;
            }
        }
    }

    /// Whether another minimum is part of this region.
    [[nodiscard]] bool holds(const Touch& other) const {
        const double slack = least_slide() + 0.01 * glm::length(span_);
        return glm::dot(other.normal, base_.normal) > 0.995 &&
               std::all_of(ends_.begin(), ends_.end(), [&](const End& end) {
                   return glm::dot(end.way, other.on_a - end.touch.on_a) <= slack;
               });
    }

    template <class Add>
    void report(Add add) const {
        const double spread = glm::length(span_);
        if (spread < 0.3 * scene_.scale &&
            std::none_of(ends_.begin(), ends_.end(), [&](const End& end) { return is_level(end); })) {
            add(base_, 0);
            return;
        }
        int number = 0;
        double deepest = infinity;
        const auto add_end = [&](const End& end) {
            // Beside the minimum, an end may only have rolled a little way up the side of the line.
            const bool is_beside =
                glm::distance(end.touch.on_a, base_.on_a) < 0.15 * spread && !is_level(end);
            const Touch lower = relaxed(end, is_beside);
            const Touch touch = is_beside && rise(lower) > scene_.tolerance ? base_ : with_true_normal(lower);
            deepest = std::min(deepest, touch.gap);
            add(touch, ++number);
        };
        const Vec3 across = unit_or(glm::cross(base_.normal, span_), ends_[0].way);
        double width = 0;
        for (const End& end : ends_) {
            add_end(end);
            width = std::max(width, std::abs(glm::dot(across, end.touch.on_a - ends_[0].touch.on_a)));
        }
        // Four directions can miss the blunt corner of a triangle.
        for (const double side : {1.0, -1.0}) {
            if (width > least_slide()) break;
            End end{side * across, slide(base_, side * level_slope * across)};
            if (is_level(end) && glm::dot(end.way, end.touch.on_a - ends_[0].touch.on_a) > least_slide())
                add_end(end);
        }
        if (base_.gap < deepest - scene_.tolerance) add(base_, 0);
    }

private:
    struct End {
        Vec3 way{0};
        Touch touch;
    };

    [[nodiscard]] double least_slide() const { return 4e-3 * scene_.scale; }
    [[nodiscard]] double advance(const End& end) const {
        return glm::dot(end.way, end.touch.on_a - base_.on_a);
    }
    [[nodiscard]] double rise(const Touch& touch) const { return touch.gap - base_.gap; }

    /// Up a parabola, the mean slope would be half of the last.
    [[nodiscard]] bool is_level(const End& end) const {
        return advance(end) > least_slide() && rise(end.touch) < 0.2 * level_slope * advance(end);
    }

    [[nodiscard]] Touch slide(const Touch& from, const Vec3& tilt) const {
        return slide_over_seams(scene_, from, base_.normal, tilt);
    }

    /// The tilt has also pushed the end up whatever is round there. A tilt that is just enough to hold it
    /// at the end lets it back down.
    [[nodiscard]] Touch relaxed(End end, bool is_beside) const {
        double slope = level_slope;
        constexpr int most_rounds = 5;
        for (int round = 0; round < most_rounds && rise(end.touch) > scene_.tolerance / 32; ++round) {
            const double next_slope = 1.5 * rise(end.touch) / advance(end) + 1e-5;
            if (!(next_slope > 0 && next_slope < (is_beside ? 0.7 : 0.5) * slope)) break;
            slope = next_slope;
            const Touch lower = slide(end.touch, slope * end.way);
            if (!is_beside &&
                glm::distance(lower.on_a, end.touch.on_a) > glm::distance(base_.on_a, end.touch.on_a) / 3)
                break;
            end.touch = lower;
        }
        return end.touch;
    }

    /// A slide keeps the minimum's normal, which is right where the solid has a face or the shape an edge.
    [[nodiscard]] Touch with_true_normal(const Touch& touch) const {
        const Net& net = touch.piece.net();
        const Vec3 normal = touch.normal;
        if (!net.is_surface() || touch.is_at_side()) return touch;
        if (glm::dot(normal, touch.on_b - scene_.solver.lowest(normal)) <= scene_.tolerance / 16)
            return touch;
        Touch own = touch;
        own.on_a = project(scene_.simd, {own.piece.patch}, own.on_b, 0, own.at).p;
        const Vec3 face = surface_normal(scene_.simd, net, own.at);
        own.normal = unit_or(glm::dot(face, normal) < 0 ? -face : face, normal);
        own.gap = glm::dot(own.normal, own.on_b - own.on_a);
        // The point beneath may lie on another patch.
        const double sideways = glm::length(glm::cross(own.normal, own.on_b - own.on_a));
        return sideways <= level_slope * std::abs(own.gap) + scene_.tolerance ? own : touch;
    }

    const ConvexScene& scene_;
    const Touch& base_;
    std::array<End, 4> ends_{};
    /// The longest chord between the ends.
    Vec3 span_{0};
};

}  // namespace

void make_manifold(const ConvexScene& scene, std::span<const Touch> minima, std::vector<ManifoldPoint>& out) {
    thread_local std::vector<ContactRegion> regions;
    regions.clear();
    out.clear();
    const auto add = [&](const Touch& touch, int extreme) {
        if (!(scene.distance(touch) <= scene.margin)) return;
        const auto same = std::find_if(out.begin(), out.end(), [&](const ManifoldPoint& known) {
            return glm::dot(known.touch.normal, touch.normal) > 0.99 &&
                   glm::distance(known.touch.on_a, touch.on_a) < 4e-3 * scene.scale;
        });
        if (same == out.end()) {
            out.push_back({touch, extreme});
        } else if (touch.gap < same->touch.gap) {
            same->touch = touch;
        }
    };
    for (const Touch& minimum : minima) {
        if (std::any_of(regions.begin(), regions.end(),
                        [&](const ContactRegion& known) { return known.holds(minimum); }))
            continue;
        regions.emplace_back(scene, minimum).report(add);
    }
}

}  // namespace sleve::detail
