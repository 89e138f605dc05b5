// A query's work stays within its budget, and what it then says is still true.
#include <sleve/intersect.hpp>

#include "tests/engine/zoo.hpp"

namespace sleve::test {
namespace {

constexpr double accuracy = 1e-4;
/// As docs/guarantees.md states.
constexpr std::int64_t most_overrun = 8;

struct Starver {
    /// Bounds Newton's method.
    std::int64_t steps_per_piece;
    int exhausted = 0;
    int overruns = 0;

    /// Calls `query(budget)`, which returns a result, for budgets from 0 up until one is enough.
    template <class Query>
    void run(Query query) {
        for (std::int64_t budget = 0; budget < 600; budget += 1 + budget / 2) {
            INFO("budget " << budget);
            const auto found = query(budget);
            const Work& work = found.work;
            const bool is_within = work.pieces <= budget + most_overrun && work.nodes <= 8 * budget + 64 &&
                                   work.newton_steps <= steps_per_piece * (budget + 1);
            overruns += is_within ? 0 : 1;
            if (found.status != Status::budget_exhausted) break;
            ++exhausted;
        }
    }
};

TEST_CASE("A starved ray is clear as far as it says") {
    Dice dice(41);
    Starver starver{8};
    for (const Specimen& one : zoo()) {
        INFO(one.name);
        for (int round = 0; round < 12; ++round) {
            const Vec3 aim = closest(one.shape, {}, dice.point(1)).point;
            const Vec3 way = dice.direction();
            const Ray ray{aim - 3.0 * way, way};
            const RayHit truth = raycast(one.shape, {}, ray, {.tolerance = accuracy});
            starver.run([&](std::int64_t budget) {
                const RayHit found = raycast(one.shape, {}, ray, {.tolerance = accuracy, .budget = budget});
                if (truth.hit) CHECK((found.hit && found.distance <= truth.distance + accuracy));
                if (found.status == Status::converged) CHECK(found.hit == truth.hit);
                return found;
            });
        }
    }
    CHECK(starver.overruns == 0);
    CHECK(starver.exhausted > 300);
}

TEST_CASE("A ray that threads between many boxes stops at the budget for nodes") {
    std::vector<Part> beads;
    for (int k = 0; k < 1000; ++k)
        beads.emplace_back(Sphere{{1.0 * k, std::cos(2.4 * k), std::sin(2.4 * k)}, 0.01});
    const Shape pipe(beads);
    const Ray axis{{-1, 0, 0}, {1, 0, 0}};
    const RayHit whole = raycast(pipe, {}, axis);
    CHECK(!whole.hit);
    REQUIRE(whole.work.nodes > 64);
    const RayHit starved = raycast(pipe, {}, axis, {.budget = 0});
    CHECK(starved.status == Status::budget_exhausted);
    CHECK(starved.work.nodes == 64);
}

TEST_CASE("A starved sweep is never late") {
    Dice dice(42);
    Starver starver{48};
    for (const Specimen& one : zoo()) {
        const Specimen& other = dice.pick(zoo());
        INFO(one.name << " and " << other.name);
        const Motion fall{{{0, 0, 6}, dice.rotation()}, dice.pose(0.2)};
        const Sweep truth = sweep(one.shape, {}, other.shape, fall, {.tolerance = accuracy / 1000});
        starver.run([&](std::int64_t budget) {
            const Sweep found = sweep(one.shape, {}, other.shape, fall, {accuracy, budget});
            if (truth.impact == Impact::hit)
                CHECK((found.impact != Impact::miss && found.time <= truth.time + 1e-6));
            if (found.status == Status::budget_exhausted) CHECK(found.impact == Impact::gave_up);
            return found;
        });
    }
    CHECK(starver.overruns == 0);
    CHECK(starver.exhausted > 100);
}

TEST_CASE("A starved closest has a true bracket, in a union too") {
    Dice dice(43);
    std::vector<Specimen> all = zoo();
    std::vector<Part> cluster;
    for (int k = 0; k < 8; ++k) cluster.emplace_back(Capsule{dice.point(1), dice.point(1), 0.9});
    all.insert(all.end(), 4, {"cluster", Shape(cluster)});
    Starver starver{48};
    for (const Specimen& one : all) {
        INFO(one.name);
        for (int round = 0; round < 4; ++round) {
            const Vec3 point = dice.point(1);
            const Closest truth = closest(one.shape, {}, point);
            starver.run([&](std::int64_t budget) {
                const Closest found = closest(one.shape, {}, point, {accuracy, budget});
                CHECK((found.lower <= truth.upper && truth.lower <= found.upper));
                if (found.status == Status::converged) CHECK(found.upper - found.lower <= accuracy);
                return found;
            });
        }
    }
    CHECK(starver.overruns == 0);
    CHECK(starver.exhausted > 100);
}

std::vector<Vec3> some_points(const Intersection& found) {
    std::vector<Vec3> points;
    for (const Hit& hit : found.hits) points.push_back(hit.point);
    for (const Hit& hit : found.coincident) points.push_back(hit.point);
    for (const Overlap& overlap : found.overlaps)
        points.insert(points.end(), {overlap.from.point, overlap.to.point});
    for (const auto& line : found.polylines)
        points.insert(points.end(), {line.front(), line[line.size() / 2]});
    return points;
}

TEST_CASE("What a starved intersection reports is real") {
    Dice dice(44);
    Starver starver{400};
    std::size_t reported = 0;
    for (const Specimen& one : zoo()) {
        const Specimen& other = dice.pick(zoo());
        INFO(one.name << " and " << other.name);
        const Pose pose = dice.pose(0.3);
        starver.run([&](std::int64_t budget) {
            Intersection found;
            const Report report = intersect(one.shape, {}, other.shape, pose, found, {10 * accuracy, budget});
            for (const Vec3& point : some_points(found)) {
                CHECK(std::max(closest(one.shape, {}, point).lower,
                               closest(other.shape, pose, point).lower) <= 20 * accuracy);
                reported += report.status == Status::budget_exhausted ? 1 : 0;
            }
            return report;
        });
    }
    CHECK(starver.overruns == 0);
    CHECK(starver.exhausted > 100);
    CHECK(reported > 50);
}

TEST_CASE("A starved search of one shape never calls it clear in error") {
    Starver starver{400};
    for (const Specimen& one : zoo()) {
        INFO(one.name);
        const Collision truth = self_collide(one.shape, {}, {10 * accuracy, 5000});
        starver.run([&](std::int64_t budget) {
            const Collision found = self_collide(one.shape, {}, {10 * accuracy, budget});
            if (found.status == Status::converged) CHECK(found.verdict == truth.verdict);
            if (found.status != Status::converged) CHECK(found.verdict == Verdict::touching);
            return found;
        });
        starver.run([&](std::int64_t budget) {
            Intersection found;
            const Report report = self_intersect(one.shape, {}, found, {10 * accuracy, budget});
            if (truth.verdict == Verdict::separated) CHECK(found.empty());
            return report;
        });
    }
    CHECK(starver.overruns == 0);
    CHECK(starver.exhausted > 200);
}

}  // namespace
}  // namespace sleve::test
