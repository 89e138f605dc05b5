// sleve-demo: the command line.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdio>

#include "demos/viewer/application.hpp"
#include "demos/viewer/scene.hpp"

namespace {

using sleve::viewer::Options;

constexpr int bad_input = 2;

int run(int argc, char** argv) {
    Options options;
    bool list = false;
    std::vector<std::string> models;
    std::vector<std::string> settings;
    std::string screenshot;
    std::vector<int> size;
    double scale = 0;

    CLI::App app("Shows how Sleve encloses and separates curved shapes.", "sleve-demo");
    app.set_version_flag("--version", SLEVE_VERSION);
    app.add_option("models", models, "Up to two models to open: OBJ, .bpt, Newell, JSON or SVG")
        ->expected(0, 2);
    app.add_flag("--flat", options.flat, "Take an OBJ's faces as they are, not as a Catmull-Clark cage");
    app.add_flag("--list", list, "Print the names of the scenes");
    app.add_option("--scene", options.scene, "The scene to start with")->type_name("NAME");
    app.add_option("--set", settings, "Set one of the scene's controls")
        ->type_name("LABEL=VALUE")
        ->allow_extra_args(false);
    app.add_option("--frames", options.frames, "Exit after this many frames, 1/60 s apart")
        ->check(CLI::Range(1, 1'000'000));
    app.add_option("--screenshot", screenshot, "Save the last frame, and open no window")
        ->type_name("FILE.png");
    app.add_option("--size", size, "The window's width and height in points (1440 900)")
        ->expected(2)
        ->allow_extra_args(false)
        ->check(CLI::Range(400, 4096));
    app.add_option("--scale", scale, "Pixels to a point (the monitor's; 1 for a screenshot)")
        ->check(CLI::Range(0.5, 4.0));
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& request) {
        return app.exit(request);
    }
    if (list) {
        for (const auto& scene : sleve::viewer::scene_list()) std::puts(scene.name);
        return 0;
    }

    options.models.assign(models.begin(), models.end());
    options.bundled_models = sleve::viewer::find_bundled_models(argv[0]);
    for (const std::string& setting : settings) {
        const std::size_t split = std::min(setting.find('='), setting.size());
        options.settings[setting.substr(0, split)] = setting.substr(std::min(split + 1, setting.size()));
    }
    if (!size.empty()) options.window.size = {size[0], size[1]};
    if (scale > 0) options.window.scale = scale;
    if (app.count("--screenshot") > 0) {
        if (!screenshot.ends_with(".png"))
            throw sleve::Error(screenshot + ": a screenshot's name must end in .png");
        options.screenshot = screenshot;
        options.window.hidden = true;
        options.frames = std::max(options.frames, 1);
    }
    // An error that a person saw in the window, and worked on after, is no failure of the run.
    return sleve::viewer::run_viewer(options) || options.frames == 0 ? 0 : bad_input;
}

}  // namespace

int main(int argc, char** argv) {
    try {
        return run(argc, argv);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "sleve-demo: %s\n", error.what());
        return bad_input;
    }
}
