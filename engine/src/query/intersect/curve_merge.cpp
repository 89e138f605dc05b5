#include "engine/src/query/intersect/curve_merge.hpp"

#include <tuple>

namespace sleve::detail {
namespace {

/// Tells whether two places that are close in space are close along a body's curves too.
class Curves {
public:
    Curves(const PairTester& tester, const Body& body, std::span<const Patch> patches)
        : tester_(tester), body_(body), patches_(patches) {}

    [[nodiscard]] bool are_one_curve(const Patch& first, const Patch& second) const {
        return body_.face(first).part == body_.face(second).part &&
               body_.face(first).index == body_.face(second).index;
    }

    [[nodiscard]] bool are_one_place(Place first, Place second) const {
        if (first.patch->net.is_surface() || second.patch->net.is_surface())
            return first.patch->net.is_surface() == second.patch->net.is_surface();
        if (std::tie(first.patch, first.at.x) > std::tie(second.patch, second.at.x)) std::swap(first, second);
        if (walk(first, 1, &second)) return true;
        // The two ends of one Bézier span are two parameters of it, even if it closes.
        if (!tester_.is_self && first.patch->face == second.patch->face) return false;
        return is_end(first) && is_end(second);
    }

private:
    [[nodiscard]] bool is_end(const Place& place) const {
        return walk(place, 0, nullptr) || walk(place, 1, nullptr);
    }

    /// Whether the curve stays by its start on the way to a place, or with none to its end 0 or 1.
    [[nodiscard]] bool walk(const Place& start, int end, const Place* goal) const {
        const auto point = [&](const Patch* patch, double at) {
            return Element{patch}.evaluate(tester_.simd, {at, 0}).p;
        };
        const Vec3 center = point(start.patch, start.at.x);
        const Patch* last = end == 0 ? &patches_.front() : &patches_.back();
        double from = start.at.x;
        for (const Patch* patch = start.patch;; from = 1 - end) {
            const bool arrives = goal != nullptr && goal->patch == patch;
            const double to = arrives ? goal->at.x : end;
            for (const double at : {to, (from + to) / 2}) {
                if (at != from && glm::distance(point(patch, at), center) > one_place * tester_.tolerance)
                    return false;
            }
            if (arrives) return true;
            if (patch == last) return goal == nullptr;
            patch += 2 * end - 1;
            if (!are_one_curve(*patch, *start.patch)) return goal == nullptr;
        }
    }

    const PairTester& tester_;
    const Body& body_;
    std::span<const Patch> patches_;
};

class Merger {
public:
    Merger(const PairTester& tester, std::span<const Patch> patches_a, std::span<const Patch> patches_b)
        : tester_(tester), a_(tester, tester.pair.a, patches_a), b_(tester, tester.pair.b, patches_b) {}

    void run(CurveFinds& finds, Intersection& out) {
        nodes_.reserve(2 * finds.points.size() + 2 * finds.stretches.size());
        for (const CommonPoint& point : finds.points) add_with_ends(point);
        chain(finds.stretches, out);
        for (std::size_t k = 0; k < nodes_.size(); ++k) nodes_[k].parent = k;
        order_.resize(nodes_.size());
        for (std::size_t k = 0; k < nodes_.size(); ++k) order_[k] = &nodes_[k];
        link_along_patches(finds.stretches);
        link_at_points();
        for (Node& node : nodes_) {
            const CommonPoint& common = node.common;
            if (node.is_silent || (tester_.is_self && a_.are_one_place(common.a, common.b)))
                root(node).is_silent = true;
        }
        for (Node& node : nodes_) {
            if (&root(node) == &node && !node.is_silent && !tester_.is_hidden(node.common))
                out.hits.push_back(tester_.hit(node.common));
        }
    }

private:
    /// A member of a set of common points that are one. The root is the best of them.
    struct Node {
        CommonPoint common;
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
            return node.common.gap - (node.is_end ? 2 * tester_.rounding() : 0);
        };
        score(one) <= score(other) ? other.parent = one.parent : one.parent = other.parent;
    }

    /// A contact that reaches the end of a patch gets a common point there, by which it joins the next
    /// patch's.
    void add_with_ends(const CommonPoint& common) {
        const std::size_t first = nodes_.size();
        nodes_.push_back({common});
        for (int k = 0; k < 4; ++k) {
            const Place& place = k < 2 ? common.a : common.b;
            const Element element{place.patch};
            if (!element.is_curve()) continue;
            if (place.at.x == k % 2) {
                nodes_[first].is_end = true;
                continue;
            }
            const Vec3 own = element.net().corner(k % 2, 0);
            if (squared((k < 2 ? own : tester_.pair.b_to_a(own)) - common.point) >
                common.reach * common.reach)
                continue;
            const Vec2 end(k % 2, 0);
            CommonPoint there = k < 2 ? tester_.onto_b({common.a.patch, end}, {common.b.patch}, common.b.at)
                                      : tester_.onto_a({common.a.patch}, {common.b.patch, end}, common.a.at);
            there.reach = common.reach;
            if (there.gap <= tester_.close) nodes_.push_back({there, false, true});
        }
    }

