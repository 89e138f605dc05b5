// Along a stretch where one Bézier patch meets another, their normals are polynomials. So are the cross and
// the dot product of those, and a polynomial whose Bézier coefficients all have one sign keeps that sign.
#include "engine/src/model/edges.hpp"

#include "enclosure/src/bezier.hpp"
#include "engine/src/geometry/field.hpp"
#include "engine/src/model/edge_walk.hpp"

namespace sleve::detail {
namespace {

using enclosure::Homogeneous;

/// As a share of the body's reach: how near to an extraordinary vertex that cone must hold.
constexpr double crease_speck = 1e-9;

/// Bézier coefficients times their binomials, so that a product is a convolution.
template <class Value, std::size_t Capacity>
struct Polynomial {
    std::size_t size = 0;
    std::array<Value, Capacity> terms;

    explicit Polynomial(std::size_t count) : size(count) { std::fill_n(terms.begin(), count, Value(0)); }
};

constexpr std::size_t most_order = max_degree + 1;
using Row = Polynomial<Homogeneous, most_order>;
using Normals = Polynomial<Vec3, 3 * most_order>;

/// The line of control points `depth` steps in from the side, narrowed to the stretch.
Row row_of(const EdgeStretch& stretch, int depth, const Vec3& origin) {
    const Net& net = stretch.patch->net;
    const int direction = stretch.side / 2;
    const int line = stretch.side % 2 == 0 ? depth : net.degree(direction) - depth;
    const int degree = net.degree(1 - direction);
    Row row(enclosure::to_size(degree + 1));
    const bool falls = stretch.to < stretch.from;
    for (int k = 0; k <= degree; ++k) {
        const int step = falls ? degree - k : k;
        const int index =
            direction == 0 ? line * (net.degree_v + 1) + step : step * (net.degree_v + 1) + line;
        const double weight = net.rational ? net.plane(3)[index] : 1;
        row.terms[enclosure::to_size(k)] = {net.point(index) - weight * origin, weight};
    }
    enclosure::narrow(row.terms.data(), 1, degree, falls ? 1 - stretch.from : stretch.from,
                      falls ? 1 - stretch.to : stretch.to);
    return row;
}

double binomial_of(std::size_t size, std::size_t k) {
    return size <= 2 ? 1 : binomial(static_cast<int>(size) - 1, static_cast<int>(k));
}

/// A positive multiple of the tangent along the stretch, crossed with the derivative into the patch.
Normals normals_of(const EdgeStretch& stretch, const Row& edge, const Vec3& origin) {
    const Row inner = row_of(stretch, 1, origin);
    const std::size_t size = edge.size;
    const bool rational = stretch.patch->net.rational;
    Normals normals(rational ? 3 * size - 3 : 2 * size - 2);
    for (std::size_t i = 0; i + 1 < size; ++i) {
        const Homogeneous along = binomial_of(size - 1, i) * (edge.terms[i + 1] - edge.terms[i]);
        for (std::size_t j = 0; j < size; ++j) {
            const Homogeneous in = binomial_of(size, j) * (inner.terms[j] - edge.terms[j]);
            const Vec3 product = glm::cross(Vec3(along), Vec3(in));
            if (!rational) normals.terms[i + j] += product;
            for (std::size_t k = 0; k < size && rational; ++k) {
                const Homogeneous point = binomial_of(size, k) * edge.terms[k];
                normals.terms[i + j + k] +=
                    point.w * product + glm::cross(along.w * Vec3(in) - in.w * Vec3(along), Vec3(point));
            }
        }
    }
    return normals;
}

/// The unit chord of a row whose tangents are all within 60 degrees of it; else 0.
Vec3 heading_of(const Row& row, double noise) {
    const auto point = [&](std::size_t k) { return enclosure::project(row.terms[k], true); };
    const Vec3 chord = unit_or(point(row.size - 1) - point(0), Vec3(0));
    for (std::size_t k = 1; k < row.size; ++k) {
        const Vec3 leg = point(k) - point(k - 1);
        if (glm::dot(leg, chord) < glm::length(leg) / 2 - noise) return Vec3(0);
    }
    return chord;
}

/// Which ways a surface is proved never to fold. With both, it is smooth.
enum Proved : unsigned { nothing = 0, never_concave = 1, never_convex = 2, both = 3 };

class Classifier {
public:
    explicit Classifier(const Body& body) : body_(body) {}

