// Cuts the surface by planes, each time where that most lessens the volume of its pieces' hulls, as V-HACD
// does.
#include "bench/peers/hulls.hpp"

#include <LinearMath/btConvexHullComputer.h>

#include <algorithm>
#include <array>
#include <optional>
#include <sleve/shell.hpp>

#include "engine/hosts/bullet/src/convert.hpp"

namespace sleve::bench {
namespace {

/// As a share of the shape's size.
constexpr double mesh_tolerance = 2e-3;
/// Engines' guides suggest about this many for a hull.
constexpr std::size_t most_corners = 32;
/// For a ball, `cost_of` is then a fifth more than the volume.
constexpr double bulk_weight = 0.02;

using Points = std::vector<Vec3>;
using Polygons = std::vector<Points>;

/// The points x with dot(normal, x) <= offset.
struct Plane {
    [[nodiscard]] double height(const Vec3& point) const { return glm::dot(normal, point) - offset; }
    Vec3 normal;
    double offset;
};

struct Hull {
    explicit Hull(const Points& points) {
        if (points.size() < 4) return;
        btConvexHullComputer hull;
        hull.compute(&points[0].x, sizeof(Vec3), static_cast<int>(points.size()), 0, 0);
        const auto corner = [&](int index) { return bullet::to_sleve(hull.vertices[index]); };
        for (int face = 0; face < hull.faces.size(); ++face) {
            const btConvexHullComputer::Edge* const first = &hull.edges[hull.faces[face]];
            const Vec3 start = corner(first->getSourceVertex());
            Vec3 across(0);
            for (const auto* edge = first->getNextEdgeOfFace(); edge != first;
                 edge = edge->getNextEdgeOfFace())
                across += glm::cross(corner(edge->getSourceVertex()) - start,
                                     corner(edge->getTargetVertex()) - start);
            if (across == Vec3(0)) continue;
            planes.push_back({glm::normalize(across), glm::dot(glm::normalize(across), start)});
            area += glm::length(across) / 2;
            volume += glm::dot(across, start) / 6;
        }
    }

    std::vector<Plane> planes;
    double area = 0;
    double volume = 0;
};

Points corners_of(const Polygons& polygons) {
    Points all;
    for (const Points& polygon : polygons) all.insert(all.end(), polygon.begin(), polygon.end());
    std::ranges::sort(all, {}, [](const Vec3& point) { return std::array{point.x, point.y, point.z}; });
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
}

/// A hull's volume, and a little for being large or flat, which slows the engine and decides between cuts
/// that save no volume.
double cost_of(const Polygons& polygons) {
    const Hull hull(corners_of(polygons));
    return hull.volume + bulk_weight * hull.area * std::sqrt(hull.area);
}

Polygons clipped(const Polygons& polygons, const Plane& plane) {
    Polygons kept;
    for (const Points& polygon : polygons) {
        Points inside;
        Vec3 last = polygon.back();
        for (const Vec3& point : polygon) {
            const double from = plane.height(last);
            const double to = plane.height(point);
            if (from * to < 0) inside.push_back(glm::mix(last, point, from / (from - to)));
            if (to <= 0) inside.push_back(point);
            last = point;
        }
        if (inside.size() >= 3) kept.push_back(std::move(inside));
    }
    return kept;
}

struct Piece {
    explicit Piece(Polygons surface) : polygons(std::move(surface)) {
        const double whole = cost_of(polygons);
        const Points corners = corners_of(polygons);
        // The axes, and the diagonals of a cube's faces.
        for (const Vec3& way : Points{{1, 0, 0},
                                      {0, 1, 0},
                                      {0, 0, 1},
                                      {1, 1, 0},
                                      {1, -1, 0},
                                      {0, 1, 1},
                                      {0, 1, -1},
                                      {1, 0, 1},
                                      {-1, 0, 1}}) {
            const auto [low, high] =
                std::ranges::minmax(corners, {}, [&](const Vec3& point) { return glm::dot(way, point); });
            for (const double share : {0.25, 0.5, 0.75}) {
                const Plane plane{way, glm::dot(way, glm::mix(low, high, share))};
                const Polygons below = clipped(polygons, plane);
                const Polygons above = clipped(polygons, {-way, -plane.offset});
                const double saved = whole - cost_of(below) - cost_of(above);
                if (below.empty() || above.empty() || saved <= saving) continue;
                saving = saved;
                cut = plane;
            }
        }
    }

    Polygons polygons;
    Plane cut{};
    double saving = -std::numeric_limits<double>::infinity();
};

/// Starts from the extreme points, and adds the one that is farthest outside the hull so far.
Points few_corners(const Polygons& polygons) {
    const Points all = corners_of(polygons);
    const auto farthest = [&](const Vec3& way) {
        return std::ranges::max(all, {}, [&](const Vec3& point) { return glm::dot(way, point); });
    };
    Points corners;
    for (int axis = 0; axis < 6; ++axis) {
        const Vec3 extreme = farthest(Mat3(axis < 3 ? 1 : -1)[axis % 3]);
        if (std::ranges::count(corners, extreme) == 0) corners.push_back(extreme);
    }
    while (corners.size() < most_corners) {
        std::optional<Vec3> best;
        double highest = 0;
        const Hull hull(corners);
        for (const Plane& plane : hull.planes) {
            const Vec3 point = farthest(plane.normal);
            if (plane.height(point) <= highest || std::ranges::count(corners, point) > 0) continue;
            highest = plane.height(point);
            best = point;
        }
        if (!best) break;
        corners.push_back(*best);
    }
    return corners;
}

}  // namespace

std::vector<Points> convex_pieces(const Shape& shape, std::size_t count) {
    const Tessellation mesh = tessellate(shape, mesh_tolerance * shape.info().size);
    Polygons surface;
    for (const Triangle& triangle : mesh.triangles) {
        surface.emplace_back();
        for (const int corner : triangle)
            surface.back().push_back(mesh.points[static_cast<std::size_t>(corner)]);
    }
    std::vector<Piece> pieces{Piece(std::move(surface))};
    while (pieces.size() < count) {
        Piece& worst = *std::ranges::max_element(pieces, {}, &Piece::saving);
        Piece beyond(clipped(worst.polygons, {-worst.cut.normal, -worst.cut.offset}));
        worst = Piece(clipped(worst.polygons, worst.cut));
        pieces.push_back(std::move(beyond));
    }
    std::vector<Points> hulls;
    for (const Piece& piece : pieces) hulls.push_back(few_corners(piece.polygons));
    return hulls;
}

}  // namespace sleve::bench
