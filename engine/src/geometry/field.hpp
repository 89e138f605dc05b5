// Scalar polynomials in Bézier form, of any degree.
#pragma once

#include <array>
#include <sleve/spline.hpp>

#include "engine/src/geometry/net.hpp"

namespace sleve::detail {

/// Lives on the stack, so its coefficients are left unset until they are written.
class Field {
public:
    static constexpr int most_order = max_degree + 1;

    Field(int degree_u, int degree_v) : degree_u_(degree_u), degree_v_(degree_v) {}
    /// direction · (net - origin) over `rect`. For a rational net, that times its weight.
    Field(const Net& net, const Rect& rect, const Vec3& direction, const Vec3& origin = Vec3(0));
    /// The net's weight over `rect`: 1 unless it is rational.
    Field(const Net& net, const Rect& rect);

    [[nodiscard]] int degree_u() const { return degree_u_; }
    [[nodiscard]] int degree_v() const { return degree_v_; }
    [[nodiscard]] int size() const { return (degree_u_ + 1) * (degree_v_ + 1); }
    [[nodiscard]] double operator[](int index) const { return values_[index]; }
    [[nodiscard]] double& operator[](int index) { return values_[index]; }
    [[nodiscard]] double at(int i, int j) const { return values_[i * (degree_v_ + 1) + j]; }

    [[nodiscard]] double least() const;
    /// At least the maximum: the largest coefficient.
    [[nodiscard]] double hull_bound() const;
    [[nodiscard]] double value(const Vec2& point) const;

    /// Keeps the part over a rectangle, which may have no width.
    void narrow(const Rect& rect);
    /// In u, for `direction` 0, or in v. Its degree there must not be 0.
    [[nodiscard]] Field derivative(int direction) const;

private:
    int degree_u_;
    int degree_v_;
    double values_[most_order * most_order];
};

/// How much an element's rise counts beside its second differences when choosing where to split.
inline constexpr double rise_share = 0.05;

inline constexpr auto pascals_triangle = [] {
    std::array<std::array<double, 4 * max_degree + 1>, 4 * max_degree + 1> table{};
    for (std::size_t n = 0; n < table.size(); ++n) {
        table[n][0] = 1;
        for (std::size_t k = 1; k <= n; ++k) table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
    }
    return table;
}();

/// For n up to four times `max_degree`, which a product of products reaches.
constexpr double binomial(int n, int k) {
    return pascals_triangle[static_cast<std::size_t>(n)][static_cast<std::size_t>(k)];
}

/// The Bernstein polynomials of a degree and their first two derivatives.
struct Basis {
    Basis(int degree, double t);
    double value[Field::most_order];
    double slope[Field::most_order];
    double curve[Field::most_order];
};

}  // namespace sleve::detail
