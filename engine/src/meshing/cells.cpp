#include "engine/src/meshing/cells.hpp"

#include <numeric>
#include <sstream>

#include "engine/src/model/seams.hpp"

namespace sleve::detail::meshing {

using enclosure::joined;

Bounds Cell::box_at(const Vec2& place) const {
    return {Facet{{boxes[0].min, boxes[1].min, boxes[2].min, boxes[3].min}}.at(place),
            Facet{{boxes[0].max, boxes[1].max, boxes[2].max, boxes[3].max}}.at(place)};
}

Bounds Cell::deviation() const { return joined(joined(boxes[0], boxes[1]), joined(boxes[2], boxes[3])); }

double weld_of(const Model& model) {
    const Body& body = model.body;
    // Wider than the distance at which faces were joined, which was measured at two points of each edge.
    return 4 * weld_distance * body.reach + 16 * enclosure::epsilon * glm::length(body.origin) +
           4 * body.pad + enclosure::least_length;
}

void check_mesh_tolerance(const Model& model, double tolerance) {
    if (!(tolerance > 0 && std::isfinite(tolerance)))
        throw Error("the tolerance must be positive and finite");
    const double finest = 40 * weld_of(model);
    if (tolerance >= finest) return;
    std::ostringstream message;
    message << "the tolerance is too fine: for this shape it must be at least " << 1.001 * finest;
    throw Error(message.str());
}

void check_triangle_count(std::size_t triangles) {
    if (triangles > 6'000'000)
        throw Error("the tolerance is too fine: it would take more than six million triangles");
}

CellComplex::CellComplex(const Model& model, double tolerance, Purpose purpose)
    : vertices(weld_of(model)),
      sampler(model.body),
      body_(model.body),
      tolerance_(tolerance),
      purpose_(purpose) {
    // Two coarse complexes foretell a hopeless one, which would take gigabytes to find out.
    // The trial tolerance is a share of the reach that gives some thousands of cells.
    constexpr double trial_share = 5e-4;
    if (const double trial = trial_share * body_.reach; tolerance < trial / 16) {
        const auto count_at = [&](double coarse) {
            return static_cast<double>(CellComplex(model, coarse, purpose).cells.size() + 1);
        };
        const double count = count_at(trial);
        const double power = std::min(1.0, std::log(count / count_at(8 * trial)) / std::log(8));
        check_triangle_count(purpose.triangles *
                             static_cast<std::size_t>(count * std::pow(trial / tolerance, power) / 2));
    }
    cells.reserve(4 * model.patches.size());
    for (const Patch& patch : model.patches) {
        if (!patch.net.is_surface()) continue;
        Cell cell{{&patch}};
        find_corners(cell);
        add(cell);
    }
}

double CellComplex::orientation(const Cell& cell) const {
    const Face& owner = face(cell);
    if (owner.outward != 0) return owner.outward;
    return owner.winds_backward ? -1 : 1;
}

Facet CellComplex::facet(const Cell& cell) const {
    const auto& corners = cell.corners;
    return {{vertices[corners[0]], vertices[corners[1]], vertices[corners[2]], vertices[corners[3]]}};
}

Vec3 CellComplex::normal(const Cell& cell, const Vec2& place) {
    const Vec3 found = sampler.normal(cell.element, place);
    return orientation(cell) * (found == Vec3(0) ? facet(cell).axes()[2] : found);
}

void CellComplex::find_corners(Cell& cell) {
    for (std::size_t k = 0; k < 4; ++k) {
        cell.corners[k] =
            vertices.find_or_add(sampler.point(cell.element, corner_place(k)), face(cell).component);
    }
}

void CellComplex::enclose_cap(const Patch& cap, const Facet& base, const Mat3& axes, int depth, Bounds& box) {
    const Vec3 origin = base.corners[0];
    Bounds under;
    for (const Vec3& corner : base.corners)
        under = joined(under, {(corner - origin) * axes, (corner - origin) * axes});
    const Bounds hull = cap_bounds(cap.net, origin, axes);
    const Bounds rough{hull.min - under.max, hull.max - under.min};
    const bool is_small = depth > 1 && enclosure::diagonal(rough) <= tolerance_;
    const bool is_hopeless = enclosure::diagonal(box) > 2 * tolerance_;
    if (is_small || is_hopeless || cap.level >= deepest_level) {
        box = joined(box, rough);
        return;
    }
    for (const bool caps : {false, true}) {
        sampler.for_each_child(cap, [&](const Patch& child, const Rect& rect) {
            if (child.is_cap() != caps) return;
            const Facet part = base.part(rect.from, rect.to);
            if (caps) return enclose_cap(child, part, axes, depth + 1, box);
            for (const Bounds& corner : enclosure::box_grid<1>(net_of({&child}).minus(part), axes))
                box = joined(box, corner);
        });
    }
}

void CellComplex::measure(Cell& cell, const Facet& base) {
    const Mat3 axes = base.axes();
    if (cell.element.is_cap()) {
        Bounds box;
        enclose_cap(*cell.element.patch, base, axes, 0, box);
        cell.boxes.fill(box);
        return;
    }
    const WeightedNet deviation = net_of(cell.element).minus(base);
    cell.boxes = enclosure::box_grid<1>(deviation, axes);
    // Halving either way halves the twist, so the longer side takes the blame for it.
    const Vec2 lengths{glm::length(base.side(0)), glm::length(base.side(1))};
    // A share of the tolerance, by which length decides for a cell that is quite flat.
    constexpr double tie_share = 1e-6;
    const double twist = glm::length(base.twist()) / 4 + tie_share * tolerance_;
    const Vec2 gains = deviation.sag() + twist * lengths / (lengths.x + lengths.y + enclosure::tiny);
    cell.direction = gains.y > gains.x ? 1 : 0;
}

void CellComplex::add(Cell cell) {
    const Facet base = facet(cell);
    measure(cell, base);
    if (!purpose_.accepts(cell, base, tolerance_)) return add_children(cell);
    cells.push_back(cell);
    check_triangle_count(purpose_.triangles * cells.size());
}

void CellComplex::add_children(const Cell& cell) {
    const int direction = cell.direction;
    if (cell.element.patch->level >= deepest_level ||
        cell.element.rect.size()[direction] < 4 * narrowest_rect)
        throw Error("the tolerance is too fine: the surface cannot be split any further");
    Cell child{.element = cell.element, .setbacks = cell.setbacks};
    if (cell.element.is_cap()) {
        sampler.for_each_child(*cell.element.patch, [&](const Patch& patch, const Rect& /*rect*/) {
            child.element = {&patch};
            find_corners(child);
            add(child);
        });
        return;
    }
    const std::size_t along = direction == 0 ? 2 : 1;
    std::array<std::array<int, 4>, 2> corners{cell.corners, cell.corners};
    for (const std::size_t start : {std::size_t{0}, 3 - along}) {
        const Vec2 middle = (corner_place(start) + corner_place(start + along)) / 2.0;
        corners[0][start + along] = corners[1][start] =
            vertices.find_or_add(sampler.point(cell.element, middle), face(cell).component);
    }
    for (int which = 0; which < 2; ++which) {
        child.element = cell.element.half(direction, which);
        child.corners = corners[to_size(which)];
        add(child);
    }
}

void CellComplex::split(std::size_t index) {
    add_children(Cell(cells[index]));
    cells[index] = cells.back();
    cells.pop_back();
}

int CellComplex::vertex_at(const Cell& cell, const Vec2& place) {
    return vertices.find(sampler.point(cell.element, place), face(cell).component);
}

void CellComplex::trace_side(const Cell& cell, const BorderPoint& from, const BorderPoint& to) {
    // Neighbours halve a shared side at the same points, so a finer one has a vertex at its middle.
    const Vec2 place = (from.place + to.place) / 2.0;
    const int vertex = from.vertex == to.vertex ? Vertices::none : vertex_at(cell, place);
    if (vertex == Vertices::none || place == from.place || place == to.place) {
        borders_.push_back(from);
        return;
    }
    const std::size_t start = borders_.size();
    trace_side(cell, from, {vertex, place});
    trace_side(cell, {vertex, place}, to);
    const auto is_end = [&](const BorderPoint& point) {
        return point.vertex == from.vertex || point.vertex == to.vertex;
    };
    // A side of about the weld distance finds only its own ends.
    if (std::all_of(borders_.begin() + static_cast<std::ptrdiff_t>(start), borders_.end(), is_end))
        borders_.resize(start + 1);
}

void CellComplex::trace_borders() {
    borders_.clear();
    constexpr std::array<std::size_t, 5> round{0, 2, 3, 1, 0};
    for (Cell& cell : cells) {
        cell.border_start = static_cast<std::uint32_t>(borders_.size());
        const auto corner = [&](std::size_t k) {
            return BorderPoint{cell.corners[round[k]], corner_place(round[k])};
        };
        for (std::size_t side = 0; side < 4; ++side) trace_side(cell, corner(side), corner(side + 1));
        cell.border_size = static_cast<std::uint32_t>(borders_.size()) - cell.border_start;
    }
}

std::span<const Triangle> BorderCutter::cut(std::span<const BorderPoint> border, const Vertices& vertices,
                                            int quad_diagonal) {
    triangles_.clear();
    left_.resize(border.size());
    std::iota(left_.begin(), left_.end(), 0);
    const auto ear_at = [&](std::size_t k) {
        return Triangle{left_[(k + left_.size() - 1) % left_.size()], left_[k],
                        left_[(k + 1) % left_.size()]};
    };
    while (left_.size() > 3) {
        std::size_t best = 0;
        double shortest = infinity;
        for (std::size_t k = 0; k < left_.size(); ++k) {
            const Triangle ear = ear_at(k);
            const BorderPoint& from = border[to_size(ear[0])];
            const BorderPoint& to = border[to_size(ear[2])];
            const auto share_side = [&](int axis) {
                return from.place[axis] == to.place[axis] && std::floor(to.place[axis]) == to.place[axis];
            };
            if (share_side(0) || share_side(1)) continue;
            const bool is_named = border.size() == 4 && ear[0] == quad_diagonal;
            const double length = is_named ? -1 : squared(vertices[from.vertex] - vertices[to.vertex]);
            if (length >= shortest) continue;
            shortest = length;
            best = k;
        }
        triangles_.push_back(ear_at(best));
        left_.erase(left_.begin() + static_cast<std::ptrdiff_t>(best));
    }
    triangles_.push_back(ear_at(1));
    return triangles_;
}

Triangle vertices_of(std::span<const BorderPoint> border, const Triangle& triangle, double orientation) {
    const auto vertex = [&](std::size_t k) { return border[to_size(triangle[k])].vertex; };
    return orientation > 0 ? Triangle{vertex(0), vertex(1), vertex(2)}
                           : Triangle{vertex(0), vertex(2), vertex(1)};
}

}  // namespace sleve::detail::meshing
