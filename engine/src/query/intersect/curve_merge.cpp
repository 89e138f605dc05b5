#include "engine/src/query/intersect/curve_merge.hpp"

#include <tuple>

namespace sleve::detail {
namespace {

/// Tells whether two places that are close in space are close along a body's curves too.
class Curves {
public:
    Curves(const Probe& probe, const Body& body, std::span<const Patch> patches)
        : probe_(probe), body_(body), patches_(patches) {}

    [[nodiscard]] bool are_one_curve(const Patch& first, const Patch& second) const {
        return body_.face(first).part == body_.face(second).part &&
               body_.face(first).index == body_.face(second).index;
    }

    [[nodiscard]] bool are_one_place(Place first, Place second) const {
        if (first.patch->net.is_surface() || second.patch->net.is_surface())
            return first.patch->net.is_surface() == second.patch->net.is_surface();
        if (std::tie(first.patch, first.at.x) > std::tie(second.patch, second.at.x)) std::swap(first, second);
        if (walk(first, 1, &second)) return true;
        // The two ends of one Bézier element are two parameters of it, even if it closes.
        if (!probe_.is_self && first.patch->face == second.patch->face) return false;
        return is_end(first) && is_end(second);
    }

private:
    [[nodiscard]] bool is_end(const Place& place) const {
        return walk(place, 0, nullptr) || walk(place, 1, nullptr);
    }

    /// Whether the curve stays by its start on the way to a place, or with none to its end 0 or 1.
    [[nodiscard]] bool walk(const Place& start, int end, const Place* goal) const {
        const auto point = [&](const Patch* patch, double at) {
            return probe_.simd.jet(patch->net, {at, 0}).p;
        };
        const Vec3 center = point(start.patch, start.at.x);
        const Patch* last = end == 0 ? &patches_.front() : &patches_.back();
        double from = start.at.x;
        for (const Patch* patch = start.patch;; from = 1 - end) {
            const bool arrives = goal != nullptr && goal->patch == patch;
            const double to = arrives ? goal->at.x : end;
            for (const double at : {to, (from + to) / 2}) {
                if (at != from && glm::distance(point(patch, at), center) > 4 * probe_.tolerance)
                    return false;
            }
            if (arrives) return true;
            if (patch == last) return goal == nullptr;
            patch += 2 * end - 1;
            if (!are_one_curve(*patch, *start.patch)) return goal == nullptr;
        }
    }

    const Probe& probe_;
    const Body& body_;
    std::span<const Patch> patches_;
};

class Merger {
public:
    Merger(const Probe& probe, std::span<const Patch> patches_a, std::span<const Patch> patches_b)
        : probe_(probe), a_(probe, probe.pair.a, patches_a), b_(probe, probe.pair.b, patches_b) {}

    void run(CurveFinds& finds, Intersection& out) {
        nodes_.reserve(2 * finds.points.size() + 2 * finds.stretches.size());
        for (const Meeting& point : finds.points) add_with_ends(point);
        chain(finds.stretches, out);
        for (std::size_t k = 0; k < nodes_.size(); ++k) nodes_[k].parent = k;
        order_.resize(nodes_.size());
        for (std::size_t k = 0; k < nodes_.size(); ++k) order_[k] = &nodes_[k];
        link_along_patches(finds.stretches);
        link_at_points();
        for (Node& node : nodes_) {
            const Meeting& meeting = node.meeting;
            if (node.is_silent || (probe_.is_self && a_.are_one_place(meeting.a, meeting.b)))
                root(node).is_silent = true;
        }
        for (Node& node : nodes_) {
            if (&root(node) == &node && !node.is_silent && !probe_.is_veiled(node.meeting))
                out.hits.push_back(probe_.hit(node.meeting));
        }
    }

private:
    /// A member of a set of meetings that are one. The root is the best of them.
    struct Node {
        Meeting meeting;
        /// Part of an overlap, or of a joint of a shape with itself.
        bool is_silent = false;
        bool is_end = false;
        std::size_t parent = 0;
    };

