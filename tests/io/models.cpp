// OBJ, the patch lists and JSON, and whole files of every format.
#include <sleve/io.hpp>

#include "tests/io/reading.hpp"

namespace sleve::test {
namespace {

const std::string triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

}  // namespace

TEST_CASE("a cage's tags are read") {
    const CageTags tags = read_sample("tagged_cube.obj").part<Cage>().tags;
    REQUIRE(tags.creases.size() == 3);
    CHECK((tags.creases[1].from == 4 && tags.creases[1].to == 5 && tags.creases[1].sharpness == 1));
    CHECK((tags.creases[2].from == 5 && tags.creases[2].to == 6 && tags.creases[2].sharpness == 10));
    REQUIRE(tags.corners.size() == 2);
    CHECK((tags.corners[1].vertex == 7 && tags.corners[1].sharpness == 3));
    CHECK(tags.holes == std::vector{4});
    CHECK(tags.boundary == BoundaryRule::edge_and_corner);
    CHECK((tags.chaikin_creases && tags.smooth_triangles));
    CHECK(Reading("a.obj", triangle + "f 1 2 3").part<Cage>().tags.boundary == BoundaryRule::edge_only);
    CHECK(Reading("a.obj", triangle + "f 1 2 3", true).part<Mesh>().indices == std::vector{0, 1, 2});
}

TEST_CASE("a bad OBJ names the line and the cause") {
    const std::string face = triangle + "f 1 2 3\n";
    const std::string line = triangle + "cstype bspline\ndeg 1\ncurv 0 1 1 2\n";
    check_refusals("a.obj", {{triangle, "the model is empty"},
                             {triangle + "f 1 2 4\nf 1 2 3", ":4: vertex index 4 is out of range"},
                             {triangle + "f 1 2 0", ":4: vertex index 0 is out of range"},
                             {triangle + "f 1 2 -4", ":4: vertex index -4 is out of range"},
                             {triangle + "f 1 2 99999999999", ":4: '99999999999' is out of range"},
                             {triangle + "f 1 2", ":4: a face needs at least 3"},
                             {"v 0 nan 0", ":1: 'nan' is not a finite number"},
                             {"v 0 1e999 0", ":1: '1e999' is not a finite number"},
                             {"v 0 2e15 0", ":1: '2e15' is beyond the limit"},
                             {"v 0 1", ":1: a vertex is x y z"},
                             {"v0 1 2", ":1: 'v0' needs blanks"},
                             {face + "t crease 2/1/0 0 7 1", ":5: no edge joins"},
                             {face + "t crease 2/1/0 0 1", ":5: the tag has fewer arguments"},
                             {face + "t corner 1/1/0 3 1", ":5: vertex 3 is out of range"},
                             {face + "t hole 1/0/0 1", ":5: face 1 is out of range"},
                             {line, ":6: 'parm u' is missing"},
                             {line + "parm u 0 0 0.5 1 1", ":6: 'deg' and 'parm' call for 3 control points"},
                             {line + "parm u 0 1 0 1", "knot"},
                             {triangle + "cstype taylor\ndeg 1\ncurv 0 1 1 2", ":6: cstype 'taylor'"}});
}

TEST_CASE("a cage that looks like a mesh earns a warning that names --flat") {
    const std::string soup = repeated(triangle + "f -3 -2 -1\n", 4);
    CHECK_THAT(Reading("a.obj", soup).warnings, Catch::Contains("unwelded") && Catch::Contains("--flat"));
    CHECK(Reading("a.obj", soup, true).warnings.empty());
    std::string strip = triangle;
    for (int k = 0; k < 600; ++k) strip.append("v ").append(std::to_string(k)).append(" 2 0\nf -3 -2 -1\n");
    CHECK_THAT(Reading("a.obj", strip).warnings,
               Catch::Contains("triangulated") && Catch::Contains("--flat"));
}

TEST_CASE("free-form elements keep their geometry and their parameters") {
    const Reading reading = read_sample("freeform.obj");
    CHECK_THAT(reading.warnings, Catch::Contains("freeform.obj:25: 'trim' is not supported"));
    const auto cylinder = reading.part<Surface>(0);
    for (const double u : {0.0, 0.3, 1.0, 1.7}) {
        const Vec3 point = point_at(cylinder, u, 0.8);
        CHECK(near({glm::length(Vec2(point)), 0, point.z}, {1, 0, 0.8}));
    }
    CHECK(near(point_at(cylinder, 2, 0), {-1, 0, 0.5}));
    CHECK(near(point_at(cylinder, 1, 2), {0, 1, 1.5}));
    CHECK(near(point_at(reading.part<Curve>(1), 2.5), {-0.75, 0.75, 0}));
    CHECK(near(point_at(reading.part<Curve>(2), 1.5), {0, 0, 2}));
}

TEST_CASE("a curve's parameter range cuts it") {
    const std::string points = "v 0 0 0 1\nv 1 3 0 2\nv 2 -1 0 .5\nv 4 2 0 1\nv 5 0 0 3\nv 7 1 0 1\n";
    const auto stretch = [&](double from, double to) {
        const std::string range = std::to_string(from) + " " + std::to_string(to);
        const std::string element = "cstype rat bspline\ndeg 3\ncurv " + range + " 1 2 3 4 5 6\n";
        return Reading("a.obj", points + element + "parm u -3 -2 -1 0 1 2.5 3 4 5 6\nend").part<Curve>();
    };
    const Curve whole = stretch(0, 3);
    CHECK(whole.dimension == 2);
    for (const Vec2 range : {Vec2(0.25, 2.75), Vec2(1, 2.5), Vec2(1.25, 1.5), Vec2(0, 1), Vec2(2.5, 3)}) {
        const Curve part = stretch(range.x, range.y);
        for (double t = 0; t <= 3; t += 0.125) {
            CHECK(near(point_at(part, t), point_at(whole, std::clamp(t, range.x, range.y))));
        }
    }
}

TEST_CASE("both patch formats give the same patch") {
    const auto listed = read_sample("saddle.bpt").part<Bicubics>();
    const auto indexed = Reading("saddle", sample_text("saddle.newell")).part<Bicubics>();
    CHECK((listed.points == indexed.points && listed.indices == indexed.indices));
    CHECK(listed.points.at(6) == Vec3(1, 2, 2.5));
    const auto ruled = Reading("a.bpt", "1\n1 2\n0 0 0\n0 1 0\n0 2 0\n1 0 0\n1 1 4\n1 2 0").part<Surface>();
    CHECK(near(point_at(ruled, 1, 0.5), {1, 1, 2}));
    check_refusals("a.bpt", {{"1\n3 3\n0 0 0", ":3: the file ends before point 2 of 16"},
                             {"1\n16 3", ":2: degree 16 is outside 1 to 15"},
                             {"2000000000\n3 3", ":1: more patches than the limit"},
                             {sample_text("saddle.bpt") + "3 3", ":19: the file goes on"},
                             {"1\n" + repeated("2,", 16) + "\n1\n0,0,0", ":2: index 2 is out of range"}});
}

TEST_CASE("JSON gives every kind of part") {
    const Reading reading = read_sample("every_part.json");
    CHECK(reading.warnings.empty());
    CHECK(reading.part<Curve>(0).dimension == 2);
    const auto cable = reading.part<Curve>(1);
    CHECK((cable.dimension == 3 && cable.radius == 0.1 && cable.weights.at(1) == 2));
    CHECK(cable.knots == std::vector<double>{0, 0, 0, 0.5, 1, 1, 1});
    const auto surface = reading.part<Surface>(2);
    CHECK((surface.rows == 2 && surface.columns == 3 && surface.weights.at(3) == 4));
    CHECK(near(point_at(surface, 1, 2), {1, 2, 1}));
    CHECK(reading.part<TrianglePatch>(3).degree == 2);
    CHECK(reading.part<Region>(4).fill_rule == FillRule::nonzero);
    CHECK((reading.part<Sphere>(5).center == Vec3(1, 2, 3) && reading.part<Sphere>(5).radius == 4));
    CHECK(reading.part<Capsule>(6).to == Vec3(0, 0, 2));
    CHECK((reading.part<Box>(7).pose.rotation.w == 0.8 && reading.part<Box>(7).pose.translation.x == 4));
    CHECK(reading.part<HalfSpace>(8).offset == -2);
}

TEST_CASE("bad JSON names the place and the cause") {
    const std::string line = R"({"curves": [{"points": [[0, 0], [1, 1]])";
    CHECK_THAT(Reading("a.json", line + R"(, "weight": [1, 2]}]})").warnings, Catch::Contains("'weight'"));
    check_refusals("a.json", {{"{\n\"curves\": [,]}", ":2: invalid JSON"},
                              {"[1,\n NaN]", ":2: invalid JSON: 'NaN' is neither"},
                              {"[-Infinity]", ":1: invalid JSON"},
                              {"[nul]", "'nul' is neither"},
                              {"{}", "the model is empty"},
                              {repeated("[", 100'000), "levels of nesting"},
                              {line + R"(, "points": []}]})", "the key 'points' twice"},
                              {line + R"(, "weights": [1, 0]}]})", "curves[0]: "},
                              {line + R"(, "weights": [1]}]})", "weights"},
                              {line + R"(, "knots": [0, 1, 0, 1]}]})", "knot"},
                              {line + R"(, "degree": 1, "knots": [0, 1]}]})", "need 4 knots, not 2"},
                              {line + R"(, "radius": -1}]})", "curves[0].radius: must not be negative"},
                              {R"({"curves": [{"points": [[0, 0], [1, 1, 1]]}]})", "points[1]: expected 2"},
                              {R"({"surfaces": [{"points": [[[0, 0]], []]}]})", "points[1]: the row has 0"}});
}

TEST_CASE("the bundled models are solids, and load without a warning") {
    int count = 0;
    for (const auto& entry : std::filesystem::directory_iterator(bundled_model(""))) {
        const std::string extension = entry.path().extension().string();
        if (extension != ".obj" && extension != ".bpt" && extension != ".svg") continue;
        INFO(entry.path());
        CHECK(load_shape(entry.path(), {.on_warning = [](const std::string& line) { FAIL(line); }})
                  .info()
                  .closed);
        ++count;
    }
    CHECK(count >= 13);
}

TEST_CASE("other programs' files load") {
    const auto folder = shared_path("data");
    if (!folder) return;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(*folder)) {
        const auto extension = entry.path().extension();
        if (entry.is_directory() || extension == ".txt" || extension == ".md") continue;
        // Sleve has no reader for CAD files.
        if (*entry.path().lexically_relative(*folder).begin() == "step") continue;
        INFO(entry.path());
        CHECK_FALSE(load_parts(entry.path(), {.on_warning = [](const std::string&) {}}).empty());
    }
}

}  // namespace sleve::test