    [[nodiscard]] bool continues(const CommonPoint& end, const CommonPoint& start) const {
        if (!a_.are_one_curve(*end.a.patch, *start.a.patch)) return false;
        if (end.b.patch->net.is_surface() && start.b.patch->net.is_surface()) {
            if (end.a.patch == start.a.patch && start.a.at.x <= end.a.at.x) return true;
        } else if (!b_.are_one_curve(*end.b.patch, *start.b.patch)) {
            return false;
        }
        return glm::distance(end.point, start.point) <= one_place * tester_.tolerance &&
               a_.are_one_place(end.a, start.a) && b_.are_one_place(end.b, start.b);
    }

    void chain(std::vector<CurveStretch>& stretches, Intersection& out) {
        const auto key = [](const CommonPoint& common) { return std::pair(common.a.patch, common.a.at.x); };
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
            grown.is_long |=
                glm::distance(grown.whole.from.point, stretch.to.point) > one_place * tester_.tolerance;
            chain_of.push_back(index);
        }
        for (std::size_t k = 0; k < stretches.size(); ++k) {
            for (const CommonPoint& end : {stretches[k].from, stretches[k].to})
                nodes_.push_back({end, chains[chain_of[k]].is_long, true});
        }
        for (const auto& [whole, is_long] : chains) {
            if (is_long && !(tester_.is_hidden(whole.from) && tester_.is_hidden(whole.to)))
                out.overlaps.push_back({tester_.hit(whole.from), tester_.hit(whole.to)});
        }
    }

    /// Each curve of B is a track of its own, and all its surfaces are one.
    static std::tuple<const Patch*, const Patch*, double> track_key(const CommonPoint& common) {
        return {common.a.patch, common.b.patch->net.is_surface() ? nullptr : common.b.patch, common.a.at.x};
    }

    [[nodiscard]] bool stays_close(const CommonPoint& from, const CommonPoint& to) const {
        if (glm::distance(from.point, to.point) > from.reach + to.reach) return false;
        // Most repeats are one point, found from the leaves on both sides of it. A patch is gently curved, so
        // it cannot leave and come back within this width of parameters.
        constexpr double one_parameter = 1e-3;
        if (from.b.patch == to.b.patch && glm::distance(from.point, to.point) <= tester_.tolerance &&
            glm::distance(from.b.at, to.b.at) < one_parameter && to.a.at.x - from.a.at.x < one_parameter)
            return true;
        for (const double share : {0.5, 0.2, 0.8}) {
            const Place between{from.a.patch, glm::mix(from.a.at, to.a.at, share)};
            if (tester_.onto_b(between, {from.b.patch}).gap > tester_.joined &&
                (to.b.patch == from.b.patch || tester_.onto_b(between, {to.b.patch}).gap > tester_.joined))
                return false;
        }
        return true;
    }

    void link_along_patches(const std::vector<CurveStretch>& stretches) {
        const auto is_before = [](const Node* node, const CommonPoint& common) {
            return track_key(node->common) < track_key(common);
        };
        std::sort(order_.begin(), order_.end(),
                  [&](const Node* first, const Node* second) { return is_before(first, second->common); });
        for (const CurveStretch& stretch : stretches) {
            const auto first = std::lower_bound(order_.begin(), order_.end(), stretch.from, is_before);
            for (auto node = first;
                 node != order_.end() && track_key((*node)->common) <= track_key(stretch.to); ++node)
                link(**first, **node);
        }
        for (std::size_t k = 1; k < order_.size(); ++k) {
            Node& from = *order_[k - 1];
            Node& to = *order_[k];
            const bool is_one_track =
                from.common.a.patch == to.common.a.patch &&
                std::get<1>(track_key(from.common)) == std::get<1>(track_key(to.common));
            if (is_one_track && &root(from) != &root(to) && stays_close(from.common, to.common))
                link(from, to);
        }
    }

    void link_at_points() {
        // Along a direction that no model lines up with, only true neighbours sort together.
        const auto level = [](const Node* node) {
            return glm::dot(node->common.point, {0.5377, 0.3183, 0.7807});
        };
        std::sort(order_.begin(), order_.end(),
                  [&](const Node* first, const Node* second) { return level(first) < level(second); });
        const double radius = one_point * tester_.tolerance;
        for (auto first = order_.begin(); first != order_.end(); ++first) {
            for (auto second = first + 1; second != order_.end() && level(*second) <= level(*first) + radius;
                 ++second) {
                const CommonPoint& one = (*first)->common;
                const CommonPoint& other = (*second)->common;
                if (glm::distance(one.point, other.point) > radius || &root(**first) == &root(**second))
                    continue;
                if ((a_.are_one_place(one.a, other.a) && b_.are_one_place(one.b, other.b)) ||
                    (tester_.is_self && a_.are_one_place(one.a, other.b) && a_.are_one_place(one.b, other.a)))
                    link(**first, **second);
            }
        }
    }

    const PairTester& tester_;
    Curves a_;
    Curves b_;
    std::vector<Node> nodes_;
    std::vector<Node*> order_;
};

}  // namespace

void merge_finds(const PairTester& tester, std::span<const Patch> patches_a, std::span<const Patch> patches_b,
                 CurveFinds& finds, Intersection& out) {
    if (!finds.points.empty() || !finds.stretches.empty())
        Merger(tester, patches_a, patches_b).run(finds, out);
}

}  // namespace sleve::detail