    [[nodiscard]] EdgeKind kind_of(std::uint32_t half_edge) {
        const HalfEdge& edge = body_.half_edges[half_edge];
        const Face& face = body_.faces[edge.face];
        const Face& other = body_.faces[body_.half_edges[edge.twin].face];
        const bool is_surface = body_.patches[face.first_patch].net.is_surface();
        const unsigned proved = is_surface ? along_edge(half_edge) : at_joint(half_edge);
        caps_.clear();
        if (proved == both && face.radius == other.radius) return EdgeKind::smooth;
        const bool signs_agree = (face.normal_sign() != other.normal_sign()) == edge.runs_with_twin;
        if (proved == both || proved == nothing || !signs_agree) return EdgeKind::sharp;
        return (proved == never_concave) == (face.normal_sign() > 0) ? EdgeKind::convex : EdgeKind::concave;
    }

private:
    unsigned along_edge(std::uint32_t half_edge) {
        const HalfEdge& edge = body_.half_edges[half_edge];
        const std::array flat{flat_stretch(half_edge, true), flat_stretch(edge.twin, edge.runs_with_twin)};
        if (flat[0] && flat[1]) return along_stretch(*flat[0], *flat[1], 0);
        // Subdivision is smooth across any edge that is not sharp for ever.
        const SidePlace first = body_.side_place({half_edge, 0}, 1, caps_, 0);
        if (first.patch->level > 0 && (first.patch->smooth_sides >> first.side & 1U) != 0) return both;

        unsigned proved = both;
        bool has_bezier = false;
        bool is_kinked = false;
        for_each_meeting({body_, half_edge, true, caps_}, {body_, edge.twin, edge.runs_with_twin, caps_},
                         [&](const EdgeStretch& a, const EdgeStretch& b) {
                             if (a.patch->is_cap() || b.patch->is_cap()) {
                                 is_kinked = true;
                                 if (!is_never_flat(a, b)) proved = nothing;
                             } else {
                                 has_bezier = true;
                                 proved &= along_stretch(a, b, 0);
                             }
                             return proved != nothing;
                         });
        return !has_bezier || (is_kinked && proved == both) ? nothing : proved;
    }

    /// The half of a flat triangle's side at its start or its end, running from that corner. A flat triangle
    /// has one normal, so this speaks for the whole side.
    [[nodiscard]] std::optional<EdgeStretch> flat_stretch(std::uint32_t half_edge, bool at_start) const {
        const Face& face = body_.faces[body_.half_edges[half_edge].face];
        const Patch* corners = body_.patches + face.first_patch;
        if (!face.is_triangle || face.patch_count != 3 || corners->net.degree_u != 1 || corners->net.rational)
            return std::nullopt;
        return EdgeStretch{corners + (half_edge - face.first_half_edge + (at_start ? 0 : 1)) % 3,
                           at_start ? 2 : 0, 0, 1};
    }

    /// If the normals are never parallel, the surface folds the same way as it does just beyond the stretch.
    bool is_never_flat(const EdgeStretch& a, const EdgeStretch& b) {
        const Cone first = body_.normal_cone(a.element(), caps_, crease_speck * body_.reach);
        if (!first.exists()) return false;
        const Cone second = body_.normal_cone(b.element(), caps_, crease_speck * body_.reach);
        return least_turn(glm::cross(first.axis, second.axis), first, second) > 0;
    }

