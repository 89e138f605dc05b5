// Each leaf near the solid is solved alone. Where its answer is held at a side and another piece goes on
// from there towards the solid, it is only a seam, and the search walks on over that piece. Shallow answers
// walk first, so a walk along a longer way out of an overlap is cut short by the shorter way.
#include "engine/src/convex/minima.hpp"

#include <functional>

#include "engine/src/contact/scene.hpp"
#include "engine/src/convex/near_leaves.hpp"
#include "engine/src/convex/neighbours.hpp"
#include "engine/src/convex/ways_out.hpp"
#include "engine/src/geometry/normal.hpp"
#include "engine/src/model/winding.hpp"

namespace sleve::detail {
namespace {

/// A minimum that lies on a seam is pulled across it by no more than the solver's error.
constexpr double resting_slope = 5e-4;

struct Solved {
    Touch touch;
    Vec3 first_normal;
    /// How far beyond the margin it may be and still lead to a contact, inside a cap.
    double slack;
    /// The index of the answer that its walk began from.
    std::size_t origin;
    /// 1 plus the index of the piece's previous answer, or 0.
    std::size_t previous;
};

/// A thread's working lists, kept so that a warm query allocates nothing.
struct MinimaLists {
    std::vector<Element> leaves;
    std::vector<Solved> solved;
    /// For each piece, 1 plus the index of its last answer.
    KeyMap<std::size_t> latest;
    /// A heap of gaps with their indices.
    std::vector<std::pair<double, std::size_t>> waiting;
    std::vector<Onward> onward;
    std::vector<Touch> crossed;
};

std::uint64_t piece_key(const Element& piece) {
    const Vec2 middle = piece.rect.middle();
    return scrambled(reinterpret_cast<std::uintptr_t>(piece.patch)) +
           static_cast<std::uint64_t>(0x1p12 * middle.x + 0x1p24 * middle.y);
}

Vec3 thinnest_axis(const bvh::OrientedBox& box) {
    const Vec3& half = box.half_extents;
    return box.axes[half.x < std::min(half.y, half.z) ? 0 : half.y < half.z ? 1 : 2];
}

class MinimaSearch {
public:
    MinimaSearch(const ConvexScene& scene, MinimaLists& lists, std::vector<Touch>& out)
        : scene_(scene), lists_(lists), out_(out) {}

    void run() {
        find_near_leaves(scene_, lists_.leaves);
        for (const Element& leaf : lists_.leaves) seed(leaf, 0);
        walk();
        if (is_crossed_) agree_on_a_way_out();
        if (out_.empty() && is_swallowed()) leave_by_nearest_wall();
    }

private:
    [[nodiscard]] bool is_half_space() const { return &scene_.pair.a != &scene_.model.body; }
    [[nodiscard]] bool leaves_plane(const Vec3& way) const { return is_planar_ && std::abs(way.z) > 1e-6; }
    [[nodiscard]] int outward_of(const Element& piece) const {
        return piece.is_surface() || is_planar_ ? scene_.pair.a.face(*piece.patch).outward : 0;
    }

    /// Outward on a solid. Zero for a point, or a curve in space.
    [[nodiscard]] Vec3 face_normal(const Element& piece, const Vec2& at) const {
        const double sign = outward_of(piece) < 0 ? -1 : 1;
        if (piece.is_surface()) return sign * surface_normal(scene_.simd, piece.net(), at);
        if (!is_planar_) return Vec3(0);
        return sign * unit_or(glm::cross(scene_.simd.jet(piece.net(), at).u, Vec3(0, 0, 1)), Vec3(0));
    }

    /// At most the move along a direction that takes the solid clear of a piece, negated.
    [[nodiscard]] double gap_along(const Element& piece, const Vec3& way) const {
        return glm::dot(way, scene_.solver.lowest(way)) - piece.support_bound(scene_.simd, way);
    }

    /// For a piece with no normal of its own: the best of the box's axes and the way to the solid's middle.
    [[nodiscard]] Vec3 likely_normal(const Element& piece) const {
        const Vec3 point = scene_.simd.jet(piece.net(), piece.rect.middle()).p;
        Vec3 best = unit_or(middle_ - point, {1, 0, 0});
        double widest = gap_along(piece, best);
        for (int k = 0; k < 6; ++k) {
            const Vec3 way =
                scene_.pair.b_to_a.rotation * scene_.convex.box().axes[k / 2] * (k % 2 == 0 ? 1.0 : -1.0);
            if (leaves_plane(way)) continue;
            const double gap = gap_along(piece, way);
            if (gap > widest) best = way;
            widest = std::max(widest, gap);
        }
        return best;
    }

