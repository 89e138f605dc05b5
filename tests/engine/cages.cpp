// Catmull-Clark limit surfaces against OpenSubdiv's.
#include <sleve/io.hpp>

#include "bench/harness/opensubdiv.hpp"
#include "tests/engine/zoo.hpp"

namespace sleve::test {
namespace {

/// The rounds of subdivision after which nothing is softly sharp.
int soft_rounds(const CageTags& tags) {
    double most = 0;
    const auto consider = [&](double sharpness) {
        most = std::max(most, sharpness < infinitely_sharp ? sharpness : 0);
    };
    for (const Crease& crease : tags.creases) consider(crease.sharpness);
    for (const Corner& corner : tags.corners) consider(corner.sharpness);
    return static_cast<int>(std::ceil(most));
}

/// Uniform refinement defines the surface. OpenSubdiv's evaluator departs from it at Chaikin creases,
/// vertices of valence 2 and some that are not manifold, so it serves only where refinement is too large.
std::vector<Vec3> reference_points(const Cage& cage, Dice& dice) {
    const int rounds = std::max(2, soft_rounds(cage.tags));
    if (cage.tags.chaikin_creases || cage.indices.size() << 2 * rounds < 1'000'000)
        return bench::limit_points(cage, rounds);
    std::vector<Vec3> points;
    bench::for_each_limit_sheet(cage, [&](const bench::Sheet& sheet) {
        for (std::size_t k = 0; k <= 200 / cage.face_sizes.size(); ++k) {
            // It only approximates the last 1/128 next to a crease or an extraordinary vertex.
            points.push_back(sheet(glm::clamp(Vec2(dice.point(0.7)) + 0.5, 0.01, 0.99)));
        }
    });
    return points;
}

/// The farthest that a sample of OpenSubdiv's surface lies from ours, or outside our bounds, by size.
double worst_stray(const Cage& cage) {
    const Shape shape(cage);
    const ShapeInfo& info = shape.info();
    Dice dice(1);
    const std::vector<Vec3> points = reference_points(cage, dice);
    REQUIRE(!points.empty());
    double worst = 0;
    for (std::size_t k = 0; k < 150; ++k) {
        // The first points are the limits of the cage's own vertices.
        const Vec3& point = k < std::min<std::size_t>(20, points.size()) ? points[k] : dice.pick(points);
        const Closest found = closest(shape, {}, point, {.tolerance = 1e-8 * info.size, .budget = 5000});
        const double outside = glm::length(point - glm::clamp(point, info.bounds.min, info.bounds.max));
        const double stray = found.status == Status::converged ? found.upper : found.lower;
        worst = std::max({worst, stray / info.size, outside / info.size});
    }
    return worst;
}

/// OpenSubdiv keeps sharpness, and some weights, in single precision.
constexpr double agreement = 1e-7;

TEST_CASE("The limit surface is OpenSubdiv's") {
    for (const char* name : {"mug", "creased cube", "pinched cube", "non-manifold", "spindle"}) {
        INFO(name);
        CHECK(worst_stray(std::get<Cage>(specimen(name).parts()[0])) < agreement);
    }
}

TEST_CASE("Every SIMD target splits caps as OpenSubdiv does", "[slow]") {
    for_each_simd_target(
        [] { CHECK(worst_stray(std::get<Cage>(specimen("pinched cube").parts()[0])) < agreement); });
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
        if (!bench::limit_points(cage, 1).empty()) {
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