    /// The cross product of the normals lies along the edge, and points forward where that is convex.
    [[nodiscard]] unsigned along_stretch(const EdgeStretch& a, const EdgeStretch& b, int depth) const {
        const Net& net = a.patch->net;
        const Vec3 origin = net.rational ? net.point(0) / net.plane(3)[0] : net.point(0);
        const Row edge = row_of(a, 0, origin);
        const Vec3 heading = heading_of(edge, body_.pad);
        const Normals first = normals_of(a, edge, origin);
        const Normals second = normals_of(b, row_of(b, 0, origin), origin);
        Polynomial<Vec3, 6 * most_order> products(first.size + second.size - 1);
        for (std::size_t i = 0; i < first.size; ++i) {
            const Vec3 sideways = glm::cross(heading, first.terms[i]);
            for (std::size_t j = 0; j < second.size; ++j) {
                // B lies on the other side of the edge, so its normals are these negated.
                products.terms[i + j] +=
                    Vec3(-glm::dot(sideways, second.terms[j]), -glm::dot(first.terms[i], second.terms[j]),
                         binomial_of(first.size, i) * binomial_of(second.size, j));
            }
        }
        double largest = 0;
        for (std::size_t k = 0; k < products.size; ++k) {
            Vec3& term = products.terms[k];
            term /= term.z;
            largest = std::max(largest, std::abs(term.x) + std::abs(term.y));
        }
        // As a share of the largest coefficient: where a normal vanishes, as at a pole, rounding is all there
        // is.
        constexpr double vanishing = 1e-12;
        unsigned proved =
            heading != Vec3(0) && has_area(first, edge) && has_area(second, edge) ? both : nothing;
        for (std::size_t k = 0; k < products.size; ++k) {
            const double allowed = smooth_angle / 2 * products.terms[k].y + vanishing * largest;
            if (products.terms[k].x < -allowed) proved &= ~unsigned{never_concave};
            if (products.terms[k].x > allowed) proved &= ~unsigned{never_convex};
        }
        constexpr int most_halvings = 4;
        if (proved != nothing || depth == most_halvings) return proved;
        proved = along_stretch(a.half(0), b.half(0), depth + 1);
        return proved == nothing ? proved : proved & along_stretch(a.half(1), b.half(1), depth + 1);
    }

    /// A face no wider than rounding has no normal to compare.
    [[nodiscard]] bool has_area(const Normals& normals, const Row& edge) const {
        const Homogeneous& last = edge.terms[edge.size - 1];
        const double length = glm::distance(Vec3(last) / last.w, Vec3(edge.terms[0]) / edge.terms[0].w);
        const double least = control_point_error(body_.pad) * length;
        return std::any_of(normals.terms.begin(), normals.terms.begin() + normals.size,
                           [&](const Vec3& normal) { return squared(normal) > least * least; });
    }

    unsigned at_joint(std::uint32_t half_edge) {
        const SidePlace here = body_.side_place({half_edge, 0}, 1, caps_);
        const SidePlace there = body_.side_place({body_.half_edges[half_edge].twin, 0}, 1, caps_);
        const Vec3 arriving = way_out(here.patch->net, here.side);
        const Vec3 leaving = -way_out(there.patch->net, there.side);
        const Vec3 turn = glm::cross(arriving, leaving);
        const bool is_straight = glm::length(turn) <= smooth_angle;
        if (is_straight) return glm::dot(arriving, leaving) > 0 ? both : nothing;
        if (!is_level(here.patch->net) || !is_level(there.patch->net)) return nothing;
        // C' × z points to the right, where a turn to the left is convex.
        return (turn.z > 0) == (here.side == 1) ? never_concave : never_convex;
    }

    [[nodiscard]] bool is_level(const Net& net) const {
        return body_.origin.z == 0 &&
               std::all_of(net.plane(2), net.plane(2) + net.count, [](double z) { return z == 0; });
    }

