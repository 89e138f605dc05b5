#include "engine/src/geometry/net_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/src/geometry/net_kernels.cpp"
#include <hwy/foreach_target.h>

#include "engine/src/geometry/multilinear-inl.hpp"
#include "engine/src/geometry/quotient-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sleve::detail::HWY_NAMESPACE {
namespace {

/// Taking a level from a rational height doubles the slefe's rounding. Past this, the pad has no room for
/// that.
constexpr int most_rational_slefe_degree = 5;

struct Slopes {
    Quad p, u, v;
};

template <class D>
HWY_NOINLINE Slopes slopes_at(D degrees, const Lifted<D>& lifted, const Vec2& at) {
    const LiftedJet jet = lifted_jet(degrees, lifted, at);
    return {jet.p, jet.u, jet.v};
}

/// The value and gradient of the sum of a jet's first three lanes, and of its last.
struct QuotientJet {
    HWY_INLINE QuotientJet(const Quad& value, const Quad& along_u, const Quad& along_v) {
        const Grid lanes = transposed({{value, along_u, along_v, along_v}});
        p = first_three(lanes.row[0] + lanes.row[1] + lanes.row[2]);
        w = first_three(lanes.row[3]);
    }

    Vec3 p, w;
};

/// The factor whose product with (y, w) has a quadric's numerator as the sum of three lanes, and then w².
class Cofactor {
public:
    HWY_INLINE explicit Cofactor(const Quadric& quadric) {
        const Grid unit = identity_map();
        square_ = unit.row[3];
        for (int k = 0; k < 3; ++k) square_ = mul_add(all(quadric.square[k]), unit.row[k], square_);
        linear_ = all(quadric.linear) * unit.row[2];
    }

    HWY_INLINE Quad operator()(const Quad& point) const {
        return mul_add(square_, point, linear_ * all_last(point));
    }

private:
    Quad square_, linear_;
};

/// The kernels for nets of these degrees, rational or not.
template <class D>
struct Curved {
    static Jet jet(const Net& net, const Vec2& at) {
        const D degrees = D::of(net);
        Lifted<D> lifted;
        lift(net, degrees, identity_map(), lifted);
        auto [p, u, v, uu, uv, vv] = lifted_jet(degrees, lifted, at);
        if (net.rational) {
            const Quad inverse = all(1) / all_last(p);
            const Quad w_u = all_last(u);
            const Quad w_v = all_last(v);
            p = p * inverse;
            u = (u - w_u * p) * inverse;
            uu = (uu - (w_u + w_u) * u - all_last(uu) * p) * inverse;
            if (degrees.v > 0) {
                v = (v - w_v * p) * inverse;
                uv = (uv - w_u * v - w_v * u - all_last(uv) * p) * inverse;
                vv = (vv - (w_v + w_v) * v - all_last(vv) * p) * inverse;
            }
        }
        return {first_three(p),  first_three(u),  first_three(v),
                first_three(uu), first_three(uv), first_three(vv)};
    }

    static double hull_bound(const Net& net, const Rect& rect, const Vec3& direction) {
        return height(net, rect, direction).hull_bound();
    }

    static double slefe_bound(const Net& net, const Rect& rect, const Vec3& direction) {
        const Quotient<D> quotient = height(net, rect, direction);
        return takes_slefe(net) ? slefe_of(quotient, net.rational) : quotient.hull_bound();
    }

    static double support_bound(const Net& net, const Rect& rect, const Vec3& direction) {
        const Quotient<D> quotient = height(net, rect, direction);
        if (!takes_slefe(net)) return quotient.hull_bound();
        return std::min(quotient.hull_bound(), slefe_of(quotient, net.rational));
    }

    static double support_bound_near(const Net& net, const Rect& rect, const Vec3& direction,
                                     const Vec2& about) {
        const D degrees = D::of(net);
        Lifted<D> lifted;
        lift_part(net, rect, height_map(direction), lifted);
        const Slopes at = slopes_at(degrees, lifted, about);
        const QuotientJet local(at.p, at.u, at.v);
        const Quotient quotient(degrees, lifted);
        return std::min(quotient.hull_bound(), quotient.taylor_bound(about, local.p, local.w));
    }

    static double quadric_bound(const Net& net, const Rect& rect, const Quadric& quadric, const Vec2& about) {
        const D degrees = D::of(net);
        if (2 * std::max<int>(degrees.u, degrees.v) > max_degree) return infinity;
        Lifted<D> points;
        lift_part(net, rect, frame_map(quadric.axes, quadric.origin), points);
        const Cofactor cofactor(quadric);
        const Slopes at = slopes_at(degrees, points, about);
        const Quad other = cofactor(at.p);
        const QuotientJet local(at.p * other, mul_add(at.u, other, at.p * cofactor(at.u)),
                                mul_add(at.v, other, at.p * cofactor(at.v)));
        scale_by_binomials(degrees, points);
        Lifted<D> others;
        for (int k = 0; k < degrees.count(); ++k) others.at[k] = cofactor(points.at[k]);
        Lifted<decltype(degrees.doubled())> product;
        multiply(degrees, points, others, product);
        const Quotient quotient(degrees.doubled(), product);
        return std::min(quotient.hull_bound(), quotient.taylor_bound(about, local.p, local.w));
    }

