// Inner and outer polygons of a domain. Outside the sleves of its loops, the left sides, the right sides
// and the curves all wind alike about a point; inside them, the two sides wind differently.
#include "enclosure/src/bezier.hpp"
#include "enclosure/src/float_mode.hpp"
#include "enclosure/src/outline.hpp"
#include "enclosure/src/sleve.hpp"

namespace sleve {
namespace {

using namespace enclosure;

/// Curves whose ends are within this share of the domain's size are joined by a straight line.
constexpr double gap_share = 1e-9;

void append_bridge(std::vector<CurveSpan>& loop, const Vec3& to, double margin) {
    const Vec3 from = loop.back().points.back();
    if (glm::distance(from, to) > margin) loop.push_back({.points = {from, to}});
}

std::vector<std::vector<CurveSpan>> loops_of(const Region& domain, double size) {
    std::vector<std::vector<CurveSpan>> loops;
    std::vector<CurveSpan> loop;
    const auto ends_at = [&](const Vec3& point) {
        return glm::distance(loop.back().points.back(), point) <= gap_share * size;
    };
    for (std::size_t i = 0; i < domain.curves.size(); ++i) {
        const std::vector<CurveSpan> spans = bezier_spans(domain.curves[i]);
        if (!loop.empty()) {
            const Vec3 start = spans.front().points.front();
            if (!ends_at(start))
                throw Error("curve " + std::to_string(i) + " does not start where the last ends");
            append_bridge(loop, start, rounding_margin(size));
        }
        loop.insert(loop.end(), spans.begin(), spans.end());
        const Vec3 home = loop.front().points.front();
        if (!ends_at(home)) continue;
        append_bridge(loop, home, rounding_margin(size));
        loops.push_back(std::exchange(loop, {}));
    }
    if (!loop.empty()) throw Error("the domain's last loop is not closed");
    return loops;
}

}  // namespace

DomainPolygons domain_polygons(const Region& domain, double tolerance) {
    const detail::IeeeMode ieee;
    double size = 0;
    for (const Curve& curve : domain.curves) {
        validate(curve);
        check_planar(curve);
        size = std::max(size, magnitude(bounds_of(curve.points)));
    }
    // A point of a sleve is within one width of a box, and so within two of the curve.
    const SleveOptions options{.tolerance = tolerance / 2};
    check_tolerance(options.tolerance, size);
    Loops left;
    Loops right;
    for (std::vector<CurveSpan>& loop : loops_of(domain, size)) {
        Sleve sides = sleve_of(make_pieces(std::move(loop), size, options), true, options.refinement);
        left.push_back(std::move(sides.left));
        right.push_back(std::move(sides.right));
    }
    const auto filled = [&](int winding) {
        return domain.fill_rule == FillRule::nonzero ? winding != 0 : winding % 2 != 0;
    };
    return {outline(left, right, [&](int a, int b) { return a == b && filled(a); }),
            outline(left, right, [&](int a, int b) { return a != b || filled(a); })};
}

}  // namespace sleve
