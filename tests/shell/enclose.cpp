// Shells: that they hold their surface, are closed and narrow, and classify points.
#include <set>
#include <sleve/io.hpp>

#include "tests/shell/meshes.hpp"
#include "tests/shell/samples.hpp"

namespace sleve::test {
namespace {

using Catch::Contains;

Triangles view_of(const Sheet& sheet) { return {sheet.points, sheet.triangles}; }

/// Both sheets and the rim as one mesh, facing away from what is between them.
Sheet whole_of(const Shell& shell) {
    Sheet whole = shell.outer;
    const auto shift = static_cast<int>(whole.points.size());
    whole.points.insert(whole.points.end(), shell.inner.points.begin(), shell.inner.points.end());
    for (const auto& [a, b, c] : shell.inner.triangles)
        whole.triangles.push_back({c + shift, b + shift, a + shift});
    for (const auto& [a, b] : shell.rim)
        whole.triangles.insert(whole.triangles.end(), {{b, a, a + shift}, {b, a + shift, b + shift}});
    return whole;
}

/// Every point goes through `classify`, and some through solid angles, which share no code with it.
Shell checked_shell(const Shape& shape, double tolerance, const std::vector<Vec3>& points) {
    Shell shell = enclose(shape, tolerance);
    REQUIRE(shell.outer.points.size() == shell.inner.points.size());
    REQUIRE(shell.outer.triangles.size() == shell.inner.triangles.size());
    double width = 0;
    for (std::size_t k = 0; k < shell.outer.points.size(); ++k)
        width = std::max(width, glm::distance(shell.outer.points[k], shell.inner.points[k]));
    CHECK(width == shell.width);
    CHECK(width <= tolerance);
    CHECK(shell.margin <= 4 * tolerance);
    const Sheet whole = whole_of(shell);
    CHECK(view_of(whole).open_edges() == 0);

    const std::vector<ShellSide> sides = classify(shell, points);
    CHECK(std::ranges::count(sides, ShellSide::in_shell) == std::ssize(points));
    std::vector<Triangle> loose;
    for (const int k : shell.loose) loose.push_back(shell.outer.triangles.at(static_cast<std::size_t>(k)));
    int escapes = 0;
    for (std::size_t k = 0; k < points.size(); k += 1 + points.size() / 12) {
        escapes += view_of(whole).winding(points[k]) < 0.5 &&
                   Triangles{shell.outer.points, loose}.distance(points[k]) > shell.margin;
    }
    CHECK(escapes == 0);
    return shell;
}

TEST_CASE("A shell holds every kind of surface") {
    const std::set<std::string> unbounded_or_thin{"space curve", "cusp", "washer", "half-space", "mixed"};
    const std::set<std::string> singular{"creased cube", "pinched cube", "non-manifold",  "no area",
                                         "one point",    "triangle",     "collapsed side"};
    Dice dice(1);
    for (const auto& [name, shape] : zoo()) {
        INFO(name);
        if (unbounded_or_thin.contains(name)) {
            CHECK_THROWS_WITH(enclose(shape, 0.1), Contains("has no shell"));
            continue;
        }
        const Shell shell = checked_shell(shape, 0.03, points_on(shape, 3000, dice));
        CHECK((shell.loose.empty() || singular.contains(name)));
    }
}

TEST_CASE("A shell holds the bent and jittered patches that the printed construction cuts", "[slow]") {
    const double jitter = GENERATE(0.03, 0.1, 0.3);
    Dice dice(static_cast<std::uint64_t>(100 * jitter));
    int proved = 0;
    for (int trial = 0; trial < 16; ++trial) {
        CAPTURE(jitter, trial);
        const Shape shape(rough_patch(dice, jitter));
        const double tolerance = dice.pick(std::array{1.0, 0.1, 0.02});
        proved += checked_shell(shape, tolerance, points_on(shape, 1000, dice)).loose.empty();
    }
    // The others fold over or have repeated rows.
    CHECK(proved >= (jitter < 0.2 ? 12 : 4));
}

TEST_CASE("A shell holds the corner that the printed construction misses by 0.082") {
    Surface patch{.rows = 4, .columns = 4};
    for (int i = 0; i < 4; ++i) {
        for (int j = 0; j < 4; ++j) patch.points.emplace_back(6 * i, 6 * j - 2 * i * i, 3 * i * j - j * j);
    }
    for (const double tolerance : {10.0, 1.0, 0.05})
        CHECK(checked_shell(Shape(patch), tolerance, {patch.points[0]}).loose.empty());
}

TEST_CASE("A shell holds its surface at any scale and far from the origin") {
    Dice dice(2);
    for (const double scale : {1e-9, -1.0, 1e8}) {
        CAPTURE(scale);
        Surface ring = torus(0.8, 0.3);
        for (Vec3& point : ring.points) point = scale * (point + 1e6);
        const Shape shape(ring);
        CHECK(checked_shell(shape, 0.02 * std::abs(scale), points_on(shape, 1000, dice)).loose.empty());
    }
}

TEST_CASE("A closed cage has a watertight sheet outside it and another inside") {
    Dice dice(3);
    for (const auto& [name, handles] :
         {std::pair{"smooth cube", 0}, {"spindle", 0}, {"link", 1}, {"mug", 1}}) {
        INFO(name);
        const Shell shell = enclose(specimen(name), 0.03);
        CHECK(shell.rim.empty());
        CHECK(shell.solid_triangles == shell.outer.triangles.size());
        CHECK(view_of(shell.outer).open_edges() == 0);
        CHECK(view_of(shell.inner).open_edges() == 0);
        CHECK(std::ssize(shell.outer.points) - std::ssize(shell.outer.triangles) / 2 == 2 - 2 * handles);
        double worst = 0;
        for (const Vec3& point : points_on(specimen(name), 40, dice)) {
            worst = std::max({worst, std::abs(view_of(shell.outer).winding(point) - 1),
                              std::abs(view_of(shell.inner).winding(point))});
        }
        CHECK(worst < 1e-6);
    }
}

TEST_CASE("Creases, poles and tight bends are proved without many triangles, however coarse the shell",
          "[slow]") {
    const double share = GENERATE(0.1, 0.005);
    for (const char* name : {"bore.obj", "die.obj", "mug.obj", "octopus.obj", "peg.obj", "vase.bpt"}) {
        CAPTURE(name, share);
        const Shape shape = load_shape(bundled_model(name));
        const Shell shell = enclose(shape, share * shape.info().size);
        CHECK(shell.loose.empty());
        CHECK(shell.outer.triangles.size() < 9000);
    }
}

TEST_CASE("A shell with four times the triangles is about a quarter as wide", "[slow]") {
    for (const char* name : {"smooth cube", "torus", "bicubic", "sphere"}) {
        INFO(name);
        const auto area_of_section = [&](double tolerance) {
            const Shell shell = enclose(specimen(name), tolerance);
            return shell.width * static_cast<double>(shell.outer.triangles.size());
        };
        CHECK(area_of_section(0.0008) / area_of_section(0.0128) == Approx(1).margin(0.4));
    }
}

Mesh hollow_box() {
    auto mesh = cube<Mesh>();
    const auto cavity = cube<Mesh>();
    for (const Vec3& point : cavity.points) mesh.points.push_back(0.6 * point);
    for (const int index : cavity.indices) mesh.indices.push_back(index + 8);
    mesh.face_sizes.resize(12, 4);
    return mesh;
}

TEST_CASE("Points are classified as a torus's and a hollow box's equations say") {
    const bool is_hollow = GENERATE(false, true);
    const Shape shape = is_hollow ? Shape(hollow_box()) : specimen("torus");
    const auto depth_of = [&](const Vec3& p) {
        if (is_hollow) return 0.2 - std::abs(std::max({std::abs(p.x), std::abs(p.y), std::abs(p.z)}) - 0.8);
        return 0.3 - std::hypot(std::hypot(p.x, p.y) - 0.8, p.z);
    };
    const Shell shell = enclose(shape, 0.02);
    Dice dice(4);
    std::vector<Vec3> points;
    for (int k = 0; k < 20000; ++k) points.push_back(dice.point(1.2));
    // Rays from these pass exactly through vertices.
    for (const Vec3& vertex : shell.inner.points)
        points.emplace_back(vertex.x, vertex.y, dice.between(-1, 1));
    const std::vector<ShellSide> sides = classify(shell, points);
    int faults = 0;
    for (std::size_t k = 0; k < points.size(); ++k) {
        const double depth = depth_of(points[k]);
        if (sides[k] == ShellSide::in_shell) {
            faults += std::abs(depth) > 0.02;
        } else {
            faults += (sides[k] == ShellSide::inside) != (depth > 0);
        }
    }
    CHECK(faults == 0);
}

TEST_CASE("A point on one shell's edge is not lost from another shell that holds it") {
    Shell shell = enclose(specimen("torus"), 0.01);
    std::vector<Vec3> points;
    for (const Sheet* sheet : {&shell.outer, &shell.inner}) {
        for (const Triangle& triangle : sheet->triangles) {
            const auto [a, b, c] = view_of(*sheet).corners(triangle);
            points.insert(points.end(), {a, (a + b) / 2.0, (b + c) / 2.0});
        }
    }
    const auto first = static_cast<int>(shell.outer.points.size());
    shell.outer.points.insert(shell.outer.points.end(), {{-9, -9, -9}, {50, 0, 0}, {0, 50, 0}, {0, 0, 50}});
    for (const auto& [a, b, c] : {Triangle{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}})
        shell.outer.triangles.push_back({first + a, first + b, first + c});
    CHECK(std::ranges::count(classify(shell, points), ShellSide::in_shell) == std::ssize(points));
}

TEST_CASE("A flat patch has a thin shell, however large the tolerance") {
    const Shape square(Surface{2, 2, {{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {1, 1, 0}}});
    for (const double tolerance : {10.0, 1e300}) CHECK(enclose(square, tolerance).width < 1e-3);
}

TEST_CASE("An open surface has no inside, and a point that is not finite is outside") {
    const Shell shell = enclose(Shape({specimen("bicubic").parts()[0], Sphere{{0, 0, 2}, 0.5}}), 0.05);
    const std::vector<Vec3> points{{0, 0, -1}, {0, 0, 1}, {0, 0, 2}, {NAN, 0, 0}, {0, 0, -INFINITY}};
    CHECK(classify(shell, points) == std::vector{ShellSide::outside, ShellSide::outside, ShellSide::inside,
                                                 ShellSide::outside, ShellSide::outside});
    CHECK(classify(shell, {}).empty());
    CHECK_THROWS_WITH(classify({.outer = {.triangles = {{0, 1, 2}}}}, points), Contains("out of range"));
}

TEST_CASE("A tolerance that no mesh can meet is refused") {
    for (const char* name : {"torus", "smooth cube", "sphere"}) {
        INFO(name);
        CHECK_THROWS_WITH(enclose(specimen(name), 0), Contains("positive"));
        CHECK_THROWS_WITH(enclose(specimen(name), NAN), Contains("positive"));
        CHECK_THROWS_WITH(enclose(specimen(name), 1e-12), Contains("at least"));
        CHECK_THROWS_WITH(tessellate(specimen(name), 1e-12), Contains("at least"));
        CHECK_THROWS_WITH(enclose(specimen(name), 3e-7), Contains("million"));
        CHECK_THROWS_WITH(tessellate(specimen(name), 3e-7), Contains("million"));
    }
}

}  // namespace
}  // namespace sleve::test
