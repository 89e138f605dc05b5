#include "engine/src/geometry/subdivision/poly_mesh.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace sleve::detail {

void PolyMesh::soften_edges(bool chaikin) {
    for (Edge& edge : edges) edge.next_sharpness.fill(softened(edge.sharpness));
    if (!chaikin) return;

    const auto is_semi_sharp = [](const Edge& edge) {
        return edge.sharpness > 0 && !is_infinite(edge.sharpness);
    };
    std::vector<float> sums(vertex_sharpness.size());
    std::vector<float> counts(vertex_sharpness.size());
    for (const Edge& edge : edges) {
        if (!is_semi_sharp(edge)) continue;
        for (const std::size_t vertex : edge.ends) {
            sums[vertex] += edge.sharpness;
            counts[vertex] += 1;
        }
    }
    for (Edge& edge : edges) {
        for (std::size_t end = 0; end < 2; ++end) {
            const std::size_t vertex = edge.ends[end];
            if (!is_semi_sharp(edge) || counts[vertex] < 2) continue;
            const float others = (sums[vertex] - edge.sharpness) / (counts[vertex] - 1);
            edge.next_sharpness[end] = std::max(0.F, 0.75F * edge.sharpness + 0.25F * others - 1);
        }
    }
}

std::string PolyMesh::key() const {
    std::string key(4 * (2 + vertex_sharpness.size() + 3 * edges.size() + 3 * wedges.size()), '\0');
    char* cursor = key.data();
    const auto put = [&cursor](auto value) {
        static_assert(sizeof value == 4);
        std::memcpy(cursor, &value, 4);
        cursor += 4;
    };
    const auto put_index = [&put](std::size_t index) { put(static_cast<std::uint32_t>(index)); };
    put_index(vertex_sharpness.size());
    put_index(edges.size());
    for (const float sharpness : vertex_sharpness) put(sharpness);
    for (const Edge& edge : edges) {
        put(edge.sharpness);
        put(edge.next_sharpness[0]);
        put(edge.next_sharpness[1]);
    }
    for (const Wedge& wedge : wedges) {
        put_index(wedge.vertex);
        put_index(wedge.edge);
        put_index(wedge.face);
    }
    return key;
}

Adjacency::Adjacency(const PolyMesh& mesh)
    : wedges_at_vertex(mesh.vertex_sharpness.size(), mesh.wedges.size(),
                       [&](std::size_t wedge) { return mesh.wedges[wedge].vertex; }),
      wedges_on_edge(mesh.edges.size(), mesh.wedges.size(),
                     [&](std::size_t wedge) { return mesh.wedges[wedge].edge; }),
      ends_at_vertex(mesh.vertex_sharpness.size(), 2 * mesh.edges.size(),
                     [&](std::size_t end) { return mesh.edges[end / 2].ends[end % 2]; }) {}

std::size_t NeighbourhoodCutter::Numbering::number(std::size_t item) {
    if (numbers[item] == absent) {
        numbers[item] = items.size();
        items.push_back(item);
    }
    return numbers[item];
}

void NeighbourhoodCutter::Numbering::clear() {
    for (const std::size_t item : items) numbers[item] = absent;
    items.clear();
}

NeighbourhoodCutter::NeighbourhoodCutter(const PolyMesh& mesh, const Adjacency& adjacency)
    : mesh_(mesh),
      adjacency_(adjacency),
      vertices_(mesh.vertex_sharpness.size()),
      edges_(mesh.edges.size()),
      faces_(mesh.face_count()) {}

void NeighbourhoodCutter::enqueue(std::size_t wedge) {
    if (faces_.number(mesh_.wedges[wedge].face) == queue_.size()) queue_.push_back(wedge);
}

void NeighbourhoodCutter::copy_face(std::size_t first_wedge, PolyMesh& out) {
    const std::size_t size = mesh_.face_size(mesh_.wedges[first_wedge].face);
    for (std::size_t k = 0, wedge = first_wedge; k < size; ++k) {
        const PolyMesh::Wedge& source = mesh_.wedges[wedge];
        wedge = mesh_.after(wedge);
        const std::size_t from = vertices_.number(source.vertex);
        const std::size_t to = vertices_.number(mesh_.wedges[wedge].vertex);
        const std::size_t edge = edges_.number(source.edge);
        out.add_wedge(from, edge);
        if (edge < out.edges.size()) continue;

        out.edges.push_back({.ends = {from, to}});
        // Edges that touch no corner of the central face have no say in its surface.
        if (std::min(from, to) >= corner_count_) continue;
        const PolyMesh::Edge& original = mesh_.edges[source.edge];
        PolyMesh::Edge& copy = out.edges.back();
        copy.sharpness = original.sharpness;
        copy.next_sharpness = original.next_sharpness;
        if (original.ends[0] != source.vertex) std::swap(copy.next_sharpness[0], copy.next_sharpness[1]);
        for (const std::size_t neighbour : adjacency_.wedges_on_edge[source.edge]) enqueue(neighbour);
    }
    out.close_face();
}

Neighbourhood NeighbourhoodCutter::cut(std::size_t first_wedge) {
    vertices_.clear();
    edges_.clear();
    faces_.clear();
    queue_.clear();
    const std::size_t size = mesh_.face_size(mesh_.wedges[first_wedge].face);
    for (std::size_t k = 0; k < size; ++k) vertices_.number(mesh_.wedges[mesh_.after(first_wedge, k)].vertex);
    corner_count_ = vertices_.items.size();

    Neighbourhood result;
    constexpr std::size_t usual_wedges = 48;
    result.mesh.wedges.reserve(usual_wedges);
    result.mesh.edges.reserve(usual_wedges);
    const auto drain = [&] {
        while (result.mesh.face_count() < queue_.size())
            copy_face(queue_[result.mesh.face_count()], result.mesh);
    };
    enqueue(first_wedge);
    drain();
    // Faces of a non-manifold vertex may share no edge with those found so far.
    for (std::size_t corner = 0; corner < corner_count_; ++corner) {
        for (const std::size_t wedge : adjacency_.wedges_at_vertex[vertices_.items[corner]]) {
            enqueue(wedge);
            drain();
        }
    }
    result.sources = vertices_.items;
    result.mesh.vertex_sharpness.resize(result.sources.size());
    for (std::size_t corner = 0; corner < corner_count_; ++corner) {
        result.mesh.vertex_sharpness[corner] = mesh_.vertex_sharpness[result.sources[corner]];
    }
    return result;
}

}  // namespace sleve::detail
