#include "engine/src/model/junction.hpp"

#include <numbers>

#include "engine/src/model/crossings.hpp"

namespace sleve::detail {
namespace {

/// In radians. Faces that leave an edge within this of each other lie flush.
constexpr double flush_angle = 1e-5;
/// As a share of an edge's length: how far from it a wedge is probed.
constexpr double wedge_probe = 1e-4;

struct Spoke {
    EdgeUse use;
    double angle;
};

/// A face at the middle of an edge. `along` runs the way of the edge's direction.
struct Departure {
    Vec3 point, along, inward;
};

Departure departure_of(const Body& body, const EdgeUse& use, Context& context) {
    // Off centre, and off the dyadic places where caps meet.
    constexpr double place = 0.4142;
    const SidePlace at =
        body.side_place({use.half_edge, use.is_reversed ? 1 - place : place}, 1, context.caps);
    const Jet jet = context.simd.jet(at.patch->net, at.at);
    const bool rises = rises_anticlockwise(at.side) != use.is_reversed;
    return {jet.p, (at.side < 2 ? jet.v : jet.u) * (rises ? 1.0 : -1.0),
            (at.side < 2 ? jet.u : jet.v) * (at.side % 2 == 0 ? 1.0 : -1.0)};
}

/// Parts flush faces as if each sheet lay a little further along the lowest one's normal than those below it.
/// Every edge that they share then sees them in the same order.
void order_flush(std::span<Spoke> flush) {
    std::ranges::sort(flush, {},
                      [](const Spoke& spoke) { return std::pair(spoke.use.sheet, spoke.use.half_edge); });
    if (flush.front().use.is_reversed != flush.front().use.is_opposed) std::ranges::reverse(flush);
}

bool is_in_odd_number(const Model& model, const Vec3& point, int part, Context& context) {
    const FaceFilter of_part = [&](const Face& face) { return face.part == part; };
    int sum = 0;
    for (const Winding& winding : surface_windings(model, point, context, &of_part).windings)
        sum += winding.count;
    return sum % 2 != 0;
}

}  // namespace

void order_by_wedges(const Model& model, std::span<EdgeUse> uses, Context& context) {
    const Body& body = model.body;
    const Departure first = departure_of(body, uses.front(), context);
    const Mat3 axes = frame_around(unit_or(first.along, {0, 0, 1}));
    const auto angle_of = [&](const Vec3& way) {
        return std::atan2(glm::dot(way, axes[1]), glm::dot(way, axes[0]));
    };
    constexpr double turn = 2 * std::numbers::pi;
    const double start = angle_of(first.inward) - flush_angle;
    std::vector<Spoke> spokes;
    for (const EdgeUse& use : uses) {
        const double angle = angle_of(departure_of(body, use, context).inward);
        spokes.push_back({use, start + std::fmod(angle - start + 2 * turn, turn)});
    }
    std::ranges::sort(spokes, {}, &Spoke::angle);

    // Wedges are solid and empty by turns. One with no width is the joint of two solids, and counts as empty.
    std::array<int, 2> joints{};
    std::size_t widest = 0;
    double widest_angle = 0;
    Vec3 into_widest{0};
    for (std::size_t k = 0, run = 0; k < spokes.size(); ++k) {
        const double width =
            (k + 1 < spokes.size() ? spokes[k + 1].angle : start + flush_angle + turn) - spokes[k].angle;
        if (width <= flush_angle && k + 1 < spokes.size()) {
            ++joints[k % 2];
            continue;
        }
        if (width > widest_angle) {
            widest = k;
            widest_angle = width;
            into_widest =
                axes * Vec3(std::cos(spokes[k].angle + width / 2), std::sin(spokes[k].angle + width / 2), 0);
        }
        order_flush(std::span(spokes).subspan(run, k + 1 - run));
        run = k + 1;
    }
    std::size_t first_solid = joints[0] > joints[1] ? 1 : 0;
    if (joints[0] == joints[1]) {
        const Vec3 probe = first.point + wedge_probe * glm::length(first.along) * into_widest;
        const int part = body.faces[body.half_edges[uses.front().half_edge].face].part;
        first_solid = is_in_odd_number(model, probe, part, context) ? widest : widest + 1;
    }
    for (std::size_t k = 0; k < uses.size(); ++k) uses[k] = spokes[(first_solid + k) % spokes.size()].use;
}

}  // namespace sleve::detail
