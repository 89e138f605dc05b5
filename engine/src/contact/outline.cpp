// An outline grows as a convex hull does: each new corner is the farthest point beyond a side, unless the
// side's ends stand for it. The farthest point is the lowest one once the region is tilted that way.
#include "engine/src/contact/outline.hpp"

namespace sleve::detail {
namespace {

/// A share of an outline's diameter. A fifth corner must add this much, which is just more than a disc has
/// outside its square. A disc that tilts gets a contact at its rim's lowest point instead.
constexpr double least_bulge = 0.17;

/// Curved members have loose bounds and are small, so any of the most promising few gives a fair corner.
constexpr int most_curved_solves = 8;

/// Finds the lowest point of a tilted region, by branch and bound on its members.
class TiltedSearch {
public:
    TiltedSearch(const ContactProblem& problem, const PairSolver& solver, const Vec3& normal, const Vec3& way,
                 double tilt)
        : problem_(problem), solver_(solver), normal_(normal), way_(way), tilt_(tilt) {}

    /// Only what reaches past `start` along the way counts.
    std::optional<PointPair> run(std::span<const Candidate> members, double start) {
        lists_.heap.clear();
        lists_.made.clear();
        for (const Candidate& member : members) {
            const auto extent = [&](const Ball& ball) {
                return ball.radius > 0 ? glm::dot(way_, ball.center) + ball.radius : infinity;
            };
            const double reach = std::min(extent(member.ball[0]), extent(member.ball[1]));
            const bool is_solved = member.kind != Candidate::Kind::rough && member.points.is_on_surfaces();
            if (reach > start)
                lists_.heap.push_back({score(reach, member.points.gap), &member.points, false, is_solved});
        }
        std::ranges::make_heap(lists_.heap, {}, &Entry::bound);
        while (!lists_.heap.empty() && lists_.heap[0].bound > best_score_ + problem_.tolerance &&
               curved_solves_ < most_curved_solves) {
            std::ranges::pop_heap(lists_.heap, {}, &Entry::bound);
            const Entry entry = lists_.heap.back();
            lists_.heap.pop_back();
            if (!entry.is_measured) {
                measure(*entry.points, entry.is_solved, start);
            } else if (problem_.context.spend()) {
                entry.points->is_on_surfaces() ? solve(entry) : split(*entry.points, start);
            } else {
                break;
            }
        }
        return best_;
    }

private:
    struct Entry {
        /// At least the score of any of its points.
        double bound;
        const PointPair* points;
        /// Whether the bound is from the elements and not their balls, and whether the points are their
        /// nearest.
        bool is_measured, is_solved;
    };
    struct Lists {
        std::vector<Entry> heap;
        Arena<PointPair> made;
    };

    [[nodiscard]] double score(double along, double gap) const { return along - gap / tilt_; }

    void measure(const PointPair& points, bool is_solved, double start) {
        const double extent = std::min(solver_.support(0, points.element[0], way_),
                                       solver_.support(1, points.element[1], way_));
        if (extent <= start) return;
        lists_.heap.push_back({score(extent, points.gap), &points, true, is_solved});
        std::ranges::push_heap(lists_.heap, {}, &Entry::bound);
    }

    /// Opens the larger cap, unless it is too small to move a corner.
    void split(const PointPair& points, double start) {
        const auto span = [&](int side) {
            return points.element[side].is_cap() ? span_of(*points.element[side].patch) : 0;
        };
        const int side = span(0) > span(1) ? 0 : 1;
        if (span(side) < least_spacing * problem_.scale / 4) return;
        for (const Patch& child :
             problem_.context.caps.children(*problem_.body(side).rules, *points.element[side].patch)) {
            PointPair& below = lists_.made.take(1)[0] = points;
            below.element[side] = {&child};
            below.at(side) = Vec2(0.5);
            below.witness.normal = normal_;
            below.gap =
                std::max(points.gap, solver_.plane_gap(below.element[0], below.element[1], below.witness));
            measure(below, false, start);
        }
    }

    void solve(const Entry& entry) {
        const PointPair& given = *entry.points;
        const PointPair member =
            entry.is_solved ? given : solver_.nearest(given.element[0], given.element[1], given.witness);
        if (glm::dot(member.normal(), normal_) < same_normal) return;
        // A member's own normal leans where it stops at a seam.
        const std::optional<PointPair> tilted = solver_.slide(member, normal_, tilt_ * way_);
        if (!tilted || tilted->gap < member.gap / 2 - problem_.tolerance) return;
        const double found = score(glm::dot(way_, tilted->point[0]), tilted->gap);
        // On an element that stands on edge, the solver for a host's solid can leave that solid.
        if (glm::dot(way_, tilted->point[0]) >
            entry.bound + given.gap / tilt_ + least_spacing * problem_.scale)
            return;
        curved_solves_ += std::max(given.element[0].net().count, given.element[1].net().count) > 8 ? 1 : 0;
        if (found > best_score_) best_ = tilted;
        best_score_ = std::max(best_score_, found);
    }

