#include "engine/src/geometry/field.hpp"

#include <algorithm>

#include "enclosure/src/bezier.hpp"

namespace sleve::detail {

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

double Field::value(const Vec2& point) const {
    const Basis along_u(degree_u_, point.x);
    const Basis along_v(degree_v_, point.y);
    double sum = 0;
    for (int i = 0; i <= degree_u_; ++i) {
        for (int j = 0; j <= degree_v_; ++j) sum += along_u.value[i] * along_v.value[j] * at(i, j);
    }
    return sum;
}

}  // namespace sleve::detail
