#include "engine/src/model/seams.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

namespace sleve::detail {
namespace {

/// Disjoint sets of faces, each face knowing whether it winds against its set's root.
class FaceSets {
public:
    explicit FaceSets(std::size_t count) : parent_(count), flipped_(count), open_(count) {
        std::iota(parent_.begin(), parent_.end(), 0);
    }

    std::pair<std::size_t, bool> find(std::size_t face) {
        bool flipped = false;
        while (parent_[face] != face) {
            const std::size_t parent = parent_[face];
            flipped_[face] = flipped_[face] != flipped_[parent];
            parent_[face] = parent_[parent];
            flipped = flipped != flipped_[face];
            face = parent_[face];
        }
        return {face, flipped};
    }

    void join(std::size_t first, std::size_t second, bool opposed) {
        const auto [root, flipped] = find(first);
        const auto [other, other_flipped] = find(second);
        const bool flip = (flipped != other_flipped) != opposed;
        if (root == other) {
            // A surface with one side bounds nothing.
            open_[root] = open_[root] || flip;
            return;
        }
        parent_[other] = root;
        flipped_[other] = flip;
        open_[root] = open_[root] || open_[other];
    }

    void set_open(std::size_t face) { open_[find(face).first] = true; }
    [[nodiscard]] bool is_open(std::size_t root) const { return open_[root]; }

private:
    std::vector<std::size_t> parent_;
    std::vector<bool> flipped_;
    std::vector<bool> open_;
};

struct Use {
    std::size_t face;
    bool reversed;
};

/// Joins the uses of one edge in pairs, those that run opposite ways first, and leaves the odd one.
void pair_off(std::vector<Use>& uses, FaceSets& sets) {
    const auto middle =
        std::stable_partition(uses.begin(), uses.end(), [](const Use& use) { return use.reversed; });
    const std::ptrdiff_t pairs = std::min(middle - uses.begin(), uses.end() - middle);
    for (std::ptrdiff_t k = 0; k < pairs; ++k) sets.join(uses.begin()[k].face, middle[k].face, false);
    uses.erase(middle, middle + pairs);
    uses.erase(uses.begin(), uses.begin() + pairs);
    for (; uses.size() >= 2; uses.resize(uses.size() - 2))
        sets.join(uses.end()[-2].face, uses.back().face, true);
}

}  // namespace

void Seams::add_edge(std::size_t face, const Vec3& first, const Vec3& second) {
    edges_.push_back({points_.size(), points_.size() + 1, face, false, false});
    points_.insert(points_.end(), {first, second});
}

void Seams::add_edge(std::size_t face, std::size_t first, std::size_t second) {
    edges_.push_back({first, second, face, true, false});
}

std::size_t Seams::new_numbers(std::size_t count) { return std::exchange(numbers_, numbers_ + count); }

void Seams::add_curve_ends(std::size_t face, const Vec3& start, const Vec3& end) {
    for (const bool is_end : {false, true}) {
        edges_.push_back({points_.size(), points_.size(), face, false, true, is_end});
        points_.push_back(is_end ? end : start);
    }
}

std::vector<std::size_t> Seams::welded_points(double weld) const {
    // Along a direction that no model lines up with, only true neighbours sort together.
    const Vec3 skew = glm::normalize(Vec3(0.5377, 0.3183, 0.7807));
    std::vector<std::pair<double, std::size_t>> order;
    for (std::size_t k = 0; k < points_.size(); ++k) order.emplace_back(glm::dot(skew, points_[k]), k);
    std::sort(order.begin(), order.end());
    std::vector<std::size_t> welded(points_.size());
    std::vector<std::pair<double, std::size_t>> distinct;
    for (const auto& [along, point] : order) {
        welded[point] = point;
        for (auto near = distinct.rbegin(); near != distinct.rend() && near->first >= along - weld; ++near) {
            if (squared(points_[near->second] - points_[point]) <= weld * weld) welded[point] = near->second;
        }
        if (welded[point] == point) distinct.emplace_back(along, point);
    }
    return welded;
}

void Seams::sort_edges(const std::vector<Face>& faces, double weld) {
    const std::vector<std::size_t> welded = welded_points(weld);
    for (Edge& edge : edges_) {
        if (!edge.is_numbered) {
            edge.first = numbers_ + welded[edge.first];
            edge.second = numbers_ + welded[edge.second];
        }
        if (edge.is_curve_end) {
            // Curves join only those of their own region. No other edge has its larger number first.
            edge.first = numbers_ + points_.size() + static_cast<std::size_t>(faces[edge.face].region + 1);
        } else if (edge.first > edge.second) {
            std::swap(edge.first, edge.second);
            edge.reversed = true;
        }
    }
    std::erase_if(edges_, [](const Edge& edge) { return edge.first == edge.second; });
    std::sort(edges_.begin(), edges_.end(), [](const Edge& a, const Edge& b) {
        return std::tie(a.first, a.second, a.face, a.reversed) <
               std::tie(b.first, b.second, b.face, b.reversed);
    });
}

void Seams::join(Topology& topology, double weld) {
    std::vector<Face>& faces = topology.faces;
    sort_edges(faces, weld);
    FaceSets sets(faces.size());
    std::vector<bool> has_edge(faces.size());
    std::vector<Use> within_part;
    std::vector<Use> between_parts;
    for (auto edge = edges_.begin(); edge != edges_.end(); ++edge) {
        has_edge[edge->face] = true;
        within_part.push_back({edge->face, edge->reversed});
        const auto next = edge + 1;
        const bool edge_ends =
            next == edges_.end() || next->first != edge->first || next->second != edge->second;
        // Two solids that lie flush stay two solids.
        if (!edge_ends && faces[next->face].part == faces[edge->face].part) continue;
        pair_off(within_part, sets);
        between_parts.insert(between_parts.end(), within_part.begin(), within_part.end());
        within_part.clear();
        if (!edge_ends) continue;
        pair_off(between_parts, sets);
        for (const Use& odd : between_parts) sets.set_open(odd.face);
        between_parts.clear();
    }

    constexpr std::uint32_t unnumbered = ~0U;
    std::vector<std::uint32_t> numbers(faces.size(), unnumbered);
    for (std::size_t face = 0; face < faces.size(); ++face) {
        const auto [root, flipped] = sets.find(face);
        if (numbers[root] == unnumbered) {
            numbers[root] = static_cast<std::uint32_t>(topology.components.size());
            topology.components.push_back({.closed = has_edge[root] && !sets.is_open(root)});
        }
        faces[face].component = numbers[root];
        faces[face].winds_backward = flipped;
        if (topology.components[numbers[root]].closed) faces[face].outward = flipped ? -1 : 1;
    }
}

}  // namespace sleve::detail
