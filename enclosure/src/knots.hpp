// A valid knot vector, and de Boor's algorithm on it.
#pragma once

#include "enclosure/src/bezier.hpp"

namespace sleve::enclosure {

/// Views the knots of `count` control points. No knots stand for one Bézier span over [0, 1].
/// Span s covers knots s to s + 1, and depends on the control points s - degree to s.
class Knots {
public:
    Knots(std::span<const double> knots, std::size_t count)
        : knots_(knots), count_(count), degree_(knots.empty() ? count - 1 : knots.size() - count - 1) {}

    std::size_t degree() const { return degree_; }

    double operator[](std::size_t i) const {
        if (knots_.empty()) return i < count_ ? 0 : 1;
        return knots_[i];
    }

    double clamp(double t) const { return std::clamp(t, (*this)[degree_], (*this)[count_]); }

    /// The spans of the domain that are not empty.
    std::vector<std::size_t> spans() const {
        std::vector<std::size_t> found;
        for (std::size_t s = degree_; s < count_; ++s) {
            if ((*this)[s] < (*this)[s + 1]) found.push_back(s);
        }
        return found;
    }

    /// A span that is not empty and holds `t`, which is in the domain.
    std::size_t span_at(double t) const {
        if (knots_.empty()) return degree_;
        const auto after = t < knots_[count_] ? std::ranges::upper_bound(knots_, t)
                                              : std::ranges::lower_bound(knots_, knots_[count_]);
        return static_cast<std::size_t>(after - knots_.begin()) - 1;
    }

    /// The blossom of a span, with `b` for `count_b` of its arguments and `a` for the others.
    /// `point(i)` gives control point i.
    template <class Point>
    auto blossom(std::size_t span, Point point, double a, double b, std::size_t count_b) const {
        std::array<decltype(point(span)), max_degree + 1> work{};
        const std::size_t first = span - degree_;
        for (std::size_t i = 0; i <= degree_; ++i) work[i] = point(first + i);
        for (std::size_t level = 1; level <= degree_; ++level) {
            const double t = level <= count_b ? b : a;
            for (std::size_t i = degree_; i >= level; --i) {
                const double from = (*this)[first + i];
                const double to = (*this)[span + i + 1 - level];
                // Two quotients keep a small share accurate, which matters beside a large weight.
                work[i] = (to - t) / (to - from) * work[i - 1] + (t - from) / (to - from) * work[i];
            }
        }
        return work[degree_];
    }

    template <class Point>
    auto value(Point point, double t) const {
        t = clamp(t);
        return blossom(span_at(t), point, t, t, 0);
    }

    template <class Point>
    auto bezier_point(std::size_t span, Point point, std::size_t k) const {
        return blossom(span, point, (*this)[span], (*this)[span + 1], k);
    }

private:
    std::span<const double> knots_;
    std::size_t count_;
    std::size_t degree_;
};

/// The Bézier coefficients of the same polynomial over [from, to].
template <class T>
std::vector<T> bezier_part(const std::vector<T>& coefficients, double from, double to) {
    const Knots knots({}, coefficients.size());
    std::vector<T> part(coefficients.size());
    for (std::size_t k = 0; k < part.size(); ++k) {
        part[k] = knots.blossom(
            knots.degree(), [&](std::size_t i) { return coefficients[i]; }, from, to, k);
    }
    return part;
}

}  // namespace sleve::enclosure
