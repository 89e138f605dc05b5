// Brackets for one truth must overlap, however the question is put.
// SLEVE_STRESS_ROUNDS sets the number of rounds, for a longer run than CI's.
#include <cstdlib>
#include <iostream>
#include <map>

#include "tests/engine/zoo.hpp"

namespace sleve::test {
namespace {

constexpr double tolerance = 1e-6;
constexpr std::int64_t budget = 3000;

const Shape& scaled(const Specimen& one, double factor) {
    static std::map<std::pair<std::string, double>, Shape> made;
    const auto known = made.find({one.name, factor});
    return (known != made.end()
                ? known
                : made.emplace(std::pair(one.name, factor), one.shape.scaled(Vec3(factor))).first)
        ->second;
}

/// What all the answers so far allow, and the first that disagrees.
class Consensus {
public:
    void add(const std::string& question, double lower, double upper, bool is_sound = true) {
        ++queries;
        // Moving and scaling the input rounds it.
        constexpr double rounding = 1e-11;
        const bool agrees = lower <= upper && lower <= upper_ + rounding && upper >= lower_ - rounding;
        if (fault.empty() && !(agrees && is_sound)) fault = question;
        lower_ = std::max(lower_, lower);
        upper_ = std::min(upper_, upper);
    }

    void add(const std::string& question, const Distance& found, double asked, double scale = 1) {
        const bool is_tight = found.status != Status::converged || found.upper - found.lower <= asked;
        const double apart = glm::distance(found.point_a, found.point_b);
        const bool has_points =
            apart <= found.upper + 1e-9 * scale && std::abs(glm::length(found.normal) - 1) < 1e-9;
        add(question, found.lower / scale, found.upper / scale, is_tight && has_points);
    }

