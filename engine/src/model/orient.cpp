// Decides which side of each closed component is outside, whichever way its faces wind.
#include "engine/src/model/seams.hpp"
#include "engine/src/model/winding.hpp"

namespace sleve::detail {
namespace {

void flip(Topology& topology, const std::vector<bool>& components) {
    for (Face& face : topology.faces) {
        if (components[face.component]) face.outward = static_cast<std::int8_t>(-face.outward);
    }
}

/// Only the sign matters, so two Gauss points each way are plenty.
std::vector<bool> with_negative_volume(const Model& model) {
    const Kernels& simd = kernels();
    std::vector<double> volumes(model.landmarks.size());
    for (const Patch& patch : model.patches) {
        const Face& face = model.body.face(patch);
        for (int k = 0; k < 4 && face.outward != 0; ++k) {
            const Jet jet = simd.jet(patch.net, Vec2(0.2113) + 0.5774 * Vec2(k % 2, k >> 1));
            volumes[face.component] +=
                face.outward * glm::dot(jet.p - model.landmarks[face.component][0], glm::cross(jet.u, jet.v));
        }
    }
    std::vector<bool> negative;
    negative.reserve(volumes.size());
    for (const double volume : volumes) negative.push_back(volume < 0);
    return negative;
}

/// A closed surface that lies in an odd number of others of its own part is a cavity.
std::vector<bool> cavities(const Model& model) {
    const auto& components = model.topology->components;
    std::vector<bool> is_cavity(components.size());
    for (std::uint32_t index = 0; components.size() > 1 && index < components.size(); ++index) {
        const Patch& patch = model.patches[components[index].landmarks[0]];
        if (!components[index].closed || !patch.net.is_surface()) continue;
        const Siblings siblings{model.body.face(patch).part, index};
        int depth = std::numeric_limits<int>::max();
        for (const Vec3& point : model.landmarks[index]) {
            if (depth > 0) depth = std::min(depth, winding(model, point, &siblings));
        }
        is_cavity[index] = depth % 2 == 1;
    }
    return is_cavity;
}

/// Loops may cross and overlap, so each span looks to both of its sides.
void orient_curves(const Model& model, Topology& topology) {
    std::vector<bool> done(topology.faces.size());
    for (const Patch& patch : model.patches) {
        Face& face = topology.faces[patch.face];
        if (patch.net.is_surface() || face.outward == 0 || done[patch.face]) continue;
        done[patch.face] = true;
        const Jet jet = kernels().jet(patch.net, {0.4142, 0});
        const Vec3 right =
            unit_or({jet.u.y, -jet.u.x, 0}, Vec3(0)) * (100 * weld_distance * model.body.reach);
        const auto fills = [&](const Vec3& point) {
            return face.region >= 0 && is_filled(model, Vec2(point)) ? 1 : 0;
        };
        face.outward = static_cast<std::int8_t>(fills(jet.p - right) - fills(jet.p + right));
    }
}

}  // namespace

void orient(const Model& model, Topology& topology) {
    for (const Patch& patch : model.patches) {
        const Face& face = topology.faces[patch.face];
        if (face.outward == 0) continue;
        topology.has_solid |= patch.net.is_surface();
        topology.has_region |= face.region >= 0;
    }
    flip(topology, with_negative_volume(model));
    flip(topology, cavities(model));
    orient_curves(model, topology);
}

}  // namespace sleve::detail
