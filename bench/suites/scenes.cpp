// Whole steps of a physics engine, with Sleve's shapes and with the host's own.
#include <cmath>
#include <numeric>

#include "bench/suites/suites.hpp"
#include "demos/scenes/scene.hpp"

namespace sleve::bench {
namespace {

/// The two colliders take turns of this many steps, so that both have played the same stretch at the end.
constexpr std::size_t steps_in_turn = 30;
/// A scene's cost changes as its bodies fall and settle, so it is given far longer than a list of queries.
constexpr double patience_multiple = 25;

class TimedScene {
public:
    TimedScene(const scenes::SceneType& type, scenes::Collider collider)
        : scene_(type.make({.models = SLEVE_MODELS, .collider = collider})) {}

    void play(std::size_t steps) {
        for (std::size_t i = 0; i < steps; ++i) times_.push_back(1e3 * once_ms([&] { scene_->step(); }));
    }

    std::size_t steps() const { return times_.size(); }
    double seconds_spent() const { return std::accumulate(times_.begin(), times_.end(), 0.0) / 1e6; }

    Figures figures(const std::string& prefix) const {
        Figures result;
        for (const auto& [name, value] : summarise(times_)) result[prefix + name] = value;
        for (const auto& [name, value] : scene_->figures()) result[prefix + "gauge:" + name] = value;
        return result;
    }

private:
    std::unique_ptr<scenes::Scene> scene_;
    std::vector<double> times_;
};

Figures time_scene(const scenes::SceneType& type) {
    TimedScene ours(type, scenes::Collider::sleve);
    TimedScene host(type, scenes::Collider::host);
    const std::size_t steps = amount(static_cast<std::size_t>(std::lround(type.seconds / scenes::time_step)));
    while (ours.steps() < steps &&
           ours.seconds_spent() + host.seconds_spent() < patience_multiple * settings().patience) {
        const std::size_t turn = std::min(steps_in_turn, steps - ours.steps());
        ours.play(turn);
        host.play(turn);
    }
    return ours.figures("") | host.figures("host_") |
           Figures{{"played", static_cast<double>(ours.steps()) * scenes::time_step},
                   {"length", type.seconds},
                   {"dimension", type.dimension}};
}

}  // namespace

void add_scenes() {
    for (const scenes::SceneType& type : scenes::scene_types()) {
        add("scene/" + type.name, [&type] { return time_scene(type); });
    }
}

}  // namespace sleve::bench
