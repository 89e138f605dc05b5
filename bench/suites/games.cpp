// Whole steps of Bullet, with Sleve's shapes and with what a game would use: convex hulls on a triangle mesh.
#include <algorithm>
#include <ctime>
#include <numeric>
#include <sleve/io.hpp>
#include <sleve/query.hpp>

#include "bench/harness/game.hpp"
#include "bench/suites/suites.hpp"
#include "demos/common/dice.hpp"
#include "engine/hosts/bullet/src/convert.hpp"

namespace sleve::bench {
namespace {

using bullet::to_bullet;

/// A bicubic B-spline over a square about the origin, whose control points have these heights.
Shape landscape(double half_width, int spans, const std::function<double(double, double)>& height) {
    Surface surface{.rows = spans + 3, .columns = spans + 3};
    const auto coordinate = [&](int index) { return half_width * (2.0 * (index - 1) / spans - 1); };
    for (int i = 0; i < surface.rows; ++i) {
        for (int j = 0; j < surface.columns; ++j)
            surface.points.emplace_back(coordinate(i), coordinate(j), height(coordinate(i), coordinate(j)));
    }
    surface.knots_u.resize(static_cast<std::size_t>(spans) + 7);
    std::iota(surface.knots_u.begin(), surface.knots_u.end(), 0.0);
    surface.knots_v = surface.knots_u;
    return Shape(surface);
}

/// The sheet z = (x² + y²) / 2w out to w, as one patch. The constant is what a B-spline adds to a parabola.
Shape basin(double half_width) {
    return landscape(half_width, 1, [&](double x, double y) {
        return (x * x + y * y) / (2 * half_width) - 4 * half_width / 3;
    });
}

/// The third-party models if the folder has them, and else bundled ones of the same size.
struct Assets {
    explicit Assets(std::filesystem::path folder) : data(std::move(folder)) {}

    [[nodiscard]] Lazy<Asset> model(const char* name, const char* bundled, double size,
                                    bool moves = true) const {
        return Lazy<Asset>([=, path = data / "cages" / name] {
            const Shape shape =
                load_shape(exists(path) ? path : std::filesystem::path(SLEVE_MODELS) / bundled);
            return Asset(shape.scaled(Vec3(size / shape.info().size)), moves);
        });
    }
    static Lazy<Asset> made(const std::function<Shape()>& make, bool moves = false) {
        return Lazy<Asset>([=] { return Asset(make(), moves); });
    }

