// Four doubles, in as many registers as the SIMD target needs. Included once for each target.
#if defined(SLEVE_QUAD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SLEVE_QUAD_INL
#undef SLEVE_QUAD_INL
#else
#define SLEVE_QUAD_INL
#endif

#include <hwy/highway.h>

#include <sleve/types.hpp>

HWY_BEFORE_NAMESPACE();
namespace sleve::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using QuadTag = hn::CappedTag<double, 4>;
inline constexpr int quad_lanes = static_cast<int>(hn::MaxLanes(QuadTag()));
inline constexpr int quad_parts = 4 / quad_lanes;

struct Quad {
    hn::Vec<QuadTag> part[quad_parts];
};

HWY_INLINE Quad all(double value) {
    Quad result;
    for (auto& part : result.part) part = hn::Set(QuadTag(), value);
    return result;
}

HWY_INLINE Quad load(const double* values) {
    Quad result;
    for (std::ptrdiff_t k = 0; k < quad_parts; ++k)
        result.part[k] = hn::LoadU(QuadTag(), values + k * quad_lanes);
    return result;
}

HWY_INLINE void store(const Quad& quad, double* values) {
    for (std::ptrdiff_t k = 0; k < quad_parts; ++k)
        hn::StoreU(quad.part[k], QuadTag(), values + k * quad_lanes);
}

HWY_INLINE Quad operator+(Quad a, const Quad& b) {
    for (int k = 0; k < quad_parts; ++k) a.part[k] = a.part[k] + b.part[k];
    return a;
}

HWY_INLINE Quad operator-(Quad a, const Quad& b) {
    for (int k = 0; k < quad_parts; ++k) a.part[k] = a.part[k] - b.part[k];
    return a;
}

HWY_INLINE Quad operator*(Quad a, const Quad& b) {
    for (int k = 0; k < quad_parts; ++k) a.part[k] = a.part[k] * b.part[k];
    return a;
}

HWY_INLINE Quad operator/(Quad a, const Quad& b) {
    for (int k = 0; k < quad_parts; ++k) a.part[k] = a.part[k] / b.part[k];
    return a;
}

/// a b + c.
HWY_INLINE Quad mul_add(Quad a, const Quad& b, const Quad& c) {
    for (int k = 0; k < quad_parts; ++k) a.part[k] = hn::MulAdd(a.part[k], b.part[k], c.part[k]);
    return a;
}

HWY_INLINE Quad larger(Quad a, const Quad& b) {
    for (int k = 0; k < quad_parts; ++k) a.part[k] = hn::Max(a.part[k], b.part[k]);
    return a;
}

HWY_INLINE Quad smaller(Quad a, const Quad& b) {
    for (int k = 0; k < quad_parts; ++k) a.part[k] = hn::Min(a.part[k], b.part[k]);
    return a;
}

HWY_INLINE Quad magnitude(Quad a) {
    for (auto& part : a.part) part = hn::Abs(part);
    return a;
}

HWY_INLINE double largest(const Quad& a) {
    auto most = a.part[0];
    for (int k = 1; k < quad_parts; ++k) most = hn::Max(most, a.part[k]);
    return hn::GetLane(hn::MaxOfLanes(QuadTag(), most));
}

HWY_INLINE double smallest(const Quad& a) { return -largest(all(0) - a); }

HWY_INLINE Vec3 first_three(const Quad& quad) {
    double values[4];
    store(quad, values);
    return {values[0], values[1], values[2]};
}

/// The last of the four, in every lane.
HWY_INLINE Quad all_last(const Quad& quad) {
    double values[4];
    store(quad, values);
    return all(values[3]);
}

HWY_INLINE Quad second_difference(const Quad* rows) { return rows[0] + rows[2] - (rows[1] + rows[1]); }

/// Four by four doubles.
struct Grid {
    Quad row[4];
};

HWY_INLINE Quad column_maxima(const Grid& grid) {
    return larger(larger(grid.row[0], grid.row[1]), larger(grid.row[2], grid.row[3]));
}

HWY_INLINE Grid transposed(const Grid& grid) {
    Grid result;
#if HWY_TARGET == HWY_SCALAR || !HWY_HAVE_FLOAT64
    for (int i = 0; i < 4; ++i) {
        for (int j = 0; j < 4; ++j) result.row[j].part[i] = grid.row[i].part[j];
    }
#else
    const QuadTag d;
    for (int j = 0; j < 2; ++j) {
        // Column j and column j + 2, of the upper two rows and of the lower two.
        Quad pairs[2];
        for (std::ptrdiff_t half = 0; half < 2; ++half) {
            for (int k = 0; k < quad_parts; ++k) {
                const auto upper = grid.row[2 * half].part[k];
                const auto lower = grid.row[2 * half + 1].part[k];
                pairs[half].part[k] =
                    j == 0 ? hn::InterleaveLower(d, upper, lower) : hn::InterleaveUpper(d, upper, lower);
            }
        }
        if constexpr (quad_parts == 1) {
            result.row[j].part[0] = hn::ConcatLowerLower(d, pairs[1].part[0], pairs[0].part[0]);
            result.row[j + 2].part[0] = hn::ConcatUpperUpper(d, pairs[1].part[0], pairs[0].part[0]);
        } else {
            for (int k = 0; k < quad_parts; ++k) {
                result.row[j].part[k] = pairs[k].part[0];
                result.row[j + 2].part[k] = pairs[k].part[quad_parts - 1];
            }
        }
    }
#endif
    return result;
}

}  // namespace sleve::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
