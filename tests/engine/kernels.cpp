// The bounds that the queries rest on, against points of the elements, on every SIMD target.
#include "bvh/src/box_gaps.hpp"
#include "engine/src/solve/placement.hpp"
#include "tests/engine/zoo.hpp"

namespace sleve::test {
namespace {

using namespace detail;

Rect random_rect(Dice& dice) {
    const Vec2 size{std::pow(10, dice.between(-3, 0)), std::pow(10, dice.between(-3, 0))};
    const Vec2 from = (1.0 - size) * Vec2(dice.between(0, 1), dice.between(0, 1));
    return {from, from + size};
}

/// Lands on the sides and corners often, since bounds are tightest there.
Vec2 random_share(Dice& dice) {
    return glm::clamp(Vec2(dice.between(-0.3, 1.3), dice.between(-0.3, 1.3)), 0.0, 1.0);
}

/// By the public evaluation, which shares no code with the kernels.
Vec3 point_of(const Net& net, const Vec2& at) {
    Curve row;
    Curve column;
    for (int i = 0; i <= net.degree_u; ++i) {
        row = {};
        for (int j = 0; j < std::max(2, net.degree_v + 1); ++j) {
            const int index = i * (net.degree_v + 1) + std::min<int>(j, net.degree_v);
            row.points.push_back(net.point(index));
            row.weights.push_back(net.rational ? net.plane(3)[index] : 1);
        }
        Curve weight;
        for (const double value : row.weights) weight.points.emplace_back(value);
        row.weights.clear();
        column.weights.push_back(point_at(weight, at.y).x);
        column.points.push_back(point_at(row, at.y) / column.weights.back());
    }
    return net.degree_u == 0 ? column.points[0] : point_at(column, at.x);
}

/// The most by which a point of the element exceeds any of its bounds.
double worst_excess(const Net& net, const Rect& rect, Dice& dice) {
    const Kernels& simd = kernels();
    const Vec2 about = random_share(dice);
    const Jet jet = simd.jet(net, rect.at(about));
    const Vec3 normal = unit_or(glm::cross(jet.u, jet.v), dice.direction());
    const Vec3 way =
        dice.between(0, 1) < 0.3 ? dice.direction() : normal * std::copysign(1.0, dice.between(-1, 1));
    const Quadric quadric{jet.p, frame_around(way), 1, dice.point(3)};
    const double top =
        std::min({simd.hull_bound(net, rect, way), simd.slefe_bound(net, rect, way),
                  simd.support_bound(net, rect, way), simd.support_bound_near(net, rect, way, about)});
    const double quadric_bound = simd.quadric_bound(net, rect, quadric, about);
    const Bounds extents = simd.extents(net, rect, quadric.axes);
    double worst = glm::distance(jet.p, point_of(net, rect.at(about)));
    if (std::isnan(worst + top + quadric_bound) || !is_finite(extents.min + extents.max)) return infinity;
    for (int sample = 0; sample < 8; ++sample) {
        const Vec3 point = point_of(net, rect.at(sample == 0 ? about : random_share(dice)));
        const Vec3 along = point * quadric.axes;
        const Vec3 y = (point - quadric.origin) * quadric.axes;
        worst = std::max({worst, glm::dot(way, point) - top,
                          y.z + glm::dot(quadric.square, y * y) - quadric_bound,
                          glm::distance(along, glm::clamp(along, extents.min, extents.max))});
    }
    return worst;
}

TEST_CASE("Every bound on an element holds its points") {
    for_each_simd_target([] {
        Dice dice(11);
        for (const Specimen& one : zoo()) {
            const Model& model = one.shape.model();
            double worst = 0;
            for (int round = 0; round < 60 && model.has_body(); ++round) {
                const Patch& patch = dice.pick(model.patches);
                if (!patch.is_cap())
                    worst = std::max(worst, worst_excess(patch.net, random_rect(dice), dice));
            }
            INFO(one.name);
            CHECK(worst <= model.body.pad);
        }
    });
}

enum class Layout { scattered, dome, planar, collapsed_side, one_point };
constexpr std::array layouts{Layout::scattered, Layout::dome, Layout::planar, Layout::collapsed_side,
                             Layout::one_point};

/// Lies in the unit ball. It is rational unless `weight_ratio` is 1.
class RandomNet {
public:
    RandomNet(glm::ivec2 degrees, Layout layout, double weight_ratio, Dice& dice) {
        const bool rational = weight_ratio != 1;
        const int count = (degrees.x + 1) * (degrees.y + 1);
        // No longer than it must be, so that a sanitizer sees a read past the end.
        planes_.resize(static_cast<std::size_t>((rational ? 4 : 3) * count));
        const Vec3 fixed = dice.point(0.5);
        for (int k = 0; k < count; ++k) {
            const glm::ivec2 place{k / (degrees.y + 1), k % (degrees.y + 1)};
            const Vec2 across = Vec2(place) / Vec2(glm::max(degrees, 1)) - 0.5;
            Vec3 point = dice.point(0.5);
            if (layout == Layout::dome) point = Vec3(across, -glm::dot(across, across)) + 0.01 * point;
            if (layout == Layout::planar) point.z = fixed.z;
            if (layout == Layout::one_point || (layout == Layout::collapsed_side && place.x == 0))
                point = fixed;
            const double weight = std::pow(weight_ratio, -std::clamp(dice.between(-1, 2), 0.0, 1.0));
            double* column = planes_.data() + k;
            for (int axis = 0; axis < (rational ? 4 : 3); ++axis)
                column[std::ptrdiff_t{axis} * count] = axis < 3 ? weight * point[axis] : weight;
        }
        net = {planes_.data(), static_cast<std::uint16_t>(count), static_cast<std::uint8_t>(degrees.x),
               static_cast<std::uint8_t>(degrees.y), rational};
        pad = 128 * std::pow(std::max(degrees.x, degrees.y) + 1, 2) * weight_ratio * 0x1p-53;
    }

