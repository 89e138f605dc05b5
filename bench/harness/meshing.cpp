#include "bench/harness/meshing.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "bench/harness/opensubdiv.hpp"

namespace sleve::bench {
namespace {

constexpr int deepest_split = 30;

/// A rectangle of a sheet's parameters.
struct Cell {
    Vec2 from{0};
    Vec2 to{1};
};

/// How far a cell's surface strays from its two triangles.
struct Deviation {
    double worst = 0;
    /// On the two edges that run along u, and on those along v.
    Vec2 edges{0};
};

double off_line(const Vec3& a, const Vec3& b, const Vec3& point) {
    if (a == b) return glm::distance(a, point);
    return glm::length(glm::cross(glm::normalize(b - a), point - a));
}

double off_plane(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& point) {
    const Vec3 normal = glm::cross(b - a, c - a);
    const double area = glm::length(normal);
    const double longest = std::max(glm::distance(a, b), glm::distance(a, c));
    if (area > 1e-9 * longest * longest) return std::abs(glm::dot(normal, point - a)) / area;
    return off_line(a, glm::distance(a, b) == longest ? b : c, point);
}

class CellSamples {
public:
    CellSamples(const Sheet& sheet, const Cell& cell) : cell_(cell) {
        for (int i = 0; i <= last; ++i) {
            for (int j = 0; j <= last; ++j) {
                const Vec2 share = Vec2(i, j) / double{last};
                points_[i][j] = sheet(cell.from * (1.0 - share) + cell.to * share);
            }
        }
    }

    /// In order round the cell. Unless `flipped`, the diagonal joins the first to the third.
    std::array<Vec3, 4> corners(bool flipped) const {
        std::array ring{points_[0][0], points_[last][0], points_[last][last], points_[0][last]};
        if (flipped) std::rotate(ring.begin(), ring.begin() + 1, ring.end());
        return ring;
    }

    Deviation deviation(bool flipped) const {
        const auto ring = corners(flipped);
        Deviation result;
        for (int i = 0; i <= last; ++i) {
            for (int j = 0; j <= last; ++j) {
                const bool in_first = flipped ? i + j >= last : i >= j;
                const double off = off_plane(ring[0], ring[in_first ? 1 : 3], ring[2], points_[i][j]);
                result.worst = std::max(result.worst, off);
                if (j % last == 0) result.edges.x = std::max({result.edges.x, off, off_rim_u(i, j)});
                if (i % last == 0) result.edges.y = std::max({result.edges.y, off, off_rim_v(i, j)});
            }
        }
        result.worst = std::max({result.worst, result.edges.x, result.edges.y});
        return result;
    }

    bool longer_along_u() const {
        const auto ring = corners(false);
        return glm::distance(ring[0], ring[1]) + glm::distance(ring[3], ring[2]) >
               glm::distance(ring[0], ring[3]) + glm::distance(ring[1], ring[2]);
    }

private:
    static constexpr int last = 4;

    // An edge may bend within the triangle's plane. That matters only where a sheet ends, since that
    // may be a rim or a crease.
    double off_rim_u(int i, int j) const {
        const bool on_rim = j == 0 ? cell_.from.y == 0 : cell_.to.y == 1;
        return on_rim ? off_line(points_[0][j], points_[last][j], points_[i][j]) : 0;
    }
    double off_rim_v(int i, int j) const {
        const bool on_rim = i == 0 ? cell_.from.x == 0 : cell_.to.x == 1;
        return on_rim ? off_line(points_[i][0], points_[i][last], points_[i][j]) : 0;
    }

    Cell cell_;
    Vec3 points_[last + 1][last + 1];
};

class Mesher {
public:
    explicit Mesher(double tolerance) : tolerance_(tolerance) {}

    void add(const Sheet& sheet, const Cell& cell = {}, int depth = 0) {
        const CellSamples samples(sheet, cell);
        const Deviation plain = samples.deviation(false);
        const Deviation other = samples.deviation(true);
        const bool flipped = other.worst < plain.worst;
        const auto [worst, edges] = flipped ? other : plain;
        if (worst <= tolerance_ || depth == deepest_split) return emit(samples.corners(flipped));

        const bool twisted = 3 * std::max(edges.x, edges.y) < worst;
        const int axis = (twisted ? samples.longer_along_u() : edges.x > edges.y) ? 0 : 1;
        // The error falls with the square of the step. Always halving would overshoot by up to four times.
        const double strips = std::max(2.0, std::ceil(std::sqrt(worst / tolerance_)));
        Cell low = cell;
        Cell high = cell;
        low.to[axis] = high.from[axis] =
            std::lerp(cell.from[axis], cell.to[axis], std::floor(strips / 2) / strips);
        add(sheet, low, depth + 1);
        add(sheet, high, depth + 1);
    }

    Triangles take() { return std::move(mesh_); }

private:
    int welded(const Vec3& point) {
        const auto [entry, fresh] =
            indices_.try_emplace({point.x, point.y, point.z}, static_cast<int>(mesh_.points.size()));
        if (fresh) mesh_.points.push_back(point);
        return entry->second;
    }

    void emit(const std::array<Vec3, 4>& ring) {
        for (std::size_t k = 1; k <= 2; ++k) {
            const double area = glm::length(glm::cross(ring[k] - ring[0], ring[k + 1] - ring[0]));
            if (area < 1e-9 * tolerance_ * tolerance_) continue;
            mesh_.corners.push_back({welded(ring[0]), welded(ring[k]), welded(ring[k + 1])});
        }
    }

    double tolerance_;
    Triangles mesh_;
    std::map<std::array<double, 3>, int> indices_;
};

}  // namespace

bool is_spline_surface(const Part& part) {
    return std::holds_alternative<Bicubics>(part) || std::holds_alternative<Surface>(part);
}

std::vector<Surface> bezier_patches(const Part& part) {
    std::vector<Surface> patches;
    if (const auto* bicubics = std::get_if<Bicubics>(&part)) {
        for (std::size_t i = 0; i < bicubics->indices.size(); ++i) {
            if (i % 16 == 0) patches.push_back({.rows = 4, .columns = 4});
            patches.back().points.push_back(bicubics->points[static_cast<std::size_t>(bicubics->indices[i])]);
        }
    } else if (const auto* surface = std::get_if<Surface>(&part)) {
        for (const SurfaceSpan& span : bezier_spans(*surface)) {
            patches.push_back({span.degree_u + 1, span.degree_v + 1, span.points, {}, {}, span.weights});
        }
    }
    return patches;
}

bool can_mesh(const Shape& shape) {
    return std::ranges::all_of(shape.parts(), [](const Part& part) {
        return std::holds_alternative<Cage>(part) || is_spline_surface(part);
    });
}

Triangles adaptive_mesh(const Shape& shape, double tolerance) {
    Mesher mesher(tolerance);
    for (const Part& part : shape.parts()) {
        if (const auto* cage = std::get_if<Cage>(&part)) {
            for_each_limit_sheet(*cage, [&](const Sheet& sheet) { mesher.add(sheet); });
        }
        for (const Surface& patch : bezier_patches(part)) {
            mesher.add([&](const Vec2& uv) { return point_at(patch, uv.x, uv.y); });
        }
    }
    return mesher.take();
}

}  // namespace sleve::bench
