#include "engine/src/geometry/kernels.hpp"

#include <sleve/slefe.hpp>

#include "engine/src/geometry/field.hpp"
#include "engine/src/geometry/net_kernels.hpp"
#include "engine/src/geometry/taylor.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/src/geometry/kernels.cpp"
#include <hwy/foreach_target.h>

#include "engine/src/geometry/quad-inl.hpp"
#include "engine/src/geometry/sextic-inl.hpp"
#include "engine/src/geometry/subdivide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sleve::detail::HWY_NAMESPACE {
namespace {

/// The cubic table with three segments, as [second difference][breakpoint]. Set before any kernel runs.
double slefe_upper[2][4];
double slefe_lower[2][4];
/// Serves every net but the polynomial bicubic. Likewise set first.
const NetKernelTable* other_nets;

HWY_INLINE Grid plane_of(const Net& net, int axis) {
    const double* plane = net.data + std::ptrdiff_t{16} * axis;
    return {{load(plane), load(plane + 4), load(plane + 8), load(plane + 12)}};
}

/// Narrows each column to [from, to], by its blossom.
HWY_INLINE Grid narrowed(const Grid& grid, double from, double to) {
    Grid result;
    const Quad ends[2]{all(from), all(to)};
    for (std::ptrdiff_t end = 0; end < 2; ++end) {
        Quad level[3];
        for (int k = 0; k < 3; ++k) level[k] = mul_add(ends[end], grid.row[k + 1] - grid.row[k], grid.row[k]);
        for (int k = 0; k < 2; ++k) level[k] = mul_add(ends[end], level[k + 1] - level[k], level[k]);
        for (int k = 0; k < 2; ++k) result.row[2 * end + k] = mul_add(ends[k], level[1] - level[0], level[0]);
    }
    return result;
}

/// The coefficients of direction · x - offset over `rect`, with v running down the columns.
HWY_INLINE Grid heights(const Net& net, const Rect& rect, const Vec3& direction, double offset = 0) {
    const Grid x = plane_of(net, 0);
    const Grid y = plane_of(net, 1);
    const Grid z = plane_of(net, 2);
    Grid height;
    for (int i = 0; i < 4; ++i) {
        height.row[i] =
            mul_add(all(direction.x), x.row[i],
                    mul_add(all(direction.y), y.row[i], mul_add(all(direction.z), z.row[i], all(-offset))));
    }
    return narrowed(transposed(narrowed(height, rect.from.x, rect.to.x)), rect.from.y, rect.to.y);
}

/// The breakpoints of each column's upper slefe.
HWY_INLINE Grid upper_slefe(const Grid& grid) {
    const Quad third = (grid.row[3] - grid.row[0]) * all(1.0 / 3);
    Grid result{{grid.row[0], grid.row[0] + third, grid.row[3] - third, grid.row[3]}};
    for (int nu = 0; nu < 2; ++nu) {
        const Quad second = second_difference(grid.row + nu);
        for (int mu = 0; mu < 4; ++mu) {
            result.row[mu] =
                result.row[mu] + larger(second * all(slefe_upper[nu][mu]), second * all(slefe_lower[nu][mu]));
        }
    }
    return result;
}

HWY_INLINE double slefe_of(const Grid& grid) {
    return largest(column_maxima(upper_slefe(transposed(upper_slefe(grid)))));
}

/// Each column's value and first two derivatives.
struct ColumnJet {
    Quad value, slope, curve;
};

HWY_INLINE ColumnJet column_jet(const Grid& grid, double t) {
    const Quad share = all(t);
    Quad level[3];
    for (int k = 0; k < 3; ++k) level[k] = mul_add(share, grid.row[k + 1] - grid.row[k], grid.row[k]);
    const Quad before = level[1] - level[0];
    const Quad after = level[2] - level[1];
    const Quad chord = mul_add(share, after - before, before);
    return {mul_add(share, chord, mul_add(share, before, level[0])), all(3) * chord,
            all(6) * (after - before)};
}

Jet jet(const Net& net, const Vec2& at) {
    if (!net.is_bicubic()) return (*other_nets)[net].jet(net, at);
    const ColumnJet x = column_jet(plane_of(net, 0), at.x);
    const ColumnJet y = column_jet(plane_of(net, 1), at.x);
    const ColumnJet z = column_jet(plane_of(net, 2), at.x);
    const ColumnJet value = column_jet(transposed({{x.value, y.value, z.value, z.value}}), at.y);
    const ColumnJet slope = column_jet(transposed({{x.slope, y.slope, z.slope, z.slope}}), at.y);
    const ColumnJet curve = column_jet(transposed({{x.curve, y.curve, z.curve, z.curve}}), at.y);
    return {first_three(value.value), first_three(slope.value), first_three(value.slope),
            first_three(curve.value), first_three(slope.slope), first_three(value.curve)};
}

double hull_bound(const Net& net, const Rect& rect, const Vec3& direction) {
    if (!net.is_bicubic()) return (*other_nets)[net].hull_bound(net, rect, direction);
    return largest(column_maxima(heights(net, rect, direction)));
}

double slefe_bound(const Net& net, const Rect& rect, const Vec3& direction) {
    if (!net.is_bicubic()) return (*other_nets)[net].slefe_bound(net, rect, direction);
    return slefe_of(heights(net, rect, direction));
}

double support_bound(const Net& net, const Rect& rect, const Vec3& direction) {
    if (!net.is_bicubic()) return (*other_nets)[net].support_bound(net, rect, direction);
    const Grid height = heights(net, rect, direction);
    return std::min(largest(column_maxima(height)), slefe_of(height));
}

/// The value, and its derivatives in u and in v, of a grid with v running down its columns.
HWY_INLINE Vec3 value_and_slopes(const Grid& by_v, const Vec2& at) {
    const ColumnJet along_v = column_jet(by_v, at.y);
    const ColumnJet both =
        column_jet(transposed({{along_v.value, along_v.slope, along_v.slope, along_v.slope}}), at.x);
    const Vec3 value = first_three(both.value);
    return {value.x, first_three(both.slope).x, value.y};
}

/// The lesser of the hull's bound and Taylor's, for a grid with v running down its columns.
HWY_INLINE double peak_of(const Grid& by_v, const Vec2& about) {
    const Grid by_u = transposed(by_v);
    const Quad last_step = by_v.row[3] - by_v.row[2];
    const Grid steps =
        transposed({{by_v.row[1] - by_v.row[0], by_v.row[2] - by_v.row[1], last_step, last_step}});
    Quad twist = magnitude(steps.row[1] - steps.row[0]);
    for (int k = 1; k < 3; ++k) twist = larger(twist, magnitude(steps.row[k + 1] - steps.row[k]));
    double most[4];
    store(column_maxima(transposed({{larger(second_difference(by_u.row), second_difference(by_u.row + 1)),
                                     larger(second_difference(by_v.row), second_difference(by_v.row + 1)),
                                     twist, column_maxima(by_v)}})),
          most);
    const Vec3 local = value_and_slopes(by_v, about);
    return std::min(
        most[3], taylor_bound({about, local.x, {local.y, local.z}, 6 * most[0], 6 * most[1], 9 * most[2]}));
}

double support_bound_near(const Net& net, const Rect& rect, const Vec3& direction, const Vec2& about) {
    if (!net.is_bicubic()) return (*other_nets)[net].support_bound_near(net, rect, direction, about);
    const Grid height = heights(net, rect, direction);
    return std::min(slefe_of(height), peak_of(height, about));
}

double quadric_bound(const Net& net, const Rect& rect, const Quadric& quadric, const Vec2& about) {
    if (!net.is_bicubic()) return (*other_nets)[net].quadric_bound(net, rect, quadric, about);
    Sextic sum;
    Vec3 local{0};
    for (int k = 0; k < 3; ++k) {
        const Grid y = heights(net, rect, quadric.axes[k], glm::dot(quadric.axes[k], quadric.origin));
        const double square = quadric.square[k];
        const double linear = k == 2 ? quadric.linear : 0;
        if (square != 0) sum.add_square(square, y);
        if (linear != 0) sum.add(linear, y);
        const Vec3 at = value_and_slopes(y, about);
        const double slope = linear + 2 * square * at.x;
        local += Vec3((linear + square * at.x) * at.x, slope * at.y, slope * at.z);
    }
    const Sextic::Maxima most = sum.maxima();
    return std::min(most.coefficient, taylor_bound({about,
                                                    local.x,
                                                    {local.y, local.z},
                                                    30 * most.along_rows,
                                                    30 * most.down_columns,
                                                    36 * most.twist}));
}

HWY_INLINE double column_bend(const Grid& grid) {
    const Quad second =
        larger(magnitude(second_difference(grid.row)), magnitude(second_difference(grid.row + 1)));
    return largest(mul_add(all(rise_share), magnitude(grid.row[3] - grid.row[0]), second));
}

Vec2 bend(const Net& net, const Rect& rect, const Vec3& direction) {
    if (!net.is_bicubic()) return (*other_nets)[net].bend(net, rect, direction);
    const Grid height = heights(net, rect, direction);
    return {column_bend(transposed(height)), column_bend(height)};
}

HWY_INLINE Grid negated(Grid grid) {
    for (Quad& row : grid.row) row = all(0) - row;
    return grid;
}

Bounds extents(const Net& net, const Rect& rect, const Mat3& axes) {
    if (!net.is_bicubic()) return (*other_nets)[net].extents(net, rect, axes);
    Bounds bounds;
    Grid height;
    for (int k = 0; k < 3; ++k) {
        height = heights(net, rect, axes[k]);
        bounds.min[k] = -largest(column_maxima(negated(height)));
        bounds.max[k] = largest(column_maxima(height));
    }
    // Only across the element does the slefe gain on the hull.
    bounds.min.z = std::max(bounds.min.z, -slefe_of(negated(height)));
    bounds.max.z = std::min(bounds.max.z, slefe_of(height));
    return bounds;
}

Kernels prepare_kernels() {
    other_nets = &net_kernels();
    const SlefeTable& table = slefe_table(3, 3);
    for (int nu = 0; nu < 2; ++nu) {
        for (int mu = 0; mu < 4; ++mu) {
            slefe_upper[nu][mu] = table.upper(nu + 1, mu);
            slefe_lower[nu][mu] = table.lower(nu + 1, mu);
        }
    }
    return {jet,           hull_bound, slefe_bound, support_bound, support_bound_near,
            quadric_bound, bend,       extents,     apply_sums,    bicubic_of};
}

}  // namespace

const Kernels* chosen_kernels() {
    static const Kernels prepared = prepare_kernels();
    return &prepared;
}

}  // namespace sleve::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sleve::detail {

HWY_EXPORT(chosen_kernels);
const Kernels& kernels() { return *HWY_DYNAMIC_DISPATCH(chosen_kernels)(); }

}  // namespace sleve::detail
#endif
