// Parts in their seats, where no short move may part them.
#include "tests/contact/poses.hpp"

namespace sleve::test {
namespace {

Shape peg(double radius) { return Shape(revolved(polyline({{0, -2}, {radius, -2}, {radius, 2}, {0, 2}}))); }
Shape bush() { return Shape(revolved(polyline({{0.5, -1}, {1, -1}, {1, 1}, {0.5, 1}, {0.5, -1}}))); }

bool has(const std::vector<Contact>& found, const Vec3& normal, double distance, double z) {
    return std::ranges::any_of(found, [&](const Contact& contact) {
        return glm::dot(contact.normal, normal) > 0.999 && std::abs(contact.distance - distance) < 2e-5 &&
               std::abs(contact.point_a.z - z) < 1e-3;
    });
}

TEST_CASE("A peg pressed along a bore is held at both ends") {
    Dice dice(61);
    for (int round = 0; round < 4; ++round) {
        const Vec3 way = turn_about(upward, dice.between(0, 7)) * Vec3(1, 0, 0);
        const auto found = converged_contacts(
            bush(), peg(0.49), {0.015 * way, turn_about(upward, dice.between(0, 7))}, {.tolerance = 1e-5});
        CHECK(has(found, -way, -0.005, 1));
        CHECK(has(found, -way, -0.005, -1));
        CHECK(found.at(0).distance > -0.00502);
    }
}

TEST_CASE("A peg that is jammed aslant is pushed upright, and not out of its bore") {
    const double angle = 0.012;
    const auto found =
        converged_contacts(bush(), peg(0.49), {Vec3(0), turn_about({0, 1, 0}, angle)}, {.tolerance = 1e-5});
    const double gap = 0.5 * std::cos(angle) - std::sin(angle) - 0.49;
    CHECK(has(found, {-1, 0, 0}, gap, 1));
    CHECK(has(found, {1, 0, 0}, gap, -1));
    CHECK(found.at(0).distance > gap - 2e-5);
}

TEST_CASE("A block in a slot that it fits exactly, or does not, meets both walls") {
    const Shape slot({Box{{1, 2, 2}, {{-1.5, 0, 0}}}, Box{{1, 2, 2}, {{1.5, 0, 0}}}});
    const double excess = GENERATE(0.0, 1e-3);
    const auto found = converged_contacts(slot, Shape(Box{{0.5 + excess, 0.4, 0.3}}), {{0, 0.1, 0.2}});
    CHECK(found.size() == 8);
    for (const double side : {1.0, -1.0}) {
        CHECK(has(found, {side, 0, 0}, -excess, 0.5));
        CHECK(has(found, {side, 0, 0}, -excess, -0.1));
    }
}

TEST_CASE("A peg that fits its bore exactly, or is too fat, is held all round", "[slow]") {
    const double excess = GENERATE(0.0, 1e-3);
    std::vector<Contact> found;
    contacts(bush(), {}, peg(0.5 + excess), {Vec3(0), turn_about(upward, 0.3)}, found, {.tolerance = 1e-4});
    for (int k = 0; k < 8; ++k) {
        const Vec3 way = turn_about(upward, k * pi / 4) * Vec3(1, 0, 0);
        CHECK(std::ranges::any_of(
            found, [&](const Contact& contact) { return glm::dot(contact.normal, way) > 0.5; }));
    }
    for (const Contact& contact : found) CHECK(contact.distance == Approx(-excess).margin(3e-4 + excess / 4));
}

}  // namespace
}  // namespace sleve::test
