#include "enclosure/src/facets.hpp"

#include <sleve/slefe.hpp>

namespace sleve::enclosure {
namespace {

/// The slefe of a line of boxes: the lower bound of their minima and the upper bound of their maxima.
template <int Segments>
class LineSlefe {
public:
    explicit LineSlefe(int degree)
        : degree_(degree),
          table_(degree > 1 && degree <= max_degree ? &slefe_table(degree, Segments) : nullptr) {}

    void operator()(const Bounds* line, Bounds* out, std::ptrdiff_t out_stride) const {
        for (int mu = 0; mu <= Segments; ++mu) {
            out[mu * out_stride] = degree_ > max_degree ? hull(line) : breakpoint(line, mu);
        }
    }

private:
    Bounds hull(const Bounds* line) const {
        Bounds box = line[0];
        for (int k = 1; k <= degree_; ++k) box = joined(box, line[k]);
        return box;
    }

    Bounds breakpoint(const Bounds* line, int mu) const {
        const double share = static_cast<double>(mu) / Segments;
        Bounds box{blend(line[0].min, line[degree_].min, share),
                   blend(line[0].max, line[degree_].max, share)};
        for (int nu = 1; nu < degree_; ++nu) {
            const Vec3 of_min = line[nu - 1].min - 2.0 * line[nu].min + line[nu + 1].min;
            const Vec3 of_max = line[nu - 1].max - 2.0 * line[nu].max + line[nu + 1].max;
            const double lower = table_->lower(nu, mu);
            const double upper = table_->upper(nu, mu);
            box.min += glm::min(of_min * lower, of_min * upper);
            box.max += glm::max(of_max * lower, of_max * upper);
        }
        return box;
    }

