// Counts allocations by replacing operator new. The sanitizers bring their own, so they skip this.
#include <cstdlib>

#include "tests/engine/zoo.hpp"

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SLEVE_SANITIZED
#endif
#endif
#if !defined(SLEVE_SANITIZED) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

namespace {
thread_local std::size_t allocations = 0;
}

[[gnu::noinline]] void* operator new(std::size_t size) {
    ++allocations;
    if (void* memory = std::malloc(size + 1)) return memory;
    throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace sleve::test {

TEST_CASE("A warm thread's queries allocate nothing") {
    std::vector<Contact> found;
    Cache cache;
    const auto run = [&] {
        const std::size_t before = allocations;
        Dice dice(16);
        for (int round = 0; round < 60; ++round) {
            const Shape& a = dice.pick(zoo()).shape;
            const Shape& b = dice.pick(zoo()).shape;
            const Pose far{4.0 * dice.direction(), dice.pose(0).rotation};
            const Pose near = at_gap(a, b, far, -1e-3);
            distance(a, {}, b, far, {.cache = &cache});
            distance(a, {}, b, far, {.tolerance = 1e-3, .bound = Bound::shell, .budget = 200});
            collide(a, {}, b, near);
            closest(a, {}, far.translation);
            raycast(a, {}, {far.translation, -far.translation});
            sweep(a, {}, b, {far, near}, {.budget = 2000});
            contacts(a, {}, b, near, found, {.margin = 0.01, .budget = 2000, .cache = &cache});
        }
        return allocations - before;
    };
    CHECK(run() > 0);
    run();
    CHECK(run() == 0);
}

TEST_CASE("Nor does a warm thread allocate to tell what is inside a solid with holes") {
    Cage holed = cube<Cage>();
    holed.tags.holes = {0};
    const Shape solid = Shape(holed).as_solid();
    const Shape rod(Capsule{{0, 0, 0}, {-2, 0, 0}, 0.05});
    int contained = 0;
    const auto run = [&] {
        const std::size_t before = allocations;
        Dice dice(17);
        for (int round = 0; round < 100; ++round)
            contained += collide(solid, {}, rod, {dice.point(1)}).verdict == Verdict::contained ? 1 : 0;
        return allocations - before;
    };
    run();
    CHECK(run() == 0);
    CHECK(contained > 0);
}

}  // namespace sleve::test
#endif
