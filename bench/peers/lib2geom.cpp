#include <2geom/bezier-curve.h>

#include "bench/peers/peers.hpp"

namespace sleve::bench {
namespace {

/// `create` picks the class for the degree, so that segments take their own quick path.
std::shared_ptr<Geom::BezierCurve> lib2geom_curve(const Curve& curve) {
    std::vector<Geom::Point> points;
    for (const Vec3& point : curve.points) points.emplace_back(point.x, point.y);
    return std::shared_ptr<Geom::BezierCurve>(Geom::BezierCurve::create(points));
}

}  // namespace

std::function<std::size_t()> lib2geom_intersection(const Curve& a, const Curve& b, double tolerance) {
    return [first = lib2geom_curve(a), second = lib2geom_curve(b), tolerance] {
        return first->intersect(*second, tolerance).size();
    };
}

}  // namespace sleve::bench
