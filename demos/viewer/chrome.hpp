// What surrounds and overlays a scene: the tabs, the panel's frame, verdicts, legends and notices.
#pragma once

#include "demos/viewer/scene.hpp"

namespace sleve::viewer {

struct Notice {
    Tone tone = Tone::bad;
    std::string text{};
};

/// What is left of a window of this size for the scene.
Rect stage_rect(const Vec2& window);

/// Returns the index in `scene_list` of the tab that is now chosen.
std::size_t show_tabs(const Vec2& window, std::size_t chosen);

/// While it lives, a `Panel` writes into the side panel.
class SidePanel {
public:
    SidePanel(const Vec2& window, const SceneEntry& scene);
    SidePanel(const SidePanel&) = delete;
    SidePanel& operator=(const SidePanel&) = delete;
    ~SidePanel();
};

void show_overlays(const Stage& stage, const std::string& hint);
/// Clears the notices when the user dismisses them.
void show_notices(const Rect& stage, std::vector<Notice>& notices);

}  // namespace sleve::viewer
