#include <numbers>
#include <sleve/curve_sleves.hpp>

#include "tests/enclosure/samples.hpp"

namespace sleve::test {
namespace {

using Catch::Contains;
using Loops = std::vector<std::vector<Vec2>>;

std::array<Vec2, 4> quad(const Sleve& sides, std::size_t i) {
    return {sides.right[i], sides.right[i + 1], sides.left[i + 1], sides.left[i]};
}

/// The samples that are outside every quadrilateral, or outside the nonzero fill of the whole outline.
int leaks(const Curve& curve, const Sleve& sides, int samples) {
    std::vector<Vec2> outline = sides.right;
    outline.insert(outline.end(), sides.left.rbegin(), sides.left.rend());
    int count = 0;
    for (int k = 0; k <= samples; ++k) {
        const Vec2 p(point_at(curve, parameter_at(curve, static_cast<double>(k) / samples)));
        bool held = false;
        for (std::size_t i = 0; i + 1 < sides.left.size() && !held; ++i) {
            held = winding_number(p, quad(sides, i)) > 0;
        }
        count += !held || winding_number(p, outline) <= 0;
    }
    return count;
}

Sleve checked_sleve(const Curve& curve, const SleveOptions& options, int samples = 500) {
    Sleve sides = planar_sleve(curve, options);
    REQUIRE(sides.left.size() == sides.right.size());
    REQUIRE(sides.left.size() == sides.parameters.size());
    REQUIRE(std::ranges::is_sorted(sides.parameters));
    REQUIRE(sides.width() <= options.tolerance);
    REQUIRE(leaks(curve, sides, samples) == 0);
    if (sides.closed)
        REQUIRE((sides.left.front() == sides.left.back() && sides.right.front() == sides.right.back()));
    return sides;
}

bool has_fallback(const Sleve& sides) {
    return !std::ranges::equal(sides.left, sides.right, std::not_equal_to());
}

double area(const Loops& loops) {
    double twice = 0;
    for (const auto& loop : loops) {
        for (std::size_t i = 0; i < loop.size(); ++i)
            twice += side_of(loop[0], loop[i], loop[(i + 1) % loop.size()]);
    }
    return twice / 2;
}

int winding_of(Vec2 p, const Loops& loops) {
    int sum = 0;
    for (const auto& loop : loops) sum += winding_number(p, loop);
    return sum;
}

}  // namespace

TEST_CASE("sleves enclose random and degenerate curves within their tolerance") {
    SplineDice dice(1);
    for (int trial = 0; trial < 600; ++trial) {
        CAPTURE(trial);
        const Curve curve = dice.curve(2);
        const SleveOptions options{
            .tolerance = std::pow(10, dice.between(-3, 1)),
            .segments = dice.whole(0, 5),
            .refinement = trial % 3 == 0 ? Refinement::more_segments : Refinement::subdivide};
        checked_sleve(curve, options, 120);
    }
}

TEST_CASE("a line that doubles back is enclosed to its turning point") {
    const Curve line{.points = {{0, 0, 0}, {4, 0, 0}, {3, 0, 0}}};
    const Sleve sides = checked_sleve(line, {.tolerance = 1, .segments = 3});
    CHECK(std::ranges::max(sides.left, {}, [](Vec2 p) { return p.x; }).x >= 3.2);
}

TEST_CASE("a cusp ends in few segments at any angle and tolerance") {
    const double angle = GENERATE(0.3, 0.0, std::numbers::pi / 4);
    const double tolerance = GENERATE(0.1, 1e-5);
    Curve cusp;
    for (const Vec2 p : {Vec2(0, 0), Vec2(1, 1), Vec2(0, 1), Vec2(1, 0)}) {
        cusp.points.emplace_back(p.x * std::cos(angle) - p.y * std::sin(angle),
                                 p.x * std::sin(angle) + p.y * std::cos(angle), 0);
    }
    CHECK(static_cast<double>(checked_sleve(cusp, {.tolerance = tolerance}).left.size()) <
          12 / std::sqrt(tolerance));
}

TEST_CASE("loops, corners and straight lines need no fallback") {
    const Curve loop{.points = {{0, 0, 0}, {3, 2, 0}, {-1, 2, 0}, {2, 0, 0}}};
    const Curve corner{{{0, 0, 0}, {1, 1, 0}, {2, 0, 0}, {1, 2, 0}, {3, 3, 0}}, {0, 0, 0, 1, 1, 2, 2, 2}};
    const Curve level{.points = {{0, 1, 0}, {0.1, 1, 0}, {2, 1, 0}, {3, 1, 0}}};
    for (const Curve& curve : {loop, corner, level}) {
        CHECK_FALSE(has_fallback(checked_sleve(curve, {.tolerance = 0.02})));
    }
    const Curve square{{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 0}}, {0, 0, 1, 2, 3, 4, 4}};
    CHECK(checked_sleve(square, {.tolerance = 1e-9}).left.size() == 5);
}

