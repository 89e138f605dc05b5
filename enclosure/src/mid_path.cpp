#include <sleve/midpath.hpp>
#include <sleve/slefe.hpp>

#include "enclosure/src/bezier.hpp"
#include "enclosure/src/checks.hpp"
#include "enclosure/src/float_mode.hpp"
#include "enclosure/src/linear.hpp"
#include "enclosure/src/pieces.hpp"
#include "enclosure/src/slefe.hpp"

namespace sleve {
namespace {

using namespace enclosure;

Vec3 mid_point(const Piece& piece, std::size_t mu) {
    if (mu == 0) return piece.span.points.front();
    return mu + 1 == piece.boxes.size() ? piece.span.points.back() : centre_of(piece.boxes[mu]);
}

double mid_error(const Piece& piece) {
    double error = 0;
    for (std::size_t mu = 0; mu < piece.boxes.size(); ++mu) {
        error = std::max(error, reach(mid_point(piece, mu), piece.boxes[mu]));
    }
    return error;
}

MidPath mid_path_of(const std::vector<Piece>& pieces) {
    MidPath path;
    for (const Piece& piece : pieces) {
        for (std::size_t mu = path.points.empty() ? 0 : 1; mu < piece.boxes.size(); ++mu) {
            path.points.push_back(mid_point(piece, mu));
            path.parameters.push_back(piece.parameter(mu));
        }
        path.error = std::max(path.error, mid_error(piece));
    }
    return path;
}

/// Appends all but the first control point of the span whose mid-path is `path`.
void append_inverse(std::vector<Vec3>& control, std::span<const Vec3> path) {
    const int degree = count_of(path) - 1;
    const SlefeTable& table = slefe_table(degree, degree);
    const auto chord = [&](int k) {
        return blend(path.front(), path.back(), static_cast<double>(k) / degree);
    };
    std::vector<std::vector<double>> mids(to_size(degree - 1));
    std::vector<Vec3> offsets;
    for (int mu = 1; mu < degree; ++mu) {
        for (int nu = 1; nu < degree; ++nu) {
            mids[to_size(mu - 1)].push_back((table.lower(nu, mu) + table.upper(nu, mu)) / 2);
        }
        offsets.push_back(path[to_size(mu)] - chord(mu));
    }
    const std::vector<Vec3> bends = solve(mids, offsets);
    for (int k = 1; k <= degree; ++k) {
        control.push_back(chord(k));
        for (int nu = 1; nu < degree; ++nu)
            control.back() += basis_coefficient(degree, nu, k) * bends[to_size(nu - 1)];
    }
}

}  // namespace

MidPath mid_path(const CurveSpan& span, int segments) {
    const detail::IeeeMode ieee;
    check_span(span);
    const double margin = rounding_margin(magnitude(bounds_of(span.points)));
    return mid_path_of({enclosed({.span = span, .margin = margin, .segments = segments})});
}

MidPath mid_path(const Curve& curve, double tolerance) {
    const detail::IeeeMode ieee;
    std::vector<Piece> pieces = make_pieces(curve, {.tolerance = tolerance});
    refine_to_tolerance(pieces, Refinement::more_segments, mid_error);
    return mid_path_of(pieces);
}

Curve invert_mid_path(std::span<const Vec3> points, int degree) {
    const detail::IeeeMode ieee;
    check_range("the degree", degree, 1, max_degree);
    const std::size_t step = to_size(degree);
    if (points.size() <= step || (points.size() - 1) % step != 0) {
        throw Error("a mid-path of degree " + std::to_string(degree) +
                    " needs degree * spans + 1 points, but got " + std::to_string(points.size()));
    }
    check_net({points.begin(), points.end()}, {}, points.size());
    Curve curve{.points = {points.front()}, .knots = std::vector<double>(step + 1, 0.0)};
    for (std::size_t first = 0; first + 1 < points.size(); first += step) {
        append_inverse(curve.points, points.subspan(first, step + 1));
        curve.knots.resize(curve.knots.size() + step, curve.knots.back() + 1);
    }
    curve.knots.push_back(curve.knots.back());
    if (std::ranges::all_of(points, [](const Vec3& point) { return point.z == 0; })) curve.dimension = 2;
    return curve;
}

}  // namespace sleve
