#include "engine/src/contact/cones.hpp"

#include <bit>
#include <numbers>

#include "engine/src/contact/pair_solver.hpp"

namespace sleve::detail {
namespace {

/// A stored angle counts these, up to a right angle, which stands for any direction.
constexpr double angle_unit = std::numbers::pi / 256;
constexpr int any_direction = 128;
/// Extreme points lie `level_slope` off a minimum, and a cached search must outlast a small turn.
constexpr int allowance = static_cast<int>((level_slope + 0.015) / angle_unit) + 1;

struct RoundCone {
    Vec3 axis{0, 0, 1};
    double angle = infinity;

    [[nodiscard]] bool is_narrow() const { return angle < any_direction * angle_unit; }
};

/// As kept in the model. No cone packs to 0, which marks those not yet made.
struct PackedCone {
    std::array<std::int8_t, 3> axis;
    std::uint8_t angle;
};

double angle_between(const Vec3& a, const Vec3& b) {
    return std::acos(std::clamp(glm::dot(a, b), -1.0, 1.0));
}

Vec3 axis_of(const PackedCone& cone) {
    return glm::normalize(Vec3(cone.axis[0], cone.axis[1], cone.axis[2]));
}

PackedCone packed(const RoundCone& cone) {
    const glm::vec<3, std::int8_t> axis(glm::round(127.0 * cone.axis));
    PackedCone result{{axis.x, axis.y, axis.z}, 0};
    const double units = std::ceil((cone.angle + angle_between(cone.axis, axis_of(result))) / angle_unit);
    result.angle = static_cast<std::uint8_t>(std::min<double>(any_direction, units));
    return result;
}

/// Works out the cones of one model's tree.
class ConeMaker {
public:
    explicit ConeMaker(const Model& model) : model_(model) {}

    PackedCone of_slot(const bvh::Node& node, int slot) {
        std::atomic<std::uint32_t>& kept = cone_of(model_, node, slot);
        if (const std::uint32_t bits = kept.load(std::memory_order_relaxed); bits != 0)
            return std::bit_cast<PackedCone>(bits);
        // Threads that race here store the same value.
        const PackedCone made = packed(under(node.child[slot]));
        kept.store(std::bit_cast<std::uint32_t>(made), std::memory_order_relaxed);
        return made;
    }

    static std::atomic<std::uint32_t>& cone_of(const Model& model, const bvh::Node& node, int slot) {
        return model.cones[static_cast<std::size_t>(4 * (&node - model.body.nodes) + slot)];
    }

private:
    RoundCone under(std::int32_t child) {
        if (child < 0) return of_piece(model_.body.element(static_cast<std::uint32_t>(~child), *caps_), 4);
        const bvh::Node& node = model_.body.nodes[child];
        std::array<RoundCone, 4> cones;
        const auto count = static_cast<std::size_t>(node.slots());
        for (std::size_t slot = 0; slot < count; ++slot) {
            const PackedCone cone = of_slot(node, static_cast<int>(slot));
            if (cone.angle == any_direction) return {};
            cones[slot] = {axis_of(cone), cone.angle * angle_unit};
        }
        return around(std::span(cones).first(count));
    }

    /// At a rim or a crease the contact's normal is not the surface's, so there any direction will do.
    RoundCone of_piece(const Element& piece, int rounds) {
        const Patch& patch = *piece.patch;
        if (!patch.net.is_surface() || has_rough_side(piece)) return {};
        const double sign = model_.body.face(patch).outward < 0 ? -1 : 1;
        return patch.is_cap() ? of_cap(patch, sign, rounds) : of_bezier(piece, sign);
    }

    RoundCone of_cap(const Patch& cap, double sign, int rounds) {
        std::array<RoundCone, 4> cones;
        const auto children =
            rounds > 0 ? caps_->children(*model_.body.rules, cap) : std::span<const Patch>();
        if (children.size() > cones.size()) return {};
        if (children.empty()) {
            const Vec3 area =
                glm::cross(cap.net.point(3) - cap.net.point(0), cap.net.point(1) - cap.net.point(2));
            return area == Vec3(0) ? RoundCone{} : RoundCone{sign * glm::normalize(area), turning_in(cap)};
        }
        for (std::size_t k = 0; k < children.size(); ++k) cones[k] = of_piece({&children[k]}, rounds - 1);
        return around(std::span(cones).first(children.size()));
    }

    /// A leaf is nearly flat, so a few samples and some room stand for all its normals.
    [[nodiscard]] RoundCone of_bezier(const Element& piece, double sign) const {
        std::array<RoundCone, 9> samples;
        for (std::size_t k = 0; k < samples.size(); ++k) {
            const Jet jet = kernels().jet(piece.net(), piece.rect.at(Vec2(k % 3, k / 3) / 2.0));
            const Vec3 normal = glm::cross(jet.u, jet.v);
            if (!(glm::length(normal) > 1e-6 * (squared(jet.u) + squared(jet.v)))) return {};
            samples[k] = {sign * glm::normalize(normal), 0};
        }
        RoundCone cone = around(samples);
        cone.angle *= 1.15;
        return cone;
    }

    static bool has_rough_side(const Element& piece) {
        for (int direction = 0; direction < 2; ++direction) {
            const auto is_rough = [&](int end) {
                return (piece.patch->smooth_sides & side_bit(direction, end)) == 0;
            };
            if ((piece.rect.from[direction] == 0 && is_rough(0)) ||
                (piece.rect.to[direction] == 1 && is_rough(1)))
                return true;
        }
        return false;
    }

