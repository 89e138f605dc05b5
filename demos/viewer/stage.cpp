#include "demos/viewer/stage.hpp"

#include <algorithm>
#include <glm/ext/quaternion_trigonometric.hpp>
#include <utility>

namespace sleve::viewer {
namespace {

constexpr double radians_per_point = 0.008;
/// How near to a handle a press must be, in points.
constexpr double handle_reach = 11;

Quat turn_for(const render::Lens& lens, const Vec2& travel) {
    if (lens.camera().planar) return glm::angleAxis(-radians_per_point * (travel.x + travel.y), lens.back());
    return glm::angleAxis(radians_per_point * travel.x, lens.up()) *
           glm::angleAxis(radians_per_point * travel.y, lens.right());
}

}  // namespace

View::View(Stage& stage, Camera& camera, const Rect& rect)
    : stage_(stage), camera_(camera), lens_(camera, rect), index_(stage.views_.size()) {}

std::optional<Ray> View::press() const {
    const Pointer& pointer = stage_.pointer_;
    if (stage_.grip_ || !pointer.pressed_at || pointer.gesture == Gesture::pan ||
        !lens_.rect().contains(*pointer.pressed_at)) {
        return std::nullopt;
    }
    return lens_.ray(*pointer.pressed_at);
}

void View::hold(const Handle& id, const Vec3& point) {
    stage_.grip_ = {id, index_, point, stage_.pointer_.pressed_at.value_or(stage_.pointer_.place)};
}

bool View::holds(const Handle& id) const {
    return stage_.grip_ && stage_.grip_->id == id && stage_.grip_->view == index_;
}

std::optional<Drag> View::drag(const Handle& id) {
    if (!holds(id)) return std::nullopt;
    Stage::Grip& grip = *stage_.grip_;
    const Vec2 place = stage_.pointer_.place;
    Drag drag{.moved = place != grip.place};
    if (stage_.pointer_.gesture == Gesture::turn) {
        drag.turn = turn_for(lens_, place - grip.place);
    } else {
        drag.shift = lens_.unproject(place, grip.point) - lens_.unproject(grip.place, grip.point);
    }
    grip.place = place;
    drag.point = grip.point += drag.shift;
    return drag;
}

bool View::is_pointed_at(const Vec3& point) const {
    const Vec2 place = stage_.pointer_.pressed_at.value_or(stage_.pointer_.place);
    return lens_.rect().contains(place) && length(lens_.project(point) - place) < handle_reach;
}

bool View::handle(const Handle& id, Vec3& point, const Color& color, float diameter) {
    if (!lens_.faces(point)) return false;
    if (press() && stage_.pointer_.gesture == Gesture::move && is_pointed_at(point)) hold(id, point);
    const std::optional<Drag> step = drag(id);
    if (step) point += step->shift;
    const bool is_lit = step || (!stage_.grip_ && !stage_.over_handle_ && is_pointed_at(point));
    stage_.over_handle_ |= is_lit;
    if (is_lit) line(point, point, {color.faded(0.3F), diameter + 14, Layer::front});
    dot(point, color, diameter);
    return step && step->moved;
}

void View::label(const Vec3& point, std::string text, const Color& color, const Vec2& offset) {
    if (lens_.faces(point)) labels.push_back({lens_.project(point) + offset, std::move(text), color});
}

void View::navigate() {
    const Pointer& pointer = stage_.pointer_;
    if (!stage_.grip_ && pointer.pressed_at && lens_.rect().contains(*pointer.pressed_at))
        hold(&camera_, camera_.target);
    if (holds(&camera_)) {
        const Vec2 from = std::exchange(stage_.grip_->place, pointer.place);
        if (pointer.gesture == Gesture::move && !camera_.planar) {
            const Vec2 angles = radians_per_point * (pointer.place - from);
            camera_.yaw -= angles.x;
            camera_.pitch = std::clamp(camera_.pitch + angles.y, -1.55, 1.55);
        } else {
            camera_.target +=
                lens_.unproject(from, camera_.target) - lens_.unproject(pointer.place, camera_.target);
        }
    }
    if (pointer.wheel != 0 && lens_.rect().contains(pointer.place)) {
        // The point under the mouse stays there. Floats blur the picture long before the limits.
        const double factor = std::pow(0.87, std::clamp(pointer.wheel, -10.0, 10.0));
        const double reach = factor * camera_.reach.y;
        if (factor < 1 ? reach < 1e-12 + 1e-5 * length(camera_.target) : reach > 1e12) return;
        const Vec3 pivot = lens_.unproject(pointer.place, camera_.target);
        camera_.target = pivot + factor * (camera_.target - pivot);
        camera_.reach *= factor;
    }
}

void Stage::begin(const Rect& rect, const Pointer& pointer) {
    rect_ = rect;
    pointer_ = pointer;
    if (pointer.gesture == Gesture::none || pointer.pressed_at) grip_.reset();
    views_.clear();
    keys_.clear();
    verdict = {};
    animated_ = over_handle_ = false;
}

void Stage::end() {
    for (View& view : views_) view.navigate();
}

View& Stage::view(Camera& camera, int columns, int rows) {
    const int index = static_cast<int>(views_.size());
    const int row = index / columns;
    // A gap of one point is left between neighbours.
    const Vec2 pitch = (rect_.size + 1.0) / Vec2(columns, rows);
    return views_.emplace_back(*this, camera,
                               Rect{rect_.corner + pitch * Vec2(index % columns, row), pitch - 1.0});
}

}  // namespace sleve::viewer
