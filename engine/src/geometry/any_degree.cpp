// Bounds on nets of any degree, rational or not.
#include <algorithm>
#include <array>
#include <glm/vec4.hpp>

#include "enclosure/src/bezier.hpp"
#include "engine/src/geometry/field.hpp"

namespace sleve::detail::any_degree {
namespace {

/// A sum of products of fields of one degree. With the binomials multiplied in, a product is a convolution.
class ProductSum {
public:
    explicit ProductSum(const Net& net) : sum_(2 * net.degree_u, 2 * net.degree_v) {
        std::fill_n(&sum_[0], sum_.size(), 0.0);
    }

    void add(double factor, const Field& f, const Field& g) {
        const int rows = f.degree_u() + 1;
        const int columns = f.degree_v() + 1;
        Field scaled(g.degree_u(), g.degree_v());
        for (int k = 0; k < g.size(); ++k) {
            scaled[k] = g[k] * binomial(rows - 1, k / columns) * binomial(columns - 1, k % columns);
        }
        for (int i = 0; i < rows; ++i) {
            for (int j = 0; j < columns; ++j) {
                const double term = factor * f.at(i, j) * binomial(rows - 1, i) * binomial(columns - 1, j);
                for (int k = 0; k < rows; ++k) {
                    double* out = &sum_[(i + k) * (2 * columns - 1) + j];
                    for (int l = 0; l < columns; ++l) out[l] += term * scaled.at(k, l);
                }
            }
        }
    }

