// Root finding: keeps the parts of an interval where the slefe straddles zero, and encloses those again.
#include "enclosure/src/checks.hpp"
#include "enclosure/src/float_mode.hpp"
#include "enclosure/src/knots.hpp"
#include "enclosure/src/slefe.hpp"

namespace sleve {
namespace {

using namespace enclosure;

constexpr int root_segments = 4;

struct Interval {
    double from = 0;
    double to = 0;

    double width() const { return to - from; }
};

void append_merging(std::vector<Interval>& intervals, const Interval& next) {
    if (!intervals.empty() && next.from <= intervals.back().to) {
        intervals.back().to = std::max(intervals.back().to, next.to);
    } else {
        intervals.push_back(next);
    }
}

/// Narrows a part of [0, 1] to where the line from `start` to `end` is not negative.
void clip_to_positive(Interval& part, double start, double end) {
    if (start < 0 && end < 0) part = {1, 0};
    if (start < 0 && end >= 0) part.from = std::max(part.from, start / (start - end));
    if (start >= 0 && end < 0) part.to = std::min(part.to, start / (start - end));
}

/// A bound on the rounding of a value, or of a coefficient over a part of the domain.
double noise_of(const std::vector<double>& coefficients) {
    return 2 * epsilon * count_of(coefficients) * magnitude(coefficients) + tiny;
}

class RootFinder {
public:
    RootFinder(std::span<const double> coefficients, double tolerance)
        : values_(std::max<std::size_t>(coefficients.size(), 2), coefficients[0]),
          target_(std::max(tolerance / 2, 32 * epsilon)) {
        std::ranges::copy(coefficients, values_.begin());
        for (std::size_t i = 1; i < values_.size(); ++i) slopes_.push_back(values_[i] - values_[i - 1]);
        noise_ = noise_of(values_);
    }

    void search(const Interval& interval, std::vector<Interval>& found) const {
        const Slefe bounds = unchecked_slefe(bezier_part(values_, interval.from, interval.to), root_segments);
        const bool is_noise = std::max(magnitude(bounds.lower), magnitude(bounds.upper)) <= 8 * noise_;
        for (const Interval& part : straddling(bounds, interval)) {
            if (is_noise || interval.width() <= target_) {
                append_merging(found, part);
            } else if (part.width() <= interval.width() / 2) {
                search(part, found);
            } else {
                const double middle = (part.from + part.to) / 2;
                search({part.from, middle}, found);
                search({middle, part.to}, found);
            }
        }
    }

    RootCount count(const Interval& interval) const {
        const double first = proven_sign(interval.from);
        const double last = proven_sign(interval.to);
        if (!(first == 0 || last == 0 || first * last < 0)) return RootCount::unknown;
        const auto [least, most] = std::ranges::minmax(bezier_part(slopes_, interval.from, interval.to));
        const bool monotone = least > noise_of(slopes_) || most < -noise_of(slopes_);
        return monotone ? RootCount::exactly_one : RootCount::at_least_one;
    }

private:
    /// Where the bounds come near zero. Cutting a little away from zero leaves ends of a provable sign.
    std::vector<Interval> straddling(const Slefe& bounds, const Interval& interval) const {
        const double near = 3 * noise_;
        std::vector<Interval> parts;
        for (std::size_t i = 0; i < root_segments; ++i) {
            Interval part{0, 1};
            clip_to_positive(part, near + bounds.upper[i], near + bounds.upper[i + 1]);
            clip_to_positive(part, near - bounds.lower[i], near - bounds.lower[i + 1]);
            if (part.width() < -4 * epsilon) continue;
            const auto place = [&](double share, double outward) {
                const double t =
                    blend(interval.from, interval.to, (static_cast<double>(i) + share) / root_segments);
                return std::clamp(t + outward * 4 * epsilon, interval.from, interval.to);
            };
            append_merging(parts, {place(part.from, -1), place(part.to, 1)});
        }
        return parts;
    }

    /// -1, 0 or 1, or NaN if rounding hides it. The values at the domain's ends are exact.
    double proven_sign(double t) const {
        const double value = bezier_value(values_, t);
        if (t != 0 && t != 1 && std::abs(value) <= noise_) return std::numeric_limits<double>::quiet_NaN();
        return glm::sign(value);
    }

    std::vector<double> values_;
    std::vector<double> slopes_;
    double target_;
    double noise_ = 0;
};

}  // namespace

std::vector<RootInterval> find_roots(std::span<const double> coefficients, double tolerance) {
    const detail::IeeeMode ieee;
    check_polynomial(coefficients);
    check_positive("the tolerance", tolerance);
    const RootFinder finder(coefficients, tolerance);
    std::vector<Interval> found;
    finder.search({0, 1}, found);
    std::vector<RootInterval> roots;
    for (const Interval& interval : found)
        roots.push_back({interval.from, interval.to, finder.count(interval)});
    return roots;
}

}  // namespace sleve
