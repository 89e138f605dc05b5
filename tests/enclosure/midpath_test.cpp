#include <sleve/midpath.hpp>
#include <sleve/slefe.hpp>

#include "tests/enclosure/samples.hpp"

namespace sleve::test {
namespace {

using Catch::Contains;

std::array<Vec3, 3> corners(const MidPatch& mesh, const std::array<int, 3>& triangle) {
    const auto at = [&](std::size_t k) { return mesh.points[static_cast<std::size_t>(triangle[k])]; };
    return {at(0), at(1), at(2)};
}

/// Whether the boxes reach at least as far as the point in some fixed directions.
bool within_support(const Vec3& p, std::initializer_list<Bounds> boxes, SplineDice& dice) {
    for (int k = 0; k < 20; ++k) {
        const Vec3 direction{dice.between(-1, 1), dice.between(-1, 1), dice.between(-1, 1)};
        double beyond = -1;
        for (const Bounds& box : boxes) {
            const Vec3 terms = glm::max((box.min - p) * direction, (box.max - p) * direction);
            beyond = std::max(beyond, terms.x + terms.y + terms.z);
        }
        if (beyond < -1e-14 * glm::length(p)) return false;
    }
    return true;
}

}  // namespace

TEST_CASE("a mid-path is within its error of the curve, and meets its ends") {
    SplineDice dice(17);
    for (int trial = 0; trial < 200; ++trial) {
        CAPTURE(trial);
        const Curve curve = dice.curve(2 + trial % 2);
        const double tolerance = std::pow(10, dice.between(-3, 0));
        const MidPath path = mid_path(curve, tolerance);
        REQUIRE(path.error <= tolerance);
        REQUIRE(path.points.front() == bezier_spans(curve).front().points.front());
        double worst = 0;
        for (std::size_t i = 0; i + 1 < path.points.size(); ++i) {
            const double share = dice.parameter();
            const Vec3 p = point_at(curve, std::lerp(path.parameters[i], path.parameters[i + 1], share));
            const Vec3 a = path.points[i];
            const Vec3 b = path.points[i + 1];
            worst = std::max(worst, curve.weights.empty() ? glm::distance(p, glm::mix(a, b, share))
                                                          : distance_to_segment(p, a, b));
        }
        REQUIRE(worst <= path.error);
    }
}

TEST_CASE("a mid-path is nearer to a parabola than its samples are") {
    const MidPath path = mid_path(CurveSpan{{{0, 0, 0}, {0.5, 0, 0}, {1, 1, 0}}}, 4);
    // Chords of t^2 are off by 1/64; the mid-path splits that between its breakpoints and its middles.
    CHECK(path.points[2].y == Approx(0.25 - 1.0 / 128));
    CHECK(path.error == Approx(1.0 / 64));
}

TEST_CASE("inverting a mid-path gives its spline back") {
    SplineDice dice(18);
    for (int degree = 1; degree <= max_degree; ++degree) {
        CAPTURE(degree);
        std::vector<Vec3> line;
        for (int i = 0; i <= 2 * degree; ++i) line.push_back({dice.between(-1, 1), dice.between(-1, 1), 0});
        const Curve curve = invert_mid_path(line, degree);
        const std::vector<CurveSpan> spans = bezier_spans(curve);
        REQUIRE((spans.size() == 2 && curve.dimension == 2));
        const MidPath second = mid_path(spans[1], degree);
        double worst = 0;
        for (std::size_t i = 0; i < second.points.size(); ++i) {
            worst =
                std::max(worst, glm::distance(second.points[i], line[static_cast<std::size_t>(degree) + i]));
        }
        CHECK(worst < (degree <= 8 ? 1e-10 : 1e-5));
    }
    const std::vector<Vec3> control{{0, 0, 0}, {1, 2, 1}, {3, -1, 0}, {4, 0, 2}};
    const Curve again = invert_mid_path(mid_path(CurveSpan{control}, 3).points, 3);
    for (std::size_t i = 0; i < 4; ++i) CHECK(glm::distance(again.points[i], control[i]) < 1e-12);
    CHECK_THROWS_WITH(invert_mid_path(control, 2), Contains("degree * spans + 1"));
}

TEST_CASE("a cell of a patch is in the hull of its boxes, and within the error of its mid-patch") {
    SplineDice dice(19);
    int faults = 0;
    for (int trial = 0; trial < 300; ++trial) {
        const Surface surface = dice.patch();
        const SurfaceSpan span = bezier_spans(surface).front();
        const int rows = dice.whole(1, 8);
        const int columns = dice.whole(1, 8);
        const std::vector<Bounds> boxes = slefe_boxes(span, rows, columns);
        const MidPatch mesh = mid_patch(span, rows, columns);
        for (int k = 0; k < 20; ++k) {
            const int i = dice.whole(0, rows - 1);
            const int j = dice.whole(0, columns - 1);
            const double s = dice.parameter();
            const double t = dice.parameter();
            const Vec3 p = point_at(surface, (i + s) / rows, (j + t) / columns);
            const auto at = [&](int di, int dj) {
                return static_cast<std::size_t>((i + di) * (columns + 1) + j + dj);
            };
            faults += !within_support(p, {boxes[at(0, 0)], boxes[at(1, 0)], boxes[at(0, 1)], boxes[at(1, 1)]},
                                      dice);
            const Vec3 on_mesh = (1 - std::max(s, t)) * mesh.points[at(0, 0)] +
                                 std::min(s, t) * mesh.points[at(1, 1)] +
                                 std::abs(s - t) * mesh.points[s > t ? at(1, 0) : at(0, 1)];
            faults += glm::distance(p, on_mesh) > mesh.error;
        }
    }
    CHECK(faults == 0);
}

TEST_CASE("a triangular patch is in the hull of its boxes, and within the error of its mid-patch") {
    SplineDice dice(20);
    int faults = 0;
    for (int trial = 0; trial < 100; ++trial) {
        const TrianglePatch patch = dice.triangle();
        const std::vector<Bounds> boxes = slefe_boxes(patch, 3);
        const MidPatch mesh = mid_patch(patch, 3);
        const MidPatch grid = mid_patch(TrianglePatch{1, {{0, 0, 0}, {0, 1, 0}, {1, 0, 0}}}, 3);
        for (const auto& triangle : mesh.triangles) {
            const Vec2 share = dice.in_triangle();
            const auto inside = [&](const std::array<Vec3, 3>& t) {
                return t[0] + share.x * (t[1] - t[0]) + share.y * (t[2] - t[0]);
            };
            const Vec3 at = inside(corners(grid, triangle));
            const Vec3 p = point_at(patch, at.x, at.y);
            const auto box = [&](std::size_t k) { return boxes[static_cast<std::size_t>(triangle[k])]; };
            faults += !within_support(p, {box(0), box(1), box(2)}, dice);
            faults += glm::distance(p, inside(corners(mesh, triangle))) > mesh.error;
        }
    }
    CHECK(faults == 0);
}

TEST_CASE("mid-patches of both kinds join along a shared edge, whichever way it runs") {
    // A pillow: one square patch on top and two triangular ones below.
    const std::vector<Vec3> p{{0, 0, 0},     {-0.2, 0.5, 0}, {0, 1, 0},       {0.5, -0.3, 0}, {0.5, 0.5, 2},
                              {0.5, 1.1, 0}, {1, 0, 0},      {1.4, 0.5, 0.1}, {1, 1, 0}};
    const Vec3 keel(0.5, 0.5, -1);
    const std::array patches{mid_patch(SurfaceSpan{2, 2, p}, 5, 5),
                             mid_patch(TrianglePatch{2, {p[0], p[3], p[6], p[1], keel, p[2]}}, 5),
                             mid_patch(TrianglePatch{2, {p[8], p[5], p[2], p[7], keel, p[6]}}, 5)};
    std::vector<std::pair<Vec3, Vec3>> edges;
    for (const MidPatch& patch : patches) {
        for (const auto& triangle : patch.triangles) {
            const std::array<Vec3, 3> at = corners(patch, triangle);
            for (std::size_t k = 0; k < 3; ++k) edges.emplace_back(at[k], at[(k + 1) % 3]);
        }
    }
    CHECK(edges.size() == 300);
    CHECK(std::ranges::all_of(edges, [&](const auto& edge) {
        return std::ranges::count(edges, std::pair(edge.second, edge.first)) == 1;
    }));
}

}  // namespace sleve::test
