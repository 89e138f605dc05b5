#include "engine/src/geometry/subdivision/cage.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <unordered_map>

namespace sleve::detail {
namespace {

using EdgeIndex = std::unordered_map<std::uint64_t, std::size_t>;

std::uint64_t edge_key(std::size_t from, std::size_t to) {
    return std::uint64_t{std::min(from, to)} << 32U | std::max(from, to);
}

std::size_t tagged_index(int index, std::size_t count, const char* tag, const char* items) {
    if (index >= 0 && static_cast<std::size_t>(index) < count) return static_cast<std::size_t>(index);
    throw Error(std::string("a ") + tag + " names index " + std::to_string(index) + ", but the cage has " +
                std::to_string(count) + " " + items + ", counted from 0");
}

float tagged_sharpness(double sharpness) {
    if (std::isnan(sharpness) || sharpness < 0) throw Error("a sharpness is negative or not a number");
    return static_cast<float>(std::min(sharpness, infinitely_sharp));
}

PolyMesh connect(const Cage& cage, EdgeIndex& edge_index) {
    PolyMesh mesh;
    mesh.vertex_sharpness.resize(cage.points.size());
    edge_index.reserve(cage.indices.size());
    const int* indices = cage.indices.data();
    std::vector<const int*> last_face;
    for (const int size : cage.face_sizes) {
        if (size > most_cage_face_size) {
            throw Error("a cage's face has " + std::to_string(size) + " vertices; the limit is " +
                        std::to_string(most_cage_face_size));
        }
        for (int k = 0; k < size; ++k) {
            const auto from = static_cast<std::size_t>(indices[k]);
            const auto to = static_cast<std::size_t>(indices[(k + 1) % size]);
            // An edge from a vertex to itself is never shared, nor is one that its face has walked before.
            std::size_t edge =
                from == to ? mesh.edges.size()
                           : edge_index.try_emplace(edge_key(from, to), mesh.edges.size()).first->second;
            if (edge < mesh.edges.size() && last_face[edge] == indices) {
                mesh.edges[edge].sharpness = mesh.vertex_sharpness[from] = mesh.vertex_sharpness[to] =
                    infinite_sharpness;
                edge = mesh.edges.size();
            }
            if (edge == mesh.edges.size()) mesh.edges.push_back({.ends = {from, to}});
            last_face.resize(mesh.edges.size());
            last_face[edge] = indices;
            mesh.add_wedge(from, edge);
        }
        mesh.close_face();
        indices += size;
    }
    return mesh;
}

void apply_tags(const CageTags& tags, const EdgeIndex& edge_index, PolyMesh& mesh) {
    const std::size_t vertices = mesh.vertex_sharpness.size();
    for (const Crease& crease : tags.creases) {
        const auto edge = edge_index.find(edge_key(tagged_index(crease.from, vertices, "crease", "vertices"),
                                                   tagged_index(crease.to, vertices, "crease", "vertices")));
        if (edge == edge_index.end()) {
            throw Error("a crease joins vertices " + std::to_string(crease.from) + " and " +
                        std::to_string(crease.to) + " (counted from 0), which share no edge");
        }
        mesh.edges[edge->second].sharpness = tagged_sharpness(crease.sharpness);
    }
    for (const Corner& corner : tags.corners) {
        mesh.vertex_sharpness[tagged_index(corner.vertex, vertices, "corner", "vertices")] =
            tagged_sharpness(corner.sharpness);
    }
}

/// Makes boundaries and whatever is not manifold sharp, as OpenSubdiv does.
class Sharpener {
public:
    Sharpener(PolyMesh& mesh, const Adjacency& adjacency) : mesh_(mesh), adjacency_(adjacency) {}

    void drop_faces_at_boundaries(std::vector<char>& holes) const {
        for (std::size_t edge = 0; edge < mesh_.edges.size(); ++edge) {
            if (!is_boundary(edge) || is_infinite(mesh_.edges[edge].sharpness)) continue;
            for (const std::size_t vertex : mesh_.edges[edge].ends) {
                for (const std::size_t wedge : adjacency_.wedges_at_vertex[vertex])
                    holes[mesh_.wedges[wedge].face] = 1;
            }
        }
    }

