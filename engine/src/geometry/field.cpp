#include "engine/src/geometry/field.hpp"

#include <array>
#include <sleve/slefe.hpp>

#include "enclosure/src/bezier.hpp"
#include "engine/src/geometry/taylor.hpp"
#include "engine/src/geometry/vectors.hpp"

namespace sleve::detail {
namespace {

constexpr int slefe_segments = 3;

/// Writes the upper slefe's breakpoints of one line of coefficients.
void upper_slefe(const SlefeTable* table, const double* line, std::ptrdiff_t stride, int degree,
                 double* out) {
    for (int mu = 0; mu <= slefe_segments; ++mu) {
        out[mu] = line[0] + (line[degree * stride] - line[0]) * mu / slefe_segments;
    }
    for (int nu = 1; nu < degree; ++nu) {
        const double second = line[(nu - 1) * stride] - 2 * line[nu * stride] + line[(nu + 1) * stride];
        for (int mu = 0; mu <= slefe_segments; ++mu) {
            out[mu] += std::max(second * table->upper(nu, mu), second * table->lower(nu, mu));
        }
    }
}

const SlefeTable* table_for(int degree) {
    return degree > 1 ? &slefe_table(degree, slefe_segments) : nullptr;
}

constexpr auto binomials = [] {
    std::array<std::array<double, 4 * max_degree + 1>, 4 * max_degree + 1> table{};
    for (std::size_t n = 0; n < table.size(); ++n) {
        table[n][0] = 1;
        for (std::size_t k = 1; k <= n; ++k) table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
    }
    return table;
}();

}  // namespace

double binomial(int n, int k) { return binomials[static_cast<std::size_t>(n)][static_cast<std::size_t>(k)]; }

Field Field::derivative(int direction) const {
    Field result(degree_u_ - (1 - direction), degree_v_ - direction);
    const int degree = direction == 0 ? degree_u_ : degree_v_;
    int index = 0;
    for (int i = 0; i <= result.degree_u_; ++i) {
        for (int j = 0; j <= result.degree_v_; ++j)
            result[index++] = degree * (at(i + 1 - direction, j + direction) - at(i, j));
    }
    return result;
}

Basis::Basis(int degree, double t) {
    // Raises the degree one step at a time. The last two steps also take differences.
    value[0] = 1;
    slope[0] = curve[0] = 0;
    for (int order = 1; order <= degree; ++order) {
        value[order] = slope[order] = curve[order] = 0;
        const bool differentiate = order >= degree - 1;
        for (int k = order; k >= 0; --k) {
            const double value_before = k > 0 ? value[k - 1] : 0;
            if (differentiate) {
                curve[k] = order * ((k > 0 ? slope[k - 1] : 0) - slope[k]);
                slope[k] = order * (value_before - value[k]);
            } else {
                slope[k] = curve[k] = 0;
            }
            value[k] = t * value_before + (1 - t) * value[k];
        }
    }
}

Field::Field(const Net& net, const Rect& rect, const Vec3& direction, const Vec3& origin)
    : Field(net.degree_u, net.degree_v) {
    for (int k = 0; k < size(); ++k) {
        values_[k] = glm::dot(direction, net.point(k) - (net.rational ? net.plane(3)[k] * origin : origin));
    }
    narrow(rect);
}

Field::Field(const Net& net, const Rect& rect) : Field(net.degree_u, net.degree_v) {
    for (int k = 0; k < size(); ++k) values_[k] = net.rational ? net.plane(3)[k] : 1;
    if (net.rational) narrow(rect);
}

void Field::narrow(const Rect& rect) {
    const std::ptrdiff_t row = degree_v_ + 1;
    for (int j = 0; j <= degree_v_; ++j)
        enclosure::narrow(values_ + j, row, degree_u_, rect.from.x, rect.to.x);
    for (int i = 0; degree_v_ > 0 && i <= degree_u_; ++i) {
        enclosure::narrow(values_ + i * row, 1, degree_v_, rect.from.y, rect.to.y);
    }
}

double Field::least() const { return *std::min_element(values_, values_ + size()); }

double Field::hull_bound() const {
    double top = values_[0];
    for (int k = 1; k < size(); ++k) top = std::max(top, values_[k]);
    return top;
}

double Field::slefe_bound() const {
    constexpr std::ptrdiff_t breakpoints = slefe_segments + 1;
    const std::ptrdiff_t row = degree_v_ + 1;
    double along_u[most_order * breakpoints];
    const SlefeTable* table = table_for(degree_u_);
    for (int j = 0; j <= degree_v_; ++j)
        upper_slefe(table, values_ + j, row, degree_u_, along_u + j * breakpoints);
    table = table_for(degree_v_);
    double top = -infinity;
    for (int mu = 0; mu < breakpoints; ++mu) {
        double along_v[breakpoints];
        upper_slefe(table, along_u + mu, breakpoints, degree_v_, along_v);
        top = std::max(top, *std::max_element(along_v, along_v + breakpoints));
    }
    return top;
}

double Field::value(const Vec2& point) const {
    const Basis along_u(degree_u_, point.x);
    const Basis along_v(degree_v_, point.y);
    double sum = 0;
    for (int i = 0; i <= degree_u_; ++i) {
        for (int j = 0; j <= degree_v_; ++j) sum += along_u.value[i] * along_v.value[j] * at(i, j);
    }
    return sum;
}

double Field::taylor_bound(const Vec2& about) const {
    const Basis along_u(degree_u_, about.x);
    const Basis along_v(degree_v_, about.y);
    Expansion f{about, 0, Vec2(0), degree_u_ > 1 ? -infinity : 0, degree_v_ > 1 ? -infinity : 0, 0};
    for (int i = 0; i <= degree_u_; ++i) {
        for (int j = 0; j <= degree_v_; ++j) {
            const double here = at(i, j);
            f.value += along_u.value[i] * along_v.value[j] * here;
            f.gradient +=
                Vec2(along_u.slope[i] * along_v.value[j], along_u.value[i] * along_v.slope[j]) * here;
            if (i > 1) f.most_uu = std::max(f.most_uu, at(i - 2, j) - 2 * at(i - 1, j) + here);
            if (j > 1) f.most_vv = std::max(f.most_vv, at(i, j - 2) - 2 * at(i, j - 1) + here);
            if (i > 0 && j > 0) {
                f.most_twist =
                    std::max(f.most_twist, std::abs(here - at(i - 1, j) - at(i, j - 1) + at(i - 1, j - 1)));
            }
        }
    }
    f.most_uu *= degree_u_ * (degree_u_ - 1);
    f.most_vv *= degree_v_ * (degree_v_ - 1);
    f.most_twist *= degree_u_ * degree_v_;
    return detail::taylor_bound(f);
}

Vec2 Field::bend() const {
    Vec2 second{0};
    Vec2 rise{0};
    for (int i = 0; i <= degree_u_; ++i) {
        for (int j = 0; j <= degree_v_; ++j) {
            if (i > 1) second.x = std::max(second.x, std::abs(at(i - 2, j) - 2 * at(i - 1, j) + at(i, j)));
            if (j > 1) second.y = std::max(second.y, std::abs(at(i, j - 2) - 2 * at(i, j - 1) + at(i, j)));
            rise = glm::max(rise, glm::abs(Vec2(at(0, j), at(i, 0)) - at(i, j)));
        }
    }
    return second + rise_share * rise;
}

}  // namespace sleve::detail
