#include <catch2/catch.hpp>

#include "engine/channel/src/certificate.hpp"
#include "oracle.hpp"

namespace sleve::test {
namespace {

using Catch::Contains;

Channel zigzag() { return mitred_channel({{0, 0}, {3, 0}, {4, 3}, {7, 3}, {8, 0}, {11, 0}, {12, 3}}, 0.8); }

std::vector<Vec3> ring(double x, int corners, double radius) {
    std::vector<Vec3> section;
    for (int k = 0; k < corners; ++k) {
        const double angle = 2 * std::numbers::pi * k / corners;
        section.emplace_back(x, radius * std::cos(angle), radius * std::sin(angle));
    }
    return section;
}

/// Everything that a feasible path promises.
ChannelPath require_threaded(const Channel& channel, const ChannelOptions& options = {}) {
    ChannelPath path = thread_channel(channel, options);
    INFO(path.advice);
    REQUIRE(path.feasible);
    CHECK(path.clearance > 0);
    CHECK(path.clearance >= options.clearance);
    CHECK(Tube(channel).clearance(path.pieces) >= path.clearance);
    CHECK(path.pieces.front().points.front() == center_of(channel.sections.front()));
    CHECK(path.pieces.back().points.back() == center_of(channel.sections.back()));
    const double size = length(path.pieces[0].points[1]) + length(path.pieces[0].points.back());
    CHECK(largest_jump(path.pieces, path.continuity) <= 1e-9 * size);
    CHECK(static_cast<int>(path.pieces[0].points.size()) == options.degree.value_or(path.degree) + 1);
    CHECK(path.continuity == options.continuity.value_or(path.continuity));
    return path;
}

void check_refusal(const Channel& channel, const ChannelOptions& options, const std::string& cause) {
    CHECK_THROWS_WITH(thread_channel(channel, options), Contains(cause));
}

}  // namespace

TEST_CASE("random channels are threaded, and no path leaves its channel") {
    Dice dice(8);
    for (int i = 0; i < 120; ++i) {
        CAPTURE(i);
        const Channel channel = i % 3 == 0 ? random_spatial_channel(dice) : random_planar_channel(dice);
        require_threaded(channel, {.continuity = dice.whole(0, 2), .clearance = 0.05 * dice.whole(0, 1)});
    }
}

TEST_CASE("with random settings, a path is inside or is refused with a reason") {
    Dice dice(12);
    int feasible = 0;
    constexpr int trials = 120;
    for (int i = 0; i < trials; ++i) {
        CAPTURE(i);
        const Channel channel = i % 4 == 0 ? random_spatial_channel(dice) : random_planar_channel(dice);
        const int degree = dice.whole(1, 7);
        const ChannelOptions options{.degree = degree,
                                     .continuity = dice.whole(0, std::min(2, degree - 1)),
                                     .sleeve_segments = dice.whole(1, 10),
                                     .segments_per_piece = dice.whole(1, 3),
                                     .clearance = std::max(0.0, dice.between(-0.2, 0.2))};
        const ChannelPath path = thread_channel(channel, options);
        if (!path.feasible) {
            CHECK((path.pieces.empty() && !path.tight.empty() && !path.advice.empty()));
            continue;
        }
        ++feasible;
        CHECK(path.clearance >= options.clearance);
        CHECK(Tube(channel).clearance(path.pieces) >= path.clearance);
        CHECK(largest_jump(path.pieces, *options.continuity) < 1e-8);
    }
    CHECK(feasible > trials / 4);
    CHECK(feasible < trials);
}

TEST_CASE("settings that are given are kept, and the others give few pieces") {
    CHECK(require_threaded(zigzag()).pieces.size() <= 2);
    CHECK(require_threaded(helix_channel(20), {.degree = 4}).pieces.size() <= 4);
    CHECK(require_threaded(zigzag(), {.segments_per_piece = 4}).pieces.size() == 2);
    CHECK(require_threaded(helix_channel(10), {.segments_per_piece = 1000}).degree > 3);
    CHECK(require_threaded(zigzag(), {.sleeve_segments = 2}).sleeve_segments == 2);
    CHECK(require_threaded(zigzag(), {.degree = 1}).continuity == 0);
    require_threaded(zigzag(), {.degree = 3, .continuity = 2, .clearance = 0.35});
    require_threaded(zigzag(), {.degree = max_degree});
}

TEST_CASE("awkward channels are threaded") {
    SECTION("with hardly any room") { require_threaded(zigzag(), {.clearance = 0.3999}); }
    SECTION("long and thin") {
        require_threaded(mitred_channel({{0, 0}, {1000, 1000}, {1001, 1000}, {1001, 3000}}, 0.01));
    }
    SECTION("short and wide") { require_threaded(mitred_channel({{0, 0}, {0.001, 0}}, 10)); }
    SECTION("at any scale and far from the origin") {
        const double scale = GENERATE(1e-9, 1.0, 1e9);
        Channel channel = zigzag();
        for (auto& section : channel.sections) {
            for (Vec3& corner : section) corner = (corner + Vec3(1e5, -1e5, 0)) * scale;
        }
        CHECK(require_threaded(channel, {.clearance = 0.1 * scale}).pieces.size() <= 3);
    }
    SECTION("wound the other way") {
        Channel channel = GENERATE(zigzag(), helix_channel(6));
        for (auto& section : channel.sections) std::ranges::reverse(section);
        require_threaded(channel);
    }
    SECTION("turning about one corner, with a wall of no thickness") {
        const Vec3 pivot(4, 0, 0);
        require_threaded({{{{0, -1, 0}, {0, 0, 0}},
                           {{4, -1, 0}, pivot},
                           {{5, -0.5, 0}, pivot},
                           {{5, 0.5, 0}, pivot},
                           {{4, 1, 0}, pivot},
                           {{0, 1, 0}, {0, 0, 0}}}},
                         {.clearance = 0.3});
    }
    SECTION("through a room between two doors") {
        Channel channel;
        for (const Vec3& wall :
             {Vec3(0, 0, 1), {2, 0, 1}, {2.01, -3, 4}, {6, -3, 4}, {6.01, 3, 4}, {8, 3, 4}}) {
            channel.sections.push_back({{wall.x, wall.y, 0}, {wall.x, wall.z, 0}});
        }
        require_threaded(channel, {.clearance = 0.3});
    }
    SECTION("with sections closer together than the clearance") {
        std::vector<Vec2> wave;
        for (int i = 0; i <= 80; ++i) wave.emplace_back(0.1 * i, 2 * std::sin(0.1 * i));
        CHECK(require_threaded(mitred_channel(wave, 0.6), {.clearance = 0.2}).pieces.size() <= 4);
    }
    SECTION("with sections that are not convex") {
        Channel channel{{ring(0, 10, 1), ring(3, 10, 1), ring(6, 10, 1)}};
        for (auto& section : channel.sections) {
            for (std::size_t k = 0; k < section.size(); k += 2) section[k] *= Vec3(1, 0.4, 0.4);
        }
        for (Vec3& corner : channel.sections[1]) corner.y += 2;
        require_threaded(channel, {.clearance = 0.25});
    }
}

TEST_CASE("sections may have different numbers of corners") {
    const Channel channel{{ring(0, 3, 1), ring(2, 7, 1), ring(4, 4, 1)}};
    CHECK(std::get<Mesh>(channel_walls(channel).at(0)).face_sizes.size() == 3 + 7 + 7 + 4);
    const ChannelPath path = thread_channel(channel, {.clearance = 0.3});
    REQUIRE(path.feasible);
    CHECK(path.bending == Approx(0).margin(1e-9));
    // The triangle's sides are 0.5 from its centre.
    CHECK(path.clearance == Approx(0.5).margin(1e-2));
}

TEST_CASE("when nothing fits, the path says where and what to change") {
    SECTION("a neck narrower than the robot") {
        Channel channel = mitred_channel({{0, 0}, {2, 0}, {4, 0}, {6, 0}, {8, 0}}, 1);
        channel.sections[2] = {{4, -0.1, 0}, {4, 0.1, 0}};
        const ChannelPath path = thread_channel(channel, {.clearance = 0.25});
        CHECK_FALSE(path.feasible);
        REQUIRE(path.tight.size() == 2);
        CHECK(path.tight[0].segment == 1);
        CHECK(path.tight[0].shortfall == Approx(0.15));
        CHECK_THAT(path.advice, Contains("segments 1, 2 are too tight") && Contains("clearance below 0.1"));
        require_threaded(channel, {.clearance = 0.099});
    }
    SECTION("a segment narrower than its sections") {
        const Channel channel{
            {{{0, 0, 0}, {0, 1, 0}}, {{3, 0, 0}, {3, 1, 0}}, {{4, 4, 0}, {4, 5, 0}}, {{7, 4, 0}, {7, 5, 0}}}};
        const ChannelPath path = thread_channel(channel, {.clearance = 0.2});
        CHECK_FALSE(path.feasible);
        REQUIRE(path.tight.size() == 1);
        CHECK(path.tight[0].segment == 1);
        CHECK(path.tight[0].shortfall == Approx(0.2 - 0.5 / std::sqrt(17)).margin(1e-3));
    }
    SECTION("settings that are too low") {
        const ChannelPath path = thread_channel(zigzag(), {.degree = 3, .segments_per_piece = 6});
        CHECK_FALSE(path.feasible);
        CHECK(path.pieces.empty());
        CHECK_THAT(path.advice, Contains("lower segments_per_piece") && Contains("raise the degree"));
    }
    SECTION("a channel that crosses itself") {
        const ChannelPath path =
            thread_channel(mitred_channel({{0, 0}, {10, 0}, {10, 5}, {5, 5}, {5, -5}}, 1));
        CHECK_FALSE(path.feasible);
        CHECK_THAT(path.advice, Contains("overlap"));
    }
}

TEST_CASE("the certificate rejects curves that touch a wall or leave through a mouth") {
    const threading::Layout layout(mitred_channel({{0, 0}, {2, 0}, {4, 0}}, 1));
    const threading::Certifier certifier(layout, 1e-6);
    const auto bezier = [](const std::vector<Vec3>& points) {
        return std::vector{Curve{.points = points, .dimension = 2}};
    };
    const auto inside = bezier({{0, 0, 0}, {2, 0.6, 0}, {4, 0, 0}});
    CHECK(certifier.approach(inside).clearance == Approx(0.2).margin(1e-6));
    CHECK_FALSE(certifier.escape(inside));
    CHECK(certifier.approach(bezier({{0, 0, 0}, {2, 1.01, 0}, {4, 0, 0}})).clearance == 0);
    CHECK(certifier.escape(bezier({{0, 0, 0}, {-0.01, 0, 0}, {4, 0, 0}})));
    CHECK(certifier.escape(bezier({{0, 0, 0}, {1, 0, 0}, {-9, 0, 0}, {3, 0, 0}, {4, 0, 0}})));
}

TEST_CASE("a malformed channel or setting is refused by name") {
    const auto with_section = [](Channel channel, const std::vector<Vec3>& section) {
        channel.sections[1] = section;
        return channel;
    };
    const Channel flat = mitred_channel({{0, 0}, {2, 0}, {4, 0}}, 1);
    const Channel tube{{ring(0, 4, 1), ring(2, 4, 1)}};
    const double nan = std::numeric_limits<double>::quiet_NaN();
    check_refusal({}, {}, "at least two cross-sections");
    check_refusal(with_section(flat, {}), {}, "cross-section 1 needs two points");
    check_refusal(with_section(flat, ring(2, 3, 1)), {}, "cross-section 1 has 3 points");
    check_refusal(with_section(flat, {{2, 0, 0}, {2, nan, 0}}), {}, "not finite");
    check_refusal(with_section(flat, {{2, 0, 0}, {2, 1, 1}}), {}, "z = 0");
    check_refusal(with_section(flat, {{2, 0, 0}, {2, 0, 0}}), {}, "no width");
    check_refusal(with_section(flat, flat.sections[0]), {}, "same centre");
    check_refusal(with_section(flat, {{2, 1, 0}, {2, -1, 0}}), {}, "same order");
    check_refusal(with_section(flat, {{5, -1, 0}, {5, 1, 0}}), {}, "cross-section 2 is not ahead");
    check_refusal(with_section(flat, {{-1, -0.4, 0}, {3, 0.4, 0}}), {}, "crosses cross-section 0");
    check_refusal(with_section(tube, {{2, 0, 0}, {2, 1, 0}, {2, 2, 0}}), {}, "no area");
    check_refusal(with_section(tube, {{2, 1, 0}, {2, 0, -1}, {2, -1, 0}, {2, 0, 1}}), {}, "same order");
    check_refusal(flat, {.degree = 0}, "degree must be from 1 to 15");
    check_refusal(flat, {.degree = 2, .continuity = 2}, "above the continuity");
    check_refusal(flat, {.continuity = 3}, "continuity must be from 0 to 2");
    check_refusal(flat, {.sleeve_segments = 17}, "sleeve segments");
    check_refusal(flat, {.segments_per_piece = 0}, "segments per piece");
    check_refusal(flat, {.clearance = nan}, "clearance");
    check_refusal(flat, {.continuity = 0, .offsets = {0.1}}, "without corners");
    check_refusal(tube, {.offsets = {0.1}}, "planar");
}

}  // namespace sleve::test
