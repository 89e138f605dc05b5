// Derives the tables by recursive minimisation in the max-norm.
//
// Each a_nu is convex, so its chords are above it and each of its tangents is below it. The lower bound
// starts on the chords, and for each segment is pushed down until it is under one tangent. The searches
// only choose that tangent: the bound holds however inexact they are.
#include <optional>
#include <sleve/slefe.hpp>

#include "enclosure/src/bezier.hpp"
#include "enclosure/src/float_mode.hpp"
#include "enclosure/src/kept_table.hpp"
#include "enclosure/src/slefe.hpp"

namespace sleve {
namespace {

using namespace enclosure;

/// Coefficients are at most 4 and slopes at most 15, and de Casteljau's algorithm rounds three times in
/// each of at most 15 levels: a tangent's value is off by less than 1e-13.
constexpr double table_margin = 2e-13;

/// How far a line is below the chord, at the start and the end of a segment.
struct Drop {
    double start = 0;
    double end = 0;
};

/// One function a_nu, cut into segments.
class BasisFunction {
public:
    BasisFunction(int degree, int nu, int segments) : segments_(segments) {
        for (int k = 0; k <= degree; ++k) {
            values_.push_back(basis_coefficient(degree, nu, k));
            if (k < degree) slopes_.push_back(k < nu ? nu - degree : nu);
        }
        for (int mu = 0; mu <= segments; ++mu) at_breaks_.push_back(bezier_value(values_, mu / segments_));
    }

    const std::vector<double>& at_breaks() const { return at_breaks_; }

    /// The tangents on either side of the one at which `is_past` turns true. As the point of contact moves
    /// along the segment, the drop at the start grows and the drop at the end shrinks.
    template <class IsPast>
    std::pair<Drop, Drop> find_tangent(std::size_t segment, IsPast is_past) const {
        double before = 0;
        double after = 1;
        for (int step = 0; step < 50; ++step) {
            const double middle = (before + after) / 2;
            (is_past(tangent(segment, middle)) ? after : before) = middle;
        }
        return {tangent(segment, before), tangent(segment, after)};
    }

private:
    Drop tangent(std::size_t segment, double fraction) const {
        const double t = (static_cast<double>(segment) + fraction) / segments_;
        const double value = bezier_value(values_, t);
        const double rise = bezier_value(slopes_, t) / segments_;
        return {at_breaks_[segment] - (value - fraction * rise),
                at_breaks_[segment + 1] - (value + (1 - fraction) * rise)};
    }

    double segments_;
    std::vector<double> values_;
    std::vector<double> slopes_;
    std::vector<double> at_breaks_;
};

using FixedWidths = std::vector<std::optional<double>>;

/// The tangent that needs the least width at the segment's free ends, given the fixed ones.
Drop best_tangent(const BasisFunction& a, std::size_t segment, const FixedWidths& widths) {
    const auto start = widths[segment];
    const auto end = widths[segment + 1];
    if (start) return a.find_tangent(segment, [&](Drop drop) { return drop.start > *start; }).first;
    if (end) return a.find_tangent(segment, [&](Drop drop) { return drop.end <= *end; }).second;
    return a.find_tangent(segment, [](Drop drop) { return drop.start > drop.end; }).first;
}

/// Fixes the widths at the breakpoints, the largest first.
std::vector<double> least_widths(const BasisFunction& a, std::size_t segments) {
    FixedWidths fixed(segments + 1);
    std::vector<Drop> tangents;
    for (std::size_t s = 0; s < segments; ++s) tangents.push_back(best_tangent(a, s, fixed));
    const auto need = [&](std::size_t s) {
        if (fixed[s] && fixed[s + 1]) return -1.0;
        return std::max({0.0, fixed[s] ? 0 : tangents[s].start, fixed[s + 1] ? 0 : tangents[s].end});
    };
    while (std::ranges::count(fixed, std::optional<double>()) > 0) {
        std::size_t worst = 0;
        for (std::size_t s = 1; s < segments; ++s) worst = need(s) > need(worst) ? s : worst;
        const double width = need(worst);
        for (const std::size_t mu : {worst, worst + 1}) fixed[mu] = fixed[mu].value_or(width);
        for (const std::size_t s : {worst - 1, worst + 1}) {
            if (s < segments && need(s) >= 0) tangents[s] = best_tangent(a, s, fixed);
        }
    }
    std::vector<double> widths(segments + 1);
    for (std::size_t s = 0; s < segments; ++s) {
        widths[s] = std::max(widths[s], tangents[s].start);
        widths[s + 1] = std::max(0.0, tangents[s].end);
    }
    return widths;
}

}  // namespace

SlefeTable::SlefeTable(int degree, int segments) : degree_(degree), segments_(segments) {
    const detail::IeeeMode ieee;
    lower_.resize(index(degree, 0), 0);
    upper_.resize(index(degree, 0), -degree);
    for (int nu = 1; 2 * nu <= degree; ++nu) {
        const BasisFunction a(degree, nu, segments);
        const std::vector<double> widths = least_widths(a, to_size(segments));
        for (int mu = 0; mu <= segments; ++mu) {
            const double value = a.at_breaks()[to_size(mu)];
            // a_(d-nu) is the mirror image of a_nu. The middle function is its own, and is written twice.
            for (const std::size_t i : {index(nu, mu), index(degree - nu, segments - mu)}) {
                lower_[i] = std::min(lower_[i], value - widths[to_size(mu)] - table_margin);
                upper_[i] = std::max(upper_[i], std::min(0.0, value + table_margin));
            }
        }
    }
}

const SlefeTable& slefe_table(int degree, int segments) {
    return kept_table<SlefeTable>(degree, segments, [=] { return SlefeTable(degree, segments); });
}

}  // namespace sleve
