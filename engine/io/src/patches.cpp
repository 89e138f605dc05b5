// Lists of Bézier patches. Both formats start with the number of patches. In .bpt each patch is its two
// degrees and its points; in Newell's, sixteen indices into a list of points that follows.
#include <algorithm>

#include "engine/io/src/limits.hpp"
#include "engine/io/src/lines.hpp"
#include "engine/io/src/model.hpp"

namespace sleve::io {
namespace {

void advance(Lines& lines, std::string_view wanted, int index, int count) {
    if (lines.next()) return;
    lines.fail("the file ends before " + std::string(wanted) + " " + std::to_string(index + 1) + " of " +
               std::to_string(count));
}

int read_count(Lines& lines, const std::string& things, std::size_t limit) {
    if (!lines.next()) lines.fail("the file ends before the number of " + things);
    const Words words = lines.fields();
    if (words.size() != 1) lines.fail("expected the number of " + things + " alone on this line");
    const int count = lines.integer(words[0]);
    if (count < 1) lines.fail("the number of " + things + " must be positive");
    lines.source().check_limit(lines.line(), static_cast<std::size_t>(count), limit, things);
    return count;
}

std::vector<Vec3> read_points(Lines& lines, int count) {
    std::vector<Vec3> points;
    for (int index = 0; index < count; ++index) {
        advance(lines, "point", index, count);
        const Words xyz = lines.row(3, "x y z");
        points.push_back({lines.coordinate(xyz[0]), lines.coordinate(xyz[1]), lines.coordinate(xyz[2])});
    }
    return points;
}

Bicubics read_newell(Lines& lines, int count) {
    Bicubics patches;
    int highest = 0;
    int highest_line = 0;
    for (int patch = 0; patch < count; ++patch) {
        if (patch > 0) advance(lines, "patch", patch, count);
        for (const std::string_view word : lines.row(16, "a patch's indices")) {
            const int index = lines.integer(word);
            if (index < 1)
                lines.fail("index " + std::to_string(index) + " is out of range: they count from 1");
            if (index > highest) highest_line = lines.line();
            highest = std::max(highest, index);
            patches.indices.push_back(index - 1);
        }
    }
    const int points = read_count(lines, "points", max_points);
    if (highest > points) {
        lines.source().fail(highest_line, "index " + std::to_string(highest) +
                                              " is out of range: there are " + std::to_string(points) +
                                              " points");
    }
    patches.points = read_points(lines, points);
    return patches;
}

int read_degree(const Lines& lines, std::string_view word) {
    const int degree = lines.integer(word);
    if (degree < 1 || degree > max_degree) {
        lines.fail("degree " + std::to_string(degree) + " is outside 1 to " + std::to_string(max_degree));
    }
    return degree;
}

std::vector<Part> read_bpt(Lines& lines, int count) {
    std::vector<Surface> surfaces;
    for (int patch = 0; patch < count; ++patch) {
        if (patch > 0) advance(lines, "patch", patch, count);
        const Words degrees = lines.row(2, "a patch's degrees");
        const int rows = read_degree(lines, degrees[0]) + 1;
        const int columns = read_degree(lines, degrees[1]) + 1;
        surfaces.push_back({.rows = rows, .columns = columns, .points = read_points(lines, rows * columns)});
    }
    if (std::ranges::any_of(surfaces, [](const Surface& s) { return s.rows != 4 || s.columns != 4; })) {
        return {surfaces.begin(), surfaces.end()};
    }
    Bicubics patches;
    for (const Surface& surface : surfaces) {
        for (const Vec3& point : surface.points) {
            patches.indices.push_back(static_cast<int>(patches.points.size()));
            patches.points.push_back(point);
        }
    }
    return {std::move(patches)};
}

}  // namespace

std::vector<Part> read_patches(Source& source) {
    Lines lines(source);
    const int count = read_count(lines, "patches", max_faces);
    advance(lines, "patch", 0, count);
    const bool indexed = lines.fields().size() > 3;
    auto parts = indexed ? std::vector<Part>{read_newell(lines, count)} : read_bpt(lines, count);
    if (lines.next()) lines.fail("the file goes on past the patches and points that it counts");
    return parts;
}

}  // namespace sleve::io
