#include "engine/src/query/intersect/polylines.hpp"

#include <algorithm>

#include "enclosure/src/bezier.hpp"

namespace sleve::detail {
namespace {

double extent_of(const Polyline& line) { return glm::distance(line.points.front(), line.points.back()); }

Polyline part_of(const Polyline& line, double from, double to) {
    Polyline part{{line.at(from)}, line.direction, line.width};
    for (const Vec3& point : line.points) {
        if (line.level(point) > from && line.level(point) < to) part.points.push_back(point);
    }
    part.points.push_back(line.at(to));
    return part;
}

void add_uncovered(const Polyline& line, std::span<const Polyline* const> covers, double least,
                   std::vector<Polyline>& out) {
    std::vector<double> breaks{line.level(line.points.front()), line.level(line.points.back())};
    for (const Polyline* cover : covers) {
        for (const Vec3& end : {cover->points.front(), cover->points.back()}) {
            if (line.passes(end, line.width)) breaks.push_back(line.level(end));
        }
    }
    std::sort(breaks.begin(), breaks.end());
    const auto is_covered = [&](std::size_t k) {
        // One sample could be where two curves cross.
        const Vec3 first = line.at(glm::mix(breaks[k], breaks[k + 1], 0.3));
        const Vec3 second = line.at(glm::mix(breaks[k], breaks[k + 1], 0.7));
        return breaks[k + 1] - breaks[k] > least / 16 &&
               std::any_of(covers.begin(), covers.end(), [&](const Polyline* cover) {
                   return cover->passes(first, line.width) && cover->passes(second, line.width);
               });
    };
    for (std::size_t k = 0; k + 1 < breaks.size(); ++k) {
        const double from = breaks[k];
        while (k + 1 < breaks.size() && !is_covered(k)) ++k;
        if (breaks[k] - from > least) out.push_back(part_of(line, from, breaks[k]));
    }
}

}  // namespace

std::size_t Polyline::segment_at(double height) const {
    const auto end = std::partition_point(points.begin() + 1, points.end() - 1,
                                          [&](const Vec3& point) { return level(point) < height; });
    return static_cast<std::size_t>(end - points.begin());
}

Vec3 Polyline::at(double height) const {
    const std::size_t end = segment_at(height);
    const double low = level(points[end - 1]);
    const double share = (height - low) / (level(points[end]) - low + negligible_length);
    return glm::mix(points[end - 1], points[end], std::clamp(share, 0.0, 1.0));
}

bool Polyline::passes(const Vec3& point, double radius) const {
    const double height = level(point);
    return height >= level(points.front()) && height <= level(points.back()) &&
           glm::distance(at(height), point) <= radius;
}

BoxIndex index_of(std::span<const Polyline> lines) {
    std::vector<Bounds> boxes;
    for (const Polyline& line : lines) boxes.push_back(enclosure::bounds_of(line.points));
    return BoxIndex(boxes);
}

std::vector<Polyline> without_repeats(std::vector<Polyline> lines, double least) {
    std::sort(lines.begin(), lines.end(), [](const Polyline& first, const Polyline& second) {
        return std::pair(first.width, -extent_of(first)) < std::pair(second.width, -extent_of(second));
    });
    const BoxIndex index = index_of(lines);
    std::vector<Polyline> kept;
    std::vector<const Polyline*> covers;
    for (const Polyline& line : lines) {
        const Bounds box = enclosure::bounds_of(line.points);
        covers.clear();
        for (const std::size_t other :
             index.near(enclosure::centre_of(box), enclosure::diagonal(box) / 2 + line.width)) {
            if (&lines[other] < &line) covers.push_back(&lines[other]);
        }
        add_uncovered(line, covers, least, kept);
    }
    return kept;
}

}  // namespace sleve::detail
