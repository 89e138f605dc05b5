// A host that is compiled and linked with -ffast-math, in each floating-point mode.
#include <bit>
#include <cfenv>
#include <functional>
#include <map>
#include <sleve/io.hpp>
#include <sleve/sleve.hpp>

#include "tests/support/dice.hpp"
#include "tests/support/files.hpp"

namespace sleve::test {
namespace {

/// The bits of each function's answers. Nothing here computes, so only the library can feel the mode.
class Answers {
public:
    void add(const std::string& name, std::initializer_list<double> numbers) {
        for (const double number : numbers) bits[name].push_back(std::bit_cast<std::uint64_t>(number));
    }
    void add(const std::string& name, const std::vector<double>& numbers) {
        for (const double number : numbers) add(name, {number});
    }
    void add(const std::string& name, const std::vector<Vec3>& points) {
        for (const Vec3& point : points) add(name, {point.x, point.y, point.z});
    }

    std::map<std::string, std::vector<std::uint64_t>> bits;
};

struct Point final : Convex {
    [[nodiscard]] Vec3 support(const Vec3& /*direction*/) const noexcept override { return Vec3(0); }
    [[nodiscard]] double radius() const noexcept override { return 0.7; }
};

void ask_pair(const Shape& a, const Shape& b, const Pose& pose, Answers& out) {
    const Distance gap = distance(a, {}, b, pose);
    out.add("distance", {gap.lower, gap.upper});
    out.add("collide", std::vector{collide(a, {}, b, pose, {.clearance = 1}).point_a});
    out.add("closest", {closest(a, pose, {0.1, 0.2, 0.3}).lower});
    out.add("raycast", {raycast(a, {{}, pose.rotation}, {{3, 0.1, 0.2}, {-1, 0, 0}}).distance});
    out.add("sweep", {sweep(a, {}, b, {{{5, 0, 0}}, pose}).time});
    out.add("convex sweep", {sweep(a, {}, Point(), {{{5, 0, 0}}, pose}).time});
    std::vector<Contact> found;
    contacts(a, {}, b, pose, found, {.margin = 0.5});
    for (const Contact& contact : found) out.add("contacts", {contact.distance});
    contacts(a, {}, Point(), pose, found, {.margin = 0.5});
    for (const Contact& contact : found) out.add("convex contacts", {contact.distance});
    const std::array<Vec3, 3> wall{Vec3(0.2, -9, -9), Vec3(0.2, 9, -9), Vec3(0.2, 0, 9)};
    contacts(a, {}, {&wall, 1}, {}, found, {.margin = 0.5});
    for (const Contact& contact : found) out.add("triangle contacts", {contact.distance});
    out.add("penetration", {penetration(a, {}, b, {{0.3, 0, 0}, pose.rotation}).upper});
    Intersection met;
    intersect(a, {}, b, pose, met, {.tolerance = 1e-3});
    for (const std::vector<Vec3>& line : met.polylines) out.add("intersect", line);
}

void ask_enclosures(Answers& out) {
    const std::vector<double> numbers{0.1, 0.7, -0.3, -0.9};
    const Curve curve{.points = {{0, 0.1, 0}, {0.3, 0.7, 0}, {0.6, -0.3, 0}, {1.1, 0.9, 0}}, .dimension = 2};
    out.add("slefe", slefe(numbers, 7).upper);
    out.add("rational_slefe", rational_slefe(numbers, std::vector{1.0, 0.3, 0.7, 1.1}, 3).upper);
    out.add("tensor_slefe", tensor_slefe(numbers, 1, 1, 3, 3).upper);
    out.add("uniform_envelope", uniform_envelope(numbers, 3).upper);
    out.add("find_roots", {find_roots(numbers, 1e-9).at(0).from});
    out.add("planar_sleve", {planar_sleve(curve, {}).left.at(1).y});
    out.add("mid_path", mid_path(curve, 1e-3).points);
    out.add("point_at", std::vector{point_at(curve, 0.3)});
}

Answers ask_everything(const std::vector<Pose>& poses) {
    Answers out;
    const Shape mug = load_shape(bundled_model("mug.obj"));
    const Shape link = load_shape(bundled_model("link.obj")).scaled({0.9, 1.1, 0.7});
    out.add("load_shape", load_shape(bundled_model("gear.svg")).control_points());
    out.add("scaled", link.control_points());
    out.add("mass_properties", {mass_properties(mug.refit(mug.control_points())).volume});
    out.add("tessellate", tessellate(link, 0.05).points);
    out.add("enclose", enclose(link, 0.05).outer.points);
    for (const Pose& pose : poses) ask_pair(mug, link, pose, out);
    ask_enclosures(out);
    return out;
}

TEST_CASE("every answer is the same in every floating-point mode, which is left as it was") {
    std::fenv_t at_start;
    std::fegetenv(&at_start);
    const std::map<std::string, std::function<void()>> modes{
        {"as -ffast-math starts a program", [&] { std::fesetenv(&at_start); }},
        {"upward", [] { std::fesetround(FE_UPWARD); }},
        {"downward", [] { std::fesetround(FE_DOWNWARD); }},
        {"toward zero", [] { std::fesetround(FE_TOWARDZERO); }},
        {"traps", [] { feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW); }}};
    const auto mode_now = [] {
        const volatile double tiny = 0x1p-1022;
        const volatile double half = tiny / 2;
        return std::tuple(std::fegetround(), fegetexcept(), std::bit_cast<std::uint64_t>(double{half}));
    };

    std::fesetenv(FE_DFL_ENV);
    Dice dice(1);
    const std::vector poses{dice.pose(1), dice.pose(1), dice.pose(2)};
    const Answers expected = ask_everything(poses);
    for (const auto& [mode, enter] : modes) {
        enter();
        const auto before = mode_now();
        const Answers found = ask_everything(poses);
        const bool is_kept = mode_now() == before;
        std::fesetenv(FE_DFL_ENV);
        CAPTURE(mode);
        CHECK(is_kept);
        for (const auto& [function, bits] : expected.bits) {
            CAPTURE(function);
            CHECK((found.bits.at(function) == bits));
        }
    }
    std::fesetenv(&at_start);
}

TEST_CASE("a host that cannot tell a NaN does not blind the library") {
    const auto nan = std::bit_cast<double>(std::uint64_t{0x7FF8} << 48U);
    // These put the host's copies of the functions before the linker.
    CHECK(std::isfinite(glm::length(glm::normalize(Vec3(1)))));
    CHECK(!std::isnan(glm::distance(Vec3(1), Vec3(2))));
    const Shape ball(Sphere{});
    CHECK(distance(ball, {}, ball, {{nan, 0, 0}}).status == Status::invalid_pose);
    CHECK_THROWS_AS(Shape(Sphere{{nan, 0, 0}}), Error);
}

}  // namespace
}  // namespace sleve::test
