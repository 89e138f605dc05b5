// An element's cones, against its derivatives at points.
#include "engine/src/model/model.hpp"
#include "tests/engine/zoo.hpp"

namespace sleve::test {
namespace {

using namespace detail;

/// How far a vector lies outside a cone's faces.
double excess_over(const Cone& cone, const Vec3& vector) {
    if (!cone.exists()) return 0;
    const auto& edges = cone.edges;
    // A thin cone's short side has too little length to give a direction.
    Vec3 first = unit_or(edges[2] - edges[0], Vec3(0));
    Vec3 second = unit_or(edges[1] - edges[0], Vec3(0));
    if (squared(edges[2] - edges[0]) > squared(edges[1] - edges[0])) {
        second = glm::cross(cone.axis, first);
    } else {
        first = glm::cross(second, cone.axis);
    }
    const Vec3 from_low = vector - glm::dot(vector, cone.axis) * edges[0];
    const Vec3 from_high = vector - glm::dot(vector, cone.axis) * edges[3];
    return std::max({-glm::dot(vector, cone.axis), -glm::dot(from_low, first), -glm::dot(from_low, second),
                     glm::dot(from_high, first), glm::dot(from_high, second)});
}

Vec2 share_often_at_a_side(Dice& dice) {
    return glm::clamp(Vec2(dice.between(-0.3, 1.3), dice.between(-0.3, 1.3)), 0.0, 1.0);
}

TEST_CASE("The cones of an element, and of its sides, hold its derivatives") {
    Dice dice(21);
    int narrow_caps = 0;
    int narrow_sides = 0;
    for (const Specimen& one : zoo()) {
        const Model& model = one.shape.model();
        const Body& body = model.body;
        Context context(0);
        double worst = 0;
        for (int round = 0; round < 100 && model.has_body(); ++round) {
            const auto leaf = static_cast<std::uint32_t>(&dice.pick(model.leaves) - body.leaves);
            Element element = body.element(leaf, context.caps);
            if (round % 4 == 0) element = {&dice.pick(model.patches)};
            const bool is_side = round % 3 == 0 && !element.is_cap();
            if (is_side) element.rect = element.rect.side(round % 2, round / 2 % 2);
            const Cone normals = body.normal_cone(element, context.caps, 1e-6 * body.reach);
            const auto tangents = [&](int direction) {
                return element.is_cap() ? TangentBound{{}, infinity}
                                        : element.tangent_bound(direction, dice.direction(),
                                                                control_point_error(body.pad));
            };
            const TangentBound along_u = tangents(0);
            const TangentBound along_v = tangents(1);
            narrow_caps += element.is_cap() && normals.half_angle() < 1 ? 1 : 0;
            narrow_sides += is_side && normals.half_angle() < 0.3 ? 1 : 0;
            for (int sample = 0; sample < 8; ++sample) {
                Element part = element;
                for (int down = 0; part.is_cap(); ++down) {
                    const auto children = context.caps.children(*body.rules, *part.patch);
                    const auto cap = std::ranges::find_if(children, &Patch::is_cap);
                    part = {down < sample && cap != children.end() ? &*cap : &dice.pick(children)};
                }
                const Jet jet = part.evaluate(context.simd, part.rect.at(share_often_at_a_side(dice)));
                const double speed = glm::length(jet.u) + glm::length(jet.v) + body.pad;
                worst = std::max({worst, excess_over(normals, glm::cross(jet.u, jet.v)) / speed,
                                  excess_over(along_u.cone, jet.u), excess_over(along_v.cone, jet.v),
                                  glm::length(jet.u) - along_u.speed, glm::length(jet.v) - along_v.speed});
            }
        }
        INFO(one.name);
        CHECK(worst <= 8 * body.pad);
    }
    CHECK(narrow_caps > 10);
    CHECK(narrow_sides > 100);
}

TEST_CASE("A flat face has one normal, and a cone that is merged holds its members") {
    const Shape box(Box{{1, 2, 3}});
    const Model& model = box.model();
    std::vector<Cone> cones;
    for (const Patch& patch : model.patches) {
        const Cone cone = Element{&patch}.normal_cone(control_point_error(model.body.pad));
        CHECK(cone.half_angle() < 1e-12);
        cones.push_back(cone);
    }
    CHECK(!merged(cones).exists());
    std::erase_if(cones, [](const Cone& cone) { return !cone.faces({1, 1, 1}); });
    REQUIRE(!cones.empty());
    REQUIRE(merged(cones).exists());
    for (const Cone& cone : cones) CHECK(excess_over(merged(cones), cone.axis) < 1e-12);
}

}  // namespace
}  // namespace sleve::test
