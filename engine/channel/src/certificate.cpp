#include "certificate.hpp"

#include <algorithm>
#include <limits>
#include <sleve/query.hpp>

#include "piece.hpp"

namespace sleve::threading {
namespace {

/// The part of an end piece that is checked by its control points: within the shortest sleeve segment.
constexpr double end_reach = 1.0 / max_segments;

/// One B-spline whose parameter is a piece's index plus its own.
Shape chain(std::span<const Curve> pieces) {
    const std::size_t degree = pieces.front().points.size() - 1;
    Curve spline{.points = {pieces.front().points.front()}, .dimension = pieces.front().dimension};
    spline.knots.assign(degree + 1, 0);
    for (const Curve& piece : pieces) {
        spline.points.insert(spline.points.end(), piece.points.begin() + 1, piece.points.end());
        spline.knots.insert(spline.knots.end(), degree, spline.knots.back() + 1);
    }
    spline.knots.push_back(spline.knots.back());
    return Shape(std::move(spline));
}

/// The least height above the first control point of all the others.
double least_rise(const std::vector<Vec3>& points, const Vec3& normal) {
    double rise = std::numeric_limits<double>::infinity();
    for (std::size_t i = 1; i < points.size(); ++i) rise = std::min(rise, dot(normal, points[i] - points[0]));
    return rise;
}

DistanceOptions within(double tolerance, const Layout& layout) {
    return {.tolerance = tolerance, .budget = default_budget + std::int64_t{10'000} * layout.segments()};
}

}  // namespace

Certifier::Certifier(const Layout& layout, double tolerance)
    : layout_(&layout), tolerance_(tolerance), walls_(layout.walls()), mouths_(layout.mouths()) {}

Approach Certifier::approach(std::span<const Curve> pieces) const {
    const Distance gap = distance(chain(pieces), {}, walls_, {}, within(tolerance_, *layout_));
    return {gap.lower, gap.location_a.u, layout_->segment_of(gap.location_b)};
}

std::optional<std::size_t> Certifier::escape(std::span<const Curve> pieces) const {
    const std::size_t last = pieces.size() - 1;
    const double entry = least_rise(restricted(pieces[0].points, 0, end_reach), layout_->section(0).normal);
    const double exit = least_rise(restricted(pieces[last].points, 1, 1 - end_reach),
                                   -layout_->section(layout_->segments()).normal);
    if (!(entry > 0)) return 0;
    if (!(exit > 0)) return last;

    std::vector<Curve> middle(pieces.begin(), pieces.end());
    middle[0].points = restricted(pieces[0].points, end_reach, last == 0 ? 1 - end_reach : 1);
    if (last > 0) middle[last].points = restricted(pieces[last].points, 0, 1 - end_reach);
    const double tolerance = std::min({tolerance_, entry / 4, exit / 4}) / 100;
    const Distance gap = distance(chain(middle), {}, mouths_, {}, within(tolerance, *layout_));
    if (gap.lower > 0) return std::nullopt;
    return std::min(static_cast<std::size_t>(gap.location_a.u), last);
}

}  // namespace sleve::threading
