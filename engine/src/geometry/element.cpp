// An element's cones. A polynomial is a positive sum of its Bézier coefficients, so a cone that holds the
// coefficients of S_u, or of S_u × S_v, holds every value.
#include "engine/src/geometry/element.hpp"

#include "engine/src/geometry/field.hpp"

namespace sleve::detail {
namespace {

/// Calls `visit(i, j)` for each pair of coefficients, of degrees m and n, whose indices sum to k.
template <class Visit>
void for_each_term(int m, int n, int k, Visit visit) {
    for (int i = std::max(0, k - n); i <= std::min(m, k); ++i) visit(i, k - i);
}

/// A positive multiple of S_u or of S_v over an element, in Bézier form. The patch is differentiated before
/// it is narrowed, so the error does not grow as the rectangle shrinks. Coefficients are stored times their
/// binomials, which makes a product a convolution.
class Hodograph {
public:
    Hodograph(const Element& element, int direction, double noise) {
        const Net& net = element.net();
        const int degree = net.degree(direction);
        degree_u = (net.rational ? 2 : 1) * net.degree_u - (1 - direction);
        degree_v = (net.rational ? 2 : 1) * net.degree_v - direction;
        // Each coefficient is a mean of differences of two points, times the degree.
        error = 2 * degree * noise;
        if (net.rational) {
            fill_rational(element, direction);
        } else {
            fill_polynomial(element, direction);
        }
        for (int i = 0; i <= degree_u; ++i) {
            for (int j = 0; j <= degree_v; ++j) {
                const Vec3 coefficient = scaled(i, j) / scale(i, j);
                sum += coefficient;
                longest = std::max(longest, squared(coefficient));
            }
        }
        longest = std::sqrt(longest);
    }

    [[nodiscard]] Vec3 scaled(int i, int j) const {
        const double* value = values_[i * (degree_v + 1) + j];
        return {value[0], value[1], value[2]};
    }
    [[nodiscard]] double scale(int i, int j) const { return binomial(degree_u, i) * binomial(degree_v, j); }

    int degree_u, degree_v;
    /// The most by which rounding moves a coefficient.
    double error;
    Vec3 sum{0};
    double longest = 0;
    /// The least factor by which it exceeds the derivative.
    double least_multiple = 1;

private:
    void fill_polynomial(const Element& element, int direction) {
        for (int axis = 0; axis < 3; ++axis) {
            Field slope = Field(element.net(), Rect{}, Mat3(1)[axis]).derivative(direction);
            slope.narrow(element.rect);
            for (int k = 0; k < slope.size(); ++k)
                values_[k][axis] = slope[k] * scale(k / (degree_v + 1), k % (degree_v + 1));
        }
    }

    /// The derivative of p / w is (p' w - w' p) / w².
    void fill_rational(const Element& element, int direction) {
        const Net& net = element.net();
        Field weight(net, Rect{});
        const double heaviest = weight.hull_bound();
        Field weight_slope = weight.derivative(direction);
        weight.narrow(element.rect);
        weight_slope.narrow(element.rect);
        least_multiple = weight.least() * weight.least();
        // Two products, in each of which a point's error is multiplied by two weights.
        error *= 2 * heaviest * weight.hull_bound();
        for (int axis = 0; axis < 3; ++axis) {
            Field point(net, Rect{}, Mat3(1)[axis]);
            Field slope = point.derivative(direction);
            point.narrow(element.rect);
            slope.narrow(element.rect);
            for (int k = 0; k < (degree_u + 1) * (degree_v + 1); ++k) {
                double& value = values_[k][axis] = 0;
                for_each_term(slope.degree_u(), net.degree_u, k / (degree_v + 1), [&](int i, int other_i) {
                    for_each_term(
                        slope.degree_v(), net.degree_v, k % (degree_v + 1), [&](int j, int other_j) {
                            value += binomial(slope.degree_u(), i) * binomial(slope.degree_v(), j) *
                                     binomial(net.degree_u, other_i) * binomial(net.degree_v, other_j) *
                                     (slope.at(i, j) * weight.at(other_i, other_j) -
                                      weight_slope.at(i, j) * point.at(other_i, other_j));
                        });
                });
            }
        }
    }

