#include "engine/src/query/intersect/derivative_bounds.hpp"

#include "engine/src/query/intersect/shares.hpp"

namespace sleve::detail {

DerivativeBounds::DerivativeBounds(const Kernels& simd, const Element& element, const Frame& frame,
                                   double noise)
    : element_(element), frame_(frame), noise_(noise) {
    Vec3 own[2][2];
    for (int k = 0; k < 4; ++k) {
        const bool is_repeat = k % 2 == 1 && !element.is_surface();
        own[k / 2][k % 2] =
            is_repeat ? own[k / 2][0] : element.evaluate(simd, element.rect.at(Vec2(k / 2, k % 2))).p;
        corners[k / 2][k % 2] = frame(own[k / 2][k % 2]);
    }
    // Planar shapes lie across z.
    const Vec3 flat = unit_or(glm::cross(own[1][1] - own[0][0], own[0][1] - own[1][0]), {0, 0, 1});
    for (int direction = 0; direction < 2; ++direction) {
        const TangentBound bound = element.tangent_bound(direction, flat, noise);
        along[direction] = bound.cone.turned(frame.rotation);
        length[direction] = bound.speed * element.rect.size()[direction];
    }
}

Cone DerivativeBounds::chord_normals() const {
    // A bilinear patch is tangent to each of its chords, at the chord's middle parameters.
    const Net& net = element_.net();
    if (net.degree_u == 1 && net.degree_v == 1 && !net.rational)
        return element_.normal_cone(noise_).turned(frame_.rotation);
    // Any other chord is a sum of a mean of S_u and a mean of S_v.
    const Vec3 normal = glm::cross(along[0].axis, along[1].axis);
    if (!(least_turn(normal, along[0], along[1]) > 0)) return {};
    return cone_around(normal, along[length.x > length.y ? 0 : 1].axis, 0, [&](auto visit) {
        for (const Vec3& u : along[0].edges) {
            for (const Vec3& v : along[1].edges) visit(glm::cross(u, v));
        }
    });
}

bool BoundedElement::is_sliver(const Kernels& simd, const Frame& frame, double tolerance) const {
    const double narrow = thin_share * tolerance;
    if (std::min(derivatives.length.x, derivatives.length.y) <= narrow) return true;
    const Vec3 first = derivatives.corner(1, 1) - derivatives.corner(0, 0);
    const Vec3 second = derivatives.corner(1, 0) - derivatives.corner(0, 1);
    const Mat3 axes = frame_around(unit_or(squared(first) > squared(second) ? first : second, {0, 0, 1}));
    return element.thickness(simd, frame.unturn(axes[0])) <= narrow &&
           element.thickness(simd, frame.unturn(axes[1])) <= narrow;
}

}  // namespace sleve::detail
