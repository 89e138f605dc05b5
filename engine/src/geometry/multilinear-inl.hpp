// Closed forms for polynomial points, segments and bilinear nets. Included once for each target.
#if defined(SLEVE_MULTILINEAR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SLEVE_MULTILINEAR_INL
#undef SLEVE_MULTILINEAR_INL
#else
#define SLEVE_MULTILINEAR_INL
#endif

#include "engine/src/geometry/field.hpp"
#include "engine/src/geometry/quad-inl.hpp"
#include "engine/src/geometry/taylor.hpp"

HWY_BEFORE_NAMESPACE();
namespace sleve::detail::HWY_NAMESPACE {

/// A height that is linear in each parameter is highest at a corner, so these bounds are exact.
template <int Dimension>
struct Multilinear {
    static Jet jet(const Net& net, const Vec2& at) {
        const Vec3 zero{0};
        const Vec3 first = net.point(0);
        if constexpr (Dimension == 0) {
            return {first, zero, zero, zero, zero, zero};
        } else if constexpr (Dimension == 1) {
            const Vec3 along = net.point(1) - first;
            return {first + at.x * along, along, zero, zero, zero, zero};
        } else {
            const Vec3 along_v = net.point(1) - first;
            const Vec3 twist = net.point(3) - net.point(2) - along_v;
            const Vec3 u = net.point(2) - first + at.y * twist;
            return {first + at.x * u + at.y * along_v, u, along_v + at.x * twist, zero, twist, zero};
        }
    }

    static double support_bound(const Net& net, const Rect& rect, const Vec3& direction) {
        return corner_heights(net, rect, direction).most();
    }

    static double support_bound_near(const Net& net, const Rect& rect, const Vec3& direction,
                                     const Vec2& /*about*/) {
        return corner_heights(net, rect, direction).most();
    }

    /// Along a segment a quadric is a parabola. Not for a bilinear net.
    static double quadric_bound(const Net& net, const Rect& rect, const Quadric& quadric, const Vec2& about) {
        static_assert(Dimension < 2);
        const Jet local = jet(net, rect.at(about));
        const Vec3 y = (local.p - quadric.origin) * quadric.axes;
        const double value = quadric.linear * y.z + glm::dot(quadric.square, y * y);
        if constexpr (Dimension == 0) return value;
        const Vec3 step = (rect.size().x * local.u) * quadric.axes;
        const double slope = quadric.linear * step.z + 2 * glm::dot(quadric.square, y * step);
        return value + parabola_bound(about.x, slope, 2 * glm::dot(quadric.square, step * step));
    }

    static Vec2 bend(const Net& net, const Rect& rect, const Vec3& direction) {
        const auto [from, to] = corner_heights(net, rect, direction);
        const Vec2 rise_u = glm::abs(to - from);
        return rise_share *
               Vec2(std::max(rise_u.x, rise_u.y), std::max(std::abs(from.y - from.x), std::abs(to.y - to.x)));
    }

    static Bounds extents(const Net& net, const Rect& rect, const Mat3& axes) {
        Bounds bounds;
        for (int k = 0; k < 3; ++k) {
            const Corners corners = corner_heights(net, rect, axes[k]);
            bounds.min[k] = corners.least();
            bounds.max[k] = corners.most();
        }
        return bounds;
    }

private:
    /// At each end in u, the heights at both ends in v.
    struct Corners {
        Vec2 from, to;

        [[nodiscard]] HWY_INLINE double least() const {
            return std::min(std::min(from.x, to.x), std::min(from.y, to.y));
        }
        [[nodiscard]] HWY_INLINE double most() const {
            return std::max(std::max(from.x, to.x), std::max(from.y, to.y));
        }
    };

    static HWY_INLINE Vec2 between(double first, double second, double from, double to) {
        return {first + from * (second - first), first + to * (second - first)};
    }

    static HWY_INLINE Corners corner_heights(const Net& net, const Rect& rect, const Vec3& direction) {
        if constexpr (Dimension == 0) {
            const Vec2 height{glm::dot(direction, net.point(0))};
            return {height, height};
        } else if constexpr (Dimension == 1) {
            const Vec2 ends = between(glm::dot(direction, net.point(0)), glm::dot(direction, net.point(1)),
                                      rect.from.x, rect.to.x);
            return {Vec2(ends.x), Vec2(ends.y)};
        } else {
            double heights[4];
            store(
                mul_add(all(direction.x), load(net.plane(0)),
                        mul_add(all(direction.y), load(net.plane(1)), all(direction.z) * load(net.plane(2)))),
                heights);
            const Vec2 low = between(heights[0], heights[2], rect.from.x, rect.to.x);
            const Vec2 high = between(heights[1], heights[3], rect.from.x, rect.to.x);
            return {between(low.x, high.x, rect.from.y, rect.to.y),
                    between(low.y, high.y, rect.from.y, rect.to.y)};
        }
    }
};

}  // namespace sleve::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