    std::filesystem::path data;
    Lazy<Asset> cow = model("spot.obj", "mug.obj", 2.574);
    Lazy<Asset> ring = model("ring_inner.obj", "ring.obj", 3.476);
    Lazy<Asset> fixed_ring = model("ring_inner.obj", "ring.obj", 3.476, false);
    std::array<Lazy<Asset>, 3> chessmen{model("opensubdiv/catmark_rook.obj", "die.obj", 0.87),
                                        model("opensubdiv/catmark_pawn.obj", "peg.obj", 0.75),
                                        model("opensubdiv/catmark_bishop.obj", "octopus.obj", 1)};
    Lazy<Asset> crate = made([] { return Shape(Box{Vec3(0.4)}); }, true);
    Lazy<Asset> floor = made([] { return Shape(HalfSpace{}); });
    Lazy<Asset> bowl = made([] { return basin(5); });
    Lazy<Asset> wide_bowl = made([] { return basin(8.5); });
    Lazy<Asset> hills = made([] {
        return landscape(20, 16, [](double x, double y) {
            return 2 + 1.5 * std::sin(x / 7) * std::cos(y / 9) + 0.4 * std::sin(x / 2.5 + y / 3);
        });
    });
};

/// The middle of a cell of a grid that is `side` cells wide and deep, about the z axis, and fills upward.
Vec3 cell(int index, int side) {
    const int row = index / side;
    const int layer = row / side;
    return Vec3(index % side, row % side, layer) - Vec3(side - 1, side - 1, 0) / 2.0;
}

void pile(Game& game, const Asset& bowl, const Asset& body, int count, int side, demo::Dice& dice) {
    game.add(bowl, {});
    const Vec3 start(0, 0, 0.6 * bowl.truth->shape().info().bounds.max.x);
    for (int k = 0; k < count; ++k) game.add(body, {start + 2.3 * cell(k, side), dice.rotation()});
}

void pile27(Game& game, const Assets& assets, demo::Dice& dice) {
    pile(game, *assets.bowl, *assets.cow, 27, 3, dice);
}

void pile100(Game& game, const Assets& assets, demo::Dice& dice) {
    pile(game, *assets.wide_bowl, *assets.cow, 100, 4, dice);
}

constexpr double link_pitch = 1.25;

void rings(Game& game, const Assets& assets, demo::Dice& dice) {
    game.add(*assets.fixed_ring, {});
    for (int k = 1; k <= 10; ++k) {
        const double twist = glm::radians(90.0 * k + dice.between(-3, 3));
        game.add(*assets.ring, {{link_pitch * k, 0, 0}, glm::angleAxis(twist, Vec3(1, 0, 0))})
            .setDamping(to_bullet(0.3), to_bullet(0.3));
    }
}

void chess(Game& game, const Assets& assets, demo::Dice& dice) {
    game.add(*assets.floor, {});
    for (int k = 0; k < 12; ++k) {
        const Vec3 place = cell(k, 2) + Vec3(0, 0, 0.8);
        btRigidBody& body =
            game.add(*assets.chessmen.at(static_cast<std::size_t>(k % 3)), {place, dice.rotation()});
        body.setLinearVelocity(to_bullet(Vec3(-place.x, -place.y, 0)));
        body.setAngularVelocity(to_bullet(dice.point(3)));
    }
}

void spawn(Game& game, const Assets& assets, demo::Dice& dice) {
    game.add(*assets.floor, {});
    for (int k = 0; k < 10; ++k)
        game.add(*assets.cow, {0.45 * cell(k, 5) + Vec3(0, 0, 1.3), dice.rotation()});
}

void crates(Game& game, const Assets& assets, demo::Dice& dice) {
    game.add(*assets.hills, {});
    for (int k = 0; k < 49; ++k) {
        const Vec3 above = 5.0 * cell(k, 7) + Vec3(0, 0, 9);
        const Vec3 ground = raycast(assets.hills->truth->shape(), {}, {above, {0, 0, -1}}).point;
        game.add(*assets.crate, {ground + Vec3(0, 0, 1.5), dice.rotation()});
    }
}

using Fill = void (*)(Game&, const Assets&, demo::Dice&);

/// Bodies that fell through the ground, or rings that came unlinked. The first body is the scenery.
double count_lost(const std::vector<Vec3>& places, bool is_chain) {
    double lost = 0;
    for (std::size_t k = 1; k < places.size(); ++k) {
        const bool is_there =
            is_chain ? glm::distance(places[k], places[k - 1]) < 2 * link_pitch : places[k].z > 0;
        if (!is_there) ++lost;
    }
    return lost;
}

Figures play(Fill fill, const Assets& assets, bool uses_sleve) {
    Game game(uses_sleve);
    demo::Dice dice(1);
    fill(game, assets, dice);
    const HostCounters before = host_counters();
    std::vector<double> times;
    for (std::size_t step = 0; step < amount(600); ++step) {
        // A step is timed only once, so the time that the process waits for a core is left out.
        const std::clock_t start = std::clock();
        game.step();
        times.push_back(1e6 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    }
    const HostCounters after = host_counters();
    return summarise(times) | game.errors() |
           Figures{{"worst", std::ranges::max(times)},
                   {"lost", count_lost(game.places(), fill == rings)},
                   {"out_of_budget", static_cast<double>(after.out_of_budget - before.out_of_budget)}};
}

}  // namespace

void add_games(const std::filesystem::path& data) {
    const Assets assets(data);
    const std::vector<std::pair<std::string, Fill>> games{{"pile27", pile27}, {"pile100", pile100},
                                                          {"rings", rings},   {"chess", chess},
                                                          {"spawn", spawn},   {"crates", crates}};
    for (const auto& game : games) {
        add("game/" + game.first + "/sleve", [=] { return play(game.second, assets, true); });
        add("game/" + game.first + "/rival", [=] { return play(game.second, assets, false); });
    }
}

}  // namespace sleve::bench
