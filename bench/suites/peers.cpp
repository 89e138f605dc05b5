// Distance and collision beside the other libraries.
#include <algorithm>

#include "bench/harness/contenders.hpp"
#include "bench/suites/suites.hpp"

namespace sleve::bench {
namespace {

void add_peer_distance(const std::string& name, const Case& pair, const Lazy<Contender>& contender) {
    add(name, [=] { return score_distance(pair, *pair.samples, contender->peer) | contender->cost; });
}

void add_peer_collide(const std::string& name, const Case& pair, const Lazy<Contender>& contender) {
    add(name, [=] { return score_collide(*pair.samples, contender->peer) | contender->cost; });
}

/// OpenCascade has no subdivision surfaces, and one query on a close fit can take it minutes.
bool suits_opencascade(const Case& pair) {
    return std::ranges::all_of(pair.a.parts(), is_spline_surface) &&
           std::ranges::all_of(pair.b.parts(), is_spline_surface) && !is_nested(pair);
}

}  // namespace

void add_peers(const Case& pair) {
    const std::string distances = "distance/" + pair.name + "/";
    const std::string collisions = "collide/" + pair.name + "/";
    add(distances + "sleve", [=] {
        return score_distance(pair, *pair.samples) | build_cost({pair.a, pair.b});
    });
    add(collisions + "sleve", [=] { return score_collide(pair, *pair.samples); });
    if (!can_mesh(pair)) return;
    for (const int exponent : {4, 3}) {
        const Lazy<Contender> fcl = fcl_contender(pair, exponent);
        add_peer_distance(distances + "fcl-" + decade_name(exponent), pair, fcl);
        add_peer_collide(collisions + "fcl-" + decade_name(exponent), pair, fcl);
    }
    add_peer_collide(collisions + "gimpact-1e-3", pair, gimpact_contender(pair));
    if (suits_opencascade(pair))
        add_peer_distance(distances + "opencascade", pair, opencascade_contender(pair));
}

void add_accuracy(const Case& pair) {
    const std::string prefix = "accuracy/" + pair.name + "/";
    for (int exponent = 2; exponent <= 10; ++exponent) {
        add(prefix + "sleve/" + decade_name(exponent),
            [=] { return score_distance(pair, *pair.samples, Request{.tolerance = decade(exponent)}); });
    }
    if (!can_mesh(pair)) return;
    for (int exponent = 2; exponent <= 5; ++exponent) {
        // The finest meshes take about a gigabyte, so they are not kept.
        add(prefix + "fcl/" + decade_name(exponent), [=] {
            const Lazy<Contender> fcl = fcl_contender(pair, exponent);
            return score_distance(pair, *pair.samples, fcl->peer) | fcl->cost;
        });
    }
}

}  // namespace sleve::bench
