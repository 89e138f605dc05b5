#include "bvh/src/box_gaps.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bvh/src/box_gaps.cpp"
#include <hwy/foreach_target.h>

#include "bvh/src/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sleve::bvh::HWY_NAMESPACE {
namespace {

/// Two boxes, with B seen along A's axes.
template <class D>
struct BoxPair {
    Triple<D> half_a, half_b;
    /// From A's centre to B's, along A's axes and along B's.
    Triple<D> offset_a, offset_b;
    /// Turn coordinates along B's axes into A's, and back.
    Triple<D> b_to_a[3], a_to_b[3];

    /// The distance from one box to the other's bounding box in its frame, for the better of the two.
    HWY_INLINE hn::Vec<D> gap_along_axes(D d) const {
        Triple<D> from_a;
        Triple<D> from_b;
        for (int k = 0; k < 3; ++k) {
            from_a.at[k] = hn::Max(
                hn::Zero(d), hn::Abs(offset_a.at[k]) - half_a.at[k] - dot(magnitudes(b_to_a[k]), half_b));
            from_b.at[k] = hn::Max(
                hn::Zero(d), hn::Abs(offset_b.at[k]) - half_b.at[k] - dot(magnitudes(a_to_b[k]), half_a));
        }
        return hn::Sqrt(hn::Max(dot(from_a, from_a), dot(from_b, from_b)));
    }

    /// The gap between the boxes' shadows on a direction, times its length.
    HWY_INLINE hn::Vec<D> gap_along(const Triple<D>& direction) const {
        return dot(direction, offset_a) - dot(magnitudes(direction), half_a) -
               dot(magnitudes(times(a_to_b, direction)), half_b);
    }

    /// Nearly the shortest way from A to B: from A's nearest point to B's centre, to B's nearest to that.
    HWY_INLINE Triple<D> short_way() const {
        Triple<D> on_a;
        for (int k = 0; k < 3; ++k)
            on_a.at[k] = hn::Min(half_a.at[k], hn::Max(hn::Neg(half_a.at[k]), offset_a.at[k]));
        Triple<D> on_b = times(a_to_b, on_a);
        for (int k = 0; k < 3; ++k)
            on_b.at[k] = hn::Min(half_b.at[k], hn::Max(hn::Neg(half_b.at[k]), on_b.at[k] - offset_b.at[k]));
        Triple<D> way;
        for (int k = 0; k < 3; ++k) way.at[k] = offset_a.at[k] - on_a.at[k] + dot(b_to_a[k], on_b);
        return way;
    }
};

template <Spread HowA, Spread HowB, class D>
HWY_INLINE unsigned test_lanes(D d, const GapQuery& query, Boxes a, Boxes b, std::size_t first, Lanes& out) {
    const Triple<D> rotation[3]{constant(d, query.rotation[0]), constant(d, query.rotation[1]),
                                constant(d, query.rotation[2])};
    const Triple<D> center_a = spread<HowA>(d, a.node->center, a.slot, first);
    Triple<D> offset = times(rotation, spread<HowB>(d, b.node->center, b.slot, first));
    Triple<D> axes_a[3];
    Triple<D> axes_b[3];
    for (int k = 0; k < 3; ++k) {
        offset.at[k] = offset.at[k] + hn::Set(d, query.translation[k]) - center_a.at[k];
        axes_a[k] = spread<HowA>(d, a.node->axis[k], a.slot, first);
        axes_b[k] = times(rotation, spread<HowB>(d, b.node->axis[k], b.slot, first));
    }
    BoxPair<D> pair;
    pair.half_a = spread<HowA>(d, a.node->half_extent, a.slot, first);
    pair.half_b = spread<HowB>(d, b.node->half_extent, b.slot, first);
    pair.offset_a = times(axes_a, offset);
    pair.offset_b = times(axes_b, offset);
    for (int i = 0; i < 3; ++i) {
        for (int j = 0; j < 3; ++j) pair.a_to_b[j].at[i] = pair.b_to_a[i].at[j] = dot(axes_a[i], axes_b[j]);
    }

    const Triple<D> way = pair.short_way();
    const auto length = hn::Sqrt(dot(way, way) + hn::Set(d, 1e-30F));
    auto lower = hn::Max(pair.gap_along_axes(d), pair.gap_along(way) / length);
    if (query.hint[0] != 0 || query.hint[1] != 0 || query.hint[2] != 0) {
        lower = hn::Max(lower, pair.gap_along(times(axes_a, constant(d, query.hint))));
    }
    hn::Store(lower, d, out.lower + first);
    // Among boxes that overlap, those whose centres are near hold the likelier pairs.
    hn::Store(hn::MulAdd(hn::Set(d, 0.15F), hn::Sqrt(dot(offset, offset)), length), d, out.key + first);
    return lane_bits(d, lower < hn::Set(d, query.cutoff)) << first;
}

template <std::size_t Count, Spread HowA, Spread HowB>
HWY_INLINE unsigned test_all(const GapQuery& query, Boxes a, Boxes b, Lanes& out) {
    const hn::CappedTag<float, Count> d;
    unsigned open = 0;
    for (std::size_t first = 0; first < Count; first += hn::Lanes(d)) {
        open |= test_lanes<HowA, HowB>(d, query, a, b, first, out);
    }
    return open;
}

unsigned test_boxes(const GapQuery& query, Boxes a, Boxes b, Lanes& out) {
    if (a.slot != all_slots) return test_all<4, Spread::held, Spread::across>(query, a, b, out);
    if (b.slot != all_slots) return test_all<4, Spread::across, Spread::held>(query, a, b, out);
    return test_all<16, Spread::in_blocks, Spread::across>(query, a, b, out);
}

}  // namespace

BoxGaps chosen_box_gaps() { return test_boxes; }

}  // namespace sleve::bvh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sleve::bvh {

HWY_EXPORT(chosen_box_gaps);
BoxGaps box_gaps() { return HWY_DYNAMIC_DISPATCH(chosen_box_gaps)(); }

}  // namespace sleve::bvh
#endif