    Node& root(Node& node) {
        Node* found = &node;
        while (&nodes_[found->parent] != found) {
            found->parent = nodes_[found->parent].parent;
            found = &nodes_[found->parent];
        }
        return *found;
    }

    void link(Node& first, Node& second) {
        Node& one = root(first);
        Node& other = root(second);
        // Where rounding cannot tell them apart, an end is the likelier truth.
        const auto score = [&](const Node& node) {
            return node.meeting.gap - (node.is_end ? probe_.pair.pad / 32 : 0);
        };
        score(one) <= score(other) ? other.parent = one.parent : one.parent = other.parent;
    }

    /// A contact that reaches the end of a patch gets a meeting there, by which it joins the next patch's.
    void add_with_ends(const Meeting& meeting) {
        const std::size_t first = nodes_.size();
        nodes_.push_back({meeting});
        for (int k = 0; k < 4; ++k) {
            const Place& place = k < 2 ? meeting.a : meeting.b;
            const Net& net = place.patch->net;
            if (net.is_surface() || net.degree_u == 0) continue;
            if (place.at.x == k % 2) {
                nodes_[first].is_end = true;
                continue;
            }
            const int index = k % 2 * net.degree_u;
            const Vec3 own = net.rational ? net.point(index) / net.plane(3)[index] : net.point(index);
            if (squared((k < 2 ? own : probe_.pair.b_to_a(own)) - meeting.point) >
                meeting.reach * meeting.reach)
                continue;
            const Vec2 end(k % 2, 0);
            Meeting there = k < 2 ? probe_.onto_b({meeting.a.patch, end}, {meeting.b.patch}, meeting.b.at)
                                  : probe_.onto_a({meeting.a.patch}, {meeting.b.patch, end}, meeting.a.at);
            there.reach = meeting.reach;
            if (there.gap <= probe_.close) nodes_.push_back({there, false, true});
        }
    }

    [[nodiscard]] bool continues(const Meeting& end, const Meeting& start) const {
        if (!a_.are_one_curve(*end.a.patch, *start.a.patch)) return false;
        if (end.b.patch->net.is_surface() && start.b.patch->net.is_surface()) {
            if (end.a.patch == start.a.patch && start.a.at.x <= end.a.at.x) return true;
        } else if (!b_.are_one_curve(*end.b.patch, *start.b.patch)) {
            return false;
        }
        return glm::distance(end.point, start.point) <= 4 * probe_.tolerance &&
               a_.are_one_place(end.a, start.a) && b_.are_one_place(end.b, start.b);
    }

    void chain(std::vector<CurveStretch>& stretches, Intersection& out) {
        const auto key = [](const Meeting& meeting) { return std::pair(meeting.a.patch, meeting.a.at.x); };
        std::sort(stretches.begin(), stretches.end(),
                  [&](const CurveStretch& first, const CurveStretch& second) {
                      return std::pair(key(first.from), key(first.to)) <
                             std::pair(key(second.from), key(second.to));
                  });
        struct Chain {
            CurveStretch whole;
            bool is_long = false;
        };
        std::vector<Chain> chains;
        std::vector<std::size_t> chain_of;
        std::size_t first_open = 0;
        for (const CurveStretch& stretch : stretches) {
            while (first_open < chains.size() &&
                   !a_.are_one_curve(*chains[first_open].whole.to.a.patch, *stretch.from.a.patch))
                ++first_open;
            std::size_t index = first_open;
            while (index < chains.size() && !continues(chains[index].whole.to, stretch.from)) ++index;
            if (index == chains.size()) chains.push_back({stretch});
            Chain& grown = chains[index];
            if (key(grown.whole.to) < key(stretch.to)) grown.whole.to = stretch.to;
            grown.is_long |= glm::distance(grown.whole.from.point, stretch.to.point) > 4 * probe_.tolerance;
            chain_of.push_back(index);
        }
        for (std::size_t k = 0; k < stretches.size(); ++k) {
            for (const Meeting& end : {stretches[k].from, stretches[k].to})
                nodes_.push_back({end, chains[chain_of[k]].is_long, true});
        }
        for (const auto& [whole, is_long] : chains) {
            if (is_long && !(probe_.is_veiled(whole.from) && probe_.is_veiled(whole.to)))
                out.overlaps.push_back({probe_.hit(whole.from), probe_.hit(whole.to)});
        }
    }

