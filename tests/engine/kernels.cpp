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
double worst_excess(const Net& net, Dice& dice) {
    const Kernels& simd = kernels();
    const Rect rect = random_rect(dice);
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
                if (!patch.is_cap()) worst = std::max(worst, worst_excess(patch.net, dice));
            }
            INFO(one.name);
            CHECK(worst <= model.body.pad);
        }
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