    static Vec2 bend(const Net& net, const Rect& rect, const Vec3& direction) {
        return height(net, rect, direction).bend();
    }

    static Bounds extents(const Net& net, const Rect& rect, const Mat3& axes) {
        const D degrees = D::of(net);
        Lifted<D> lifted;
        lift_part(net, rect, frame_map(axes, Vec3(0)), lifted);
        Quad least = all(infinity);
        Quad most = all(-infinity);
        for (int k = 0; k < degrees.count(); ++k) {
            const Quad point = lifted.at[k] / all_last(lifted.at[k]);
            least = smaller(least, point);
            most = larger(most, point);
        }
        Bounds bounds{first_three(least), first_three(most)};
        if (!takes_slefe(net)) return bounds;
        // Only across the element does the slefe gain on the hull. A curve has two ways across.
        for (int k = net.is_surface() ? 2 : 1; k < 3; ++k) {
            bounds.min[k] = std::max(bounds.min[k], -slefe_along(net, lifted, k, -1));
            bounds.max[k] = std::min(bounds.max[k], slefe_along(net, lifted, k, 1));
        }
        return bounds;
    }

private:
    static HWY_INLINE bool takes_slefe(const Net& net) {
        const D degrees = D::of(net);
        const int degree = std::max<int>(degrees.u, degrees.v);
        return degree > 1 && (degree <= most_rational_slefe_degree || !net.rational);
    }

    static HWY_NOINLINE Quotient<D> height(const Net& net, const Rect& rect, const Vec3& direction) {
        Lifted<D> lifted;
        lift_part(net, rect, height_map(direction), lifted);
        return {D::of(net), lifted};
    }

    static HWY_NOINLINE double slefe_of(const Quotient<D>& quotient, bool is_rational) {
        return quotient.slefe_bound(is_rational);
    }

    /// The slefe's bound on one lane times a sign.
    static HWY_NOINLINE double slefe_along(const Net& net, const Lifted<D>& lifted, int lane, double sign) {
        const D degrees = D::of(net);
        const Grid unit = identity_map();
        const Quad kept = mul_add(all(sign), unit.row[lane], unit.row[3]);
        Lifted<D> heights;
        int k = 0;
        do {
            heights.at[k] = lifted.at[k] * kept;
        } while (++k < degrees.count());
        return slefe_of({degrees, heights}, net.rational);
    }
};

template <class D>
constexpr NetKernels curved_kernels{Curved<D>::jet,
                                    Curved<D>::hull_bound,
                                    Curved<D>::slefe_bound,
                                    Curved<D>::support_bound,
                                    Curved<D>::support_bound_near,
                                    Curved<D>::quadric_bound,
                                    Curved<D>::bend,
                                    Curved<D>::extents};

template <class Flat, auto QuadricBound = Flat::quadric_bound>
constexpr NetKernels flat_kernels{
    Flat::jet,    Flat::support_bound, Flat::support_bound, Flat::support_bound, Flat::support_bound_near,
    QuadricBound, Flat::bend,          Flat::extents};

template <int U, int... V>
void unroll(NetKernelTable& table) {
    for (auto& entries : table.entries) ((entries[U][V] = &curved_kernels<FixedDegrees<U, V>>), ...);
}

NetKernelTable prepare_table() {
    NetKernelTable table;
    for (auto& entries : table.entries) {
        for (auto& row : entries) std::ranges::fill(row, &curved_kernels<AnyDegrees>);
    }
    auto& polynomial = table.entries[0];
    polynomial[0][0] = &flat_kernels<Multilinear<0>>;
    polynomial[1][0] = &flat_kernels<Multilinear<1>>;
    polynomial[1][1] = &flat_kernels<Multilinear<2>, Curved<FixedDegrees<1, 1>>::quadric_bound>;
    // Narrower registers make longer code, so they unroll only the commonest nets.
#if HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
    unroll<1, 2>(table);
    unroll<2, 0, 1, 2>(table);
    unroll<3, 0>(table);
#endif
#if HWY_CAP_GE256
    unroll<1, 3>(table);
    unroll<2, 3>(table);
    unroll<3, 1, 2, 3>(table);
    unroll<4, 0>(table);
    unroll<5, 0>(table);
#endif
    return table;
}

}  // namespace

const NetKernelTable* chosen_net_kernels() {
    static const NetKernelTable prepared = prepare_table();
    return &prepared;
}

}  // namespace sleve::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sleve::detail {

HWY_EXPORT(chosen_net_kernels);
const NetKernelTable& net_kernels() { return *HWY_DYNAMIC_DISPATCH(chosen_net_kernels)(); }

}  // namespace sleve::detail
#endif
