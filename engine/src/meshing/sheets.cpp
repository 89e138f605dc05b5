#include "engine/src/meshing/sheets.hpp"

namespace sleve::detail::meshing {

std::span<const Triangle> Sheets::cut(const Cell& cell, double side) {
    const auto border = complex_.border(cell);
    const Facet base = complex_.facet(cell);
    const Vec3 normal = base.axes()[2];
    const auto turn = [&](std::size_t k) {
        const auto point = [&](std::size_t at) {
            return complex_.vertices[border[at % border.size()].vertex];
        };
        return glm::dot(glm::cross(point(k + 1) - point(k), point(k + 3) - point(k)), normal);
    };
    // The crease direction gives way where it would cut off a sliver.
    const Vec2 least_ear{std::min(turn(1), turn(3)), std::min(turn(0), turn(2))};
    int diagonal = base.creases_from_first_corner(side * complex_.orientation(cell) * normal) ? 0 : 1;
    if (least_ear[diagonal] < least_ear[1 - diagonal] / 3) diagonal = 1 - diagonal;
    // Both sheets must lose the same triangles.
    if (cell.corners[0] == cell.corners[3] || cell.corners[1] == cell.corners[2]) diagonal = 0;
    return cutter_.cut(border, complex_.vertices, diagonal);
}

template <class Visit>
void Sheets::for_each_rim_edge(const Cell& cell, Visit visit) const {
    const auto border = complex_.border(cell);
    for (std::size_t k = 0; k < border.size(); ++k) {
        if (!pairs_.is_rim(cell, k)) continue;
        const BorderPoint& next = border[(k + 1) % border.size()];
        complex_.orientation(cell) > 0 ? visit(border[k], next) : visit(next, border[k]);
    }
}

std::span<const Barrier> Sheets::barriers(const Cell& cell) {
    barriers_.clear();
    const auto border = complex_.border(cell);
    for (const double side : {1.0, -1.0}) {
        for (const Triangle& triangle : cut(cell, side)) {
            std::array<Vec2, 3> places;
            std::array<Vec3, 3> points;
            for (std::size_t k = 0; k < 3; ++k) {
                places[k] = border[to_size(triangle[k])].place;
                points[k] = pairs_.end(border[to_size(triangle[k])].vertex, side);
            }
            barriers_.push_back(sheet_barrier(places, points, side * complex_.orientation(cell)));
        }
    }
    for_each_rim_edge(cell, [&](const BorderPoint& from, const BorderPoint& to) {
        for (const double side : {1.0, -1.0}) {
            const std::array points{pairs_.end(from.vertex, side), pairs_.end(to.vertex, side)};
            const Vec3 pair = pairs_[side > 0 ? from.vertex : to.vertex].direction;
            barriers_.push_back(rim_barrier({from.place, to.place}, points, pair));
        }
    });
    return barriers_;
}

bool Sheets::is_folded(const Cell& cell) {
    // A triangle that keeps less than this share of its area when it is lifted is about to turn over.
    constexpr double folding_share = 0.2;
    for (const double side : {1.0, -1.0}) {
        for (const Triangle& triangle : cut(cell, side)) {
            const Triangle corners = vertices_of(complex_.border(cell), triangle, complex_.orientation(cell));
            if (is_collapsed(corners)) continue;
            const auto normal_of = [&](auto point) {
                return glm::cross(point(corners[1]) - point(corners[0]),
                                  point(corners[2]) - point(corners[0]));
            };
            const Vec3 flat = normal_of([&](int vertex) { return complex_.vertices[vertex]; });
            const Vec3 lifted = normal_of([&](int vertex) { return pairs_.end(vertex, side); });
            for (const int vertex : corners) {
                const double area = glm::dot(flat, pairs_[vertex].direction);
                if (area > 0 && glm::dot(lifted, pairs_[vertex].direction) < folding_share * area)
                    return true;
            }
        }
    }
    return false;
}

std::vector<double> Sheets::rooms() {
    std::vector<double> rooms(complex_.vertices.size(), infinity);
    const auto keep_behind = [&](int vertex, const Vec3& point, const Vec3& normal) {
        double& room = rooms[to_size(vertex)];
        room = std::min(room, glm::dot(point - complex_.vertices[vertex], unit_or(normal, Vec3(0))));
    };
    for (const Cell& cell : complex_.cells) {
        for (const double side : {1.0, -1.0}) {
            for (const Triangle& triangle : cut(cell, side)) {
                const Triangle corners =
                    vertices_of(complex_.border(cell), triangle, complex_.orientation(cell));
                for (std::size_t k = 0; k < 3 && !is_collapsed(corners); ++k) {
                    const Vec3 tip = pairs_.end(corners[k], side);
                    const Vec3 next = pairs_.end(corners[(k + 1) % 3], side);
                    const Vec3 far_edge = pairs_.end(corners[(k + 2) % 3], side) - next;
                    keep_behind(corners[k], tip, side * glm::cross(next - tip, far_edge));
                    keep_behind(corners[k], next, glm::cross(far_edge, pairs_[corners[k]].direction));
                }
            }
        }
        for_each_rim_edge(cell, [&](const BorderPoint& from, const BorderPoint& to) {
            for (const double side : {1.0, -1.0}) {
                const Vec3 start = pairs_.end(from.vertex, side);
                const Vec3 normal = glm::cross(pairs_.end(to.vertex, side) - start,
                                               pairs_[side > 0 ? from.vertex : to.vertex].direction);
                for (const int vertex : {from.vertex, to.vertex}) keep_behind(vertex, start, normal);
            }
        });
    }
    return rooms;
}

/// The cell's surface, its triangles and all between them are within `stray` of the hull of its corners.
double Sheets::margin(const Cell& cell) const {
    const Facet base = complex_.facet(cell);
    const double deviation = enclosure::reach(Vec3(0), cell.deviation());
    double offset = 0;
    for (const BorderPoint& point : complex_.border(cell)) {
        const AntipodalPair& pair = pairs_[point.vertex];
        offset = std::max({offset, glm::length(pair.offset(1)), glm::length(pair.offset(-1))});
    }
    const double stray = deviation + offset;
    return 2 * stray + 2 * base.triangulation_error();
}

void Sheets::add(const Cell& cell, Shell& shell) {
    for (const double side : {1.0, -1.0}) {
        std::vector<Triangle>& triangles = (side > 0 ? shell.outer : shell.inner).triangles;
        for (const Triangle& triangle : cut(cell, side)) {
            const Triangle corners = vertices_of(complex_.border(cell), triangle, complex_.orientation(cell));
            // A loose cell keeps its collapsed triangles, since its margin is measured from them.
            if (is_collapsed(corners) && !cell.is_loose) continue;
            if (cell.is_loose && side > 0) shell.loose.push_back(enclosure::count_of(triangles));
            triangles.push_back(corners);
        }
    }
    for_each_rim_edge(cell, [&](const BorderPoint& from, const BorderPoint& to) {
        shell.rim.push_back({from.vertex, to.vertex});
    });
    if (cell.is_loose) shell.margin = std::max(shell.margin, margin(cell));
}

void Sheets::add_solids(Shell& shell, const Vec3& origin) {
    for (int vertex = 0; vertex < enclosure::count_of(complex_.vertices); ++vertex) {
        shell.outer.points.push_back(origin + pairs_.end(vertex, 1));
        shell.inner.points.push_back(origin + pairs_.end(vertex, -1));
    }
    for (const Cell& cell : complex_.cells) {
        const Face& face = complex_.face(cell);
        is_open_.resize(std::max<std::size_t>(is_open_.size(), face.component + 1));
        if (face.outward == 0) is_open_[face.component] = true;
        for_each_rim_edge(cell,
                          [&](const BorderPoint&, const BorderPoint&) { is_open_[face.component] = true; });
    }
    for (const Cell& cell : complex_.cells) {
        if (!is_open_[complex_.face(cell).component]) add(cell, shell);
    }
}

void Sheets::add_open_surfaces(Shell& shell) {
    for (const Cell& cell : complex_.cells) {
        if (is_open_[complex_.face(cell).component]) add(cell, shell);
    }
}

}  // namespace sleve::detail::meshing
