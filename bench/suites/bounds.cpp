// The bounding volumes on equal terms: one tree, one Newton step, and only the bound of a piece changed.
#include <algorithm>
#include <cmath>

#include "bench/harness/scoring.hpp"
#include "bench/suites/suites.hpp"

namespace sleve::bench {
namespace {

constexpr std::pair<const char*, Bound> bounds[] = {
    {"automatic", Bound::automatic}, {"slefe", Bound::slefe}, {"shell", Bound::shell},
    {"hull", Bound::hull},           {"obb", Bound::obb},     {"aabb", Bound::aabb}};

/// The samples whose gap is nearest to 10^-exponent of size.
Samples near_gap(const Case& pair, int exponent) {
    Samples near;
    for (const Sample& sample : *pair.samples) {
        if (sample.gap <= 0) continue;
        if (std::clamp(std::lround(-std::log10(sample.gap / pair.size)), 1L, 5L) == exponent)
            near.push_back(sample);
    }
    return near;
}

void add_each_bound(const Case& pair, const std::string& gap, const Lazy<Samples>& samples) {
    for (const auto& [name, bound] : bounds) {
        add("bounds/" + pair.name + "/" + gap + "/" + name,
            [=, request = Request{.bound = bound}] { return score_distance(pair, *samples, request); });
    }
}

}  // namespace

void add_bounds(const Case& pair) {
    if (is_nested(pair)) return add_each_bound(pair, "nested", pair.samples);
    for (int exponent = 1; exponent <= 5; ++exponent) {
        add_each_bound(pair, decade_name(exponent), Lazy<Samples>([=] { return near_gap(pair, exponent); }));
    }
    add_each_bound(pair, "crossing", Lazy<Samples>([=] { return crossing(*pair.samples); }));
}

}  // namespace sleve::bench
