#include <numeric>

#include "tests/motion/scenery.hpp"

namespace sleve::test {
namespace {

Shape shape_at(const Shape& shape, const Motion& motion, double time) {
    if (motion.deformed == nullptr) return shape;
    std::vector<Vec3> points = shape.control_points();
    const std::vector<Vec3> ends = motion.deformed->control_points();
    for (std::size_t k = 0; k < points.size(); ++k) points[k] = glm::mix(points[k], ends[k], time);
    return shape.refit(points);
}

/// Holds a sweep against `distance` at its time and at samples before it, and returns whether it hit.
bool agrees_with_distance(const Shape& a, const Motion& motion_a, const Shape& b, const Motion& motion_b,
                          int samples) {
    const Sweep found = sweep(a, motion_a, b, motion_b, {.tolerance = fine});
    REQUIRE(found.status == Status::converged);
    const auto apart_at = [&](double time) {
        return distance(shape_at(a, motion_a, time), pose_at(motion_a, time), shape_at(b, motion_b, time),
                        pose_at(motion_b, time), {.tolerance = fine / 100});
    };
    if (found.impact == Impact::overlapping) {
        CHECK(collide(a, motion_a.from, b, motion_b.from).verdict != Verdict::separated);
        return false;
    }
    for (int k = 1; k <= samples; ++k) REQUIRE(apart_at(found.time * k / samples).lower > 0);
    if (found.impact == Impact::miss) return false;
    const Distance there = apart_at(found.time);
    CHECK(there.lower <= fine);
    CHECK(glm::distance(there.point_a, found.point) < 0.02);
    CHECK(glm::dot(there.normal, found.normal) > 0.99);
    return true;
}

}  // namespace

TEST_CASE("a ball lands as accurately on a wide slab as on a narrow one, anywhere") {
    const double radius = 0.5166;
    const Shape ball(Sphere{.radius = radius});
    for (const Vec3& place : {Vec3(0), far_away}) {
        for (const double half_width : {5.0, 50.0, 500.0}) {
            const Shape slab(Box{{half_width, half_width, 0.5}});
            const Sweep found =
                sweep(slab, slide(place, place), ball, slide(place + Vec3(1, 2, 4), place + Vec3(-1, 1, -6)),
                      {.tolerance = fine});
            REQUIRE(found.impact == Impact::hit);
            const double gap = 3.5 - radius - 10 * found.time;
            CHECK(gap > 0);
            CHECK(gap <= fine);
            CHECK(glm::distance(found.normal, up) < 1e-9);
            CHECK(found.point.z - place.z == Approx(0.5));
            CHECK(found.work.pieces < 10);
        }
    }
}

TEST_CASE("rotating sweeps agree with dense sampling of the distance") {
    Dice dice(5);
    const std::vector<Shape> shapes{
        bundled("mug.obj"), bundled("die.obj"),        bundled("torus.json"),       bundled("trefoil.json"),
        Shape(cube_cage()), Shape(Box{{1, 0.5, 0.1}}), Shape(Capsule{-up, up, 0.2})};
    int hits = 0;
    for (std::size_t k = 0; k < 2 * shapes.size() * shapes.size(); ++k) {
        CAPTURE(k);
        const Vec3 place = k % 5 == 0 ? far_away : Vec3(0);
        const Vec3 start = 3.5 * dice.direction();
        const Motion first =
            k % 2 == 0 ? slide(place, place) : tumble(dice, place, place + 0.3 * dice.point(1));
        const Motion second = tumble(dice, place + start, place + 3.0 * dice.direction() - start / 2.0);
        hits += agrees_with_distance(shapes[k / 2 % shapes.size()], first, shapes[k / 2 / shapes.size()],
                                     second, 40);
    }
    CHECK(hits > 30);
    CHECK(hits < 90);
}

TEST_CASE("sweeps in the plane and against half-spaces agree with the distance") {
    Dice dice(6);
    const Shape disc(unit_circle());
    const Shape cam = bundled("cam.svg").scaled(Vec3(0.01));
    const Shape ground(HalfSpace{{0, 1, 0}, -2});
    int hits = 0;
    for (int k = 0; k < 20; ++k) {
        CAPTURE(k);
        const Motion motion{{{dice.between(-2, 2), 5, 0}},
                            {{0, -2, 0}, glm::angleAxis(dice.between(-3, 3), up)}};
        const Motion tilt = spin(Vec3(0), dice.between(-0.5, 0.5), up);
        hits += agrees_with_distance(disc, {}, cam, motion, 20);
        hits += agrees_with_distance(ground, tilt, cam, motion, 20);
        hits += agrees_with_distance(bundled("hook.obj"), motion, ground, tilt, 20);
    }
    CHECK(hits > 40);
    const Shape ceiling(HalfSpace{{0, -1, 0}, -2});
    CHECK(sweep(ground, {}, ceiling, slide(Vec3(0), {3, -8, 0})).time == Approx(0.5));
    CHECK(sweep(ground, {}, ceiling, slide(Vec3(0), {3, -3, 0})).impact == Impact::miss);
    CHECK(sweep(ground, {}, ceiling, spin(Vec3(0), 0.1, up)).time == 0);
}

TEST_CASE("a thin spinning blade does not tunnel") {
    const double thickness = 1e-4;
    const Shape blade(Box{{2, thickness, 0.1}});
    for (const Vec3& place : {Vec3(0), far_away}) {
        for (const double angle : {0.3, 1.5, 2.9}) {
            const Vec3 post = 1.9 * Vec3(std::cos(angle), std::sin(angle), 0);
            const Shape wire(Capsule{post - up, post + up, thickness});
            const Sweep found =
                sweep(blade, spin(place, 3, up), wire, slide(place, place), {.tolerance = fine});
            REQUIRE(found.impact == Impact::hit);
            const double gap = 1.9 * std::sin(angle - 3 * found.time) - 2 * thickness;
            CHECK(gap > 0);
            CHECK(gap <= fine);
        }
    }
}

TEST_CASE("sliding, rolling and grazing do not crawl") {
    const auto misses_within = [](std::int64_t pieces, const Shape& a, const Motion& motion_a, const Shape& b,
                                  const Motion& motion_b) {
        const Sweep found = sweep(a, motion_a, b, motion_b, {.tolerance = fine});
        CAPTURE(pieces);
        CHECK(found.impact == Impact::miss);
        CHECK(found.time == 1);
        CHECK(found.work.pieces <= pieces);
    };
    const Shape floor(Box{{50, 50, 1}, {-up}});
    const Shape ball(Sphere{});
    const Shape box(Box{});
    const Shape globe(unit_globe());
    for (const double gap : {2 * fine, fine / 2}) {
        const Vec3 start{-20, 0, 1 + gap};
        const Vec3 end{20, 3, 1 + gap};
        misses_within(20, floor, {}, box, slide(start, end));
        misses_within(300, floor, {}, globe, slide(start, end));
        misses_within(50, floor, {}, ball, {{start}, {end, glm::angleAxis(3.0, Vec3(0, 1, 0))}});
        misses_within(200, floor, {}, box, {{start}, {end, glm::angleAxis(3.0, up)}});
        misses_within(201, floor, spin(Vec3(0), 2, up), box, slide(start, start));
        const Motion together = spin(Vec3(0), 2, {1, 0, 0});
        misses_within(202, floor, together, Shape(Box{Vec3(1), {start}}), together);
    }
    const Motion grazing = slide({-5, 2 + 2 * fine, 0}, {5, 2 + 2 * fine, 0});
    misses_within(30, ball, {}, ball, grazing);
    misses_within(1000, globe, {}, globe, grazing);
    misses_within(20'000, floor, {}, globe, spin({0, 0, 1.0001}, 1, {1, 0, 0}));
}

TEST_CASE("deforming shapes agree with the distance between their refits") {
    Dice dice(7);
    const auto shaken = [&](const Shape& shape, double amount, const Vec3& heading) {
        std::vector<Vec3> points = shape.control_points();
        for (Vec3& point : points) point += amount * dice.point(1) + heading;
        return shape.refit(points);
    };
    const auto wild_patch = [&](const Vec3& place) {
        Bicubics patch{std::vector<Vec3>(16), std::vector<int>(16)};
        std::iota(patch.indices.begin(), patch.indices.end(), 0);
        for (Vec3& point : patch.points) point = dice.point(1) + place;
        return Shape(patch);
    };
    int hits = 0;
    for (int k = 0; k < 8; ++k) {
        const Vec3 heading = dice.direction();
        const Shape a = wild_patch(-heading);
        const Shape b = wild_patch(heading);
        const Shape a_end = shaken(a, 1, heading);
        const Shape b_end = shaken(b, 1, -heading);
        hits += agrees_with_distance(a, {.deformed = &a_end}, b, {.deformed = &b_end}, 8);
    }
    const Shape cage(cube_cage());
    for (const Shape& other : {cage, Shape(unit_globe()), Shape(Capsule{-up, up, 0.3}), Shape(HalfSpace{})}) {
        const Shape cage_end = shaken(cage, 0.5, Vec3(0.3));
        const Shape other_end = shaken(other, 0.1, Vec3(0));
        Motion falling = tumble(dice, 3.0 * up, Vec3(0));
        falling.deformed = &cage_end;
        hits += agrees_with_distance(cage, falling, other, {.deformed = &other_end}, 8);
    }
    CHECK(hits >= 9);
}

TEST_CASE("half-spaces that come to tilt are not said to miss") {
    const Vec3 spin_b{0.5, 0, 0.5};
    const Sweep found = sweep(Shape(HalfSpace{}), spin(Vec3(0), 0.5, {1, 0, 0}), Shape(HalfSpace{-up, -100}),
                              spin(Vec3(0), glm::length(spin_b), glm::normalize(spin_b)));
    CHECK(found.impact == Impact::gave_up);
}

TEST_CASE("a sweep away from a hit does not start as an overlap") {
    const Shape box(Box{});
    const SweepOptions options{.tolerance = GENERATE(1e-2, 1e-4, 1e-7)};
    const Sweep landing = sweep(box, {}, box, slide(3.0 * up, up), options);
    REQUIRE(landing.impact == Impact::hit);
    CHECK(sweep(box, {}, box, slide((3 - 2 * landing.time) * up, 3.0 * up), options).impact == Impact::miss);
}

TEST_CASE("hit, miss, overlapping and gave up are distinct") {
    const Shape cage(cube_cage());
    const Shape pea(Sphere{.radius = 0.1});
    const Motion at_a_corner = slide(Vec3(2), Vec3(0));
    const double truth = 0.75 - 0.05 / std::sqrt(3.0);
    const Sweep hit = sweep(cage, {}, pea, at_a_corner);
    CHECK(hit.impact == Impact::hit);
    CHECK(hit.time == Approx(truth).margin(1e-6));
    CHECK(hit.time < truth);
    CHECK(sweep(cage, {}, pea, slide(Vec3(2 - 2 * hit.time), Vec3(2))).impact == Impact::miss);
    CHECK(sweep(cage, {}, pea, slide(Vec3(0.5), Vec3(2))).impact == Impact::overlapping);
    CHECK(sweep(cage, {}, pea, slide(Vec3(0), Vec3(2))).impact == Impact::overlapping);

    const Sweep starved = sweep(cage, {}, pea, at_a_corner, {.budget = 2});
    CHECK(starved.impact == Impact::gave_up);
    CHECK(starved.status == Status::budget_exhausted);
    CHECK(starved.time < truth);

    CHECK(sweep(cage, {}, pea, slide(Vec3(2), Vec3(std::nan("")))).status == Status::invalid_pose);
    CHECK(sweep(cage, {}, pea, at_a_corner, {.tolerance = -1}).status == Status::invalid_argument);
    CHECK(sweep(cage, {.deformed = &pea}, pea, at_a_corner).status == Status::invalid_argument);
}

}  // namespace sleve::test
