// Nets of homogeneous points, each in one `Quad`: mapping, narrowing, evaluating and multiplying them.
// Included once for each target.
#if defined(SLEVE_LIFTED_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SLEVE_LIFTED_INL
#undef SLEVE_LIFTED_INL
#else
#define SLEVE_LIFTED_INL
#endif

#include <algorithm>

#include "engine/src/geometry/degrees.hpp"
#include "engine/src/geometry/field.hpp"
#include "engine/src/geometry/quad-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sleve::detail::HWY_NAMESPACE {

/// Lines of up to this degree have unrolled code. Without SIMD, that is long to compile and gains little.
inline constexpr int most_unrolled_degree = quad_lanes > 1 ? 5 : 1;

/// Three coordinates times the weight, then the weight, which is 1 for a polynomial net.
template <class D>
struct Lifted {
    Quad at[D::most_count];
};

HWY_INLINE Grid identity_map() {
    static constexpr double one_among_zeros[7]{0, 0, 0, 1, 0, 0, 0};
    return {{load(one_among_zeros + 3), load(one_among_zeros + 2), load(one_among_zeros + 1),
             load(one_among_zeros)}};
}

/// Takes a point to its height along a direction, and two zeros.
HWY_INLINE Grid height_map(const Vec3& direction) {
    const Grid unit = identity_map();
    return {{all(direction.x) * unit.row[0], all(direction.y) * unit.row[0], all(direction.z) * unit.row[0],
             unit.row[3]}};
}

/// Takes a point to its coordinates along three axes, from an origin.
HWY_INLINE Grid frame_map(const Mat3& axes, const Vec3& origin) {
    const Grid unit = identity_map();
    Grid map;
    map.row[3] = unit.row[3];
    for (int k = 0; k < 3; ++k) {
        map.row[k] = mul_add(all(axes[0][k]), unit.row[0],
                             mul_add(all(axes[1][k]), unit.row[1], all(axes[2][k]) * unit.row[2]));
        map.row[3] = mul_add(all(-origin[k]), map.row[k], map.row[3]);
    }
    return map;
}

/// The rows of `map` are the images of x, y, z and the weight.
template <class D>
HWY_INLINE void lift(const Net& net, D degrees, const Grid& map, Lifted<D>& lifted) {
    const double* x = net.plane(0);
    const double* y = net.plane(1);
    const double* z = net.plane(2);
    const double* w = net.rational ? net.plane(3) : nullptr;
    const auto [of_x, of_y, of_z, of_w] = map.row;
    for (int k = 0; k < degrees.count(); ++k) {
        const Quad weight = w != nullptr ? all(w[k]) * of_w : of_w;
        lifted.at[k] = mul_add(all(x[k]), of_x, mul_add(all(y[k]), of_y, mul_add(all(z[k]), of_z, weight)));
    }
}

/// A step of de Casteljau's algorithm. Both shares are positive, so a light weight keeps its digits.
struct Blend {
    HWY_INLINE explicit Blend(double t) : first(all(1 - t)), second(all(t)) {}
    HWY_INLINE Quad operator()(const Quad& a, const Quad& b) const { return mul_add(second, b, first * a); }

    Quad first, second;
};

/// Narrows `count` lines, which start `gap` apart, as `enclosure::narrow` does one.
template <class Degree>
HWY_INLINE void narrow_lines(Degree degree, Quad* first, std::ptrdiff_t stride, int count, std::ptrdiff_t gap,
                             double from, double to) {
    if (degree == 0 || (from == 0 && to == 1)) return;
    const Blend head(to);
    const Blend tail(from > 0 ? from / to : 0);
    const int last = degree;
    HWY_UNROLL(1)
    for (int k = 0; k < count; ++k, first += gap) {
        // The first round reads and the last ones write: a plain copy would become a memcpy, which stalls.
        Quad line[Degree::most + 1];
        line[0] = first[0];
        for (int i = 1; i <= last; ++i) line[i] = head(first[(i - 1) * stride], first[i * stride]);
        for (int round = 1; round < last; ++round) {
            for (int i = last; i > round; --i) line[i] = head(line[i - 1], line[i]);
        }
        for (int end = last; end > 0; --end) {
            first[end * stride] = line[end];
            for (int i = 0; i < end; ++i) line[i] = tail(line[i], line[i + 1]);
        }
        first[0] = line[0];
    }
}

template <int Tried = most_unrolled_degree>
HWY_INLINE void narrow_lines_unrolled(int degree, Quad* first, std::ptrdiff_t stride, int count,
                                      std::ptrdiff_t gap, double from, double to) {
    if (degree == Tried) {
        narrow_lines(FixedDegree<Tried>(), first, stride, count, gap, from, to);
    } else if constexpr (Tried > 1) {
        narrow_lines_unrolled<Tried - 1>(degree, first, stride, count, gap, from, to);
    } else {
        narrow_lines(DegreeUpTo<max_degree + 1>(degree), first, stride, count, gap, from, to);
    }
}

HWY_NOINLINE inline void narrow_lines(AnyDegree degree, Quad* first, std::ptrdiff_t stride, int count,
                                      std::ptrdiff_t gap, double from, double to) {
    narrow_lines_unrolled(degree, first, stride, count, gap, from, to);
}

