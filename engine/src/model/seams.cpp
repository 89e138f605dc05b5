#include "engine/src/model/seams.hpp"

#include <algorithm>
#include <tuple>

#include "engine/src/model/edges.hpp"
#include "engine/src/model/junction.hpp"
#include "engine/src/model/signed_sets.hpp"

namespace sleve::detail {
namespace {

/// In welds. Two sides are matched by two points each, and may stray this much further apart elsewhere.
constexpr double widest_seam = 32;

/// For each point, the first of those that it is welded to.
std::vector<std::uint32_t> welded(std::span<const Vec3> points, double weld) {
    // Along a direction that no model lines up with, only true neighbours sort together.
    const Vec3 skew = glm::normalize(Vec3(0.5377, 0.3183, 0.7807));
    std::vector<std::pair<double, std::uint32_t>> order;
    for (std::uint32_t k = 0; k < points.size(); ++k) order.emplace_back(glm::dot(skew, points[k]), k);
    std::ranges::sort(order);
    std::vector<std::uint32_t> firsts(points.size());
    std::vector<std::pair<double, std::uint32_t>> distinct;
    for (const auto& [along, point] : order) {
        firsts[point] = point;
        for (auto near = distinct.rbegin(); near != distinct.rend() && near->first >= along - weld; ++near) {
            if (squared(points[near->second] - points[point]) <= weld * weld) firsts[point] = near->second;
        }
        if (firsts[point] == point) distinct.emplace_back(along, point);
    }
    return firsts;
}

/// A half-edge under a name that the others along the same edge share.
struct Named {
    std::pair<std::uint32_t, std::uint32_t> name;
    EdgeUse use;
};

Named named(std::uint32_t half_edge, std::uint32_t from, std::uint32_t to) {
    return {std::minmax(from, to), {half_edge, from > to}};
}

/// Calls `visit` with the uses of each edge.
template <class Visit>
void for_each_edge(std::vector<Named>& all, Visit visit) {
    std::ranges::sort(all, {}, [](const Named& one) { return std::pair(one.name, one.use.half_edge); });
    std::vector<EdgeUse> uses;
    for (std::size_t k = 0; k < all.size(); ++k) {
        uses.push_back(all[k].use);
        if (k + 1 < all.size() && all[k + 1].name == all[k].name) continue;
        visit(uses);
        uses.clear();
    }
}

class Joiner {
public:
    Joiner(Model& model, std::span<const std::uint32_t> numbers, double weld)
        : model_(model),
          body_(model.body),
          numbers_(numbers),
          weld_(weld),
          faces_(model.faces.size()),
          has_pole_(model.faces.size()) {}

    void run() {
        mark_collapsed_sides();
        join_by_numbers();
        join_spans_of_curves();
        join_by_position();
        model_.body.seam_width = widest_seam * weld_;
        join_at_junctions();
        const std::uint32_t valence = link_vertices();
        // Round a vertex, the gaps of all its edges can add up, as can sides that were taken to have no
        // length.
        model_.body.seam_width = valence * widest_gap_ + collapsed_length_;
        number_components();
    }

private:
    [[nodiscard]] const Face& face_of(std::uint32_t half_edge) const {
        return model_.faces[model_.half_edges[half_edge].face];
    }
    [[nodiscard]] const Patch& patch_of(std::uint32_t half_edge) const {
        return model_.patches[face_of(half_edge).first_patch];
    }
    [[nodiscard]] bool is_of_cage(std::uint32_t half_edge) const { return patch_of(half_edge).level > 0; }
    [[nodiscard]] bool is_of_curve(std::uint32_t half_edge) const {
        return !patch_of(half_edge).net.is_surface();
    }
    [[nodiscard]] bool is_free(std::uint32_t half_edge) const {
        return model_.half_edges[half_edge].twin == no_index &&
               model_.half_edges[half_edge].kind == EdgeKind::rim;
    }
    [[nodiscard]] std::uint32_t count() const { return static_cast<std::uint32_t>(model_.half_edges.size()); }

    Vec3 point_on(std::uint32_t half_edge, double along) {
        const SidePlace place = body_.side_place({half_edge, along}, 1, context_.caps);
        return context_.simd.jet(place.patch->net, place.at).p;
    }

    /// Quicker than `point_on`, for a mesh's face whose patches are not split.
    [[nodiscard]] Vec3 start_of(std::uint32_t half_edge) {
        const Face& face = face_of(half_edge);
        if (numbers_[half_edge] == no_index || face.patch_count != (face.is_triangle ? 3 : 1))
            return point_on(half_edge, 0);
        const std::uint32_t corner = half_edge - face.first_half_edge;
        constexpr std::array in_net{0, 2, 3, 1};
        return face.is_triangle ? model_.patches[face.first_patch + corner].net.point(0)
                                : patch_of(half_edge).net.point(in_net[corner]);
    }

