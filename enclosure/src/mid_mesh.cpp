// Meshes a set of patches to a tolerance. Opposite edges of a patch, and edges that patches share, form a
// ribbon that is divided alike, which leaves no crack.
#include <map>
#include <set>

#include "enclosure/src/mid_patch.hpp"
#include "enclosure/src/pieces.hpp"

namespace sleve {
namespace {

using namespace enclosure;

constexpr double max_triangles = 2e7;
constexpr int piece_segments = 4;

class Ribbons {
public:
    /// A ribbon through these edges, joined to any that already runs through one of them.
    std::size_t add(std::span<const PatchEdge> edges) {
        const std::size_t ribbon = parents_.size();
        parents_.push_back(ribbon);
        segments_.push_back(1);
        for (const PatchEdge& edge : edges) {
            if (edge.is_point()) continue;
            const std::size_t other = root(by_edge_.try_emplace(edge.key, ribbon).first->second);
            parents_[root(ribbon)] = other;
        }
        return ribbon;
    }

    Division division(std::size_t ribbon) {
        const int segments = segments_[root(ribbon)];
        if (segments <= piece_segments) return {1, segments};
        return {(segments + piece_segments - 1) / piece_segments, piece_segments};
    }

    void grow(std::size_t ribbon, double factor) {
        segments_[root(ribbon)] = static_cast<int>(std::floor(division(ribbon).total() * factor - 1e-9)) + 1;
    }

private:
    std::size_t root(std::size_t ribbon) {
        while (parents_[ribbon] != ribbon) ribbon = parents_[ribbon] = parents_[parents_[ribbon]];
        return ribbon;
    }

    std::map<decltype(PatchEdge::key), std::size_t> by_edge_;
    std::vector<std::size_t> parents_;
    std::vector<int> segments_;
};

/// Estimates of the second derivatives in u, in v, and in both. They only steer the refinement.
Vec3 bends_of(const SurfaceSpan& span) {
    const Bounds box = bounds_of(span.points);
    std::vector<Homogeneous> net = lift(span.points, span.weights);
    for (Homogeneous& p : net) p = {Vec3(p) - p.w * centre_of(box), p.w * diagonal(box)};
    const int du = span.degree_u;
    const int dv = span.degree_v;
    const auto p = [&](int i, int j) { return net[to_size(i * (dv + 1) + j)]; };
    Vec3 bends(0);
    const auto raise = [&](int which, const Homogeneous& d) {
        bends[which] = std::max(bends[which], glm::length(d));
    };
    for (int i = 0; i <= du; ++i) {
        for (int j = 0; j <= dv; ++j) {
            if (i > 1) raise(0, p(i, j) - 2.0 * p(i - 1, j) + p(i - 2, j));
            if (j > 1) raise(1, p(i, j) - 2.0 * p(i, j - 1) + p(i, j - 2));
            if (i > 0 && j > 0) raise(2, p(i, j) - p(i - 1, j) - p(i, j - 1) + p(i - 1, j - 1));
        }
    }
    return bends * Vec3(du * (du - 1), dv * (dv - 1), du * dv);
}

/// A patch of either kind. A triangular one has the same ribbon in both directions.
struct Sheet {
    SurfaceSpan span{};
    const TrianglePatch* triangle = nullptr;
    std::array<std::size_t, 2> ribbons{};
    /// The segments in each direction that `mesh` has.
    Vec2 segments{0};
    PatchMesh mesh{};
};

class Mesher {
public:
    explicit Mesher(double tolerance) : tolerance_(tolerance) {}

    void add(SurfaceSpan span) {
        const auto edges = edges_of(span);
        const std::size_t u = ribbons_.add(std::span(edges).first(2));
        sheets_.push_back({std::move(span), nullptr, {u, ribbons_.add(std::span(edges).last(2))}});
    }

    void add(const TrianglePatch& patch) {
        const std::size_t ribbon = ribbons_.add(edges_of(patch));
        sheets_.push_back({{}, &patch, {ribbon, ribbon}});
    }