    const ContactProblem& problem_;
    const PairSolver& solver_;
    Lists& lists_ = problem_.context.scratch<Lists>();
    Vec3 normal_, way_;
    double tilt_;
    std::optional<PointPair> best_;
    double best_score_ = -infinity;
    int curved_solves_ = 0;
};

class Outline {
public:
    Outline(const ContactProblem& problem, const PairSolver& solver, std::span<const Candidate> members)
        : problem_(problem), solver_(solver), members_(members), lowest_(members[0].points) {}

    void add_to(std::vector<ManifoldPoint>& out) {
        // Small elements round a lone minimum show that it is no part of a line or a face.
        const auto leads_on = [&](const Candidate& member) {
            return member.is_long ||
                   (member.kind != Candidate::Kind::minor && !stands_for(problem_, lowest_, member.points));
        };
        if (std::ranges::any_of(members_, leads_on)) find_diameter();
        for (std::size_t k = 0; !problem_.is_planar && k < corners_.size() && !corners_.is_full();) {
            if (!add_beyond(k)) ++k;
        }
        if (corners_.size() == 2) find_ends();
        const auto is_as_low = [&](const PointPair& corner) {
            return corner.gap <= lowest_.gap + problem_.tolerance / 2;
        };
        const auto low_corner = std::ranges::find_if(corners_, is_as_low);
        const bool keeps_lowest = low_corner == corners_.end();
        if (keeps_lowest) out.push_back({lowest_});
        for (std::size_t k = 0; k < corners_.size(); ++k) {
            if (!keeps_lowest || glm::length(chord(corners_[k], lowest_)) > least_bulge * diameter_)
                out.push_back({corners_[k], static_cast<int>(k)});
        }
    }

private:
    /// The offset between two contacts, across the normal.
    [[nodiscard]] Vec3 chord(const PointPair& from, const PointPair& to) const {
        const Vec3 offset = to.point[0] - from.point[0];
        return offset - glm::dot(offset, lowest_.normal()) * lowest_.normal();
    }

    void find_diameter() {
        // Fixed in the smaller body, so that the corners of a disc turn with it, and along no edge of a
        // model.
        const Vec3& normal = lowest_.normal();
        const Mat3 axes =
            problem_.pair.b.reach < problem_.pair.a.reach ? problem_.pair.b_to_a.rotation : Mat3(1);
        Vec3 way = glm::cross(normal, problem_.is_planar ? Vec3(0, 0, 1) : axes * Vec3(0.48, 0.64, 0.6));
        way = unit_or(way, frame_around(normal)[0]);
        // A line may lie across the first direction.
        for (int attempt = 0; attempt < (problem_.is_planar ? 1 : 2) && corners_.empty(); ++attempt) {
            for (const double sign : {1.0, -1.0})
                corners_.add(farthest(sign * way, lowest_, lowest_, spacing_ / 2).value_or(lowest_));
            diameter_ = glm::length(chord(corners_[0], corners_[1]));
            if (diameter_ <= spacing_) corners_.clear();
            way = glm::cross(normal, way);
        }
        // Between conforming surfaces a slanting tilt leaves the floor, whatever else the outline holds.
        if (!corners_.empty() &&
            std::max(corners_[0].gap, corners_[1].gap) > lowest_.gap + problem_.tolerance)
            find_ends();
    }

    /// Only a tilt along a line keeps to its very floor.
    void find_ends() {
        const Vec3 line = chord(corners_[1], corners_[0]) / diameter_;
        for (std::size_t k = 0; k < 2 && !problem_.is_planar; ++k) {
            const Vec3 way = k == 0 ? line : -line;
            if (glm::dot(way, chord(lowest_, corners_[k])) <= 0) continue;
            const double least = 0.75 * glm::dot(way, chord(lowest_, corners_[k]));
            corners_[k] = farthest(way, lowest_, lowest_, least).value_or(corners_[k]);
        }
        diameter_ = glm::length(chord(corners_[0], corners_[1]));
    }

    bool add_beyond(std::size_t side) {
        const PointPair& from = corners_[side];
        const PointPair& to = corners_[(side + 1) % corners_.size()];
        const Vec3 way = unit_or(glm::cross(chord(from, to), lowest_.normal()), Vec3(0));
        // With one corner found beyond the diameter, its other side has the next turn.
        const bool has_room = corners_.size() < 3 || (corners_.size() == 3 && (side == 2 || is_one_sided_));
        const auto corner = farthest(way, from, to, has_room ? spacing_ : least_bulge * diameter_);
        if (corner) corners_.insert(side + 1, *corner);
        if (!corner && corners_.size() == 2) is_one_sided_ = true;
        return corner.has_value();
    }

