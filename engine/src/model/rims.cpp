#include "engine/src/model/rims.hpp"

#include <map>
#include <numbers>

#include "engine/src/model/model.hpp"

namespace sleve::detail {
namespace {

/// As a share of the shape's reach: how closely polygons follow curved rims. A circle takes some 500 sides.
constexpr double rim_flatness = 1e-5;

class RimTracer {
public:
    explicit RimTracer(const Model& model)
        : model_(model), body_(model.body), allowed_(rim_flatness * body_.reach) {}

    Rims run() {
        // At each vertex as many rims leave as arrive, so every walk ends where it began.
        std::multimap<std::uint32_t, std::uint32_t> leaving;
        for (std::uint32_t index = 0; index < model_.half_edges.size(); ++index) {
            if (is_boundary(index)) leaving.emplace(vertex_at(index, false), index);
        }
        while (!leaving.empty()) {
            const auto first = static_cast<std::uint32_t>(rims_.points.size());
            RimLoop loop{first, first, static_cast<std::uint32_t>(rims_.runs.size()),
                         leaving.begin()->second};
            for (auto next = leaving.begin(); next != leaving.end();) {
                const std::uint32_t half_edge = next->second;
                leaving.erase(next);
                add_half_edge(half_edge);
                if (body_.half_edges[half_edge].twin != no_index) loop.half_edge = half_edge;
                next = leaving.find(vertex_at(half_edge, true));
            }
            if (rims_.points.size() == first) continue;
            loop.last_point = static_cast<std::uint32_t>(rims_.points.size());
            rims_.points.push_back(Vec3(rims_.points[first]));
            add_runs(first, loop.last_point);
            rims_.loops.push_back(loop);
        }
        rims_.error += body_.seam_width + body_.pad;
        return std::move(rims_);
    }

private:
    [[nodiscard]] const Face& face_of(std::uint32_t half_edge) const {
        return body_.faces[body_.half_edges[half_edge].face];
    }

    /// Where a one-sided sheet's normals turn over, both half-edges bound it.
    [[nodiscard]] bool is_boundary(std::uint32_t half_edge) const {
        const HalfEdge& edge = body_.half_edges[half_edge];
        const Face& face = face_of(half_edge);
        if (!model_.components[face.component].is_surface) return false;
        if (edge.twin == no_index) return edge.kind == EdgeKind::rim;
        return (face.normal_sign() == face_of(edge.twin).normal_sign()) == edge.runs_with_twin;
    }

    [[nodiscard]] std::uint32_t vertex_at(std::uint32_t half_edge, bool is_end) const {
        return body_.vertex(is_end == (face_of(half_edge).normal_sign() > 0) ? body_.next(half_edge)
                                                                             : half_edge);
    }

    void add_half_edge(std::uint32_t half_edge) {
        const Face& face = face_of(half_edge);
        const auto first = static_cast<std::ptrdiff_t>(rims_.points.size());
        add_patches({body_.patches + face.first_patch, face.patch_count}, half_edge);
        if (face.normal_sign() < 0) std::reverse(rims_.points.begin() + first, rims_.points.end());
        // Its last point is the next one's first.
        if (std::ssize(rims_.points) > first) rims_.points.pop_back();
        has_start_ = false;
        context_.caps.clear();
    }

    void add_patches(std::span<const Patch> patches, std::uint32_t half_edge) {
        std::map<double, std::pair<const Patch*, int>> in_order;
        for (const Patch& patch : patches) {
            for (int side = 0; side < 4; ++side) {
                const EdgePlace place = body_.edge_place(patch, side, Vec2(0.5));
                if (place.half_edge == half_edge) in_order[place.along] = {&patch, side};
            }
        }
        for (const auto& [along, found] : in_order) {
            const auto [patch, side] = found;
            if (!patch->is_cap()) {
                add_side({patch, Rect{}.side(side / 2, side % 2)}, side, 0);
                continue;
            }
            double width = 0;
            for (int k = 1; k < patch->net.count; ++k)
                width = std::max(width, 2 * glm::distance(patch->net.point(k), patch->net.point(0)));
            if (width > allowed_ / 2 && patch->level < deepest_named_level) {
                add_patches(context_.caps.children(*body_.rules, *patch), half_edge);
            } else {
                rims_.error = std::max(rims_.error, allowed_ + 2 * width);
            }
        }
    }

    void add_side(const Element& element, int side, int depth) {
        const bool rises = rises_anticlockwise(side);
        const Vec3 from = element.evaluate(context_.simd, rises ? element.rect.from : element.rect.to).p;
        const Vec3 to = element.evaluate(context_.simd, rises ? element.rect.to : element.rect.from).p;
        const Mat3 axes = frame_around(unit_or(to - from, {0, 0, 1}));
        const Bounds box = context_.simd.extents(element.net(), element.rect, axes);
        const double stray =
            glm::length(glm::max(glm::max(box.max - to * axes, from * axes - box.min), Vec3(0)));
        constexpr int deepest = 24;
        if (stray > allowed_ && depth < deepest) {
            for (const bool second : {false, true})
                add_side(element.half(1 - side / 2, second == rises ? 1 : 0), side, depth + 1);
            return;
        }
        rims_.error = std::max(rims_.error, stray);
        if (!std::exchange(has_start_, true)) rims_.points.push_back(from);
        rims_.points.push_back(to);
    }