TEST_CASE("a circle's sleve is closed, with its left side within") {
    const Sleve sides = checked_sleve(circle(1), {.tolerance = 1e-3});
    CHECK(sides.closed);
    for (std::size_t i = 0; i + 1 < sides.left.size(); ++i) {
        CHECK(glm::length(sides.left[i]) < 1);
        CHECK(distance_to_segment(Vec2(0), sides.right[i], sides.right[i + 1]) > 1);
    }
}

TEST_CASE("a quarter of the tolerance takes about twice the segments") {
    const auto count = [](double tolerance) {
        return static_cast<double>(planar_sleve(circle(1), {.tolerance = tolerance}).left.size());
    };
    CHECK(count(1e-5 / 4) / count(1e-5) == Approx(2).epsilon(0.1));
    checked_sleve(circle(1), {.tolerance = 1e-8}, 20);
}

TEST_CASE("each span keeps its own tolerance") {
    const std::vector<double> tolerances{0.1, 1e-4, 0.1, 0.01};
    const Sleve sides = planar_sleve(circle(1), {.span_tolerances = tolerances});
    std::array<double, 4> widths{};
    for (std::size_t i = 0; i + 1 < sides.left.size(); ++i) {
        double& width = widths.at(static_cast<std::size_t>(sides.parameters[i]));
        width = std::max(width, glm::distance(sides.left[i], sides.right[i]));
    }
    for (std::size_t span = 0; span < 4; ++span) CHECK(widths[span] <= tolerances[span]);
    CHECK(widths[2] > 1e-3);
    CHECK(leaks(circle(1), sides, 1000) == 0);
}

TEST_CASE("a sleve names what is wrong with its input") {
    CHECK_THROWS_WITH(planar_sleve({.points = {{0, 0, 0}, {1, 1, 1}}}, {}), Contains("plane"));
    CHECK_THROWS_WITH(planar_sleve(circle(1), {.tolerance = 0}), Contains("positive"));
    CHECK_THROWS_WITH(planar_sleve(circle(1), {.tolerance = std::nan("")}), Contains("positive"));
    CHECK_THROWS_WITH(planar_sleve(circle(1), {.tolerance = 1e-14}), Contains("rounding"));
    CHECK_THROWS_WITH(planar_sleve(circle(1), {.span_tolerances = {1}}), Contains("each span"));
    CHECK_THROWS_WITH(planar_sleve(circle(1), {.segments = 17}), Contains("1 to 16"));
    CHECK_THROWS_WITH(domain_polygons({{{.points = {{0, 0, 0}, {1, 1, 0}}}}}, 0.1), Contains("not closed"));
}

