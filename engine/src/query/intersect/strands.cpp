#include "engine/src/query/intersect/strands.hpp"

#include <algorithm>

#include "enclosure/src/bezier.hpp"

namespace sleve::detail {
namespace {

double extent_of(const Strand& strand) { return glm::distance(strand.points.front(), strand.points.back()); }

Strand part_of(const Strand& strand, double from, double to) {
    Strand part{{strand.at(from)}, strand.direction, strand.width};
    for (const Vec3& point : strand.points) {
        if (strand.level(point) > from && strand.level(point) < to) part.points.push_back(point);
    }
    part.points.push_back(strand.at(to));
    return part;
}

void add_uncovered(const Strand& strand, std::span<const Strand* const> covers, double least,
                   std::vector<Strand>& out) {
    std::vector<double> breaks{strand.level(strand.points.front()), strand.level(strand.points.back())};
    for (const Strand* cover : covers) {
        for (const Vec3& end : {cover->points.front(), cover->points.back()}) {
            if (strand.passes(end, strand.width)) breaks.push_back(strand.level(end));
        }
    }
    std::sort(breaks.begin(), breaks.end());
    const auto is_covered = [&](std::size_t k) {
        // One sample could be where two curves cross.
        const Vec3 first = strand.at(glm::mix(breaks[k], breaks[k + 1], 0.3));
        const Vec3 second = strand.at(glm::mix(breaks[k], breaks[k + 1], 0.7));
        return breaks[k + 1] - breaks[k] > least / 16 &&
               std::any_of(covers.begin(), covers.end(), [&](const Strand* cover) {
                   return cover->passes(first, strand.width) && cover->passes(second, strand.width);
               });
    };
    for (std::size_t k = 0; k + 1 < breaks.size(); ++k) {
        const double from = breaks[k];
        while (k + 1 < breaks.size() && !is_covered(k)) ++k;
        if (breaks[k] - from > least) out.push_back(part_of(strand, from, breaks[k]));
    }
}

}  // namespace

std::size_t Strand::segment_at(double height) const {
    const auto end = std::partition_point(points.begin() + 1, points.end() - 1,
                                          [&](const Vec3& point) { return level(point) < height; });
    return static_cast<std::size_t>(end - points.begin());
}

Vec3 Strand::at(double height) const {
    const std::size_t end = segment_at(height);
    const double low = level(points[end - 1]);
    const double share = (height - low) / (level(points[end]) - low + 1e-300);
    return glm::mix(points[end - 1], points[end], std::clamp(share, 0.0, 1.0));
}

bool Strand::passes(const Vec3& point, double radius) const {
    const double height = level(point);
    return height >= level(points.front()) && height <= level(points.back()) &&
           glm::distance(at(height), point) <= radius;
}

BoxIndex index_of(std::span<const Strand> strands) {
    std::vector<Bounds> boxes;
    for (const Strand& strand : strands) boxes.push_back(enclosure::bounds_of(strand.points));
    return BoxIndex(boxes);
}

std::vector<Strand> without_repeats(std::vector<Strand> strands, double least) {
    std::sort(strands.begin(), strands.end(), [](const Strand& first, const Strand& second) {
        return std::pair(first.width, -extent_of(first)) < std::pair(second.width, -extent_of(second));
    });
    const BoxIndex index = index_of(strands);
    std::vector<Strand> kept;
    std::vector<const Strand*> covers;
    for (const Strand& strand : strands) {
        const Bounds box = enclosure::bounds_of(strand.points);
        covers.clear();
        for (const std::size_t other :
             index.near(enclosure::centre_of(box), enclosure::diagonal(box) / 2 + strand.width)) {
            if (&strands[other] < &strand) covers.push_back(&strands[other]);
        }
        add_uncovered(strand, covers, least, kept);
    }
    return kept;
}

}  // namespace sleve::detail
