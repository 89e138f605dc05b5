// The cells behind `Bound::shell`, `obb` and `aabb`, and the queries that they drive.
#include "engine/src/meshing/cover.hpp"
#include "engine/src/model/model.hpp"
#include "tests/shell/samples.hpp"

namespace sleve::test {
namespace {

using detail::Element;
using detail::meshing::Cover;

/// The farthest that a point of the element is seen beyond its own cell.
double worst_escape(Bound bound, const Element& element, Dice& dice) {
    const detail::Frame placement{detail::frame_around(dice.direction()), dice.point(1)};
    const Cover cover(bound, element, placement);
    double worst = -1;
    for (int k = 0; k < 12; ++k) {
        const Vec2 share = glm::clamp(Vec2(dice.point(0.6)) + 0.5, 0.0, 1.0);
        const detail::Jet jet = detail::kernels().jet(element.net(), element.rect.at(share));
        // A cell is thinnest along the normal.
        const Vec3 normal = placement.rotation * detail::unit_or(glm::cross(jet.u, jet.v), dice.direction());
        for (const Vec3& direction : {normal, -normal, dice.direction()}) {
            const Vec3 farthest = cover.support(cover.cell_at(share), direction);
            worst = std::max(worst, glm::dot(placement(jet.p) - farthest, direction));
        }
    }
    return worst;
}

TEST_CASE("Each point of a element is in its own cell") {
    Dice dice(7);
    std::vector<Specimen> specimens = zoo();
    for (int k = 0; k < 60; ++k)
        specimens.push_back({"rough " + std::to_string(k), Shape(rough_patch(dice, 0.5))});
    for (const auto& [name, shape] : specimens) {
        INFO(name);
        const detail::Model& model = shape.model();
        double worst = -1;
        for (int round = 0; round < 60 && model.has_body(); ++round) {
            Element element{&dice.pick(model.patches)};
            if (element.is_cap()) continue;
            for (int split = 0; split < round % 5; ++split)
                element = element.half(dice.pick(std::array{0, 1}), dice.pick(std::array{0, 1}));
            for (const Bound bound : {Bound::shell, Bound::obb, Bound::aabb})
                worst = std::max(worst, worst_escape(bound, element, dice));
        }
        CHECK(worst <= model.body.pad + 1e-14);
    }
}

TEST_CASE("A shell's cell is a quarter as thick after each subdivision") {
    const auto thickness = [](const Element& element) {
        const Cover cover(Bound::shell, element, {});
        const detail::Jet jet = detail::kernels().jet(element.net(), element.rect.middle());
        const Vec3 normal = glm::normalize(glm::cross(jet.u, jet.v));
        const int cell = cover.cell_at(Vec2(0.5));
        return glm::dot(normal, cover.support(cell, normal) - cover.support(cell, -normal));
    };
    const detail::Rect middle{Vec2(0.25), Vec2(0.75)};
    for (const char* name : {"bicubic", "torus"}) {
        Element element{specimen(name).model().patches.data(), middle};
        for (int level = 0; level < 7; ++level) {
            const double before = thickness(element);
            element.rect = element.rect.part(middle);
            CHECK(before / thickness(element) > 3.5);
            CHECK((level < 4 || before / thickness(element) < 4.5));
        }
    }
}

TEST_CASE("Two cells are proved apart by what lies between them, from any first direction") {
    const Shape beam(Capsule{{-1, 0, 0}, {1, 0, 0}, 0.1});
    const Element element{beam.model().patches.data()};
    const Cover along_x(Bound::shell, element, {});
    const Cover along_y(Bound::shell, element, {{{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}}, {0.1, -0.2, 1e-4}});
    Dice dice(8);
    for (int trial = 0; trial < 50; ++trial) {
        const Vec3 start = dice.direction();
        CHECK(cells_are_apart(along_x, 1, along_y, 1, start, 0.999e-4));
        CHECK_FALSE(cells_are_apart(along_x, 1, along_y, 1, start, 1.001e-4));
    }
}

TEST_CASE("Shell cells bracket the same distances as the default, and converge") {
    Dice dice(9);
    for (const auto& [name, shape] : zoo()) {
        for (const double gap : {0.1, 1e-4, -1e-3}) {
            const Specimen& other = dice.pick(zoo());
            CAPTURE(name, other.name, gap);
            const Pose pose =
                at_gap(shape, other.shape, {4.0 * dice.direction(), dice.pose(0).rotation}, gap);
            const Distance truth = distance(shape, {}, other.shape, pose, {.tolerance = 1e-8});
            const Distance found =
                distance(shape, {}, other.shape, pose, {.tolerance = 1e-6, .bound = Bound::shell});
            CHECK(found.status == Status::converged);
            CHECK((found.lower <= truth.upper && truth.lower <= found.upper));
            CHECK(collide(shape, {}, other.shape, pose, {.tolerance = 1e-6, .bound = Bound::shell}).verdict ==
                  collide(shape, {}, other.shape, pose, {.tolerance = 1e-6}).verdict);
        }
    }
}

TEST_CASE("Shell cells need fewer elements than oriented boxes, and those fewer than fixed boxes", "[slow]") {
    const auto pieces_for = [](Bound bound) {
        Dice dice(10);
        std::int64_t elements = 0;
        for (int trial = 0; trial < 4; ++trial) {
            const Shape& link = specimen("link");
            const Pose pose = at_gap(link, link, {4.0 * dice.direction(), dice.pose(0).rotation}, 0.01);
            elements += distance(link, {}, link, pose, {.tolerance = 1e-4, .bound = bound}).work.pieces;
        }
        return elements;
    };
    CHECK(pieces_for(Bound::shell) < pieces_for(Bound::obb));
    CHECK(pieces_for(Bound::obb) < pieces_for(Bound::aabb));
}

}  // namespace
}  // namespace sleve::test
