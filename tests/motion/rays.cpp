#include "tests/motion/scenery.hpp"

namespace sleve::test {
namespace {

Ray aimed(const Vec3& from, const Vec3& at) { return {from, at - from}; }

/// The ray is aimed at a point of the surface that nothing hides.
void expect_hit_at(const Shape& shape, const Pose& pose, const Vec3& from, const Vec3& at) {
    const auto placed = [&](const Vec3& point) { return pose.rotation * point + pose.translation; };
    const RayHit hit = raycast(shape, pose, aimed(placed(from), placed(at)), {.tolerance = 1e-6});
    CAPTURE(from.x, from.y, from.z, at.x, at.y, at.z);
    REQUIRE(hit.hit);
    CHECK(hit.status == Status::converged);
    CHECK(std::abs(hit.distance - glm::distance(from, at)) <= 1e-6);
    CHECK(glm::dot(hit.normal, pose.rotation * (at - from)) <= 1e-8);
    CHECK(hit.work.pieces < 2000);
}

}  // namespace

TEST_CASE("rays meet a ball, a rational sphere and a circle where the quadratic says") {
    Dice dice(1);
    const double tolerance = GENERATE(1e-6, 1e-9);
    for (const Shape& shape : {Shape(Sphere{}), Shape(unit_globe()), Shape(unit_circle())}) {
        const Vec3 flatten{1, 1, shape.info().dimension == 2 ? 0 : 1};
        for (int k = 0; k < 500; ++k) {
            const Vec3 origin = 3.0 * glm::normalize(dice.point(1) * flatten);
            const Vec3 way = glm::normalize(1.3 * dice.point(1) * flatten - origin);
            const double inside = 1 - glm::dot(origin, origin) + std::pow(glm::dot(origin, way), 2);
            const RayHit hit = raycast(shape, {}, {origin, 7.0 * way}, {.tolerance = tolerance});
            REQUIRE(hit.hit == (inside > 0));
            if (!hit.hit) continue;
            CHECK(hit.status == Status::converged);
            // A ray is a little thick, which shows along it when it grazes.
            const double cosine = std::sqrt(inside);
            CHECK(std::abs(hit.distance + glm::dot(origin, way) + cosine) <=
                  tolerance * std::max(1.0, 0.06 / cosine));
            CHECK(glm::distance(hit.normal, hit.point) < 1e-5);
        }
    }
}

TEST_CASE("rays aimed exactly at vertices, edges and poles hit, near the origin and far from it") {
    Dice dice(2);
    const Shape box(Box{});
    const Shape cage(cube_cage());
    const Shape globe(unit_globe());
    for (const Pose& pose : {Pose{}, Pose{far_away, dice.turn()}}) {
        for (const Vec3& corner : cube_cage().points) {
            const Vec3 edge = corner * Vec3(1, 1, 0);
            for (const Vec3& aside : {Vec3(0), dice.point(1), dice.point(1)}) {
                expect_hit_at(box, pose, 3.0 * corner + aside, corner);
                expect_hit_at(box, pose, 3.0 * edge + aside, edge);
                expect_hit_at(cage, pose, 3.0 * corner + aside, corner / 2.0);
                expect_hit_at(globe, pose, 3.0 * corner.z * up + aside, corner.z * up);
                expect_hit_at(globe, pose, Vec3(3 * corner.x, 0, 0) + aside, {corner.x, 0, 0});
            }
        }
        // Along an edge, in the plane of a face, and touching one corner only.
        expect_hit_at(box, pose, {-4, 1, 1}, {-1, 1, 1});
        expect_hit_at(box, pose, {-4, 0.7, 1}, {-1, 0.2, 1});
        expect_hit_at(box, pose, {3, -1, 1.5}, {1, 1, 1});
    }
    CHECK(glm::distance(raycast(globe, {}, {3.0 * up, -up}).normal, up) < 1e-5);
    CHECK(glm::distance(raycast(cage, {}, {Vec3(2), Vec3(-1)}).normal, glm::normalize(Vec3(1))) < 1e-5);
}

TEST_CASE("no ray leaks through a shape, and nothing lies before its hit") {
    Dice dice(3);
    const Shape& shape =
        bundled(GENERATE("mug.obj", "die.obj", "octopus.obj", "vase.bpt", "torus.json", "trefoil.json"));
    const double tolerance = 1e-6 * shape.info().size;
    for (int k = 0; k < 150; ++k) {
        // The nearest points to far ones are often on creases.
        const Closest target = closest(shape, {}, 2.0 * dice.point(1));
        const Vec3 origin = k % 2 == 0 ? 4.0 * dice.direction() : dice.point(1);
        const Ray ray = aimed(origin, target.point);
        const RayHit hit = raycast(shape, {}, ray);
        REQUIRE(hit.hit);
        CHECK(hit.status == Status::converged);
        CHECK(hit.distance <= glm::distance(origin, target.point) + tolerance);
        CHECK(raycast(shape, {}, ray, {.any_hit = true}).hit);
        if (hit.distance < 0.01) continue;
        CHECK(closest(shape, {}, hit.point).lower <= tolerance);
        const Vec3 before = hit.point - 1e-3 * glm::normalize(ray.direction);
        CHECK(distance(shape, {}, Shape(Capsule{origin, before, 0}), {}, {.tolerance = 1e-9}).lower > 0);
        CHECK_FALSE(raycast(shape, {}, ray, {.max_distance = hit.distance - 1e-3}).hit);
    }
}

TEST_CASE("a ray's location names the point that it hit") {
    Dice dice(4);
    const Surface globe = unit_globe();
    const Shape shape({Sphere{{9, 0, 0}}, globe});
    for (int k = 0; k < 20; ++k) {
        const RayHit hit = raycast(shape, {}, {Vec3(0), dice.direction()});
        REQUIRE(hit.location.part == 1);
        CHECK(glm::distance(point_at(globe, hit.location.u, hit.location.v), hit.point) < 1e-6);
        CHECK(glm::distance(hit.normal, -hit.point) < 1e-6);
    }
}

TEST_CASE("rays that graze are told apart at little cost") {
    for (const Shape& shape :
         {Shape(Sphere{}), Shape(unit_globe()), Shape(Box{}), Shape(Capsule{{-1, 0, 0}, {1, 0, 0}})}) {
        for (const double height : {1e-3, 1e-7, 0.0, -1e-7}) {
            const RayHit hit = raycast(shape, {}, {{-5, 1 + height, 0}, {1, 0, 0}});
            CHECK(hit.hit == (height <= 0));
            CHECK(hit.status == Status::converged);
            CHECK(hit.work.pieces < 1000);
        }
    }
}

TEST_CASE("rays against capsules, thin curves and half-spaces") {
    const Shape capsule(Capsule{{0, 0, -1}, {0, 0, 1}, 0.5});
    CHECK(raycast(capsule, {}, {{0.3, 0, 4}, -up}).distance == Approx(2.6));
    CHECK(raycast(capsule, {}, {{2, 0.3, 0.2}, {-1, 0, 0}}).distance == Approx(1.6));
    CHECK(raycast(capsule, {}, {{0.1, 0, 0.9}, up}).hit);
    CHECK(raycast(capsule, {}, {{0.1, 0, 0.9}, up}).distance == 0);
    CHECK_FALSE(raycast(capsule, {}, {{0.51, 0, 0}, {1, 0, 1}}).hit);

    const Curve wire{{{0, 0, 0}, {1, 2, 1}, {2, -1, 0}, {3, 0, 2}}};
    expect_hit_at(Shape(wire), {}, {1, 5, 5}, point_at(wire, 0.37));
    CHECK_FALSE(raycast(Shape(wire), {}, aimed({1, 5, 5}, point_at(wire, 0.37) + 1e-5 * up)).hit);
    expect_hit_at(Shape(Curve{.points = {{0, 0, 0}, {2, 0, 0}}, .dimension = 2}), {}, {5, 0, 0}, {2, 0, 0});

    const Shape ground({HalfSpace{up, -1}, Sphere{2.0 * up}});
    expect_hit_at(ground, {far_away}, {5, 0, 3}, {70, 2, -1});
    expect_hit_at(ground, {}, {0, 0, 7}, {0, 0, 3});
    expect_hit_at(ground, {}, {0, 0, -7}, {0, 0, -1});
    CHECK_FALSE(raycast(ground, {}, {{5, 0, 0}, {1, 0, 0}}).hit);
}

TEST_CASE("a ray that grazes a half-space is never late, and never infinite") {
    const Shape ground(HalfSpace{});
    CHECK_FALSE(raycast(ground, {}, {up, {1, 0, -1e-310}}).hit);
    CHECK(raycast(ground, {}, {up, -up}, {.max_distance = 1}).hit);
    Dice dice(31);
    for (int round = 0; round < 50; ++round) {
        const Quat turn = dice.turn();
        const RayHit hit = raycast(ground, {Vec3(0), turn}, {turn * up, turn * Vec3(1, 0, -1e-6)});
        CHECK((hit.distance <= 1e6 + 1e-6 && hit.distance > 1e6 - 1e-2));
    }
}

TEST_CASE("with no budget, a ray is still clear as far as it says") {
    const Shape& octopus = bundled("octopus.obj");
    Dice dice(32);
    for (int round = 0; round < 300; ++round) {
        const Vec3 from = 4.0 * dice.direction();
        const Ray ray{from, 0.5 * dice.point(1) - from};
        const RayHit first = raycast(octopus, {}, ray);
        if (first.hit)
            CHECK(raycast(octopus, {}, ray, {.any_hit = true, .budget = 0}).distance <=
                  first.distance + fine);
    }
}

TEST_CASE("a ray that cannot be answered says why") {
    const Shape cage(cube_cage());
    const Ray ray{Vec3(2), Vec3(-1)};
    CHECK(raycast(cage, {}, {Vec3(0), Vec3(0)}).status == Status::invalid_argument);
    CHECK(raycast(cage, {}, {Vec3(std::nan("")), up}).status == Status::invalid_argument);
    CHECK(raycast(cage, {}, ray, {.tolerance = 0}).status == Status::invalid_argument);
    CHECK(raycast(cage, {}, ray, {.max_distance = -1}).status == Status::invalid_argument);
    CHECK(raycast(cage, {.rotation = {0, 0, 0, 0}}, ray).status == Status::invalid_pose);
    CHECK(raycast(cage, {}, ray, {.tolerance = 1e-17}).status == Status::precision_limit);
    const RayHit starved = raycast(cage, {}, ray, {.budget = 1});
    CHECK(starved.status == Status::budget_exhausted);
    CHECK(starved.hit);
    CHECK(starved.distance <= 1.5 * std::sqrt(3.0));
}

}  // namespace sleve::test
