#include "engine/src/query/intersect/cones.hpp"

#include "engine/src/geometry/field.hpp"

namespace sleve::detail {
namespace {

/// The cone round the vectors that `for_each` offers, each uncertain by `noise`. Two of its faces lie across
/// `flat`, so that vectors in one plane give a cone with no thickness.
template <class ForEach>
Cone cone_around(const Vec3& sum, const Vec3& flat, double noise, ForEach for_each) {
    const Vec3 axis = unit_or(sum, Vec3(0));
    if (squared(sum) <= 16 * noise * noise || axis == Vec3(0)) return {};
    const Vec3 across = glm::cross(flat, axis);
    const Vec3 side = squared(across) > 0.25 ? glm::normalize(across) : frame_around(axis)[0];
    const Mat3 frame{side, glm::cross(axis, side), axis};
    Vec2 low{infinity};
    Vec2 high{-infinity};
    bool is_narrow = true;
    for_each([&](const Vec3& vector) {
        // Leaving out a leg this short moves the piece by far less than any tolerance.
        if (squared(vector) <= 16 * noise * noise) return;
        const Vec3 local = vector * frame;
        is_narrow = is_narrow && local.z > noise;
        const double inverse = 1 / local.z;
        low = glm::min(low, (Vec2(local) - noise) * inverse);
        high = glm::max(high, (Vec2(local) + noise) * inverse);
    });
    if (!is_narrow || low.x > high.x) return {};
    return {axis,
            {frame * Vec3(low, 1), frame * Vec3(low.x, high.y, 1), frame * Vec3(high.x, low.y, 1),
             frame * Vec3(high, 1)}};
}

class LocalNet {
public:
    LocalNet(const Piece& piece, const Mat3& rotation)
        : net_(piece.net()),
          x_(net_, piece.rect, Vec3(1, 0, 0) * rotation),
          y_(net_, piece.rect, Vec3(0, 1, 0) * rotation),
          z_(net_, piece.rect, Vec3(0, 0, 1) * rotation),
          weight_(net_, piece.rect) {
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

double least_turn(const Vec3& direction, const Cone& first, const Cone& second) {
    double least = infinity;
    for (const Vec3& x : first.edges) {
        const Vec3 across = glm::cross(direction, x);
        for (const Vec3& y : second.edges) least = std::min(least, glm::dot(across, y));
    }
    return least;
}

double least_product(const Cone& first, const Cone& second) {
    const double sign = std::copysign(1.0, glm::dot(first.axis, second.axis));
    double least = infinity;
    for (const Vec3& x : first.edges) {
        for (const Vec3& y : second.edges) least = std::min(least, sign * glm::dot(x, y));
    }
    return least;
}

Slopes::Slopes(const Piece& piece, const Frame& frame, double noise)
    : noise_(noise),
      is_bilinear_(piece.net().count == 4 && piece.net().is_surface() && !piece.net().rational) {
    const Net& net = piece.net();
    const LocalNet local(piece, frame.rotation);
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

bool Sheet::is_sliver(const Frame& frame, double tolerance) const {
    const double narrow = tolerance / 32;
    if (std::min(slopes.length.x, slopes.length.y) <= narrow) return true;
    const Vec3 first = slopes.corner(1, 1) - slopes.corner(0, 0);
    const Vec3 second = slopes.corner(1, 0) - slopes.corner(0, 1);
    const Mat3 axes = frame_around(unit_or(squared(first) > squared(second) ? first : second, {0, 0, 1}));
    return thickness(kernels(), piece, frame.unturn(axes[0])) <= narrow &&
           thickness(kernels(), piece, frame.unturn(axes[1])) <= narrow;
}

Cone Slopes::normals() const {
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
