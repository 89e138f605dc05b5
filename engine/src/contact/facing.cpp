#include "engine/src/contact/facing.hpp"

#include <bit>
#include <numbers>

namespace sleve::detail {
namespace {

/// A stored angle counts these, up to a right angle, which stands for any direction.
constexpr double angle_unit = std::numbers::pi / 256;
constexpr int any_direction = 128;
/// An outline needs the pairs that lie level with a contact.
constexpr int allowance = static_cast<int>(level_slope / angle_unit) + 1;
/// A share of the body's reach. A larger box would cost much for a useless cone.
constexpr double largest_box = 0.35;

/// As kept in the model. None packs to 0, which marks those not yet made.
struct PackedCone {
    std::array<std::int8_t, 3> axis{0, 0, 127};
    std::uint8_t angle = any_direction;

    [[nodiscard]] Vec3 direction() const { return glm::normalize(Vec3(axis[0], axis[1], axis[2])); }
};

double angle_between(const Vec3& a, const Vec3& b) {
    return std::acos(std::clamp(glm::dot(a, b), -1.0, 1.0));
}

/// `widest(axis)` is the angle that a cone about an axis needs.
template <class Widest>
PackedCone packed(const Vec3& sum, Widest widest) {
    const glm::vec<3, std::int8_t> axis(glm::round(127.0 * unit_or(sum, {0, 0, 1})));
    PackedCone cone{{axis.x, axis.y, axis.z}};
    cone.angle = static_cast<std::uint8_t>(
        std::min<double>(any_direction, std::ceil(widest(cone.direction()) / angle_unit)));
    return cone;
}

/// At a rim or a sharp edge the contact's normal is not the surface's.
bool has_edge(const Element& element) {
    for (int side = 0; side < 4; ++side) {
        const double end = (side % 2 == 0 ? element.rect.from : element.rect.to)[side / 2];
        if (end == side % 2 && (element.patch->smooth_sides & side_bit(side / 2, side % 2)) == 0) return true;
    }
    return false;
}

PackedCone cone_of(Context& context, const Model& model, const bvh::Node& node, int slot);

PackedCone made_cone(Context& context, const Model& model, std::int32_t child) {
    const Body& body = model.body;
    if (child < 0) {
        const Element element = body.element(static_cast<std::uint32_t>(~child), context.caps);
        if (!element.is_surface() || has_edge(element) || body.radius_of(element) > 0) return {};
        // What is left of a cap after three rounds has normals like those of the rings round it.
        const Cone cone = body.normal_cone(element, context.caps, span_of(*element.patch) / 4)
                              .times(body.face(*element.patch).normal_sign());
        if (!cone.exists()) return {};
        return packed(cone.axis,
                      [&](const Vec3& axis) { return cone.half_angle() + angle_between(axis, cone.axis); });
    }
    const bvh::Node& node = body.nodes[child];
    SmallList<PackedCone, 4> cones;
    Vec3 sum{0};
    for (int slot = 0; slot < node.slots(); ++slot) {
        cones.add(cone_of(context, model, node, slot));
        if (cones[cones.size() - 1].angle == any_direction) return {};
        sum += cones[cones.size() - 1].direction();
    }
    return packed(sum, [&](const Vec3& axis) {
        double widest = 0;
        for (const PackedCone& cone : cones)
            widest = std::max(widest, angle_between(axis, cone.direction()) + cone.angle * angle_unit);
        return widest;
    });
}

PackedCone cone_of(Context& context, const Model& model, const bvh::Node& node, int slot) {
    std::atomic<std::uint32_t>& kept =
        model.cones[static_cast<std::size_t>(4 * (&node - model.body.nodes) + slot)];
    std::uint32_t bits = kept.load(std::memory_order_relaxed);
    if (bits == 0) {
        // Threads that race here store the same value.
        bits = std::bit_cast<std::uint32_t>(made_cone(context, model, node.child[slot]));
        kept.store(bits, std::memory_order_relaxed);
    }
    return std::bit_cast<PackedCone>(bits);
}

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

/// A box's ball and cone, in A's coordinates.
struct FacingTest::Region {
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

FacingTest::Region FacingTest::region_of(int side, const bvh::Node& node, int slot) const {
    const Vec3 half{node.half_extent[0][slot], node.half_extent[1][slot], node.half_extent[2][slot]};
    Region region{{node.center[0][slot], node.center[1][slot], node.center[2][slot]},
                  glm::length(half),
                  Vec3(0),
                  any_direction};
    const Body& body = problem_.body(side);
    if (problem_.is_stored(side) && (region.radius < largest_box * body.reach || node.child[slot] < 0)) {
        const PackedCone cone =
            cone_of(problem_.context, side == 0 ? problem_.a.model : problem_.b->model, node, slot);
        region.angle = cone.angle;
        if (cone.angle < any_direction) region.axis = cone.direction();
    } else if (problem_.convex == nullptr || side == 0) {
        // A half-space's square.
        if (body.nodes->slots() == 1 && !problem_.is_stored(side))
            region = {region.center, region.radius, node.box(0).axes[2], 1};
    }
    if (side == 1) {
        region.center = pair_.b_to_a(region.center);
        region.axis = pair_.b_to_a.rotation * region.axis;
    }
    return region;
}

unsigned FacingTest::lanes(bvh::Boxes a, bvh::Boxes b, unsigned open) const {
    Region regions[2][4];
    unsigned made = 0;
    const auto region = [&](int side, const bvh::Node& node, int slot) -> const Region& {
        const unsigned bit = 1U << (4 * side + slot);
        if ((made & bit) == 0) regions[side][slot] = region_of(side, node, slot);
        made |= bit;
        return regions[side][slot];
    };
    return bvh::lanes_where(a, b, open, [&](int slot_a, int slot_b) {
        const Region& first = region(0, *a.node, slot_a);
        const Region& second = region(1, *b.node, slot_b);
        const int spread = first.angle + second.angle + allowance;
        if (spread < any_direction && std::abs(glm::dot(first.axis, second.axis)) < cosine(spread))
            return false;
        const Vec3 offset = second.center - first.center;
        const double room = first.radius + second.radius + pair_.box_pad;
        return !first.looks_past(offset, room) && !second.looks_past(offset, room);
    });
}

}  // namespace sleve::detail
