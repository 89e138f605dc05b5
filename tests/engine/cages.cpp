// Catmull-Clark limit surfaces against OpenSubdiv's.
#include <sleve/io.hpp>

#include "bench/harness/opensubdiv.hpp"
#include "tests/engine/zoo.hpp"

namespace sleve::test {
namespace {

/// OpenSubdiv's evaluator mistakes Chaikin creases, and crashes where vertices of valence 2 are neighbours.
/// Uniform refinement, which defines the surface, takes both away.
Cage safe_to_evaluate(Cage cage) {
    if (cage.face_sizes.size() < 100) cage = bench::subdivided(cage);
    const auto is_soft = [](const Crease& crease) { return crease.sharpness < infinitely_sharp; };
    while (cage.tags.chaikin_creases &&
           std::any_of(cage.tags.creases.begin(), cage.tags.creases.end(), is_soft)) {
        cage = bench::subdivided(cage);
    }
    return cage;
}

/// The farthest that a sample of OpenSubdiv's surface lies from ours, or outside our bounds, by size.
double worst_stray(const Cage& cage) {
    const Shape shape(cage);
    const Cage reference = safe_to_evaluate(cage);
    const ShapeInfo& info = shape.info();
    Dice dice(1);
    const double per_sheet = 150.0 / static_cast<double>(reference.face_sizes.size());
    double due = 1;
    double worst = -1;
    bench::for_each_limit_sheet(reference, [&](const bench::Sheet& sheet) {
        for (due += per_sheet; due >= 1; due -= 1) {
            // OpenSubdiv only approximates the last 1/128 next to a crease or an extraordinary vertex.
            const Vec2 at = glm::clamp(Vec2(dice.between(-0.2, 1.2), dice.between(-0.2, 1.2)), 0.01, 0.99);
            const Vec3 point = sheet(at);
            const Closest found = closest(shape, {}, point, {.tolerance = 1e-8 * info.size});
            const double outside = glm::length(point - glm::clamp(point, info.bounds.min, info.bounds.max));
            worst = std::max({worst, found.upper / info.size, outside / info.size});
        }
    });
    return worst;
}

/// OpenSubdiv keeps sharpness, and some weights, in single precision.
constexpr double agreement = 1e-7;

TEST_CASE("The limit surface is OpenSubdiv's") {
    for (const char* name : {"mug", "creased cube", "pinched cube", "non-manifold", "spindle"}) {
        INFO(name);
        const double stray = worst_stray(std::get<Cage>(specimen(name).parts()[0]));
        CHECK(stray >= 0);
        CHECK(stray < agreement);
    }
}

TEST_CASE("OpenSubdiv's regression cages have OpenSubdiv's surfaces") {
    const auto folder = shared_path("data/cages/opensubdiv");
    if (!folder) return;
    int count = 0;
    for (const auto& entry : std::filesystem::directory_iterator(*folder)) {
        if (entry.path().extension() != ".obj") continue;
        INFO(entry.path().filename());
        ++count;
        const auto cage =
            std::get<Cage>(load_parts(entry.path(), {.on_warning = [](const std::string&) {}}).at(0));
        int sheets = 0;
        bench::for_each_limit_sheet(safe_to_evaluate(cage), [&](const bench::Sheet&) { ++sheets; });
        if (sheets > 0) {
            CHECK(worst_stray(cage) < agreement);
        } else {
            CHECK_THROWS_WITH(Shape(cage), Catch::Contains("no surface"));
        }
    }
    CHECK(count == 82);
}

TEST_CASE("A result's face and parameters name its point") {
    const auto cage = std::get<Cage>(specimen("mug").parts()[0]);
    Dice dice(2);
    std::vector<Closest> found;
    for (int k = 0; k < 200; ++k) found.push_back(closest(specimen("mug"), {}, dice.point(1)));
    std::vector<int> first_sheet{0};
    for (const int size : cage.face_sizes) first_sheet.push_back(first_sheet.back() + (size == 4 ? 1 : size));
    int index = 0;
    int checked = 0;
    bench::for_each_limit_sheet(cage, [&](const bench::Sheet& sheet) {
        for (const Closest& one : found) {
            const Location& place = one.location;
            if (first_sheet[static_cast<std::size_t>(place.face)] + std::max(0, place.subface) != index)
                continue;
            CHECK(glm::distance(sheet({place.u, place.v}), one.point) < 1e-6);
            ++checked;
        }
        ++index;
    });
    CHECK(checked == 200);
}

TEST_CASE("Refining a cage leaves its distances unchanged") {
    Dice dice(3);
    for (const char* name : {"link", "creased cube", "pinched cube", "non-manifold"}) {
        INFO(name);
        const Shape& coarse = specimen(name);
        const Shape fine(bench::subdivided(bench::subdivided(std::get<Cage>(coarse.parts()[0]))));
        for (int round = 0; round < 40; ++round) {
            const Shape& other = dice.pick(zoo()).shape;
            const Pose pose = dice.pose(3);
            const Distance before = distance(coarse, {}, other, pose, {.tolerance = 1e-7});
            const Distance after = distance(fine, {}, other, pose, {.tolerance = 1e-7});
            CHECK(before.lower <= after.upper + agreement);
            CHECK(after.lower <= before.upper + agreement);
        }
    }
}

TEST_CASE("The limit of a cube's corner is where the limit mask puts it") {
    // (n² v + 4 sum of neighbours + sum of diagonals) / n (n + 5), with n = 3.
    const Vec3 corner{(9.0 + 4 - 1) / 24};
    for (const double tolerance : {1e-4, 1e-10}) {
        const Closest found = closest(specimen("smooth cube"), {}, Vec3(3), {.tolerance = tolerance});
        const double truth = glm::distance(corner, Vec3(3));
        CHECK(found.lower <= truth);
        CHECK(truth <= found.upper);
        CHECK(found.upper - found.lower <= tolerance);
    }
}

}  // namespace
}  // namespace sleve::test
