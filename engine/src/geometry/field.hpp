// Scalar polynomials in Bézier form, of any degree. Every bound on a net is a bound on one of these.
#pragma once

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
    /// Bounds on the maximum: by the coefficients, by the slefe, and by Taylor's formula about a point.
    [[nodiscard]] double hull_bound() const;
    [[nodiscard]] double slefe_bound() const;
    [[nodiscard]] double taylor_bound(const Vec2& about) const;
    [[nodiscard]] double value(const Vec2& point) const;
    /// For u and for v, the largest second difference plus a share of the largest rise.
    [[nodiscard]] Vec2 bend() const;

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

/// For n up to four times `max_degree`, which a product of products reaches.
double binomial(int n, int k);

/// The Bernstein polynomials of a degree and their first two derivatives.
struct Basis {
    Basis(int degree, double t);
    double value[Field::most_order];
    double slope[Field::most_order];
    double curve[Field::most_order];
};

/// The net's operations for any degree, rational or not. `Kernels` says what each returns.
namespace any_degree {
Jet jet(const Net& net, const Vec2& at);
double hull_bound(const Net& net, const Rect& rect, const Vec3& direction);
double slefe_bound(const Net& net, const Rect& rect, const Vec3& direction);
double support_bound(const Net& net, const Rect& rect, const Vec3& direction);
double support_bound_near(const Net& net, const Rect& rect, const Vec3& direction, const Vec2& about);
double quadric_bound(const Net& net, const Rect& rect, const Quadric& quadric, const Vec2& about);
Vec2 bend(const Net& net, const Rect& rect, const Vec3& direction);
}  // namespace any_degree

}  // namespace sleve::detail
