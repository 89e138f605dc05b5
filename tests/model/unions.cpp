// The mass of pieces that overlap, against closed forms.
#include <catch2/catch.hpp>

#include "tests/model/blocks.hpp"

namespace sleve::test {
namespace {

double volume_of(std::vector<Part> parts) { return mass_properties(Shape(std::move(parts))).volume; }

/// What two balls of radius 1 share.
double lens(double apart) { return pi * (4 + apart) * (2 - apart) * (2 - apart) / 12; }

TEST_CASE("boxes on a grid have the mass of the cells that they cover") {
    Dice dice(1);
    for (int round = 0; round < 40; ++round) {
        constexpr int side = 4;
        std::array<bool, 64> covered{};
        const auto cell = [](std::size_t k) {
            return Vec3(k % side, k / side % side, k / side / side) + 0.5;
        };
        const Quat turn = round % 4 == 0 ? Quat(1, 0, 0, 0) : dice.rotation();
        std::vector<Part> parts;
        for (int box = 0; box < 4; ++box) {
            Vec3 low, high;
            for (int axis = 0; axis < 3; ++axis) {
                const int from = dice.whole(0, side - 1);
                low[axis] = from;
                high[axis] = dice.whole(from + 1, side);
            }
            for (std::size_t k = 0; k < covered.size(); ++k)
                covered[k] |= glm::clamp(cell(k), low, high) == cell(k);
            Mesh mesh;
            add_box(mesh, (high - low) / 2.0, {turn * ((low + high) / 2.0), turn});
            parts.emplace_back(with_random_winding(round % 2 == 0 ? mesh : as_triangles(mesh, dice), dice));
        }
        double volume = 0;
        Vec3 sum{0};
        double squares = 0;
        for (std::size_t k = 0; k < covered.size(); ++k) {
            if (!covered[k]) continue;
            volume += 1;
            sum += cell(k);
            squares += glm::dot(cell(k), cell(k)) + 0.25;
        }
        const MassProperties mass = mass_properties(Shape(parts));
        CAPTURE(round);
        CHECK(mass.volume == Approx(volume).epsilon(1e-11));
        CHECK(glm::distance(mass.center, turn * sum / volume) < 1e-10);
        CHECK(mass.inertia[0][0] + mass.inertia[1][1] + mass.inertia[2][2] ==
              Approx(2 * (squares - glm::dot(sum, sum) / volume)).epsilon(1e-10));
    }
}

TEST_CASE("a cube that pokes an edge out of another adds a prism") {
    for (const double x : {0.45, 0.6, 0.7}) {
        Mesh mesh = cube<Mesh>();
        add_box(mesh, Vec3(0.5), {{x, 0, 0}, glm::angleAxis(pi / 4, Vec3(0, 0, 1))});
        const double out = x + std::sqrt(0.5) - 1;
        CHECK(volume_of({mesh}) == Approx(8 + out * out).epsilon(1e-12));
    }
}

TEST_CASE("a bar through a hollow box fills part of its cavity") {
    Mesh mesh = cube<Mesh>();
    add_box(mesh, Vec3(0.5));
    add_box(mesh, {0.25, 0.25, 2});
    CHECK(volume_of({mesh}) == Approx(7 + 3 * 0.25).epsilon(1e-12));
}

TEST_CASE("curved pieces that overlap have the mass of their union") {
    const double ball = 4 * pi / 3;
    Surface moved = globe(1);
    for (Vec3& point : moved.points) point.x += 1.2;
    const MassProperties pair = mass_properties(Shape({Part(globe(1)), Part(moved)}));
    CHECK(pair.volume == Approx(2 * ball - lens(1.2)).epsilon(1e-4));
    CHECK(glm::distance(pair.center, Vec3(0.6, 0, 0)) < 1e-4);
    CHECK(volume_of({Sphere{}, Sphere{{0, 0.5, 0}}}) == Approx(2 * ball - lens(0.5)).epsilon(1e-4));
    CHECK(volume_of({Sphere{}, Sphere{}}) == Approx(ball).epsilon(1e-4));
    CHECK(volume_of({Sphere{{0, 0, 2}}, Box{Vec3(2)}}) == Approx(64 + ball / 2).epsilon(1e-4));
    // Two cylinders at a right angle share 16/3.
    CHECK(volume_of({Capsule{{-2, 0, 0}, {2, 0, 0}}, Capsule{{0, -2, 0}, {0, 2, 0}}}) ==
          Approx(2 * (4 * pi + ball) - 16.0 / 3).epsilon(1e-4));
    CHECK(volume_of({cube<Cage>(), Box{Vec3(1)}}) == Approx(8).epsilon(1e-4));
    CHECK(volume_of({Sphere{}, Sphere{{1.5, 1.5, 0}}}) == Approx(2 * ball).epsilon(1e-13));
}

TEST_CASE("a disc that overlaps a region adds only the rest of it") {
    CHECK(volume_of({circle({0, 0}, 1), Sphere{{1, 0, 0}}}) ==
          Approx(4 * pi / 3 + std::sqrt(0.75)).epsilon(1e-4));
}

}  // namespace
}  // namespace sleve::test
