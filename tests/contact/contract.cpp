// The contract of docs/contacts.md, with the certified queries and closed forms as judges.
#include "tests/contact/poses.hpp"
#include "tests/support/files.hpp"

namespace sleve::test {
namespace {

const Specimen& any_surface(Dice& dice) {
    static const std::vector<Specimen> some = [] {
        std::vector<Specimen> all;
        for (const char* name : {"link", "mug", "smooth cube", "creased cube", "spindle", "bicubic", "globe",
                                 "torus", "mesh", "tube", "capsule", "box"})
            all.push_back({name, specimen(name)});
        return all;
    }();
    return dice.pick(some);
}

/// Turns a twist about B's origin into the nearest one that opens every contact to `gap`, if there is one.
bool open_all(const std::vector<Contact>& found, const Pose& pose, double gap, Twist& twist) {
    for (int round = 0; round < 200; ++round) {
        bool is_open = true;
        for (const Contact& contact : found) {
            const Vec3 lever = glm::cross(contact.point_b - pose.translation, contact.normal);
            const double lack = gap - contact.distance - glm::dot(contact.normal, twist.linear) -
                                glm::dot(lever, twist.angular);
            if (lack < gap / 100) continue;
            is_open = false;
            twist.linear += lack / (1 + glm::dot(lever, lever)) * contact.normal;
            twist.angular += lack / (1 + glm::dot(lever, lever)) * lever;
        }
        if (is_open) return true;
    }
    return false;
}

Pose after(const Pose& pose, const Twist& twist) {
    const double angle = glm::length(twist.angular);
    return {pose.translation + twist.linear,
            angle > 0 ? turn_about(twist.angular, angle) * pose.rotation : pose.rotation};
}

TEST_CASE("A small move that keeps every contact open leaves the shapes apart", "[slow]") {
    Dice dice(51);
    int moves = 0;
    std::size_t most = 0;
    for (int round = 0; round < 40; ++round) {
        const auto& [name_a, a] = any_surface(dice);
        const auto& [name_b, b] = any_surface(dice);
        Pose pose = touching(a, b, dice, 2e-3).pose;
        // B is drawn towards A, so it rolls on to more and more contacts.
        for (int step = 0; step < 150; ++step) {
            CAPTURE(name_a, name_b, round, step);
            const auto found = converged_contacts(a, b, pose, {.tolerance = 3e-5, .margin = 0.04});
            Twist twist{dice.point(1e-3) - 8e-3 * glm::normalize(pose.translation), dice.point(2e-3)};
            if (!open_all(found, pose, 1.5e-3, twist) ||
                glm::length(twist.linear) + glm::length(twist.angular) > 0.02)
                continue;
            pose = after(pose, twist);
            REQUIRE(are_apart(a, b, pose));
            most = std::max(most, found.size());
            ++moves;
        }
    }
    CHECK(moves > 5000);
    CHECK(most >= 3);
}

TEST_CASE("Shapes that are pushed together are no deeper than the push, and come apart") {
    const double push = GENERATE(1e-4, 3e-3, 0.03, 0.15);
    Dice dice(52);
    for (int round = 0; round < 60; ++round) {
        const auto& [name_a, a] = any_surface(dice);
        const auto& [name_b, b] = any_surface(dice);
        const auto [touch, normal] = touching(a, b, dice, 1e-3);
        Pose pose = moved(touch, -(push + 1e-3) * normal);
        if (are_apart(a, b, pose)) continue;
        CAPTURE(name_a, name_b, push, round);
        auto found = converged_contacts(a, b, pose, {.tolerance = 1e-6, .margin = push});
        REQUIRE_FALSE(found.empty());
        CHECK(found[0].distance <= 0);
        CHECK(found[0].distance >= -1.1 * push);
        for (int step = 0; step < 6 && !are_apart(a, b, pose); ++step) {
            Twist twist;
            open_all(found, pose, push / 10, twist);
            pose = after(pose, twist);
            found = converged_contacts(a, b, pose, {.tolerance = 1e-6, .margin = push});
        }
        CHECK(are_apart(a, b, pose));
    }
}

TEST_CASE("Two boxes are as deep as their separating axes say") {
    Dice dice(53);
    for (int round = 0; round < 200; ++round) {
        const Vec3 half_a = 0.6 + dice.point(0.5);
        const Vec3 half_b = round % 4 == 0 ? half_a : 0.6 + dice.point(0.5);
        Pose pose = dice.pose(round % 8 == 0 ? 0 : 1);
        if (round % 3 == 0) pose.rotation = turn_about(upward, round % 2 * dice.between(0, 3));
        const double depth = depth_of_boxes(half_a, half_b, pose);
        if (depth <= 0) continue;
        CAPTURE(round);
        const auto found = converged_contacts(Shape(Box{half_a}), Shape(Box{half_b}), pose);
        REQUIRE_FALSE(found.empty());
        CHECK(-found[0].distance == Approx(depth).epsilon(1e-3).margin(1e-5));
    }
}

TEST_CASE("Shapes in one place are as deep as they are wide") {
    const auto depth = [](const Shape& shape, const Pose& pose) {
        return -converged_contacts(shape, shape, pose).at(0).distance;
    };
    CHECK(depth(specimen("globe"), {}) == Approx(2).epsilon(1e-3));
    CHECK(depth(specimen("sphere"), {}) == Approx(1.4));
    CHECK(depth(specimen("capsule"), {}) == Approx(0.6).epsilon(1e-4));
    CHECK(depth(specimen("box"), {}) == Approx(0.5));
    const Shape drum(revolved(polyline({{0, -1}, {0.3, -1}, {0.3, 1}, {0, 1}})));
    CHECK(depth(drum, {0.5 * upward}) == Approx(0.6).epsilon(1e-3));
    CHECK(depth(drum, {1.7 * upward}) == Approx(0.3).epsilon(1e-3));
}

TEST_CASE("A model in a floor of any kind is as deep as its lowest point") {
    const Shape plane(HalfSpace{});
    const Mesh sheet{{{-9, -9, 0}, {9, -9, 0}, {9, 9, 0}, {-9, 9, 0}}, {3, 3}, {0, 1, 2, 0, 2, 3}};
    const Shape flush({Box{{5, 9, 5}, {{-5, 0, -5}}}, Box{{5, 7, 4}, {{5, 0, -4}}}});
    const Shape floor = std::array{plane, Shape(sheet), flush}.at(GENERATE(0U, 1U, 2U));
    Dice dice(54);
    for (int round = 0; round < 45; ++round) {
        const auto& [name, model] = any_surface(dice);
        const double depth = dice.pick(std::array{1e-3, 0.02, 0.1});
        Pose pose{5.0 * upward, dice.rotation()};
        // Its lowest point goes to the seam.
        pose =
            moved(pose, dice.point(0.05) * Vec3(1, 1, 0) -
                            distance(plane, {}, model, pose, {.tolerance = 1e-9}).point_b - depth * upward);
        CAPTURE(name, round, depth);
        const auto found = converged_contacts(floor, model, pose);
        REQUIRE_FALSE(found.empty());
        CHECK(-found[0].distance == Approx(depth).epsilon(0.02));
        for (const Contact& contact : found) CHECK(contact.normal.z > 0.999);
    }
}

TEST_CASE("A ring that lies anywhere on one large flat patch is held all round") {
    std::vector<Vec3> points;
    std::vector<int> indices;
    for (int k = 0; k < 16; ++k) {
        const std::div_t place = std::div(k, 4);
        points.emplace_back(place.quot * 16.0 / 3 - 8, place.rem * 16.0 / 3 - 8, 0);
        indices.push_back(k);
    }
    const Shape floor = Shape::from_bicubics(points, indices), ring = load_shape(bundled_model("torus.json"));
    const Vec3 place{GENERATE(0.3, -4.5, 6.0), GENERATE(0.0, 5.0), GENERATE(0.2505, 0.249)};
    const auto found = converged_contacts(floor, ring, {place}, {.tolerance = 3e-5, .margin = 6e-3});
    for (const Vec3& way : {Vec3(1, 0, 0), Vec3(-1, 0, 0), Vec3(0, 1, 0), Vec3(0, -1, 0)})
        CHECK(std::ranges::any_of(
            found, [&](const Contact& contact) { return glm::dot(contact.point_b - place, way) > 0.3; }));
}

TEST_CASE("Contacts keep to their budget, and shapes that overlap always have one") {
    Dice dice(55);
    int exhausted = 0;
    for (int round = 0; round < 60; ++round) {
        const auto& [name_a, a] = dice.pick(zoo());
        const auto& [name_b, b] = dice.pick(zoo());
        const Pose pose = dice.pose(0.8);
        const bool overlap = !are_apart(a, b, pose);
        for (std::int64_t budget = 0; budget < 3000; budget += 1 + 2 * budget) {
            CAPTURE(name_a, name_b, round, budget);
            std::vector<Contact> found;
            const auto [status, work] = contacts(a, {}, b, pose, found, {.margin = 0.01, .budget = budget});
            CHECK(work.pieces <= budget + 8);
            CHECK(work.nodes <= 8 * budget + 64);
            CHECK(work.newton_steps <= 40 * budget + 4000);
            if (overlap) CHECK_FALSE(found.empty());
            for (const Contact& contact : found)
                CHECK(glm::distance(contact.point_a + contact.distance * contact.normal, contact.point_b) <
                      1e-9);
            if (status != Status::budget_exhausted) break;
            ++exhausted;
        }
    }
    CHECK(exhausted > 100);
}

}  // namespace
}  // namespace sleve::test