TEST_CASE("the hulls of consecutive boxes enclose space curves") {
    SplineDice dice(2);
    for (int trial = 0; trial < 300; ++trial) {
        CAPTURE(trial);
        const Curve curve = dice.curve(3);
        const double tolerance = std::pow(10, dice.between(-2.5, 1));
        const BoxChain chain = box_chain(curve, {.tolerance = tolerance});
        int faults = 0;
        for (std::size_t i = 0; i + 1 < chain.boxes.size(); ++i) {
            faults += glm::distance(chain.boxes[i].min, chain.boxes[i].max) > tolerance;
            for (const double share : {0.0, 0.3, 0.5, 1.0}) {
                const Vec3 p =
                    point_at(curve, std::lerp(chain.parameters[i], chain.parameters[i + 1], share));
                faults += !in_hull(p, chain.boxes[i], chain.boxes[i + 1]);
            }
        }
        REQUIRE(faults == 0);
    }
}

TEST_CASE("the polygons of a ring bracket its area, under either fill rule") {
    const double pi = std::numbers::pi;
    const DomainPolygons ring = domain_polygons({{circle(2), circle(1)}, FillRule::even_odd}, 1e-3);
    CHECK((ring.inner.size() == 2 && ring.outer.size() == 2));
    CHECK((area(ring.inner) < 3 * pi && area(ring.outer) > 3 * pi));
    CHECK(area(ring.outer) - area(ring.inner) < 6 * pi * 1e-3);
    const DomainPolygons disc = domain_polygons({{circle(2), circle(1)}, FillRule::nonzero}, 1e-3);
    CHECK((area(disc.inner) < 4 * pi && area(disc.inner) > 3.99 * pi && area(disc.outer) > 4 * pi));
    CHECK(domain_polygons({}, 1).outer.empty());
}

TEST_CASE("the polygons of random domains differ only near the curves, and are right elsewhere") {
    SplineDice dice(3);
    for (int trial = 0; trial < 60; ++trial) {
        CAPTURE(trial);
        Region domain{{}, trial % 2 == 0 ? FillRule::nonzero : FillRule::even_odd};
        Loops fine;
        for (int loop = 0; loop < 2; ++loop) {
            Curve curve{.points = dice.points(dice.whole(3, 7), 2)};
            for (Vec3& point : curve.points) point -= glm::round(point / 1e4) * 1e4;
            domain.curves.push_back(curve);
            if (curve.points.back() != curve.points.front()) {
                domain.curves.push_back({.points = {curve.points.back(), curve.points.front()}});
            }
            fine.emplace_back();
            for (int k = 0; k <= 400; ++k) fine.back().emplace_back(point_at(curve, k / 400.0));
            fine.back().push_back(fine.back().front());
        }
        const double tolerance = std::pow(10, dice.between(-2, 0));
        const DomainPolygons polygons = domain_polygons(domain, tolerance);
        int faults = 0;
        for (int k = 0; k < 150; ++k) {
            const Vec2 near =
                fine[static_cast<std::size_t>(k % 2)][static_cast<std::size_t>(dice.whole(0, 400))];
            const Vec2 p =
                near + tolerance * dice.between(0, 2) * Vec2{dice.between(-1, 1), dice.between(-1, 1)};
            double gap = 1e9;
            for (const auto& loop : fine) {
                for (std::size_t i = 1; i < loop.size(); ++i)
                    gap = std::min(gap, distance_to_segment(p, loop[i - 1], loop[i]));
            }
            if (gap < 2e-4) continue;  // too near for the sampled curves to tell
            const int winding = winding_of(p, fine);
            const int inside = domain.fill_rule == FillRule::nonzero ? winding != 0 : winding % 2 != 0;
            const int inner = winding_of(p, polygons.inner);
            const int outer = winding_of(p, polygons.outer);
            faults += inner < 0 || inner > inside || inside > outer || outer > 1 ||
                      (gap > tolerance && inner != outer);
        }
        REQUIRE(faults == 0);
    }
}

}  // namespace sleve::test
