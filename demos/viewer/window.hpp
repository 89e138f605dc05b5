// The window, its OpenGL context, Dear ImGui on both, and the user's input.
#pragma once

#include <filesystem>
#include <memory>

#include "demos/viewer/stage.hpp"

struct GLFWwindow;

namespace sleve::viewer {

struct WindowOptions {
    /// In points.
    glm::ivec2 size{1440, 900};
    /// Pixels to a point. The default follows the monitor.
    std::optional<double> scale{};
    /// A hidden window has exactly the size asked, and takes no input.
    bool hidden = false;
};

struct Input {
    glm::ivec2 pixels{1};
    double scale = 1;
    Pointer pointer{};
    std::vector<std::filesystem::path> dropped{};
    /// The letters and digits pressed, in upper case.
    std::string keys{};
};

class Window {
public:
    /// Throws `Error` if there is no display, or no OpenGL 3.3.
    explicit Window(const WindowOptions& options);
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;
    ~Window();

    [[nodiscard]] bool should_close() const;
    void set_title(const std::string& title);

    /// Starts a frame of the interface. If `may_sleep`, and the last input has settled, waits for more.
    Input begin_frame(bool may_sleep);
    /// Draws the interface into the bound framebuffer.
    static void draw_interface();
    /// Ends the frame without drawing it.
    static void drop_interface();
    void swap();

private:
    struct Glfw {
        Glfw();
        ~Glfw();
    };

    struct ButtonEvent {
        int button;
        bool is_down;
        int modifiers;
        Vec2 place;
    };

    void install_callbacks();
    void take_buttons(Pointer& pointer);
    void measure(Input& input, double& points_per_unit) const;

    Glfw glfw_;
    WindowOptions options_;
    GLFWwindow* window_ = nullptr;
    std::string title_;
    double font_scale_ = 0;
    int frames_to_settle_ = 0;
    /// Gathered by the callbacks, with places in GLFW's units.
    Input pending_;
    std::deque<ButtonEvent> button_events_;
    int held_button_ = -1;
};

}  // namespace sleve::viewer
