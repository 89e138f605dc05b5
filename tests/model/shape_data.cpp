// A shape's data, written out as bytes and read back after the shape is gone.
#include <catch2/catch.hpp>

#include "engine/src/model/winding.hpp"
#include "engine/src/query/nearest.hpp"
#include "tests/model/blocks.hpp"

namespace sleve::test {
namespace {

using namespace detail;

/// Every array goes through a buffer of bytes, and is wiped in between.
ShapeData through_bytes(ShapeData data) {
    const auto pass = [](auto& array) {
        using Item = std::remove_cvref_t<decltype(array[0])>;
        static_assert(std::is_trivially_copyable_v<Item>);
        const auto view = std::as_bytes(std::span(array));
        const std::vector<std::byte> bytes(view.begin(), view.end());
        array = std::vector<Item>(array.size());
        std::ranges::copy(bytes, std::as_writable_bytes(std::span(array)).begin());
    };
    for_each_array(data, pass);
    pass(data.patches);
    return data;
}

std::pair<double, bool> answer_at(const Model& model, const Vec3& point) {
    Context context(default_budget);
    NearestSearch search(context, {.tolerance = 1e-7});
    const FlatBody dot;
    search.search(BodyPair(model.body, {}, dot.body(), {Mat3(1), point}));
    return {search.nearest().upper, is_inside(model, point - model.body.origin, context)};
}

TEST_CASE("a model made from copied arrays answers as its original did") {
    Cage holed = creased(cube<Cage>(), [] { return 1.5; });
    holed.tags.holes = {0};
    const std::vector<std::vector<Part>> all{
        {holed},
        {torus(0.8, 0.3), Sphere{.radius = 0.2}},
        {prism<Mesh>(letter_l)},
        {Region{{circle({0, 0}, 1), circle({0, 0}, 0.5)}, FillRule::nonzero}}};
    Dice dice(1);
    for (const std::vector<Part>& parts : all) {
        std::optional<Shape> shape = Shape(parts).as_solid();
        std::vector<std::pair<Vec3, std::pair<double, bool>>> answers;
        for (int k = 0; k < 40; ++k) {
            const Vec3 point = dice.point(1.2) * Vec3(1, 1, k % 2);
            answers.emplace_back(point, answer_at(shape->model(), point));
        }
        const ShapeData data = through_bytes(shape->model().data());
        shape.reset();
        const Model copy(data);
        for (const auto& [point, answer] : answers) CHECK(answer_at(copy, point) == answer);
    }
}

}  // namespace
}  // namespace sleve::test
