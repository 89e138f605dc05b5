#include <set>

#include "tests/motion/solids.hpp"

namespace sleve::test {
namespace {

using Contacts = std::vector<Contact>;

Contacts touch(const Shape& shape, const Convex& solid, const Pose& pose, double margin = 0,
               const Pose& of_shape = {}) {
    Contacts found;
    const Report report =
        contacts(shape, of_shape, solid, pose, found, {.tolerance = fine, .margin = margin});
    CHECK(report.status == Status::converged);
    std::set<std::uint64_t> ids;
    for (const Contact& contact : found) ids.insert(contact.id);
    CHECK(ids.size() == found.size());
    return found;
}

void expect_level(const Contacts& found, std::size_t count, const Vec3& normal, double distance) {
    CHECK(found.size() == count);
    for (const Contact& contact : found) {
        CHECK(glm::distance(contact.normal, normal) < 1e-5);
        CHECK(std::abs(contact.distance - distance) <= fine);
    }
}

/// Floors whose top is z = 0 round the origin: with no seam, with seams of each kind, and a sheet.
std::vector<Shape> floors() {
    Cage sheet;
    for (int k = 0; k < 5; ++k) {
        for (const double step : {0.0, 0.5}) {
            const double angle = 0.4 * half_turn * (k + step);
            sheet.points.emplace_back(9 * std::cos(angle), 9 * std::sin(angle), 0);
        }
        sheet.face_sizes.push_back(4);
        sheet.indices.insert(sheet.indices.end(), {10, 2 * k, 2 * k + 1, (2 * k + 2) % 10});
    }
    sheet.points.emplace_back(0);
    return {Shape(HalfSpace{}), Shape(Box{{500, 500, 1}, {-up}}),
            Shape({Box{{4, 4, 1}, {{-4, 0, -1}}}, Box{{4, 4, 1}, {{4, 0, -1}}}}),
            Shape(Mesh{{{-5, -5, 0}, {5, -5, 0}, {5, 5, 0}, {-5, 5, 0}}, {3, 3}, {0, 1, 2, 0, 2, 3}}),
            Shape(sheet)};
}

/// A solid, and the same as a shape.
struct Twin {
    const Convex& solid;
    Shape shape;
};

std::vector<Twin> twins() {
    static const std::vector<Vec3> corners{{-2, -1, 0.5}, {2, -1, -0.5}, {0, 2, 0.2}};
    static const Hull box = brick({0.5, 0.3, 0.2});
    static const Hull triangle(corners);
    static const Hull capsule({-0.5 * up, 0.5 * up}, 0.1);
    static const Round ball(0.3);
    return {{box, Shape(Box{{0.5, 0.3, 0.2}})},
            {triangle, Shape(Mesh{corners, {3}, {0, 1, 2}})},
            {capsule, Shape(Capsule{-0.5 * up, 0.5 * up, 0.1})},
            {ball, Shape(Sphere{.radius = 0.3})}};
}

Shape model(const std::string& name) {
    return name == "globe" ? Shape(unit_globe()) : name == "box" ? Shape(Box{}) : bundled(name);
}

const std::vector<std::string> models{"mug.obj",    "die.obj",      "octopus.obj", "vase.bpt",
                                      "torus.json", "trefoil.json", "globe",       "box"};

}  // namespace

TEST_CASE("convex solids rest on their extreme points, and no seam shows") {
    const Quat lying = glm::angleAxis(half_turn / 2, Vec3(1, 0, 0));
    const Hull blunt({{-1, 0, 0}, {1, 0, 0}, {0, 0.3, 0}, up});
    int number = 0;
    for (const Shape& floor : floors()) {
        Dice dice(8);
        ++number;
        for (int k = 0; k < 12; ++k) {
            CAPTURE(number, k);
            const Pose ground{k % 4 == 3 ? far_away : Vec3(0)};
            const Vec3 place = ground.translation + (k < 2 ? Vec3(0) : Vec3(0.3, 0.3, 0) * dice.point(1));
            const Quat yaw = glm::angleAxis(k < 2 ? 0 : dice.between(-3, 3), up);
            const double gap = k % 3 == 0 ? -1e-4 : k % 3 == 1 ? 0.01 : -0.05;
            const auto rest = [&](const Convex& solid, double height, const Quat& turn) {
                return touch(floor, solid, {place + (height + gap) * up, yaw * turn}, std::max(0.0, 2 * gap),
                             ground);
            };
            const Quat upright{1, 0, 0, 0};
            const Contacts corners = rest(brick(Vec3(1)), 1, upright);
            expect_level(corners, 4, up, gap);
            for (const Contact& corner : corners)
                CHECK(glm::distance(corner.point_a, place) == Approx(std::sqrt(2)));
            expect_level(rest(brick(Vec3(0.5), 0.04), 0.54, upright), 4, up, gap);
            expect_level(rest(blunt, 0, upright), 3, up, gap);
            expect_level(rest(Cylinder(0.5, 1), 1, upright), 4, up, gap);
            const Contacts ends = rest(Cylinder(0.5, 1), 0.5, lying);
            expect_level(ends, 2, up, gap);
            CHECK(glm::distance(ends.front().point_a, ends.back().point_a) == Approx(2));
            expect_level(rest(Round(0.1), 0.1, upright), 1, up, gap);
        }
    }
}

TEST_CASE("shapes rest on a host's triangle and slab by their own extreme points") {
    const Hull triangle({{-20, -20, 0}, {20, -20, 0}, {0, 30, 0}});
    const Hull slab = brick({9, 9, 1});
    for (const double gap : {0.0, -1e-4, -0.2}) {
        CAPTURE(gap);
        const Pose pose{{0.2, 0.1, 1 + gap}, glm::angleAxis(0.4, up)};
        const auto rests = [&](const Shape& shape, std::size_t count) {
            CAPTURE(count);
            expect_level(touch(shape, triangle, {}, 0, pose), count, -up, gap);
            expect_level(touch(shape, slab, {-up}, 0, pose), count, -up, gap);
        };
        rests(Shape(Box{}), 4);
        rests(Shape(Mesh{{{-1, -1, -1}, {1, -1, -1}, {0, 1, -1}, 3.0 * up},
                         {3, 3, 3, 3},
                         {0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3}}),
              3);
        rests(Shape(unit_globe()), 1);
        rests(Shape(Sphere{}), 1);
        rests(Shape(Capsule{{-1, 0, 0}, {1, 0, 0}, 1}), 2);
        const Shape& torus = bundled("torus.json");
        rests(torus.scaled(Vec3(-1 / torus.info().bounds.min.z)), 4);
    }
}

TEST_CASE("a ring that has sunk into a slab has one outline, however it is turned") {
    const Shape& torus = bundled("torus.json");
    const Shape ring = torus.scaled(Vec3(-1 / torus.info().bounds.min.z));
    for (int k = 0; k < 40; ++k) {
        CAPTURE(k);
        const Pose pose{{0.2, 0.1, 0.8}, glm::angleAxis(0.02 * k, up)};
        expect_level(touch(ring, brick({9, 9, 1}), {-up}, 0, pose), 4, -up, -0.2);
    }
}

TEST_CASE("a brick in a hollow stands on its corners, and one in a corner keeps floor and wall") {
    const Surface globe = unit_globe();
    Surface half{.rows = 9, .columns = 3, .knots_u = globe.knots_u};
    for (std::size_t k = 0; k < globe.points.size(); ++k) {
        if (k % 5 < 2) continue;
        half.points.push_back(globe.points[k]);
        half.weights.push_back(globe.weights[k]);
    }
    const Shape bowl(half);
    Dice dice(9);
    for (const double size : {0.01, 0.03, 0.05, 0.1, 0.3}) {
        for (int k = 0; k < 8; ++k) {
            CAPTURE(size, k);
            const Quat turn = dice.turn(0.1 * k);
            const double depth = 1e-4;
            const double down = std::sqrt((1 + depth) * (1 + depth) - 2 * size * size) - size;
            const Contacts found = touch(bowl, brick(Vec3(size)), {turn * (-down * up), turn});
            CHECK(found.size() == 4);
            for (const Contact& contact : found) {
                CHECK(std::abs(contact.distance + depth) <= fine);
                CHECK(glm::distance(contact.normal, -contact.point_a) < 1e-4);
            }
            // A sheet pushes out on the outside too.
            expect_level(touch(bowl, Hull({Vec3(0)}, size), {turn * (-(1 + size / 2) * up)}), 1, turn * -up,
                         -size / 2);
        }
    }

    const Shape corner(Mesh{{{0, -5, 5}, {0, 5, 5}, {0, -5, 0}, {0, 5, 0}, {5, -5, 0}, {5, 5, 0}},
                            {4, 4},
                            {0, 1, 3, 2, 2, 3, 5, 4}});
    Contacts found = touch(corner, brick(Vec3(1)), {{0.998, 0, 0.999}});
    REQUIRE(found.size() == 8);
    expect_level({found.begin(), found.begin() + 4}, 4, {1, 0, 0}, -0.002);
    expect_level({found.begin() + 4, found.end()}, 4, up, -0.001);
}

TEST_CASE("sweeps and contacts of convex solids agree with the same solids as shapes") {
    const std::string name = GENERATE(from_range(models));
    const Shape shape = model(name);
    Dice dice(10);
    int hits = 0;
    int number = 0;
    for (const Twin& twin : twins()) {
        ++number;
        for (int k = 0; k < 25; ++k) {
            CAPTURE(name, number, k);
            const Motion first = k % 2 == 0 ? Motion() : tumble(dice, Vec3(0), 0.2 * dice.point(1));
            const Vec3 start = 5.0 * dice.direction();
            const Motion second = tumble(dice, start, 0.5 * dice.point(1));
            const Sweep expected = sweep(shape, first, twin.shape, second, {.tolerance = fine});
            const Sweep found = sweep(shape, first, twin.solid, second, {.tolerance = fine});
            CHECK(found.status == Status::converged);
            CHECK(found.impact == expected.impact);
            CHECK(std::abs(found.time - expected.time) < 1e-4);
            if (expected.impact != Impact::hit) continue;
            ++hits;

            const Pose pose_a = pose_at(first, expected.time);
            for (const double shift : {1e-2, 1e-5, -1e-4, -5e-3}) {
                CAPTURE(shift);
                Pose pose_b = pose_at(second, expected.time);
                pose_b.translation += shift * expected.normal;
                const Contacts near = touch(shape, twin.solid, pose_b, 0.02, pose_a);
                REQUIRE_FALSE(near.empty());
                if (shift < 0) {
                    // Moving out by the depth leaves that contact just touching.
                    CHECK(near[0].distance < 0);
                    CHECK(near[0].distance > 1.5 * shift);
                    pose_b.translation -= (near[0].distance - 1e-5) * near[0].normal;
                }
                const Distance apart = distance(shape, pose_a, twin.shape, pose_b, {.tolerance = fine / 10});
                // Backing away from one limb can run into another.
                if (shift > 0 || near.size() == 1)
                    CHECK(std::abs(apart.upper - (shift > 0 ? std::max(0.0, near[0].distance) : 1e-5)) <=
                          fine);
            }
        }
    }
    CHECK(hits > 50);
}

TEST_CASE("a deep overlap with a convex solid pushes the nearest way out") {
    const Hull small = brick(Vec3(0.1));
    expect_level(touch(Shape(Box{}), small, {{0.1, 0.2, 0.6}}), 4, up, -0.5);
    expect_level(touch(Shape(HalfSpace{}), small, {-7.0 * up}), 4, up, -7.1);
    expect_level(touch(Shape(Box{{1, 1, 0.01}}), small, {0.02 * up}), 4, up, -0.09);
    expect_level(touch(Shape(Box{Vec3(0.1)}), brick(Vec3(1)), {{0.1, 0.2, 0.6}}), 4, up, -0.5);
    expect_level(touch(Shape(Sphere{.radius = 0.1}), brick({9, 9, 1}), {{3, 2, 0.6}}), 1, up, -0.5);
    expect_level(touch(Shape(unit_globe()), brick(Vec3(3)), {{0.1, 0.2, 1}}), 1, up, -3);
    CHECK(Shape(unit_globe()).info().closed);
    const Contacts inside = touch(Shape(unit_globe()), Round(0.1), {{0.6, 0, 0}});
    REQUIRE(inside.size() == 1);
    CHECK(inside[0].distance == Approx(-0.5).margin(1e-5));
    CHECK(inside[0].normal.x > 0.999);
    Dice dice(13);
    const Shape& die = bundled("die.obj");
    for (int k = 0; k < 60; ++k) {
        const Vec3 center = 0.2 * die.info().size * dice.point(1);
        const Contacts found = touch(die, Round(0.02 * die.info().size), {center});
        REQUIRE_FALSE(found.empty());
        CHECK(found[0].distance < -0.99 * closest(die, {}, center).lower);
    }
}

TEST_CASE("following the deepest contact frees a solid from a deep overlap") {
    const std::string name = GENERATE(from_range(models));
    const Shape shape = model(name);
    Dice dice(11);
    int freed = 0;
    int number = 0;
    for (const Twin& twin : twins()) {
        ++number;
        for (int k = 0; k < 3; ++k) {
            CAPTURE(name, number, k);
            Pose pose{0.7 * dice.point(1), dice.turn()};
            for (int push = 0; push < 12; ++push) {
                const Contacts found = touch(shape, twin.solid, pose);
                REQUIRE(found.empty() ==
                        (collide(shape, {}, twin.shape, pose).verdict == Verdict::separated));
                freed += found.empty();
                if (found.empty()) break;
                pose.translation += (1e-3 - 1.1 * found[0].distance) * found[0].normal;
            }
        }
    }
    // The rest are wedged in hollows that they do not fit.
    CHECK(freed >= 9);
}

TEST_CASE("a rounded die and a mug stand on points all round their middles") {
    const Hull slab = brick({9, 9, 1});
    for (const char* name : {"die.obj", "mug.obj"}) {
        const Shape& shape = bundled(name);
        const Bounds& bounds = shape.info().bounds;
        const Vec3 middle = mass_properties(shape).center;
        for (const double tilt : {0.0, 1e-4, 2e-3}) {
            CAPTURE(name, tilt);
            const Quat turn = glm::angleAxis(tilt, glm::normalize(Vec3(1, 2, 0)));
            const Contacts found = touch(shape, slab, {(bounds.min.z - 1) * up, turn}, 0.01);
            CHECK(found.size() <= 8);
            for (int k = 0; k < 16; ++k) {
                const Vec3 way{std::cos(k * half_turn / 8), std::sin(k * half_turn / 8), 0};
                CHECK(std::any_of(found.begin(), found.end(), [&](const Contact& contact) {
                    return glm::dot(way, contact.point_a - middle) > 0.1;
                }));
            }
            for (const Contact& contact : found) CHECK(glm::distance(contact.normal, turn * -up) < 1e-3);
        }
    }
}

TEST_CASE("points, segments and extreme sizes are solids like any other") {
    for (const double size : {1e-6, 1.0, 1e6}) {
        CAPTURE(size);
        const auto only = [&](const Shape& shape, const Hull& solid, double height) {
            Contacts found;
            CHECK(contacts(shape, {}, solid, {size * height * up}, found, {.margin = size}).status ==
                  Status::converged);
            REQUIRE_FALSE(found.empty());
            return found[0].distance / size;
        };
        const Hull point({Vec3(0)});
        const Hull needle({Vec3(0), size * up});
        const Shape globe = Shape(unit_globe()).scaled(Vec3(size));
        for (const double gap : {0.1, 0.0, -0.1}) {
            CHECK(only(globe, point, 1 + gap) == Approx(gap).margin(1e-5));
            CHECK(only(globe, needle, 1 + gap) == Approx(gap).margin(1e-5));
            CHECK(only(Shape(HalfSpace{}), needle, gap) == Approx(gap).margin(1e-5));
        }
        CHECK(only(Shape(Sphere{.radius = size}), point, 0) == Approx(-1));
        CHECK(only(Shape(Sphere{.radius = 0}), point, 0.5) == Approx(0.5));
    }
}

TEST_CASE("a capsule finds the narrow strips of a nearly sharp crease") {
    Cage cage = cube_cage();
    for (int k = 0; k < 4; ++k) cage.tags.creases.push_back({2 * k, 2 * k + 1, 6.0 + k});
    const Shape shape(cage);
    const std::vector<Twin> all = twins();
    const Twin& capsule = all[2];
    Dice dice(12);
    for (int k = 0; k < 150; ++k) {
        CAPTURE(k);
        const Pose pose{Vec3(k % 2 == 0 ? 1.4 : -1.4, k % 4 < 2 ? 1.4 : -1.4, 0) + 0.1 * dice.point(1),
                        dice.turn()};
        const double apart = distance(shape, {}, capsule.shape, pose, {.tolerance = fine / 10}).upper;
        const Contacts found = touch(shape, capsule.solid, pose, apart + 0.01);
        REQUIRE_FALSE(found.empty());
        CHECK(std::abs(found[0].distance - apart) <= fine);
    }
}

TEST_CASE("a solid that passes under the rim of a sheet does not touch it") {
    const Shape sheet(Mesh{{{-1, -1, 0}, {0, -1, 0}, {0, 1, 0}, {-1, 1, 0}}, {4}, {0, 1, 2, 3}});
    const Hull ramp({{-0.05, 0, -0.06}, {2, 1, 1.99}, {2, -1, 1.99}});
    CHECK(touch(sheet, ramp, {}).empty());
    expect_level(touch(sheet, ramp, {}, 0.01), 2, glm::normalize(Vec3(1, 0, -1)), 0.01 / std::sqrt(2));
}

TEST_CASE("a convex polygon meets a planar shape within the plane") {
    const Shape disc(unit_circle());
    const Hull square({{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}});
    for (const double gap : {0.01, -0.01, -0.5})
        expect_level(touch(disc, square, {{2 + gap, 0.3, 0}}, 0.02), 1, {1, 0, 0}, gap);
    const Shape line(Curve{.points = {{-5, 0, 0}, {5, 0, 0}}, .dimension = 2});
    expect_level(touch(line, square, {{0, -0.9, 0}}), 2, {0, -1, 0}, -0.1);
    CHECK(sweep(disc, {}, square, slide({6, 0.3, 0}, {-2, 0.3, 0})).time == Approx(0.5));
}

TEST_CASE("with a cache, a sliding solid's contacts keep their ids") {
    for (const Shape& floor : floors()) {
        Cache cache;
        Contacts found;
        std::set<std::uint64_t> ids;
        for (int frame = 0; frame < 100; ++frame) {
            const Pose pose{{0.03 * frame - 1.5, 0.01 * frame, 0.999}, glm::angleAxis(0.02 * frame, up)};
            contacts(floor, {}, Cylinder(0.5, 1), pose, found, {.cache = &cache});
            for (const Contact& contact : found) ids.insert(contact.id);
        }
        CHECK(ids.size() == 4);
    }
}

TEST_CASE("a convex solid slides without crawling, and bad ones are refused") {
    const Shape floor(Box{{50, 50, 1}, {-up}});
    const Cylinder drum(0.5, 1);
    const Sweep sliding =
        sweep(floor, {}, drum, slide({-20, 0, 1 + fine}, {20, 3, 1 + fine}), {.tolerance = fine});
    CHECK(sliding.impact == Impact::miss);
    CHECK(sliding.work.pieces < 20);
    CHECK(sweep(Shape(HalfSpace{}), {}, drum, slide(3.0 * up, -up)).time == Approx(0.5));
    CHECK(sweep(floor, {}, drum, slide(0.5 * up, 9.0 * up)).impact == Impact::overlapping);
    CHECK(sweep(floor, {}, drum, {.deformed = &floor}).status == Status::invalid_argument);

    Contacts found;
    for (const Hull& bad : {Hull({Vec3(std::nan(""))}), Hull({up}, -1), Hull({1e30 * up})}) {
        CHECK(contacts(floor, {}, bad, {}, found).status == Status::invalid_argument);
        CHECK(sweep(floor, {}, bad, {}).status == Status::invalid_argument);
    }
    CHECK(contacts(floor, {}, drum, {.rotation = {0, 0, 0, 0}}, found).status == Status::invalid_pose);
    CHECK(contacts(floor, {}, drum, {}, found, {.margin = -1}).status == Status::invalid_argument);
    CHECK(contacts(floor, {}, drum, {}, found, {.budget = 0}).status == Status::budget_exhausted);
}

}  // namespace sleve::test