    void seed(const Element& piece, double slack) {
        if (scene_.ran_out()) return;
        if (piece.is_cap()) {
            // Its ring is enough, since the walk goes on inward from there.
            const auto children = scene_.caps.children(*scene_.pair.a.rules, *piece.patch);
            const bool has_ring = !std::all_of(children.begin(), children.end(), std::mem_fn(&Patch::is_cap));
            for (const Patch& child : children) {
                if (!has_ring || !child.is_cap()) seed({&child}, std::max(slack, girth_of(*piece.patch)));
            }
            return;
        }
        const Vec2 at = piece.rect.middle();
        const bool is_solid = outward_of(piece) != 0;
        Vec3 normal = face_normal(piece, at);
        if (normal == Vec3(0)) {
            normal = likely_normal(piece);
        } else if (!is_solid && glm::dot(normal, middle_ - scene_.simd.jet(piece.net(), at).p) < 0) {
            normal = -normal;
        }
        const Touch front = solve(piece, at, normal, slack == 0);
        // No solid is taken to be thinner than this.
        const double thinnest = is_solid ? 1e-3 * scene_.scale : 0;

        if (front.gap >= -thinnest || is_half_space()) {
            note(front, normal, slack);
            return;
        }
        // The solid may lie wholly behind the piece.
        const Touch back = solve(piece, at, -normal, true);
        const bool crosses = back.gap < -scene_.tolerance;
        if (crosses) note(front, normal, slack);
        if (!is_solid || !crosses) note(back, -normal, slack);
        // A piece that stands square on a flat solid leaves it sooner by the solid's own normal.
        for (const Vec3& way : {thin_axis_, -thin_axis_}) {
            const bool is_new = glm::dot(way, front.normal) < 0.9 &&
                                (is_solid ? glm::dot(way, normal) > -0.9 : glm::dot(way, back.normal) < 0.9);
            if (crosses && is_new && !leaves_plane(way) && gap_along(piece, way) > front.gap)
                note(solve(piece, at, way, false), way, slack);
        }
    }

    [[nodiscard]] Touch solve(const Element& piece, const Vec2& at, const Vec3& normal, bool is_hasty) const {
        ++scene_.work.pieces;
        return scene_.solver.nearest(piece, at, normal, is_hasty);
    }

    void note(const Touch& touch, const Vec3& first_normal, double slack,
              std::optional<std::size_t> origin = {}) {
        if (!std::isfinite(touch.gap)) return;

        std::size_t& latest = lists_.latest.find_or_add(piece_key(touch.piece)).first;
        lists_.solved.push_back({touch, first_normal, slack, origin.value_or(lists_.solved.size()), latest});
        latest = lists_.solved.size();
        // A thin solid that runs exactly along a seam only touches the pieces on each side.
        is_crossed_ = is_crossed_ || touch.gap < scene_.tolerance;
        // What is apart and leaves by a seam leads to a nearer leaf, which has its own turn.
        const bool leads_to_a_leaf = slack == 0 && touch.gap > 0 && touch.seam_pull > 4 * resting_slope;
        const bool is_behind =
            outward_of(touch.piece) != 0 && touch.gap >= -scene_.tolerance &&
            glm::dot(first_normal, face_normal(touch.piece, touch.piece.rect.middle())) < 0;
        if (scene_.distance(touch) > scene_.margin + slack || leads_to_a_leaf || is_behind) return;
        lists_.waiting.emplace_back(touch.gap, latest - 1);
        std::push_heap(lists_.waiting.begin(), lists_.waiting.end());
    }

    /// The piece's answer from about this side, unless a new start could better it.
    [[nodiscard]] const Solved* answer_for(const Element& piece, const Touch& from, double slack) const {
        for (std::size_t k = lists_.latest.find_or_add(piece_key(piece)).first; k != 0;) {
            const Solved& known = lists_.solved[k - 1];
            const bool is_alike = from.gap > 0 || glm::dot(known.touch.normal, from.normal) > 0.9 ||
                                  glm::dot(known.first_normal, from.normal) > 0.999;
            if (is_alike && (known.slack > 0 || slack == 0 || scene_.distance(known.touch) <= scene_.margin))
                return &known;
            k = known.previous;
        }
        return nullptr;
    }

    void walk() {
        while (!lists_.waiting.empty()) {
            std::pop_heap(lists_.waiting.begin(), lists_.waiting.end());
            const Solved here = lists_.solved[lists_.waiting.back().second];
            lists_.waiting.pop_back();
            if (has_shorter_way_out(scene_, out_, here.touch)) continue;
            if (!is_cleared_by_nearest(scene_, out_, here.touch, lists_.solved[here.origin].touch))
                step_from(here);
        }
    }