    int degree_;
    const SlefeTable* table_;
};

/// Room for boxes that is not cleared first, since most of it is never used.
template <std::size_t Count>
union BoxBuffer {
    BoxBuffer() {}
    Bounds boxes[Count];
};

}  // namespace

Mat3 Facet::axes() const {
    const Vec3 u = side(0);
    const Vec3 v = side(1);
    const bool u_is_longer = glm::dot(u, u) >= glm::dot(v, v);
    const double length = glm::length(u_is_longer ? u : v);
    if (!(length > least_length)) return Mat3(1);
    const Vec3 first = (u_is_longer ? u : v) / length;
    Vec3 normal = (u_is_longer ? glm::cross(first, v) : glm::cross(u, first)) / length;
    // A sine. Below it the cross product is mostly rounding, and any normal will do.
    constexpr double parallel_sine = 1e-12;
    if (!(glm::length(normal) > parallel_sine))
        normal = glm::cross(first, std::abs(first.z) < 0.9 ? Vec3(0, 0, 1) : Vec3(1, 0, 0));
    const Vec3 second = glm::normalize(glm::cross(normal, first));
    return {first, second, glm::cross(first, second)};
}

double Facet::triangulation_error() const {
    // Between points of equal parameter, the error is the twist times a covariance of u and v.
    const double parametric = glm::length(twist()) / 4;
    // If the corners look convex along q, facet and triangles are graphs over one polygon, within the
    // corners' hull. So a flat quad has no error, whatever its shape.
    const Vec3 normal = axes()[2];
    const std::array<Vec3, 4> round{corners[0], corners[2], corners[3], corners[1]};
    Vec2 heights{0};
    for (std::size_t k = 0; k < 4; ++k) {
        const Vec3 turn = glm::cross(round[(k + 1) % 4] - round[k], round[(k + 3) % 4] - round[k]);
        if (glm::dot(turn, normal) < 0) return parametric;
        const double height = glm::dot(round[k] - round[0], normal);
        heights = {std::min(heights.x, height), std::max(heights.y, height)};
    }
    const double area = glm::dot(glm::cross(side(0), side(1)), normal);
    return area > sliver_sine * parametric * parametric ? std::min(parametric, heights.y - heights.x)
                                                        : parametric;
}

void WeightedNet::narrow(const Vec2& from, const Vec2& to) {
    for (int direction = 0; direction < 2; ++direction) {
        for (std::ptrdiff_t line = 0; line <= degree_[1 - direction]; ++line) {
            enclosure::narrow(points_ + line * stride(1 - direction), stride(direction), degree_[direction],
                              from[direction], to[direction]);
        }
    }
}

WeightedNet WeightedNet::minus(const Facet& facet) const {
    const int raise = rational_ ? 1 : 0;
    WeightedNet result(degree_[0] + raise, degree_[1] + raise, rational_);
    const Vec2 step = 1.0 / Vec2(std::max(1, result.degree_[0]), std::max(1, result.degree_[1]));
    int index = 0;
    for (int i = 0; i <= result.degree_[0]; ++i) {
        for (int j = 0; j <= result.degree_[1]; ++j, ++index) {
            const Vec2 place = Vec2(i, j) * step;
            if (!rational_) {
                result[index] = points_[index] - Homogeneous(facet.at(place), 0);
                continue;
            }
            // The product of the weight and the facet, term by term.
            result[index] = Homogeneous(0);
            for (int corner = 0; corner < 4; ++corner) {
                const int row = i - corner / 2;
                const int column = j - corner % 2;
                if (row < 0 || column < 0 || row > degree_[0] || column > degree_[1]) continue;
                const Homogeneous& point = points_[row * stride(0) + column];
                const double share = (row < i ? place.x : 1 - place.x) * (column < j ? place.y : 1 - place.y);
                result[index] += share * (point - Homogeneous(point.w * facet.corners[to_size(corner)], 0));
            }
        }
    }
    return result;
}

Bounds WeightedNet::bounds(const Mat3& axes) const {
    const Vec3 first = point(0) * axes;
    Bounds box{first, first};
    for (int k = 1; k < size(); ++k) {
        const Vec3 next = point(k) * axes;
        box = joined(box, {next, next});
    }
    return box;
}

Vec2 WeightedNet::weight_range() const {
    Vec2 range{points_[0].w};
    for (int k = 1; rational_ && k < size(); ++k)
        range = {std::min(range.x, points_[k].w), std::max(range.y, points_[k].w)};
    return range;
}

Vec2 WeightedNet::sag() const {
    Vec2 most{0};
    for (int direction = 0; direction < 2; ++direction) {
        const int order = degree_[direction];
        const int along = stride(direction);
        for (int line = 0; line <= degree_[1 - direction]; ++line) {
            for (int k = 1; k < order; ++k) {
                const int index = line * stride(1 - direction) + k * along;
                const Vec3 second = point(index - along) - 2.0 * point(index) + point(index + along);
                most[direction] = std::max(most[direction], glm::dot(second, second));
            }
        }
        most[direction] = std::sqrt(most[direction]) * order * (order - 1) / 8;
    }
    return most;
}

template <int Segments>
BoxGrid<Segments> box_grid(const WeightedNet& net, const Mat3& axes) {
    constexpr std::ptrdiff_t order = WeightedNet::most_order;
    BoxBuffer<order> column;
    BoxBuffer<order*(Segments + 1)> rows;
    const LineSlefe<Segments> along_u(net.degree(0));
    for (int j = 0; j <= net.degree(1); ++j) {
        for (int i = 0; i <= net.degree(0); ++i) {
            const Vec3 point = Vec3(net[i * net.stride(0) + j]) * axes;
            column.boxes[i] = {point, point};
        }
        along_u(column.boxes, rows.boxes + j, order);
    }
    BoxGrid<Segments> grid;
    const LineSlefe<Segments> along_v(net.degree(1));
    for (std::ptrdiff_t mu = 0; mu <= Segments; ++mu)
        along_v(rows.boxes + mu * order, grid.data() + mu * (Segments + 1), 1);
    if (!net.is_rational()) return grid;
    // The larger of two quotients is convex in the numerator, so blending them keeps the bound.
    const Vec2 weights = net.weight_range();
    for (Bounds& box : grid) {
        box = {glm::min(box.min / weights.x, box.min / weights.y),
               glm::max(box.max / weights.x, box.max / weights.y)};
    }
    return grid;
}

template BoxGrid<1> box_grid<1>(const WeightedNet& net, const Mat3& axes);
template BoxGrid<3> box_grid<3>(const WeightedNet& net, const Mat3& axes);

}  // namespace sleve::enclosure