    static constexpr int most_order = 2 * max_degree + 1;
    double values_[most_order * most_order][3];
};

double width_of(const Net& net) {
    Vec3 width;
    for (int axis = 0; axis < 3; ++axis) {
        const auto [least, most] = std::minmax_element(net.plane(axis), net.plane(axis) + net.count);
        width[axis] = *most - *least;
    }
    return glm::length(width);
}

/// Calls `visit(patch)` for the Bézier patches that tile a cap, down to a remainder no wider than `speck`.
template <class Visit>
void for_each_ring(CapStore& caps, const RuleBook& rules, const Patch& cap, double speck, Visit& visit) {
    for (const Patch& child : caps.children(rules, cap)) {
        if (!child.is_cap()) {
            visit(child);
        } else if (child.level < deepest_level && width_of(child.net) > speck) {
            for_each_ring(caps, rules, child, speck, visit);
        }
    }
}

}  // namespace

TangentBound Element::tangent_bound(int direction, const Vec3& flat, double noise) const {
    assert(!is_cap());
    if (net().degree(direction) == 0) return {};
    const Hodograph slope(*this, direction, noise);
    const Cone cone = cone_around(slope.sum, flat, slope.error, [&](auto visit) {
        for (int i = 0; i <= slope.degree_u; ++i) {
            for (int j = 0; j <= slope.degree_v; ++j) visit(slope.scaled(i, j) / slope.scale(i, j));
        }
    });
    return {cone, slope.longest / slope.least_multiple};
}

Cone Element::normal_cone(double noise) const {
    if (is_cap() || !is_surface()) return {};
    const Hodograph u(*this, 0, noise);
    const Hodograph v(*this, 1, noise);
    const int degree_u = u.degree_u + v.degree_u;
    const int degree_v = u.degree_v + v.degree_v;
    const auto coefficient = [&](int k, int l) {
        Vec3 sum{0};
        for_each_term(u.degree_u, v.degree_u, k, [&](int i, int other_i) {
            for_each_term(u.degree_v, v.degree_v, l, [&](int j, int other_j) {
                sum += glm::cross(u.scaled(i, j), v.scaled(other_i, other_j));
            });
        });
        return sum / (binomial(degree_u, k) * binomial(degree_v, l));
    };
    // Each coefficient is a mean of cross products.
    const double error = u.error * (v.longest + v.error) + v.error * u.longest;
    const Vec3 longer = u.longest * rect.size().x > v.longest * rect.size().y ? u.sum : v.sum;
    return cone_around(glm::cross(u.sum, v.sum), unit_or(longer, Vec3(0)), error, [&](auto visit) {
        for (int k = 0; k <= degree_u; ++k) {
            for (int l = 0; l <= degree_v; ++l) visit(coefficient(k, l));
        }
    });
}

Cone Element::normal_cone(CapStore& caps, const RuleBook* rules, double noise, double speck) const {
    if (!is_cap()) return normal_cone(noise);
    const Cone first = Element{&caps.bezier_within(*rules, *patch)}.normal_cone(noise);
    bool is_narrow = true;
    const Cone all = cone_around(first.axis, Vec3(0), 0, [&](auto visit) {
        auto add = [&](const Patch& ring) {
            const Cone cone = is_narrow ? Element{&ring}.normal_cone(noise) : Cone{};
            is_narrow = cone.exists();
            for (const Vec3& edge : cone.edges) visit(edge);
        };
        for_each_ring(caps, *rules, *patch, speck, add);
    });
    return is_narrow ? all : Cone{};
}

}  // namespace sleve::detail
