// Polygons with sharpness: a whole cage, or the neighbourhood of one face.
#pragma once

#include <array>
#include <cstddef>
#include <sleve/shape.hpp>
#include <span>
#include <string>
#include <vector>

namespace sleve::detail {

/// Sharpness is a float because OpenSubdiv's is, and 7.9 must leave the same fraction.
inline constexpr float infinite_sharpness = static_cast<float>(infinitely_sharp);

inline bool is_infinite(float sharpness) { return sharpness >= infinite_sharpness; }

/// The sharpness one level down, under uniform creasing.
inline float softened(float sharpness) {
    if (is_infinite(sharpness)) return infinite_sharpness;
    return sharpness > 1 ? sharpness - 1 : 0;
}

struct PolyMesh {
    struct Edge {
        std::array<std::size_t, 2> ends{};
        float sharpness = 0;
        /// Of the half at each end, one level down.
        std::array<float, 2> next_sharpness{};
    };
    /// A face's corner, with the edge that leads to the next one.
    struct Wedge {
        std::size_t vertex = 0;
        std::size_t edge = 0;
        std::size_t face = 0;
    };

    std::vector<float> vertex_sharpness;
    std::vector<Edge> edges;
    std::vector<Wedge> wedges;
    std::vector<std::size_t> face_starts{0};

    [[nodiscard]] std::size_t face_count() const { return face_starts.size() - 1; }
    [[nodiscard]] std::size_t face_size(std::size_t face) const {
        return face_starts[face + 1] - face_starts[face];
    }
    /// The wedge `steps` further round the same face.
    [[nodiscard]] std::size_t after(std::size_t wedge, std::size_t steps = 1) const {
        const std::size_t face = wedges[wedge].face;
        return face_starts[face] + (wedge - face_starts[face] + steps) % face_size(face);
    }
    [[nodiscard]] std::size_t before(std::size_t wedge) const {
        return after(wedge, face_size(wedges[wedge].face) - 1);
    }
    void add_wedge(std::size_t vertex, std::size_t edge) { wedges.push_back({vertex, edge, face_count()}); }
    void close_face() { face_starts.push_back(wedges.size()); }

    /// Fills every edge's `next_sharpness`.
    void soften_edges(bool chaikin);

    /// Equal for meshes that are the same, numbering included.
    [[nodiscard]] std::string key() const;
};

/// For each of several owners, a list of items.
class Lists {
public:
    template <class OwnerOf>
    Lists(std::size_t owners, std::size_t items, OwnerOf owner_of) : starts_(owners + 2), items_(items) {
        for (std::size_t item = 0; item < items; ++item) ++starts_[owner_of(item) + 2];
        for (std::size_t i = 2; i < starts_.size(); ++i) starts_[i] += starts_[i - 1];
        for (std::size_t item = 0; item < items; ++item) items_[starts_[owner_of(item) + 1]++] = item;
    }
    std::span<const std::size_t> operator[](std::size_t owner) const {
        return {items_.data() + starts_[owner], starts_[owner + 1] - starts_[owner]};
    }

private:
    std::vector<std::size_t> starts_;
    std::vector<std::size_t> items_;
};

struct Adjacency {
    explicit Adjacency(const PolyMesh& mesh);
    Lists wedges_at_vertex;
    Lists wedges_on_edge;
    /// Items are 2 * edge + end.
    Lists ends_at_vertex;
};

/// The faces that touch one face, which comes first, as do its vertices.
struct Neighbourhood {
    PolyMesh mesh;
    /// For each vertex, its index in the mesh that it was cut from.
    std::vector<std::size_t> sources;
};

/// Cuts neighbourhoods out of a mesh. It numbers them by a walk from the first wedge, so that equal
/// arrangements get equal keys.
class NeighbourhoodCutter {
public:
    NeighbourhoodCutter(const PolyMesh& mesh, const Adjacency& adjacency);
    Neighbourhood cut(std::size_t first_wedge);

private:
    /// Numbers the items of one cut, and forgets them in time proportional to their count.
    struct Numbering {
        explicit Numbering(std::size_t size) : numbers(size, absent) {}
        static constexpr std::size_t absent = ~std::size_t{0};
        std::size_t number(std::size_t item);
        void clear();
        std::vector<std::size_t> numbers;
        std::vector<std::size_t> items;
    };

    void enqueue(std::size_t wedge);
    void copy_face(std::size_t first_wedge, PolyMesh& out);

    const PolyMesh& mesh_;
    const Adjacency& adjacency_;
    Numbering vertices_, edges_, faces_;
    std::vector<std::size_t> queue_;
    std::size_t corner_count_ = 0;
};

}  // namespace sleve::detail
