// What is inside a shape, against the closed forms of boxes and balls.
#include <catch2/catch.hpp>

#include "engine/src/model/model.hpp"
#include "tests/model/blocks.hpp"

namespace sleve::test {
namespace {

bool holds(const Shape& shape, const Vec3& point) {
    const bool inside = closest(shape, {}, point).inside;
    CHECK(collide(shape, {}, Shape(Sphere{point, 0}), {}).verdict ==
          (inside ? Verdict::contained : Verdict::separated));
    return inside;
}

bool is_in_box(const Vec3& point, const Vec3& half, const Pose& pose) {
    return glm::all(glm::lessThan(glm::abs(glm::inverse(pose.rotation) * (point - pose.translation)), half));
}

TEST_CASE("boxes of one mesh that overlap are a union, and one wholly inside is a cavity") {
    Dice dice(1);
    int cavities = 0;
    for (int round = 0; round < 60; ++round) {
        const Pose pose = dice.pose(0.5);
        Mesh mesh = cube<Mesh>();
        add_box(mesh, Vec3(0.4), pose);
        const bool is_cavity = std::all_of(mesh.points.begin() + 8, mesh.points.end(),
                                           [](const Vec3& corner) { return is_in_box(corner, Vec3(1), {}); });
        cavities += is_cavity ? 1 : 0;
        const Shape shape(with_random_winding(mesh, dice));
        for (int k = 0; k < 10; ++k) {
            const Vec3 point = pose.translation + dice.point(0.7);
            const bool in_large = is_in_box(point, Vec3(1), {});
            const bool in_small = is_in_box(point, Vec3(0.4), pose);
            CHECK(holds(shape, point) == (is_cavity ? in_large && !in_small : in_large || in_small));
        }
    }
    CHECK((cavities > 10 && cavities < 50));
}

TEST_CASE("cavities nest, overlap each other, and are filled by what crosses them") {
    Mesh mesh;
    for (const double half : {2, 4, 1, 3}) add_box(mesh, Vec3(half));
    const Shape onion(mesh);
    for (int layer = 0; layer < 5; ++layer) CHECK(holds(onion, {layer + 0.5, 0.1, 0.2}) == (layer % 2 == 1));
    CHECK(mass_properties(onion).volume == Approx(8 * (64 - 27 + 8 - 1)).epsilon(1e-12));

    Mesh rooms;
    add_box(rooms, Vec3(4));
    add_box(rooms, Vec3(1), {{-0.5, 0, 0}});
    add_box(rooms, Vec3(1), {{0.5, 0.2, 0.2}});
    CHECK(!holds(Shape(rooms), Vec3(0)));
    add_box(rooms, {0.1, 0.1, 9});
    CHECK(holds(Shape(rooms), Vec3(0)));

    Mesh against_wall = cube<Mesh>();
    add_box(against_wall, Vec3(0.5), {{0.5, 0, 0}});
    CHECK(holds(Shape(against_wall), {0.5, 0, 0}));
    CHECK(holds(Shape({Box{Vec3(1)}, Box{Vec3(0.5)}}), Vec3(0)));
}

TEST_CASE("flush cubes are a union, however they wind and whatever they share") {
    Dice dice(2);
    for (int round = 0; round < 120; ++round) {
        Mesh mesh;
        std::vector<std::pair<Vec3, bool>> cells;
        for (int k = 0; k < 27; ++k) {
            // The first rounds are a full block, and one with a hollow middle.
            cells.emplace_back(Vec3(k % 3, k / 3 % 3, k / 9),
                               round < 12 ? k != 13 || round < 6 : dice.whole(0, 1) == 1);
            if (cells.back().second) add_box(mesh, Vec3(0.5), {cells.back().first});
        }
        if (round % 2 == 1) mesh = as_triangles(mesh, dice);
        mesh = with_random_winding(round % 3 == 0   ? mesh
                                   : round % 3 == 1 ? as_soup(mesh)
                                                    : with_shared_points(mesh),
                                   dice);
        const Pose pose = round % 5 == 0 ? Pose{} : dice.pose(3);
        for (Vec3& point : mesh.points) point = pose.translation + pose.rotation * point;
        const Shape shape(mesh);
        CAPTURE(round);
        REQUIRE(shape.info().closed);
        for (const auto& [center, is_filled] : cells)
            CHECK(holds(shape, pose.translation + pose.rotation * (center + dice.point(0.4))) == is_filled);
        const auto filled =
            static_cast<double>(std::ranges::count(cells, true, &std::pair<Vec3, bool>::second));
        CHECK(mass_properties(shape).volume == Approx(filled).epsilon(1e-11));
    }
}

TEST_CASE("boxes that overlap and share faces are a union") {
    Dice dice(3);
    for (int round = 0; round < 40; ++round) {
        Mesh mesh;
        add_box(mesh, Vec3(1));
        add_box(mesh, {1, 1, 1 + round % 2}, {{0, 0, round % 2}});
        const Shape shape(
            with_random_winding(round % 4 < 2 ? as_soup(mesh) : with_shared_points(mesh), dice));
        CHECK(holds(shape, dice.point(0.9)));
        CHECK(holds(shape, {0, 0, 2}) == (round % 2 == 1));
    }
}

TEST_CASE("no ray leaves by a welded seam") {
    // The rays' directions are not known here, so the points look at the seam from where each of them starts.
    constexpr double golden_angle = 2.399963229728653;
    Mesh mesh = as_soup(cube<Mesh>());
    for (std::size_t k = 20; k < 24; ++k) mesh.points[k].z += 5e-10;
    const Shape box(mesh);
    const Shape square(
        Region{{polyline({{-1, 1 - 1e-9}, {-1, -1}, {1, -1}}), polyline({{1, -1}, {1, 1}, {-1, 1}})}});
    REQUIRE((box.info().closed && square.info().closed));
    for (int ray = 1; ray <= 8; ++ray) {
        const Vec3 level{std::cos(golden_angle * ray), std::sin(golden_angle * ray), 0};
        const Vec3 way = glm::normalize(level + Vec3(0, 0, std::sin(1.7 * ray)));
        for (const double back : {-0.5, 0.5}) {
            for (const Vec2& seam : {Vec2(-1, 0.2), Vec2(1, 0.2), Vec2(0.2, 1), Vec2(0.2, -1)}) {
                const Vec3 point = Vec3(seam, 1 + 2.5e-10) + back * way;
                CHECK(holds(box, point) == is_in_box(point, Vec3(1), {}));
            }
            const Vec3 point = Vec3(-1, 1 - 5e-10, 0) + back * level;
            CHECK(holds(square, point) == is_in_box(point, Vec3(1), {}));
        }
    }
}

TEST_CASE("sides that share two points and no more are not welded") {
    // The second side is the first plus a multiple of (t - 1/4) (t - 3/4).
    const auto sheet = [](double y, double bulge) {
        return Surface{
            .rows = 3,
            .columns = 2,
            .points = {
                {0, 0, 3 * bulge}, {0, y, 0}, {1, 0, -5 * bulge}, {1, y, 0}, {2, 0, 3 * bulge}, {2, y, 0}}};
    };
    const Shape pair({sheet(1, 0), sheet(-1, 0.1)});
    CHECK(collide(pair, {}, Shape(Box{{3, 2, 2}}), {}).verdict == Verdict::contained);
    CHECK(pair.model().components.size() == 2);
    CHECK(Shape({sheet(1, 0), sheet(-1, 0)}).model().components.size() == 1);
}

TEST_CASE("a cage with Chaikin creases is solid where it leaves the box of its points") {
    Dice dice(4);
    int beyond = 0;
    for (int round = 0; round < 40; ++round) {
        Cage cage = creased(cube<Cage>(), [&] { return dice.pick(std::array{0.001, 1.25, 1.3, 10.0}); });
        cage.tags.chaikin_creases = true;
        for (int k = 0; k < 8; ++k) cage.tags.corners.push_back({k, 10});
        for (Vec3& point : cage.points) point.x *= 10;
        const Shape shape = round % 2 == 0 ? Shape(cage) : Shape(cage).refit(cage.points);
        for (const double side : {-1, 1}) {
            const Closest tip = closest(shape, {}, {1000 * side, 0, 0}, {.tolerance = 1e-6});
            if (std::abs(tip.point.x) < 10.11) continue;
            ++beyond;
            CHECK(holds(shape, tip.point - Vec3(0.002 * side, 0, 0)));
            CHECK(raycast(shape, {}, {tip.point + Vec3(side, 0, 0), {-side, 0, 0}}).distance ==
                  Approx(1).margin(1e-4));
            CHECK(raycast(shape, {}, {tip.point + Vec3(-0.002 * side, 0, 5), {0, 0, -1}}).hit);
        }
    }
    CHECK(beyond > 0);
}

TEST_CASE("a thin curved plate faces outward") {
    for (const double bend : {-1, 1}) {
        Cage plate = prism<Cage>({{-1, -1}, {0, -1.2}, {1, -1}, {1, 1}, {-1, 1}});
        for (Vec3& point : plate.points) point.z = 0.002 * point.z + bend * point.x * point.y;
        const Shape shape(plate);
        const Vec3 middle = (raycast(shape, {}, {{0.1, 0.2, 5}, {0, 0, -1}}).point +
                             raycast(shape, {}, {{0.1, 0.2, -5}, {0, 0, 1}}).point) /
                            2.0;
        CHECK(holds(Shape({plate, Box{Vec3(3)}}), middle));
        CHECK(mass_properties(shape).volume > 0);
    }
}

TEST_CASE("tiny shapes are right or refused") {
    Dice dice(5);
    const Shape unit(cube<Cage>());
    for (const double size : {1e-20, 1e-25, 1e-30}) {
        const Shape tiny = unit.scaled(Vec3(size));
        for (int k = 0; k < 10; ++k) CHECK(raycast(tiny, {}, {Vec3(0), dice.direction()}).hit);
        const Vec3 point = 3.0 * dice.direction();
        const Closest found = closest(tiny, {}, size * point, {.budget = 500});
        const Closest truth = closest(unit, {}, point);
        CHECK((found.lower <= size * truth.upper && found.upper >= size * truth.lower));
        CHECK(closest(tiny, {}, 0.1 * size * point, {.budget = 500}).inside);
        CHECK(mass_properties(tiny).volume ==
              Approx(mass_properties(unit).volume * size * size * size).epsilon(1e-9));
    }
    for (const double size : {1e-31, 1e-43, 1e-200, 1e-320})
        CHECK_THROWS_WITH(unit.scaled(Vec3(size)), Catch::Contains("smaller than the limit"));
}

TEST_CASE("a normal or a box's rotation may have any length") {
    for (const double length : {1e-150, 3e-162, 1e-300, 5e-324, 1e300}) {
        const Shape floor(HalfSpace{{0, length, length}, 1});
        CHECK(closest(floor, {}, {0, 0, 0}).upper == Approx(1).epsilon(1e-9));
        CHECK(closest(floor.scaled(Vec3(2)), {}, {0, 3, 3}).upper ==
              Approx(3 * std::sqrt(2) - 2).epsilon(1e-9));
        const Shape box(Box{{1, 2, 3}, {Vec3(0), Quat(length, 0, 0, length)}});
        CHECK(box.info().bounds.max.x == Approx(2));
    }
}

}  // namespace
}  // namespace sleve::test
