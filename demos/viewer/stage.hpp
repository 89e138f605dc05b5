// The part of the window that a scene draws in, and the mouse upon it.
#pragma once

#include <deque>
#include <string>

#include "render/camera.hpp"
#include "render/picture.hpp"

namespace sleve::viewer {

using render::Camera;
using render::Color;
using render::Layer;
using render::Pen;
using render::Rect;
namespace palette = render::palette;

/// What a press of the mouse is for, by its button and the keys held.
enum class Gesture { none, move, turn, pan };

/// The mouse in this frame. Places are in points from the window's top left.
struct Pointer {
    Vec2 place{-1};
    /// Set in the frame of a press, to where that happened.
    std::optional<Vec2> pressed_at{};
    /// Lasts from the frame of the press to that of the release.
    Gesture gesture = Gesture::none;
    double wheel = 0;
};

/// The step of a drag in this frame.
struct Drag {
    /// Where the held point now is, and how far it came.
    Vec3 point{0};
    Vec3 shift{0};
    /// Instead of those, if the gesture turns.
    Quat turn{1, 0, 0, 0};
    bool moved = false;
};

/// Names something that can be dragged. The object keeps its address meanwhile.
struct Handle {
    // NOLINTNEXTLINE(google-explicit-constructor): most things are named by their address alone.
    Handle(const void* address, std::size_t index = 0) : object(address), part(index) {}
    bool operator==(const Handle&) const = default;

    const void* object;
    std::size_t part;
};

enum class Tone { plain, good, bad, unsure };

/// A verdict. The tone picks a colour and a symbol.
struct Badge {
    Tone tone = Tone::plain;
    std::string word{};
    std::string detail{};
};

struct Label {
    Vec2 place{0};
    std::string text{};
    Color color{};
};

class Stage;

/// One camera's rectangle, for one frame.
class View : public render::Picture {
public:
    View(Stage& stage, Camera& camera, const Rect& rect);

    [[nodiscard]] const render::Lens& lens() const { return lens_; }
    /// The ray of a press in this view that nothing has taken yet.
    [[nodiscard]] std::optional<Ray> press() const;
    /// Takes the press for `id`.
    void hold(const Handle& id, const Vec3& point);
    [[nodiscard]] bool holds(const Handle& id) const;
    [[nodiscard]] std::optional<Drag> drag(const Handle& id);
    /// Whether the mouse is over the point, or pressed there in this frame.
    [[nodiscard]] bool is_pointed_at(const Vec3& point) const;
    /// Draws a dot that can be dragged. Returns whether it moved.
    bool handle(const Handle& id, Vec3& point, const Color& color, float diameter = 10);
    /// Text that starts `offset` from the point.
    void label(const Vec3& point, std::string text, const Color& color, const Vec2& offset = {10, -8});

    std::string caption;
    Badge badge;
    std::vector<Label> labels;

private:
    friend class Stage;
    void navigate();

    Stage& stage_;
    Camera& camera_;
    render::Lens lens_;
    std::size_t index_;
};

class Stage {
public:
    struct Key {
        Color color;
        std::string text;
    };

    void begin(const Rect& rect, const Pointer& pointer);
    /// Gives the camera whatever input the scene left.
    void end();

    /// Ends any drag, as what is held may be about to go.
    void let_go() { grip_.reset(); }

    /// Adds the next cell of a grid. Views may share a camera.
    View& view(Camera& camera, int columns = 1, int rows = 1);
    void legend(const Color& color, std::string text) { keys_.push_back({color, std::move(text)}); }
    /// Asks for the next frame at once. Otherwise it waits for input.
    void animate() { animated_ = true; }

    [[nodiscard]] const Rect& rect() const { return rect_; }
    [[nodiscard]] const std::deque<View>& views() const { return views_; }
    [[nodiscard]] const std::vector<Key>& keys() const { return keys_; }
    [[nodiscard]] bool is_animated() const { return animated_; }
    [[nodiscard]] bool is_over_handle() const { return over_handle_; }

    /// Over the whole stage, and in the window's title.
    Badge verdict;
    /// Since the last frame.
    double seconds = 0;
    /// Frames are counted, so what they show may not depend on the clock.
    bool is_repeatable = false;

private:
    friend class View;
    struct Grip {
        Handle id;
        std::size_t view;
        Vec3 point;
        Vec2 place;
    };

    Rect rect_;
    Pointer pointer_;
    std::optional<Grip> grip_;
    std::deque<View> views_;
    std::vector<Key> keys_;
    bool animated_ = false;
    bool over_handle_ = false;
};

}  // namespace sleve::viewer
