// Contacts between two shapes, with the faults that are reported against other engines.
#include <set>
#include <sleve/io.hpp>

#include "tests/engine/zoo.hpp"
#include "tests/support/files.hpp"

namespace sleve::test {
namespace {

constexpr Vec3 up{0, 0, 1};

std::vector<Contact> contacts_of(const Shape& a, const Pose& pose_a, const Shape& b, const Pose& pose_b,
                                 double margin, Cache* cache = nullptr) {
    std::vector<Contact> found;
    CHECK(
        contacts(a, pose_a, b, pose_b, found, {.tolerance = 1e-7, .margin = margin, .cache = cache}).status ==
        Status::converged);
    return found;
}

void check_all(const std::vector<Contact>& found, std::size_t count, const Vec3& normal, double distance,
               double normal_error = 1e-6) {
    CHECK(found.size() == count);
    for (const Contact& contact : found) {
        CHECK(glm::distance(contact.normal, normal) < normal_error);
        CHECK(contact.distance == Approx(distance).margin(1e-7));
    }
}

/// A common placement, which results must not depend on.
Pose any_place() { return {Vec3(GENERATE(0.0, 1e6))}; }

TEST_CASE("Boxes face to face touch at four corners") {
    const Pose place = any_place();
    const Shape box = GENERATE(Shape(Box{Vec3(1)}), Shape(cube<Mesh>()));
    const double gap = GENERATE(-1e-4, 0.0);
    const auto found = contacts_of(box, place, box, then({(2 + gap) * up}, place), 0);
    check_all(found, 4, up, gap);
    Vec3 sum{0};
    for (const Contact& contact : found) {
        const Vec3 corner = contact.point_a - place.translation;
        CHECK(glm::distance(glm::abs(corner), Vec3(1)) < 1e-6);
        sum += corner;
    }
    CHECK(glm::distance(sum, 4.0 * up) < 1e-6);
}

TEST_CASE("A ball that crosses the seam of flush boxes sees only vertical normals") {
    const Pose place = any_place();
    const Shape floor({Part(Box{Vec3(1), {{-1, 0, -1}}}), Part(Box{Vec3(1), {{1, 0, -1}}})});
    const Shape ball = GENERATE(Shape(Sphere{Vec3(0), 0.1}), Shape(globe(0.1)));
    for (int step = -20; step <= 20; ++step) {
        CAPTURE(step);
        check_all(contacts_of(floor, place, ball, then({{0.005 * step, 0.3, 0.099}}, place), 0.02), 1, up,
                  -0.001);
    }
}

TEST_CASE("A ball in a bowl has one contact with the true normal, across seams and poles") {
    const Shape bowl(Surface{[] {
        Curve arc = planar({{0, -2}, {2, -2}, {2, 0}});
        arc.weights = {1, std::sqrt(0.5), 1};
        return revolved(arc);
    }()});
    const Shape ball(globe(0.5));
    const double gap = GENERATE(1e-3, -1e-3);
    Dice dice(8);
    for (int step = 0; step < 40; ++step) {
        CAPTURE(gap, step);
        const Vec3 way =
            turn_about(up, step * pi / 8) * Vec3(std::sin(0.03 * step), 0, -std::cos(0.03 * step));
        const Pose pose{(1.5 - gap) * way, step % 2 == 0 ? Pose{}.rotation : dice.pose(0).rotation};
        const auto found = contacts_of(bowl, {}, ball, pose, 0.01);
        REQUIRE(found.size() == 1);
        CHECK(glm::distance(found[0].normal, -way) < (step == 0 ? 3e-3 : 1e-4));
        CHECK(found[0].distance == Approx(gap).margin(1e-6));
    }
}

TEST_CASE("Line contact gives both ends") {
    const Shape roller = GENERATE(Shape(Capsule{{0, 0, -1}, {0, 0, 1}, 0.3}),
                                  Shape(revolved(polyline({{0, -1}, {0.3, -1}, {0.3, 1}, {0, 1}}))));
    const Shape floor = GENERATE(Shape(HalfSpace{}), Shape(Box{{3, 3, 1}, {-up}}));
    const auto found =
        contacts_of(floor, {}, roller,
                    then({Vec3(0), turn_about(up, 0.3)}, {0.299 * up, turn_about({0, 1, 0}, pi / 2)}), 0.01);
    check_all(found, 2, up, -0.001);
    CHECK(glm::distance(found.front().point_a, found.back().point_a) == Approx(2).margin(1e-3));
}

TEST_CASE("A box in a corner touches floor and wall") {
    const Shape room({Part(Box{{3, 3, 1}, {-up}}), Part(Box{{1, 3, 3}, {{-1, 0, 0}}})});
    const auto found = contacts_of(room, {}, Shape(Box{Vec3(0.5)}), {{0.499, 0, 0.499}}, 0.01);
    const auto along = [&](const Vec3& normal) {
        return std::count_if(found.begin(), found.end(),
                             [&](const Contact& one) { return glm::dot(one.normal, normal) > 0.9999; });
    };
    CHECK(along(up) == 4);
    CHECK(along({1, 0, 0}) == 4);
    CHECK(found.size() == 8);
}

TEST_CASE("Separate regions each have a contact") {
    const auto found =
        contacts_of(specimen("torus"), {}, specimen("capsule"), {0.599 * up, turn_about(up, 0.2)}, 0.01);
    check_all(found, 2, up, -0.001);
    CHECK(glm::distance(found.front().point_a, found.back().point_a) == Approx(1.6).margin(1e-3));
}

TEST_CASE("A sheet pushes from both sides") {
    const Shape sheet(Surface{2, 2, {{-2, -2, 0}, {-2, 2, 0}, {2, -2, 0}, {2, 2, 0}}});
    for (const double side : {1.0, -1.0}) {
        check_all(contacts_of(sheet, {}, specimen("globe"), {side * 0.99 * up}, 0), 1, side * up, -0.01);
        check_all(contacts_of(sheet, {}, specimen("sphere"), {side * 0.69 * up}, 0), 1, side * up, -0.01);
    }
}

TEST_CASE("Discs in the plane touch along their centres") {
    const Shape disc(Region{{circle({0, 0}, 0.2)}});
    const Vec3 way{0.6, 0.8, 0};
    check_all(contacts_of(specimen("washer"), {}, disc, {1.19 * way}, 0.01), 1, way, -0.01);
    check_all(contacts_of(specimen("washer"), {}, disc, {Vec3(0.1, 0, 0) + 0.31 * way}, 0.01), 1, -way,
              -0.01);
}

Shape outline(const std::vector<Vec2>& corners) {
    Region region;
    for (std::size_t k = 0; k < corners.size(); ++k)
        region.curves.push_back(planar({corners[k], corners[(k + 1) % corners.size()]}));
    return Shape(region);
}

TEST_CASE("A sunken brick keeps both ends, on a line as on a brick") {
    const Shape brick = outline({{-0.5, -0.25}, {0.5, -0.25}, {0.5, 0.25}, {-0.5, 0.25}});
    for (const Shape& ground : {brick, Shape(planar({{-50, 0.25}, {50, 0.25}}))}) {
        for (const double tilt : {0.0, 1e-4, 2e-3}) {
            const auto found = contacts_of(ground, {}, brick, {{0, 0.496, 0}, turn_about(up, tilt)}, 0);
            REQUIRE(found.size() == 2);
            CHECK(found[0].distance == Approx(-0.004 - tilt / 2).margin(1e-5));
            CHECK(found[1].distance == Approx(-0.004 + tilt / 2).margin(1e-5));
        }
    }
    // An arm that is more than half through still leaves on the side of its body.
    const Shape hook = outline({{-0.3, 0.3}, {-0.3, -0.3}, {0.3, -0.3}, {0.3, -0.2}, {-0.2, -0.2}});
    const auto found = contacts_of(Shape(planar({{-9, 1}, {0, -1}, {9, 1}})), {}, hook, {{-1.4, 0.27, 0}}, 0);
    REQUIRE(!found.empty());
    for (const Contact& contact : found) CHECK(contact.normal.y > 0.99);
}

TEST_CASE("A leaning tip that pokes through a line is pushed back") {
    const std::vector<Vec2> corners{{-0.3, 0.3}, {-0.3, -0.3}, {0.3, -0.3}, {0.3, -0.2}, {-0.2, -0.2}};
    const Shape hook = outline(corners);
    const Shape line(planar({{-30, 0}, {30, 0}}));
    for (int step = 0; step < 628; ++step) {
        const Quat turn = turn_about(up, 0.01 * step);
        double lowest = 0;
        for (const Vec2& corner : corners) lowest = std::min(lowest, (turn * Vec3(corner, 0)).y);
        std::vector<Contact> found;
        contacts(line, {}, hook, {{0, -lowest - 0.015, 0}, turn}, found);
        CAPTURE(step);
        REQUIRE((!found.empty() && found[0].normal.y > 0.99 && std::abs(found[0].distance + 0.015) < 1e-4));
    }
}

/// Whether some contact lies at least that far along each of eight level directions.
bool surrounds(const std::vector<Contact>& found, double reach) {
    for (int k = 0; k < 8; ++k) {
        const Vec3 way = turn_about(up, k * pi / 4) * Vec3(1, 0, 0);
        const auto is_far = [&](const Contact& contact) { return glm::dot(contact.point_a, way) >= reach; };
        if (std::none_of(found.begin(), found.end(), is_far)) return false;
    }
    return true;
}

TEST_CASE("A round foot stands on a few points at its own height") {
    const Shape shape = load_shape(bundled_model(GENERATE("torus.json", "ring.obj", "mug.obj")));
    for (const double tilt : {0.0, 1e-4, 2e-3}) {
        const Pose pose{-shape.info().bounds.min.z * up, turn_about({2, 1, 0}, tilt)};
        const auto found = contacts_of(Shape(HalfSpace{}), {}, shape, pose, 0.006);
        CAPTURE(tilt, found.size());
        CHECK(found.size() <= 6);
        CHECK(surrounds(found, 0.3));
        for (const Contact& contact : found) CHECK(std::abs(contact.distance) < tilt + 1e-4);
    }
}

constexpr double tile = 1 / 1.125;

Shape tiled_floor() {
    Mesh mesh;
    for (int cell = 0; cell < 64; ++cell) {
        for (const int corner : {0, 1, 3, 0, 3, 2}) {
            mesh.indices.push_back(static_cast<int>(mesh.points.size()));
            mesh.points.push_back(tile * Vec3(cell % 8 + corner % 2 - 4, (cell >> 3) + (corner >> 1) - 4, 0));
        }
    }
    mesh.face_sizes.assign(128, 3);
    return Shape(mesh);
}

TEST_CASE("A sunken box keeps the corner that is at a mesh's edge or vertex") {
    const Shape floor = tiled_floor();
    const Vec3 half{0.5, 0.4, 0.25};
    const Shape box(Box{half});
    Dice dice(21);
    for (int round = 0; round < 300; ++round) {
        const double off = dice.pick(std::array{0.0, 1e-9, 1e-5, 1e-3});
        const Vec3 corner{tile + off * dice.between(-1, 1), dice.pick(std::array{off, dice.between(-1, 1)}),
                          dice.pick(std::array{0.0, -1e-6, -1e-4, -5e-3})};
        const Quat turn = turn_about(dice.direction(), dice.pick(std::array{0.0, 1e-3})) *
                          turn_about(up, dice.pick(std::array{0.0, dice.between(0, 6)}));
        const auto found = contacts_of(floor, {}, box, {corner + turn * half, turn}, 0.05);
        CAPTURE(round);
        for (const Contact& contact : found) CHECK(contact.normal.z > 0.999);
        CHECK(found.size() == 4);
    }
}

TEST_CASE("A box on a flat mesh has its four corners, and no sideways normal") {
    const Shape floor = tiled_floor();
    const Shape box(Box{{0.5, 0.4, 0.25}});
    for (const double gap : {0.0, 1e-5}) {
        for (int step = 0; step < 60; ++step) {
            CAPTURE(gap, step);
            check_all(
                contacts_of(floor, {}, box, {{step / 24.0 - 1.9993, step / 60.0 + 0.0004, 0.25 + gap}}, 0.05),
                4, up, gap);
        }
    }
}

TEST_CASE("Shapes within the margin always have a contact", "[slow]") {
    const Shape die = load_shape(bundled_model("die.obj"));
    const Shape box(Box{{0.5, 0.3, 0.2}});
    Dice dice(22);
    Cache cache;
    for (int round = 0; round < 1500; ++round) {
        const Pose pose = at_gap(die, box, {5.0 * dice.direction(), dice.pose(0).rotation}, 0.01);
        CAPTURE(round);
        CHECK_FALSE(contacts_of(die, {}, box, pose, 0.02, round % 2 == 0 ? &cache : nullptr).empty());
        CHECK(contacts_of(die, {}, box, pose, 0.0099, &cache).empty());
    }
}

TEST_CASE("Dice face to face cost few solves") {
    const Shape die = load_shape(bundled_model("die.obj"));
    std::vector<Contact> found;
    const Pose pose{0.9995 * up, turn_about(up, 0.3) * turn_about({1, 0, 0}, pi / 2)};
    CHECK(contacts(die, {}, die, pose, found, {.tolerance = 1e-5, .margin = 0.004}).work.newton_steps < 5000);
    REQUIRE(surrounds(found, 0.25));
    CHECK(found.size() <= 8);
    CHECK(found.front().distance == Approx(-5e-4).margin(1e-5));
    CHECK(found.back().distance < -3e-4);
}

TEST_CASE("Flat feet that stand apart each keep their contacts") {
    const Cage die = std::get<Cage>(load_parts(bundled_model("die.obj")).front());
    std::vector<Part> feet;
    for (const double x : {-2, 0, 2}) {
        Cage foot = die;
        for (Vec3& point : foot.points) point.x += x;
        feet.emplace_back(foot);
    }
    const auto found = contacts_of(Shape(HalfSpace{}), {}, Shape(feet), {0.4995 * up}, 0.004);
    for (const double x : {-2, 0, 2}) {
        const auto is_under = [&](const Contact& contact) { return std::abs(contact.point_a.x - x) < 0.5; };
        CHECK(std::count_if(found.begin(), found.end(), is_under) >= 4);
    }
}

TEST_CASE("A wide margin finds the nearest points, and solves few pairs of patches") {
    const Shape octopus = load_shape(bundled_model("octopus.obj"));
    Dice dice(11);
    std::vector<Contact> found;
    std::int64_t solved = 0;
    constexpr int rounds = 60;
    for (int round = 0; round < rounds; ++round) {
        const Pose pose = at_gap(octopus, octopus, {5.0 * dice.direction(), dice.pose(0).rotation}, 0.05);
        solved += contacts(octopus, {}, octopus, pose, found, {.margin = 0.15}).work.pieces;
        REQUIRE(!found.empty());
        CHECK(found[0].distance == Approx(distance(octopus, {}, octopus, pose).upper).margin(1e-5));
    }
    CHECK(solved < 150 * rounds);
}

TEST_CASE("Deep overlap pushes the shapes apart the right way") {
    Dice dice(9);
    for (const double depth : {0.2, 0.8, 1.5}) {
        for (int round = 0; round < 4; ++round) {
            const Vec3 way = dice.direction();
            const auto found = contacts_of(specimen("globe"), {}, specimen("globe"),
                                           {(2 - depth) * way, dice.pose(0).rotation}, 0);
            REQUIRE(!found.empty());
            CHECK(glm::dot(found[0].normal, way) > 0.95);
            CHECK(found[0].distance == Approx(-depth).epsilon(0.05));
        }
    }
    const auto inside = contacts_of(specimen("mesh"), {}, Shape(globe(0.1)), {{0.1, 0.2, 0.6}}, 0);
    // On a ball of radius r, a tolerance t leaves the normal free by the root of 2 t / r.
    check_all(inside, 1, up, -0.5, 1.5e-3);
}

TEST_CASE("The deepest contact agrees with distance, for every kind of shape") {
    Dice dice(10);
    for (int round = 0; round < 300; ++round) {
        const auto& [name_a, a] = dice.pick(zoo());
        const auto& [name_b, b] = dice.pick(zoo());
        const Pose pose = at_gap(a, b, {5.0 * dice.direction(), dice.pose(0).rotation}, 1e-3);
        const Distance apart = distance(a, {}, b, pose, {.tolerance = 1e-7});
        // A surface with no area has no sides to tell a gap from a depth.
        if (name_a == "no area" || name_b == "no area") continue;
        if (apart.lower == 0 || collide(a, {}, b, pose).verdict != Verdict::separated) continue;
        INFO(name_a + " and " + name_b + ", round " + std::to_string(round));
        const auto found = contacts_of(a, {}, b, pose, 2e-3);
        CHECK(!found.empty());
        if (!found.empty()) CHECK(found[0].distance == Approx(apart.upper).margin(1e-6));
    }
}

TEST_CASE("A cache keeps a sliding contact's id, and changes no result") {
    Cache cache;
    std::set<std::uint64_t> ids;
    const Shape& link = specimen("link");
    Pose pose{{3, 0.2, 0.1}, turn_about({1, 2, 3}, 1)};
    for (int frame = 0; frame < 200; ++frame) {
        pose = at_gap(link, specimen("globe"), then(pose, {Vec3(0), turn_about({0, 1, 1}, 0.002)}), 1e-3);
        const auto warm = contacts_of(link, {}, specimen("globe"), pose, 2e-3, &cache);
        const auto cold = contacts_of(link, {}, specimen("globe"), pose, 2e-3);
        REQUIRE(cold.size() == 1);
        REQUIRE(warm.size() == 1);
        CHECK(warm[0].distance == Approx(cold[0].distance).margin(1e-7));
        ids.insert(warm[0].id);
    }
    CHECK(ids.size() == 1);
}

TEST_CASE("A cache follows shapes that rock and sink into each other, for less work") {
    // Two domes with no thickness, which either may pass through.
    Surface dome{.rows = 4, .columns = 4};
    for (int k = 0; k < 16; ++k) {
        const Vec2 at = Vec2(k % 4, k >> 2) / 1.5 - 1.0;
        dome.points.emplace_back(at, -0.5 * glm::dot(at, at));
    }
    const bool is_sheet = GENERATE(false, true);
    const Shape a = is_sheet ? Shape(dome) : specimen("link");
    const Shape b = is_sheet ? a : specimen("mug");
    Dice dice(41);
    Work warm_work;
    Work cold_work;
    for (int round = 0; round < 12; ++round) {
        const Pose above{{dice.point(0.2) + up}, turn_about({1, 0, 0}, 3.1)};
        Pose pose = at_gap(a, b, is_sheet ? above : dice.pose(3), 5e-4);
        const Distance start = distance(a, {}, b, pose);
        const Quat turn = turn_about(dice.direction(), 5e-4);
        const Pose move{start.point_a - turn * start.point_a - 4e-5 * start.normal, turn};
        Cache cache;
        for (int frame = 0; frame < 30; ++frame, pose = then(pose, move)) {
            const auto deepest = [&](Cache* used, Work& total) {
                std::vector<Contact> found;
                total.newton_steps +=
                    contacts(a, {}, b, pose, found, {.tolerance = 1e-6, .margin = 5e-3, .cache = used})
                        .work.newton_steps;
                REQUIRE_FALSE(found.empty());
                return found[0].distance;
            };
            CAPTURE(is_sheet, round, frame);
            CHECK(deepest(&cache, warm_work) == Approx(deepest(nullptr, cold_work)).margin(2e-6));
        }
    }
    if (!is_sheet) CHECK(2 * warm_work.newton_steps < cold_work.newton_steps);
}

}  // namespace
}  // namespace sleve::test
