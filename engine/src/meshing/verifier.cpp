#include "engine/src/meshing/verifier.hpp"

#include "enclosure/src/clearance.hpp"

namespace sleve::detail::meshing {
namespace {

using enclosure::ClearanceProof;

Facet plane_through(const Vec2& place, const Vec3& point, const std::array<Vec3, 2>& slopes) {
    const Vec3 origin = point - place.x * slopes[0] - place.y * slopes[1];
    return {{origin, origin + slopes[1], origin + slopes[0], origin + slopes[0] + slopes[1]}};
}

int direction_of(const Barrier& wall) { return wall.domain[0].x == wall.domain[1].x ? 1 : 0; }

/// Whether the rectangle has some of the barrier's area or, for the rim, of its length.
bool overlaps(const Barrier& barrier, const Rect& rect) {
    const auto& [a, b, c] = barrier.domain;
    const Vec2 shared =
        glm::min(rect.to, glm::max(glm::max(a, b), c)) - glm::max(rect.from, glm::min(glm::min(a, b), c));
    if (barrier.pair) return shared[direction_of(barrier)] > 0 && shared[1 - direction_of(barrier)] >= 0;
    for (std::size_t k = 0; k < 3; ++k) {
        const Vec2 edge = barrier.domain[(k + 1) % 3] - barrier.domain[k];
        const Vec2 inward{-edge.y, edge.x};
        const Vec2 deepest{inward.x > 0 ? rect.to.x : rect.from.x, inward.y > 0 ? rect.to.y : rect.from.y};
        if (glm::dot(inward, deepest - barrier.domain[k]) <= 0) return false;
    }
    return shared.x > 0 && shared.y > 0;
}

/// The part of a sheet's triangle that is in a rectangle, in shares of that rectangle.
class Clipped {
public:
    Clipped(const Barrier& barrier, const Rect& rect) {
        for (std::size_t k = 0; k < 3; ++k) {
            const Vec2 edge = barrier.domain[(k + 1) % 3] - barrier.domain[k];
            const Vec2 inward{-edge.y, edge.x};
            keep(inward * rect.size(), glm::dot(inward, barrier.domain[k] - rect.from));
        }
    }

    [[nodiscard]] std::span<const Vec2> corners() const { return std::span(corners_).first(size_); }

private:
    void keep(const Vec2& inward, double level) {
        const auto whole = corners_;
        const std::size_t count = std::exchange(size_, 0);
        for (std::size_t k = 0; k < count; ++k) {
            const Vec2& next = whole[(k + 1) % count];
            const Vec2 depths{glm::dot(inward, whole[k]) - level, glm::dot(inward, next) - level};
            if (depths.x >= 0) corners_[size_++] = whole[k];
            if (depths.x * depths.y < 0)
                corners_[size_++] = glm::mix(whole[k], next, depths.x / (depths.x - depths.y));
        }
    }

