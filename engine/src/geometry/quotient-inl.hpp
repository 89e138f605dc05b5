// Bounds on the quotient of two polynomials in Bézier form. Included once for each target.
#if defined(SLEVE_QUOTIENT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SLEVE_QUOTIENT_INL
#undef SLEVE_QUOTIENT_INL
#else
#define SLEVE_QUOTIENT_INL
#endif

#include <array>
#include <sleve/slefe.hpp>
#include <utility>

#include "engine/src/geometry/lifted-inl.hpp"
#include "engine/src/geometry/taylor.hpp"
#include "engine/src/geometry/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace sleve::detail::HWY_NAMESPACE {

/// One degree's slefe table with three segments, as [second difference][breakpoint].
struct SlefeRows {
    HWY_NOINLINE explicit SlefeRows(int degree) {
        const SlefeTable& table = slefe_table(degree, 3);
        for (int nu = 1; nu < degree; ++nu) {
            for (int mu = 0; mu < 4; ++mu) {
                upper[nu - 1][mu] = table.upper(nu, mu);
                lower[nu - 1][mu] = table.lower(nu, mu);
            }
        }
    }

    double upper[max_degree - 1][4];
    double lower[max_degree - 1][4];
};

template <int Degree>
HWY_NOINLINE const SlefeRows& kept_slefe_rows() {
    static const SlefeRows rows(Degree);
    return rows;
}

/// Derived at first use.
template <int... Degree>
HWY_INLINE const SlefeRows& slefe_rows(int degree, std::integer_sequence<int, Degree...> /*degrees*/) {
    static constexpr std::array kept{kept_slefe_rows<Degree>...};
    return kept[static_cast<std::size_t>(degree)]();
}

HWY_INLINE const SlefeRows& slefe_rows(int degree) {
    return slefe_rows(degree, std::make_integer_sequence<int, max_degree + 1>());
}

/// The highest breakpoint of a polynomial's upper slefe, which is piecewise bilinear.
template <class D>
HWY_INLINE double slefe_top(D degrees, const double* values) {
    static constexpr double thirds[4]{0, 1.0 / 3, 2.0 / 3, 1};
    const std::ptrdiff_t row = degrees.row();
    // The lanes are the breakpoints in u.
    Quad columns[decltype(degrees.v)::most + 1];
    int j = 0;
    do {
        columns[j] = mul_add(load(thirds), all(values[degrees.u * row + j] - values[j]), all(values[j]));
    } while (++j < row);
    if (degrees.u > 1) {
        const SlefeRows& table = slefe_rows(degrees.u);
        for (int nu = 0; nu + 1 < degrees.u; ++nu) {
            for (j = 0; j < row; ++j) {
                const double* line = values + nu * row + j;
                const Quad second = all(line[0] + line[2 * row] - 2 * line[row]);
                columns[j] =
                    columns[j] + larger(second * load(table.upper[nu]), second * load(table.lower[nu]));
            }
        }
    }
    const Quad first = columns[0];
    const Quad last = columns[row - 1];
    if (degrees.v < 2) return largest(larger(first, last));
    const SlefeRows& table = slefe_rows(degrees.v);
    const Quad third = (last - first) * all(1.0 / 3);
    Grid tops{{first, first + third, last - third, last}};
    for (int nu = 0; nu + 1 < degrees.v; ++nu) {
        const Quad second = second_difference(columns + nu);
        for (int mu = 0; mu < 4; ++mu) {
            tops.row[mu] =
                tops.row[mu] + larger(second * all(table.upper[nu][mu]), second * all(table.lower[nu][mu]));
        }
    }
    return largest(column_maxima(tops));
}

/// Keeps the first `count` lanes, and sinks any others to minus infinity.
HWY_INLINE Quad first_lanes(const Quad& quad, int count) {
    static constexpr double sink[8]{0, 0, 0, 0, -infinity, -infinity, -infinity, -infinity};
    return count >= 4 ? quad : quad + load(sink + 4 - count);
}

/// Raises `most` to the second differences, over `stride`, that start at `count` values in a row.
HWY_INLINE Quad most_second_difference(Quad most, const double* values, int count, std::ptrdiff_t stride) {
    for (int k = 0; k < count; k += 4, values += 4) {
        const Quad second = mul_add(all(-2), load(values + stride), load(values) + load(values + 2 * stride));
        most = larger(most, first_lanes(second, count - k));
    }
    return most;
}

/// One copy serves every degree.
HWY_NOINLINE inline double taylor_bound_out_of_line(const Expansion& f) { return taylor_bound(f); }

