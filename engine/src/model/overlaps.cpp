#include "engine/src/model/overlaps.hpp"

#include "enclosure/src/bezier.hpp"
#include "engine/src/model/leaves.hpp"

namespace sleve::detail {
namespace {

/// As a share of the whole: chords are added until two estimates agree to this.
constexpr double mass_tolerance = 1e-6;
/// Each is a Fibonacci number, for which a lattice of lines is most even.
constexpr std::array line_counts{610, 2'584, 10'946, 46'368};
/// An estimate that took more work than this is the last, which keeps the whole to a second or two.
constexpr std::int64_t ample_work = 8'000'000;
/// Beyond this many, the zones are taken as one.
constexpr std::size_t most_zones = 64;

/// One term of the sum.
struct Summand {
    Bounds box{Vec3(infinity), Vec3(-infinity)};
    std::uint32_t component = no_index;
    bool is_flat = false;
};

/// The closed surfaces, then the parts with a radius, and last the filled region.
std::vector<Summand> terms_of(const Model& model) {
    const Body& body = model.body;
    std::vector<Summand> terms(model.components.size() + model.parts.size() + 1);
    for_each_leaf_box(model.nodes, [&](std::uint32_t leaf, const bvh::OrientedBox& box) {
        const Face& face = body.face_of_leaf(leaf);
        const Component& component = model.components[face.component];
        const bool is_shell = component.closed && component.is_surface;
        if (face.radius == 0 && !is_shell &&
            !(component.closed && face.region >= 0 && model.info.dimension == 2))
            return;
        const auto part = static_cast<std::size_t>(face.part);
        Summand& term = terms[is_shell          ? face.component
                              : face.radius > 0 ? model.components.size() + part
                                                : terms.size() - 1];
        term.box = enclosure::joined(term.box, bounds_of(box, body.radius + bvh::float_slack * body.reach));
        if (!is_shell) return;
        const bool is_flat =
            std::holds_alternative<Mesh>(model.parts[part]) || std::holds_alternative<Box>(model.parts[part]);
        term.is_flat = is_flat && (term.is_flat || term.component == no_index);
        term.component = face.component;
    });
    std::erase_if(terms, [](const Summand& term) { return term.box.min.x > term.box.max.x; });
    return terms;
}

bool is_within(const Model& model, std::uint32_t inner, std::uint32_t outer) {
    while (inner != no_index && inner != outer) inner = model.components[inner].container;
    return inner != no_index;
}

/// Keeps the zones apart.
void add_zone(std::vector<Bounds>& zones, Bounds zone) {
    const auto absorbs = [&, all = zones.size() == most_zones](const Bounds& other) {
        if (!all && !do_overlap(zone, other)) return false;
        zone = enclosure::joined(zone, other);
        return true;
    };
    while (std::erase_if(zones, absorbs) > 0) continue;
    zones.push_back(zone);
}

Moments by_chords(const Model& model, std::span<const Bounds> zones, const Moments& sum) {
    Moments all;
    for (const Bounds& zone : zones) {
        const double allowed = mass_tolerance * sum.size(model.body.reach) / std::sqrt(zones.size());
        ChordEstimate estimate = correction_by_chords(model, zone, line_counts[0]);
        // A plane's lines form one row, so fewer will do.
        const std::size_t levels = line_counts.size() - (model.info.dimension == 2 ? 1 : 0);
        for (std::size_t level = 1; level < levels && estimate.work * std::ssize(zones) <= ample_work;
             ++level) {
            Moments change =
                std::exchange(estimate, correction_by_chords(model, zone, line_counts[level])).correction;
            change.add(estimate.correction, -1);
            if (change.size(model.body.reach) <= allowed) break;
        }
        all.add(estimate.correction);
    }
    return all;
}

}  // namespace

Moments overlap_correction(const Model& model, const Moments& sum) {
    const Bounds whole{model.info.bounds.min - model.body.origin, model.info.bounds.max - model.body.origin};
    if (model.has_holes()) return by_chords(model, {&whole, 1}, sum);
    if (model.components.size() < 2 && model.parts.size() < 2) return {};

    std::vector<Summand> terms = terms_of(model);
    std::ranges::sort(terms, {}, [](const Summand& term) { return term.box.min.x; });
    std::vector<Bounds> zones;
    for (auto a = terms.begin(); a != terms.end(); ++a) {
        for (auto b = a + 1; b != terms.end() && b->box.min.x <= a->box.max.x; ++b) {
            if (do_overlap(a->box, b->box) && !is_within(model, a->component, b->component) &&
                !is_within(model, b->component, a->component))
                add_zone(zones, {glm::max(a->box.min, b->box.min), glm::min(a->box.max, b->box.max)});
        }
    }
    const bool is_flat = std::ranges::all_of(terms, [&](const Summand& term) {
        return term.is_flat ||
               std::ranges::none_of(zones, [&](const Bounds& zone) { return do_overlap(zone, term.box); });
    });
    if (zones.empty()) return {};
    return is_flat ? correction_by_clipping(model, zones) : by_chords(model, zones, sum);
}

}  // namespace sleve::detail
