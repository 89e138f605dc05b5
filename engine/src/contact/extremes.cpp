// The collector's last step: the extreme points of lines and faces.
#include "engine/src/contact/collector.hpp"
#include "engine/src/contact/corners.hpp"
#include "engine/src/contact/surroundings.hpp"

namespace sleve::detail {
namespace {

/// A corner ends a slide even where it lies on an edge between the other's faces.
bool ends_slide(const ContactScene& scene, const Facing& end, const Vec3& way) {
    const auto passes = [&](int side) {
        return (end.is_at_corner(1 - side) && !end.is_at_corner(side) && end.pull_on(side) < resting_pull) ||
               is_end_of_slide(scene, end, side, way);
    };
    return passes(0) && passes(1);
}

}  // namespace

bool Collector::add_corner(const Candidate& base, const Vec3& way, int number) {
    for (int side = 0; side < 2; ++side) {
        const std::optional<Facing> corner = corner_on_face(
            scene_, base.facing, side, lowest_corner(scene_, base.facing, side, -base.slope * way));
        if (!corner) continue;
        if (distance_of(*corner) > scene_.margin) return false;
        lists_.flat_points.push_back(corner->point[0]);
        if (!is_end_of_slide(scene_, *corner, side, way)) continue;
        lists_.found.push_back({.facing = *corner,
                                .distance = distance_of(*corner),
                                .extreme = number,
                                .is_flat = true,
                                .is_exact = true});
        return true;
    }
    return false;
}

void Collector::add_extremes() {
    std::vector<Vec3>& flat_points = lists_.flat_points;
    // A flat face's extreme points may lie just beyond it, on a rounded edge.
    const auto is_near_flat = [&](const Vec3& point, double slack) {
        const double reach = 0.15 * scene_.scale + slack;
        return std::any_of(flat_points.begin(), flat_points.end(),
                           [&](const Vec3& flat) { return squared(flat - point) < reach * reach; });
    };
    for (const bool flat : {true, false}) {
        for (const Candidate& base : lists_.level) {
            if (base.is_flat != flat || ran_out()) continue;
            const Facing& from = base.facing;
            if (!flat &&
                !is_near_flat(from.point[0], std::min(span_of(*from.patch[0]), span_of(*from.patch[1]))))
                continue;
            const PairSolver solver(scene_, *from.patch[0], *from.patch[1]);
            int number = 0;
            for (const Vec3& way : solver.ways_out(base.plane)) {
                if ((base.open_ways >> number++ & 1U) == 0) continue;
                ++scene_.work.pieces;
                if (flat && are_polygons(from) && add_corner(base, way, number)) continue;
                const Facing end = solver.farthest(from, way, base.slope);
                if (flat) flat_points.push_back(end.point[0]);
                if (!end.is_valid || !end.is_at_rest(4 * level_slope) || distance_of(end) > scene_.margin ||
                    !(flat || is_near_flat(end.point[0], 0)))
                    continue;
                if (ends_slide(scene_, end, way)) {
                    lists_.found.push_back({end, distance_of(end), number, true});
                }
            }
        }
    }
}

}  // namespace sleve::detail
