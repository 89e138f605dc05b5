#include "engine/src/contact/hull_overlap.hpp"

#include "engine/src/model/leaves.hpp"

namespace sleve::detail {
namespace {

struct Facet {
    std::array<std::size_t, 3> corners;
    Vec3 normal;
    /// From the origin to its plane; negative if the origin lies outside.
    double height;
};

struct Polytope {
    std::vector<Vec3> points;
    std::vector<Facet> facets;
    std::vector<std::array<std::size_t, 2>> horizon;

    void add_facet(std::size_t i, std::size_t j, std::size_t k) {
        const Vec3 normal = unit_or(glm::cross(points[j] - points[i], points[k] - points[i]), Vec3(0));
        // A facet with no area bounds nothing, and is never chosen.
        facets.push_back({{i, j, k}, normal, normal == Vec3(0) ? infinity : glm::dot(normal, points[i])});
    }

    /// Replaces the facets that the point sees by more than `flat` with a cone from it.
    void add_point(const Vec3& point, double flat) {
        horizon.clear();
        std::erase_if(facets, [&](const Facet& facet) {
            if (!(glm::dot(facet.normal, point) > facet.height + flat)) return false;
            for (std::size_t k = 0; k < 3; ++k) {
                const std::array edge{facet.corners[k], facet.corners[(k + 1) % 3]};
                if (std::erase(horizon, std::array{edge[1], edge[0]}) == 0) horizon.push_back(edge);
            }
            return true;
        });
        points.push_back(point);
        for (const auto& [from, to] : horizon) add_facet(from, to, points.size() - 1);
    }
};

}  // namespace

HullOverlap hull_overlap(const ContactProblem& problem, double enough, double precision, int most_points) {
    const BodyPair& pair = problem.pair;
    HullOverlap result;
    // In the plane the difference is drawn out into a prism, whose nearest facets are its sides.
    const double prism = problem.is_planar ? 2 * (pair.a.reach + pair.b.reach) : 0;
    const auto farthest = [&](const Vec3& way) {
        const Vec3 back = -pair.b_to_a.unturn(way);
        const Extent a = extent_of(problem.context, pair.a, way, precision / 4);
        Extent b;
        if (problem.convex != nullptr) {
            b.point = problem.convex->support(back);
            b.bound = glm::dot(back, b.point) + pair.b.radius;
        } else {
            b = extent_of(problem.context, pair.b, back, precision / 4);
        }
        const double height = a.bound + b.bound - problem.radii - glm::dot(way, pair.b_to_a.translation) +
                              pair.pad + prism * std::abs(way.z);
        if (height < result.upper) result = {result.lower, height, way};
        return a.point - pair.b_to_a(b.point) + (pair.a.radius + pair.b.radius - problem.radii) * way +
               Vec3(0, 0, std::copysign(prism, way.z));
    };

    Polytope& polytope = problem.context.scratch<Polytope>();
    polytope.facets.clear();
    std::vector<Vec3>& points = polytope.points;
    const Vec3 first{0.48, 0.64, 0.6};
    points.assign({farthest(first), farthest(-first)});
    const Mat3 frame = frame_around(unit_or(points[0] - points[1], first));
    points.push_back(points[0]);
    const auto area = [&](const Vec3& third) { return squared(glm::cross(third - points[0], frame[2])); };
    for (const Vec3& way : {frame[0], -frame[0], frame[1]}) {
        if (area(points[2]) > precision * precision) break;
        points[2] = farthest(way);
    }
    // A flat triangle has two facets, back to back. If it has no area, neither has the difference any depth.
    polytope.add_facet(0, 1, 2);
    polytope.add_facet(0, 2, 1);
    while (static_cast<int>(points.size()) < most_points && !problem.context.has_run_out()) {
        const Facet nearest = std::ranges::min(polytope.facets, {}, &Facet::height);
        if (nearest.height == infinity) break;
        result.lower = std::max(result.lower, nearest.height - pair.pad);
        if (result.lower >= enough || result.upper - result.lower <= precision) break;
        const Vec3 point = farthest(nearest.normal);
        if (glm::dot(nearest.normal, point) <= nearest.height + pair.pad) break;
        polytope.add_point(point, pair.pad);
    }
    return result;
}

double root_gap(const ContactProblem& problem, const Vec3& direction) {
    const auto reach = [](const bvh::Node& root, const Vec3& way) {
        double most = -infinity;
        for (int slot = 0; slot < root.slots(); ++slot) {
            const bvh::OrientedBox box = root.box(slot);
            most = std::max(most, glm::dot(way, box.center) + box.reach_along(way));
        }
        return most;
    };
    const BodyPair& pair = problem.pair;
    return glm::dot(direction, pair.b_to_a.translation) - reach(*pair.a.nodes, direction) -
           reach(*pair.b.nodes, -pair.b_to_a.unturn(direction)) - pair.box_pad;
}

}  // namespace sleve::detail
