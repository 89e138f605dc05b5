// Threading a helix, at the size of "Threading splines through 3D channels" (Myles and Peters) and longer.
#include <cmath>
#include <numbers>
#include <sleve/channel.hpp>

#include "bench/suites/suites.hpp"

namespace sleve::bench {
namespace {

/// Ten segments a turn, with a square section whose side is a fifth of the helix's radius.
Channel helix(int segments) {
    constexpr double radius = 3;
    constexpr double rise = 0.25;
    constexpr double half_side = 0.3;
    constexpr double step = 2 * std::numbers::pi / 10;
    Channel channel;
    for (int i = 0; i <= segments; ++i) {
        const Vec3 outward(std::cos(i * step), std::sin(i * step), 0);
        const Vec3 along = glm::normalize(radius * step * Vec3(-outward.y, outward.x, 0) + Vec3(0, 0, rise));
        const Vec3 middle = radius * outward + Vec3(0, 0, rise * i);
        const Vec3 out = half_side * outward;
        const Vec3 up = half_side * glm::cross(outward, along);
        channel.sections.push_back(
            {middle + out - up, middle - out - up, middle - out + up, middle + out + up});
    }
    return channel;
}

Figures time_threading(int segments) {
    const Channel channel = helix(segments);
    ChannelPath path;
    const double time_ms = least_ms([&] { path = thread_channel(channel, {.degree = 4}); });
    if (!path.feasible) throw Error("no path was found: " + path.advice);
    return {{"median", 1e3 * time_ms},
            {"pieces", static_cast<double>(path.pieces.size())},
            {"iterations", static_cast<double>(path.iterations)}};
}

}  // namespace

void add_channels() {
    for (const int segments : {20, 50, 100, 200}) {
        if (settings().smoke && segments > 20) break;
        add("channel/" + std::to_string(segments), [=] { return time_threading(segments); });
    }
}

}  // namespace sleve::bench
