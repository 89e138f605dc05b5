// Intersections of planar Bézier curves, beside lib2geom.
#include <nlohmann/json.hpp>
#include <sleve/intersect.hpp>

#include "bench/peers/peers.hpp"
#include "bench/suites/suites.hpp"
#include "demos/common/dice.hpp"
#include "enclosure/src/bezier.hpp"
#include "engine/io/src/source.hpp"

namespace sleve::bench {
namespace {

/// Of the pair's size.
constexpr double intersection_tolerance = 1e-10;

struct CurvePair {
    Curve a{.dimension = 2};
    Curve b{.dimension = 2};
    /// Of intersections, if it is known and no rounding could change it.
    std::optional<std::size_t> count{};
};

using CurvePairs = std::vector<CurvePair>;
using Counter = std::function<std::size_t()>;

double tolerance_of(const CurvePair& pair) {
    std::vector<Vec3> points = pair.a.points;
    points.insert(points.end(), pair.b.points.begin(), pair.b.points.end());
    return intersection_tolerance * enclosure::diagonal(enclosure::bounds_of(points));
}

CurvePairs read_curve_pairs(const std::filesystem::path& path) {
    CurvePairs pairs;
    for (const auto& entry : nlohmann::json::parse(io::Source::read(path).text())) {
        CurvePair& pair = pairs.emplace_back();
        for (const auto& point : entry.at("a")) pair.a.points.emplace_back(point.at(0), point.at(1), 0);
        for (const auto& point : entry.at("b")) pair.b.points.emplace_back(point.at(0), point.at(1), 0);
        validate(pair.a);
        validate(pair.b);
        if (!entry.value("borderline", false) && !entry.value("overlap", false)) {
            pair.count = entry.at("params").size();
        }
    }
    return pairs;
}

CurvePairs random_cubics() {
    demo::Dice dice(9);
    CurvePairs pairs(amount(500));
    for (CurvePair& pair : pairs) {
        for (int i = 0; i < 4; ++i) {
            pair.a.points.push_back(dice.point(1) * Vec3(1, 1, 0));
            pair.b.points.push_back(dice.point(1) * Vec3(1, 1, 0));
        }
    }
    return pairs;
}

Counter sleve_intersection(const Curve& a, const Curve& b, double tolerance) {
    return [first = Shape(a), second = Shape(b), out = Intersection(), tolerance]() mutable {
        intersect(first, {}, second, {}, out, {.tolerance = tolerance});
        return out.hits.size() + out.overlaps.size();
    };
}

/// Each library's own curves are made before the clock starts.
Figures score_intersections(const CurvePairs& pairs, Counter (*prepare)(const Curve&, const Curve&, double)) {
    std::vector<Counter> counters;
    for (const CurvePair& pair : pairs) counters.push_back(prepare(pair.a, pair.b, tolerance_of(pair)));
    auto [counts, figures] = time_answers(counters, [](const Counter& counter) { return counter(); });
    for (std::size_t i = 0; i < counts.size(); ++i) {
        if (!pairs[i].count) continue;
        figures["judged"] += 1;
        figures["wrong"] += counts[i] != pairs[i].count;
    }
    return figures;
}

void add_curve_pairs(const std::string& name, const Lazy<CurvePairs>& pairs) {
    add("intersect/" + name + "/sleve", [=] { return score_intersections(*pairs, sleve_intersection); });
    add("intersect/" + name + "/lib2geom",
        [=] { return score_intersections(*pairs, lib2geom_intersection); });
}

}  // namespace

void add_intersections(const std::vector<std::string>& folders) {
    for (const std::filesystem::path folder : folders) {
        const std::filesystem::path file = folder / "curve-pairs.json";
        if (!std::filesystem::exists(file)) continue;
        add_curve_pairs("curve-pairs", Lazy<CurvePairs>([=] { return read_curve_pairs(file); }));
        break;
    }
    add_curve_pairs("random-cubics", Lazy<CurvePairs>(random_cubics));
}

}  // namespace sleve::bench
