#include "render/picture.hpp"

namespace sleve::render {

void Picture::extend(Kind kind, std::size_t first, std::size_t count) {
    std::vector<Batch>& batches = content_.batches;
    const bool stands_alone =
        kind == Kind::nonzero_fill || kind == Kind::even_odd_fill || kind == Kind::glass;
    if (stands_alone || batches.empty() || batches.back().kind != kind) batches.push_back({kind, first, 0});
    batches.back().count += count;
}

void Picture::mesh(const Mesh& mesh, const Pose& pose, const Material& material) {
    const bool is_glass = material.color.alpha < 1;
    if (is_glass) extend(Kind::glass, content_.glass.size(), 1);
    (is_glass ? content_.glass : content_.solids).push_back({mesh, pose, material});
}

void Picture::line(const Vec3& from, const Vec3& to, const Pen& pen) {
    const bool in_front = pen.layer == Layer::front;
    if (!in_front)
        extend(pen.layer == Layer::xray ? Kind::xray_strokes : Kind::strokes, content_.strokes.size(), 1);
    (in_front ? content_.front : content_.strokes).push_back({from, to, pen.color, pen.width, pen.dash});
}

void Picture::polyline(std::span<const Vec3> points, const Pen& pen) {
    if (points.size() == 1) line(points[0], points[0], pen);
    for (std::size_t i = 1; i < points.size(); ++i) line(points[i - 1], points[i], pen);
}

void Picture::loop(std::span<const Vec3> points, const Pen& pen) {
    polyline(points, pen);
    if (points.size() > 2) line(points.back(), points.front(), pen);
}

void Picture::dot(const Vec3& point, const Color& color, float diameter) {
    line(point, point, {palette::background.faded(color.alpha), diameter + 3, Layer::front});
    line(point, point, {color, diameter, Layer::front});
}

void Picture::box(const Vec3& center, const Mat3& half_axes, const Pen& pen) {
    for (int axis = 0; axis < 3; ++axis) {
        for (const Vec2& side : {Vec2(1, 1), Vec2(1, -1), Vec2(-1, 1), Vec2(-1, -1)}) {
            const Vec3 middle =
                center + side.x * half_axes[(axis + 1) % 3] + side.y * half_axes[(axis + 2) % 3];
            line(middle - half_axes[axis], middle + half_axes[axis], pen);
        }
    }
}

void Picture::convex(std::span<const Vec3> points, const Color& color) {
    for (std::size_t i = 2; i < points.size(); ++i) {
        extend(Kind::triangles, content_.corners.size(), 3);
        for (const Vec3& point : {points[0], points[i - 1], points[i]})
            content_.corners.push_back({point, color});
    }
}

void Picture::fill(std::span<const Edge> edges, const Color& color, FillRule rule) {
    if (edges.empty()) return;
    extend(rule == FillRule::nonzero ? Kind::nonzero_fill : Kind::even_odd_fill, content_.corners.size(),
           3 * edges.size());
    // A fan from any one point covers each place as often as the loops wind round it.
    for (const Edge& edge : edges) {
        for (const Vec3& point : {edges[0][0], edge[0], edge[1]}) content_.corners.push_back({point, color});
    }
}

}  // namespace sleve::render
