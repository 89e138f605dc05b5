// Recognises faces where subdivision is a tensor product of curve schemes.
#include <algorithm>
#include <array>

#include "engine/src/geometry/subdivision/draft_rule.hpp"

namespace sleve::detail {
namespace {

constexpr std::size_t missing = ~std::size_t{0};
using Grid = std::array<std::array<std::size_t, 4>, 4>;

/// The face beyond one of a corner's edges.
struct Crossing {
    std::size_t wedge;      ///< That face's wedge at the corner.
    std::size_t next_edge;  ///< Its other edge at the corner.
    std::size_t far_end;    ///< Of `next_edge`.
};

/// The points outside one corner: beyond its outgoing edge, beyond its incoming edge, and between them.
struct Outside {
    std::size_t beyond_out = missing;
    std::size_t beyond_in = missing;
    std::size_t diagonal = missing;
};

class Recogniser {
public:
    explicit Recogniser(const PolyMesh& mesh) : mesh_(mesh), adjacency_(mesh) {}

    [[nodiscard]] bool is_plain_quad(std::size_t wedge) const {
        if (mesh_.face_size(mesh_.wedges[wedge].face) != 4) return false;
        std::array<std::size_t, 4> vertices{};
        for (std::size_t k = 0; k < 4; ++k) vertices[k] = mesh_.wedges[mesh_.after(wedge, k)].vertex;
        std::sort(vertices.begin(), vertices.end());
        return std::adjacent_find(vertices.begin(), vertices.end()) == vertices.end();
    }

    [[nodiscard]] std::optional<Outside> outside(std::size_t wedge) const {
        const std::size_t vertex = mesh_.wedges[wedge].vertex;
        const std::size_t out = mesh_.wedges[wedge].edge;
        const std::size_t in = mesh_.wedges[mesh_.before(wedge)].edge;
        const bool out_ends = is_infinite(sharpness(out));
        const bool in_ends = is_infinite(sharpness(in));
        if (out_ends && in_ends) {
            const bool pinned =
                is_infinite(mesh_.vertex_sharpness[vertex]) || count_edges(vertex, infinite_sharpness) > 2;
            return pinned ? std::optional(Outside{}) : std::nullopt;
        }
        if (mesh_.vertex_sharpness[vertex] > 0) return std::nullopt;
        if (!out_ends && !in_ends) return interior(wedge, out, in);

        const auto along = cross(wedge, out_ends ? in : out);
        if (!along || !is_infinite(sharpness(along->next_edge)) || sharp_edges(vertex) != 2)
            return std::nullopt;
        return out_ends ? Outside{.beyond_in = along->far_end} : Outside{.beyond_out = along->far_end};
    }

private:
    [[nodiscard]] float sharpness(std::size_t edge) const { return mesh_.edges[edge].sharpness; }

    [[nodiscard]] int count_edges(std::size_t vertex, float least_sharpness) const {
        int count = 0;
        for (const std::size_t end : adjacency_.ends_at_vertex[vertex]) {
            count += sharpness(end / 2) >= least_sharpness ? 1 : 0;
        }
        return count;
    }
    [[nodiscard]] int sharp_edges(std::size_t vertex) const {
        return count_edges(vertex, std::numeric_limits<float>::denorm_min());
    }

    [[nodiscard]] std::optional<Crossing> cross(std::size_t wedge, std::size_t edge) const {
        const auto users = adjacency_.wedges_on_edge[edge];
        if (users.size() != 2) return std::nullopt;
        const std::size_t other = users[mesh_.wedges[users[0]].face == mesh_.wedges[wedge].face ? 1 : 0];
        if (!is_plain_quad(other)) return std::nullopt;
        if (mesh_.wedges[other].vertex == mesh_.wedges[wedge].vertex) {
            const PolyMesh::Wedge& previous = mesh_.wedges[mesh_.before(other)];
            return Crossing{other, previous.edge, previous.vertex};
        }
        const std::size_t at = mesh_.after(other);
        return Crossing{at, mesh_.wedges[at].edge, mesh_.wedges[mesh_.after(at)].vertex};
    }

    /// Whether two edges in a line keep one sharpness at every level.
    [[nodiscard]] bool soften_alike(std::size_t first, std::size_t second) const {
        const std::array next{softened(sharpness(first)), softened(sharpness(first))};
        return sharpness(first) == sharpness(second) && mesh_.edges[first].next_sharpness == next &&
               mesh_.edges[second].next_sharpness == next;
    }

    [[nodiscard]] std::optional<Outside> interior(std::size_t wedge, std::size_t out, std::size_t in) const {
        const std::size_t vertex = mesh_.wedges[wedge].vertex;
        if (adjacency_.ends_at_vertex[vertex].size() != 4 || sharp_edges(vertex) > 2) return std::nullopt;
        const auto past_out = cross(wedge, out);
        const auto past_in = cross(wedge, in);
        if (!past_out || !past_in) return std::nullopt;
        const auto opposite = cross(past_out->wedge, past_out->next_edge);
        if (!opposite || opposite->next_edge != past_in->next_edge) return std::nullopt;
        if (!soften_alike(in, past_out->next_edge) || !soften_alike(out, past_in->next_edge))
            return std::nullopt;
        return Outside{past_out->far_end, past_in->far_end,
                       mesh_.wedges[mesh_.after(opposite->wedge, 2)].vertex};
    }

