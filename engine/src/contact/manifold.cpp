// A region is a set of candidates that adjoin one another and have about one normal.
#include "engine/src/contact/manifold.hpp"

namespace sleve::detail {
namespace {

using Candidates = std::vector<Candidate>::iterator;

/// Moves the rest of the first candidate's region up behind it, and returns its end.
Candidates gather_region(const ContactProblem& problem, double pruned_radius, Candidates first,
                         Candidates last) {
    // Many members share each place, and only one of them need look round.
    auto& scouts = problem.context.scratch<std::vector<const Candidate*>>();
    scouts.clear();
    auto end = first + 1;
    for (auto member = first; member != end && end != last; ++member) {
        const auto covers = [&](const Candidate* scout) {
            const auto within = [](const Ball& inner, const Ball& outer) {
                const double room = 1.5 * outer.radius - inner.radius;
                return room > 0 && squared(inner.center - outer.center) <= room * room;
            };
            return within(member->ball[0], scout->ball[0]) && within(member->ball[1], scout->ball[1]);
        };
        if (std::any_of(scouts.rbegin(), scouts.rend(), covers)) continue;
        scouts.push_back(&*member);
        const auto meet = [&](const Ball& own, const Ball& other) {
            // A lone point is the end of a walk, and has pruned the elements round it.
            const double hole = std::min(own.radius, other.radius) > 0 ? 0 : pruned_radius;
            const double reach =
                1.5 * own.radius + other.radius + std::max(hole, least_spacing * problem.scale);
            return squared(own.center - other.center) <= reach * reach;
        };
        end = std::partition(end, last, [&](const Candidate& other) {
            return meet(member->ball[0], other.ball[0]) && meet(member->ball[1], other.ball[1]) &&
                   glm::dot(first->points.normal(), other.points.normal()) > same_normal;
        });
    }
    return end;
}

}  // namespace

void add_manifold(const ContactProblem& problem, const PairSolver& solver, std::vector<Candidate>& candidates,
                  double pruned_radius, std::vector<ManifoldPoint>& out) {
    const std::size_t first_new = out.size();
    for (auto rest = candidates.begin(); rest != candidates.end();) {
        const auto lowest =
            std::min_element(rest, candidates.end(), [](const Candidate& x, const Candidate& y) {
                return std::pair(x.kind, x.points.gap) < std::pair(y.kind, y.points.gap);
            });
        if (lowest->kind == Candidate::Kind::minor) return;
        std::iter_swap(rest, lowest);
        PointPair& points = rest->points;
        const auto is_known = [&](const PointPair& other, std::size_t from) {
            return std::any_of(
                out.begin() + static_cast<std::ptrdiff_t>(from), out.end(),
                [&](const ManifoldPoint& known) { return stands_for(problem, known.points, other); });
        };
        const bool is_rough = rest->kind == Candidate::Kind::rough;
        if (is_rough && points.is_on_surfaces())
            points = solver.nearest(points.element[0], points.element[1], points.witness);
        // The search follows only steep slopes to their ends.
        const auto is_gentle = [](double pull) { return pull > 0 && pull <= level_slope; };
        if (points.is_on_surfaces() && (is_rough || std::ranges::any_of(points.pull, is_gentle))) {
            if (!problem.context.spend() && out.size() > first_new) return;
            const PointPair floor = solver.walk(points, 0);
            if (is_rough && glm::dot(floor.normal(), points.normal()) > same_normal && floor.is_settled &&
                is_known(floor, first_new)) {
                rest = gather_region(problem, pruned_radius, rest, candidates.end());
                continue;
            }
            points = floor;
        }
        if (!points.is_on_surfaces() || is_known(points, first_new)) {
            rest->kind = Candidate::Kind::minor;
            if (!problem.context.spend()) return;
            continue;
        }
        const auto end = gather_region(problem, pruned_radius, rest, candidates.end());
        // Of equal points, one on a face has a better normal than one on an edge.
        const auto sharpness = [&](const Candidate& member) {
            const PointPair& other = member.points;
            const bool is_equal =
                other.is_settled && other.is_on_surfaces() && member.kind != Candidate::Kind::rough &&
                other.gap < points.gap + problem.tolerance / 16 &&
                squared(other.point[0] - points.point[0]) < problem.tolerance * problem.scale;
            return is_equal ? std::min(other.pull_on(0), problem.convex != nullptr ? 1 : other.pull_on(1))
                            : infinity;
        };
        std::iter_swap(rest, std::ranges::min_element(rest, end, {}, sharpness));
        solver.take_flat_normal(rest->points);
        const std::size_t before = out.size();
        add_outline(problem, solver, {rest, end}, out);
        rest = end;
        for (Candidate& other : std::span(rest, candidates.end())) {
            if (other.kind == Candidate::Kind::minimum && is_known(other.points, before))
                other.kind = Candidate::Kind::minor;
        }
    }
}

void reduce(std::vector<Contact>& contacts, std::size_t count, double scale) {
    if (contacts.size() <= count) return;
    for (auto next = contacts.begin() + (count > 0 ? 1 : 0);
         next - contacts.begin() < static_cast<std::ptrdiff_t>(count); ++next) {
        const auto novelty = [&](const Contact& contact) {
            double least = infinity;
            for (auto kept = contacts.begin(); kept != next; ++kept) {
                least = std::min(least, glm::distance(contact.point_a, kept->point_a) +
                                            scale * glm::distance(contact.normal, kept->normal));
            }
            return least - contact.distance / level_slope;
        };
        const auto best = std::max_element(next, contacts.end(), [&](const Contact& x, const Contact& y) {
            return novelty(x) < novelty(y);
        });
        std::rotate(next, best, best + 1);
    }
    contacts.resize(count);
}

}  // namespace sleve::detail