    void sharpen(bool corners_too) {
        for (std::size_t edge = 0; edge < mesh_.edges.size(); ++edge) {
            if (is_boundary(edge) || !is_manifold(edge)) mesh_.edges[edge].sharpness = infinite_sharpness;
        }
        for (std::size_t vertex = 0; vertex < mesh_.vertex_sharpness.size(); ++vertex) {
            if (is_pinned(vertex, corners_too)) mesh_.vertex_sharpness[vertex] = infinite_sharpness;
        }
    }

private:
    [[nodiscard]] bool is_boundary(std::size_t edge) const {
        return adjacency_.wedges_on_edge[edge].size() == 1;
    }

    [[nodiscard]] bool is_manifold(std::size_t edge) const {
        const auto users = adjacency_.wedges_on_edge[edge];
        if (users.size() > 2 || mesh_.edges[edge].ends[0] == mesh_.edges[edge].ends[1]) return false;
        if (users.size() == 1) return true;
        const PolyMesh::Wedge& first = mesh_.wedges[users[0]];
        const PolyMesh::Wedge& second = mesh_.wedges[users[1]];
        return first.vertex != second.vertex;
    }

    /// For a vertex whose edges are all manifold.
    [[nodiscard]] bool is_one_fan(std::size_t vertex) const {
        const auto wedges = adjacency_.wedges_at_vertex[vertex];
        const auto rim = std::find_if(wedges.begin(), wedges.end(), [&](std::size_t wedge) {
            return is_boundary(mesh_.wedges[wedge].edge);
        });
        const std::size_t first = rim == wedges.end() ? wedges.front() : *rim;
        std::size_t reached = 1;
        for (std::size_t wedge = first;; ++reached) {
            const std::size_t previous = mesh_.before(wedge);
            const auto users = adjacency_.wedges_on_edge[mesh_.wedges[previous].edge];
            if (users.size() == 1) break;
            wedge = users[users[0] == previous ? 1 : 0];
            if (wedge == first) break;
        }
        return reached == wedges.size();
    }

    [[nodiscard]] bool is_pinned(std::size_t vertex, bool corners_too) const {
        const auto ends = adjacency_.ends_at_vertex[vertex];
        const std::size_t faces = adjacency_.wedges_at_vertex[vertex].size();
        if (faces == 0) return false;
        if (std::max(faces, ends.size()) > most_valence) {
            throw Error("vertex " + std::to_string(vertex) + " (counted from 0) of the cage has valence " +
                        std::to_string(std::max(faces, ends.size())) + "; the limit is " +
                        std::to_string(most_valence));
        }
        if (corners_too && faces == 1 && ends.size() == 2) return true;
        int non_manifold = 0;
        int boundaries = 0;
        for (const std::size_t end : ends) {
            non_manifold += is_manifold(end / 2) ? 0 : 1;
            boundaries += is_boundary(end / 2) ? 1 : 0;
        }
        if (non_manifold == 0) return !is_one_fan(vertex);
        const bool on_spine_of_fins = non_manifold == 2 && boundaries == 0 && faces > ends.size();
        return !on_spine_of_fins;
    }

    PolyMesh& mesh_;
    const Adjacency& adjacency_;
};

}  // namespace

std::vector<CageFace> compile_cage(const Cage& cage, RuleCompiler& compiler) {
    const CageTags& tags = cage.tags;
    EdgeIndex edge_index;
    PolyMesh mesh = connect(cage, edge_index);
    apply_tags(tags, edge_index, mesh);
    std::vector<char> holes(mesh.face_count());
    for (const int hole : tags.holes) holes[tagged_index(hole, holes.size(), "hole", "faces")] = 1;

    const Adjacency adjacency(mesh);
    Sharpener sharpener(mesh, adjacency);
    if (tags.boundary == BoundaryRule::none) sharpener.drop_faces_at_boundaries(holes);
    sharpener.sharpen(tags.boundary == BoundaryRule::edge_and_corner);
    mesh.soften_edges(tags.chaikin_creases);

    std::vector<CageFace> faces;
    NeighbourhoodCutter cutter(mesh, adjacency);
    for (std::size_t face = 0; face < mesh.face_count(); ++face) {
        if (holes[face] != 0) continue;
        Neighbourhood around = cutter.cut(mesh.face_starts[face]);
        const int rule = compiler.rule_for(around.mesh, {tags.chaikin_creases, tags.smooth_triangles});
        faces.push_back({static_cast<int>(face), rule, std::move(around.sources)});
    }
    if (faces.empty()) {
        throw Error(
            "the cage has no surface: every face is a hole, or touches a boundary that is not interpolated");
    }
    return faces;
}

}  // namespace sleve::detail
