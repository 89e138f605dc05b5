#include "bvh/src/moving_boxes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bvh/src/moving_boxes.cpp"
#include <hwy/foreach_target.h>

#include "bvh/src/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sleve::bvh::HWY_NAMESPACE {
namespace {

/// Drops the times at which a gap that changes linearly is positive.
template <class D>
HWY_INLINE void drop_positive(D d, hn::Vec<D> start, hn::Vec<D> end, hn::Vec<D>& enter, hn::Vec<D>& leave) {
    const auto zero = hn::Zero(d);
    // A length, near the least normal float, that keeps the division finite.
    constexpr float least_change = 1e-37F;
    const auto root = hn::Abs(start) / (hn::Abs(start - end) + hn::Set(d, least_change));
    enter = hn::Max(enter, hn::IfThenElseZero(start > zero, hn::IfThenElse(end > zero, hn::Set(d, 2), root)));
    leave = hn::Min(leave, hn::IfThenElse(end > zero, root, leave));
}

template <Spread HowOwn, Spread HowOther, class D>
HWY_INLINE void part_along_axes(D d, NodeEnds own, NodeEnds other, const Passage& passage, std::size_t first,
                                hn::Vec<D>& enter, hn::Vec<D>& leave) {
    Triple<D> axes[3];
    for (int k = 0; k < 3; ++k) axes[k] = spread<HowOwn>(d, own.at[0]->axis[k], 0, first);
    Triple<D> ahead[2];
    Triple<D> reach[2];
    for (int end = 0; end < 2; ++end) {
        const auto& turn = passage.rotation[end];
        const Triple<D> rotation[3]{constant(d, turn[0]), constant(d, turn[1]), constant(d, turn[2])};
        const Triple<D> center = spread<HowOwn>(d, own.at[end]->center, 0, first);
        Triple<D> offset = times(rotation, spread<HowOther>(d, other.at[end]->center, 0, first));
        reach[end] = spread<HowOwn>(d, own.at[end]->half_extent, 0, first);
        for (int k = 0; k < 3; ++k)
            offset.at[k] = offset.at[k] + hn::Set(d, passage.translation[end][k]) - center.at[k];
        ahead[end] = times(axes, offset);
        const Triple<D> half = spread<HowOther>(d, other.at[end]->half_extent, 0, first);
        for (int j = 0; j < 3; ++j) {
            const Triple<D> shares =
                magnitudes(times(axes, times(rotation, spread<HowOther>(d, other.at[0]->axis[j], 0, first))));
            for (int k = 0; k < 3; ++k)
                reach[end].at[k] = hn::MulAdd(shares.at[k], half.at[j], reach[end].at[k]);
        }
    }
    for (int k = 0; k < 3; ++k) {
        const auto start = reach[0].at[k] + hn::Set(d, passage.slack);
        const auto end = reach[1].at[k] + hn::Set(d, passage.slack);
        drop_positive(d, ahead[0].at[k] - start, ahead[1].at[k] - end, enter, leave);
        drop_positive(d, hn::Neg(ahead[0].at[k]) - start, hn::Neg(ahead[1].at[k]) - end, enter, leave);
    }
}

unsigned test_moving(NodeEnds a, NodeEnds b, const Passage& b_seen_by_a, const Passage& a_seen_by_b,
                     Overlaps& out) {
    const hn::CappedTag<float, 16> d;
    unsigned open = 0;
    for (std::size_t first = 0; first < 16; first += hn::Lanes(d)) {
        auto enter = hn::Zero(d);
        auto leave = hn::Set(d, 1);
        part_along_axes<Spread::in_blocks, Spread::across>(d, a, b, b_seen_by_a, first, enter, leave);
        part_along_axes<Spread::across, Spread::in_blocks>(d, b, a, a_seen_by_b, first, enter, leave);
        hn::Store(enter, d, out.enter + first);
        hn::Store(leave, d, out.leave + first);
        open |= lane_bits(d, enter <= leave) << first;
    }
    return open;
}

}  // namespace

MovingBoxes chosen_moving_boxes() { return test_moving; }

}  // namespace sleve::bvh::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sleve::bvh {

HWY_EXPORT(chosen_moving_boxes);
MovingBoxes moving_boxes() { return HWY_DYNAMIC_DISPATCH(chosen_moving_boxes)(); }

}  // namespace sleve::bvh
#endif
