// The viewer's loop.
#pragma once

#include "demos/viewer/panel.hpp"
#include "demos/viewer/window.hpp"

namespace sleve::viewer {

struct Options {
    /// Empty for the first scene or, if there are models, the first that takes them.
    std::string scene{};
    std::vector<std::filesystem::path> models{};
    bool flat = false;
    std::filesystem::path bundled_models{};
    Settings settings{};
    WindowOptions window{};
    /// 0 runs until the window is closed.
    int frames = 0;
    std::filesystem::path screenshot{};
};

/// Returns whether no error was shown. Throws what it cannot show, such as the lack of a display.
bool run_viewer(const Options& options);

}  // namespace sleve::viewer