    /// A cut adds one corner, or under rounding at most half as many again.
    std::array<Vec2, 13> corners_{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
    std::size_t size_ = 4;
};

}  // namespace

Barrier sheet_barrier(const std::array<Vec2, 3>& places, const std::array<Vec3, 3>& points, double side) {
    const Vec2 first = places[1] - places[0];
    const Vec2 second = places[2] - places[0];
    const double area = first.x * second.y - first.y * second.x;
    const Vec3 to_first = (points[1] - points[0]) / area;
    const Vec3 to_second = (points[2] - points[0]) / area;
    std::array slopes{second.y * to_first - first.y * to_second, first.x * to_second - second.x * to_first};
    // Along a collapsed side the slope must be exactly zero.
    for (std::size_t k = 0; k < 3; ++k) {
        const Vec2 edge = places[(k + 1) % 3] - places[k];
        if (points[(k + 1) % 3] == points[k] && edge.x * edge.y == 0) slopes[edge.x == 0 ? 1 : 0] = Vec3(0);
    }
    return {places, plane_through(places[0], points[0], slopes), slopes, side};
}

Barrier rim_barrier(const std::array<Vec2, 2>& places, const std::array<Vec3, 2>& points, const Vec3& pair) {
    Barrier wall{{places[0], places[1], places[1]}, {}, {Vec3(0), Vec3(0)}, 1, pair};
    const int direction = direction_of(wall);
    const double length = places[1][direction] - places[0][direction];
    wall.slopes[to_size(direction)] = (points[1] - points[0]) / length;
    wall.plane = plane_through(places[0], points[0], wall.slopes);
    wall.side = length > 0 ? 1 : -1;
    return wall;
}

bool Verifier::proves(const Cell& cell, std::span<const Barrier> barriers) {
    cell_ = &cell;
    budget_ = cell.element.is_cap() ? 8000 : 1000;
    pending_.clear();
    for (const Barrier& barrier : barriers) pending_.push_back(&barrier);
    return prove({cell.element, {}, 0}, 0);
}

bool Verifier::fits_a_room(const Scrap& scrap) const {
    return std::ranges::any_of(complex_.border(*cell_), [&](const BorderPoint& point) {
        const Vec3& center = complex_.vertices[point.vertex];
        // All of a collapsed side is at its vertex, wherever the border lists that.
        if (scrap.place.clamp(point.place) != point.place && pole_direction(scrap.place) < 0) return false;
        const double reach = scrap.element.is_cap()
                                 ? enclosure::reach(Vec3(0), cap_bounds(scrap.element.net(), center, Mat3(1)))
                                 : enclosure::reach(center, net_of(scrap.element).bounds(Mat3(1)));
        return reach + play_ < rooms_[to_size(point.vertex)];
    });
}

/// The surface's edge and the wall, both swept along the pair, are a patch and a sheet like any other.
bool Verifier::clears_rim(const Scrap& scrap, const Barrier& wall) const {
    const int direction = direction_of(wall);
    const WeightedNet net = net_of(scrap.element);
    const Vec3 pair = glm::normalize(*wall.pair) * glm::length(net.corners().side(direction));
    const int line = wall.domain[0][1 - direction] > 0 ? net.degree(1 - direction) : 0;
    WeightedNet swept(net.degree(direction), 1, net.is_rational());
    for (int k = 0; k <= net.degree(direction); ++k) {
        const enclosure::Homogeneous& point =
            net[line * net.stride(1 - direction) + k * net.stride(direction)];
        swept[2 * k] = point;
        swept[2 * k + 1] = point + enclosure::Homogeneous(point.w * pair, 0);
    }
    const Vec3 from = wall.plane.at(scrap.place.from);
    const Vec3 to = wall.plane.at(scrap.place.to);
    return ClearanceProof(swept, rounding_, play_)
        .holds({{from, from + pair, to, to + pair}}, {to - from, pair}, wall.side,
               std::array<Vec2, 4>{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}});
}

bool Verifier::prove(const Scrap& scrap, std::size_t first) {
    if (--budget_ < 0) return false;
    const std::size_t last = pending_.size();
    for (std::size_t k = first; k < last; ++k) {
        const Barrier* barrier = pending_[k];
        if (overlaps(*barrier, scrap.place)) pending_.push_back(barrier);
    }
    if (pending_.size() > last && !scrap.element.is_cap()) {
        const WeightedNet net = net_of(scrap.element);
        const ClearanceProof proof(net, rounding_, play_);
        const Vec2 size = scrap.place.size();
        const auto is_clear = [&](const Barrier* barrier) {
            if (barrier->pair) return clears_rim(scrap, *barrier);
            return proof.holds(barrier->plane.part(scrap.place.from, scrap.place.to),
                               {size.x * barrier->slopes[0], size.y * barrier->slopes[1]}, barrier->side,
                               Clipped(*barrier, scrap.place).corners());
        };
        const auto own = pending_.begin() + static_cast<std::ptrdiff_t>(last);
        pending_.erase(std::remove_if(own, pending_.end(), is_clear), pending_.end());
    }
    const bool holds =
        pending_.size() == last || (scrap.depth > 2 && fits_a_room(scrap)) || prove_parts(scrap, last);
    pending_.resize(last);
    return holds;
}

/// The direction that leads away from a collapsed side of the cell that `place` touches, or -1.
int Verifier::pole_direction(const Rect& place) const {
    const auto& corners = cell_->corners;
    if ((place.from.x == 0 && corners[0] == corners[1]) || (place.to.x == 1 && corners[2] == corners[3]))
        return 0;
    if ((place.from.y == 0 && corners[0] == corners[2]) || (place.to.y == 1 && corners[1] == corners[3]))
        return 1;
    return -1;
}

bool Verifier::prove_parts(const Scrap& scrap, std::size_t first) {
    const auto& [element, place, depth] = scrap;
    // Deeper than this, the cell's parameters would no longer be exact.
    constexpr double narrowest_place = 0x1p-40;
    if (std::min(place.size().x, place.size().y) < narrowest_place) return false;
    if (element.is_cap()) {
        bool holds = element.patch->level < deepest_level;
        if (!holds) return false;
        complex_.sampler.for_each_child(*element.patch, [&](const Patch& child, const Rect& rect) {
            holds = holds &&
                    prove({{&child}, scrap.place.part(rect), child.is_cap() ? scrap.depth + 1 : 0}, first);
        });
        return holds;
    }
    if (const int away = pole_direction(place); away >= 0 && depth >= 2) {
        const auto half = [&](int which) {
            const Rect part = scrap.place.half(away, which);
            return prove({scrap.element.half(away, which), part, pole_direction(part) < 0 ? 1 : 3}, first);
        };
        return half(0) && half(1);
    }
    const bool has_corner = (place.from.x == 0 || place.to.x == 1) && (place.from.y == 0 || place.to.y == 1);
    if (depth >= (has_corner ? 16 : 5)) return false;
    for (int k = 0; k < 4; ++k) {
        const Rect part = place.half(0, k / 2).half(1, k % 2);
        const bool leaves_corner = depth > 2 && has_corner;
        const bool keeps_corner =
            (part.from.x == 0 || part.to.x == 1) && (part.from.y == 0 || part.to.y == 1);
        const int next = leaves_corner && !keeps_corner ? 2 : depth + 1;
        if (!prove({element.half(0, k / 2).half(1, k % 2), part, next}, first)) return false;
    }
    return true;
}

}  // namespace sleve::detail::meshing
