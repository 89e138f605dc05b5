#include "engine/src/query/intersect/assembly.hpp"

#include <tuple>

#include "enclosure/src/bezier.hpp"
#include "engine/src/query/intersect/polylines.hpp"

namespace sleve::detail {
namespace {

/// In geometric means of the tolerance and the reach: how far a gentle tangency stays within the tolerance.
/// A shape is near itself everywhere, so it gets less.
constexpr double blur = 32;
constexpr double self_blur = 8;

class Assembler {
public:
    explicit Assembler(const PairTester& tester)
        : tester_(tester),
          tolerance_(tester.tolerance),
          blur_((tester.is_self ? self_blur : blur) *
                std::sqrt(tolerance_ * std::min(tester.pair.a.reach, tester.pair.b.reach))) {}

    void run(SurfaceFinds& finds, Intersection& out) {
        for (const Arc& arc : finds.arcs) {
            add_exposed(arc, trace(tester_, arc));
            // If nothing is left of the arc, this stands for it.
            if (glm::distance(arc.from.point, arc.to.point) <= one_place * tolerance_ &&
                !tester_.is_hidden(arc.from))
                finds.points.push_back(arc.from);
            if (tester_.progress.is_stopped()) break;
        }
        lines_ = without_repeats(std::move(lines_), end_share * tolerance_);
        index_ = index_of(lines_);
        links_.resize(2 * lines_.size());
        link_ends(link_length * tolerance_, false);
        // A body is everywhere near itself, so no sample could refute a long bridge.
        link_ends(tester_.is_self ? bridge_length * tolerance_ : std::max(blur_, bridge_length * tolerance_),
                  true);
        std::vector<Polyline> reported;
        std::vector<bool> is_used(lines_.size());
        for (const bool loops : {false, true}) {
            for (std::size_t end = 0; end < links_.size(); ++end) {
                if (!is_used[end / 2] && (loops || !links_[end].other))
                    report_chain(end, is_used, reported, out);
            }
        }
        report_points(finds.points, reported, out);
    }

private:
    /// End 2 k of line k is its first point, and end 2 k + 1 its last.
    struct Link {
        std::optional<std::size_t> other{};
        /// The points on the way there.
        std::vector<Vec3> bridge{};
    };

    [[nodiscard]] const Vec3& tip(std::size_t end) const {
        return end % 2 == 0 ? lines_[end / 2].points.front() : lines_[end / 2].points.back();
    }
    [[nodiscard]] Vec3 heading(std::size_t end) const { return unit_or(tip(end) - tip(end ^ 1U), Vec3(0)); }

    /// Keeps the parts of the polyline that are inside no thick curve.
    void add_exposed(const Arc& arc, const std::vector<Vec3>& points) {
        const auto is_hidden = [&](const Vec3& point) {
            return tester_.interiors.hides(tester_.progress, tester_.pair.point_in_world(point));
        };
        const auto last_exposed = [&](Vec3 exposed, Vec3 hidden) {
            while (glm::distance(exposed, hidden) > short_share * tolerance_) {
                const Vec3 middle = (exposed + hidden) / 2.0;
                (is_hidden(middle) ? hidden : exposed) = middle;
            }
            return exposed;
        };
        for (auto next = points.begin(); next != points.end();) {
            const auto first = std::find_if_not(next, points.end(), is_hidden);
            if (first == points.end()) return;
            next = std::find_if(first + 1, points.end(), is_hidden);
            std::vector<Vec3> run(first, next);
            if (first != points.begin()) run.insert(run.begin(), last_exposed(*first, first[-1]));
            if (next != points.end()) run.push_back(last_exposed(next[-1], *next));
            lines_.push_back({std::move(run), arc.direction, arc.width});
        }
    }

    /// A point of A near the given one, if B is within the tolerance there.
    [[nodiscard]] std::optional<Vec3> contact_near(const Vec3& point, double farthest) const {
        if (!tester_.progress.spend()) return std::nullopt;
        const std::optional<Vec3> on_a = tester_.point_near(true, point, farthest + tolerance_);
        return on_a && tester_.point_near(false, *on_a, tolerance_) ? on_a : std::nullopt;
    }

    [[nodiscard]] bool are_one_contact(const Vec3& from, const Vec3& to) const {
        const double length = glm::distance(from, to);
        const std::array shares{0.47, 0.21, 0.83};
        return length <= one_place * tolerance_ ||
               std::all_of(shares.begin(), shares.end(), [&](double share) {
                   return contact_near(glm::mix(from, to, share), length / 4).has_value();
               });
    }

    /// Appends the inner points of a polyline that stays within the tolerance of both bodies.
    bool bridge(const Vec3& from, const Vec3& to, int depth, std::vector<Vec3>& out) const {
        const double length = glm::distance(from, to);
        if (length <= tolerance_) return true;
        const Vec3 middle = (from + to) / 2.0;
        const std::optional<Vec3> inner = contact_near(middle, length / 4);
        constexpr int deepest = 12;
        if (!inner || depth == deepest) return false;
        if (depth > 0 && glm::distance(*inner, middle) <= end_share * tolerance_) return true;
        if (!bridge(from, *inner, depth + 1, out)) return false;
        out.push_back(*inner);
        return bridge(*inner, to, depth + 1, out);
    }

