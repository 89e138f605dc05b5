// A shape that can be drawn, and one that also has a place and follows the mouse.
#pragma once

#include "demos/viewer/stage.hpp"

namespace sleve::viewer {

/// The error of the drawn triangles, over the shape's size: under a pixel when the shape fills the window.
inline constexpr double fine_detail = 4e-4;

class Model {
public:
    explicit Model(const Shape& shape, double detail = fine_detail);

    [[nodiscard]] const Shape& shape() const { return shape_; }
    [[nodiscard]] const Tessellation& mesh() const;
    [[nodiscard]] double detail() const { return detail_; }
    [[nodiscard]] double size() const { return shape_.info().size; }
    [[nodiscard]] Vec3 center() const { return (shape_.info().bounds.min + shape_.info().bounds.max) / 2.0; }
    [[nodiscard]] bool is_planar() const { return shape_.info().dimension == 2; }
    /// How far the posed shape reaches along a direction, to within the drawing's error.
    [[nodiscard]] double extent(const Pose& pose, const Vec3& direction) const;

    void draw(render::Picture& picture, const Pose& pose, const render::Material& material) const;
    /// Where the ray meets the shape, or passes within a few points of a thin part of it.
    [[nodiscard]] std::optional<Vec3> pick(const Pose& pose, const Ray& ray, const render::Lens& lens) const;

private:
    struct Drawing;

    Shape shape_;
    double detail_;
    std::shared_ptr<const Drawing> drawing_;
};

struct Body {
    Model model;
    Pose pose{};

    [[nodiscard]] Vec3 center() const { return render::placed(pose, model.center()); }
    /// Sets the pose so that the model's centre is here.
    void place(const Vec3& center, const Quat& rotation);
    void draw(render::Picture& picture, const Color& color) const { model.draw(picture, pose, {color}); }
};

struct Pick {
    std::size_t index = 0;
    Vec3 point{0};
};

/// The nearest of the bodies under a press that nothing has taken yet.
std::optional<Pick> pick_body(const View& view, std::span<Body* const> bodies);
/// Lets the mouse move and turn the bodies. Returns whether one moved.
bool drag_bodies(View& view, std::initializer_list<Body*> bodies);

/// The camera, moved and zoomed so that the bodies fill its view.
Camera framing(std::initializer_list<const Body*> bodies, Camera camera);
/// A floor just under the bodies, or graph paper if the camera is planar.
render::Floor floor_under(std::initializer_list<const Body*> bodies, const Camera& camera);
/// By these angles in radians about x, then y, then z.
Quat turned(double x, double y, double z);
void draw_arrow(View& view, const Vec3& from, const Vec3& to, const Pen& pen);

}  // namespace sleve::viewer
