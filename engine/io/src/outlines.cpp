#include "engine/io/src/outlines.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <tuple>

namespace sleve::io {
namespace {

/// As shares of the outlines' size. Ends within the first are joined when a shape is built. Those within the
/// second miss by no more than single precision, and any beyond the third are apart on purpose.
constexpr double welded = 5e-10;
constexpr double always_rounding = 1e-6;
constexpr double never_rounding = 1e-3;

/// Sums of a file's numbers have noise beyond this many digits.
constexpr int most_digits = 12;

int digits_of(double number) {
    std::array<char, 32> text{};
    std::to_chars(text.data(), text.data() + text.size(), std::abs(number), std::chars_format::scientific,
                  most_digits - 1);
    int digits = most_digits;
    while (digits > 1 && text[static_cast<std::size_t>(digits)] == '0') --digits;
    return digits;
}

struct End {
    Vec3 point;
    /// The control point that it is, if it is one.
    Vec3* control;
    double rounding;
    /// Of its curve.
    double size;
    /// Ends 2 k and 2 k + 1 are of one curve.
    std::size_t partner = alone;

    static constexpr std::size_t alone = ~std::size_t{0};
};

class Outlines {
public:
    void add(Curve& curve, double rounding) {
        if (curve.dimension != 2 || curve.radius != 0) return;
        const std::vector<CurveSpan> spans = bezier_spans(curve);
        Bounds box{curve.points[0], curve.points[0]};
        for (const Vec3& point : curve.points) box = {glm::min(box.min, point), glm::max(box.max, point)};
        all_ = ends_.empty() ? box : Bounds{glm::min(all_.min, box.min), glm::max(all_.max, box.max)};
        const double size = glm::distance(box.min, box.max);
        for (const auto& [point, control] : {std::pair(spans.front().points.front(), &curve.points.front()),
                                             std::pair(spans.back().points.back(), &curve.points.back())})
            ends_.push_back(
                {point, glm::distance(point, *control) <= welded * size ? control : nullptr, rounding, size});
    }

    void close() {
        const double size = glm::distance(all_.min, all_.max);
        pair_ends(welded * size, [](const End&, const End&, double) { return true; });
        pair_ends(never_rounding * size, [&](const End& a, const End& b, double gap) {
            // Each end may be half a unit out in each coordinate, and more after a few relative steps.
            const double unit =
                a.rounding > 0 && b.rounding > 0 ? std::min(a.rounding, b.rounding) : a.rounding + b.rounding;
            return (a.control != nullptr || b.control != nullptr) && gap <= std::min(a.size, b.size) / 4 &&
                   gap <= std::max(3 * unit, always_rounding * size);
        });
        std::vector<bool> is_seen(ends_.size() / 2);
        std::vector<std::size_t> chain;
        for (std::size_t first = 0; first < ends_.size(); first += 2) {
            chain.clear();
            std::size_t end = first;
            for (; end != End::alone && !is_seen[end / 2]; end = ends_[end ^ 1U].partner) {
                is_seen[end / 2] = true;
                chain.push_back(end ^ 1U);
            }
            if (end != first) continue;
            for (const std::size_t last : chain) snap(ends_[last], ends_[ends_[last].partner], welded * size);
        }
    }

private:
    static void snap(const End& a, const End& b, double weld) {
        if (glm::distance(a.point, b.point) <= weld) return;
        a.control != nullptr ? * a.control = b.point : * b.control = a.point;
    }

    /// Pairs the free ends that `accepts` allows, nearest first.
    template <class Accepts>
    void pair_ends(double within, Accepts accepts) {
        // Along a direction that no drawing lines up with, few but true neighbours sort together.
        const auto along = [&](std::size_t end) {
            return 0.8605 * ends_[end].point.x + 0.5094 * ends_[end].point.y;
        };
        constexpr std::size_t most_neighbours = 64;
        std::vector<std::size_t> free;
        for (std::size_t end = 0; end < ends_.size(); ++end) {
            if (ends_[end].partner == End::alone) free.push_back(end);
        }
        std::ranges::stable_sort(free, {}, along);
        std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
        for (std::size_t i = 0; i < free.size(); ++i) {
            const std::size_t last = std::min(free.size(), i + most_neighbours);
            for (std::size_t j = i + 1; j < last && along(free[j]) - along(free[i]) <= within; ++j) {
                const double gap = glm::distance(ends_[free[i]].point, ends_[free[j]].point);
                if (gap <= within && accepts(ends_[free[i]], ends_[free[j]], gap))
                    pairs.emplace_back(gap, free[i], free[j]);
            }
        }
        std::ranges::sort(pairs);
        for (const auto& [gap, a, b] : pairs) {
            if (ends_[a].partner != End::alone || ends_[b].partner != End::alone) continue;
            ends_[a].partner = b;
            ends_[b].partner = a;
        }
    }

    std::vector<End> ends_;
    Bounds all_{};
};

}  // namespace

double rounding_of(std::span<const Vec3> points) {
    int digits = 0;
    double largest = 0;
    bool is_whole = true;
    for (const Vec3& point : points) {
        for (const double number : {point.x, point.y}) {
            largest = std::max(largest, std::abs(number));
            is_whole = is_whole && number == std::round(number);
        }
    }
    for (const Vec3& point : points) {
        for (const double number : {point.x, point.y}) {
            if (std::abs(number) > 1e-3 * largest && digits < most_digits)
                digits = std::max(digits, digits_of(number));
        }
    }
    constexpr int fewest_rounded_digits = 3;
    return is_whole || digits < fewest_rounded_digits
               ? 0
               : std::pow(10.0, std::ceil(std::log10(largest)) - digits);
}

void close_outlines(std::span<Part> parts, std::span<const double> roundings) {
    std::vector<Vec3> points;
    const auto curves_of = [](Part& part) {
        auto* region = std::get_if<Region>(&part);
        auto* curve = std::get_if<Curve>(&part);
        return region != nullptr ? std::span(region->curves) : std::span(curve, curve != nullptr ? 1 : 0);
    };
    for (Part& part : roundings.empty() ? parts : std::span<Part>()) {
        for (const Curve& curve : curves_of(part))
            points.insert(points.end(), curve.points.begin(), curve.points.end());
    }
    const double of_file = rounding_of(points);
    Outlines loose;
    for (std::size_t index = 0; index < parts.size(); ++index) {
        Outlines of_region;
        Outlines& outlines = std::holds_alternative<Region>(parts[index]) ? of_region : loose;
        for (Curve& curve : curves_of(parts[index]))
            outlines.add(curve, roundings.empty() ? of_file : roundings[index]);
        of_region.close();
    }
    loose.close();
}

}  // namespace sleve::io