    void mark_collapsed_sides() {
        for (std::uint32_t index = 0; index < count(); ++index) {
            if (is_of_curve(index)) continue;
            if (is_of_cage(index)) {
                if (numbers_[index] != numbers_[body_.next(index)]) continue;
            } else {
                if (glm::distance(start_of(index), start_of(body_.next(index))) > 2 * weld_) continue;
                const double length = extent_of(body_, index, context_.caps);
                if (length > widest_seam * weld_) continue;
                collapsed_length_ += length;
                has_pole_[model_.half_edges[index].face] = true;
            }
            model_.half_edges[index].kind = EdgeKind::collapsed;
        }
    }

    /// Leaves them as they are if they turn out to be different curves.
    void join(const EdgeUse& first, const EdgeUse& second, bool share_numbers = false) {
        const bool same_way = first.is_reversed == second.is_reversed;
        if (!share_numbers && !is_of_cage(first.half_edge)) {
            const double gap =
                is_of_curve(first.half_edge)
                    ? glm::distance(point_on(first.half_edge, 0), point_on(second.half_edge, 0))
                    : gap_between(body_, first.half_edge, second.half_edge, same_way, context_.caps);
            if (!(gap <= widest_seam * weld_)) return;
            widest_gap_ = std::max(widest_gap_, gap);
        }
        HalfEdge& a = model_.half_edges[first.half_edge];
        HalfEdge& b = model_.half_edges[second.half_edge];
        a.twin = second.half_edge;
        b.twin = first.half_edge;
        a.runs_with_twin = b.runs_with_twin = same_way;
        // A surface with one side bounds nothing.
        if (!faces_.join(a.face, b.face, same_way)) one_sided_.push_back(a.face);
    }

    /// A cage has no other way to join. What is left of a mesh is joined by position.
    void join_by_numbers() {
        std::vector<Named> all;
        for (std::uint32_t index = 0; index < count(); ++index) {
            if (numbers_[index] != no_index && is_free(index))
                all.push_back(named(index, numbers_[index], numbers_[body_.next(index)]));
        }
        const auto is_sliver = [&](const EdgeUse& use) -> bool {
            return has_pole_[model_.half_edges[use.half_edge].face];
        };
        for_each_edge(all, [&](const std::vector<EdgeUse>& uses) {
            if (uses.size() == 2 && std::ranges::none_of(uses, is_sliver)) join(uses[0], uses[1], true);
            if (uses.size() > 2 && is_of_cage(uses[0].half_edge)) junctions_.push_back(uses);
        });
    }

    void join_spans_of_curves() {
        for (std::size_t index = 1; index < model_.faces.size(); ++index) {
            const Face& before = model_.faces[index - 1];
            const Face& face = model_.faces[index];
            if (face.half_edge_count == 2 && before.part == face.part && before.index == face.index)
                join({before.first_half_edge + 1, true}, {face.first_half_edge, false});
        }
    }

    void join_by_position() {
        std::vector<std::uint32_t> loose;
        std::vector<Vec3> points;
        for (std::uint32_t index = 0; index < count(); ++index) {
            if (!is_free(index) || is_of_cage(index)) continue;
            loose.push_back(index);
            points.insert(points.end(), {point_on(index, 0.25), point_on(index, 0.75)});
        }
        const std::vector<std::uint32_t> firsts = welded(points, weld_);
        std::vector<Named> sides;
        std::vector<Named> ends;
        for (std::size_t k = 0; k < loose.size(); ++k) {
            const Face& face = face_of(loose[k]);
            if (is_of_curve(loose[k])) {
                // Curves join only those of their own region.
                ends.push_back({{firsts[2 * k], static_cast<std::uint32_t>(face.region + 1)},
                                {loose[k], loose[k] != face.first_half_edge}});
            } else {
                sides.push_back(named(loose[k], firsts[2 * k], firsts[2 * k + 1]));
            }
        }
        const auto settle = [&](const std::vector<EdgeUse>& uses) {
            if (uses.size() == 2) join(uses[0], uses[1]);
            if (uses.size() > 2) junctions_.push_back(uses);
        };
        for_each_edge(sides, settle);
        for_each_edge(ends, settle);
    }

