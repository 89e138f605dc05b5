// One step of Catmull-Clark subdivision around a face, with the weights that OpenSubdiv documents.
#include <algorithm>
#include <numeric>

#include "engine/src/geometry/subdivision/draft_rule.hpp"

namespace sleve::detail {
namespace {

enum class VertexRule { smooth, crease, corner };

/// In the child mesh, a vertex's index is that of its point in the rule: the parent's control points
/// (unused), then a point for each face, each edge and each vertex.
class Refinement {
public:
    Refinement(const PolyMesh& mesh, const Scheme& scheme, DraftRule& rule)
        : mesh_(mesh), adjacency_(mesh), scheme_(scheme), rule_(rule) {
        for (std::size_t wedge = 0; wedge < mesh.face_size(0); ++wedge) {
            corner_count_ = std::max(corner_count_, mesh.wedges[wedge].vertex + 1);
        }
    }

    void add_sums() {
        for (std::size_t face = 0; face < mesh_.face_count(); ++face) rule_.add(face_sum(face));
        for (std::size_t edge = 0; edge < mesh_.edges.size(); ++edge) {
            rule_.add(touches_center(edge) ? edge_sum(edge) : DraftRule::Sum{});
        }
        for (std::size_t vertex = 0; vertex < mesh_.vertex_sharpness.size(); ++vertex) {
            rule_.add(vertex < corner_count_ ? vertex_sum(vertex) : DraftRule::Sum{});
        }
    }

    /// The quads at the central face's corners. The central face's own come first.
    [[nodiscard]] PolyMesh child_mesh() const {
        PolyMesh child;
        child.vertex_sharpness.resize(vertex_point(mesh_.vertex_sharpness.size()));
        for (std::size_t vertex = 0; vertex < corner_count_; ++vertex) {
            child.vertex_sharpness[vertex_point(vertex)] = softened(mesh_.vertex_sharpness[vertex]);
        }
        for (std::size_t end = 0; end < 2 * mesh_.edges.size(); ++end) {
            const PolyMesh::Edge& edge = mesh_.edges[end / 2];
            child.edges.push_back({.ends = {vertex_point(edge.ends[end % 2]), edge_point(end / 2)},
                                   .sharpness = edge.next_sharpness[end % 2]});
        }
        const std::size_t first_spoke = child.edges.size();
        for (const PolyMesh::Wedge& wedge : mesh_.wedges) {
            child.edges.push_back({.ends = {edge_point(wedge.edge), face_point(wedge.face)}});
        }
        for (std::size_t wedge = 0; wedge < mesh_.wedges.size(); ++wedge) {
            const auto [vertex, out, face] = mesh_.wedges[wedge];
            if (vertex >= corner_count_) continue;
            const std::size_t previous = mesh_.before(wedge);
            const std::size_t in = mesh_.wedges[previous].edge;
            child.add_wedge(vertex_point(vertex), 2 * out + (mesh_.edges[out].ends[0] == vertex ? 0 : 1));
            child.add_wedge(edge_point(out), first_spoke + wedge);
            child.add_wedge(face_point(face), first_spoke + previous);
            child.add_wedge(edge_point(in), 2 * in + (mesh_.edges[in].ends[1] == vertex ? 1 : 0));
            child.close_face();
        }
        child.soften_edges(scheme_.chaikin);
        return child;
    }

private:
    [[nodiscard]] std::size_t face_point(std::size_t face) const { return rule_.point_count + face; }
    [[nodiscard]] std::size_t edge_point(std::size_t edge) const {
        return face_point(mesh_.face_count()) + edge;
    }
    [[nodiscard]] std::size_t vertex_point(std::size_t vertex) const {
        return edge_point(mesh_.edges.size()) + vertex;
    }
    [[nodiscard]] bool touches_center(std::size_t edge) const {
        return std::min(mesh_.edges[edge].ends[0], mesh_.edges[edge].ends[1]) < corner_count_;
    }
    [[nodiscard]] std::size_t far_vertex(std::size_t end) const {
        return mesh_.edges[end / 2].ends[1 - end % 2];
    }

    [[nodiscard]] DraftRule::Sum face_sum(std::size_t face) const {
        DraftRule::Sum sum;
        const double weight = 1 / static_cast<double>(mesh_.face_size(face));
        for (std::size_t wedge = mesh_.face_starts[face]; wedge < mesh_.face_starts[face + 1]; ++wedge) {
            sum.emplace_back(mesh_.wedges[wedge].vertex, weight);
        }
        return sum;
    }

    DraftRule::Sum edge_sum(std::size_t index) {
        const PolyMesh::Edge& edge = mesh_.edges[index];
        const bool stays_sharp = edge.next_sharpness[0] > 0 && edge.next_sharpness[1] > 0;
        const double smoothness = stays_sharp ? 0 : 1 - static_cast<double>(edge.sharpness);
        rule_.has_negative_weight |= smoothness < 0;

        constexpr double triangle_weight = 0.47;
        double face_weight = 0;
        const auto users = adjacency_.wedges_on_edge[index];
        for (const std::size_t wedge : users) {
            const bool triangle = scheme_.smooth_triangles && mesh_.face_size(mesh_.wedges[wedge].face) == 3;
            face_weight += smoothness * (triangle ? triangle_weight : 0.25) / 2;
        }
        DraftRule::Sum sum{{edge.ends[0], 0.5 - face_weight}, {edge.ends[1], 0.5 - face_weight}};
        if (smoothness == 0) return sum;
        for (const std::size_t wedge : users)
            sum.emplace_back(face_point(mesh_.wedges[wedge].face), face_weight);
        return sum;
    }

