// How thick each kind of volume is around a piece, as the piece is halved, and what it costs to build.
#include <sleve/curve_sleves.hpp>
#include <sleve/slefe.hpp>

#include "bench/suites/suites.hpp"
#include "demos/common/dice.hpp"
#include "enclosure/src/bezier.hpp"
#include "engine/src/meshing/cover.hpp"

namespace sleve::bench {
namespace {

/// The four control points of a planar cubic, or the sixteen of a bicubic.
using Net = std::vector<Vec3>;

constexpr int slefe_segments = 3;
/// So wide that a sleve is built without refinement.
constexpr double any_width = 100;

bool is_curve(const Net& net) { return net.size() == 4; }

/// A line or a square of side 3, with each point moved by up to 0.4 along each axis, and turned at dice.
Net random_net(bool curve, demo::Dice& dice) {
    const Quat turn = curve ? glm::angleAxis(dice.between(0, 7), Vec3(0, 0, 1)) : dice.rotation();
    Net net;
    for (int row = 0; row < (curve ? 1 : 4); ++row) {
        for (int column = 0; column < 4; ++column) {
            net.push_back(turn * (Vec3(column, row, 0) + 0.4 * dice.point(1) * Vec3(1, 1, curve ? 0 : 1)));
        }
    }
    return net;
}

/// Halves each row, and swaps rows with columns.
Net halved_across(const Net& net, demo::Dice& dice) {
    const bool first = dice.between(0, 1) < 0.5;
    const std::size_t rows = net.size() / 4;
    Net result(net.size());
    for (std::size_t row = 0; row < rows; ++row) {
        auto half = enclosure::grid_row(net, 4, row);
        enclosure::narrow(half.data(), 1, 3, first ? 0 : 0.5, first ? 0.5 : 1);
        for (std::size_t k = 0; k < 4; ++k) result[k * rows + row] = half[k];
    }
    return result;
}

std::vector<Net> random_pieces(bool curve, int depth) {
    demo::Dice shapes(10);
    demo::Dice halves(11);
    std::vector<Net> pieces;
    while (pieces.size() < amount(100)) {
        Net net = random_net(curve, shapes);
        for (int split = 0; split < (curve ? depth : 2 * depth); ++split) net = halved_across(net, halves);
        pieces.push_back(net);
    }
    return pieces;
}

/// Across the chord of a curve, or both diagonals of a patch.
Vec3 across(const Net& net) {
    return glm::normalize(
        glm::cross(net.back() - net.front(), is_curve(net) ? Vec3(0, 0, 1) : net[12] - net[3]));
}

std::vector<double> heights(const Net& net, const Vec3& direction) {
    std::vector<double> result(net.size());
    for (std::size_t i = 0; i < net.size(); ++i) result[i] = glm::dot(net[i] - net[0], direction);
    return result;
}

double extent(const Net& net, const Vec3& direction) {
    const auto [low, high] = std::ranges::minmax(heights(net, direction));
    return high - low;
}

double aabb_width(const Net& net) {
    const Bounds box = enclosure::bounds_of(net);
    return glm::dot(box.max - box.min, glm::abs(across(net)));
}

double obb_width(const Net& net) { return extent(net, across(net)); }

/// The thinnest slab around a hull is parallel to two of its edges.
double hull_width(const Net& net) {
    std::vector<Vec3> edges;
    for (std::size_t i = 0; i < net.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) edges.push_back(net[i] - net[j]);
    }
    double width = obb_width(net);
    for (std::size_t i = 0; i < edges.size(); ++i) {
        for (std::size_t j = 0; j <= i; ++j) {
            const Vec3 normal = glm::cross(edges[i], is_curve(net) ? Vec3(0, 0, 1) : edges[j]);
            if (glm::length(normal) > 0) width = std::min(width, extent(net, glm::normalize(normal)));
        }
    }
    return width;
}

double slefe_width(const Net& net) {
    const std::vector<double> coefficients = heights(net, across(net));
    return is_curve(net) ? slefe(coefficients, slefe_segments).width()
                         : tensor_slefe(coefficients, 3, 3, slefe_segments, slefe_segments).width();
}

double sleve_width(const Net& net) {
    return planar_sleve({.points = net, .dimension = 2}, {.tolerance = any_width}).width();
}

using detail::meshing::Cover;

/// The cells that a query with `Bound::shell` makes for a piece.
Cover shell_of(const Net& net) {
    std::array<double, 48> planes{};
    for (std::size_t i = 0; i < planes.size(); ++i) planes[i] = net[i % 16][static_cast<int>(i / 16)];
    const detail::Patch patch{.net = {planes.data(), 16, 3, 3}, .place = {}};
    return {Bound::shell, {&patch}, {}};
}

/// The thickest cell, each across the diagonals of its own part of the patch.
double shell_width(const Net& net) {
    const Cover shell = shell_of(net);
    const Surface surface{.rows = 4, .columns = 4, .points = net};
    double width = 0;
    for (int cell = 0; cell < shell.cells(); ++cell) {
        const Vec2 first(cell / Cover::segments, cell % Cover::segments);
        const auto corner = [&](double u, double v) {
            return point_at(surface, (first.x + u) / Cover::segments, (first.y + v) / Cover::segments);
        };
        const Vec3 normal =
            glm::normalize(glm::cross(corner(1, 1) - corner(0, 0), corner(1, 0) - corner(0, 1)));
        width = std::max(width, glm::dot(normal, shell.support(cell, normal) - shell.support(cell, -normal)));
    }
    return width;
}

double median_width(const std::vector<Net>& nets, double (*width_of)(const Net&)) {
    std::vector<double> widths(nets.size());
    std::ranges::transform(nets, widths.begin(), width_of);
    return median(widths);
}

using Measure = std::function<Figures(const std::vector<Net>&)>;

/// For a volume whose width comes with building it.
Measure timed(double (*width_of)(const Net&)) {
    return [=](const std::vector<Net>& nets) {
        const auto [widths, figures] = time_answers(nets, width_of);
        return figures | Figures{{"width", median(widths)}};
    };
}

Figures measure_shells(const std::vector<Net>& nets) {
    const auto cells = [](const Net& net) { return shell_of(net).cells(); };
    return time_answers(nets, cells).second | Figures{{"width", median_width(nets, shell_width)}};
}

/// A hull costs nothing to build: a query uses the control points as they are.
Figures measure_hulls(const std::vector<Net>& nets) {
    return {{"median", 0}, {"width", median_width(nets, hull_width)}};
}

void add_volume(bool curve, const std::string& name, const Measure& measure) {
    for (int depth = 0; depth <= (settings().smoke ? 1 : 5); ++depth) {
        add("width/" + std::string(curve ? "curve/" : "patch/") + name + "/" + std::to_string(depth),
            [=] { return measure(random_pieces(curve, depth)); });
    }
}

}  // namespace

void add_widths() {
    for (const bool curve : {true, false}) {
        add_volume(curve, "slefe", timed(slefe_width));
        add_volume(curve, curve ? "sleve" : "shell", curve ? timed(sleve_width) : measure_shells);
        add_volume(curve, "hull", measure_hulls);
        add_volume(curve, "obb", timed(obb_width));
        add_volume(curve, "aabb", timed(aabb_width));
    }
}

}  // namespace sleve::bench
