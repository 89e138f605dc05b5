// The statements and figures of Myles and Peters, "Threading splines through 3D channels".
#include <catch2/catch.hpp>

#include "engine/channel/src/piece.hpp"
#include "oracle.hpp"

namespace sleve::test {
namespace {

const std::vector<Vec2> l_line{{0, 0}, {4, 0}, {4, 4}};
const std::vector<Vec2> s_line{{0, 0}, {4, 0}, {4, 3}, {8, 3}};
const std::vector<Vec2> u_line{{0, 0}, {4, 0}, {4, 3}, {0, 3}};

Channel rotated(Channel channel, double angle) {
    const Vec3 x(std::cos(angle), std::sin(angle), 0);
    for (auto& section : channel.sections) {
        for (Vec3& corner : section) corner = corner.x * x + corner.y * Vec3(-x.y, x.x, 0);
    }
    return channel;
}

double sum_of_second_differences(const std::vector<Curve>& pieces) {
    double sum = 0;
    for (const Curve& piece : pieces) {
        const Vec3 along = normalize(piece.points.back() - piece.points.front());
        for (std::size_t i = 1; i + 1 < piece.points.size(); ++i) {
            const Vec3 difference = piece.points[i - 1] - 2.0 * piece.points[i] + piece.points[i + 1];
            sum += std::abs(dot(along, difference)) + length(cross(along, difference));
        }
    }
    return sum;
}

}  // namespace

TEST_CASE("section 3.3: the basis function a_1 of degree 3 has coefficients 0, -2/3, -1/3, 0") {
    const std::array expected{0.0, -2.0 / 3, -1.0 / 3, 0.0};
    for (int k = 0; k <= 3; ++k) {
        CHECK(threading::control_point(3, k).lower[0] ==
              Approx(expected[static_cast<std::size_t>(k)]).margin(1e-15));
    }
}

TEST_CASE("section 3.4: the sleeve has the printed table, rounded outward") {
    const std::array lower{-0.0695214344, -0.4398918047, -0.3153515940, -0.0087327218};
    const std::array upper{0.0, -0.3703703703, -0.2962962962, 0.0};
    for (std::size_t i = 0; i < lower.size(); ++i) {
        const threading::Blend box = threading::sleeve_at(slefe_table(3, 3), static_cast<double>(i) / 3);
        CHECK(box.lower[0] == Approx(lower[i]).epsilon(0).margin(2e-10));
        CHECK(box.upper[0] == Approx(upper[i]).epsilon(0).margin(2e-10));
    }
}

TEST_CASE("section 3.5: cross-section 2 of 3 meets a sleeve of 4 segments at (e_2 + 2 e_3) / 3") {
    const SlefeTable& table = slefe_table(4, 4);
    const threading::Blend box = threading::sleeve_at(table, 2.0 / 3);
    CHECK(box.lower[1] == Approx((table.lower(2, 2) + 2 * table.lower(2, 3)) / 3));
    CHECK(box.upper[1] == Approx((table.upper(2, 2) + 2 * table.upper(2, 3)) / 3));
}

TEST_CASE("section 4.2: both ends are pinned, at any rotation") {
    const auto line = GENERATE(l_line, s_line, u_line);
    const double bending =
        thread_channel(mitred_channel(line, 1), {.degree = 3, .segments_per_piece = 1}).bending;
    for (int step = 0; step < 72; ++step) {
        CAPTURE(step);
        const Channel channel = rotated(mitred_channel(line, 1), step * std::numbers::pi / 36);
        const ChannelPath path = thread_channel(channel, {.degree = 3, .segments_per_piece = 1});
        REQUIRE(path.feasible);
        CHECK(path.pieces.front().points.front() == center_of(channel.sections.front()));
        CHECK(path.pieces.back().points.back() == center_of(channel.sections.back()));
        CHECK(Tube(channel).clearance(path.pieces) > 0);
        CHECK(path.bending == Approx(bending).epsilon(1e-3));
    }
}

TEST_CASE("section 5: the objective is the sum of the absolute second differences") {
    const ChannelPath straight = thread_channel(mitred_channel({{0, 0}, {1, 1}, {5, 5}, {6, 6}}, 1));
    CHECK(straight.pieces.size() == 1);
    CHECK(straight.bending == Approx(0).margin(1e-9));

    const ChannelPath bent = thread_channel(mitred_channel(u_line, 1), {.segments_per_piece = 3});
    REQUIRE(bent.feasible);
    CHECK(bent.bending == Approx(sum_of_second_differences(bent.pieces)));

    // The flattest parabola over the corner at (5, 1) has the second difference (0, -4).
    const Channel roof{{{{0, -1, 0}, {0, 1, 0}}, {{5, 1, 0}, {5, 9, 0}}, {{10, -1, 0}, {10, 1, 0}}}};
    const ChannelPath arch =
        thread_channel(roof, {.degree = 2, .sleeve_segments = 16, .segments_per_piece = 2});
    CHECK(arch.bending > 4);
    CHECK(arch.bending < 4.1);
}

TEST_CASE("section 6: a clearance narrows the channel") {
    const Channel channel = mitred_channel(s_line, 1);
    const ChannelPath path = thread_channel(channel, {.clearance = 0.2});
    REQUIRE(path.feasible);
    CHECK(path.clearance >= 0.2);
    const double sampled = Tube(channel).clearance(path.pieces, 2000);
    CHECK(path.clearance <= sampled);
    CHECK(path.clearance > sampled - 1e-3);
}

TEST_CASE("figure 11: parallel curves fit, and keep their distance round tight bends") {
    const auto offsets = GENERATE(std::vector{0.4}, std::vector{-0.4}, std::vector{0.42, -0.42, 0.1});
    const Channel channel = mitred_channel(u_line, 1);
    const ChannelPath path = thread_channel(channel, {.clearance = 0.02, .offsets = offsets});
    REQUIRE(path.feasible);
    REQUIRE(path.offsets.size() == offsets.size());
    std::vector<Vec3> line;
    for (const Curve& piece : path.pieces) {
        for (int i = 0; i <= 400; ++i) line.push_back(point_at(piece, i / 400.0));
    }
    for (std::size_t i = 0; i < offsets.size(); ++i) {
        CHECK(Tube(channel).clearance(path.offsets[i], 20) >= path.clearance);
        CHECK(largest_jump(path.offsets[i], 0) == 0);
        CHECK(length(path.offsets[i].front().points.front() - Vec3(0, offsets[i], 0)) < 1e-6);
        for (const Curve& cubic : path.offsets[i]) {
            const Vec3 point = point_at(cubic, 0.4);
            double gap = 1;
            for (std::size_t k = 1; k < line.size(); ++k)
                gap = std::min(gap, to_edge(point, line[k - 1], line[k]));
            CHECK(gap == Approx(std::abs(offsets[i])).margin(5e-4));
        }
    }
}

TEST_CASE("figure 12: the control polygon lies outside the channel, the curve inside") {
    const Channel channel = mitred_channel({{0, 0}, {2, 4}, {4, 4}, {6, 0}, {8, 0}, {10, 4}}, 1);
    const ChannelPath path = thread_channel(channel, {.segments_per_piece = 5});
    REQUIRE(path.feasible);
    REQUIRE(path.pieces.size() == 1);
    const Tube tube(channel);
    CHECK(tube.clearance(path.pieces, 1000) > 0);

    const auto farthest_outside = [&](double from, double to) {
        const std::vector<Vec3> points = threading::restricted(path.pieces[0].points, from, to);
        double farthest = 0;
        for (std::size_t i = 1; i + 1 < points.size(); ++i) {
            if (!tube.contains(points[i])) farthest = std::max(farthest, tube.to_walls(points[i]));
        }
        return farthest;
    };
    CHECK(farthest_outside(0, 1) > 2);
    // Subdividing does not bring it in.
    CHECK(farthest_outside(0, 0.5) > 0.1);
    CHECK(farthest_outside(0.5, 1) > 0.1);
}

TEST_CASE("figure 5: the helix takes ten quartics, and ten times its length about ten times the work") {
    const ChannelOptions options{.degree = 4, .segments_per_piece = 2};
    const ChannelPath path = thread_channel(helix_channel(20), options);
    REQUIRE(path.feasible);
    CHECK(path.pieces.size() == 10);
    CHECK(Tube(helix_channel(20)).clearance(path.pieces) >= path.clearance);

    const ChannelPath longer = thread_channel(helix_channel(200), options);
    REQUIRE(longer.feasible);
    CHECK(largest_jump(longer.pieces, 1) < 1e-9);
    CHECK(Tube(helix_channel(200)).clearance(longer.pieces, 3) >= longer.clearance);
    CHECK(longer.iterations < 20 * path.iterations);
}

}  // namespace sleve::test
