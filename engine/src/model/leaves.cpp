#include "engine/src/model/leaves.hpp"

#include "bvh/src/walk.hpp"
#include "engine/src/geometry/caps.hpp"

namespace sleve::detail {
namespace {

/// At a high valence a cap holds more points than this, and shrinks too slowly to repay splitting.
constexpr int many_points = 100;

Mat3 axes_of(const Jet& jet, const Vec2& size) {
    const Vec3 along_u = jet.u * size.x;
    const Vec3 along_v = jet.v * size.y;
    const Vec3 first = unit_or(squared(along_u) > squared(along_v) ? along_u : along_v, {1, 0, 0});
    // A curve lies nearly in its osculating plane.
    const Vec3 rough = glm::cross(jet.u, squared(jet.v) > 0 ? jet.v : jet.uu);
    const Mat3 around = frame_around(first);
    const Vec3 normal =
        unit_or(glm::dot(rough, around[0]) * around[0] + glm::dot(rough, around[1]) * around[1], around[1]);
    return {first, glm::cross(normal, first), normal};
}

/// Fits boxes to pieces. A box's last axis is the piece's normal.
class BoxFitter {
public:
    BoxFitter(const Body& body, CapStore& caps) : body_(body), caps_(caps) {}

    [[nodiscard]] CapStore& caps() const { return caps_; }

    [[nodiscard]] bvh::OrientedBox fit(const Element& piece) const {
        const Mat3 axes = axes_of(simd_.jet(piece.net(), piece.rect.middle()), piece.rect.size());
        constexpr int rounds_inside = 2;
        const Bounds extents = extents_of(piece, axes, rounds_inside);
        return {axes * ((extents.min + extents.max) / 2.0), axes, glm::abs(extents.max - extents.min) / 2.0};
    }

private:
    /// A cap's hull is ten times thicker than its surface, so this looks some rounds inside.
    [[nodiscard]] Bounds extents_of(const Element& piece, const Mat3& axes, int rounds) const {
        if (!piece.is_cap()) return simd_.extents(piece.net(), piece.rect, axes);
        Bounds all{Vec3(infinity), Vec3(-infinity)};
        const auto add = [&](const Bounds& part) {
            all = {glm::min(all.min, part.min), glm::max(all.max, part.max)};
        };
        if (rounds > 0 && piece.net().count <= many_points) {
            for (const Patch& child : caps_.children(*body_.rules, *piece.patch))
                add(extents_of({&child}, axes, rounds - 1));
            return all;
        }
        for (int k = 0; k < piece.net().count; ++k) {
            const Vec3 point = piece.net().point(k) * axes;
            add({point, point});
        }
        return all;
    }

    const Body& body_;
    const Kernels& simd_ = kernels();
    CapStore& caps_;
};

class LeafCutter {
public:
    LeafCutter(const Body& body, CapStore& caps, std::size_t patches, double scale)
        : body_(body), fitter_(body, caps), thickness_(leaf_thickness * scale) {
        // Many wild patches must not give an endless tree.
        constexpr std::size_t ample_leaves = 1U << 17U;
        while (patches << most_levels_ < ample_leaves) ++most_levels_;
    }

    void cut(const Patch& patch, const Leaf& leaf, unsigned rounds, std::vector<Leaf>& out) const {
        if (!patch.is_cap()) {
            cut_bezier(patch, leaf, out);
            return;
        }
        constexpr unsigned most_rounds = 32 / Leaf::step_bits;

        if (rounds == most_rounds || static_cast<int>(rounds) >= most_levels_ ||
            patch.net.count > many_points || 2 * fitter_.fit({&patch}).half_extents.z <= thickness_) {
            out.push_back(leaf);
            return;
        }
        std::uint32_t step = 0;
        for (const Patch& child : fitter_.caps().children(*body_.rules, patch)) {
            cut(child, {leaf.patch, leaf.path | ++step << rounds * Leaf::step_bits}, rounds + 1, out);
        }
    }

private:
    void cut_bezier(const Patch& patch, const Leaf& leaf, std::vector<Leaf>& out) const {
        const int direction = direction_to_cut({&patch, leaf.rect()});
        const auto side = static_cast<std::size_t>(direction);
        constexpr int most_levels_in_a_direction = 8;
        if (direction < 0 || leaf.level[side] == most_levels_in_a_direction ||
            leaf.level[0] + leaf.level[1] >= most_levels_) {
            out.push_back(leaf);
            return;
        }
        for (int which = 0; which < 2; ++which) {
            Leaf half = leaf;
            ++half.level[side];
            half.index[side] = static_cast<std::uint8_t>(2 * leaf.index[side] + which);
            cut_bezier(patch, half, out);
        }
    }

    [[nodiscard]] int direction_to_cut(const Element& piece) const {
        const Net& net = piece.net();
        const bvh::OrientedBox box = fitter_.fit(piece);
        const double half =
            net.is_surface() ? box.half_extents.z : std::max(box.half_extents.y, box.half_extents.z);
        if (2 * half <= thickness_) return -1;
        const Vec2 bend = simd_.bend(net, piece.rect, box.axes[2]);
        if (!net.is_surface()) return 0;
        // A twisted piece bends in neither direction, so length breaks ties.
        const Jet jet = simd_.jet(net, piece.rect.middle());
        const Vec2 length = Vec2(glm::length(jet.u), glm::length(jet.v)) * piece.rect.size();
        const Vec2 score = bend + length * (0.2 * half / (length.x + length.y + 1e-100));
        return score.y > score.x ? 1 : 0;
    }

