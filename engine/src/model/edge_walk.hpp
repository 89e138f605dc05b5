// Walks along an edge, on both of its faces at once.
#pragma once

#include "engine/src/model/model.hpp"

namespace sleve::detail {

/// Caps along a crease are split this often. What remains of them is judged by its cone.
inline constexpr int crease_levels = 5;

/// A patch's side from one place on it to another.
struct EdgeStretch {
    const Patch* patch;
    int side;
    double from, to;

    [[nodiscard]] EdgeStretch half(int which) const {
        const double middle = (from + to) / 2;
        return {patch, side, which == 0 ? from : middle, which == 0 ? middle : to};
    }
    [[nodiscard]] Element element() const {
        Rect rect = Rect{}.side(side / 2, side % 2);
        rect.from[1 - side / 2] = std::min(from, to);
        rect.to[1 - side / 2] = std::max(from, to);
        return {patch, patch->is_cap() ? Rect{} : rect};
    }
};

/// Walks a half-edge from patch to patch, in either direction.
class EdgeWalk {
public:
    EdgeWalk(const Body& body, std::uint32_t half_edge, bool forward, CapStore& caps)
        : body_(body), caps_(caps), half_edge_(half_edge), forward_(forward) {
        enter(0);
    }

    /// How far along the walk the present patch ends.
    [[nodiscard]] double end() const { return end_; }

    /// The stretch between two distances, of which the first is where the last stretch ended.
    EdgeStretch take(double from, double to) {
        const auto own = [&](double along) {
            const double share = (along - start_) / (end_ - start_);
            return rises() ? share : 1 - share;
        };
        const EdgeStretch stretch{place_.patch, place_.side, own(from), own(to)};
        if (to == end_ && to < 1) enter(to);
        return stretch;
    }

private:
    [[nodiscard]] bool rises() const { return rises_anticlockwise(place_.side) == forward_; }

    void enter(double along) {
        // Less than any patch covers.
        const double inside = along + 0x1p-24;
        place_ = body_.side_place({half_edge_, forward_ ? inside : 1 - inside}, 1, caps_, crease_levels);
        const double last = body_.edge_place(*place_.patch, place_.side, Vec2(rises() ? 1 : 0)).along;
        // A patch covers a power of two of its edge, which a span's own parameters blur by rounding.
        double length = 1;
        while (length > 0x1p-23 && length > 1.5 * ((forward_ ? last : 1 - last) - along)) length /= 2;
        start_ = along;
        end_ = std::min(1.0, along + length);
    }

    const Body& body_;
    CapStore& caps_;
    std::uint32_t half_edge_;
    bool forward_;
    SidePlace place_;
    double start_ = 0;
    double end_ = 0;
};

/// Calls `visit` with each pair of stretches that meet along an edge, until it returns false.
template <class Visit>
void for_each_meeting(EdgeWalk first, EdgeWalk second, Visit visit) {
    for (double from = 0, to = 0; from < 1; from = to) {
        to = std::min(first.end(), second.end());
        if (!visit(first.take(from, to), second.take(from, to))) return;
    }
}

}  // namespace sleve::detail
