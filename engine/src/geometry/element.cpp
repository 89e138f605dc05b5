// An element's cones. A polynomial is a positive sum of its Bézier coefficients, so a cone that holds the
// coefficients of S_u, or of S_u × S_v, holds every value.
#include "engine/src/geometry/element.hpp"

#include "enclosure/src/bezier.hpp"
#include "engine/src/geometry/field.hpp"

namespace sleve::detail {
namespace {

/// Calls `visit(i, j)` for each pair of coefficients, of degrees m and n, whose indices sum to k.
template <class Visit>
void for_each_term(int m, int n, int k, Visit visit) {
    for (int i = std::max(0, k - n); i <= std::min(m, k); ++i) visit(i, k - i);
}

/// A positive multiple of S_u or of S_v over an element, in Bézier form. The patch is differentiated before
/// it is narrowed, so the error does not grow as the rectangle shrinks.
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
        for (const Vec3& coefficient : coefficients()) {
            sum += coefficient;
            longest = std::max(longest, squared(coefficient));
        }
        longest = std::sqrt(longest);
    }

    [[nodiscard]] std::span<const Vec3> coefficients() const {
        return {values_, enclosure::to_size((degree_u + 1) * (degree_v + 1))};
    }
    [[nodiscard]] const Vec3& at(int i, int j) const { return values_[i * (degree_v + 1) + j]; }

    /// Multiplies each coefficient by its binomials, which makes a product a convolution.
    void scale() {
        for (int i = 0; i <= degree_u; ++i) {
            for (int j = 0; j <= degree_v; ++j)
                values_[i * (degree_v + 1) + j] *= binomial(degree_u, i) * binomial(degree_v, j);
        }
    }

    int degree_u, degree_v;
    /// The most by which rounding moves a coefficient.
    double error;
    Vec3 sum{0};
    double longest = 0;
    /// The least factor by which it exceeds the derivative.
    double least_multiple = 1;

private:
    void fill_polynomial(const Element& element, int direction) {
        const auto& [from, to] = element.rect;
        const Net& net = element.net();
        const int next = direction == 0 ? net.degree_v + 1 : 1;
        const int row = degree_v + 1;
        const double degree = net.degree(direction);
        for (int i = 0; i <= degree_u; ++i) {
            for (int j = 0; j < row; ++j) {
                const int index = i * (net.degree_v + 1) + j;
                values_[i * row + j] = degree * (net.point(index + next) - net.point(index));
            }
            enclosure::narrow(&values_[i * row], 1, degree_v, from.y, to.y);
        }
        for (int j = 0; j < row; ++j) enclosure::narrow(values_ + j, row, degree_u, from.x, to.x);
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
        const auto coordinate = [&](int axis) { return Field(net, Rect{}, Mat3(1)[axis]); };
        std::array points{coordinate(0), coordinate(1), coordinate(2)};
        std::array slopes{points[0].derivative(direction), points[1].derivative(direction),
                          points[2].derivative(direction)};
        for (Field& field : points) field.narrow(element.rect);
        for (Field& field : slopes) field.narrow(element.rect);
        const auto of = [](const std::array<Field, 3>& fields, int i, int j) {
            return Vec3(fields[0].at(i, j), fields[1].at(i, j), fields[2].at(i, j));
        };
        const int slope_u = weight_slope.degree_u();
        const int slope_v = weight_slope.degree_v();
        for (int k = 0; k <= degree_u; ++k) {
            for (int l = 0; l <= degree_v; ++l) {
                Vec3 value{0};
                for_each_term(slope_u, net.degree_u, k, [&](int i, int other_i) {
                    const double share = binomial(slope_u, i) * binomial(net.degree_u, other_i);
                    for_each_term(slope_v, net.degree_v, l, [&](int j, int other_j) {
                        value += share * binomial(slope_v, j) * binomial(net.degree_v, other_j) *
                                 (of(slopes, i, j) * weight.at(other_i, other_j) -
                                  weight_slope.at(i, j) * of(points, other_i, other_j));
                    });
                });
                values_[k * (degree_v + 1) + l] = value / (binomial(degree_u, k) * binomial(degree_v, l));
            }
        }
    }

    static constexpr int most_order = 2 * max_degree + 1;
    Vec3 values_[most_order * most_order];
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
        for (const Vec3& coefficient : slope.coefficients()) visit(coefficient);
    });
    return {cone, slope.longest / slope.least_multiple};
}

Cone Element::normal_cone(double noise) const {
    if (is_cap() || !is_surface()) return {};
    Hodograph u(*this, 0, noise);
    Hodograph v(*this, 1, noise);
    u.scale();
    v.scale();
    const int degree_u = u.degree_u + v.degree_u;
    const int degree_v = u.degree_v + v.degree_v;
    const auto coefficient = [&](int k, int l) {
        Vec3 sum{0};
        for_each_term(u.degree_u, v.degree_u, k, [&](int i, int other_i) {
            for_each_term(u.degree_v, v.degree_v, l,
                          [&](int j, int other_j) { sum += glm::cross(u.at(i, j), v.at(other_i, other_j)); });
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
