#include "render/camera.hpp"

#include <algorithm>
#include <cmath>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

namespace sleve::render {
namespace {

/// The distance to the target over half the view's height there: a long lens, which distorts little.
constexpr double focal_length = 4;

}  // namespace

bool Rect::contains(const Vec2& point) const {
    const Vec2 offset = point - corner;
    return offset.x >= 0 && offset.y >= 0 && offset.x < size.x && offset.y < size.y;
}

Lens::Lens(const Camera& camera, const Rect& rect)
    : camera_(camera),
      rect_(rect),
      half_height_(std::max(camera.reach.y, camera.reach.x * rect.size.y / rect.size.x)) {
    if (!camera.planar) {
        right_ = {std::cos(camera.yaw), std::sin(camera.yaw), 0};
        back_ = std::cos(camera.pitch) * Vec3(right_.y, -right_.x, 0) + Vec3(0, 0, std::sin(camera.pitch));
        up_ = cross(back_, right_);
    }
    const double range = focal_length * half_height_;
    const double aspect = rect.size.x / rect.size.y;
    const double half_width = aspect * half_height_;
    eye_ = camera.target + range * back_;
    const glm::dmat4 projection =
        camera.planar ? glm::ortho(-half_width, half_width, -half_height_, half_height_, 0.0, 2 * range)
                      : glm::perspective(2 * std::atan(1 / focal_length), aspect, range / 20, range * 200);
    world_to_clip_ = projection * glm::lookAt(eye_, camera.target, up_);
}

double Lens::point_size(const Vec3& level) const {
    const double half_height = camera_.planar ? half_height_ : dot(eye_ - level, back_) / focal_length;
    return 2 * half_height / rect_.size.y;
}

Vec2 Lens::project(const Vec3& point) const {
    const Vec3 offset = point - eye_;
    return rect_.corner + rect_.size / 2.0 + Vec2(dot(offset, right_), -dot(offset, up_)) / point_size(point);
}

Vec3 Lens::unproject(const Vec2& place, const Vec3& level) const {
    const Vec2 offset = (place - rect_.corner - rect_.size / 2.0) * point_size(level);
    const Vec3 middle = camera_.target + dot(level - camera_.target, back_) * back_;
    return middle + offset.x * right_ - offset.y * up_;
}

Ray Lens::ray(const Vec2& place) const {
    const Vec3 through = unproject(place, camera_.target);
    const Vec3 origin = camera_.planar ? through + eye_ - camera_.target : eye_;
    return {origin, normalize(through - origin)};
}

Vec3 placed(const Pose& pose, const Vec3& point) {
    return pose.translation + normalize(pose.rotation) * point;
}

}  // namespace sleve::render
