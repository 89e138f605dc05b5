// Contacts between two shapes, with the faults that are reported against other engines.
#include <set>

#include "tests/engine/zoo.hpp"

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

void check_all(const std::vector<Contact>& found, std::size_t count, const Vec3& normal, double distance) {
    CHECK(found.size() == count);
    for (const Contact& contact : found) {
        CHECK(glm::distance(contact.normal, normal) < 1e-6);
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
    check_all(inside, 1, up, -0.5);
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

}  // namespace
}  // namespace sleve::test
