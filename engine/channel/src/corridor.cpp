#include "corridor.hpp"

#include <algorithm>
#include <limits>
#include <sleve/query.hpp>
#include <span>

namespace sleve::threading {
namespace {

/// A cell's margin is this fraction of the room that its centre line has to spare,
constexpr double margin_of_room = 1e-2;
/// but no less than this fraction of its radius.
constexpr double margin_of_radius = 1e-6;

double lowest(const Vec3& normal, std::span<const Vec3> points) {
    double height = std::numeric_limits<double>::infinity();
    for (const Vec3& point : points) height = std::min(height, dot(normal, point));
    return height;
}

/// Whether one plane of the cell keeps it `berth` away from the hull of the points.
bool shields(const Cell& cell, std::span<const Vec3> points, double berth) {
    return std::ranges::any_of(cell.planes, [&](const Plane& plane) {
        return lowest(plane.normal, points) >= plane.limit + berth + cell.margin / 2;
    });
}

/// A plane that touches a facet from inside, and how far the centre line of a segment stays from it.
struct Support {
    Vec3 normal{0};
    double offset = 0;
    double room = 0;
};

Support support(const Layout& layout, int segment, const Facet& facet, const Vec3& normal) {
    const double offset = lowest(normal, facet.corners);
    const double height = std::max(dot(normal, layout.section(segment).center),
                                   dot(normal, layout.section(segment + 1).center));
    return {normal, offset, offset - height};
}

/// The facet's own plane wastes no room beside the facet, but its extension may cut across the segment.
/// Unless it leaves the room that is wanted, the plane that best parts facet and centre line is taken.
Support best_support(const Layout& layout, int segment, const Facet& facet, double wanted) {
    const Support own = support(layout, segment, facet, facet.normal);
    if (own.room >= wanted) return own;
    const auto& [a, b, c] = facet.corners;
    const Shape axis(Curve{.points = {layout.section(segment).center, layout.section(segment + 1).center}});
    const Shape wall(layout.dimension() == 2 ? Part(Curve{.points = {a, b}})
                                             : Part(Mesh{{a, b, c}, {3}, {0, 1, 2}}));
    const Distance gap = distance(axis, {}, wall, {});
    if (!(gap.lower > 0)) return own;
    const Support parting = support(layout, segment, facet, normalize(gap.point_b - gap.point_a));
    return parting.room > own.room ? parting : own;
}

double radius_of(const Layout& layout, int segment) {
    return std::min(layout.section(segment).radius, layout.section(segment + 1).radius);
}

/// Closes a cell at one end: at a mouth, or else a little past the section, so that the curve may reach a
/// section earlier or later than its parameter says.
Plane cap(const Layout& layout, int index, int step, double margin) {
    const Section& section = layout.section(index);
    const Vec3 normal = section.normal * static_cast<double>(step);
    const double height = dot(normal, section.center);
    if (index == 0 || index == layout.segments()) {
        const double depth = dot(section.normal, layout.axis(layout.segment_at(index)));
        return {normal, height - std::min(margin, 1e-4 * depth),
                step < 0 ? Plane::Kind::entry : Plane::Kind::exit};
    }
    const double next = dot(normal, layout.section(index + step).center) - height;
    return {normal, height + std::max(2 * section.radius, next / 2)};
}

}  // namespace

Corridor::Corridor(const Layout& layout, const Berth& berth) : layout_(&layout), berth_(berth) {
    for (int segment = 0; segment < layout.segments(); ++segment) {
        cells_.push_back(own_cell(segment));
        avoid_neighbours(segment, -1);
        avoid_neighbours(segment, 1);
    }
}

double Corridor::least_margin() const { return std::ranges::min(cells_, {}, &Cell::margin).margin; }

Cell Corridor::own_cell(int segment) const {
    const double radius = radius_of(*layout_, segment);
    Cell cell{.planes = {}, .spare = radius};
    for (const Facet& facet : layout_->facets(segment)) {
        const double berth = berth_.from(facet);
        const Support found = best_support(*layout_, segment, facet, berth + margin_of_room * radius);
        cell.spare = std::min(cell.spare, found.room - berth);
        cell.planes.push_back({found.normal, found.offset - berth});
    }
    cell.margin = std::max(margin_of_room * cell.spare, margin_of_radius * radius);
    for (Plane& plane : cell.planes) plane.limit -= cell.margin;
    cell.planes.push_back(cap(*layout_, segment, -1, cell.margin));
    cell.planes.push_back(cap(*layout_, segment + 1, 1, cell.margin));
    return cell;
}

bool Corridor::avoid(int segment, int other) {
    Cell& cell = cells_[static_cast<std::size_t>(segment)];
    const std::size_t before = cell.planes.size();
    const double half_spare = std::max(cell.spare, 0.0) / 2 + cell.margin;
    for (const Facet& facet : layout_->facets(other)) {
        const double berth = berth_.from(facet);
        if (shields(cell, facet.corners, berth)) continue;
        const Support found = best_support(*layout_, segment, facet, berth + half_spare);
        cell.planes.push_back({found.normal, found.offset - berth - cell.margin});
    }
    return cell.planes.size() > before;
}

void Corridor::avoid_neighbours(int segment, int step) {
    Cell& cell = cells_[static_cast<std::size_t>(segment)];
    const double berth = std::max(berth_.left, berth_.right);
    int other = segment + step;
    for (; other >= 0 && other < layout_->segments(); other += step) {
        avoid(segment, other);
        // Whatever lies past a section that is out of reach is out of reach too.
        if (shields(cell, layout_->section(step > 0 ? other + 1 : other).corners, berth)) return;
    }
    if (other == segment + step) return;
    const Plane mouth = cap(*layout_, step > 0 ? layout_->segments() : 0, step, cell.margin);
    const std::array ends{layout_->section(segment).center, layout_->section(segment + 1).center};
    if (-lowest(-mouth.normal, ends) < mouth.limit) cell.planes.push_back(mouth);
}

}  // namespace sleve::threading
