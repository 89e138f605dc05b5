// `converged` is a claim: depths in unions of radii, and overlaps at the start of a sweep.
#include "tests/certificates/subjects.hpp"
#include "tests/engine/zoo.hpp"

namespace sleve::test {
namespace {

void check_depth(const Shape& shape, const Vec3& point, double truth) {
    Dice dice(5);
    for (const double tolerance : {1e-3, 1e-6, 1e-9}) {
        const Pose pose = dice.pose(3);
        const Vec3 placed = pose.translation + pose.rotation * point;
        const Closest found = closest(shape, pose, placed, {.tolerance = tolerance});
        CHECK(found.status == Status::converged);
        CHECK(found.inside);
        CHECK(found.lower <= truth);
        CHECK(truth <= found.upper);
        CHECK(glm::distance(found.point, placed) == Approx(truth).margin(2 * tolerance));
        CHECK(closest(shape, pose, found.point, {.tolerance = tolerance}).lower <= 2 * tolerance);
    }
}

TEST_CASE("Inside a bent tube, the nearest surface is the inner corner") {
    Curve bent{.points = {{5, 0, 0}, {0, 0, 0}, {0, 5, 0}}, .knots = {0, 0, 1, 2, 2}, .radius = 1};
    check_depth(Shape(bent), {0.6, 0.6, 0}, 0.4 * std::sqrt(2.0));
    check_depth(Shape(bent), {3, 0, 0}, 1);
    check_depth(Shape(bent), {3, 0.25, 0}, 0.75);
    check_depth(Shape({Capsule{{5, 0, 0}, Vec3(0), 1}, Capsule{Vec3(0), {0, 5, 0}, 1}}), {0.6, 0.6, 0},
                0.4 * std::sqrt(2.0));
    // In space the way out of a crossing is straight up. In the plane it is to a corner.
    const Curve along_x{.points = {{-5, 0, 0}, {5, 0, 0}}, .dimension = 2, .radius = 1};
    const Curve along_y{.points = {{0, -5, 0}, {0, 5, 0}}, .dimension = 2, .radius = 1};
    check_depth(Shape({along_x, along_y}), {0.1, 0.2, 0}, std::hypot(0.9, 0.8));
    check_depth(Shape({Capsule{{-5, 0, 0}, {5, 0, 0}, 1}, Capsule{{0, -5, 0}, {0, 5, 0}, 1}}), Vec3(0), 1);
}

TEST_CASE("Inside overlapping spheres, the depth is to the boundary of their union") {
    const Shape pair({Sphere{{-0.6, 0, 0}, 1}, Sphere{{0.6, 0, 0}, 1}});
    check_depth(pair, Vec3(0), 0.8);
    check_depth(pair, {0.1, 0.3, 0}, std::hypot(0.1, 0.5));
    check_depth(pair, {1.2, 0, 0}, 0.4);
    // On the surface of one, and inside the other.
    check_depth(pair, {0.4, 0, 0}, std::hypot(0.4, 0.8));
    // A face through the way out does not stand in the way of the proof.
    const Mesh floor{{{-9, -9, 0}, {9, -9, 0}, {0, 9, 0}}, {3}, {0, 1, 2}};
    check_depth(Shape({Sphere{}, floor}), {0.5, 0, 0}, 0.5);

    // Four close in round the point. The way out is where three of them meet, opposite the fourth.
    std::vector<Part> four;
    for (const Vec3& corner : {Vec3(1, 1, 1), Vec3(1, -1, -1), Vec3(-1, 1, -1), Vec3(-1, -1, 1)})
        four.emplace_back(Sphere{glm::normalize(corner), 1.2});
    const double to_corner = 1.0 / 3 + std::sqrt(1.2 * 1.2 - 8.0 / 9);
    check_depth(Shape(four), Vec3(0), to_corner);
    check_depth(Shape(four), -0.1 * glm::normalize(Vec3(1)), to_corner - 0.1);
}

TEST_CASE("No ray leaves a random union of capsules before its depth, and the result's point does") {
    Dice dice(6);
    int buried = 0;
    int converged = 0;
    constexpr int rounds = 200;
    for (int round = 0; round < rounds; ++round) {
        std::vector<Capsule> capsules;
        for (int count = dice.whole(2, 8); count > 0; --count) {
            const Vec3 from = dice.point(0.6);
            capsules.push_back({from, one_in(dice, 2) ? from : dice.point(1), dice.between(0.4, 0.8)});
        }
        const auto depth_in_one = [&](const Vec3& point) {
            double depth = -1;
            for (const auto& [from, to, radius] : capsules) {
                const double share =
                    from == to ? 0 : glm::dot(point - from, to - from) / glm::dot(to - from, to - from);
                depth = std::max(
                    depth, radius - glm::distance(point, glm::mix(from, to, std::clamp(share, 0.0, 1.0))));
            }
            return depth;
        };
        const Vec3 point = capsules[0].from + dice.point(0.2);
        const Closest found = closest(Shape(std::vector<Part>(capsules.begin(), capsules.end())), {}, point,
                                      {.tolerance = 1e-6});
        double shallowest = 1;
        for (int ray = 0; ray < 500; ++ray) {
            const Vec3 way = glm::normalize(found.normal + decades(dice, -3, 1) * dice.direction());
            shallowest =
                std::min(shallowest,
                         depth_in_one(point + found.lower * (ray % 2 == 0 ? 1 : dice.between(0, 1)) * way));
        }
        INFO(round);
        CHECK(shallowest >= 0);
        if (found.status != Status::converged) continue;
        ++converged;
        buried += found.lower > depth_in_one(point) + 1e-3 ? 1 : 0;
        CHECK(std::abs(depth_in_one(found.point)) <= 1e-6);
        CHECK(glm::distance(found.point, point) <= found.upper + 1e-6);
    }
    CHECK(buried > rounds / 4);
    CHECK(converged == rounds);
}

TEST_CASE("A sweep does not start as an overlap for want of precision") {
    const Shape pebble(Sphere{.radius = 0.02});
    for (const double weight : {1.0, 1e6, 1e9, 1e12}) {
        const Shape arch(Curve{.points = {{0, 0, 0}, {1, 1, 0}, {2, 0, 0}}, .weights = {1, weight, 1}});
        const Sweep away = sweep(arch, {}, pebble, {{{1, 1.3, 0}}, {{1, 5, 0}}});
        CHECK((away.impact == Impact::miss || away.impact == Impact::gave_up));
        CHECK((away.impact == Impact::miss) == (away.status == Status::converged));
    }
    const Shape far(Sphere{{1e10, 0, 0}, 1});
    const Sweep beside = sweep(far, {}, Shape(Sphere{{1e10, 2.0002, 0}, 1}), {}, {.tolerance = 1e-6});
    CHECK((beside.impact == Impact::miss || beside.status == Status::precision_limit));
    CHECK(beside.impact != Impact::overlapping);
    const Sweep sunk = sweep(far, {}, Shape(Sphere{{1e10, 1.9, 0}, 1}), {}, {.tolerance = 1e-6});
    CHECK(sunk.impact == Impact::overlapping);
    CHECK(sunk.status == Status::converged);
}

TEST_CASE("What passes through a region meets only its outline") {
    const Shape disc(Region{{circle({0, 0}, 1)}});
    const Shape needle(Capsule{{0, 0, -5}, {0, 0, 5}, 0.1});
    for (const double lift : {0.0, 0.001, 5.0, -5.0})
        CHECK(collide(disc, {}, needle, {{0, 0, lift}}).verdict == Verdict::separated);
    CHECK(collide(disc, {}, needle.scaled(Vec3(0.1)), {Vec3(0), turn_about({1, 0, 0}, pi / 2)}).verdict ==
          Verdict::contained);
    CHECK(collide(disc, {}, Shape(Sphere{.radius = 0.1}), {}).verdict == Verdict::contained);
}

}  // namespace
}  // namespace sleve::test
