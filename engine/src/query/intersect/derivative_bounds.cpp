#include "engine/src/query/intersect/derivative_bounds.hpp"

#include "engine/src/geometry/field.hpp"

namespace sleve::detail {
namespace {

class LocalNet {
public:
    LocalNet(const Element& element, const Mat3& rotation)
        : net_(element.net()),
          x_(net_, element.rect, Vec3(1, 0, 0) * rotation),
          y_(net_, element.rect, Vec3(0, 1, 0) * rotation),
          z_(net_, element.rect, Vec3(0, 0, 1) * rotation),
          weight_(net_, element.rect) {
        for (int k = 0; net_.rational && k < weight_.size(); ++k) {
            x_[k] /= weight_[k];
            y_[k] /= weight_[k];
            z_[k] /= weight_[k];
        }
    }

    [[nodiscard]] Vec3 point(int index) const { return {x_[index], y_[index], z_[index]}; }

    /// Offers vectors whose positive sums hold the derivative in a direction.
    ///
    /// A rational curve's derivative is a positive sum of its legs. On a surface, that curve's points are
    /// weighted means of rows, and a leg between two is a positive sum of the blends formed here.
    template <class Visit>
    void for_each_leg(int direction, Visit visit) const {
        const int along = direction == 0 ? net_.degree_v + 1 : 1;
        const int across = direction == 0 ? 1 : net_.degree_v + 1;
        for (int step = 0; step < net_.degree(direction); ++step) {
            for (int line = 0; line <= net_.degree(1 - direction); ++line) {
                const int j = step * along + line * across;
                visit(point(j + along) - point(j));
                for (int k = step * along; net_.rational && k < j; k += across) {
                    const double first = weight_[j + along] * weight_[k];
                    const double second = weight_[k + along] * weight_[j];
                    visit((first * (point(j + along) - point(k)) + second * (point(k + along) - point(j))) /
                          (first + second));
                }
            }
        }
    }

private:
    const Net& net_;
    Field x_, y_, z_, weight_;
};

}  // namespace

DerivativeBounds::DerivativeBounds(const Element& element, const Frame& frame, double noise)
    : noise_(noise),
      is_bilinear_(element.net().count == 4 && element.is_surface() && !element.net().rational) {
    const Net& net = element.net();
    const LocalNet local(element, frame.rotation);
    for (int k = 0; k < 4; ++k) {
        corners[k / 2][k % 2] =
            local.point(k / 2 * net.degree_u * (net.degree_v + 1) + k % 2 * net.degree_v) + frame.translation;
    }
    Vec3 sums[2]{Vec3(0), Vec3(0)};
    for (int direction = 0; direction < 2; ++direction) {
        double longest = 0;
        local.for_each_leg(direction, [&](const Vec3& leg) {
            sums[direction] += leg;
            longest = std::max(longest, squared(leg));
        });
        length[direction] = net.degree(direction) * std::sqrt(longest);
    }
    const Vec3 flat = unit_or(glm::cross(sums[0], sums[1]), frame.rotation[2]);
    for (int direction = 0; direction < 2; ++direction) {
        if (net.degree(direction) == 0) continue;
        along[direction] = cone_around(sums[direction], flat, noise,
                                       [&](auto visit) { local.for_each_leg(direction, visit); });
    }
}

bool BoundedElement::is_sliver(const Frame& frame, double tolerance) const {
    const double narrow = tolerance / 32;
    if (std::min(derivatives.length.x, derivatives.length.y) <= narrow) return true;
    const Vec3 first = derivatives.corner(1, 1) - derivatives.corner(0, 0);
    const Vec3 second = derivatives.corner(1, 0) - derivatives.corner(0, 1);
    const Mat3 axes = frame_around(unit_or(squared(first) > squared(second) ? first : second, {0, 0, 1}));
    return element.thickness(kernels(), frame.unturn(axes[0])) <= narrow &&
           element.thickness(kernels(), frame.unturn(axes[1])) <= narrow;
}

Cone DerivativeBounds::normals() const {
    const int longer = length.x > length.y ? 0 : 1;
    if (is_bilinear_) {
        // Its normal is a mean of those at the corners, and a chord is tangent at its middle.
        const Vec3 sum = glm::cross(corner(1, 0) - corner(0, 1), corner(1, 1) - corner(0, 0));
        return cone_around(sum, along[longer].axis, noise_ * (length.x + length.y), [&](auto visit) {
            for (int k = 0; k < 4; ++k)
                visit(glm::cross(corner(1, k % 2) - corner(0, k % 2), corner(k / 2, 1) - corner(k / 2, 0)));
        });
    }
    const Vec3 normal = glm::cross(along[0].axis, along[1].axis);
    if (!(least_turn(normal, along[0], along[1]) > 0)) return {};
    return cone_around(normal, along[longer].axis, 0, [&](auto visit) {
        for (const Vec3& u : along[0].edges) {
            for (const Vec3& v : along[1].edges) visit(glm::cross(u, v));
        }
    });
}

}  // namespace sleve::detail
