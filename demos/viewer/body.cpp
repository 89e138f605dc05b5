#include "demos/viewer/body.hpp"

#include <algorithm>
#include <cmath>
#include <glm/ext/quaternion_common.hpp>
#include <glm/ext/quaternion_trigonometric.hpp>

namespace sleve::viewer {
namespace {

/// How near to a curve a press must be, in points.
constexpr double curve_reach = 7;

FillRule fill_rule_of(const Shape& shape) {
    const bool nonzero = std::ranges::all_of(shape.parts(), [](const Part& part) {
        const Region* region = std::get_if<Region>(&part);
        return region != nullptr && region->fill_rule == FillRule::nonzero;
    });
    return nonzero ? FillRule::nonzero : FillRule::even_odd;
}

}  // namespace

struct Model::Drawing {
    explicit Drawing(Tessellation made) : tessellation(std::move(made)), mesh(tessellation) {}

    Tessellation tessellation;
    render::Mesh mesh;
};

Model::Model(const Shape& shape, double detail) : shape_(shape), detail_(detail) {
    if (!(size() > 0 && std::isfinite(size()))) throw Error("the model has no extent to draw");
    // An outline shows its corners sooner than a shaded surface does, and costs less.
    drawing_ = std::make_shared<Drawing>(tessellate(shape, detail * size() / (is_planar() ? 5 : 1)));
}

const Tessellation& Model::mesh() const { return drawing_->tessellation; }

double Model::extent(const Pose& pose, const Vec3& direction) const {
    const Vec3 local = inverse(normalize(pose.rotation)) * direction;
    double farthest = -std::numeric_limits<double>::infinity();
    const auto scan = [&](const std::vector<Vec3>& points) {
        for (const Vec3& point : points) farthest = std::max(farthest, dot(point, local));
    };
    scan(mesh().points);
    std::ranges::for_each(mesh().polylines, scan);
    return farthest + dot(pose.translation, direction);
}

void Model::draw(render::Picture& picture, const Pose& pose, const render::Material& material) const {
    if (!mesh().triangles.empty()) picture.mesh(drawing_->mesh, pose, material);
    std::vector<render::Edge> edges;
    for (const std::vector<Vec3>& polyline : mesh().polylines) {
        for (std::size_t i = 1; i < polyline.size(); ++i)
            edges.push_back({render::placed(pose, polyline[i - 1]), render::placed(pose, polyline[i])});
    }
    const Color& color = material.color;
    if (is_planar() && shape_.info().closed) picture.fill(edges, color.faded(0.35F), fill_rule_of(shape_));
    const Pen pen{palette::background.towards(color.faded(1 / color.alpha), std::sqrt(color.alpha)), 2};
    for (const render::Edge& edge : edges) picture.line(edge[0], edge[1], pen);
}

std::optional<Vec3> Model::pick(const Pose& pose, const Ray& ray, const render::Lens& lens) const {
    if (lens.camera().planar) {
        const Vec3 point(ray.origin.x, ray.origin.y, 0);
        const Closest found = closest(shape_, pose, point);
        if (found.inside || found.upper < curve_reach * lens.point_size(point)) return point;
        return std::nullopt;
    }
    const Vec3 middle = render::placed(pose, center());
    const double reach = curve_reach * std::abs(lens.point_size(middle));
    if (mesh().polylines.empty()) {
        const RayHit hit = raycast(shape_, pose, ray);
        return hit.hit ? std::optional(hit.point) : std::nullopt;
    }
    const Shape sight(
        Capsule{ray.origin, ray.origin + (length(middle - ray.origin) + size()) * ray.direction, 0});
    const Distance gap = distance(shape_, pose, sight, {}, {.tolerance = reach / 4});
    return gap.upper < reach ? std::optional(gap.point_a) : std::nullopt;
}

void Body::place(const Vec3& center, const Quat& rotation) {
    pose.rotation = normalize(rotation);
    pose.translation = center - pose.rotation * model.center();
}

std::optional<Pick> pick_body(const View& view, std::span<Body* const> bodies) {
    const std::optional<Ray> ray = view.press();
    std::optional<Pick> nearest;
    for (std::size_t i = 0; ray && i < bodies.size(); ++i) {
        const std::optional<Vec3> point = bodies[i]->model.pick(bodies[i]->pose, *ray, view.lens());
        if (point && (!nearest || dot(*point - nearest->point, ray->direction) <= 0)) nearest = {i, *point};
    }
    return nearest;
}

bool drag_bodies(View& view, std::initializer_list<Body*> bodies) {
    const std::span<Body* const> list(bodies);
    if (const std::optional<Pick> pick = pick_body(view, list)) view.hold(list[pick->index], pick->point);
    for (Body* body : bodies) {
        const std::optional<Drag> drag = view.drag(body);
        if (!drag || !drag->moved) continue;
        body->place(body->center() + drag->shift, drag->turn * body->pose.rotation);
        return true;
    }
    return false;
}

Camera framing(std::initializer_list<const Body*> bodies, Camera camera) {
    const render::Lens lens(camera, {});
    const auto extent = [&](const Vec3& direction) {
        double farthest = -std::numeric_limits<double>::infinity();
        for (const Body* body : bodies)
            farthest = std::max(farthest, body->model.extent(body->pose, direction));
        return farthest;
    };
    const Mat3 axes(lens.right(), lens.up(), lens.back());
    const Vec3 most(extent(axes[0]), extent(axes[1]), extent(axes[2]));
    const Vec3 least(-extent(-axes[0]), -extent(-axes[1]), -extent(-axes[2]));
    camera.target = axes * (least + most) / 2.0;
    // Room is left for perspective, the verdict and the legend.
    camera.reach = Vec2(0.57, 0.63) * Vec2(most - least) + 0.04 * length(most - least);
    return camera;
}

render::Floor floor_under(std::initializer_list<const Body*> bodies, const Camera& camera) {
    const double reach = std::max(camera.reach.x, camera.reach.y);
    double depth = -std::numeric_limits<double>::infinity();
    for (const Body* body : bodies) depth = std::max(depth, body->model.extent(body->pose, {0, 0, -1}));
    return {.center = {camera.target.x, camera.target.y, camera.planar ? 0 : -depth - 0.06 * reach},
            .radius = 2.8 * reach,
            .spacing = std::exp2(std::round(std::log2(reach / 5)))};
}

Quat turned(double x, double y, double z) {
    return glm::angleAxis(z, Vec3(0, 0, 1)) * glm::angleAxis(y, Vec3(0, 1, 0)) *
           glm::angleAxis(x, Vec3(1, 0, 0));
}

void draw_arrow(View& view, const Vec3& from, const Vec3& to, const Pen& pen) {
    view.line(from, to, pen);
    const Vec3 side = cross(to - from, view.lens().back());
    if (!(length(side) > 0)) return;
    const double point = view.lens().point_size(to);
    const Vec3 across = normalize(side);
    const Vec3 neck = to + 9 * point * cross(across, view.lens().back());
    for (const double sign : {-1.0, 1.0})
        view.line(to, neck + sign * 5 * point * across, {pen.color, pen.width, pen.layer});
}

}  // namespace sleve::viewer
