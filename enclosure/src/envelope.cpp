// A spline less its control polygon is the sum of the polygon's changes of slope, each times a spline beta
// that depends on the knots alone. Every beta is convex and not negative between two Greville abscissae, so
// it lies between zero and its chord.
#include <numeric>
#include <sleve/envelope.hpp>

#include "enclosure/src/checks.hpp"
#include "enclosure/src/float_mode.hpp"
#include "enclosure/src/knots.hpp"
#include "enclosure/src/slefe.hpp"

namespace sleve {
namespace {

using namespace enclosure;

/// The segment of rising `breaks` that holds `t`, which is clamped, and how much of it is before `t`.
std::pair<std::size_t, double> locate_break(const std::vector<double>& breaks, double t) {
    const auto after = std::upper_bound(breaks.begin() + 1, breaks.end() - 1, t);
    const auto i = static_cast<std::size_t>(after - breaks.begin()) - 1;
    return {i, std::clamp((t - breaks[i]) / (breaks[i + 1] - breaks[i]), 0.0, 1.0)};
}

double broken_line_at(const std::vector<double>& breaks, const std::vector<double>& values, double t) {
    const auto [i, share] = locate_break(breaks, t);
    return blend(values[i], values[i + 1], share);
}

void append_break(Envelope& envelope, double t, double lower, double upper) {
    envelope.parameters.push_back(t);
    envelope.lower.push_back(lower);
    envelope.upper.push_back(upper);
}

void check_uniform(std::span<const double> coefficients, int degree) {
    check_range("the degree", degree, 1, max_degree);
    if (count_of(coefficients) <= degree) throw Error("a spline needs more coefficients than its degree");
    check_numbers("coefficient", coefficients);
}

double second_difference(std::span<const double> c, std::size_t i) { return c[i - 1] - 2 * c[i] + c[i + 1]; }

}  // namespace

double Envelope::lower_at(double t) const { return broken_line_at(parameters, lower, t); }
double Envelope::upper_at(double t) const { return broken_line_at(parameters, upper, t); }
double Envelope::width() const { return largest_gap(lower, upper); }

struct EnvelopeBasis::Bends {
    /// The change of slope at each coefficient, and 0 at the first and the last.
    std::vector<double> changes;
    double margin = 0;
};

EnvelopeBasis::EnvelopeBasis(std::vector<double> knots, int degree) : knots_(std::move(knots)) {
    const detail::IeeeMode ieee;
    check_range("the degree", degree, 1, max_degree);
    degree_ = to_size(degree);
    if (knots_.size() < 2 * degree_ + 2) throw Error("a spline needs at least 2 * degree + 2 knots");
    const std::size_t count = knots_.size() - degree_ - 1;
    checked_degree(knots_, count, "");
    for (std::size_t k = 0; k < count; ++k) {
        const auto own = std::span(knots_).subspan(k + 1, degree_);
        abscissae_.push_back(
            std::clamp(std::accumulate(own.begin(), own.end(), 0.0) / degree, own.front(), own.back()));
        if (k > 0 && abscissae_[k] - abscissae_[k - 1] <= magnitude(own) * epsilon + 1 / largest_input) {
            throw Error("knot " + std::to_string(k) + " is repeated, or nearly, more than `degree` times");
        }
    }
    breakpoints_.push_back(breakpoint_at(knots_[degree_]));
    for (const double t : abscissae_) {
        if (t > knots_[degree_] && t < knots_[count]) breakpoints_.push_back(breakpoint_at(t));
    }
    breakpoints_.push_back(breakpoint_at(knots_[count]));
}

EnvelopeBasis::Breakpoint EnvelopeBasis::breakpoint_at(double t) const {
    const Knots knots(knots_, abscissae_.size());
    const std::size_t span = knots.span_at(t);
    const auto [segment, share] = locate_break(abscissae_, t);
    Breakpoint point{t, segment, share, span + 1 - degree_};
    for (std::size_t i = point.first; i < span; ++i) {
        // Beta's coefficients lie on a ramp that rises from abscissa i, away from the segment.
        const double away = i > segment ? 1 : -1;
        const auto ramp = [&](std::size_t j) {
            return std::max(0.0, away * (abscissae_[j] - abscissae_[i]));
        };
        point.weights.push_back(knots.value(ramp, t));
    }
    return point;
}

EnvelopeBasis::Bends EnvelopeBasis::bends_of(std::span<const double> coefficients) const {
    check_count("coefficients", coefficients.size(), abscissae_.size());
    check_numbers("coefficient", coefficients);
    std::vector<double> slopes;
    for (std::size_t i = 1; i < coefficients.size(); ++i)
        slopes.push_back((coefficients[i] - coefficients[i - 1]) / (abscissae_[i] - abscissae_[i - 1]));
    Bends bends{std::vector<double>(coefficients.size())};
    for (std::size_t i = 1; i < slopes.size(); ++i) bends.changes[i] = slopes[i] - slopes[i - 1];
    // Each abscissa and each beta is off by some `degree` roundings of a knot, and as many terms are summed.
    const auto roundings = static_cast<double>(8 * (degree_ + 1) * (degree_ + 1));
    bends.margin =
        roundings * epsilon * (magnitude(coefficients) + magnitude(knots_) * magnitude(slopes)) + tiny;
    return bends;
}

/// The change of slope at coefficient i, divided by this, is a coefficient of the second derivative.
double EnvelopeBasis::knot_step(std::size_t i) const {
    return (knots_[i + degree_] - knots_[i + 1]) / static_cast<double>(degree_ - 1);
}

Envelope EnvelopeBasis::envelope(std::span<const double> coefficients, EnvelopeKind kind) const {
    const detail::IeeeMode ieee;
    const Bends bends = bends_of(coefficients);
    Envelope result;
    for (const Breakpoint& point : breakpoints_) {
        double below = 0;
        double above = 0;
        double largest = 0;
        double total = 0;
        for (std::size_t k = 0; k < point.weights.size(); ++k) {
            if (point.weights[k] == 0) continue;
            const double change = bends.changes[point.first + k];
            const double step = kind == EnvelopeKind::quadratic ? knot_step(point.first + k) : 1;
            (change < 0 ? below : above) += std::abs(change) * point.weights[k];
            largest = std::max(largest, std::abs(change) / step);
            total += step * point.weights[k];
        }
        if (kind != EnvelopeKind::tight) below = above = largest * total;
        const double polygon =
            blend(coefficients[point.segment], coefficients[point.segment + 1], point.share);
        append_break(result, point.parameter, polygon - below - bends.margin, polygon + above + bends.margin);
    }
    return result;
}

BoxChain EnvelopeBasis::boxes(std::span<const Vec3> points, EnvelopeKind kind) const {
    const detail::IeeeMode ieee;
    BoxChain chain{
        coordinate_boxes(points, [&](const std::vector<double>& values) { return envelope(values, kind); })};
    for (const Breakpoint& point : breakpoints_) chain.parameters.push_back(point.parameter);
    return chain;
}

double EnvelopeBasis::polygon_distance(std::span<const double> coefficients) const {
    const detail::IeeeMode ieee;
    const Bends bends = bends_of(coefficients);
    if (degree_ == 1) return 0;
    double squares = 0;
    double curvature = 0;
    for (std::size_t i = 0; i < abscissae_.size(); ++i) {
        double sum = 0;
        for (std::size_t j = i + 1; j <= i + degree_; ++j)
            sum += (knots_[j] - abscissae_[i]) * (knots_[j] - abscissae_[i]);
        squares = std::max(squares, sum);
        if (knot_step(i) > 0) curvature = std::max(curvature, std::abs(bends.changes[i]) / knot_step(i));
    }
    const double variance = squares / static_cast<double>(degree_ - 1);
    return variance / static_cast<double>(2 * degree_) * curvature * (1 + 64 * epsilon) + bends.margin;
}

std::vector<double> EnvelopeBasis::invert_middle(std::span<const double> middle) const {
    const detail::IeeeMode ieee;
    if (knots_[1] != knots_[degree_] || knots_[abscissae_.size()] != knots_[knots_.size() - 2]) {
        throw Error("only an envelope on clamped knots can be inverted");
    }
    // The middle is the mean of the polygon and the spline. Sampling a spline at its Greville abscissae has
    // eigenvalues in (0, 1], so each correction at least halves the error in the long run.
    std::vector<double> coefficients(middle.begin(), middle.end());
    for (int round = 0; round < 100; ++round) {
        const Envelope bounds = envelope(coefficients);
        for (std::size_t i = 0; i < middle.size(); ++i)
            coefficients[i] += middle[i] - (bounds.lower[i] + bounds.upper[i]) / 2;
    }
    return coefficients;
}

double bezier_polygon_distance(std::span<const double> coefficients) {
    const detail::IeeeMode ieee;
    check_polynomial(coefficients);
    const int degree = count_of(coefficients) - 1;
    if (degree < 2) return 0;
    double bend = 0;
    for (std::size_t i = 1; i < to_size(degree); ++i)
        bend = std::max(bend, std::abs(second_difference(coefficients, i)));
    const int half = degree / 2;
    return half * (degree - half) / (2.0 * degree) * (bend + 16 * epsilon * magnitude(coefficients)) + tiny;
}

Envelope uniform_envelope(std::span<const double> coefficients, int degree) {
    const detail::IeeeMode ieee;
    check_uniform(coefficients, degree);
    const std::size_t half = to_size(degree / 2);
    const double margin = 32 * epsilon * magnitude(coefficients) + tiny;
    Envelope result;
    const auto append_around = [&](std::size_t k, double shift, double polygon) {
        double least = 0;
        double most = 0;
        for (std::size_t i = k + 1 - half; i < k + half; ++i) {
            least = std::min(least, second_difference(coefficients, i));
            most = std::max(most, second_difference(coefficients, i));
        }
        const double offset = (degree + 1) / 24.0;
        append_break(result, static_cast<double>(k) + (degree + 1) / 2.0 + shift,
                     polygon + offset * least - margin, polygon + offset * most + margin);
    };
    // With an even degree, the domain ends halfway between two abscissae.
    const std::size_t last = coefficients.size() - 1 - half;
    if (degree % 2 == 0) append_around(half, -0.5, (coefficients[half - 1] + coefficients[half]) / 2);
    for (std::size_t k = half; k <= last; ++k) append_around(k, 0, coefficients[k]);
    if (degree % 2 == 0) append_around(last, 0.5, (coefficients[last] + coefficients[last + 1]) / 2);
    return result;
}

std::vector<double> refine_uniform(std::span<const double> coefficients, int degree) {
    const detail::IeeeMode ieee;
    check_uniform(coefficients, degree);
    std::vector<double> refined;
    for (const double value : coefficients) refined.insert(refined.end(), 2, value);
    for (int round = 0; round < degree; ++round) {
        for (std::size_t i = 0; i + 1 < refined.size(); ++i) refined[i] = (refined[i] + refined[i + 1]) / 2;
        refined.pop_back();
    }
    return refined;
}

}  // namespace sleve
