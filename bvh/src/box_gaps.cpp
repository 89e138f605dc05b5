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

    /// The squared distance from one box to the other's bounding box in its frame, for the better of the two.
    HWY_INLINE hn::Vec<D> squared_gap_along_axes(D d) const {
        Triple<D> from_a;
        Triple<D> from_b;
        for (int k = 0; k < 3; ++k) {
            from_a.at[k] = hn::Max(
                hn::Zero(d), less_dot(hn::Abs(offset_a.at[k]) - half_a.at[k], magnitudes(b_to_a[k]), half_b));
            from_b.at[k] = hn::Max(
                hn::Zero(d), less_dot(hn::Abs(offset_b.at[k]) - half_b.at[k], magnitudes(a_to_b[k]), half_a));
        }
        return hn::Max(dot(from_a, from_a), dot(from_b, from_b));
    }

    /// The gap between the boxes' shadows on a direction, times its length.
    HWY_INLINE hn::Vec<D> gap_along(const Triple<D>& direction) const {
        return less_dot(less_dot(dot(direction, offset_a), magnitudes(direction), half_a),
                        magnitudes(times(a_to_b, direction)), half_b);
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

/// What can be worked out for each node alone, in four lanes and not sixteen.
struct alignas(16) Sides {
    /// B's boxes in A's frame.
    float center_b[3][4];
    float axis_b[3][3][4];
    /// How far A's boxes reach along the hint, and where B's begin.
    float top_a[4];
    float bottom_b[4];
};

HWY_INLINE void project_on_hint(const GapQuery& query, const Node& a, const Node& b, Sides& sides) {
    using D = hn::CappedTag<float, 4>;
    const D d;
    for (std::size_t first = 0; first < 4; first += hn::Lanes(d)) {
        const auto rows = [&](const float(&triple)[3][4])
                              HWY_ATTR { return spread<Spread::across>(d, triple, 0, first); };
        const auto top = [&](const Node& node, const Triple<D>& way) HWY_ATTR {
            const Triple<D> axes[3]{rows(node.axis[0]), rows(node.axis[1]), rows(node.axis[2])};
            return dot(rows(node.center), way) + dot(magnitudes(times(axes, way)), rows(node.half_extent));
        };
        hn::Store(top(a, constant(d, query.hint)), d, sides.top_a + first);
        hn::Store(hn::Set(d, query.hint_offset) - top(b, constant(d, query.hint_back)), d,
                  sides.bottom_b + first);
    }
}

HWY_INLINE void place_b(const GapQuery& query, const Node& b, Sides& sides) {
    using D = hn::CappedTag<float, 4>;
    const D d;
    const Triple<D> rotation[3]{constant(d, query.rotation[0]), constant(d, query.rotation[1]),
                                constant(d, query.rotation[2])};
    for (std::size_t first = 0; first < 4; first += hn::Lanes(d)) {
        const Triple<D> center = times(rotation, spread<Spread::across>(d, b.center, 0, first));
        for (int k = 0; k < 3; ++k) {
            hn::Store(center.at[k] + hn::Set(d, query.translation[k]), d, sides.center_b[k] + first);
            const Triple<D> axis = times(rotation, spread<Spread::across>(d, b.axis[k], 0, first));
            for (int x = 0; x < 3; ++x) hn::Store(axis.at[x], d, sides.axis_b[k][x] + first);
        }
    }
}

/// Returns those of the `open` lanes, from `first` on, that stay open. `out.lower` has the bounds so far.
template <Spread HowA, Spread HowB, class D>
HWY_INLINE unsigned test_lanes(D d, const GapQuery& query, Boxes a, Boxes b, const Sides& sides,
                               std::size_t first, unsigned open, Lanes& out) {
    const Triple<D> center_a = spread<HowA>(d, a.node->center, a.slot, first);
    Triple<D> offset = spread<HowB>(d, sides.center_b, b.slot, first);
    Triple<D> axes_a[3];
    Triple<D> axes_b[3];
    for (int k = 0; k < 3; ++k) {
        offset.at[k] = offset.at[k] - center_a.at[k];
        axes_a[k] = spread<HowA>(d, a.node->axis[k], a.slot, first);
        axes_b[k] = spread<HowB>(d, sides.axis_b[k], b.slot, first);
    }
    BoxPair<D> pair;
    pair.half_a = spread<HowA>(d, a.node->half_extent, a.slot, first);
    pair.half_b = spread<HowB>(d, b.node->half_extent, b.slot, first);
    pair.offset_a = times(axes_a, offset);
    pair.offset_b = times(axes_b, offset);
    for (int i = 0; i < 3; ++i) {
        for (int j = 0; j < 3; ++j) pair.a_to_b[j].at[i] = pair.b_to_a[i].at[j] = dot(axes_a[i], axes_b[j]);
    }
    const auto cutoff = hn::Set(d, query.cutoff);
    const auto squared_gap = pair.squared_gap_along_axes(d);
    // Over half of all visits end here.
    if ((open & lane_bits(d, squared_gap <= cutoff * cutoff) << first) == 0) return 0;

    const Triple<D> way = pair.short_way();
    // A squared length that keeps the division finite. It only lowers the gap.
    constexpr float least_square = 1e-30F;
    const auto length = hn::Sqrt(dot(way, way) + hn::Set(d, least_square));
    const auto lower =
        hn::Max(hn::Max(hn::Load(d, out.lower + first), hn::Sqrt(squared_gap)), pair.gap_along(way) / length);
    hn::Store(lower, d, out.lower + first);
    // Among boxes that overlap, those whose centres are near hold the likelier pairs.
    constexpr float centre_share = 0.15F;
    hn::Store(hn::MulAdd(hn::Set(d, centre_share), hn::Sqrt(dot(offset, offset)), length), d,
              out.key + first);
    return open & lane_bits(d, lower < cutoff) << first;
}

template <std::size_t Count, Spread HowA, Spread HowB>
HWY_INLINE unsigned test_all(const GapQuery& query, Boxes a, Boxes b, Lanes& out) {
    const hn::CappedTag<float, Count> d;
    Sides sides;
    unsigned open = used_lanes(a, b);
    if (query.has_hint) {
        project_on_hint(query, *a.node, *b.node, sides);
        unsigned near = 0;
        for (std::size_t first = 0; first < Count; first += hn::Lanes(d)) {
            const auto gap =
                spread<HowB>(d, sides.bottom_b, b.slot, first) - spread<HowA>(d, sides.top_a, a.slot, first);
            hn::Store(gap, d, out.lower + first);
            near |= lane_bits(d, gap < hn::Set(d, query.cutoff)) << first;
        }
        open &= near;
        if (open == 0) return 0;
    } else {
        for (std::size_t first = 0; first < Count; first += hn::Lanes(d))
            hn::Store(hn::Zero(d), d, out.lower + first);
    }
    place_b(query, *b.node, sides);
    unsigned still_open = 0;
    for (std::size_t first = 0; first < Count; first += hn::Lanes(d)) {
        if ((open >> first & ((1U << hn::Lanes(d)) - 1)) == 0) continue;
        still_open |= test_lanes<HowA, HowB>(d, query, a, b, sides, first, open, out);
    }
    return still_open;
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