    /// Joins each two uses that alone have some key, and takes them out.
    template <class Key>
    void join_couples(std::vector<EdgeUse>& uses, Key key) {
        std::ranges::stable_sort(uses, {}, key);
        for (auto first = uses.begin(); first != uses.end();) {
            const auto last = std::ranges::upper_bound(first, uses.end(), key(*first), {}, key);
            if (last - first == 2) join(first[0], first[1]);
            first = last;
        }
        std::erase_if(uses, [&](const EdgeUse& use) { return !is_free(use.half_edge); });
    }

    void join_at_junctions() {
        for (std::vector<EdgeUse>& uses : junctions_) {
            for (EdgeUse& use : uses) {
                const SignedSets::Member member = faces_.find(model_.half_edges[use.half_edge].face);
                use.sheet = member.root;
                use.is_opposed = member.is_opposed;
            }
        }
        for (std::vector<EdgeUse>& uses : junctions_) {
            // A sheet that comes back to itself closes there, and solids of two parts stay two solids.
            join_couples(uses, [](const EdgeUse& use) { return use.sheet; });
            join_couples(uses, [&](const EdgeUse& use) { return face_of(use.half_edge).part; });
            if (uses.empty()) continue;
            if (uses.size() % 2 == 0 && !is_of_curve(uses[0].half_edge)) {
                order_by_wedges(model_, uses, context_);
            } else {
                order_by_direction(uses);
            }
            for (std::size_t k = 1; k < uses.size(); k += 2) join(uses[k - 1], uses[k]);
        }
    }

    /// Pairs those that run opposite ways first.
    static void order_by_direction(std::vector<EdgeUse>& uses) {
        for (auto use = uses.begin(); uses.end() - use >= 2; use += 2) {
            const auto opposite = std::find_if(
                use, uses.end(), [&](const EdgeUse& other) { return other.is_reversed != use->is_reversed; });
            if (opposite != uses.end()) std::iter_swap(use + 1, opposite);
        }
    }

    /// Returns the most half-edges at one vertex.
    std::uint32_t link_vertices() {
        SignedSets starts(count());
        for (std::uint32_t index = 0; index < count(); ++index) {
            const HalfEdge& edge = model_.half_edges[index];
            if (edge.kind == EdgeKind::collapsed) starts.join(index, body_.next(index));
            if (edge.twin == no_index) continue;
            const bool starts_together = edge.runs_with_twin || is_of_curve(index);
            starts.join(index, starts_together ? edge.twin : body_.next(edge.twin));
            if (edge.runs_with_twin && !is_of_curve(index))
                starts.join(body_.next(index), body_.next(edge.twin));
        }
        std::vector<std::uint32_t> valences(count());
        for (std::uint32_t index = 0; index < count(); ++index) {
            HalfEdge& edge = model_.half_edges[index];
            const std::uint32_t vertex = starts.find(index).root;
            edge.next_at_vertex = index;
            std::swap(edge.next_at_vertex, model_.half_edges[vertex].next_at_vertex);
            ++valences[vertex];
        }
        return valences.empty() ? 0 : std::ranges::max(valences);
    }

    void number_components() {
        std::vector<Component>& components = model_.components;
        for (std::uint32_t index = 0; index < model_.faces.size(); ++index) {
            Face& face = model_.faces[index];
            const SignedSets::Member member = faces_.find(index);
            if (member.root == index) {
                face.component = static_cast<std::uint32_t>(components.size());
                components.push_back(
                    {.part = face.part, .is_surface = model_.patches[face.first_patch].net.is_surface()});
            }
            face.component = model_.faces[member.root].component;
            face.winds_backward = member.is_opposed;
            if (components[face.component].part != face.part) components[face.component].part = -1;
        }
        for (const HalfEdge& edge : model_.half_edges) {
            if (edge.twin != no_index) components[model_.faces[edge.face].component].closed = true;
        }
        for (std::uint32_t index = 0; index < count(); ++index) {
            if (is_free(index)) components[face_of(index).component].closed = false;
        }
        for (const std::uint32_t face : one_sided_) components[model_.faces[face].component].closed = false;
    }

    Model& model_;
    const Body& body_;
    std::span<const std::uint32_t> numbers_;
    double weld_;
    Context context_{0};
    SignedSets faces_;
    std::vector<bool> has_pole_;
    std::vector<std::vector<EdgeUse>> junctions_;
    std::vector<std::uint32_t> one_sided_;
    double widest_gap_ = 0;
    double collapsed_length_ = 0;
};

}  // namespace

void join_faces(Model& model, std::span<const std::uint32_t> numbers, double weld) {
    Joiner(model, numbers, weld).run();
}

}  // namespace sleve::detail