    [[nodiscard]] float sharpness_at(std::size_t end, bool next_level) const {
        const PolyMesh::Edge& edge = mesh_.edges[end / 2];
        return next_level ? edge.next_sharpness[end % 2] : edge.sharpness;
    }

    [[nodiscard]] VertexRule vertex_rule(std::size_t vertex, bool next_level) const {
        const float own = mesh_.vertex_sharpness[vertex];
        const auto ends = adjacency_.ends_at_vertex[vertex];
        const auto sharp = std::count_if(ends.begin(), ends.end(),
                                         [&](std::size_t end) { return sharpness_at(end, next_level) > 0; });
        if ((next_level ? softened(own) : own) > 0 || sharp > 2) return VertexRule::corner;
        return sharp == 2 ? VertexRule::crease : VertexRule::smooth;
    }

    /// How much of this level's rule remains where the next level's differs: the mean sharpness of
    /// whatever runs out in between.
    [[nodiscard]] double remaining_share(std::size_t vertex) const {
        float total = 0;
        float count = 0;
        const auto consider = [&](float now, float next) {
            if (now <= 0 || next > 0) return;
            total += now;
            count += 1;
        };
        consider(mesh_.vertex_sharpness[vertex], softened(mesh_.vertex_sharpness[vertex]));
        for (const std::size_t end : adjacency_.ends_at_vertex[vertex]) {
            consider(sharpness_at(end, false), sharpness_at(end, true));
        }
        return count == 0 ? 0 : std::min(total / count, 1.F);
    }

    void add_vertex_terms(std::size_t vertex, bool next_level, double share, DraftRule::Sum& sum) const {
        if (share == 0) return;
        const auto ends = adjacency_.ends_at_vertex[vertex];
        const auto valence = static_cast<double>(ends.size());
        switch (vertex_rule(vertex, next_level)) {
            case VertexRule::corner:
                sum.emplace_back(vertex, share);
                break;
            case VertexRule::crease:
                sum.emplace_back(vertex, share * 0.75);
                for (const std::size_t end : ends) {
                    if (sharpness_at(end, next_level) > 0) sum.emplace_back(far_vertex(end), share / 8);
                }
                break;
            case VertexRule::smooth:
                sum.emplace_back(vertex, share * (valence - 2) / valence);
                for (const std::size_t end : ends)
                    sum.emplace_back(far_vertex(end), share / (valence * valence));
                for (const std::size_t wedge : adjacency_.wedges_at_vertex[vertex]) {
                    sum.emplace_back(face_point(mesh_.wedges[wedge].face), share / (valence * valence));
                }
                break;
        }
    }

    [[nodiscard]] DraftRule::Sum vertex_sum(std::size_t vertex) const {
        const VertexRule now = vertex_rule(vertex, false);
        const bool changes = now != VertexRule::smooth && now != vertex_rule(vertex, true);
        const double share = changes ? remaining_share(vertex) : 1;
        DraftRule::Sum sum;
        add_vertex_terms(vertex, false, share, sum);
        add_vertex_terms(vertex, true, 1 - share, sum);
        return sum;
    }

    const PolyMesh& mesh_;
    Adjacency adjacency_;
    Scheme scheme_;
    DraftRule& rule_;
    std::size_t corner_count_ = 0;
};

std::uint8_t smooth_sides(const PolyMesh& mesh) {
    if (mesh.face_size(0) != 4) return 0;
    constexpr std::array sides{low_v, high_u, high_v, low_u};
    unsigned smooth = 0;
    for (std::size_t wedge = 0; wedge < 4; ++wedge) {
        if (!is_infinite(mesh.edges[mesh.wedges[wedge].edge].sharpness)) smooth |= sides[wedge];
    }
    return static_cast<std::uint8_t>(smooth);
}

RuleChild quarter(std::size_t corner) {
    const float u = corner == 1 || corner == 2 ? 0.5F : 0;
    const float v = corner >= 2 ? 0.5F : 0;
    return {.u0 = u, .u1 = u + 0.5F, .v0 = v, .v1 = v + 0.5F};
}

}  // namespace

DraftRule draft_rule(const PolyMesh& mesh, const Scheme& scheme) {
    DraftRule rule;
    rule.point_count = mesh.vertex_sharpness.size();
    rule.is_quad = mesh.face_size(0) == 4;

    Neighbourhood whole{mesh, std::vector<std::size_t>(rule.point_count)};
    std::iota(whole.sources.begin(), whole.sources.end(), 0);
    if (add_regular_children(whole, {.smooth_sides = smooth_sides(mesh)}, true, rule)) return rule;

    Refinement refinement(mesh, scheme, rule);
    refinement.add_sums();
    const PolyMesh fine = refinement.child_mesh();
    const Adjacency adjacency(fine);
    NeighbourhoodCutter cutter(fine, adjacency);
    for (std::size_t corner = 0; corner < mesh.face_size(0); ++corner) {
        // A quad's children start where their parameters line up with its own.
        Neighbourhood child = cutter.cut(4 * corner + (rule.is_quad ? (4 - corner) % 4 : 0));
        RuleChild place = rule.is_quad ? quarter(corner) : RuleChild{};
        place.smooth_sides = smooth_sides(child.mesh);
        if (add_regular_children(child, place, false, rule)) continue;
        rule.children.push_back({place, std::move(child.sources), std::move(child.mesh)});
    }
    return rule;
}

}  // namespace sleve::detail