    /// Solves the pieces onward until one comes nearer, and returns whether one does.
    bool walk_on(const Solved& here, const Vec3& face) {
        const Touch& touch = here.touch;
        for (const bool may_solve : {false, true}) {
            for (const Onward& next : lists_.onward) {
                // A steep wall is another obstacle, not more of this one.
                if (glm::dot(face, next.tangent) > 0.5 || scene_.ran_out()) continue;
                if (may_solve && answer_for(next.piece, touch, here.slack) == nullptr) {
                    touch.gap > 0 ? seed(next.piece, here.slack)
                                  : note(solve(next.piece, next.at, touch.normal, false), touch.normal,
                                         here.slack, here.origin);
                }
                const Solved* answer = answer_for(next.piece, touch, here.slack);
                if (answer != nullptr && answer->touch.gap < touch.gap - 1e-10 * scene_.scale) return true;
            }
        }
        return false;
    }

    void step_from(const Solved& here) {
        Touch touch = here.touch;

        Vec3 face = face_normal(touch.piece, touch.at);
        const bool looks_out = outward_of(touch.piece) == 0 || glm::dot(face, touch.normal) > resting_slope;
        // If this face looks away, the contact belongs to a neighbour, though that may be no nearer.
        ways_onward(scene_, touch, looks_out ? resting_slope : -resting_slope, lists_.onward);
        if (glm::dot(face, touch.normal) < 0) face = -face;
        bool has_only_walls = touch.gap < scene_.tolerance;
        bool has_only_seams = true;
        for (const Onward& next : lists_.onward) {
            const double rise = glm::dot(face, next.tangent);
            has_only_walls = has_only_walls && rise > level_slope;
            has_only_seams = has_only_seams && std::abs(rise) <= level_slope;
        }
        const bool goes_on = walk_on(here, face);
        if (!looks_out) return;
        if (lists_.onward.empty()) {
            // The solver's normal is only as good as its simplex, and the surface's is exact.
            const bool is_on_face =
                glm::length(touch.normal - face) < 2 * resting_slope &&
                glm::dot(face, touch.on_b - scene_.solver.lowest(face)) < scene_.tolerance / 2;
            if (is_on_face) touch.normal = face;
            accept_unless_longer(touch, lists_.solved[here.origin].touch);
        } else if (has_only_walls) {
            accept_under_wall(touch, face);
        } else if (has_only_seams && !goes_on && touch.gap < 0) {
            const auto is_near = [&](const Touch& known) {
                return known.gap <= touch.gap && glm::distance(known.on_a, touch.on_a) < -2 * touch.gap;
            };
            if (std::any_of(out_.begin(), out_.end(), is_near)) return;
            const std::optional<Touch> settled = settle_over_seams(scene_, touch);
            if (settled && !has_shorter_way_out(scene_, out_, *settled))
                accept_unless_longer(*settled, lists_.solved[here.origin].touch);
        }
    }

    /// Small pieces leave a thin solid sideways, so a deep walk can miss the way that it came in by.
    void accept_unless_longer(const Touch& deep, const Touch& origin) {
        const auto is_like_deep = [&](const Touch& known) {
            return glm::dot(known.normal, deep.normal) > 0.99;
        };
        if (deep.gap < -0.02 * scene_.scale && std::none_of(out_.begin(), out_.end(), is_like_deep)) {
            leave_by_face(origin, deep.normal, deep.gap);
            if (has_shorter_way_out(scene_, out_, deep) || is_cleared_by_nearest(scene_, out_, deep, origin))
                return;
        }
        accept(deep);
    }

    /// Seeks a way out that starts along the surface's own normal and betters a known one.
    void leave_by_face(Touch origin, const Vec3& known_normal, double known_gap) {
        const Vec3 face = face_normal(origin.piece, origin.at);
        for (const double side : {1.0, -1.0}) {
            if (face == Vec3(0) || (side < 0 && outward_of(origin.piece) != 0)) break;
            if (side * glm::dot(face, known_normal) > 0.99) continue;
            origin.pull = side * face;
            const std::optional<Touch> other = settle_over_seams(scene_, origin);
            if (other && other->gap < 0 && other->gap > known_gap &&
                glm::dot(other->normal, known_normal) < 0.99 && !has_shorter_way_out(scene_, out_, *other))
                accept(*other);
        }
    }

    /// A solid that is pressed into a corner reaches past the end of the floor, which must still hold it.
    void accept_under_wall(Touch touch, const Vec3& face) {
        const Vec3 lowest = scene_.solver.lowest(face);
        const double gap = glm::dot(face, lowest - touch.on_a);
        if (glm::distance(lowest, touch.on_a) <= 0.05 * scene_.scale - 4 * gap) {
            touch.on_a = lowest - gap * face;
            touch.on_b = lowest;
            touch.gap = gap;
        } else if (glm::length(touch.normal - face) > level_slope) {
            return;
        }
        touch.normal = face;
        accept(touch);
    }