    Net net;
    double pad;

private:
    std::vector<double> planes_;
};

/// Calls `visit(degrees, weight_ratio)` for each kind of net that has code of its own, and for some past
/// them.
template <class Visit>
void for_each_kind_of_net(std::initializer_list<double> weight_ratios, Visit visit) {
    std::vector<glm::ivec2> kinds{{0, 0}, {7, 7}, {8, 2}, {max_degree, 0}, {1, max_degree}};
    for (int u = 1; u <= 6; ++u) {
        for (int v = 0; v <= 5; ++v) kinds.emplace_back(u, v);
    }
    for (const glm::ivec2 degrees : kinds) {
        for (const double weight_ratio : weight_ratios) {
            CAPTURE(degrees.x, degrees.y, weight_ratio);
            visit(degrees, weight_ratio);
        }
    }
}

TEST_CASE("Bounds hold on nets of each degree, degenerate or with extreme weights") {
    for_each_simd_target([] {
        Dice dice(14);
        for_each_kind_of_net({1, 2, 1e3, 1e9}, [&](glm::ivec2 degrees, double weight_ratio) {
            double worst = 0;
            for (const Layout layout : layouts) {
                const RandomNet one(degrees, layout, weight_ratio, dice);
                const Rect part = random_rect(dice);
                for (const Rect& rect : {Rect{}, part, Rect{}.half(0, 1).half(1, 0), Rect{}.side(0, 0),
                                         part.side(1, 1), Rect{Vec2(1), Vec2(1)}})
                    worst = std::max(worst, worst_excess(one.net, rect, dice) / one.pad);
            }
            CHECK(worst <= 1);
        });
    });
}

TEST_CASE("A jet's derivatives are the slopes of the orders below") {
    for_each_simd_target([] {
        Dice dice(15);
        for_each_kind_of_net({1, 3}, [&](glm::ivec2 degrees, double weight_ratio) {
            constexpr double step = 1e-6;
            const RandomNet one(degrees, Layout::scattered, weight_ratio, dice);
            const Vec2 at{dice.between(0.1, 0.9), dice.between(0.1, 0.9)};
            const Jet jet = kernels().jet(one.net, at);
            const auto error = [&](Vec3 Jet::*derivative, Vec3 Jet::*of, const Vec2& way) {
                const Vec3 rise =
                    kernels().jet(one.net, at + step * way).*of - kernels().jet(one.net, at - step * way).*of;
                return glm::distance(jet.*derivative, rise / (2 * step));
            };
            CHECK(error(&Jet::u, &Jet::p, {1, 0}) + error(&Jet::v, &Jet::p, {0, 1}) +
                      error(&Jet::uu, &Jet::u, {1, 0}) + error(&Jet::uv, &Jet::u, {0, 1}) +
                      error(&Jet::vv, &Jet::v, {0, 1}) <
                  1e-6);
        });
    });
}

TEST_CASE("Bounds close in on a small element") {
    for_each_simd_target([] {
        Dice dice(16);
        for_each_kind_of_net({1, 1.5}, [&](glm::ivec2 degrees, double weight_ratio) {
            const Kernels& simd = kernels();
            const RandomNet one(degrees, Layout::dome, weight_ratio, dice);
            const Vec2 from{dice.between(0, 0.9), dice.between(0, 0.9)};
            const Rect rect{from, from + 1e-3};
            const Vec3 way = dice.direction();
            const Quadric quadric{dice.point(1), frame_around(way), 1, dice.point(1)};
            double height = -infinity;
            double value = -infinity;
            for (const Vec2& corner : {Vec2(0, 0), Vec2(0, 1), Vec2(1, 0), Vec2(1, 1)}) {
                const Vec3 point = point_of(one.net, rect.at(corner));
                const Vec3 y = (point - quadric.origin) * quadric.axes;
                height = std::max(height, glm::dot(way, point));
                value = std::max(value, y.z + glm::dot(quadric.square, y * y));
            }
            CHECK(std::max({simd.hull_bound(one.net, rect, way), simd.slefe_bound(one.net, rect, way),
                            simd.support_bound_near(one.net, rect, way, Vec2(0.5)),
                            simd.extents(one.net, rect, quadric.axes).max.z}) < height + 1e-5);
            if (2 * std::max(degrees.x, degrees.y) <= max_degree)
                CHECK(simd.quadric_bound(one.net, rect, quadric, Vec2(0.5)) < value + 1e-5);
        });
    });
}

TEST_CASE("A rational cylinder's slefe is tighter than its hull, and it bends only one way") {
    // A quarter turn of radius 1 about z, whose middle control points are at a distance of √2.
    const double w = std::sqrt(0.5);
    const double planes[]{1, 1, w, w, 0, 0, 0, 0, w, w, 1, 1, 0, 1, 0, w, 0, 1, 1, 1, w, w, 1, 1};
    const Net net{planes, 6, 2, 1, true};
    const Vec3 outward{w, w, 0};
    for_each_simd_target([&] {
        const Kernels& simd = kernels();
        CHECK(std::abs(simd.hull_bound(net, {}, outward) - std::sqrt(2.0)) < 1e-14);
        CHECK(std::abs(simd.support_bound(net, {}, outward) - 1.05) < 0.05);
        CHECK(std::abs(simd.support_bound_near(net, {}, outward, Vec2(0.5)) - 1) < 1e-14);
        const Vec2 bend = simd.bend(net, {}, outward);
        CHECK(bend.x > 1);
        CHECK(bend.y < 1e-14);
    });
}

/// The most by which a point lies outside any box on its way down the tree.
double worst_overhang(const Body& body, const bvh::Node& node, std::vector<bvh::OrientedBox>& path,
                      Dice& dice) {
    double worst = 0;
    for (int slot = 0; slot < node.slots(); ++slot) {
        path.push_back(node.box(slot));
        if (node.child[slot] >= 0) {
            worst = std::max(worst, worst_overhang(body, body.nodes[node.child[slot]], path, dice));
        } else {
            CapStore caps;
            Element element = body.element(static_cast<std::uint32_t>(~node.child[slot]), caps);
            while (element.is_cap()) element = {&dice.pick(caps.children(*body.rules, *element.patch))};
            const Vec3 point = kernels().jet(element.net(), element.rect.at(random_share(dice))).p;
            for (const bvh::OrientedBox& box : path) {
                const Vec3 outside = glm::abs((point - box.center) * box.axes) - box.half_extents;
                worst = std::max({worst, outside.x, outside.y, outside.z});
            }
        }
        path.pop_back();
    }
    return worst;
}

TEST_CASE("Every box of the tree holds its geometry, after a refit too") {
    Dice dice(12);
    for (const Specimen& one : zoo()) {
        if (!one.shape.model().has_body()) continue;
        INFO(one.name);
        std::vector<Vec3> points = one.shape.control_points();
        for (Vec3& point : points)
            point += 0.3 * Vec3(std::sin(3 * point.y), point.x * point.y, point.z * point.x);
        for (const Shape& shape : {one.shape, one.shape.refit(points)}) {
            const Body& body = shape.model().body;
            std::vector<bvh::OrientedBox> path;
            CHECK(worst_overhang(body, body.nodes[0], path, dice) <= bvh::float_slack / 8 * body.reach);
        }
    }
}

TEST_CASE("The gap between boxes is never overstated") {
    for_each_simd_target([] {
        Dice dice(13);
        double worst = -1;
        for (int round = 0; round < 30; ++round) {
            std::array<bvh::Node, 2> nodes;
            std::array<std::vector<Shape>, 2> boxes;
            for (std::size_t k = 0; k < 8; ++k) {
                const Box box{glm::abs(dice.point(1)) * Vec3(1, 1, round % 2) + 1e-9, dice.pose(3)};
                const Quat& turn = box.pose.rotation;
                const Mat3 axes{turn * Vec3(1, 0, 0), turn * Vec3(0, 1, 0), turn * Vec3(0, 0, 1)};
                nodes[k / 4].set_box(static_cast<int>(k % 4), {box.pose.translation, axes, box.half_extents});
                boxes[k / 4].emplace_back(box);
            }
            for (bvh::Node& node : nodes) std::fill_n(node.child, 4, ~0);
            const Pose pose = dice.pose(2);
            const Body body;
            bvh::GapQuery query = BodyPair(body, {}, body, Placed(boxes[0][0], pose).world).gap_query();
            if (round % 2 == 0) query.set_hint(dice.direction());
            if (round % 3 == 0) query.cutoff = static_cast<float>(dice.between(0, 3));
            bvh::Lanes lanes{};
            const unsigned open =
                bvh::box_gaps()(query, {nodes.data(), bvh::all_slots}, {&nodes[1], bvh::all_slots}, lanes);
            for (std::size_t lane = 0; lane < 16; ++lane) {
                const double claimed = (open >> lane & 1U) != 0 ? lanes.lower[lane] : query.cutoff;
                worst = std::max(worst,
                                 claimed - distance(boxes[0][lane / 4], {}, boxes[1][lane % 4], pose).upper);
            }
        }
        CHECK(worst <= bvh::float_slack * 10);
        CHECK(worst > -1e-3);
    });
}

}  // namespace
}  // namespace sleve::test