    [[nodiscard]] RoundCone around(std::span<RoundCone> cones) const {
        Vec3 sum{0};
        for (RoundCone& cone : cones) {
            if (!cone.is_narrow()) return {};
            if (!model_.info.closed && glm::dot(cone.axis, sum) < 0) cone.axis = -cone.axis;
            sum += cone.axis;
        }
        RoundCone all{unit_or(sum, cones[0].axis), 0};
        for (const RoundCone& cone : cones)
            all.angle = std::max(all.angle, angle_between(all.axis, cone.axis) + cone.angle);
        return all;
    }

    const Model& model_;
    CapLease caps_;
};

double cosine(int units) {
    static const auto table = [] {
        std::array<double, 2 * any_direction + 1> values{};
        for (std::size_t k = 0; k < values.size(); ++k)
            values[k] = std::cos(static_cast<double>(k) * angle_unit);
        return values;
    }();
    return table[static_cast<std::size_t>(std::min(units, 2 * any_direction))];
}

}  // namespace

double turning_in(const Patch& cap) {
    const Net& net = cap.net;
    const Vec3 area = glm::cross(net.point(3) - net.point(0), net.point(2) - net.point(1));
    const Vec3 normal = unit_or(area, {0, 0, 1});
    const double width = glm::length(area) / (span_of(cap) + 1e-100);
    return 3 * (hull_support(net, normal) + hull_support(net, -normal)) / (width + 1e-100);
}

/// A box's ball and cone, in A's coordinates.
struct ConeFilter::Outline {
    Vec3 center;
    double radius;
    Vec3 axis;
    int angle;

    /// Whether no line along one of its normals comes within `room` of `offset`.
    [[nodiscard]] bool looks_past(const Vec3& offset, double room) const {
        const int wide = angle + allowance;
        if (wide >= any_direction) return false;
        const double along = glm::dot(offset, axis);
        const double needed = room + std::abs(along) * cosine(any_direction - wide);
        return (squared(offset) - along * along) * cosine(wide) * cosine(wide) > needed * needed;
    }
};

ConeFilter::ConeFilter(const ContactScene& scene)
    : scene_(scene), is_signed_(scene.model_a.info.closed && scene.model_b.info.closed) {}

ConeFilter::Outline ConeFilter::outline_of(int side, const bvh::Node& node, int slot) const {
    const Model& model = scene_.model(side);
    const Vec3 half{node.half_extent[0][slot], node.half_extent[1][slot], node.half_extent[2][slot]};
    Outline outline{{node.center[0][slot], node.center[1][slot], node.center[2][slot]},
                    glm::length(half),
                    Vec3(0),
                    any_direction};
    // Half-spaces have no tree of their own, and a large box would cost much for a useless cone.
    if (&scene_.body(side) == &model.body && outline.radius < 0.3 * model.body.reach) {
        const std::uint32_t bits = ConeMaker::cone_of(model, node, slot).load(std::memory_order_relaxed);
        const PackedCone cone =
            bits != 0 ? std::bit_cast<PackedCone>(bits) : ConeMaker(model).of_slot(node, slot);
        outline.axis = axis_of(cone);
        outline.angle = cone.angle;
    }
    if (side == 1) {
        outline.center = scene_.pair.b_to_a(outline.center);
        outline.axis = scene_.pair.b_to_a.rotation * outline.axis;
    }
    return outline;
}

unsigned ConeFilter::facing_lanes(bvh::Boxes a, bvh::Boxes b, const bvh::Lanes& lanes, unsigned open,
                                  double skin) const {
    Outline outlines[2][4];
    unsigned made = 0;
    const auto outline = [&](int side, const bvh::Node& node, int slot) -> const Outline& {
        const unsigned bit = 1U << (4 * side + slot);
        if ((made & bit) == 0) outlines[side][slot] = outline_of(side, node, slot);
        made |= bit;
        return outlines[side][slot];
    };
    const double apart = scene_.pair.box_pad + scene_.probe_length();
    for (unsigned rest = open; rest != 0; rest &= rest - 1) {
        const int lane = std::countr_zero(rest);
        const int slot_a = a.slot != bvh::all_slots ? a.slot : b.slot == bvh::all_slots ? lane / 4 : lane;
        const int slot_b = b.slot != bvh::all_slots ? b.slot : lane % 4;
        if (slot_a > 3 || a.node->child[slot_a] == bvh::no_child || b.node->child[slot_b] == bvh::no_child ||
            lanes.lower[lane] <= apart)
            continue;
        const Outline& first = outline(0, *a.node, slot_a);
        const Outline& second = outline(1, *b.node, slot_b);
        const double opposition = -glm::dot(first.axis, second.axis);
        const bool are_askew =
            std::max(first.angle, second.angle) < any_direction &&
            (is_signed_ ? opposition : std::abs(opposition)) < cosine(first.angle + second.angle + allowance);
        const Vec3 offset = second.center - first.center;
        const double room = first.radius + second.radius + skin + scene_.pair.box_pad;
        if (are_askew || first.looks_past(offset, room) || second.looks_past(offset, room))
            open &= ~(1U << lane);
    }
    return open;
}

}  // namespace sleve::detail
