#include "layout.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

namespace sleve::threading {
namespace {

/// Products of three coordinates must not overflow.
constexpr double largest_coordinate = 1e100;
/// A length below this fraction of the lengths around it counts as none.
constexpr double negligible = 1e-12;
constexpr Vec3 up{0, 0, 1};

[[noreturn]] void refuse(std::size_t section, const std::string& cause) {
    throw Error("cross-section " + std::to_string(section) + " " + cause);
}

void check_corners(const std::vector<Vec3>& corners, std::size_t index, int dimension) {
    if (corners.size() < 2) refuse(index, "needs two points in the plane, or three or more in space");
    if ((corners.size() == 2) != (dimension == 2)) {
        refuse(index, "has " + std::to_string(corners.size()) + " points, but cross-section 0 has " +
                          (dimension == 2 ? "two: the channel is planar" : "more: the channel is spatial"));
    }
    for (const Vec3& corner : corners) {
        if (!(std::abs(corner.x) + std::abs(corner.y) + std::abs(corner.z) < largest_coordinate)) {
            refuse(index, "has a coordinate that is not finite, or is beyond 1e100");
        }
        if (dimension == 2 && corner.z != 0) refuse(index, "has two points, so both need z = 0");
    }
}

/// The angle that the polygon's edges sweep about its centre: a full turn if the centre is inside.
double angle_about_center(const Section& section) {
    double angle = 0;
    for (std::size_t i = 0; i < section.corners.size(); ++i) {
        const Vec3 from = section.corners[i] - section.center;
        const Vec3 to = section.corners[(i + 1) % section.corners.size()] - section.center;
        angle += std::atan2(dot(cross(from, to), section.normal),
                            dot(cross(from, section.normal), cross(to, section.normal)));
    }
    return angle;
}

/// The normal follows the order of the corners; the caller turns it to the direction of travel.
Section measure(const std::vector<Vec3>& corners, std::size_t index) {
    Section section{.corners = corners};
    for (const Vec3& corner : corners) section.center += corner;
    section.center /= static_cast<double>(corners.size());
    for (const Vec3& corner : corners) {
        section.radius = std::max(section.radius, length(corner - section.center));
    }
    if (!(section.radius > negligible * length(section.center))) refuse(index, "has no width");
    if (corners.size() == 2) {
        section.normal = normalize(cross(corners[1] - corners[0], up));
        return section;
    }
    for (std::size_t i = 0; i < corners.size(); ++i) {
        section.normal += cross((corners[i] - section.center) / section.radius,
                                (corners[(i + 1) % corners.size()] - section.center) / section.radius);
    }
    if (!(length(section.normal) > negligible)) refuse(index, "has no area, or its edges cross");
    section.normal = normalize(section.normal);
    if (std::abs(angle_about_center(section) - 2 * std::numbers::pi) > 1) {
        refuse(index, "must wind once around its centre, the mean of its corners");
    }
    return section;
}

/// Whether a planar segment is a simple quad: one of its diagonals cuts it into triangles of one sense.
bool is_simple(const Section& from, const Section& to) {
    const auto ahead = [](const Section& section, const Vec3& point) {
        return dot(section.normal, point - section.center) / length(point - section.center);
    };
    return !(ahead(from, to.corners[0]) < -negligible || ahead(to, from.corners[1]) > negligible) ||
           !(ahead(from, to.corners[1]) < -negligible || ahead(to, from.corners[0]) > negligible);
}

void check_step(const Section& from, const Section& to, std::size_t index) {
    const Vec3 axis = to.center - from.center;
    const std::string previous = "cross-section " + std::to_string(index - 1);
    if (!(length(axis) > negligible * to.radius)) refuse(index, "has the same centre as " + previous);
    if (!(dot(from.normal, axis) > negligible * length(axis))) refuse(index, "is not ahead of " + previous);
    if (!(dot(to.normal, axis) > negligible * length(axis))) {
        refuse(index, "faces backward: its points must be in the same order as those of " + previous);
    }
    if (from.corners.size() == 2 && !is_simple(from, to)) refuse(index, "crosses " + previous);
}

/// `sense` is 1 if the sections' corners run anticlockwise about the direction of travel (in the plane,
/// from right to left), else -1.
std::vector<Facet> planar_facets(const Section& from, const Section& to, double sense) {
    std::vector<Facet> facets;
    for (std::size_t side = 0; side < 2; ++side) {
        const Vec3 edge = to.corners[side] - from.corners[side];
        if (!(length(edge) > 0)) continue;
        const bool left = (side == 1) == (sense > 0);
        facets.push_back({.corners = {from.corners[side], to.corners[side], to.corners[side]},
                          .normal = normalize(left ? cross(up, edge) : cross(edge, up)),
                          .left = left});
    }
    return facets;
}

void add_triangle(std::vector<Facet>& facets, const Vec3& a, const Vec3& b, const Vec3& c, double sense) {
    const double scale = length(b - a) + length(c - a);
    const Vec3 normal = cross((b - a) / scale, (c - a) / scale) * sense;
    if (!(length(normal) > negligible)) return;
    facets.push_back({.corners = {a, sense > 0 ? b : c, sense > 0 ? c : b}, .normal = normalize(normal)});
}

/// Cuts each quad along the diagonal from corner i of one section to corner i + 1 of the next.
std::vector<Facet> quad_facets(const Section& from, const Section& to, double sense) {
    std::vector<Facet> facets;
    for (std::size_t i = 0; i < from.corners.size(); ++i) {
        const std::size_t next = (i + 1) % from.corners.size();
        const std::size_t first = facets.size();
        add_triangle(facets, from.corners[i], from.corners[next], to.corners[next], sense);
        add_triangle(facets, from.corners[i], to.corners[next], to.corners[i], sense);
        if (facets.size() < first + 2) continue;
        // Where the quad folds inward, one plane along the fold leaves more room than the triangles' two.
        const Vec3 mean = facets[first].normal + facets[first + 1].normal;
        if (dot(facets[first].normal, to.corners[i] - from.corners[i]) > 0 && length(mean) > negligible) {
            facets[first].normal = facets[first + 1].normal = normalize(mean);
        }
    }
    return facets;
}

/// Joins polygons with different numbers of corners, from corner 0 on, always by the shorter new edge.
std::vector<Facet> stitched_facets(const Section& from, const Section& to, double sense) {
    const auto corner = [](const Section& section, std::size_t i) {
        return section.corners[i % section.corners.size()];
    };
    const auto mismatch = [&](std::size_t i, std::size_t j) {
        return length((corner(from, i) - from.center) / from.radius -
                      (corner(to, j) - to.center) / to.radius);
    };
    std::vector<Facet> facets;
    for (std::size_t i = 0, j = 0; i < from.corners.size() || j < to.corners.size();) {
        const bool advance_from =
            j == to.corners.size() || (i < from.corners.size() && mismatch(i + 1, j) <= mismatch(i, j + 1));
        const Vec3 next = advance_from ? corner(from, i + 1) : corner(to, j + 1);
        add_triangle(facets, corner(from, i), next, corner(to, j), sense);
        ++(advance_from ? i : j);
    }
    return facets;
}

void append_triangle(Mesh& mesh, const std::array<Vec3, 3>& corners) {
    for (const Vec3& corner : corners) {
        mesh.indices.push_back(static_cast<int>(mesh.points.size()));
        mesh.points.push_back(corner);
    }
    mesh.face_sizes.push_back(3);
}

}  // namespace

Layout::Layout(const Channel& channel) {
    if (channel.sections.size() < 2) throw Error("a channel needs at least two cross-sections");
    dimension_ = channel.sections[0].size() == 2 ? 2 : 3;
    for (std::size_t i = 0; i < channel.sections.size(); ++i) {
        check_corners(channel.sections[i], i, dimension_);
        sections_.push_back(measure(channel.sections[i], i));
    }
    const double sense = dot(sections_[0].normal, axis(0)) < 0 ? -1 : 1;
    for (Section& section : sections_) section.normal *= sense;
    for (std::size_t i = 1; i < sections_.size(); ++i) {
        const Section& from = sections_[i - 1];
        Section& to = sections_[i];
        check_step(from, to, i);
        to.arc = from.arc + length(to.center - from.center);
        if (!(to.arc > from.arc)) refuse(i, "is too near the one before it, for a channel of this length");
        const auto join = dimension_ == 2                            ? planar_facets
                          : from.corners.size() == to.corners.size() ? quad_facets
                                                                     : stitched_facets;
        facets_.push_back(join(from, to, sense));
    }
}

int Layout::segment_at(double position) const {
    return std::clamp(static_cast<int>(position), 0, segments() - 1);
}

Vec3 Layout::center_at(double position) const {
    const int segment = segment_at(position);
    const double t = position - segment;
    return (1 - t) * section(segment).center + t * section(segment + 1).center;
}

double Layout::arc_at(double position) const {
    const int segment = segment_at(position);
    return std::lerp(section(segment).arc, section(segment + 1).arc, position - segment);
}

double Layout::position_at(double arc) const {
    const auto after = std::ranges::upper_bound(sections_, arc, {}, &Section::arc);
    const int segment = segment_at(static_cast<double>(after - sections_.begin() - 1));
    return segment + (arc - section(segment).arc) / (section(segment + 1).arc - section(segment).arc);
}

double Layout::turning() const {
    double angle = 0;
    Vec3 corner = sections_[0].center;
    Vec3 heading = sections_[0].normal;
    for (const Section& section : sections_) {
        const Vec3 step = section.center - corner;
        if (length(step) < 4 * section.radius) continue;
        angle += std::acos(std::clamp(dot(heading, normalize(step)), -1.0, 1.0));
        corner = section.center;
        heading = normalize(step);
    }
    return angle;
}

std::vector<Part> Layout::walls() const {
    if (dimension_ == 3) {
        Mesh mesh;
        for (const auto& segment : facets_) {
            for (const Facet& facet : segment) append_triangle(mesh, facet.corners);
        }
        return {mesh};
    }
    std::vector<Part> walls;
    for (std::size_t side = 0; side < 2; ++side) {
        // The parameter of a wall is the position along the channel.
        Curve wall{.knots = {0}, .dimension = 2};
        for (const Section& section : sections_) {
            wall.knots.push_back(static_cast<double>(wall.points.size()));
            wall.points.push_back(section.corners[side]);
        }
        wall.knots.push_back(segments());
        walls.emplace_back(std::move(wall));
    }
    return walls;
}

std::vector<Part> Layout::mouths() const {
    std::vector<Part> mouths;
    for (const Section* section : {&sections_.front(), &sections_.back()}) {
        const std::vector<Vec3>& corners = section->corners;
        if (dimension_ == 2) {
            mouths.emplace_back(Curve{.points = corners});
            continue;
        }
        Mesh fan;
        for (std::size_t i = 0; i < corners.size(); ++i) {
            append_triangle(fan, {section->center, corners[i], corners[(i + 1) % corners.size()]});
        }
        mouths.emplace_back(std::move(fan));
    }
    return mouths;
}

int Layout::segment_of(const Location& on_walls) const {
    if (dimension_ == 2) return segment_at(on_walls.u);
    int segment = 0;
    for (int face = on_walls.face; segment + 1 < segments(); ++segment) {
        face -= static_cast<int>(facets(segment).size());
        if (face < 0) break;
    }
    return segment;
}

}  // namespace sleve::threading
