// The expected motion, the cap on contacts, and the warm start.
#include "tests/contact/poses.hpp"

namespace sleve::test {
namespace {

Shape room() { return Shape({Box{{3, 3, 1}, {-upward}}, Box{{1, 3, 3}, {{-1, 0, 0}}}}); }

TEST_CASE("Only the side that approaches has a wide margin") {
    const Shape ball(globe(0.5));
    const Pose pose{{0.8, 0, 0.7}};
    CHECK(converged_contacts(room(), ball, pose, {.margin = 0.01, .motion = {0.5 * upward}}).empty());
    CHECK(converged_contacts(room(), ball, pose, {.margin = 0.01, .motion = {-0.15 * upward}}).empty());
    const auto falling = converged_contacts(room(), ball, pose, {.margin = 0.01, .motion = {-0.5 * upward}});
    REQUIRE(falling.size() == 1);
    CHECK(falling[0].distance == Approx(0.2));
    const auto sliding = converged_contacts(room(), ball, pose, {.margin = 0.01, .motion = {{-0.5, 0, 0}}});
    REQUIRE(sliding.size() == 1);
    CHECK(sliding[0].distance == Approx(0.3));
}

TEST_CASE("A turning plank is met at the end that comes down") {
    const auto found = converged_contacts(Shape(HalfSpace{}), Shape(Box{{1, 0.2, 0.1}}), {0.15 * upward},
                                          {.margin = 0.01, .motion = {.angular = {0, 0.1, 0}}});
    REQUIRE(found.size() == 2);
    for (const Contact& contact : found) CHECK(contact.point_b.x == Approx(1));
}

TEST_CASE("A cap keeps the deepest contact, and both floor and wall") {
    const Shape box(Box{Vec3(0.5)});
    const Pose pose{{0.498, 0, 0.499}};
    for (const std::size_t count : {1U, 2U, 5U}) {
        const auto found = converged_contacts(room(), box, pose, {.max_contacts = count});
        REQUIRE(found.size() == count);
        CHECK(found.front().distance == Approx(-0.002));
        CHECK(found.back().normal.z == Approx(count > 1 ? 1 : 0).margin(1e-9));
    }
    std::vector<Contact> found;
    CHECK(contacts(box, {}, box, {}, found, {.max_contacts = 0}).status == Status::invalid_argument);
    CHECK(contacts(box, {}, box, {}, found, {.motion = {Vec3(std::nan(""))}}).status ==
          Status::invalid_argument);
}

TEST_CASE("A warm query misses nothing as shapes slide, turn and meet anew") {
    Dice dice(71);
    Work warm_work;
    Work cold_work;
    for (int round = 0; round < 24; ++round) {
        const Shape& a = specimen(dice.pick(std::array{"mug", "link", "half-space", "creased cube"}));
        const Shape& b = specimen(dice.pick(std::array{"mug", "link", "smooth cube", "box"}));
        auto [pose, normal] = touching(a, b, dice, 0.013);
        const Quat turn = turn_about(dice.direction(), 1e-4);
        const Vec3 step = dice.point(1e-4) - 3e-4 * normal;
        Cache cache;
        for (int frame = 0; frame < 60; ++frame) {
            pose = {pose.translation + step, turn * pose.rotation};
            std::vector<Contact> warm;
            std::vector<Contact> cold;
            warm_work.nodes +=
                contacts(a, {}, b, pose, warm, {.tolerance = 2e-5, .margin = 0.01, .cache = &cache})
                    .work.nodes;
            cold_work.nodes += contacts(a, {}, b, pose, cold, {.tolerance = 2e-5, .margin = 0.01}).work.nodes;
            CAPTURE(round, frame);
            if (cold.empty() || cold[0].distance > 0.0099) continue;
            REQUIRE_FALSE(warm.empty());
            CHECK(warm[0].distance == Approx(cold[0].distance).margin(6e-5));
        }
    }
    CHECK(2 * warm_work.nodes < cold_work.nodes);
}

}  // namespace
}  // namespace sleve::test