/// Taylor's bound on a polynomial whose value and gradient are `local`. A second derivative is a mean of
/// second differences, times the degrees. This reads three values past the last.
template <class D>
HWY_INLINE double taylor_top(D degrees, const double* values, const Vec2& about, const Vec3& local) {
    const int u = degrees.u;
    const int v = degrees.v;
    const std::ptrdiff_t row = degrees.row();
    const Quad uu = most_second_difference(all(u > 1 ? -infinity : 0), values, (u - 1) * (v + 1), row);
    if (v == 0) return local.x + parabola_bound(about.x, local.y, u * (u - 1) * largest(uu));
    Quad vv = all(v > 1 ? -infinity : 0);
    Quad twist = all(0);
    for (int i = 0; i <= u; ++i) vv = most_second_difference(vv, values + i * row, v - 1, 1);
    for (int i = 0; i < u; ++i) {
        for (int j = 0; j < v; j += 4) {
            const double* at = values + i * row + j;
            const Quad mixed = (load(at + row + 1) - load(at + row)) - (load(at + 1) - load(at));
            twist = larger(twist, first_lanes(magnitude(mixed), v - j));
        }
    }
    double most[4];
    store(column_maxima(transposed({{uu, vv, twist, twist}})), most);
    return taylor_bound_out_of_line(
        {about, local.x, {local.y, local.z}, u * (u - 1) * most[0], v * (v - 1) * most[1], u * v * most[2]});
}

/// p / w, for positive w. It exceeds a level h by (p - h w) / w, where p - h w is a polynomial and w lies
/// between its least and greatest coefficients.
template <class D>
class Quotient {
public:
    /// p is the sum of the first three lanes, and w is the last.
    HWY_INLINE Quotient(D degrees, const Lifted<D>& lifted) : degrees_(degrees) {
        const int last = degrees.count() - 1;
        Quad top = all(-infinity);
        int k = 0;
        do {
            Grid run;
            for (int lane = 0; lane < 4; ++lane) run.row[lane] = lifted.at[std::min(k + lane, last)];
            run = transposed(run);
            const Quad p = run.row[0] + run.row[1] + run.row[2];
            store(p, p_ + k);
            store(run.row[3], w_ + k);
            top = larger(top, p / run.row[3]);
        } while ((k += 4) <= last);
        hull_ = largest(top);
    }

    /// The quotient is a convex combination of its coefficients' quotients.
    [[nodiscard]] HWY_INLINE double hull_bound() const { return hull_; }

    [[nodiscard]] HWY_INLINE double slefe_bound(bool is_rational) const {
        if (!is_rational) return slefe_top(degrees_, p_);
        const Excess excess(*this, hull_);
        return hull_ + excess.divided(slefe_top(degrees_, excess.values));
    }

    /// `p` and `w` are the values and gradients at `about`.
    [[nodiscard]] HWY_INLINE double taylor_bound(const Vec2& about, const Vec3& p, const Vec3& w) const {
        const double level = p.x / w.x;
        const Excess excess(*this, level);
        return level + excess.divided(taylor_top(degrees_, excess.values, about, p - level * w));
    }

    /// For u and for v, the largest second difference of the coefficients' quotients, plus a share of the
    /// largest rise.
    [[nodiscard]] HWY_INLINE Vec2 bend() const {
        double heights[room];
        for (int k = 0; k < degrees_.count(); k += 4) store(load(p_ + k) / load(w_ + k), heights + k);
        return {bend_of_lines(heights, degrees_.u, degrees_.row(), degrees_.row(), 1),
                bend_of_lines(heights, degrees_.v, 1, degrees_.u + 1, degrees_.row())};
    }

private:
    /// Whole runs of four, and one more for reads that start within the last.
    static constexpr int room = (D::most_count + 3) / 4 * 4 + 4;

    /// p - level w.
    struct Excess {
        HWY_INLINE Excess(const Quotient& of, double level) : lightest(all(infinity)), heaviest(all(0)) {
            int k = 0;
            do {
                const Quad w = load(of.w_ + k);
                store(mul_add(all(-level), w, load(of.p_ + k)), values + k);
                lightest = smaller(lightest, w);
                heaviest = larger(heaviest, w);
            } while ((k += 4) < of.degrees_.count());
            store(all(0), values + k);
        }

        /// From a bound on this polynomial to one on its quotient by w.
        [[nodiscard]] HWY_INLINE double divided(double bound) const {
            return bound / (bound > 0 ? smallest(lightest) : largest(heaviest));
        }

        Quad lightest, heaviest;
        double values[room];
    };

    static HWY_INLINE double bend_of_lines(const double* line, int degree, std::ptrdiff_t stride, int count,
                                           std::ptrdiff_t gap) {
        double second = 0;
        double rise = 0;
        for (int k = 0; k < count; ++k, line += gap) {
            for (int i = 1; i <= degree; ++i) {
                const double* at = line + i * stride;
                rise = std::max(rise, std::abs(*at - *line));
                if (i > 1) second = std::max(second, std::abs(at[-2 * stride] - 2 * at[-stride] + *at));
            }
        }
        return second + rise_share * rise;
    }

    D degrees_;
    double hull_;
    double p_[room];
    double w_[room];
};

}  // namespace sleve::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
