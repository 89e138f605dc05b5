#include "engine/src/model/patch_cutter.hpp"

#include "enclosure/src/bezier.hpp"
#include "engine/src/model/leaves.hpp"

namespace sleve::detail {
namespace {

constexpr int keep_whole = -1;

std::size_t size_of(const Net& net) { return (net.rational ? 4U : 3U) * std::size_t{net.count}; }

/// The point `step` places along line `line` of the net.
Vec3 point_on_line(const Net& net, int direction, int line, int step) {
    const int index = direction == 0 ? step * (net.degree_v + 1) + line : line * (net.degree_v + 1) + step;
    return net.rational ? net.point(index) / net.plane(3)[index] : net.point(index);
}

/// The largest squared sine of the angle between a leg of the net and its line's chord, leaving out legs
/// that stray from the chord's direction by less than `negligible`.
double turning(const Net& net, int direction, double negligible) {
    double most = 0;
    for (int line = 0; line <= net.degree(1 - direction); ++line) {
        const Vec3 first = point_on_line(net, direction, line, 0);
        const Vec3 chord =
            unit_or(point_on_line(net, direction, line, net.degree(direction)) - first, Vec3(0));
        for (int step = 0; step < net.degree(direction); ++step) {
            const Vec3 leg =
                point_on_line(net, direction, line, step + 1) - point_on_line(net, direction, line, step);
            const double stray = squared(leg - std::max(0.0, glm::dot(leg, chord)) * chord);
            if (stray > negligible * negligible) most = std::max(most, stray / squared(leg));
        }
    }
    return most;
}

/// Halves every line of every plane.
void halve(const Net& net, int direction, double* low, double* high) {
    const std::ptrdiff_t row = net.degree_v + 1;
    const std::ptrdiff_t along = direction == 0 ? row : 1;
    const std::ptrdiff_t across = direction == 0 ? 1 : row;
    std::copy_n(net.data, size_of(net), low);
    std::copy_n(net.data, size_of(net), high);
    for (std::ptrdiff_t plane = 0; plane < (net.rational ? 4 : 3); ++plane) {
        for (int line = 0; line <= net.degree(1 - direction); ++line) {
            const std::ptrdiff_t first = plane * net.count + line * across;
            enclosure::narrow(low + first, along, net.degree(direction), 0, 0.5);
            enclosure::narrow(high + first, along, net.degree(direction), 0.5, 1);
        }
    }
}

}  // namespace

void PatchCutter::add(const Patch& patch) {
    patch.is_cap() ? add_cap(patch) : add_bezier(patch, 0);
    caps_.clear();
    halves_.clear();
}

void PatchCutter::add_cap(const Patch& cap) {
    if (!rules_.rules[static_cast<std::size_t>(cap.rule)].hull_holds) {
        wild_rounds_ = std::max(wild_rounds_, cap.level + 1);
    } else if (cap.level > 0) {
        store(cap);
        return;
    }
    for (const Patch& child : caps_.split(rules_, cap))
        child.is_cap() ? add_cap(child) : add_bezier(child, 0);
}

void PatchCutter::add_bezier(const Patch& patch, int depth) {
    const int direction = choices_.choose([&] {
        // Newton's method then meets about one minimum on a pair of patches.
        constexpr double gentle_turning = 0.15;
        constexpr int deepest = 10;
        const double negligible = leaf_thickness * scale_;
        const Vec2 turns{turning(patch.net, 0, negligible), turning(patch.net, 1, negligible)};
        if (depth == deepest || std::max(turns.x, turns.y) <= gentle_turning) return keep_whole;
        return turns.y > turns.x ? 1 : 0;
    });
    if (direction == keep_whole) {
        store(patch);
        return;
    }
    const std::size_t size = size_of(patch.net);
    double* data = halves_.take(2 * size).data();
    halve(patch.net, direction, data, data + size);
    for (int which = 0; which < 2; ++which) {
        Patch half = patch;
        half.net.data = which == 0 ? data : data + size;
        half.place = patch.place.half(direction, which);
        half.smooth_sides |= static_cast<std::uint8_t>(side_bit(direction, 1 - which));
        add_bezier(half, depth + 1);
    }
}

void PatchCutter::store(const Patch& patch) {
    model_.coordinates.insert(model_.coordinates.end(), patch.net.data, patch.net.data + size_of(patch.net));
    Face& face = model_.faces[patch.face];
    if (face.patch_count++ == 0) face.first_patch = static_cast<std::uint32_t>(model_.patches.size());
    model_.patches.push_back(patch);
}

void PatchCutter::finish() {
    model_.coordinates.shrink_to_fit();
    model_.patches.shrink_to_fit();
    model_.faces.shrink_to_fit();
    model_.half_edges.shrink_to_fit();
    model_.bind();
}

}  // namespace sleve::detail
