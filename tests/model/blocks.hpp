// Meshes and cages built from boxes.
#pragma once

#include <algorithm>
#include <sleve/query.hpp>

#include "tests/intersect/figures.hpp"
#include "tests/support/dice.hpp"

namespace sleve::test {

/// Adds a box with vertices of its own, wound outward.
inline void add_box(Mesh& mesh, const Vec3& half, const Pose& pose = {}) {
    const Mesh unit = cube<Mesh>();
    for (const int index : unit.indices) mesh.indices.push_back(static_cast<int>(mesh.points.size()) + index);
    for (const Vec3& point : unit.points)
        mesh.points.push_back(pose.translation + pose.rotation * (half * point));
    mesh.face_sizes.insert(mesh.face_sizes.end(), 6, 4);
}

/// Calls `visit(first, last)` with each face's indices.
template <class Polygons, class Visit>
void for_each_polygon(Polygons& polygons, Visit visit) {
    auto first = polygons.indices.begin();
    for (const int size : polygons.face_sizes) {
        visit(first, first + size);
        first += size;
    }
}

inline Mesh with_random_winding(Mesh mesh, Dice& dice) {
    for_each_polygon(mesh, [&](auto first, auto last) {
        if (dice.whole(0, 1) == 1) std::reverse(first, last);
    });
    return mesh;
}

/// Cuts each quad along either diagonal.
inline Mesh as_triangles(const Mesh& quads, Dice& dice) {
    Mesh mesh{quads.points};
    for_each_polygon(quads, [&](auto first, auto /*last*/) {
        const int turn = dice.whole(0, 1);
        for (const int corner : {0, 1, 2, 0, 2, 3}) mesh.indices.push_back(first[(corner + turn) % 4]);
        mesh.face_sizes.insert(mesh.face_sizes.end(), 2, 3);
    });
    return mesh;
}

/// No two faces share an index.
inline Mesh as_soup(const Mesh& mesh) {
    Mesh soup{.face_sizes = mesh.face_sizes};
    for (const int index : mesh.indices) {
        soup.indices.push_back(static_cast<int>(soup.points.size()));
        soup.points.push_back(mesh.points[static_cast<std::size_t>(index)]);
    }
    return soup;
}

/// Equal points share one index.
inline Mesh with_shared_points(Mesh mesh) {
    for (int& index : mesh.indices) {
        index =
            static_cast<int>(std::ranges::find(mesh.points, mesh.points[static_cast<std::size_t>(index)]) -
                             mesh.points.begin());
    }
    return mesh;
}

/// A polygon in the plane z = 0, drawn up to z = 1.
template <class Polygons>
Polygons prism(const std::vector<Vec2>& outline) {
    const int count = static_cast<int>(outline.size());
    Polygons solid{.face_sizes = {count, count}};
    for (const double z : {0, 1}) {
        for (const Vec2& point : outline) solid.points.emplace_back(point, z);
        for (int k = 0; k < count; ++k) solid.indices.push_back(z == 0 ? count - 1 - k : count + k);
    }
    for (int k = 0; k < count; ++k) {
        solid.face_sizes.push_back(4);
        solid.indices.insert(solid.indices.end(), {k, (k + 1) % count, count + (k + 1) % count, count + k});
    }
    return solid;
}

inline const std::vector<Vec2> letter_l{{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}};

/// Creases each edge with the sharpness that `choose()` gives.
template <class Choose>
Cage creased(Cage cage, Choose choose) {
    for_each_polygon(cage, [&](auto first, auto last) {
        for (auto from = first; from != last; ++from) {
            const int to = from + 1 == last ? *first : from[1];
            if (*from < to) cage.tags.creases.push_back({*from, to, choose()});
        }
    });
    return cage;
}

}  // namespace sleve::test
