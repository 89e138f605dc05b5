// `contacts` between two shapes.
#include "enclosure/src/float_mode.hpp"
#include "engine/src/contact/fallback.hpp"
#include "engine/src/contact/ids.hpp"
#include "engine/src/contact/selection.hpp"
#include "engine/src/contact/surroundings.hpp"
#include "engine/src/query/containment.hpp"
#include "engine/src/query/nearest.hpp"

namespace sleve {
namespace detail {
namespace {

bool surfaces_cross(const ContactScene& scene) {
    // Radii are left out, as they are from the gaps.
    const double radii = scene.pair.a.radius + scene.pair.b.radius;
    Context context(10'000);
    NearestSearch search(
        context,
        {.tolerance = scene.tolerance / 4, .enough = scene.tolerance / 4 - radii, .farthest = -radii});
    search.search(scene.pair);
    scene.work.nodes += context.work.nodes;
    return search.has_enough();
}

class BodyContacts {
public:
    BodyContacts(const ContactScene& scene, std::int64_t budget)
        : scene_(scene), collector_(scene, lists_, budget) {}

    /// Returns false if the bodies cross, and too deeply for the minima to be found.
    bool find(Watch* watch) {
        double range = std::max(scene_.margin, scene_.probe_length());
        if (watch == nullptr) {
            collector_.search(range);
        } else if (watch->covers(scene_.pair, range)) {
            collector_.revisit(watch->pairs, watch->turned);
        } else {
            collector_.search(watch->restart(range, scene_.scale), &watch->pairs, watch->turned);
            watch->is_clear = collector_.is_clear();
            if (ran_out()) watch->forget();
        }
        is_clear_ = watch != nullptr ? watch->is_clear : collector_.is_clear();
        // The deepest points of an overlap are as far apart as it is deep, so the search must reach as far.
        constexpr std::int64_t most_work_to_widen = 2000;
        const double whole = 2 * (scene_.pair.a.reach + scene_.pair.b.reach);
        const auto work_done = [&] { return scene_.work.leaves + scene_.work.pieces; };
        for (std::int64_t before = work_done(); has_unexplained_depth(range);) {
            if (range > whole || work_done() - before > most_work_to_widen || ran_out()) return finish();
            range = std::max(2 * range, std::min(-1.5 * collector_.deepest_seen().gap, 4 * range));
            before = work_done();
            collector_.search(range);
        }
        return finish() || !is_crossing_;
    }

    /// For a body inside the other's solid. Returns whether it found the way out.
    bool find_from_inside() {
        const auto leaves = [](const Model& model) { return std::max<std::size_t>(1, model.leaves.size()); };
        constexpr std::size_t most_pairs = 5000;
        if (leaves(scene_.model_a) * leaves(scene_.model_b) > most_pairs) return false;
        collector_.search(infinity);
        return finish();
    }

    /// Whether some contact has its faces, not just its radii, touching.
    [[nodiscard]] bool has_crossing_contact() const { return least_gap() <= scene_.tolerance; }
    [[nodiscard]] bool ran_out() const { return collector_.ran_out(); }

    /// Whether the bodies are proved to be beyond the margin.
    [[nodiscard]] bool is_clear() const { return is_clear_; }

    void append_to(std::vector<Contact>& out, const PosedPair& shapes) const {
        const BodyPair& pair = scene_.pair;
        for (const Candidate& candidate : lists_.found) {
            const Facing& facing = candidate.facing;
            const Vec3 normal = pair.direction_in_world(facing.witness.normal);
            const Vec3 point_a =
                pair.point_in_world(facing.point[0]) + pair.a.face(*facing.patch[0]).radius * normal;
            out.push_back({point_a, point_a + candidate.distance * normal, normal, candidate.distance, 0,
                           pair.a.locate(*facing.patch[0], facing.witness.a),
                           pair.b.locate(*facing.patch[1], facing.witness.b)});
            if (!candidate.is_settled) {
                const double known = least_settled_distance();
                const std::optional<Contact> minimum = settled(shapes, out.back());
                if (minimum) out.back() = *minimum;
                if (minimum ? minimum->distance > known - scene_.tolerance : known <= 0) {
                    out.pop_back();
                    continue;
                }
            }
            out.back().id = feature_id(out.back(), candidate.extreme);
        }
    }

private:
    [[nodiscard]] double least_gap() const {
        double least = infinity;
        for (const Candidate& candidate : lists_.found) least = std::min(least, candidate.facing.gap);
        return least;
    }

    [[nodiscard]] double least_settled_distance() const {
        double least = infinity;
        for (const Candidate& candidate : lists_.found) {
            if (candidate.is_settled) least = std::min(least, candidate.distance);
        }
        return least;
    }

    bool finish() {
        collector_.add_unsettled();
        collector_.add_extremes();
        select_contacts(scene_, lists_);
        return has_crossing_contact();
    }

    bool has_unexplained_depth(double range) {
        const Facing& seen = collector_.deepest_seen();
        if (seen.gap >= -scene_.tolerance) return false;
        const bool is_sheets = are_sheets(scene_, seen);
        if (is_sheets && lists_.crossings.empty() && !lists_.found.empty()) return false;
        collector_.add_unsettled();
        select_contacts(scene_, lists_);
        const double least = least_gap();
        if (least > scene_.tolerance) {
            is_crossing_ = is_crossing_ || surfaces_cross(scene_);
            return is_crossing_;
        }
        // A corner is found by its walls, and the face beside it may still lie out of range.
        const auto is_sunken_edge = [&](const Candidate& candidate) {
            const Facing& facing = candidate.facing;
            return facing.gap < -range && std::max(facing.pull_on(0), facing.pull_on(1)) > level_slope;
        };
        if (std::any_of(lists_.found.begin(), lists_.found.end(), is_sunken_edge)) return true;
        // Another overlap may be deeper than the one found.
        return !is_sheets && !seen.is_valid && seen.gap < std::min(-range, 1.5 * least) &&
               seen.gap > -0.1 * scene_.scale && is_overlap(scene_, seen);
    }

    static ContactLists& lists_of_this_thread() {
        thread_local ContactLists lists;
        return lists;
    }

    const ContactScene& scene_;
    ContactLists& lists_ = lists_of_this_thread();
    Collector collector_;
    bool is_crossing_ = false;
    bool is_clear_ = false;
};

}  // namespace
}  // namespace detail

Report contacts(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b,
                std::vector<Contact>& out, const ContactOptions& options) noexcept {
    const detail::IeeeMode ieee;
    out.clear();
    const detail::Placed placed_a(a, pose_a);
    const detail::Placed placed_b(b, pose_b);
    if (!placed_a.is_valid || !placed_b.is_valid) return {Status::invalid_pose};
    const double tolerance = detail::tolerance_for(options.tolerance, a.model(), b.model());
    if (std::isnan(tolerance) || !(options.margin >= 0 && std::isfinite(options.margin)) ||
        options.budget < 0) {
        return {Status::invalid_argument};
    }
    detail::CacheState* cache =
        options.cache != nullptr ? &options.cache->state().for_shapes(a.model(), b.model()) : nullptr;

    Report report;
    const detail::PosedPair shapes{a, pose_a, b, pose_b, tolerance, report.work};
    bool is_too_deep = false;
    bool is_clear = true;
    double scale = 0;
    for_each_body_pair(placed_a, placed_b, true, [&](const detail::BodyPair& pair) {
        if (tolerance < 4 * pair.pad && report.status == Status::converged)
            report.status = Status::precision_limit;
        // Rounding must not lose shapes that exactly touch.
        const double margin = options.margin + std::max(4 * pair.pad, tolerance / 16);
        const detail::ContactScene scene{pair,   a.model(),  b.model(), std::max(tolerance, 4 * pair.pad),
                                         margin, report.work};
        scale = std::max(scale, scene.scale);
        const bool is_bounded = &pair.a == &a.model().body && &pair.b == &b.model().body;
        detail::BodyContacts found(scene, options.budget);
        is_too_deep |= !found.find(cache != nullptr && is_bounded ? &cache->for_contacts : nullptr);
        if (is_bounded && !is_too_deep && !found.has_crossing_contact() &&
            (lies_within(placed_a, placed_b, false) || lies_within(placed_b, placed_a, false))) {
            is_too_deep = !found.find_from_inside();
        }
        if (found.ran_out()) report.status = Status::budget_exhausted;
        is_clear = is_clear && found.is_clear();
        found.append_to(out, shapes);
    });
    if (is_too_deep || (out.empty() && !is_clear)) {
        std::optional<Contact> lone =
            is_too_deep ? detail::way_out(shapes) : detail::missed_contact(shapes, options, report.status);
        out.clear();
        if (lone && lone->distance <= options.margin) {
            lone->id = detail::feature_id(*lone, -1);
            out.push_back(*lone);
        }
    }
    std::sort(out.begin(), out.end(),
              [](const Contact& x, const Contact& y) { return x.distance < y.distance; });
    detail::settle_ids(out, placed_a.world, placed_b.world, scale / 4, cache);
    return report;
}

}  // namespace sleve