    const Body& body_;
    CapStore caps_;
};

Cone with(const std::optional<Cone>& sofar, const Cone& cone) {
    return sofar ? merged(std::array{*sofar, cone}) : cone;
}

}  // namespace

double gap_between(const Body& body, std::uint32_t first, std::uint32_t second, bool same_way,
                   CapStore& caps) {
    double gap = 0;
    for_each_meeting({body, first, true, caps}, {body, second, same_way, caps},
                     [&](const EdgeStretch& a, const EdgeStretch& b) {
                         // The difference of p / v and q / w is the rational curve (p w - q v) / (v w).
                         const Row p = row_of(a, 0, Vec3(0));
                         const Row q = row_of(b, 0, Vec3(0));
                         Polynomial<Homogeneous, 2 * most_order> difference(p.size + q.size - 1);
                         for (std::size_t i = 0; i < p.size; ++i) {
                             for (std::size_t j = 0; j < q.size; ++j) {
                                 const Homogeneous &x = p.terms[i], &y = q.terms[j];
                                 difference.terms[i + j] +=
                                     binomial_of(p.size, i) * binomial_of(q.size, j) *
                                     Homogeneous(Vec3(x) * y.w - Vec3(y) * x.w, x.w * y.w);
                             }
                         }
                         for (std::size_t k = 0; k < difference.size; ++k)
                             gap = std::max(gap, glm::length(enclosure::project(difference.terms[k], true)));
                         return true;
                     });
    return gap;
}

double extent_of(const Body& body, std::uint32_t half_edge, CapStore& caps) {
    Bounds box{Vec3(infinity), Vec3(-infinity)};
    const EdgeWalk walk(body, half_edge, true, caps);
    for_each_meeting(walk, walk, [&](const EdgeStretch& stretch, const EdgeStretch& /*same*/) {
        const Row row = row_of(stretch, 0, Vec3(0));
        for (std::size_t k = 0; k < row.size; ++k) {
            const Vec3 point = enclosure::project(row.terms[k], true);
            box = enclosure::joined(box, {point, point});
        }
        return true;
    });
    return enclosure::diagonal(box);
}

Vec3 way_out(const Net& net, int end) {
    const auto point = [&](int steps) {
        const int index = end == 0 ? steps : net.degree_u - steps;
        return net.point(index) / (net.rational ? net.plane(3)[index] : 1);
    };
    const Vec3 chord = point(0) - point(net.degree_u);
    for (int steps = 1; steps <= net.degree_u; ++steps) {
        const Vec3 leg = point(0) - point(steps);
        if (squared(leg) > 1e-20 * squared(chord)) return unit_or(leg, Vec3(0));
    }
    return {end == 0 ? -1 : 1, 0, 0};
}

void classify_edges(Model& model) {
    const Body& body = model.body;
    Classifier classifier(body);
    for (std::uint32_t index = 0; index < model.half_edges.size(); ++index) {
        HalfEdge& edge = model.half_edges[index];
        if (edge.twin != no_index && edge.twin > index)
            edge.kind = model.half_edges[edge.twin].kind = classifier.kind_of(index);
    }
    for (Patch& patch : model.patches) {
        for (int side = 0; side < 4; ++side) {
            const std::uint32_t half_edge = body.edge_place(patch, side, Vec2(0)).half_edge;
            if (half_edge == no_index) continue;
            const unsigned bit = 1U << side;
            const bool is_smooth = model.half_edges[half_edge].kind == EdgeKind::smooth;
            if (is_smooth && patch.level == 0) patch.seam_sides |= static_cast<std::uint8_t>(bit);
            patch.smooth_sides =
                static_cast<std::uint8_t>((patch.smooth_sides & ~bit) | (is_smooth ? bit : 0));
        }
    }
}

Cone edge_normals(const Body& body, std::uint32_t half_edge, CapStore& caps, double speck) {
    std::optional<Cone> all;
    const HalfEdge& edge = body.half_edges[half_edge];
    if (!body.patches[body.faces[edge.face].first_patch].net.is_surface()) return {};
    // Neighbours are merged one at a time, so both sides of an edge go in together.
    const std::uint32_t other = edge.twin == no_index ? half_edge : edge.twin;
    for_each_meeting({body, half_edge, true, caps},
                     {body, other, edge.twin == no_index || edge.runs_with_twin, caps},
                     [&](const EdgeStretch& a, const EdgeStretch& b) {
                         const auto of = [&](const EdgeStretch& stretch) {
                             return body.normal_cone(stretch.element(), caps, speck)
                                 .times(body.face(*stretch.patch).normal_sign());
                         };
                         all = with(all, merged(std::array{of(a), of(b)}));
                         return all->exists();
                     });
    return *all;
}

Cone vertex_normals(const Body& body, std::uint32_t vertex, CapStore& caps, double speck) {
    const auto for_each_cone = [&](auto visit) {
        std::uint32_t half_edge = vertex;
        do {
            const HalfEdge& edge = body.half_edges[half_edge];
            const SidePlace place = body.side_place({half_edge, 0}, 1, caps);
            // At a pole the normals are those that the patch has on its way there.
            const bool is_pole = edge.kind == EdgeKind::collapsed ||
                                 body.half_edges[body.previous(half_edge)].kind == EdgeKind::collapsed;
            const Element corner{place.patch,
                                 place.patch->is_cap() || is_pole ? Rect{} : Rect{place.at, place.at}};
            visit(body.normal_cone(corner, caps, speck).times(body.faces[edge.face].normal_sign()));
            half_edge = edge.next_at_vertex;
        } while (half_edge != vertex);
    };
    Vec3 sum{0};
    bool all_exist = true;
    for_each_cone([&](const Cone& cone) {
        sum += cone.axis;
        all_exist = all_exist && cone.exists();
    });
    if (!all_exist) return {};
    return cone_around(sum, Vec3(0), 0, [&](auto visit) {
        for_each_cone([&](const Cone& cone) {
            for (const Vec3& edge : cone.edges) visit(edge);
        });
    });
}

}  // namespace sleve::detail
