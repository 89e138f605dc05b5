// A refit against a new build of its own parts, where the move changes what the shape is.
#include <catch2/catch.hpp>

#include "tests/model/blocks.hpp"

namespace sleve::test {
namespace {

void check_refit(const Mesh& before, const std::vector<Vec3>& after, Dice& dice) {
    const Shape refit = Shape(before).refit(after);
    const Shape built(refit.parts()[0]);
    CHECK(refit.info().closed == built.info().closed);
    CHECK(refit.info().size == Approx(built.info().size).epsilon(1e-6));
    if (built.info().closed)
        CHECK(mass_properties(refit).volume == Approx(mass_properties(built).volume).epsilon(1e-12));
    const Shape ball(Sphere{.radius = 0.2});
    const Shape room(Box{Vec3(3)});
    CHECK(collide(refit, {}, room, {}).verdict == collide(built, {}, room, {}).verdict);
    for (int k = 0; k < 20; ++k) {
        const Vec3 point = dice.point(1.5);
        const Closest quick = closest(refit, {}, point);
        const Closest truth = closest(built, {}, point);
        CHECK((quick.lower <= truth.upper && truth.lower <= quick.upper && quick.inside == truth.inside));
        std::array<std::vector<Contact>, 2> found;
        contacts(refit, {}, ball, {point}, found[0]);
        contacts(built, {}, ball, {point}, found[1]);
        REQUIRE(found[0].empty() == found[1].empty());
        if (!found[0].empty()) CHECK(found[0][0].distance == Approx(found[1][0].distance).margin(1e-5));
    }
}

template <class Move>
void check_both_ways(const Mesh& mesh, Move move) {
    Dice dice(1);
    Mesh moved = mesh;
    for (std::size_t k = 0; k < moved.points.size(); ++k) move(k, moved.points[k], dice);
    check_refit(mesh, moved.points, dice);
    check_refit(moved, mesh.points, dice);
}

TEST_CASE("a refit cuts polygons that are no longer flat or convex") {
    check_both_ways(cube<Mesh>(), [](std::size_t, Vec3& point, Dice& dice) { point += dice.point(0.4); });
    check_both_ways(prism<Mesh>(letter_l),
                    [](std::size_t k, Vec3& point, Dice&) { point = Vec3(letter_l[(k + 2) % 6], point.z); });
}

TEST_CASE("a refit opens and closes welds, and turns components over") {
    check_both_ways(as_soup(cube<Mesh>()),
                    [](std::size_t k, Vec3& point, Dice&) { point.z += k >= 20 ? 10 : 0; });
    Mesh hollow = cube<Mesh>();
    add_box(hollow, Vec3(0.5));
    check_both_ways(hollow, [](std::size_t, Vec3& point, Dice&) { point.x = -point.x; });
    check_both_ways(hollow, [](std::size_t k, Vec3& point, Dice&) { point.x += k >= 8 ? 0.8 : 0; });
}

TEST_CASE("a sweep deforms between refits whose quads are cut differently") {
    const Shape flat(Mesh{{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}, {4}, {0, 1, 2, 3}});
    const Shape folded = flat.refit(std::vector<Vec3>{{0, 0, 1}, {1, 0, 0}, {1, 1, 1}, {0, 1, 0}});
    const Shape level = flat.refit(flat.control_points());
    // The diagonal rises to 1, where a bilinear quad's middle would stop at 1/2.
    const Shape ball(Sphere{{0.5, 0.5, 0.9}, 0.1});
    REQUIRE(closest(folded, {}, {0.5, 0.5, 1}).upper < 1e-5);
    for (const Shape* start : {&flat, &level, &flat}) {
        const Sweep found = sweep(*start, {.deformed = &folded}, ball, {});
        CHECK(found.impact == Impact::hit);
        CHECK(found.time == Approx(0.8).margin(1e-4));
    }
    CHECK(sweep(folded, {.deformed = &flat}, Shape(Sphere{{0.5, 0.5, 0.2}, 0.1}), {}).impact == Impact::hit);
    const Shape stranger(folded.parts()[0]);
    CHECK(sweep(flat, {.deformed = &stranger}, ball, {}).status == Status::invalid_argument);
}

}  // namespace
}  // namespace sleve::test
