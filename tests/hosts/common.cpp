// What the adapters share, with no engine.
#include <sleve/io.hpp>

#include "engine/hosts/common/src/pair.hpp"
#include "tests/support/dice.hpp"
#include "tests/support/files.hpp"

namespace sleve::test {
namespace {

using hosts::Mover;
using hosts::SolverPoint;

Mover mover(const Shape& shape, const Pose& pose) {
    return {hosts::collider_of(shape), {.pose = pose, .center = pose.translation}};
}

TEST_CASE("a reduced manifold keeps the first point to close, and the outline") {
    Dice dice(1);
    std::vector<SolverPoint> points;
    for (int k = 0; k < 30; ++k)
        points.push_back({.on = {Vec3(Vec2(dice.point(0.3)), 0)}, .normal = {0, 0, 1}});
    for (const double x : {-1, 1}) {
        for (const double y : {-1, 1})
            points.push_back({.on = {Vec3(x, y, 0)}, .normal = {0, 0, 1}, .id = 1});
    }
    points[7].approach = 0.01;
    hosts::reduce(points, 5, 3);
    REQUIRE(points.size() == 5);
    CHECK(points[0].approach == 0.01);
    CHECK(std::ranges::count(points, 1U, &SolverPoint::id) == 4);
}

TEST_CASE("a point follows its id, or else the nearest that lost its own, and keeps its place in the order") {
    const auto point = [](double x, std::uint64_t id) {
        return SolverPoint{.on = {Vec3(x, 0, 0)}, .normal = {0, 0, 1}, .distance = x, .id = id};
    };
    hosts::History history;
    std::vector points{point(0, 1), point(1, 2), point(2, 3)};
    history.carry_over(points, {}, 1);
    points = {point(-1, 8), point(5, 3), point(1.01, 9)};
    history.carry_over(points, {}, 1);
    CHECK((points[0].id == 9 && points[0].previous == 1));
    CHECK((points[1].id == 3 && points[1].previous == 2));
    CHECK((points[2].id == 8 && points[2].previous == -1));
}

TEST_CASE("a pair that runs out of budget keeps its support, and is counted") {
    const Shape mug = load_shape(bundled_model("mug.obj"));
    const Shape die = load_shape(bundled_model("die.obj")).scaled(Vec3(4));
    const Vec3 above(0, 0, 4);
    const Vec3 resting = above - Vec3(0, 0, distance(die, {}, mug, {above}).upper);
    hosts::Pair pair;
    pair.tracker.budget = default_budget;
    const std::vector<SolverPoint> whole = pair.step(mover(die, {}), mover(mug, {resting}), 0.01).points;
    REQUIRE(whole.size() >= 3);

    const HostCounters before = host_counters();
    pair.tracker.budget = 0;
    const std::vector<SolverPoint> starved =
        pair.step(mover(die, {}), mover(mug, {resting + Vec3(0.005, 0, 0)}), 0.01).points;
    CHECK(host_counters().out_of_budget == before.out_of_budget + 1);
    for (const SolverPoint& point : whole) {
        CHECK(std::ranges::any_of(starved, [&](const SolverPoint& other) {
            return glm::distance(other.on[0], point.on[0]) < 0.06 * mug.info().size;
        }));
    }
}

TEST_CASE("a pair that keeps running out gets more budget, within a bound") {
    const Shape peg = load_shape(bundled_model("peg.obj"));
    const Shape bore = load_shape(bundled_model("bore.obj"));
    hosts::Pair pair;
    pair.tracker.budget = 10;
    std::vector<std::int64_t> spent;
    for (int step = 0; step < 6; ++step) {
        const HostCounters before = host_counters();
        pair.step(mover(bore, {}), mover(peg, {}), 0.02);
        spent.push_back(host_counters().pieces - before.pieces);
    }
    CHECK(spent.front() <= 10);
    CHECK(spent.back() > 40);
    CHECK(std::ranges::max(spent) <= 80);
}

TEST_CASE("skipping queries never hides a contact") {
    const Shape ring = load_shape(bundled_model("ring.obj"));
    const Shape ball(Sphere{{0.2, 0, 0}, 0.4});
    Dice dice(2);
    hosts::Pair pair;
    Pose pose;
    const HostCounters before = host_counters();
    constexpr int steps = 2000;
    int touching = 0;
    for (int step = 0; step < steps; ++step) {
        pose = {Vec3(0.35 * std::sin(step / 150.0), 0, 0) + dice.point(1e-4),
                dice.turn(2e-3) * pose.rotation};
        const std::vector<SolverPoint>& points = pair.step(mover(ring, {}), mover(ball, pose), 0.01).points;
        const Distance gap = distance(ring, {}, ball, pose);
        if (gap.upper > 0.01) continue;
        ++touching;
        REQUIRE(!points.empty());
        const double nearest = std::ranges::min(points, {}, &SolverPoint::distance).distance;
        REQUIRE(std::max(nearest, 0.0) == Approx(gap.upper).margin(1e-4));
    }
    CHECK(touching > 50);
    CHECK(host_counters().queries - before.queries < 2 * steps / 3);
}

}  // namespace
}  // namespace sleve::test
