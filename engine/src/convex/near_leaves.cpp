#include "engine/src/convex/near_leaves.hpp"

#include "engine/src/query/nearest.hpp"

namespace sleve::detail {
namespace {

class NearLeaves {
public:
    NearLeaves(const ConvexScene& scene, std::vector<Element>& out) : scene_(scene), out_(out) {
        boxes_.cutoff = scene.pair.box_cutoff(scene.margin);
    }

    unsigned test(bvh::Boxes a, bvh::Boxes b, bvh::Lanes& out) {
        ++scene_.work.nodes;
        unsigned open = box_gaps_(boxes_, a, b, out);
        for (int slot = 0; slot < 4 && a.slot == bvh::all_slots; ++slot) {
            const unsigned lane = 1U << (b.slot == bvh::all_slots ? 4 * slot : slot);
            if ((open & lane) != 0 && a.node->child[slot] != bvh::no_child && is_apart(a.node->box(slot)))
                open &= ~lane;
        }
        return open;
    }
    [[nodiscard]] float cutoff() const { return boxes_.cutoff; }
    void enter(bvh::Boxes /*a*/, bvh::Boxes /*b*/, int /*depth*/) const {}
    void leaves(std::uint32_t leaf, std::uint32_t /*solid*/) {
        ++scene_.work.leaves;
        out_.push_back(scene_.pair.a.element(leaf, scene_.caps));
    }

private:
    [[nodiscard]] bool is_apart(const bvh::OrientedBox& box) const {
        const auto parts = [&](const Vec3& way, const Vec3& lowest) {
            return glm::dot(way, lowest - box.center) - glm::dot(glm::abs(way * box.axes), box.half_extents) >
                   boxes_.cutoff;
        };
        const auto from_box = [&](const Vec3& point) {
            const Vec3 local = (point - box.center) * box.axes;
            return box.axes * (local - glm::clamp(local, -box.half_extents, box.half_extents));
        };
        // A few steps of Gilbert's method. They start across the box, which is most often flat.
        Vec3 point = middle_;
        Vec3 way = box.axes[2] * std::copysign(1.0, glm::dot(box.axes[2], point - box.center));
        constexpr int most_steps = 3;
        for (int step = 0; step < most_steps; ++step) {
            const Vec3 lowest = scene_.solver.lowest(way);
            if (parts(way, lowest)) return true;
            const Vec3 chord = lowest - point;
            point +=
                chord * std::clamp(glm::dot(box.center - point, chord) / (squared(chord) + 1e-280), 0.0, 1.0);
            const Vec3 offset = from_box(point);
            if (!(glm::length(offset) > boxes_.cutoff)) break;
            way = glm::normalize(offset);
        }
        return false;
    }

    const ConvexScene& scene_;
    std::vector<Element>& out_;
    bvh::GapQuery boxes_ = scene_.pair.gap_query();
    bvh::BoxGaps box_gaps_ = bvh::box_gaps();
    Vec3 middle_ = scene_.pair.b_to_a(scene_.convex.inner_point());
};

}  // namespace

void find_near_leaves(const ConvexScene& scene, std::vector<Element>& out) {
    out.clear();
    NearLeaves policy(scene, out);
    bvh::traverse(scene.pair.a.nodes, scene.pair.b.nodes, policy);
}

Element nearest_piece(const ConvexScene& scene, const Vec3& point) {
    Body body = scene.pair.a;
    body.origin = Vec3(0);
    const FlatBody dot;
    Context context(1000);
    NearestSearch search(context, {.tolerance = 1e-3 * scene.scale, .enough = -infinity});
    search.search(BodyPair(body, {}, dot.body(), {Mat3(1), point}));
    Element piece = body.element(search.nearest().leaf_a, scene.caps);
    if (piece.is_cap()) piece = {&scene.caps.bezier_within(*body.rules, *piece.patch)};
    return piece;
}

}  // namespace sleve::detail
