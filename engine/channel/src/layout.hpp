// A channel that has been validated, with its centre line and its walls.
#pragma once

#include <array>
#include <sleve/channel.hpp>
#include <vector>

namespace sleve::threading {

struct Section {
    std::vector<Vec3> corners;
    Vec3 center{0};
    /// Unit length, in the direction of travel.
    Vec3 normal{0};
    /// From the centre to the farthest corner.
    double radius = 0;
    /// Along the centre line, from the first section.
    double arc = 0;
};

/// A triangle of the walls. In the plane it is an edge, whose last corner is repeated.
struct Facet {
    std::array<Vec3, 3> corners{};
    /// Outward, of unit length. The two halves of a quad that folds inward share their mean normal.
    Vec3 normal{0};
    /// In the plane, whether this is the left wall.
    bool left = false;
};

/// A position along the channel is a segment's index plus the fraction of it that has been passed.
class Layout {
public:
    /// Throws `Error` for a malformed channel.
    explicit Layout(const Channel& channel);

    int dimension() const { return dimension_; }
    int segments() const { return static_cast<int>(sections_.size()) - 1; }
    const Section& section(int index) const { return sections_[static_cast<std::size_t>(index)]; }
    /// Those without area (in the plane, without length) are left out.
    const std::vector<Facet>& facets(int segment) const { return facets_[static_cast<std::size_t>(segment)]; }
    /// From the centre of the segment's first section to that of its second.
    Vec3 axis(int segment) const { return section(segment + 1).center - section(segment).center; }

    int segment_at(double position) const;
    Vec3 center_at(double position) const;
    double arc_at(double position) const;
    double position_at(double arc) const;
    /// The sum of the angles by which the centre line turns, less wiggles that are small for the width.
    double turning() const;

    std::vector<Part> walls() const;
    /// The first and the last cross-section, filled.
    std::vector<Part> mouths() const;
    /// The segment of a place on `walls()`.
    int segment_of(const Location& on_walls) const;

private:
    int dimension_ = 3;
    std::vector<Section> sections_;
    std::vector<std::vector<Facet>> facets_;
};

}  // namespace sleve::threading
