// Where the viewer looks from, and the map between the world and the window.
#pragma once

#include <glm/mat4x4.hpp>
#include <sleve/query.hpp>

namespace sleve::render {

/// A part of the window, in points from its top left.
struct Rect {
    Vec2 corner{0};
    Vec2 size{1};

    [[nodiscard]] bool contains(const Vec2& point) const;
};

/// Orbits a target with z up or, if planar, looks straight down on z = 0.
struct Camera {
    Vec3 target{0};
    /// Half the width and height, at the target, that stay in sight however the view is shaped.
    Vec2 reach{1};
    double yaw = 0;
    double pitch = 0.35;
    bool planar = false;
};

/// A camera and the rectangle that it fills.
class Lens {
public:
    Lens(const Camera& camera, const Rect& rect);

    [[nodiscard]] const Camera& camera() const { return camera_; }
    [[nodiscard]] const Rect& rect() const { return rect_; }
    [[nodiscard]] const Vec3& eye() const { return eye_; }
    [[nodiscard]] const Vec3& right() const { return right_; }
    [[nodiscard]] const Vec3& up() const { return up_; }
    [[nodiscard]] const Vec3& back() const { return back_; }
    [[nodiscard]] const glm::dmat4& world_to_clip() const { return world_to_clip_; }

    [[nodiscard]] bool faces(const Vec3& point) const { return dot(eye_ - point, back_) > 0; }
    /// The place in the window of a point that the lens `faces`.
    [[nodiscard]] Vec2 project(const Vec3& point) const;
    /// The point under a place in the window that is as deep in the view as `level`.
    [[nodiscard]] Vec3 unproject(const Vec2& place, const Vec3& level) const;
    [[nodiscard]] Ray ray(const Vec2& place) const;
    /// The length that one point of the window covers at `level`.
    [[nodiscard]] double point_size(const Vec3& level) const;

private:
    Camera camera_;
    Rect rect_;
    double half_height_;
    Vec3 right_{1, 0, 0};
    Vec3 up_{0, 1, 0};
    Vec3 back_{0, 0, 1};
    Vec3 eye_{0};
    glm::dmat4 world_to_clip_{1};
};

Vec3 placed(const Pose& pose, const Vec3& point);

}  // namespace sleve::render
