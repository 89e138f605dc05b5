// The viewer's command line, and the pictures that it writes.
#include <fstream>
#include <sstream>

#include "tests/support/files.hpp"
#include "tests/viewer/harness.hpp"

namespace sleve::test {

using Catch::Contains;

TEST_CASE("every scene renders with no GL error, and has content") {
    const Outcome list = run({"env", "-u", "DISPLAY", SLEVE_DEMO, "--list"});
    REQUIRE(list.code == 0);
    REQUIRE_THAT(list.output, Catch::StartsWith("slefe\ncurves\n") && Contains("surfaces\nsweep\n"));
    if (!has_own_display()) return;
    std::istringstream names(list.output);
    for (std::string name; std::getline(names, name);) {
        INFO(name);
        const Screenshot picture({"--scene", name, "--frames", "2"});
        CHECK(picture.size() == glm::ivec2(900, 540));
        // Neither the floor nor the interface puts these on the stage.
        CHECK(picture.count(Hue::orange) + picture.count(Hue::blue) > 300);
    }
}

TEST_CASE("the surface scene draws what its controls ask for") {
    if (!has_own_display()) return;
    const Screenshot plain({"--scene", "surfaces"});
    CHECK(plain.differences(Screenshot({"--scene", "surfaces", "--set", "Visited boxes=off"})) > 300);
    CHECK(plain.differences(Screenshot({"--scene", "surfaces", "--set", "Edit cages=on"})) > 1000);
    CHECK(plain.count(Hue::red) == 0);
    for (const std::string query : {"Contacts", "Intersection"}) {
        INFO(query);
        const Screenshot touching(
            {"--scene", "surfaces", "--set", "Push together", "--set", "Query=" + query});
        CHECK(touching.count(Hue::red) > 100);
        CHECK(touching.count(query == "Contacts" ? Hue::yellow : Hue::white) > 40);
    }
}

TEST_CASE("physics runs, and stands still when paused") {
    if (!has_own_display()) return;
    if (!has_scene("box2d")) return;
    const Screenshot start({"--scene", "box2d", "--set", "Pause"});
    CHECK(start.differences(Screenshot({"--scene", "box2d", "--set", "Pause", "--frames", "20"})) == 0);
    CHECK(start.differences(Screenshot({"--scene", "box2d", "--frames", "20"})) > 3000);
}

TEST_CASE("twice the scale gives twice the pixels each way") {
    if (!has_own_display()) return;
    const Screenshot picture({"--scene", "slefe", "--scale", "2"});
    CHECK(picture.size() == glm::ivec2(1800, 1080));
    CHECK(picture.count(Hue::orange) > 1200);
}

TEST_CASE("the user's models open, in space and in the plane") {
    if (!has_own_display()) return;
    const Screenshot solids({bundled_model("vase.bpt"), bundled_model("trefoil.json")});
    CHECK(solids.count(Hue::blue) > 3000);
    CHECK(solids.count(Hue::orange) > 3000);
    const Screenshot regions({bundled_model("cam.svg")});
    CHECK(regions.count(Hue::blue) > 500);
    CHECK(regions.count(Hue::orange) > 500);
}

TEST_CASE("a bad file shows its error in the window") {
    if (!has_own_display()) return;
    const std::filesystem::path path = scratch_file("100%s.obj");
    std::ofstream(path) << "v 0 0 0\nf 1 2 3\n";
    const Screenshot picture({path}, 2);
    CHECK_THAT(picture.output(), Contains("100%s.obj"));
    CHECK(picture.count(Hue::red) > 100);
}

TEST_CASE("without a display the viewer says so") {
    const Outcome outcome = run({"env", "-u", "DISPLAY", "-u", "WAYLAND_DISPLAY", SLEVE_DEMO});
    CHECK(outcome.code == 2);
    CHECK_THAT(outcome.output, Contains("there is no display"));
}

TEST_CASE("without OpenGL 3.3 the viewer says so") {
    if (!has_own_display()) return;
    const Outcome outcome = run({"env", "MESA_GL_VERSION_OVERRIDE=2.1", SLEVE_DEMO, "--frames", "1"});
    CHECK(outcome.code == 2);
    CHECK_THAT(outcome.output, Contains("OpenGL 3.3 is not available"));
}

TEST_CASE("bad flags are refused by name, and leave no picture") {
    if (!has_own_display()) return;
    const std::string picture = scratch_file("refused.png");
    const std::vector<std::pair<Arguments, std::string>> cases{
        {{"--scene", "teapot", "--screenshot", picture}, "no scene \"teapot\""},
        {{"--frames", "0", "--screenshot", picture}, "--frames"},
        {{"--set", "Degree=99", "--screenshot", picture}, "from 2 to 9"},
        {{"--set", "Colour=red", "--screenshot", picture}, "no control \"Colour\""},
        {{"--screenshot", scratch_file("picture.jpg")}, "must end in .png"},
        {{"--screenshot", scratch_file("absent/picture.png")}, "cannot write"}};
    for (const auto& [arguments, message] : cases) {
        const Outcome outcome = run(viewer_command(arguments));
        CHECK(outcome.code == 2);
        CHECK_THAT(outcome.output, Contains(message));
        CHECK(!std::filesystem::exists(arguments.back()));
    }
}

}  // namespace sleve::test
