#include "engine/src/solve/convex_body.hpp"

#include <bit>

#include "engine/src/solve/placement.hpp"

namespace sleve::detail {
namespace {

/// The farthest points both ways along three axes.
struct Extremes {
    Extremes(const Convex& convex, const Mat3& axes) : box{.axes = axes} {
        for (int k = 0; k < 3; ++k) {
            high[k] = convex.support(axes[k]);
            low[k] = convex.support(-axes[k]);
            box.center += glm::dot(axes[k], high[k] + low[k]) / 2 * axes[k];
            box.half_extents[k] = std::abs(glm::dot(axes[k], high[k] - low[k])) / 2;
        }
    }

    [[nodiscard]] double bulk() const {
        const Vec3 half = box.half_extents + 1e-3 * glm::length(box.half_extents);
        return half.x * half.y * half.z;
    }

    Mat3 low{0}, high{0};
    bvh::OrientedBox box;
};

/// Axes along a long chord and across a wide triangle on it, so that a flat solid gets a flat box.
Mat3 natural_axes(const Convex& convex, const Extremes& upright) {
    const Mat3 chords = upright.high - upright.low;
    int longest = 0;
    for (int k = 1; k < 3; ++k) longest = squared(chords[k]) > squared(chords[longest]) ? k : longest;
    const Mat3 around = frame_around(unit_or(chords[longest], {1, 0, 0}));
    Vec2 widest{0};
    for (int k = 0; k < 2; ++k) {
        const Vec2 across{(convex.support(around[k]) - convex.support(-around[k])) * around};
        if (glm::dot(across, across) > glm::dot(widest, widest)) widest = across;
    }
    const Vec3 second = around * unit_or({widest, 0}, {1, 0, 0});
    return {around[2], second, glm::cross(around[2], second)};
}

}  // namespace

ConvexBody::ConvexBody(const Convex& convex) : convex_(convex) {
    const Extremes upright(convex, Mat3(1));
    if (!is_finite(upright.box.center)) return;
    const Extremes natural(convex, natural_axes(convex, upright));
    box_ = natural.bulk() < 0.9 * upright.bulk() ? natural.box : upright.box;
    body_.origin = std::exchange(box_.center, Vec3(0));
    body_.radius = face_.radius = convex.radius();
    body_.reach = glm::length(box_.half_extents) + body_.radius;
    const double farthest = glm::length(body_.origin) + body_.reach;
    is_valid_ = body_.radius >= 0 && farthest <= 1e17;
    if (!is_valid_) return;

    body_.pad = 16 * std::numeric_limits<double>::epsilon() * farthest;
    inner_point_ = (upright.low + upright.high) * Vec3(1.0 / 6) - body_.origin;
    node_.child[0] = ~0;
    node_.set_box(0, box_);
    face_.part = -1;
    for (int k = 0; k < 8; ++k) {
        const Vec3 corner = box_.axes * (box_.half_extents * (2.0 * Vec3(k & 1, k >> 1 & 1, k >> 2) - 1.0));
        for (int axis = 0; axis < 3; ++axis) corners_[8 * axis + k] = corner[axis];
    }
    patch_.net = {corners_, 8};
}

std::uint64_t ConvexBody::fingerprint() const {
    std::uint64_t sum = std::bit_cast<std::uint64_t>(body_.radius);
    for (const Vec3& measure : {body_.origin, box_.half_extents, inner_point_}) {
        for (int k = 0; k < 3; ++k) sum = scrambled(sum ^ std::bit_cast<std::uint64_t>(measure[k]));
    }
    return sum | 1U;
}

double ConvexBody::tolerance(const std::optional<double>& given, const Model& other) const {
    const double of_other = tolerance_for(given, other, other);
    if (given || body_.reach == 0) return of_other;
    const double own = 2e-6 * glm::length(box_.half_extents + body_.radius);
    return other.body.reach > 0 && other.planes.empty() ? std::min(own, of_other) : own;
}

}  // namespace sleve::detail
