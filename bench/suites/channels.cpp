// Threading a helix, at the size of "Threading splines through 3D channels" (Myles and Peters) and longer.
#include "demos/common/channels.hpp"

#include "bench/suites/suites.hpp"

namespace sleve::bench {
namespace {

Figures time_threading(int segments, const ChannelOptions& options) {
    const Channel channel = demo::helix_channel(segments);
    ChannelPath path;
    const double time_ms = least_ms([&] { path = thread_channel(channel, options); });
    if (!path.feasible) throw Error("no path was found: " + path.advice);
    return {{"median", 1e3 * time_ms},
            {"pieces", static_cast<double>(path.pieces.size())},
            {"iterations", static_cast<double>(path.iterations)}};
}

void add_helices(const std::string& name, const ChannelOptions& options) {
    for (const int segments : {20, 50, 100, 200}) {
        if (settings().smoke && segments > 20) break;
        add("channel/" + name + "/" + std::to_string(segments),
            [=] { return time_threading(segments, options); });
    }
}

}  // namespace

void add_channels() {
    add_helices("paper", {.degree = 4, .segments_per_piece = 2});
    add_helices("automatic", {});
}

}  // namespace sleve::bench