    RimRun add_runs(std::uint32_t first, std::uint32_t last) {
        const Vec3& from = rims_.points[first];
        const Vec3& to = rims_.points[last];
        if (last - first == 1) return {.length = glm::distance(from, to)};
        const std::size_t index = rims_.runs.size();
        rims_.runs.emplace_back();
        const std::uint32_t middle = (first + last) / 2;
        const RimRun a = add_runs(first, middle);
        const RimRun b = add_runs(middle, last);
        const Vec3 triangle = glm::cross(rims_.points[middle] - from, to - from) / 2.0;
        RimRun run{a.vector_area + b.vector_area + triangle, a.area + b.area + glm::length(triangle),
                   a.length + b.length};
        for (std::uint32_t k = first + 1; k < last; ++k)
            run.stray =
                std::max(run.stray, distance_to_segment(from - rims_.points[k], to - rims_.points[k]));
        return rims_.runs[index] = run;
    }

    const Model& model_;
    const Body& body_;
    double allowed_;
    Context context_{0};
    Rims rims_;
    /// Whether the present half-edge has its first point.
    bool has_start_ = false;
};

/// Sums in steradians.
class RimSum {
public:
    RimSum(const Rims& rims, const RimProbe& probe) : rims_(rims), probe_(probe) {}

    void add(std::uint32_t index, std::uint32_t first, std::uint32_t last) {
        const Vec3 from = rims_.points[first] - probe_.point;
        const Vec3 to = rims_.points[last] - probe_.point;
        ++sum_.steps;
        const bool is_side = last - first == 1;
        const RimRun run = is_side ? RimRun{.length = glm::distance(from, to)} : rims_.runs[index];
        const double distance = distance_to_segment(from, to) - run.stray;
        const bool is_clear = clears(from, to, run.stray + rims_.error);
        if (!is_side) {
            // The sliver is taken as a dipole at the chord's middle. A dipole's field has a gradient of at
            // most 2 / r³.
            const double spread = glm::distance(from, to) / 2 + run.stray;
            const double error =
                distance > 0 ? 2 * run.area * spread / (distance * distance * distance) : infinity;
            if (!is_clear || error > sphere * probe_.allowed || distance < spread + probe_.radius) {
                const std::uint32_t middle = (first + last) / 2;
                add(index + 1, first, middle);
                add(index + middle - first, middle, last);
                return;
            }
            const Vec3 center = (from + to) / 2.0;
            sum_.value += glm::dot(run.vector_area, center) / (squared(center) * glm::length(center));
            sum_.error += error;
        }
        sum_.is_clear = sum_.is_clear && is_clear;
        sum_.value += strip_angle(from, to);
        // By the law of Biot and Savart. A straight side gives no more than a whole line.
        const double room = distance - probe_.radius;
        sum_.slope += room > 0 ? std::min(run.length / room, is_side ? 2 : infinity) / room : infinity;
    }

    [[nodiscard]] RimWinding result() const {
        return {sum_.value / sphere, sum_.error / sphere, sum_.slope / sphere, sum_.is_clear, sum_.steps};
    }

private:
    static constexpr double sphere = 4 * std::numbers::pi;

    [[nodiscard]] bool clears(const Vec3& from, const Vec3& to, double width) const {
        const double ahead_from = glm::dot(from, probe_.direction);
        const double ahead_to = glm::dot(to, probe_.direction);
        return std::max(ahead_from, ahead_to) < -width ||
               distance_to_segment(from - ahead_from * probe_.direction, to - ahead_to * probe_.direction) >
                   width;
    }

    /// Van Oosterom and Strackee's formula, for a triangle with its third corner at infinity.
    [[nodiscard]] double strip_angle(const Vec3& from, const Vec3& to) const {
        const Vec3 a = unit_or(from, Vec3(0)) - probe_.direction;
        const Vec3 b = unit_or(to, Vec3(0)) - probe_.direction;
        return 2 * std::atan2(glm::dot(glm::cross(b, a), probe_.direction), glm::dot(a, b));
    }

    const Rims& rims_;
    const RimProbe& probe_;
    RimWinding sum_;
};

}  // namespace

Rims trace_rims(const Model& model) { return RimTracer(model).run(); }

RimWinding rim_winding(const Rims& rims, const RimProbe& probe) {
    RimSum sum(rims, probe);
    for (const RimLoop& loop : rims.loops) sum.add(loop.first_run, loop.first_point, loop.last_point);
    return sum.result();
}

}  // namespace sleve::detail