    /// Brings each sheet up to its ribbons and one step towards the tolerance. False once all are there.
    bool refine() {
        bool changed = false;
        double triangles = 0;
        for (Sheet& sheet : sheets_) {
            const Division u = ribbons_.division(sheet.ribbons[0]);
            const Division v = ribbons_.division(sheet.ribbons[1]);
            const Vec2 segments(u.total(), v.total());
            triangles += segments.x * segments.y * (sheet.triangle ? 1 : 2);
            if (triangles > max_triangles) refuse();
            if (segments == sheet.segments) continue;
            sheet.segments = segments;
            sheet.mesh =
                sheet.triangle ? divided_mid_patch(*sheet.triangle, u) : divided_mid_patch(sheet.span, u, v);
            if (sheet.mesh.mesh.error > tolerance_) grow(sheet);
            changed = true;
        }
        return changed;
    }

    MidMesh welded() const {
        MidMesh whole;
        std::map<std::array<double, 3>, int> on_edges;
        for (const Sheet& sheet : sheets_) {
            const MidMesh& mesh = sheet.mesh.mesh;
            std::vector<int> indices;
            for (const Vec3& p : mesh.points) {
                const int fresh = count_of(whole.points);
                const bool shared = sheet.mesh.on_edge[indices.size()];
                indices.push_back(shared ? on_edges.try_emplace({p.x, p.y, p.z}, fresh).first->second
                                         : fresh);
                if (indices.back() == fresh) whole.points.push_back(p);
            }
            append_triangles(whole, mesh, indices);
            whole.error = std::max(whole.error, mesh.error);
        }
        return whole;
    }

private:
    [[noreturn]] static void refuse() {
        throw Error("the tolerance needs over 20 million triangles: raise it");
    }

    /// A triangle that collapses, as at a pole, is left out if what remains of it is an edge of another.
    static void append_triangles(MidMesh& whole, const MidMesh& mesh, const std::vector<int>& indices) {
        const std::size_t first = whole.triangles.size();
        std::set<std::pair<int, int>> collapsed;
        for (const auto& [i, j, k] : mesh.triangles) {
            const std::array t{indices[to_size(i)], indices[to_size(j)], indices[to_size(k)]};
            if (t[0] == t[1] || t[1] == t[2] || t[2] == t[0]) {
                collapsed.insert(std::minmax({t[0], t[1], t[2]}));
            } else {
                whole.triangles.push_back(t);
            }
        }
        for (const auto& t : std::span(whole.triangles).subspan(first)) {
            for (std::size_t k = 0; k < 3; ++k) collapsed.erase(std::minmax(t[k], t[(k + 1) % 3]));
        }
        for (const auto& [a, b] : collapsed) whole.triangles.push_back({a, b, b});
    }

    /// The error falls with the square of the segments. Only directions that add much to it are refined.
    void grow(const Sheet& sheet) {
        const Vec2 n = sheet.segments;
        const double excess = sheet.mesh.mesh.error / tolerance_;
        const Vec3 bends =
            sheet.triangle ? Vec3(0) : bends_of(sheet.span) / Vec3(n.x * n.x, n.y * n.y, n.x * n.y);
        // A mesh of some size foretells the final one well enough to refuse it without building it.
        if (std::min(n.x, n.y) >= 32 && n.x * n.y * excess > 2 * max_triangles) refuse();
        const double factor = std::clamp(std::sqrt(excess), 1.01, 2.0);
        const bool along_u = bends.x + bends.z >= bends.y / 2;
        const bool along_v = bends.y + bends.z >= bends.x / 2;
        if (along_u) ribbons_.grow(sheet.ribbons[0], factor);
        // Both directions may be one ribbon.
        if (along_v && ribbons_.division(sheet.ribbons[1]).total() == n.y)
            ribbons_.grow(sheet.ribbons[1], factor);
    }

    double tolerance_;
    Ribbons ribbons_;
    std::vector<Sheet> sheets_;
};

}  // namespace

MidMesh tessellate(std::span<const Surface> surfaces, std::span<const TrianglePatch> triangles,
                   double tolerance) {
    check_tolerance(tolerance, 0);
    Mesher mesher(tolerance);
    for (const Surface& surface : surfaces) {
        for (SurfaceSpan& span : bezier_spans(surface)) mesher.add(std::move(span));
        check_tolerance(tolerance, magnitude(bounds_of(surface.points)));
    }
    for (const TrianglePatch& patch : triangles) {
        validate(patch);
        check_tolerance(tolerance, magnitude(bounds_of(patch.points)));
        mesher.add(patch);
    }
    while (mesher.refine()) {
    }
    return mesher.welded();
}

}  // namespace sleve
