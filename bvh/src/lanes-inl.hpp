// Vectors of three coordinates over SIMD lanes, for the kernels on boxes. Included once for each target.
#if defined(SLEVE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SLEVE_LANES_INL
#undef SLEVE_LANES_INL
#else
#define SLEVE_LANES_INL
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sleve::bvh::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// How a node's four slots are laid over the lanes.
enum class Spread { held, across, in_blocks };

template <class D>
struct Triple {
    hn::Vec<D> at[3];
};

template <class D>
HWY_INLINE hn::Vec<D> dot(const Triple<D>& p, const Triple<D>& q) {
    return hn::MulAdd(p.at[0], q.at[0], hn::MulAdd(p.at[1], q.at[1], p.at[2] * q.at[2]));
}

/// from - p · q.
template <class D>
HWY_INLINE hn::Vec<D> less_dot(hn::Vec<D> from, const Triple<D>& p, const Triple<D>& q) {
    for (int k = 0; k < 3; ++k) from = hn::NegMulAdd(p.at[k], q.at[k], from);
    return from;
}

template <Spread How, class D>
HWY_INLINE hn::Vec<D> spread(D d, const float* slots, int held, std::size_t first_lane) {
    if constexpr (How == Spread::held) {
        return hn::Set(d, slots[held]);
    } else if constexpr (How == Spread::across) {
        return hn::MaxLanes(D()) < 4 ? hn::Set(d, slots[first_lane % 4]) : hn::LoadDup128(d, slots);
    } else if constexpr (hn::MaxLanes(D()) <= 4) {
        return hn::Set(d, slots[first_lane / 4]);
    } else {
        alignas(64) static constexpr std::int32_t blocks[16]{0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3};
        return hn::TableLookupLanes(hn::LoadDup128(d, slots), hn::SetTableIndices(d, blocks + first_lane));
    }
}

template <Spread How, class D>
HWY_INLINE Triple<D> spread(D d, const float (&rows)[3][4], int held, std::size_t first_lane) {
    return {{spread<How>(d, rows[0], held, first_lane), spread<How>(d, rows[1], held, first_lane),
             spread<How>(d, rows[2], held, first_lane)}};
}

template <class D>
HWY_INLINE Triple<D> constant(D d, const float (&vector)[3]) {
    return {{hn::Set(d, vector[0]), hn::Set(d, vector[1]), hn::Set(d, vector[2])}};
}

template <class D>
HWY_INLINE Triple<D> times(const Triple<D> (&rows)[3], const Triple<D>& vector) {
    return {{dot(rows[0], vector), dot(rows[1], vector), dot(rows[2], vector)}};
}

template <class D>
HWY_INLINE Triple<D> magnitudes(const Triple<D>& vector) {
    return {{hn::Abs(vector.at[0]), hn::Abs(vector.at[1]), hn::Abs(vector.at[2])}};
}

template <class D>
HWY_INLINE unsigned lane_bits(D d, hn::Mask<D> mask) {
    std::uint8_t bits[8]{};
    hn::StoreMaskBits(d, mask, bits);
    return bits[0] | static_cast<unsigned>(bits[1]) << 8U;
}

}  // namespace sleve::bvh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
