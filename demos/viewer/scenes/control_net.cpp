#include "demos/viewer/scenes/control_net.hpp"

#include <algorithm>
#include <functional>
#include <glm/ext/quaternion_common.hpp>
#include <set>

namespace sleve::viewer {
namespace {

/// Beyond this many, points are too dense to tell apart, and none gets a dot until it is held.
constexpr std::size_t most_dots = 3000;
/// A drawing that keeps up with the mouse.
constexpr double rough_detail = 2e-3;

/// Pairs of points, in the shape's frame.
class NetEdges {
public:
    template <class Polygons>
    requires requires(Polygons polygons) { polygons.face_sizes; }
    void operator()(const Polygons& polygons) {
        std::set<std::pair<int, int>> seen;
        auto corner = polygons.indices.begin();
        for (const int size : polygons.face_sizes) {
            for (int k = 0; k < size; ++k) {
                if (seen.insert(std::minmax(corner[k], corner[(k + 1) % size])).second)
                    add(polygons.points, corner[k], corner[(k + 1) % size]);
            }
            corner += size;
        }
    }

    void operator()(const Bicubics& patches) {
        for (auto patch = patches.indices.begin(); patch != patches.indices.end(); patch += 16)
            add_grid(patches.points, 4, 4, [&](int k) { return patch[k]; });
    }

    void operator()(const Surface& surface) {
        add_grid(surface.points, surface.rows, surface.columns, std::identity());
    }

    void operator()(const Curve& curve) {
        add_grid(curve.points, 1, static_cast<int>(curve.points.size()), std::identity());
    }

    void operator()(const Region& region) {
        for (const Curve& curve : region.curves) (*this)(curve);
    }

    template <class Other>
    void operator()(const Other& /*part*/) {}

    std::vector<render::Edge> edges;

private:
    void add(const std::vector<Vec3>& points, int from, int to) {
        edges.push_back({points.begin()[from], points.begin()[to]});
    }

    template <class Index>
    void add_grid(const std::vector<Vec3>& points, int rows, int columns, const Index& index) {
        for (int k = 0; k < rows * columns; ++k) {
            if (k % columns > 0) add(points, index(k - 1), index(k));
            if (k >= columns) add(points, index(k - columns), index(k));
        }
    }
};

/// Points just under the surface count, as a cage has them wherever the surface is hollow.
bool is_in_sight(const View& view, const Body& body, const Vec3& point) {
    if (body.model.is_planar()) return true;
    const Vec3 sight = point - view.lens().eye();
    const double depth = std::max(length(sight) - 0.03 * body.model.size(), 0.0);
    return !raycast(body.model.shape(), body.pose, {view.lens().eye(), sight},
                    {.tolerance = 1e-3 * body.model.size(), .max_distance = depth, .any_hit = true})
                .hit;
}

}  // namespace

bool edit_control_net(View& view, Body& body, const Color& color) {
    const Shape shape = body.model.shape();
    NetEdges net;
    for (const Part& part : shape.parts()) std::visit(net, part);
    for (const render::Edge& edge : net.edges) {
        view.line(render::placed(body.pose, edge[0]), render::placed(body.pose, edge[1]),
                  {color.faded(0.55F), 1});
    }

    std::vector<Vec3> points = shape.control_points();
    const std::vector<Vec3> before = points;
    bool is_held = false;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Handle handle{&body.model, i};
        Vec3 point = render::placed(body.pose, before[i]);
        const bool is_shown = points.size() <= most_dots || view.is_pointed_at(point);
        if (!view.holds(handle) && !(is_shown && is_in_sight(view, body, point))) continue;
        const bool moved = view.handle(handle, point, color, 5);
        is_held |= view.holds(handle);
        if (!moved) continue;
        Vec3 local = inverse(body.pose.rotation) * (point - body.pose.translation);
        if (body.model.is_planar()) local.z = 0;
        // Patches and curves that meet list the same point twice, and must not be torn apart.
        for (std::size_t k = 0; k < points.size(); ++k) {
            if (before[k] == before[i]) points[k] = local;
        }
    }
    const bool changed = points != before;
    if (changed) body.model = Model(shape.refit(points), rough_detail);
    if (!is_held && body.model.detail() != fine_detail) body.model = Model(body.model.shape());
    return changed;
}

}  // namespace sleve::viewer