    /// Each curve of B is a track of its own, and all its surfaces are one.
    static std::tuple<const Patch*, const Patch*, double> track_key(const Meeting& meeting) {
        return {meeting.a.patch, meeting.b.patch->net.is_surface() ? nullptr : meeting.b.patch,
                meeting.a.at.x};
    }

    [[nodiscard]] bool stays_close(const Meeting& from, const Meeting& to) const {
        if (glm::distance(from.point, to.point) > from.reach + to.reach) return false;
        // Most repeats are one point, found from the leaves on both sides of it.
        if (from.b.patch == to.b.patch && glm::distance(from.point, to.point) <= probe_.tolerance &&
            glm::distance(from.b.at, to.b.at) < 1e-3 && to.a.at.x - from.a.at.x < 1e-3)
            return true;
        for (const double share : {0.5, 0.2, 0.8}) {
            const Place between{from.a.patch, glm::mix(from.a.at, to.a.at, share)};
            if (probe_.onto_b(between, {from.b.patch}).gap > probe_.joined &&
                (to.b.patch == from.b.patch || probe_.onto_b(between, {to.b.patch}).gap > probe_.joined))
                return false;
        }
        return true;
    }

    void link_along_patches(const std::vector<CurveStretch>& stretches) {
        const auto is_before = [](const Node* node, const Meeting& meeting) {
            return track_key(node->meeting) < track_key(meeting);
        };
        std::sort(order_.begin(), order_.end(),
                  [&](const Node* first, const Node* second) { return is_before(first, second->meeting); });
        for (const CurveStretch& stretch : stretches) {
            const auto first = std::lower_bound(order_.begin(), order_.end(), stretch.from, is_before);
            for (auto node = first;
                 node != order_.end() && track_key((*node)->meeting) <= track_key(stretch.to); ++node)
                link(**first, **node);
        }
        for (std::size_t k = 1; k < order_.size(); ++k) {
            Node& from = *order_[k - 1];
            Node& to = *order_[k];
            const bool is_one_track =
                from.meeting.a.patch == to.meeting.a.patch &&
                std::get<1>(track_key(from.meeting)) == std::get<1>(track_key(to.meeting));
            if (is_one_track && &root(from) != &root(to) && stays_close(from.meeting, to.meeting))
                link(from, to);
        }
    }

    void link_at_points() {
        // Along a direction that no model lines up with, only true neighbours sort together.
        const auto level = [](const Node* node) {
            return glm::dot(node->meeting.point, {0.5377, 0.3183, 0.7807});
        };
        std::sort(order_.begin(), order_.end(),
                  [&](const Node* first, const Node* second) { return level(first) < level(second); });
        const double radius = 3 * probe_.tolerance;
        for (auto first = order_.begin(); first != order_.end(); ++first) {
            for (auto second = first + 1; second != order_.end() && level(*second) <= level(*first) + radius;
                 ++second) {
                const Meeting& one = (*first)->meeting;
                const Meeting& other = (*second)->meeting;
                if (glm::distance(one.point, other.point) > radius || &root(**first) == &root(**second))
                    continue;
                if ((a_.are_one_place(one.a, other.a) && b_.are_one_place(one.b, other.b)) ||
                    (probe_.is_self && a_.are_one_place(one.a, other.b) && a_.are_one_place(one.b, other.a)))
                    link(**first, **second);
            }
        }
    }

    const Probe& probe_;
    Curves a_;
    Curves b_;
    std::vector<Node> nodes_;
    std::vector<Node*> order_;
};

}  // namespace

void merge_finds(const Probe& probe, std::span<const Patch> patches_a, std::span<const Patch> patches_b,
                 CurveFinds& finds, Intersection& out) {
    if (!finds.points.empty() || !finds.stretches.empty())
        Merger(probe, patches_a, patches_b).run(finds, out);
}

}  // namespace sleve::detail
