// Rays beside Embree, on the case's first shape.
#include <cmath>

#include "bench/harness/contenders.hpp"
#include "bench/suites/suites.hpp"
#include "demos/common/dice.hpp"
#include "enclosure/src/bezier.hpp"

namespace sleve::bench {
namespace {

using FirstHit = std::function<std::optional<double>(const Ray&)>;

FirstHit first_hit_on(const Shape& shape, double tolerance) {
    return [=](const Ray& ray) -> std::optional<double> {
        const RayHit found = raycast(shape, {}, ray, {.tolerance = tolerance});
        return found.hit ? std::optional(found.distance) : std::nullopt;
    };
}

struct KnownRay {
    Ray ray;
    double distance = 0;
};

/// Rays from all round at points of the shape's box. Only hits are kept: a miss is quick for anyone.
std::vector<KnownRay> hitting_rays(const Case& pair) {
    const ShapeInfo& info = pair.a.info();
    const FirstHit reference = first_hit_on(pair.a, 1e-9 * pair.size);
    demo::Dice dice(6);
    std::vector<KnownRay> rays;
    for (int attempt = 0; attempt < 100'000 && rays.size() < amount(4000); ++attempt) {
        const Vec3 origin = enclosure::centre_of(info.bounds) + info.size * dice.direction();
        const Vec3 target =
            enclosure::centre_of(info.bounds) + dice.point(1) * (info.bounds.max - info.bounds.min) / 2.0;
        const Ray ray{origin, glm::normalize(target - origin)};
        if (const auto hit = reference(ray)) rays.push_back({ray, *hit});
    }
    return rays;
}

/// `error` is the median, since a ray that grazes the surface may be off by any length on a mesh.
Figures score_rays(const Case& pair, const std::vector<KnownRay>& rays, const FirstHit& first_hit) {
    auto [hits, figures] = time_answers(rays, [&](const KnownRay& known) { return first_hit(known.ray); });
    std::vector<double> errors;
    for (std::size_t i = 0; i < hits.size(); ++i) {
        figures["wrong"] += !hits[i];
        if (hits[i]) errors.push_back(std::abs(*hits[i] - rays[i].distance) / pair.size);
    }
    return figures | Figures{{"error", median(errors)}};
}

}  // namespace

void add_rays(const Case& pair) {
    const std::string prefix = "rays/" + pair.name + "/";
    const Lazy<std::vector<KnownRay>> rays([=] { return hitting_rays(pair); });
    add(prefix + "sleve", [=] {
        return score_rays(pair, *rays, first_hit_on(pair.a, standard_tolerance * pair.size)) |
               build_cost({pair.a});
    });
    if (!can_mesh(pair.a)) return;
    add(prefix + "embree-1e-4", [=] {
        const Triangles mesh = adaptive_mesh(pair.a, mesh_tolerance(pair, 4));
        PeerScene scene;
        const double build_ms = once_ms([&] { scene = embree_scene(mesh); });
        return score_rays(pair, *rays, scene.first_hit) |
               Figures{{"MB", scene.bytes / 1e6}, {"build_ms", build_ms}};
    });
}

}  // namespace sleve::bench
