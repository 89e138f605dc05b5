#include "bench/harness/contenders.hpp"

namespace sleve::bench {
namespace {

Contender built(const std::function<PeerPair()>& build) {
    PeerPair peer;
    const double before = heap_bytes();
    const double build_ms = once_ms([&] { peer = build(); });
    return {peer, {{"MB", (heap_bytes() - before) / 1e6}, {"build_ms", build_ms}}};
}

using MeshPeer = PeerPair (*)(const Triangles&, const Triangles&, double);

Lazy<Contender> on_meshes(const Case& pair, int exponent, MeshPeer build, double setting) {
    return Lazy<Contender>([=] {
        const Triangles a = adaptive_mesh(pair.a, mesh_tolerance(pair, exponent));
        const Triangles b = adaptive_mesh(pair.b, mesh_tolerance(pair, exponent));
        Contender contender = built([&] { return build(a, b, setting * pair.size); });
        contender.cost["triangles"] = static_cast<double>(a.corners.size() + b.corners.size());
        return contender;
    });
}

}  // namespace

double mesh_tolerance(const Case& pair, int exponent) {
    return pair.size * decade(settings().smoke ? 2 : exponent);
}

Lazy<Contender> fcl_contender(const Case& pair, int exponent) {
    return on_meshes(pair, exponent, fcl_pair, standard_tolerance);
}

Lazy<Contender> gimpact_contender(const Case& pair) {
    return on_meshes(pair, 3, gimpact_pair, gimpact_margin);
}

Lazy<Contender> opencascade_contender(const Case& pair) {
    return Lazy<Contender>([=] {
        return built([&] { return opencascade_pair(pair.a, pair.b, standard_tolerance * pair.size); });
    });
}

}  // namespace sleve::bench
