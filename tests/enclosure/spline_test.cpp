// Splines, and the envelopes that are built on their knots.
#include <numeric>
#include <sleve/envelope.hpp>

#include "tests/enclosure/samples.hpp"

namespace sleve::test {
namespace {

using Catch::Contains;
using Values = std::vector<double>;

const Values figure_5_knots{0, 0, 0, 0, 1, 2, 4, 4, 4, 4};

void check_values(const Values& values, const Values& expected, double margin) {
    REQUIRE(values.size() == expected.size());
    for (std::size_t i = 0; i < values.size(); ++i) CHECK(std::abs(values[i] - expected[i]) <= margin);
}

Values uniform_knots(std::size_t count, int degree) {
    Values knots(count + static_cast<std::size_t>(degree) + 1);
    std::iota(knots.begin(), knots.end(), 0.0);
    return knots;
}

Values greville(const Values& knots, int degree) {
    Values abscissae;
    for (auto first = knots.begin() + 1; first + degree < knots.end(); ++first) {
        abscissae.push_back(std::accumulate(first, first + degree, 0.0) / degree);
    }
    return abscissae;
}

double polygon_at(const Values& knots, int degree, const Values& b, double t) {
    return Envelope{greville(knots, degree), b, b}.lower_at(t);
}

Vec3 reference_point(const Curve& curve, double t) {
    const Values weights = curve.weights.empty() ? Values(curve.points.size(), 1) : curve.weights;
    Vec3 point;
    for (int axis = 0; axis < 3; ++axis) {
        Values values = coordinates(curve.points, axis);
        for (std::size_t i = 0; i < values.size(); ++i) values[i] *= weights[i];
        point[axis] = spline_at(curve.knots, values, t) / spline_at(curve.knots, weights, t);
    }
    return point;
}

bool is_near(const Vec3& a, const Vec3& b) { return glm::distance(a, b) <= 1e-11 * (1 + glm::length(a)); }

}  // namespace

TEST_CASE("a curve and its Bézier spans have the points of the B-spline recurrence") {
    SplineDice dice(10);
    int faults = 0;
    for (int trial = 0; trial < 300; ++trial) {
        const Curve curve = dice.curve(3);
        const std::vector<CurveSpan> spans = bezier_spans(curve);
        faults += spans.front().from != parameter_at(curve, 0);
        for (std::size_t i = 0; i < spans.size(); ++i) {
            const double share = dice.parameter();
            const double t = std::lerp(spans[i].from, spans[i].to, share);
            faults += !is_near(point_at(curve, t), reference_point(curve, t));
            faults += !is_near(point_at(Curve{spans[i].points, {}, spans[i].weights}, share),
                               reference_point(curve, t));
            faults += i > 0 && (spans[i].points.front() != spans[i - 1].points.back() ||
                                spans[i].from != spans[i - 1].to);
        }
    }
    CHECK(faults == 0);
    CHECK(point_at(circle(1), -5) == Vec3(1, 0, 0));
}

TEST_CASE("a surface that is a sum of two curves has their points, and so do its spans") {
    SplineDice dice(11);
    int faults = 0;
    for (int trial = 0; trial < 40; ++trial) {
        const Curve a = dice.curve(3);
        const Curve b = dice.curve(3);
        Surface surface{
            static_cast<int>(a.points.size()), static_cast<int>(b.points.size()), {}, a.knots, b.knots};
        for (std::size_t i = 0; i < a.points.size(); ++i) {
            for (std::size_t j = 0; j < b.points.size(); ++j) {
                surface.points.push_back(a.points[i] + b.points[j]);
                surface.weights.push_back((a.weights.empty() ? 1 : a.weights[i]) *
                                          (b.weights.empty() ? 1 : b.weights[j]));
            }
        }
        for (const SurfaceSpan& span : bezier_spans(surface)) {
            const Vec2 at = glm::mix(span.from, span.to, Vec2(0.3, 0.8));
            const Vec3 expected = reference_point(a, at.x) + reference_point(b, at.y);
            const Surface alone{span.degree_u + 1, span.degree_v + 1, span.points, {}, {}, span.weights};
            faults += !is_near(point_at(surface, at.x, at.y), expected) ||
                      !is_near(point_at(alone, 0.3, 0.8), expected);
        }
    }
    CHECK(faults == 0);
}

TEST_CASE("a triangular patch has the points of its Bernstein sum") {
    SplineDice dice(12);
    const TrianglePatch patch{3, dice.points(10, 3)};
    const Vec3 point = point_at(patch, 0.2, 0.5);
    for (int axis = 0; axis < 3; ++axis) {
        CHECK(point[axis] ==
              Approx(triangle_at(coordinates(patch.points, axis), 3, {0.2, 0.5})).epsilon(1e-12));
    }
    CHECK(point_at(patch, 5, -1) == patch.points.back());
}

TEST_CASE("validation names the fault") {
    const std::vector<Vec3> p{{0, 0, 0}, {1, 0, 0}, {2, 1, 0}, {3, 0, 1}};
    CHECK_THROWS_WITH(validate(Curve{}), Contains("at least 2"));
    CHECK_THROWS_WITH(validate(Curve{p, {0, 1, 2}}), Contains("6 to 8 knots"));
    CHECK_THROWS_WITH(validate(Curve{p, {0, 0, 2, 1, 3, 3}}), Contains("decrease"));
    CHECK_THROWS_WITH(validate(Curve{p, {0, 0, 0, 1, 2, 2}}), Contains("repeated"));
    CHECK_THROWS_WITH(validate(Curve{p, {0, 0, 1, 1, 2, 2}}), Contains("jumps"));
    CHECK_THROWS_WITH(validate(Curve{p, {0, 1, 2, 3, 3, 4, 5, 6}}), Contains("empty domain"));
    CHECK_THROWS_WITH(validate(Curve{p, {}, {1, 1, 0, 1}}), Contains("weight 2 is not positive"));
    CHECK_THROWS_WITH(validate(Curve{p, {}, {1, 1}}), Contains("weights"));
    CHECK_THROWS_WITH(validate(Curve{p, {}, {}, 2}), Contains("planar"));
    CHECK_THROWS_WITH(validate(Curve{p, {}, {}, 3, -1}), Contains("radius"));
    CHECK_THROWS_WITH(validate(Curve{std::vector<Vec3>(17)}), Contains("limit of 15"));
    CHECK_THROWS_WITH(validate(Curve{{p[0], Vec3(std::nan(""))}}), Contains("point 1 is not finite"));
    CHECK_THROWS_WITH(validate(Surface{2, 3, p}), Contains("expected 6"));
    CHECK_THROWS_WITH(validate(Surface{-2, -2, p}), Contains("in u"));
    CHECK_THROWS_WITH(validate(TrianglePatch{2, p}), Contains("expected 6"));
    CHECK(bezier_spans(Curve{{p[0], p[1], p[1], p[2]}, {0, 0, 1, 1, 2, 2}}).size() == 2);
}

TEST_CASE("the envelopes of the paper's figures 1 and 5") {
    const Envelope first =
        EnvelopeBasis({0, 0, 0, 1, 3, 4, 7, 8, 8, 8}, 2).envelope(Values{0, 2, 4, 2, 0, 2, 3});
    check_values(first.lower, {0, 5 / 3.0, 10 / 3.0, 2, 0, 2, 3}, 1e-11);
    check_values(first.upper, {0, 2, 4, 49 / 24.0, 0.75, 17 / 8.0, 3}, 1e-11);
    const Envelope fifth = EnvelopeBasis(figure_5_knots, 3).envelope(Values{0, 1, 3, 0, 3, 2});
    check_values(fifth.lower, {0, 0.9675926, 2.125, -0.0138889, 2.1111111, 2}, 1e-7);
    check_values(fifth.upper, {0, 1, 3, 1.3503086, 3.0864198, 2}, 1e-7);
}

TEST_CASE("with unit changes of slope, the coarse envelope is the paper's function z") {
    const auto coarse_width = [](const Values& knots, int degree) {
        const Values t = greville(knots, degree);
        Values b{0};
        for (std::size_t i = 1; i < t.size(); ++i)
            b.push_back(b.back() + static_cast<double>(i) * (t[i] - t[i - 1]));
        return EnvelopeBasis(knots, degree).envelope(b, EnvelopeKind::coarse).width();
    };
    CHECK(std::abs(coarse_width(figure_5_knots, 3) / 2 - 0.2602881) < 1e-7);
    for (int d = 2; d <= 8; ++d) {
        Values bezier(static_cast<std::size_t>(d + 1), 0);
        bezier.resize(2 * bezier.size(), 1);
        const int k = d / 2;
        CHECK(coarse_width(bezier, d) / 2 == Approx(k * (d - k) / (2.0 * d * d)));
        CHECK(coarse_width(uniform_knots(12, d), d) / 2 == Approx((d + 1) / 24.0));
    }
}

TEST_CASE("every kind of envelope encloses, on any knots") {
    SplineDice dice(13);
    int faults = 0;
    for (int trial = 0; trial < 400; ++trial) {
        const int degree = dice.whole(1, trial % 10 == 0 ? max_degree : 6);
        const int count = degree + dice.whole(1, 6);
        const Values b = dice.coefficients(count);
        const bool uniform = trial % 4 == 0;
        const Values knots = uniform ? uniform_knots(b.size(), degree) : dice.knots(count, degree);
        const EnvelopeBasis basis(knots, degree);
        std::vector envelopes{basis.envelope(b), basis.envelope(b, EnvelopeKind::coarse),
                              basis.envelope(b, EnvelopeKind::quadratic)};
        if (uniform) envelopes.push_back(uniform_envelope(b, degree));
        for (int k = 0; k < 30; ++k) {
            const double t = parameter_at(knots, b.size(), dice.parameter());
            const double value = spline_at(knots, b, t);
            for (const Envelope& e : envelopes) faults += value < e.lower_at(t) || value > e.upper_at(t);
            faults += std::abs(value - polygon_at(knots, degree, b, t)) > basis.polygon_distance(b) + 1e-10;
        }
    }
    CHECK(faults == 0);
}

TEST_CASE("one basis boxes many curves") {
    SplineDice dice(14);
    const EnvelopeBasis basis(figure_5_knots, 3);
    int faults = 0;
    for (int trial = 0; trial < 50; ++trial) {
        const Curve curve{dice.points(6, 3), figure_5_knots};
        const BoxChain chain = basis.boxes(curve.points);
        for (std::size_t i = 0; i + 1 < chain.boxes.size(); ++i) {
            const double t = std::lerp(chain.parameters[i], chain.parameters[i + 1], dice.parameter());
            faults += !in_hull(point_at(curve, t), chain.boxes[i], chain.boxes[i + 1]);
        }
    }
    CHECK(faults == 0);
}

TEST_CASE("the bounds on the gap to the control polygon hold, and are sharp for parabolas") {
    SplineDice dice(15);
    for (int d = 2; d <= 8; ++d) {
        Values parabola;
        for (int k = 0; k <= d; ++k) parabola.push_back(k * (k - 1.0) / (d * (d - 1)));
        const int k = d / 2;
        const double gap = 1.0 * k * k / (d * d) - parabola[static_cast<std::size_t>(k)];
        CHECK(bezier_polygon_distance(parabola) == Approx(gap));
        const Values c = dice.reals(d + 1);
        CHECK(std::abs(polynomial_at(c, 1.0 * k / d) - c[static_cast<std::size_t>(k)]) <=
              bezier_polygon_distance(c));
    }
    CHECK(EnvelopeBasis(uniform_knots(5, 3), 3).polygon_distance(Values{0, 1, 4, 9, 16}) == Approx(1 / 3.0));
}

TEST_CASE("uniform refinement keeps the spline and quarters the envelope") {
    SplineDice dice(16);
    for (int degree = 1; degree <= 6; ++degree) {
        Values b = dice.reals(degree + 4);
        const Values refined = refine_uniform(b, degree);
        const double t = degree + 1.7;
        CHECK(spline_at(uniform_knots(refined.size(), degree), refined, 2 * t - degree) ==
              Approx(spline_at(uniform_knots(b.size(), degree), b, t)).epsilon(1e-12));
        if (degree == 1) continue;
        for (int round = 0; round < 4; ++round) b = refine_uniform(b, degree);
        const auto widths = [&](const Values& c) {
            return Vec2(uniform_envelope(c, degree).width(),
                        EnvelopeBasis(uniform_knots(c.size(), degree), degree).envelope(c).width());
        };
        const Vec2 ratios = widths(b) / widths(refine_uniform(b, degree));
        CHECK(ratios.x == Approx(4).epsilon(0.1));
        CHECK(ratios.y == Approx(4).epsilon(0.1));
    }
}

TEST_CASE("the middle of an envelope gives its spline back") {
    const EnvelopeBasis basis(figure_5_knots, 3);
    const Values b{0, 1, 3, 0, 3, 2};
    const Envelope bounds = basis.envelope(b);
    Values middle;
    for (std::size_t i = 0; i < b.size(); ++i) middle.push_back((bounds.lower[i] + bounds.upper[i]) / 2);
    check_values(basis.invert_middle(middle), b, 1e-12);
}

TEST_CASE("envelopes name what is wrong with their input") {
    CHECK_THROWS_WITH(EnvelopeBasis({0, 1}, 2), Contains("knots"));
    CHECK_THROWS_WITH(EnvelopeBasis({0, 0, 1, 1, 2, 2}, 1), Contains("repeated"));
    CHECK_THROWS_WITH(EnvelopeBasis(figure_5_knots, 3).envelope(Values(5)), Contains("expected 6"));
    CHECK_THROWS_WITH(EnvelopeBasis(uniform_knots(5, 3), 3).invert_middle(Values(5)), Contains("clamped"));
    CHECK_THROWS_WITH(uniform_envelope(Values(3), 3), Contains("more coefficients"));
}

}  // namespace sleve::test
