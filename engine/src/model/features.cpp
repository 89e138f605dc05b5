// From a patch to its neighbours.
#include "engine/src/model/model.hpp"

namespace sleve::detail {
namespace {

/// A patch's side for each side of a quad, in order round the face, and the inverse of that.
constexpr std::array<int, 4> side_of_half_edge{2, 1, 3, 0};
constexpr std::array<std::uint32_t, 4> half_edge_of_side{3, 1, 0, 2};

std::span<const Patch> patches_of(const Body& body, const Face& face) {
    return {body.patches + face.first_patch, face.patch_count};
}

/// The parameters of a face, or of each of its corners.
Rect domain_of(std::span<const Patch> patches) {
    const bool is_subdivided = patches.front().level > 0;
    return is_subdivided ? Rect{} : Rect{patches.front().place.from, patches.back().place.to};
}

/// A place in a face's parameters. Where it is on a border between patches, `lean` picks the side.
struct Target {
    int corner;
    Vec2 place;
    Vec2 lean;

    [[nodiscard]] bool is_in(const Rect& rect, int direction) const {
        const double x = place[direction];
        return lean[direction] > 0 ? rect.from[direction] <= x && x < rect.to[direction]
                                   : rect.from[direction] < x && x <= rect.to[direction];
    }
    [[nodiscard]] const Patch& pick(std::span<const Patch> patches) const {
        for (const Patch& patch : patches) {
            if (patch.corner == corner && is_in(patch.place, 0) &&
                (!patch.net.is_surface() || is_in(patch.place, 1)))
                return patch;
        }
        return patches.front();
    }
    [[nodiscard]] bool is_corner_of(const Rect& rect) const {
        return (place.x == rect.from.x || place.x == rect.to.x) &&
               (place.y == rect.from.y || place.y == rect.to.y);
    }
};

SidePlace find(const Body& body, const Face& face, Target target, int side, CapStore& caps, int deepest) {
    std::span<const Patch> patches = patches_of(body, face);
    const Rect domain = domain_of(patches);
    target.place = domain.clamp(target.place);
    for (int k = 0; k < 2; ++k) {
        if (target.place[k] == domain.from[k]) target.lean[k] = 1;
        if (target.place[k] == domain.to[k]) target.lean[k] = -1;
    }
    if (target.corner > 0) {
        patches = {std::partition_point(patches.begin(), patches.end(),
                                        [&](const Patch& patch) { return patch.corner < target.corner; }),
                   patches.end()};
    }
    const Patch* patch = &target.pick(patches);
    while (patch->is_cap() && patch->level < deepest) {
        const Patch& child = target.pick(caps.children(*body.rules, *patch));
        // An extraordinary vertex is in a cap at every level.
        if (child.rule == patch->rule && target.is_corner_of(patch->place)) break;
        patch = &child;
    }
    Vec2 at = patch->place.share_of(target.place);
    if (!patch->net.is_surface()) at.y = 0;
    at[side / 2] = side % 2;
    return {patch, at, side};
}

}  // namespace

std::uint32_t Body::vertex(std::uint32_t half_edge) const {
    std::uint32_t lowest = half_edge;
    for (std::uint32_t other = half_edges[half_edge].next_at_vertex; other != half_edge;
         other = half_edges[other].next_at_vertex)
        lowest = std::min(lowest, other);
    return lowest;
}

EdgePlace Body::edge_place(const Patch& patch, int side, const Vec2& at) const {
    const Face& owner = face(patch);
    const bool is_surface = patch.net.is_surface();
    if (owner.half_edge_count == 0 || (!is_surface && side > 1)) return {};
    const int direction = side / 2;
    const Rect domain = domain_of(patches_of(*this, owner));
    if (side % 2 == 0 ? patch.place.from[direction] != domain.from[direction]
                      : patch.place.to[direction] != domain.to[direction] || patch.corner >= 0)
        return {};
    if (!is_surface) return {owner.first_half_edge + static_cast<std::uint32_t>(side), 0};
    const double share = domain.share_of(patch.place.at(Rect{}.clamp(at)))[1 - direction];
    if (patch.corner < 0) {
        return {owner.first_half_edge + half_edge_of_side[static_cast<std::size_t>(side)],
                rises_anticlockwise(side) ? share : 1 - share};
    }
    const std::uint32_t leaving = owner.first_half_edge + static_cast<std::uint32_t>(patch.corner);
    return direction == 1 ? EdgePlace{leaving, share / 2} : EdgePlace{previous(leaving), 1 - share / 2};
}

SidePlace Body::side_place(const EdgePlace& place, int lean, CapStore& caps, int deepest) const {
    const HalfEdge& edge = half_edges[place.half_edge];
    const Face& owner = faces[edge.face];
    const std::span<const Patch> tiles = patches_of(*this, owner);
    const int number = static_cast<int>(place.half_edge - owner.first_half_edge);
    int corner = -1;
    int side = number;
    double share = place.along;
    if (tiles.front().corner >= 0) {
        const bool is_first_half = share < 0.5 || (share == 0.5 && lean < 0);
        corner = is_first_half ? number : (number + 1) % owner.half_edge_count;
        side = is_first_half ? 2 : 0;
        share = 2 * share - (is_first_half ? 0 : 1);
    } else if (tiles.front().net.is_surface()) {
        side = side_of_half_edge[static_cast<std::size_t>(number)];
    }
    const bool rises = rises_anticlockwise(side);
    Vec2 shares{rises ? share : 1 - share};
    shares[side / 2] = side % 2;
    const Rect domain = domain_of(tiles);
    const Target target{corner, glm::mix(domain.from, domain.to, shares), Vec2(rises ? lean : -lean)};
    SidePlace found = find(*this, owner, target, side, caps, deepest);
    found.kind = edge.kind;
    return found;
}

std::optional<SidePlace> Body::across(const Patch& patch, int side, const Vec2& at, CapStore& caps) const {
    const Face& owner = face(patch);
    if (owner.half_edge_count == 0 || (!patch.net.is_surface() && side > 1)) return std::nullopt;
    const int direction = side / 2;
    // At a corner, the neighbour is the one that shares a length of the side.
    const int lean = at[1 - direction] < 0.5 ? 1 : -1;
    if (const EdgePlace place = edge_place(patch, side, at); place.half_edge != no_index) {
        const HalfEdge& edge = half_edges[place.half_edge];
        if (edge.twin == no_index) return std::nullopt;
        const int forward = rises_anticlockwise(side) ? lean : -lean;
        return edge.runs_with_twin ? side_place({edge.twin, place.along}, forward, caps)
                                   : side_place({edge.twin, 1 - place.along}, -forward, caps);
    }
    Target target{patch.corner, glm::mix(patch.place.from, patch.place.to, Rect{}.clamp(at)), Vec2(lean)};
    target.place[direction] = (side % 2 == 0 ? patch.place.from : patch.place.to)[direction];
    if (patch.corner >= 0 && side % 2 == 1 && target.place[direction] == 1) {
        // A corner's side u = 1 is the next corner's side v = 1.
        target.corner =
            (patch.corner + (direction == 0 ? 1 : owner.half_edge_count - 1)) % owner.half_edge_count;
        std::swap(target.place.x, target.place.y);
        return find(*this, owner, target, side ^ 2, caps, deepest_named_level);
    }
    target.lean[direction] = side % 2 == 0 ? -1 : 1;
    return find(*this, owner, target, side ^ 1, caps, deepest_named_level);
}

}  // namespace sleve::detail
