#include "demos/viewer/window.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>

#include <algorithm>
#include <glm/common.hpp>
#include <utility>

#include "demos/viewer/theme.hpp"

namespace sleve::viewer {
namespace {

/// ImGui lays some things out a frame or two after the input that causes them.
constexpr int settling_frames = 3;

std::string last_glfw_error() {
    const char* description = nullptr;
    glfwGetError(&description);
    return description != nullptr ? description : "no cause is known";
}

Window& owner(GLFWwindow* window) { return *static_cast<Window*>(glfwGetWindowUserPointer(window)); }

/// Shrinks a size in GLFW's units to what the main monitor has room for.
glm::ivec2 fit_to_monitor(const glm::ivec2& size) {
    glm::ivec2 room(0);
    if (GLFWmonitor* monitor = glfwGetPrimaryMonitor())
        glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &room.x, &room.y);
    return room.x > 0 && room.y > 0 ? min(size, room) : size;
}

}  // namespace

Window::Glfw::Glfw() {
    if (glfwInit() == GLFW_FALSE)
        throw Error("there is no display to open a window on (" + last_glfw_error() + ")");
}

Window::Glfw::~Glfw() { glfwTerminate(); }

Window::Window(const WindowOptions& options) : options_(options) {
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    window_ = glfwCreateWindow(64, 64, "Sleve", nullptr, nullptr);
    if (window_ == nullptr) throw Error("OpenGL 3.3 is not available (" + last_glfw_error() + ")");
    glfwMakeContextCurrent(window_);
    if (!options.hidden) {
        Input input;
        double points_per_unit = 1;
        measure(input, points_per_unit);
        const glm::ivec2 size = fit_to_monitor(Vec2(options.size) / points_per_unit);
        glfwSetWindowSize(window_, size.x, size.y);
        glfwSetWindowSizeLimits(window_, 640, 400, GLFW_DONT_CARE, GLFW_DONT_CARE);
        glfwShowWindow(window_);
        glfwSwapInterval(1);
        install_callbacks();
    }
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui_ImplGlfw_InitForOpenGL(window_, !options.hidden);
    ImGui_ImplOpenGL3_Init("#version 330 core");
    ImGui_ImplOpenGL3_CreateDeviceObjects();
}

Window::~Window() {
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
}

// ImGui's own callbacks, installed later, pass each event on to these.
void Window::install_callbacks() {
    glfwSetWindowUserPointer(window_, this);
    glfwGetCursorPos(window_, &pending_.pointer.place.x, &pending_.pointer.place.y);
    glfwSetCursorPosCallback(window_, [](GLFWwindow* window, double x, double y) {
        owner(window).pending_.pointer.place = {x, y};
        owner(window).frames_to_settle_ = settling_frames;
    });
    glfwSetMouseButtonCallback(window_, [](GLFWwindow* window, int button, int action, int modifiers) {
        Window& self = owner(window);
        self.button_events_.push_back({button, action == GLFW_PRESS, modifiers, self.pending_.pointer.place});
    });
    glfwSetScrollCallback(window_, [](GLFWwindow* window, double /*x*/, double y) {
        owner(window).pending_.pointer.wheel += y;
        owner(window).frames_to_settle_ = settling_frames;
    });
    glfwSetKeyCallback(window_, [](GLFWwindow* window, int key, int /*code*/, int action, int modifiers) {
        if (action != GLFW_PRESS || key < GLFW_KEY_0 || key > GLFW_KEY_Z) return;
        if (key == GLFW_KEY_Q && (modifiers & GLFW_MOD_CONTROL) != 0)
            glfwSetWindowShouldClose(window, GLFW_TRUE);
        owner(window).pending_.keys += static_cast<char>(key);
    });
    glfwSetDropCallback(window_, [](GLFWwindow* window, int count, const char** paths) {
        owner(window).pending_.dropped.assign(paths, paths + count);
    });
}

// On a slow display whole drags fall within one frame. Each frame takes at most one, so that none is lost.
void Window::take_buttons(Pointer& pointer) {
    while (!button_events_.empty()) {
        const ButtonEvent event = button_events_.front();
        button_events_.pop_front();
        frames_to_settle_ = settling_frames;
        if (!event.is_down && event.button == held_button_) {
            held_button_ = -1;
            pointer.place = event.place;
            return;
        }
        if (!event.is_down || held_button_ >= 0) continue;
        held_button_ = event.button;
        pointer.pressed_at = event.place;
        const bool pans = event.button == GLFW_MOUSE_BUTTON_MIDDLE || (event.modifiers & GLFW_MOD_SHIFT) != 0;
        const bool turns =
            event.button == GLFW_MOUSE_BUTTON_RIGHT || (event.modifiers & GLFW_MOD_CONTROL) != 0;
        pointer.gesture = pans ? Gesture::pan : turns ? Gesture::turn : Gesture::move;
    }
}

void Window::measure(Input& input, double& points_per_unit) const {
    if (options_.hidden) {
        input.scale = options_.scale.value_or(1);
        input.pixels = round(Vec2(options_.size) * input.scale);
        return;
    }
    glm::ivec2 units(0);
    float monitor_scale = 1;
    glfwGetWindowSize(window_, &units.x, &units.y);
    glfwGetFramebufferSize(window_, &input.pixels.x, &input.pixels.y);
    glfwGetWindowContentScale(window_, &monitor_scale, nullptr);
    input.pixels = max(input.pixels, 1);
    input.scale = options_.scale.value_or(std::clamp<double>(monitor_scale, 1, 4));
    points_per_unit = input.pixels.x / input.scale / std::max(units.x, 1);
}

Input Window::begin_frame(bool may_sleep) {
    if (may_sleep && frames_to_settle_ == 0 && font_scale_ > 0) {
        glfwWaitEvents();
        frames_to_settle_ = settling_frames;
    }
    glfwPollEvents();
    frames_to_settle_ = std::max(frames_to_settle_ - 1, 0);

    Input input = std::exchange(pending_, {});
    pending_.pointer.place = input.pointer.place;
    take_buttons(input.pointer);
    if (held_button_ >= 0) pending_.pointer.gesture = input.pointer.gesture;
    double points_per_unit = 1;
    measure(input, points_per_unit);
    input.pointer.place *= points_per_unit;
    if (input.pointer.pressed_at) *input.pointer.pressed_at *= points_per_unit;

    if (std::exchange(font_scale_, input.scale) != input.scale) {
        ImGui_ImplOpenGL3_DestroyFontsTexture();
        apply_theme(input.scale);
        ImGui_ImplOpenGL3_CreateFontsTexture();
    }
    ImGui_ImplOpenGL3_NewFrame();
    ImGui_ImplGlfw_NewFrame();
    ImGuiIO& io = ImGui::GetIO();
    // A little more, since the backend rounds the product of these two down.
    io.DisplaySize = to_im((Vec2(input.pixels) + 0.01) / input.scale);
    io.DisplayFramebufferScale = to_im(Vec2(input.scale));
    io.MousePos = to_im(input.pointer.pressed_at.value_or(input.pointer.place));
    ImGui::NewFrame();
    if (io.WantCaptureMouse) input.pointer = {};
    return input;
}

void Window::draw_interface() {
    ImGui::Render();
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

void Window::drop_interface() { ImGui::EndFrame(); }

void Window::swap() { glfwSwapBuffers(window_); }

bool Window::should_close() const { return glfwWindowShouldClose(window_) == GLFW_TRUE; }

void Window::set_title(const std::string& title) {
    if (std::exchange(title_, title) != title) glfwSetWindowTitle(window_, title.c_str());
}

}  // namespace sleve::viewer