    const Body& body_;
    BoxFitter fitter_;
    const Kernels& simd_ = kernels();
    double thickness_;
    int most_levels_ = 2;
};

/// Finds how far a body reaches along a direction, by branch and bound.
class ExtentSearch {
public:
    ExtentSearch(Context& context, const Body& body, const Vec3& direction, double slack)
        : context_(context), body_(body), direction_(direction), slack_(slack) {}

    Extent run() {
        bvh::walk(body_.nodes, *this);
        return {farthest_, std::max(proved_, reached_) + body_.pad};
    }

    /// The walk takes the lowest first, so heights are negated.
    unsigned test(const bvh::Node& node, bvh::Slots& out) const {
        for (int slot = 0; slot < 4; ++slot) {
            const bvh::OrientedBox box = node.box(slot);
            const double top = glm::dot(direction_, box.center) + box.reach_along(direction_);
            // The second share of slack covers rounding this and the cutoff to floats.
            out.lower[slot] = out.key[slot] =
                -static_cast<float>(top + body_.radius + 2 * bvh::float_slack * body_.reach);
        }
        return 15;
    }
    [[nodiscard]] float cutoff() const { return -static_cast<float>(std::max(reached_, proved_)); }
    void leaf(std::uint32_t index, float /*lower*/) { refine(body_.element(index, context_.caps), 0); }

private:
    void refine(const Element& piece, int depth) {
        const double radius = body_.radius_of(piece);
        const double bound = piece.support_bound(simd_, direction_) + radius;
        if (!piece.is_cap() && bound > reached_ + slack_) {
            const Jet jet = simd_.jet(piece.net(), piece.rect.middle());
            const Vec2 slope{glm::dot(direction_, jet.u), glm::dot(direction_, jet.v)};
            const Vec3 corner = simd_.jet(piece.net(), piece.rect.at(glm::step(Vec2(0), slope))).p;
            for (const Vec3& point : {jet.p, corner}) {
                const double height = glm::dot(direction_, point) + radius;
                if (height > reached_) farthest_ = point + (radius - body_.radius) * direction_;
                reached_ = std::max(reached_, height);
            }
        }
        constexpr int deepest = 40;
        if (bound <= std::max(reached_ + slack_, proved_) || depth == deepest || !context_.spend()) {
            proved_ = std::max(proved_, bound);
        } else if (piece.is_cap()) {
            context_.caps.for_each_child(*body_.rules, *piece.patch,
                                         [&](const Patch& child) { refine({&child}, depth + 1); });
        } else {
            const Vec2 bend = simd_.bend(piece.net(), piece.rect, direction_);
            for (int which = 0; which < 2; ++which)
                refine(piece.half(bend.y > bend.x ? 1 : 0, which), depth + 1);
        }
    }

    Context& context_;
    const Body& body_;
    const Kernels& simd_ = context_.simd;
    Vec3 direction_;
    double slack_;
    Vec3 farthest_{0};
    double reached_ = -infinity;
    double proved_ = -infinity;
};

}  // namespace

std::vector<Leaf> cut_leaves(const Body& body, std::size_t patches, double scale) {
    std::vector<Leaf> leaves;
    CapStore caps;
    for (std::uint32_t patch = 0; patch < patches; ++patch) {
        LeafCutter(body, caps, patches, scale).cut(body.patches[patch], {patch}, 0, leaves);
        caps.clear();
    }
    return leaves;
}

std::vector<bvh::OrientedBox> leaf_boxes(const Body& body, std::size_t count) {
    std::vector<bvh::OrientedBox> boxes(count);
    // A batch shares its caps' children, and then gives their memory back.
    constexpr std::uint32_t batch = 1024;
    CapStore caps;
    const BoxFitter fitter(body, caps);
    for (std::uint32_t first = 0; first < count; first += batch) {
        caps.clear();
        for (std::uint32_t leaf = first; leaf < std::min<std::size_t>(count, first + batch); ++leaf) {
            const Element piece = body.element(leaf, fitter.caps());
            boxes[leaf] = fitter.fit(piece);
            boxes[leaf].half_extents += body.radius_of(piece) - body.radius + body.pad;
        }
    }
    return boxes;
}

bvh::OrientedBox box_around(const Body& body, const Element& piece, CapStore& caps) {
    return BoxFitter(body, caps).fit(piece);
}

Extent extent_of(Context& context, const Body& body, const Vec3& direction, double slack) {
    return ExtentSearch(context, body, direction, slack).run();
}

Bounds tight_bounds(const Body& body, double slack) {
    Bounds bounds;
    Workspace workspace;
    Context context(workspace, std::numeric_limits<std::int64_t>::max());
    for (int k = 0; k < 3; ++k) {
        Vec3 axis{0};
        axis[k] = 1;
        bounds.min[k] =
            std::nextafter(body.origin[k] - extent_of(context, body, -axis, slack).bound, -infinity);
        bounds.max[k] =
            std::nextafter(body.origin[k] + extent_of(context, body, axis, slack).bound, infinity);
    }
    return bounds;
}

}  // namespace sleve::detail