    /// The point that lies most, and more than `least`, beyond the side with these ends.
    [[nodiscard]] std::optional<PointPair> farthest(const Vec3& way, const PointPair& from,
                                                    const PointPair& to, double least) const {
        const double side = glm::dot(way, from.point[0]);
        const std::optional<PointPair> best = end_of_floor(way, side, least);
        if (!best) return std::nullopt;
        const double beyond = glm::dot(way, best->point[0]) - side;
        const Vec3 line = chord(from, to);
        const double share =
            std::clamp(glm::dot(line, chord(from, *best)) / (squared(line) + negligible_square), 0.0, 1.0);
        const double level = &from == &to
                                 ? lowest_.gap + problem_.rise(squared(chord(lowest_, *best)))
                                 : glm::mix(from.gap, to.gap, share) + problem_.rise(beyond * beyond);
        const double range =
            problem_.margin_at(best->point[0], best->normal()) + glm::dot(best->normal(), solver_.shift());
        return beyond > least && best->gap <= range && best->gap < level - problem_.tolerance / 2
                   ? best
                   : std::nullopt;
    }

    /// A steep tilt is sure to reach the far end of the region's floor, but goes on up a rounded edge or a
    /// flank. So it is eased to a little more than the slope that it found on the way.
    [[nodiscard]] std::optional<PointPair> end_of_floor(const Vec3& way, double side, double least) const {
        double tilt = 2 * level_slope;
        const auto search = [&] {
            return TiltedSearch(problem_, solver_, lowest_.normal(), way, tilt).run(members_, side + least);
        };
        const double origin = std::min(side, glm::dot(way, lowest_.point[0]));
        const auto travel = [&](const PointPair& points) { return glm::dot(way, points.point[0]) - origin; };
        std::optional<PointPair> best = search();
        while (best && best->gap > lowest_.gap + problem_.tolerance / 4 && travel(*best) > least) {
            const double gentler = (2 * (best->gap - lowest_.gap) + problem_.tolerance / 4) / travel(*best);
            if (gentler > 0.8 * tilt) break;
            tilt = gentler;
            const std::optional<PointPair> lower = search();
            // In a hollow, a ridge may stand in the way.
            if (lower && travel(*lower) < travel(*best) / 2 && minimum_at(*best)) break;
            const bool has_come_down = lower && lower->gap < best->gap - problem_.tolerance / 4;
            best = lower;
            if (!has_come_down) break;
        }
        return best ? std::optional(with_own_normal(*best, tilt * way)) : std::nullopt;
    }

    /// The nearest points from these, if they stay where they are, as a corner does in a hollow.
    [[nodiscard]] std::optional<PointPair> minimum_at(const PointPair& points) const {
        const PointPair settled = solver_.nearest(points.element[0], points.element[1], points.witness);
        const double moved = std::min(squared(settled.point[0] - points.point[0]),
                                      squared(settled.point[1] - points.point[1]));
        const bool has_face =
            std::min(settled.pull_on(0), problem_.convex != nullptr ? infinity : settled.pull_on(1)) < 1e-4;
        const bool stays = moved < 1e-4 * squared(chord(lowest_, points)) &&
                           squared(settled.point[1] - points.point[1]) < spacing_ * spacing_;
        return settled.is_settled && has_face && stays ? std::optional(settled) : std::nullopt;
    }

    /// The search keeps to one normal, but in a hollow or between conforming surfaces that turns on the way.
    [[nodiscard]] PointPair with_own_normal(const PointPair& points, const Vec3& tilt) const {
        const Vec3 own = solver_.nearest_own_normal(points);
        const double turn = glm::distance(own, points.normal());
        if (turn < 1e-6 || glm::dot(own, points.normal()) < same_normal - level_slope) return points;
        if (const std::optional<PointPair> settled = minimum_at(points)) return *settled;
        return turn > std::min(2 * glm::length(tilt), level_slope * 2)
                   ? solver_.slide(points, own, tilt).value_or(points)
                   : points;
    }

    const ContactProblem& problem_;
    const PairSolver& solver_;
    std::span<const Candidate> members_;
    const PointPair& lowest_;
    double spacing_ = least_spacing * problem_.scale;
    /// Anticlockwise about the normal. None, for a lone minimum.
    SmallList<PointPair, 6> corners_;
    double diameter_ = 0;
    bool is_one_sided_ = false;
};

}  // namespace

void add_outline(const ContactProblem& problem, const PairSolver& solver, std::span<const Candidate> members,
                 std::vector<ManifoldPoint>& out) {
    Outline(problem, solver, members).add_to(out);
}

}  // namespace sleve::detail
