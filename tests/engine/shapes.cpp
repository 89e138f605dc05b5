// Building, refitting and scaling shapes, and what bad input gets.
#include <sleve/io.hpp>

#include "tests/engine/zoo.hpp"

namespace sleve::test {
namespace {

using Catch::Contains;

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

TEST_CASE("A bad part is refused with its cause") {
    const auto changed = [](auto change) {
        auto cage = cube<Cage>();
        change(cage);
        return Shape::from_cage(cage.points, cage.face_sizes, cage.indices, cage.tags);
    };
    CHECK_THROWS_WITH(changed([](Cage& cage) { cage.indices[3] = 8; }), Contains("index"));
    CHECK_THROWS_WITH(changed([](Cage& cage) { cage.indices[3] = -1; }), Contains("index"));
    CHECK_THROWS_WITH(changed([](Cage& cage) { cage.points[2].y = not_a_number; }), Contains("finite"));
    CHECK_THROWS_WITH(changed([](Cage& cage) { cage.tags.holes = {0, 1, 2, 3, 4, 5}; }),
                      Contains("no surface"));
    CHECK_THROWS_AS(changed([](Cage& cage) { cage.face_sizes.pop_back(); }), Error);
    CHECK_THROWS_AS(changed([](Cage& cage) { cage = {}; }), Error);
    CHECK_THROWS_WITH(Shape(std::vector<Part>{}), Contains("empty"));
    CHECK_THROWS_WITH(Shape(Sphere{Vec3(0), -1}), Contains("radius"));
    CHECK_THROWS_WITH(Shape(HalfSpace{Vec3(0)}), Contains("normal"));
    CHECK_THROWS_AS(Shape::from_bicubics(cube<Cage>().points, std::vector(15, 0)), Error);
    CHECK_THROWS_AS(specimen("link").refit({}), Error);
    CHECK_THROWS_AS(specimen("link").scaled({1, 0, 1}), Error);
}

TEST_CASE("A bad argument gets a status") {
    const Shape& box = specimen("box");
    std::vector<Contact> found;
    for (const Pose& bad : {Pose{Vec3(0), {0, 0, 0, 0}}, Pose{Vec3(not_a_number)}}) {
        CHECK(distance(box, {}, box, bad).status == Status::invalid_pose);
        CHECK(collide(box, bad, box, {}).status == Status::invalid_pose);
        CHECK(closest(box, bad, Vec3(0)).status == Status::invalid_pose);
        CHECK(contacts(box, {}, box, bad, found).status == Status::invalid_pose);
    }
    for (const double bad : {-1.0, not_a_number}) {
        CHECK(distance(box, {}, box, {}, {.tolerance = bad}).status == Status::invalid_argument);
        CHECK(collide(box, {}, box, {}, {.clearance = bad}).status == Status::invalid_argument);
        CHECK(closest(box, {}, Vec3(0), {.tolerance = bad}).status == Status::invalid_argument);
        CHECK(contacts(box, {}, box, {}, found, {.margin = bad}).status == Status::invalid_argument);
    }
}

TEST_CASE("A shape knows its size, and whether it is closed") {
    const ShapeInfo& torus = specimen("torus").info();
    CHECK(torus.size == Approx(glm::length(Vec3(2.2, 2.2, 0.6))).epsilon(1e-6));
    CHECK(torus.bounds.max.x >= 1.1);
    for (const char* name : {"torus", "globe", "mug", "mesh", "tube", "washer", "spindle"})
        CHECK(specimen(name).info().closed);
    for (const char* name : {"creased cube", "bicubic", "cusp", "mixed"})
        CHECK_FALSE(specimen(name).info().closed);
    CHECK(specimen("washer").info().dimension == 2);
}

TEST_CASE("A refit answers as a new build does") {
    Dice dice(14);
    for (const Specimen& one : zoo()) {
        INFO(one.name);
        std::vector<Vec3> points = one.shape.control_points();
        for (Vec3& point : points)
            point += 0.2 * Vec3(std::sin(3 * point.y), point.x * point.y, point.z * point.x);
        const Shape refit = one.shape.refit(points);
        CHECK(refit.control_points() == points);
        const Shape built(std::vector(refit.parts().begin(), refit.parts().end()));
        for (int round = 0; round < 6; ++round) {
            const Pose pose = dice.pose(3);
            const Distance quick = distance(refit, {}, specimen("link"), pose);
            const Distance slow = distance(built, {}, specimen("link"), pose);
            CHECK(quick.lower <= slow.upper);
            CHECK(slow.lower <= quick.upper);
        }
    }
}

TEST_CASE("Unequal factors make a sphere an ellipsoid") {
    const Shape ellipsoid = Shape(Sphere{}).scaled({1, -2, 3});
    for (int axis = 0; axis < 3; ++axis) {
        Vec3 point{0};
        point[axis] = 5;
        CHECK(closest(ellipsoid, {}, point).upper == Approx(4 - axis).margin(1e-5));
    }
    CHECK(closest(ellipsoid, {}, {0, 1.9, 0}).inside);
}

TEST_CASE("Spot and the creased rook are small") {
    const auto folder = shared_path("data/cages");
    if (!folder) return;
    CHECK(load_shape(*folder / "spot.obj").info().bytes <= 1'500'000);
    CHECK(load_shape(*folder / "opensubdiv/catmark_rook.obj").info().bytes <= 5'000'000);
}

}  // namespace
}  // namespace sleve::test
