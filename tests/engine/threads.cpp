// Concurrent queries on shared shapes.
#include <thread>

#include "tests/engine/zoo.hpp"

namespace sleve::test {
namespace {

/// The numbers that one seeded round of every query gives.
std::vector<double> answers(const std::vector<Shape>& shapes, std::uint64_t seed) {
    Dice dice(seed);
    const Shape& a = dice.pick(shapes);
    const Shape& b = dice.pick(shapes);
    const Pose far{4.0 * dice.direction(), dice.pose(0).rotation};
    const Pose near = at_gap(a, b, far, -1e-3);
    const Distance apart = distance(a, {}, b, far);
    std::vector<double> numbers{apart.lower,
                                apart.upper,
                                apart.point_a.x,
                                collide(a, {}, b, near).point_a.x,
                                closest(a, {}, dice.point(1)).upper,
                                raycast(a, {}, {far.translation, -far.translation}).distance,
                                sweep(a, {}, b, {far, near}).time};
    std::vector<Contact> found;
    contacts(a, {}, b, near, found, {.margin = 0.01});
    for (const Contact& contact : found)
        numbers.insert(numbers.end(), {contact.distance, contact.normal.x, static_cast<double>(contact.id)});
    return numbers;
}

TEST_CASE("Results are bit-identical on any thread, in any order, and from a new build", "[threads]") {
    const auto build = [] {
        return std::vector{Shape(cube<Cage>()), Shape(spindle(5)), Shape(torus(0.8, 0.3)), Shape(Box{})};
    };
    constexpr std::size_t rounds = 48;
    constexpr std::size_t thread_count = 4;
    const std::vector<Shape> shared = build();
    std::vector<std::vector<double>> concurrent(rounds);
    std::vector<std::thread> threads;
    threads.reserve(thread_count);
    for (std::size_t first = 0; first < thread_count; ++first) {
        threads.emplace_back([&, first] {
            for (std::size_t round = first; round < rounds; round += thread_count)
                concurrent[round] = answers(shared, round);
        });
    }
    for (std::thread& thread : threads) thread.join();
    const std::vector<Shape> own = build();
    for (std::size_t round = rounds; round-- > 0;) CHECK(answers(own, round) == concurrent[round]);
}

}  // namespace
}  // namespace sleve::test