    /// Whether the end stops on another curve, along which a bridge would only run again.
    [[nodiscard]] bool is_at_junction(std::size_t end) const {
        const std::size_t before = links_[end ^ 1U].other.value_or(end) / 2;
        const std::vector<std::size_t> near = index_.near(tip(end), tolerance_);
        return std::any_of(near.begin(), near.end(), [&](std::size_t k) {
            const Polyline& other = lines_[k];

            return k != end / 2 && k != before &&
                   glm::distance(other.at(other.level(tip(end))), tip(end)) <= tolerance_ / 2;
        });
    }

    /// Joins loose ends within a radius: the nearest first, and at a junction straight on.
    void link_ends(double radius, bool needs_bridge) {
        std::vector<std::size_t> loose;
        std::vector<Bounds> boxes;
        for (std::size_t end = 0; end < links_.size(); ++end) {
            if (links_[end].other || (needs_bridge && is_at_junction(end))) continue;
            loose.push_back(end);
            boxes.push_back({tip(end), tip(end)});
        }
        const BoxIndex index(boxes);
        std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
        for (const std::size_t first : loose) {
            for (const std::size_t k : index.near(tip(first), radius)) {
                const std::size_t second = loose[k];
                const Vec3 way = tip(second) - tip(first);
                const double length = glm::length(way);
                if (second / 2 <= first / 2 || length > radius) continue;
                // A bridge must not run back along the lines.
                const double ahead = std::min(glm::dot(way, heading(first)), -glm::dot(way, heading(second)));
                if (length > one_place * tolerance_ && ahead < -length / 2) continue;
                const double turn = 1 + glm::dot(heading(first), heading(second));
                pairs.emplace_back((length + end_share * tolerance_) * (1 + 4 * turn), first, second);
            }
        }
        std::sort(pairs.begin(), pairs.end());
        for (const auto& [cost, first, second] : pairs) {
            if (links_[first].other || links_[second].other) continue;
            std::vector<Vec3> points;
            if (needs_bridge && !bridge(tip(first), tip(second), 0, points)) continue;
            links_[second] = {first, {points.rbegin(), points.rend()}};
            links_[first] = {second, std::move(points)};
        }
    }

    void report_chain(std::size_t start, std::vector<bool>& is_used, std::vector<Polyline>& reported,
                      Intersection& out) const {
        const std::size_t before = reported.size();
        std::vector<Vec3> points;
        const auto add = [&](const Vec3& point) {
            if (points.empty() || glm::distance(points.back(), point) > point_share * tolerance_)
                points.push_back(point);
        };
        std::optional<std::size_t> end = start;
        for (; end && !is_used[*end / 2]; end = links_[*end ^ 1U].other) {
            is_used[*end / 2] = true;
            const std::vector<Vec3>& own = reported.emplace_back(lines_[*end / 2]).points;
            *end % 2 == 0 ? (void)std::for_each(own.begin(), own.end(), add)
                          : (void)std::for_each(own.rbegin(), own.rend(), add);
            for (const Vec3& point : links_[*end ^ 1U].bridge) add(point);
        }
        if (enclosure::diagonal(enclosure::bounds_of(points)) <= one_point * tolerance_) {
            reported.erase(reported.begin() + static_cast<std::ptrdiff_t>(before), reported.end());
            return;
        }
        if (end) {
            add(Vec3(points.front()));
            points.back() = points.front();
        }
        for (Vec3& point : points) point = tester_.pair.point_in_world(point);
        out.polylines.push_back(std::move(points));
    }

    /// Reports the points that belong to no polyline, and of those that are one contact, the best.
    void report_points(std::vector<CommonPoint>& points, const std::vector<Polyline>& lines,
                       Intersection& out) const {
        std::stable_sort(
            points.begin(), points.end(),
            [](const CommonPoint& first, const CommonPoint& second) { return first.gap < second.gap; });
        const BoxIndex index = index_of(lines);
        std::vector<Vec3> kept;
        for (const CommonPoint& common : points) {
            const Vec3& point = common.point;
            Vec3 best{infinity};
            const auto offer = [&](const Vec3& other) {
                if (squared(other - point) < squared(best - point)) best = other;
            };
            for (const double radius : {one_place * tolerance_, blur_}) {
                for (const std::size_t k : index.near(point, radius))
                    offer(lines[k].at(lines[k].level(point)));
                if (glm::distance(best, point) <= radius) break;
            }
            for (const Vec3& other : kept) offer(other);
            const double distance = glm::distance(best, point);
            if (distance < (tester_.is_self ? blur_ + one_place * tolerance_ : infinity) &&
                are_one_contact(point, best))
                continue;
            if (tester_.progress.is_stopped()) return;
            kept.push_back(point);
            out.hits.push_back(tester_.hit(common));
        }
    }

    const PairTester& tester_;
    double tolerance_;
    /// Round a tangency, the surfaces can stay within the tolerance for about this far.
    double blur_;
    std::vector<Polyline> lines_;
    BoxIndex index_;
    std::vector<Link> links_;
};

}  // namespace

void assemble(const PairTester& tester, SurfaceFinds finds, Intersection& out) {
    for (const auto& area : finds.areas) out.coincident.push_back(tester.hit(area.second));

    if (finds.arcs.empty() && finds.points.empty()) return;
    const bool was_stopped = tester.progress.is_stopped();
    tester.progress.start_tracing();
    Assembler(tester).run(finds, out);
    if (was_stopped) tester.progress.stop();
}

}  // namespace sleve::detail