    std::string fault;
    std::int64_t queries = 0;

private:
    double lower_ = 0;
    double upper_ = std::numeric_limits<double>::infinity();
};

void ask_distances(const Specimen& one, const Specimen& other, const Pose& pose, Dice& dice, Consensus& all) {
    const Shape& a = one.shape;
    const Shape& b = other.shape;
    const DistanceOptions options{.tolerance = tolerance, .budget = budget};
    all.add("plain", distance(a, {}, b, pose, options), tolerance);
    all.add("swapped", distance(b, pose, a, {}, options), tolerance);
    const Pose motion = dice.pose(100);
    all.add("moved", distance(a, motion, b, then(pose, motion), options), tolerance);
    all.add("tighter", distance(a, {}, b, pose, {.tolerance = 1e-10, .budget = budget}), 1e-10);
    const Bound bound =
        dice.pick(std::array{Bound::slefe, Bound::shell, Bound::hull, Bound::obb, Bound::aabb});
    all.add("another bound",
            distance(a, {}, b, pose, {.tolerance = 1e-3, .bound = bound, .budget = budget / 10}), 1e-3);
    const double factor = dice.pick(std::array{1e-6, 1e6});
    all.add(
        "scaled",
        distance(scaled(one, factor), {}, scaled(other, factor), {factor * pose.translation, pose.rotation},
                 {.tolerance = factor * tolerance, .budget = budget}),
        factor * tolerance, factor);
    Cache cache;
    const DistanceOptions warm{.tolerance = tolerance, .budget = budget, .cache = &cache};
    for (const double away : {2e-3, 1e-3}) distance(a, {}, b, then(pose, {away * dice.direction()}), warm);
    all.add("warm", distance(a, {}, b, pose, warm), tolerance);
}

void ask_the_rest(const Shape& a, const Shape& b, const Pose& pose, Dice& dice, Consensus& all) {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    const Distance apart = distance(a, {}, b, pose, {.tolerance = tolerance, .budget = budget});
    const double clearance = apart.upper * dice.between(0.9, 1.1);
    const Collision collision =
        collide(a, {}, b, pose, {.tolerance = tolerance, .clearance = clearance, .budget = budget});
    if (collision.verdict != Verdict::touching) {
        all.add("separated", clearance, infinity);
    } else {
        all.add("touching", 0, collision.status == Status::converged ? clearance + tolerance : infinity);
    }
    if (apart.lower == 0 || collide(a, {}, b, pose, {.budget = budget}).verdict != Verdict::separated) return;

    const Closest nearest = closest(a, {}, apart.point_b, {.tolerance = tolerance, .budget = budget});
    all.add("closest", 0, nearest.upper,
            nearest.lower <= apart.upper + 1e-9 && !(nearest.inside && nearest.lower > tolerance));
    // From A's nearest point, slightly off it, a ray must meet B no sooner than the distance.
    const RayHit ray = raycast(b, pose, {apart.point_a, apart.normal + dice.point(0.2)},
                               {.tolerance = tolerance, .budget = budget});
    all.add("ray", 0, ray.hit && ray.status == Status::converged ? ray.distance + 2 * tolerance : infinity,
            !std::isnan(ray.distance));
    const Pose through{pose.translation - 2 * apart.upper * apart.normal, pose.rotation};
    const Sweep swept = sweep(a, {}, b, {pose, through}, {.tolerance = tolerance, .budget = budget});
    all.add("sweep", 0, swept.impact == Impact::hit ? 2 * apart.upper * swept.time + 2 * tolerance : infinity,
            !std::isnan(swept.time));
}

void ask_contacts(const Shape& a, const Shape& b, const Pose& pose, Consensus& all) {
    constexpr double margin = 0.011;
    std::vector<Contact> found;
    const Report report =
        contacts(a, {}, b, pose, found, {.tolerance = tolerance, .margin = margin, .budget = budget});
    double upper = std::numeric_limits<double>::infinity();
    bool is_sound = true;
    for (const Contact& contact : found) {
        if (contact.distance > 0) upper = std::min(upper, contact.distance + 2 * tolerance);
        is_sound &= std::isfinite(contact.distance) && std::abs(glm::length(contact.normal) - 1) < 1e-9;
    }
    // No contact means room, and so does a first contact that is open. Shapes that overlap have neither.
    const double least = (found.empty() ? margin : found[0].distance) - 2 * tolerance;
    const double lower = found.empty() || report.status == Status::converged ? std::max(0.0, least) : 0;
    if (lower > 0) is_sound &= collide(a, {}, b, pose, {.budget = budget}).verdict != Verdict::contained;
    all.add("contacts", lower, upper, is_sound);
}

/// Far apart, nearly touching, tangent, crossing, or with faces in common planes.
Pose hard_pose(const Shape& a, const Shape& b, Dice& dice) {
    Pose pose = dice.pose(3);
    if (dice.between(0, 1) < 0.25)
        pose = {glm::round(2.0 * pose.translation) / 2.0 * Vec3(1, 1, dice.pick(std::array{0, 1}))};
    const double gap = dice.pick(std::array{1.0, 1e-2, 1e-5, 0.0, -1e-4});
    return gap == 1 ? pose : at_gap(a, b, pose, gap);
}

Consensus ask_everything(const Specimen& one, const Specimen& other, const Pose& pose, Dice& dice) {
    Consensus all;
    ask_distances(one, other, pose, dice, all);
    ask_the_rest(one.shape, other.shape, pose, dice, all);
    ask_contacts(one.shape, other.shape, pose, all);
    return all;
}

TEST_CASE("Every way of asking gives a consistent bracket", "[stress]") {
    const char* asked = std::getenv("SLEVE_STRESS_ROUNDS");
    const std::uint64_t rounds = asked != nullptr ? std::stoull(asked) : 400;
    std::int64_t queries = 0;
    for (std::uint64_t round = 0; round < rounds; ++round) {
        Dice dice(round);
        const Specimen& one = dice.pick(zoo());
        const Specimen& other = dice.pick(zoo());
        const Consensus all = ask_everything(one, other, hard_pose(one.shape, other.shape, dice), dice);
        CAPTURE(round, one.name, other.name);
        CHECK(all.fault == "");
        queries += all.queries;
    }
    if (asked != nullptr) std::cout << queries << " queries checked\n";
}

TEST_CASE("A cache gives the cold bracket along a path, for less work") {
    Dice dice(18);
    std::int64_t warm_nodes = 0;
    std::int64_t cold_nodes = 0;
    Cache cache;
    for (int round = 0; round < 40; ++round) {
        const Specimen& one = dice.pick(zoo());
        const Specimen& other = dice.pick(zoo());
        Pose pose = at_gap(one.shape, other.shape, dice.pose(3), 3e-3);
        const Pose move{2e-4 * dice.direction(), turn_about(dice.direction(), 1e-4)};
        for (int frame = 0; frame < 40; ++frame, pose = then(pose, move)) {
            const Distance warm =
                distance(one.shape, {}, other.shape, pose, {.tolerance = tolerance, .cache = &cache});
            const Distance cold = distance(one.shape, {}, other.shape, pose, {.tolerance = tolerance});
            Consensus all;
            all.add("warm", warm, tolerance);
            all.add("cold", cold, tolerance);
            CAPTURE(one.name, other.name, round, frame);
            REQUIRE(all.fault == "");
            warm_nodes += warm.work.nodes;
            cold_nodes += cold.work.nodes;
        }
    }
    CHECK(3 * warm_nodes < cold_nodes);
}

TEST_CASE("Valence 360 gives consistent brackets", "[slow]") {
    const Specimen pole{"valence 360", Shape(spindle(360))};
    Dice dice(17);
    for (const char* name : {"sphere", "link", "box"}) {
        const Specimen other{name, specimen(name)};
        const Pose above = at_gap(pole.shape, other.shape, {{0, 0, 3}}, 1e-3);
        CHECK(ask_everything(pole, other, above, dice).fault == "");
    }
}

TEST_CASE("A shape against itself at the same pose touches") {
    Dice dice(15);
    for (const Specimen& one : zoo()) {
        Consensus all = ask_everything(one, one, {}, dice);
        all.add("zero", 0, 0);
        CAPTURE(one.name);
        CHECK(all.fault == "");
    }
}

}  // namespace
}  // namespace sleve::test