    void accept(const Touch& touch) {
        if (scene_.distance(touch) <= scene_.margin && !is_buried(touch)) out_.push_back(touch);
    }

    /// Whether the point lies under another solid of its own shape.
    [[nodiscard]] bool is_buried(const Touch& touch) const {
        const Model& model = scene_.model;
        if (model.components.size() + model.planes.size() < 2) return false;
        const Vec2 inset = glm::mix(touch.at, touch.piece.rect.middle(), 1e-4);
        const Vec3 way = outward_of(touch.piece) != 0 ? face_normal(touch.piece, inset) : touch.normal;
        const Body& body = scene_.pair.a;
        return is_inside(model, scene_.simd.jet(touch.piece.net(), inset).p +
                                    (body.origin - model.body.origin) +
                                    (body.radius_of(touch.piece) + 1e-6 * body.reach) * way);
    }

    [[nodiscard]] bool is_swallowed() const {
        return !is_half_space() && (scene_.model.has_solid || is_planar_) &&
               is_inside(scene_.model, middle_, false);
    }

    void leave_by_nearest_wall() {
        const Element piece = nearest_piece(scene_, middle_);
        Touch start{.piece = piece, .at = piece.rect.middle()};
        start.on_a = project(scene_.simd, piece, middle_, 0, start.at).p;
        start.normal = start.pull = unit_or(start.on_a - middle_, face_normal(piece, start.at));
        start.gap = glm::dot(start.normal, scene_.solver.lowest(start.normal) - start.on_a);
        // Far from any wall the search can stray to another, from behind.
        const std::optional<Touch> settled = settle_over_seams(scene_, start);
        out_.push_back(settled && settled->gap < 0 && glm::dot(settled->normal, start.normal) > 0.5 ? *settled
                                                                                                    : start);
    }

    /// In a deep overlap the minima may push against each other, or the walks may end at none. Then this
    /// picks the direction that clears every crossed piece by the shortest move.
    void agree_on_a_way_out() {
        const auto is_crossing = [&](const Touch& touch) { return touch.gap < scene_.tolerance; };
        if (std::none_of(out_.begin(), out_.end(), is_crossing)) {
            const auto first = std::find_if(lists_.solved.begin(), lists_.solved.end(),
                                            [&](const Solved& solved) { return is_crossing(solved.touch); });
            leave_by_face(first->touch, Vec3(0), -infinity);
        }
        const auto is_opposed = [&](const Touch& deep) {
            return deep.gap < -0.1 * scene_.scale &&
                   std::any_of(out_.begin(), out_.end(), [&](const Touch& other) {
                       return is_crossing(other) && glm::dot(deep.normal, other.normal) < -0.1;
                   });
        };
        if (std::any_of(out_.begin(), out_.end(), is_crossing) &&
            std::none_of(out_.begin(), out_.end(), is_opposed))
            return;
        std::vector<Touch>& crossed = lists_.crossed;
        crossed.clear();
        for (const Solved& solved : lists_.solved) {
            if (is_crossing(solved.touch)) crossed.push_back(solved.touch);
        }
        if (std::none_of(out_.begin(), out_.end(), is_crossing) &&
            std::all_of(crossed.begin(), crossed.end(), [&](const Touch& touch) { return is_buried(touch); }))
            return;
        const Touch best = common_way_out(scene_, out_, crossed);
        std::erase_if(out_, [&](const Touch& touch) { return glm::dot(touch.normal, best.normal) < 0.5; });
        if (std::none_of(out_.begin(), out_.end(), is_crossing)) out_.push_back(best);
    }

    [[nodiscard]] bool lies_in_plane() const {
        const auto is_level = [&](double side) {
            return std::abs(scene_.solver.lowest({0, 0, side}).z + scene_.pair.a.origin.z) <=
                   scene_.tolerance;
        };
        return scene_.model.info.dimension == 2 && is_level(1) && is_level(-1);
    }

    const ConvexScene& scene_;
    MinimaLists& lists_;
    std::vector<Touch>& out_;
    Vec3 middle_ = scene_.pair.b_to_a(scene_.convex.inner_point());
    Vec3 thin_axis_ = scene_.pair.b_to_a.rotation * thinnest_axis(scene_.convex.box());
    /// Whether both lie in one plane, where curves have sides.
    bool is_planar_ = lies_in_plane();
    bool is_crossed_ = false;
};

}  // namespace

void find_minima(const ConvexScene& scene, std::vector<Touch>& out) {
    thread_local MinimaLists lists;
    lists.solved.clear();
    lists.latest.clear();
    out.clear();
    MinimaSearch(scene, lists, out).run();
    std::sort(out.begin(), out.end(),
              [&](const Touch& a, const Touch& b) { return scene.distance(a) < scene.distance(b); });
}

}  // namespace sleve::detail