    const PolyMesh& mesh_;
    Adjacency adjacency_;
};

Grid transposed(const Grid& grid) {
    Grid result{};
    for (std::size_t i = 0; i < 4; ++i) {
        for (std::size_t j = 0; j < 4; ++j) result[j][i] = grid[i][j];
    }
    return result;
}

/// A B-spline ends at a sharp point as if it went on to the mirror image of the point before.
void mirror_missing_rows(Grid& grid, DraftRule& rule) {
    for (std::size_t j = 0; j < 4; ++j) {
        if (grid[1][j] == missing) continue;
        if (grid[0][j] == missing) grid[0][j] = rule.add({{grid[1][j], 2}, {grid[2][j], -1}});
        if (grid[3][j] == missing) grid[3][j] = rule.add({{grid[2][j], 2}, {grid[1][j], -1}});
    }
}

/// Refines across the rows until the creases on rows 1 and 2 have run out.
void add_strips(const Grid& grid, std::array<float, 2> sharpness, bool rows_are_v, const RuleChild& place,
                DraftRule& rule) {
    if (sharpness[0] == 0 && sharpness[1] == 0) {
        DraftRule::Child& child = rule.children.emplace_back();
        child.place = place;
        for (const auto& row : rows_are_v ? transposed(grid) : grid) {
            child.points.insert(child.points.end(), row.begin(), row.end());
        }
        return;
    }
    std::array<std::array<std::size_t, 4>, 5> fine{};
    for (std::size_t j = 0; j < 4; ++j) {
        for (std::size_t i = 0; i < 3; ++i)
            fine[2 * i][j] = rule.add({{grid[i][j], 0.5}, {grid[i + 1][j], 0.5}});
        for (std::size_t i = 0; i < 2; ++i) {
            const double side = (1 - std::min<double>(sharpness[i], 1)) / 8;
            fine[2 * i + 1][j] =
                side == 0
                    ? grid[i + 1][j]
                    : rule.add({{grid[i][j], side}, {grid[i + 1][j], 1 - 2 * side}, {grid[i + 2][j], side}});
        }
    }
    RuleChild low = place;
    RuleChild high = place;
    if (rows_are_v) {
        low.v1 = high.v0 = (place.v0 + place.v1) / 2;
    } else {
        low.u1 = high.u0 = (place.u0 + place.u1) / 2;
    }
    low.smooth_sides |= rows_are_v ? high_v : high_u;
    high.smooth_sides |= rows_are_v ? low_v : low_u;
    add_strips({fine[0], fine[1], fine[2], fine[3]}, {softened(sharpness[0]), 0}, rows_are_v, low, rule);
    add_strips({fine[1], fine[2], fine[3], fine[4]}, {0, softened(sharpness[1])}, rows_are_v, high, rule);
}

std::optional<Grid> regular_grid(const Neighbourhood& face) {
    const Recogniser recogniser(face.mesh);
    if (!recogniser.is_plain_quad(0)) return std::nullopt;
    const auto source = [&](std::size_t vertex) {
        return vertex == missing ? missing : face.sources[vertex];
    };
    Grid grid{};
    for (std::size_t corner = 0; corner < 4; ++corner) {
        const auto outside = recogniser.outside(corner);
        if (!outside) return std::nullopt;
        const bool far_u = corner == 1 || corner == 2;
        const bool far_v = corner >= 2;
        const std::size_t i = far_u ? 2 : 1;
        const std::size_t j = far_v ? 2 : 1;
        const std::size_t outer_i = far_u ? 3 : 0;
        const std::size_t outer_j = far_v ? 3 : 0;
        const bool leaves_along_u = corner % 2 == 0;
        grid[i][j] = source(corner);
        grid[i][outer_j] = source(leaves_along_u ? outside->beyond_out : outside->beyond_in);
        grid[outer_i][j] = source(leaves_along_u ? outside->beyond_in : outside->beyond_out);
        grid[outer_i][outer_j] = source(outside->diagonal);
    }
    return grid;
}

}  // namespace

bool add_regular_children(const Neighbourhood& face, const RuleChild& place, bool allow_strips,
                          DraftRule& rule) {
    auto grid = regular_grid(face);
    if (!grid) return false;
    const auto semi_sharpness = [&](std::size_t wedge) {
        const float sharpness = face.mesh.edges[face.mesh.wedges[wedge].edge].sharpness;
        return is_infinite(sharpness) ? 0 : sharpness;
    };
    const std::array across_u{semi_sharpness(3), semi_sharpness(1)};
    const std::array across_v{semi_sharpness(0), semi_sharpness(2)};
    const bool creased_u = across_u[0] + across_u[1] > 0;
    const bool creased_v = across_v[0] + across_v[1] > 0;
    if ((creased_u || creased_v) && !allow_strips) return false;

    mirror_missing_rows(*grid, rule);
    Grid by_v = transposed(*grid);
    mirror_missing_rows(by_v, rule);
    add_strips(creased_v ? by_v : transposed(by_v), creased_v ? across_v : across_u, creased_v, place, rule);
    return true;
}

}  // namespace sleve::detail
