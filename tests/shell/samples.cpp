#include "tests/shell/samples.hpp"

#include "bench/harness/opensubdiv.hpp"

namespace sleve::test {
namespace {

double often_at_an_end(Dice& dice, const std::vector<double>& knots = {}) {
    const double share = dice.between(-0.15, 1.15);
    return knots.empty() ? std::clamp(share, 0.0, 1.0) : std::lerp(knots.front(), knots.back(), share);
}

void add_limit_points(const Cage& cage, int count, Dice& dice, std::vector<Vec3>& points) {
    const Cage quads = bench::subdivided(cage);
    double due = 0;
    bench::for_each_limit_sheet(quads, [&](const bench::Sheet& sheet) {
        // OpenSubdiv only approximates the last 1/128 next to a crease or an extraordinary vertex.
        for (due += count / static_cast<double>(quads.face_sizes.size()); due >= 1; due -= 1)
            points.push_back(
                sheet(glm::clamp(Vec2(often_at_an_end(dice), often_at_an_end(dice)), 0.01, 0.99)));
    });
}

}  // namespace

std::vector<Vec3> points_on(const Shape& shape, int count, Dice& dice) {
    std::vector<Vec3> points;
    const Part& part = shape.parts()[0];
    const auto* surface = std::get_if<Surface>(&part);
    const auto* triangle = std::get_if<TrianglePatch>(&part);
    for (int k = 0; k < count && (surface != nullptr || triangle != nullptr); ++k) {
        const double u = often_at_an_end(dice, surface != nullptr ? surface->knots_u : std::vector<double>{});
        points.push_back(surface != nullptr ? point_at(*surface, u, often_at_an_end(dice, surface->knots_v))
                                            : point_at(*triangle, u, (1 - u) * often_at_an_end(dice)));
    }
    if (!points.empty()) return points;
    if (const auto* cage = std::get_if<Cage>(&part)) add_limit_points(*cage, count, dice, points);
    const std::vector<Vec3> controls = shape.control_points();
    for (int k = 0; k < std::min(count, 100); ++k) {
        const Vec3 probe = dice.pick(controls) + dice.point(k % 2 * shape.info().size);
        const Closest found = closest(shape, {}, probe, {.budget = 2000});
        if (!found.inside || !std::holds_alternative<Curve>(part)) points.push_back(found.point);
    }
    return points;
}

Surface rough_patch(Dice& dice, double jitter) {
    constexpr std::array orders{2, 3, 4, 4, 4, 6};
    Surface patch{.rows = dice.pick(orders), .columns = dice.pick(orders)};
    const double roll = dice.between(0.01, pi);
    const bool is_rational = dice.between(0, 4) < 1;
    for (int i = 0; i < patch.rows; ++i) {
        const double angle = roll * i / (patch.rows - 1);
        for (int j = 0; j < patch.columns; ++j) {
            patch.points.push_back(
                Vec3(std::sin(angle) / roll, j / (patch.columns - 1.0), std::cos(angle) / roll) +
                dice.point(jitter));
            if (is_rational) patch.weights.push_back(dice.between(0.6, 1.6));
        }
    }
    const auto first = patch.points.begin();
    const double kind = dice.between(0, 8);
    if (kind < 1) std::fill_n(first, patch.columns, patch.points[0]);
    if (kind > 7) std::copy_n(first, patch.columns, first + patch.columns);
    return patch;
}

}  // namespace sleve::test
