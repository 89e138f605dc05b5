// Contacts with a host's loose triangles.
#include "tests/contact/poses.hpp"

namespace sleve::test {
namespace {

using Corners = std::array<Vec3, 3>;

std::vector<Corners> terrain(double height) {
    const auto at = [&](int i, int j) { return Vec3(i, j, height * std::sin(1.3 * i + 0.7 * j * j)) * 0.7; };
    std::vector<Corners> triangles;
    for (int i = -4; i < 4; ++i) {
        for (int j = -4; j < 4; ++j) {
            // The two wind opposite ways.
            triangles.push_back({at(i, j), at(i + 1, j), at(i + 1, j + 1)});
            triangles.push_back({at(i, j), at(i, j + 1), at(i + 1, j + 1)});
        }
    }
    return triangles;
}

Shape mesh_of(const std::vector<Corners>& triangles) {
    Mesh mesh;
    for (const Corners& triangle : triangles) {
        for (const Vec3& corner : triangle) {
            mesh.indices.push_back(static_cast<int>(mesh.points.size()));
            mesh.points.push_back(corner);
        }
        mesh.face_sizes.push_back(3);
    }
    return Shape(mesh);
}

TEST_CASE("No edge of a flat floor of loose triangles catches a sliding box or ball") {
    const std::vector<Corners> floor = terrain(0);
    const double gap = GENERATE(1e-3, 0.0, -1e-3, -0.1);
    Cache cache;
    for (const auto& [shape, count] : {std::pair{Shape(Box{{0.5, 0.4, 0.3}}), 4U}, {Shape(globe(0.3)), 1U}}) {
        for (int step = 0; step < 40; ++step) {
            CAPTURE(gap, count, step);
            std::vector<Contact> found;
            const Pose pose{{0.05 * step - 1, 0.02 * step, 0.3 + gap},
                            turn_about(upward, std::floor(step / 20.0) * 0.03 * step)};
            CHECK(contacts(shape, pose, floor, {}, found, {.margin = 0.02, .cache = &cache}).status ==
                  Status::converged);
            CHECK(found.size() == count);
            for (const Contact& contact : found) {
                CHECK(contact.normal.z < -0.99999);
                CHECK(contact.distance == Approx(gap).margin(2e-6));
            }
        }
    }
}

TEST_CASE("Loose triangles are as near as the same mesh, and name the place") {
    const std::vector<Corners> hills = terrain(0.4);
    const Shape mesh = mesh_of(hills);
    const Shape& mug = specimen("mug");
    Dice dice(81);
    for (int round = 0; round < 40; ++round) {
        const Pose pose = at_gap(mesh, mug, {dice.point(1) + 4.0 * upward, dice.rotation()}, 5e-3);
        std::vector<Contact> found;
        contacts(mug, pose, hills, {}, found, {.margin = 0.01});
        REQUIRE_FALSE(found.empty());
        CHECK(found[0].distance == Approx(5e-3).margin(1e-5));
        const Location& place = found[0].location_b;
        const auto& [p, q, r] = hills.at(static_cast<std::size_t>(place.face));
        CHECK(glm::distance(p + place.u * (q - p) + place.v * (r - p), found[0].point_b) < 1e-5);
    }
}

TEST_CASE("No triangles have no contacts, those with no area do no harm, and bad ones are refused") {
    const Shape ball(Sphere{});
    std::vector<Contact> found;
    CHECK(contacts(ball, {}, std::span<const Corners>(), {}, found).status == Status::converged);
    CHECK(found.empty());
    std::vector<Corners> thin{{0.9 * upward, 0.9 * upward, 0.9 * upward},
                              {Vec3(-1, 0, -0.8), Vec3(1, 0, -0.8), Vec3(3, 0, -0.8)}};
    contacts(ball, {}, thin, {}, found);
    REQUIRE(found.size() == 2);
    CHECK(found[0].distance == Approx(-0.2));
    CHECK(found[1].distance == Approx(-0.1));
    thin[0][1].x = std::nan("");
    CHECK(contacts(ball, {}, thin, {}, found).status == Status::invalid_argument);
}

}  // namespace
}  // namespace sleve::test
