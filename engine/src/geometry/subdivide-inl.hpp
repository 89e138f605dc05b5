// The arithmetic of splitting a cap, with each point in one `Quad`. Included once for each target.
#if defined(SLEVE_SUBDIVIDE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SLEVE_SUBDIVIDE_INL
#undef SLEVE_SUBDIVIDE_INL
#else
#define SLEVE_SUBDIVIDE_INL
#endif

#include "engine/src/geometry/quad-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sleve::detail::HWY_NAMESPACE {

inline void apply_sums(const RuleBook& book, const Rule& rule, WidePoint* points) {
    const Term* term = book.terms.data() + rule.first_term;
    const double* weights = book.weights.data() + rule.first_weight;
    const std::uint16_t* sizes = book.sum_sizes.data() + rule.first_sum;
    for (int sum = 0; sum < rule.sum_count; ++sum) {
        Quad total = all(0);
        for (const Term* end = term + sizes[sum]; term != end; ++term)
            total = mul_add(all(weights[term->weight]), load(points[term->source].data()), total);
        store(total, points[rule.point_count + sum].data());
    }
}

/// From each column's coefficients as a uniform cubic B-spline to those of its Bézier span.
HWY_INLINE Grid bezier_span(const Grid& grid) {
    const auto& [before, from, to, after] = grid.row;
    const Quad third = all(1.0 / 3);
    const Quad first = mul_add(to - from, third, from);
    const Quad second = mul_add(from - to, third, to);
    return {{all(0.5) * (first + mul_add(before - from, third, from)), first, second,
             all(0.5) * (second + mul_add(after - to, third, to))}};
}

inline void bicubic_of(const WidePoint* points, const std::uint16_t* indices, double* planes) {
    Grid by_axis[3];
    for (std::ptrdiff_t i = 0; i < 4; ++i) {
        Grid line;
        for (std::ptrdiff_t j = 0; j < 4; ++j) line.row[j] = load(points[indices[4 * i + j]].data());
        line = transposed(bezier_span(line));
        for (int axis = 0; axis < 3; ++axis) by_axis[axis].row[i] = line.row[axis];
    }
    for (std::ptrdiff_t axis = 0; axis < 3; ++axis) {
        const Grid plane = bezier_span(by_axis[axis]);
        for (std::ptrdiff_t i = 0; i < 4; ++i) store(plane.row[i], planes + 16 * axis + 4 * i);
    }
}

}  // namespace sleve::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
