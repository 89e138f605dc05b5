// First times of contact, under rigid motion and under deformation.
#include <algorithm>
#include <numeric>

#include "bench/harness/scoring.hpp"
#include "bench/suites/suites.hpp"
#include "demos/common/dice.hpp"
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
    demo::Dice dice(7);
    std::vector<Motion> motions;
    while (motions.size() < amount(200)) {
        const Vec3 offset = (pair.a.info().size + pair.b.info().size) / 2 * dice.direction();
        const Quat from = dice.rotation();
        const Quat to = glm::angleAxis(angle, dice.direction()) * from;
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
MovingPatch moving_patch(const Vec3& heading, demo::Dice& dice) {
    MovingPatch patch;
    for (int i = 0; i < 16; ++i) {
        patch.start.push_back(dice.point(1) - heading);
        patch.end.push_back(patch.start.back() + dice.point(1) + heading);
    }
    return patch;
}

using PatchPair = std::pair<MovingPatch, MovingPatch>;

std::vector<PatchPair> approaching_patches() {
    demo::Dice dice(8);
    std::vector<PatchPair> pairs;
    while (pairs.size() < amount(200)) {
        const Vec3 heading = dice.direction();
        const MovingPatch first = moving_patch(heading, dice);
        pairs.emplace_back(first, moving_patch(-heading, dice));
    }
    return pairs;
}

class DeformingPair {
public:
    explicit DeformingPair(const PatchPair& patches)
        : a_(bicubic(patches.first.start)),
          b_(bicubic(patches.second.start)),
          a_end_(a_.refit(patches.first.end)),
          b_end_(b_.refit(patches.second.end)) {}

    Sweep first_impact() const {
        return sweep(a_, {.deformed = &a_end_}, b_, {.deformed = &b_end_}, {.tolerance = 1e-6});
    }

private:
    static Shape bicubic(const std::vector<Vec3>& points) {
        std::vector<int> indices(16);
        std::iota(indices.begin(), indices.end(), 0);
        return Shape::from_bicubics(points, indices);
    }

    Shape a_, b_, a_end_, b_end_;
};

/// The time includes making the shapes, as it must for a pair that is new.
Figures time_deforming() {
    const auto [answers, figures] = time_answers(approaching_patches(), [](const PatchPair& patches) {
        return DeformingPair(patches).first_impact();
    });
    return figures | sweep_figures(answers);
}

Figures time_deforming_prebuilt() {
    const std::vector<PatchPair> patches = approaching_patches();
    const std::vector<DeformingPair> pairs(patches.begin(), patches.end());
    const auto [answers, figures] =
        time_answers(pairs, [](const DeformingPair& pair) { return pair.first_impact(); });
    return figures | sweep_figures(answers);
}

}  // namespace

void add_sweeps(const Case& pair) {
    add("sweep/" + pair.name + "/sliding", [=] { return time_rigid(pair, 0); });
    add("sweep/" + pair.name + "/turning", [=] { return time_rigid(pair, 1); });
    add("sweep/random-bicubics/deforming", time_deforming);
    add("sweep/random-bicubics/deforming-prebuilt", time_deforming_prebuilt);
}

}  // namespace sleve::bench
