// First times of contact, under rigid motion and under deformation.
#include <algorithm>
#include <numeric>

#include "bench/harness/random.hpp"
#include "bench/harness/scoring.hpp"
#include "bench/suites/suites.hpp"
#include "enclosure/src/bezier.hpp"

namespace sleve::bench {
namespace {

Figures sweep_figures(const std::vector<Sweep>& answers) {
    const auto count = [&](Impact impact) {
        return static_cast<double>(std::ranges::count(answers, impact, &Sweep::impact));
    };
    return work_figures(answers) |
           Figures{{"hits", count(Impact::hit)}, {"overlapping", count(Impact::overlapping)}};
}

/// B starts clear of A and passes right through it, turning by `angle` on the way.
Figures time_rigid(const Case& pair, double angle) {
    Random random(7);
    std::vector<Motion> motions;
    while (motions.size() < amount(200)) {
        const Vec3 offset = (pair.a.info().size + pair.b.info().size) / 2 * random.direction();
        const Quat from = random.rotation();
        const Quat to = glm::angleAxis(angle, random.direction()) * from;
        const Vec3 middle = enclosure::centre_of(pair.a.info().bounds);
        const Vec3 own = enclosure::centre_of(pair.b.info().bounds);
        motions.push_back({{middle + offset - from * own, from}, {middle - offset - to * own, to}});
    }
    const SweepOptions options{.tolerance = standard_tolerance * pair.size};
    const auto [answers, figures] = time_answers(
        motions, [&](const Motion& motion) { return sweep(pair.a, {}, pair.b, motion, options); });
    return figures | sweep_figures(answers);
}

struct MovingPatch {
    std::vector<Vec3> start;
    std::vector<Vec3> end;
};

/// Control points and velocities are uniform in [-1, 1]³. The patch starts at -`heading` and moves along it.
MovingPatch moving_patch(const Vec3& heading, Random& random) {
    MovingPatch patch;
    for (int i = 0; i < 16; ++i) {
        patch.start.push_back(random.in_cube() - heading);
        patch.end.push_back(patch.start.back() + random.in_cube() + heading);
    }
    return patch;
}

/// The time includes making the shapes, since each pair is new.
Figures time_deforming() {
    Random random(8);
    std::vector<std::pair<MovingPatch, MovingPatch>> pairs;
    while (pairs.size() < amount(200)) {
        const Vec3 heading = random.direction();
        const MovingPatch first = moving_patch(heading, random);
        pairs.emplace_back(first, moving_patch(-heading, random));
    }
    std::vector<int> indices(16);
    std::iota(indices.begin(), indices.end(), 0);
    const auto [answers, figures] = time_answers(pairs, [&](const auto& patches) {
        const Shape a = Shape::from_bicubics(patches.first.start, indices);
        const Shape b = Shape::from_bicubics(patches.second.start, indices);
        const Shape a_end = a.refit(patches.first.end);
        const Shape b_end = b.refit(patches.second.end);
        return sweep(a, {.deformed = &a_end}, b, {.deformed = &b_end}, {.tolerance = 1e-6});
    });
    return figures | sweep_figures(answers);
}

}  // namespace

void add_sweeps(const Case& pair) {
    add("sweep/" + pair.name + "/sliding", [=] { return time_rigid(pair, 0); });
    add("sweep/" + pair.name + "/turning", [=] { return time_rigid(pair, 1); });
    add("sweep/random-bicubics/deforming", time_deforming);
}

}  // namespace sleve::bench