/// The net's image under a map, over `rect`.
template <class D>
HWY_NOINLINE void lift_part(const Net& net, const Rect& rect, const Grid& map, Lifted<D>& lifted) {
    const D degrees = D::of(net);
    lift(net, degrees, map, lifted);
    narrow_lines(degrees.u, lifted.at, degrees.row(), degrees.row(), 1, rect.from.x, rect.to.x);
    narrow_lines(degrees.v, lifted.at, 1, degrees.u + 1, degrees.row(), rect.from.y, rect.to.y);
}

/// A value and its first two derivatives.
struct LineJet {
    Quad value, slope, curve;
};

/// De Casteljau's algorithm, whose last two rounds give the derivatives.
template <class Degree>
HWY_INLINE LineJet line_jet(Degree degree, const Quad* points, const Blend& blend) {
    const int last = degree;
    if (Degree::most == 0 || last == 0) return {points[0], all(0), all(0)};
    if (Degree::most == 1 || last == 1) return {blend(points[0], points[1]), points[1] - points[0], all(0)};
    const Quad* line = points;
    Quad blended[std::max(Degree::most, 3)];
    for (int count = last; count > 2; --count) {
        for (int i = 0; i < 3; ++i) blended[i] = blend(line[i], line[i + 1]);
        for (int i = 3; i < count; ++i) blended[i] = blend(line[i], line[i + 1]);
        line = blended;
    }
    const Quad from = blend(line[0], line[1]);
    const Quad to = blend(line[1], line[2]);
    return {blend(from, to), all(last) * (to - from),
            all(last * (last - 1)) * ((line[2] - line[1]) - (line[1] - line[0]))};
}

template <int Tried = most_unrolled_degree>
HWY_INLINE LineJet line_jet_unrolled(int degree, const Quad* points, const Blend& blend) {
    if (degree == Tried) return line_jet(FixedDegree<Tried>(), points, blend);
    if constexpr (Tried > 1) {
        return line_jet_unrolled<Tried - 1>(degree, points, blend);
    } else {
        return line_jet(DegreeUpTo<max_degree + 1>(degree), points, blend);
    }
}

HWY_NOINLINE inline LineJet line_jet(AnyDegree degree, const Quad* points, const Blend& blend) {
    return line_jet_unrolled(degree, points, blend);
}

struct LiftedJet {
    Quad p, u, v, uu, uv, vv;
};

template <class D>
HWY_INLINE LiftedJet lifted_jet(D degrees, const Lifted<D>& lifted, const Vec2& at) {
    constexpr int most_rows = decltype(degrees.u)::most + 1;
    Quad values[most_rows], slopes[most_rows], curves[most_rows];
    const Blend along_u(at.x);
    const Blend along_v(at.y);
    int i = 0;
    do {
        const LineJet row = line_jet(degrees.v, lifted.at + i * degrees.row(), along_v);
        values[i] = row.value;
        slopes[i] = row.slope;
        curves[i] = row.curve;
    } while (++i <= degrees.u);
    const LineJet value = line_jet(degrees.u, values, along_u);
    if (degrees.v == 0) return {value.value, value.slope, all(0), value.curve, all(0), all(0)};
    const LineJet slope = line_jet(degrees.u, slopes, along_u);
    const Quad vv = degrees.v == 1 ? all(0) : line_jet(degrees.u, curves, along_u).value;
    return {value.value, value.slope, slope.value, value.curve, slope.slope, vv};
}

/// Multiplies each coefficient by its binomials, which makes a product a convolution.
template <class D>
HWY_INLINE void scale_by_binomials(D degrees, Lifted<D>& lifted) {
    for (int i = 0; i <= degrees.u; ++i) {
        for (int j = 0; j <= degrees.v; ++j) {
            Quad& point = lifted.at[i * degrees.row() + j];
            point = point * all(binomial(degrees.u, i) * binomial(degrees.v, j));
        }
    }
}

/// The product, lane by lane, of two nets that are scaled by their binomials. It is not scaled itself.
template <class D, class Doubled>
HWY_INLINE void multiply(D degrees, const Lifted<D>& a, const Lifted<D>& b, Lifted<Doubled>& product) {
    const Doubled twice = degrees.doubled();
    const int rows = twice.u + 1;
    HWY_UNROLL(1)
    for (int i = 0; i < rows; ++i) {
        Quad sums[decltype(twice.v)::most + 1];
        for (int j = 0; j <= twice.v; ++j) sums[j] = all(0);
        const int last = std::min<int>(i, degrees.u);
        HWY_UNROLL(1)
        for (int k = i - last; k <= last; ++k) {
            const Quad* row_a = a.at + k * degrees.row();
            const Quad* row_b = b.at + (i - k) * degrees.row();
            for (int j = 0; j <= degrees.v; ++j) {
                for (int l = 0; l <= degrees.v; ++l) sums[j + l] = mul_add(row_a[j], row_b[l], sums[j + l]);
            }
        }
        const Quad share = all(1 / binomial(twice.u, i));
        for (int j = 0; j <= twice.v; ++j)
            product.at[i * twice.row() + j] = sums[j] * share * all(1 / binomial(twice.v, j));
    }
}

}  // namespace sleve::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