    Field& finish() {
        int index = 0;
        for (int i = 0; i <= sum_.degree_u(); ++i) {
            for (int j = 0; j <= sum_.degree_v(); ++j) {
                sum_[index++] /= binomial(sum_.degree_u(), i) * binomial(sum_.degree_v(), j);
            }
        }
        return sum_;
    }

private:
    Field sum_;
};

double quotient_hull_bound(const Field& numerator, const Field& weight) {
    double top = numerator[0] / weight[0];
    for (int k = 1; k < weight.size(); ++k) top = std::max(top, numerator[k] / weight[k]);
    return top;
}

/// A quotient exceeds `level` by (numerator - level weight) / weight, and `bound` bounds that polynomial.
template <class Bound>
double quotient_bound(Field& numerator, const Field& weight, double level, Bound bound) {
    for (int k = 0; k < weight.size(); ++k) numerator[k] -= level * weight[k];
    const double excess = bound(numerator);
    return level + excess / (excess > 0 ? weight.least() : weight.hull_bound());
}

double quotient_bound_near(Field& numerator, const Field& weight, const Vec2& about) {
    const double hull = quotient_hull_bound(numerator, weight);
    const double level = numerator.value(about) / weight.value(about);
    const auto taylor = [&](const Field& excess) { return excess.taylor_bound(about); };
    return std::min(hull, quotient_bound(numerator, weight, level, taylor));
}

/// De Casteljau's algorithm, whose last two rounds give the derivatives.
template <int Degree, class Point>
std::array<Point, 3> derivatives_at(std::array<Point, Degree + 1> points, double t) {
    for (std::size_t last = Degree - 1; last >= 2; --last) {
        for (std::size_t k = 0; k <= last; ++k) points[k] = enclosure::blend(points[k], points[k + 1], t);
    }
    const Point from = enclosure::blend(points[0], points[1], t);
    const Point to = enclosure::blend(points[1], points[2], t);
    return {enclosure::blend(from, to, t), 1.0 * Degree * (to - from),
            Degree * (Degree - 1.0) * (points[0] - 2.0 * points[1] + points[2])};
}

/// A short way for the commonest curves, on which an intersection spends most of its time.
template <int Degree>
Jet curve_jet(const Net& net, double t) {
    std::array<Vec3, Degree + 1> points;
    for (int k = 0; k <= Degree; ++k) points[enclosure::to_size(k)] = net.point(k);
    auto [p, u, uu] = derivatives_at<Degree>(points, t);
    if (net.rational) {
        std::array<double, Degree + 1> weights;
        std::copy_n(net.plane(3), Degree + 1, weights.begin());
        const auto [w, w_u, w_uu] = derivatives_at<Degree>(weights, t);
        const double inverse = 1 / w;
        p *= inverse;
        u = (u - w_u * p) * inverse;
        uu = (uu - 2 * w_u * u - w_uu * p) * inverse;
    }
    const Vec3 zero{0};
    return {p, u, zero, uu, zero, zero};
}

bool is_multilinear(const Net& net) { return net.degree_u <= 1 && net.degree_v <= 1; }

}  // namespace

Jet jet(const Net& net, const Vec2& at) {
    const Vec3 zero{0};
    if (is_multilinear(net) && !net.rational) {
        const Vec3 first = net.point(0);
        if (net.degree_u == 0) return {first, zero, zero, zero, zero, zero};
        const Vec3 along_u = net.point(net.degree_v + 1) - first;
        if (net.degree_v == 0) return {first + at.x * along_u, along_u, zero, zero, zero, zero};
        const Vec3 along_v = net.point(1) - first;
        const Vec3 twist = net.point(3) - net.point(2) - along_v;
        const Vec3 u = along_u + at.y * twist;
        return {first + at.x * u + at.y * along_v, u, along_v + at.x * twist, zero, twist, zero};
    }
    if (!net.is_surface() && (net.degree_u == 2 || net.degree_u == 3))
        return net.degree_u == 2 ? curve_jet<2>(net, at.x) : curve_jet<3>(net, at.x);
    const Basis along_u(net.degree_u, at.x);
    const Basis along_v(net.degree_v, at.y);
    glm::dvec4 p{0}, u{0}, v{0}, uu{0}, uv{0}, vv{0};
    for (int j = 0; j <= net.degree_v; ++j) {
        glm::dvec4 value{0}, slope{0}, curve{0};
        for (int i = 0; i <= net.degree_u; ++i) {
            const int index = i * (net.degree_v + 1) + j;
            const glm::dvec4 point{net.point(index), net.rational ? net.plane(3)[index] : 1};
            value += along_u.value[i] * point;
            slope += along_u.slope[i] * point;
            curve += along_u.curve[i] * point;
        }
        p += along_v.value[j] * value;
        u += along_v.value[j] * slope;
        uu += along_v.value[j] * curve;
        v += along_v.slope[j] * value;
        uv += along_v.slope[j] * slope;
        vv += along_v.curve[j] * value;
    }
    Jet jet{Vec3(p), Vec3(u), Vec3(v), Vec3(uu), Vec3(uv), Vec3(vv)};
    if (!net.rational) return jet;
    const double inverse = 1 / p.w;
    jet.p *= inverse;
    jet.u = (jet.u - u.w * jet.p) * inverse;
    jet.v = (jet.v - v.w * jet.p) * inverse;
    jet.uu = (jet.uu - 2 * u.w * jet.u - uu.w * jet.p) * inverse;
    jet.uv = (jet.uv - u.w * jet.v - v.w * jet.u - uv.w * jet.p) * inverse;
    jet.vv = (jet.vv - 2 * v.w * jet.v - vv.w * jet.p) * inverse;
    return jet;
}

double hull_bound(const Net& net, const Rect& rect, const Vec3& direction) {
    const Field height(net, rect, direction);
    return net.rational ? quotient_hull_bound(height, Field(net, rect)) : height.hull_bound();
}

double slefe_bound(const Net& net, const Rect& rect, const Vec3& direction) {
    Field height(net, rect, direction);
    if (!net.rational) return height.slefe_bound();
    const Field weight(net, rect);
    return quotient_bound(height, weight, quotient_hull_bound(height, weight),
                          [](const Field& excess) { return excess.slefe_bound(); });
}

double support_bound(const Net& net, const Rect& rect, const Vec3& direction) {
    if (net.degree_u == 0) return glm::dot(direction, net.point(0));
    if (net.rational || is_multilinear(net)) return hull_bound(net, rect, direction);
    const Field height(net, rect, direction);
    return std::min(height.hull_bound(), height.slefe_bound());
}

double support_bound_near(const Net& net, const Rect& rect, const Vec3& direction, const Vec2& about) {
    if (is_multilinear(net)) return support_bound(net, rect, direction);
    Field height(net, rect, direction);
    if (net.rational) return quotient_bound_near(height, Field(net, rect), about);
    return std::min(height.hull_bound(), height.taylor_bound(about));
}

double quadric_bound(const Net& net, const Rect& rect, const Quadric& quadric, const Vec2& about) {
    if (2 * std::max(net.degree_u, net.degree_v) > max_degree) return std::numeric_limits<double>::infinity();
    const Field weight(net, rect);
    ProductSum sum(net);
    for (int k = 0; k < 3; ++k) {
        const Field coordinate(net, rect, quadric.axes[k], quadric.origin);
        if (quadric.square[k] != 0) sum.add(quadric.square[k], coordinate, coordinate);
        if (k == 2 && quadric.linear != 0) sum.add(quadric.linear, coordinate, weight);
    }
    Field& value = sum.finish();
    if (!net.rational) return std::min(value.hull_bound(), value.taylor_bound(about));
    ProductSum weight_squared(net);
    weight_squared.add(1, weight, weight);
    return quotient_bound_near(value, weight_squared.finish(), about);
}

Vec2 bend(const Net& net, const Rect& rect, const Vec3& direction) {
    Field height(net, rect, direction);
    if (net.rational) {
        const Field weight(net, rect);
        for (int k = 0; k < height.size(); ++k) height[k] /= weight[k];
    }
    return height.bend();
}

}  // namespace sleve::detail::any_degree
