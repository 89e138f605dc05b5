#include "engine/src/convex/neighbours.hpp"

#include "engine/src/model/seams.hpp"

namespace sleve::detail {
namespace {

/// Only for a cage's patches, which are not rational.
Bounds bounds_of(const Net& net) {
    Bounds bounds{net.point(0), net.point(0)};
    for (int k = 1; k < net.count; ++k)
        bounds = {glm::min(bounds.min, net.point(k)), glm::max(bounds.max, net.point(k))};
    return bounds;
}

class OnwardSearch {
public:
    OnwardSearch(const ConvexScene& scene, const Touch& touch, double least_slope, std::vector<Onward>& out)
        : scene_(scene), touch_(touch), least_slope_(least_slope), out_(out) {}

    void visit(const bvh::Node& node) {
        const glm::vec3 point{touch_.on_a};
        const auto slack = static_cast<float>(seam_ + bvh::float_slack * scene_.pair.a.reach);
        float outside[4]{};
        for (int k = 0; k < 3; ++k) {
            for (int slot = 0; slot < 4; ++slot) {
                float along = 0;
                for (int x = 0; x < 3; ++x)
                    along += node.axis[k][x][slot] * (point[x] - node.center[x][slot]);
                outside[slot] = std::max(outside[slot], std::abs(along) - node.half_extent[k][slot]);
            }
        }
        for (int slot = 0; slot < node.slots(); ++slot) {
            if (outside[slot] > slack) continue;
            const std::int32_t child = node.child[slot];
            child >= 0 ? visit(scene_.pair.a.nodes[child])
                       : visit(scene_.pair.a.piece(static_cast<std::uint32_t>(~child), scene_.caps));
        }
    }

private:
    void visit(const Piece& piece) {
        if (!piece.is_cap()) {
            if (piece.patch != touch_.piece.patch || piece.rect.from != touch_.piece.rect.from) offer(piece);
            return;
        }
        if (piece.patch->level >= deepest_level || girth_of(*piece.patch) < tip_) return;
        for (const Patch& child : scene_.caps.children(*scene_.pair.a.rules, *piece.patch)) {
            const Bounds bounds = bounds_of(child.net);
            if (glm::clamp(touch_.on_a, bounds.min - seam_, bounds.max + seam_) == touch_.on_a)
                visit({&child});
        }
    }

    void offer(const Piece& piece) {
        Onward best{piece,
                    piece.patch == touch_.piece.patch ? piece.rect.clamp(touch_.at) : piece.rect.middle(),
                    Vec3(0)};
        const Jet jet = project(scene_.simd, piece, touch_.on_a, seam_ / 4, best.at);
        if (squared(jet.p - touch_.on_a) > seam_ * seam_) return;
        double steepest = least_slope_;
        for (int k = 0; k < 2; ++k) {
            const Vec3& tangent = k == 0 ? jet.u : jet.v;
            const double speed = glm::length(tangent);
            const double rise = glm::dot(touch_.pull, tangent);
            const double room = rise > 0 ? piece.rect.to[k] - best.at[k] : best.at[k] - piece.rect.from[k];
            if (room * speed <= 4 * seam_ || std::abs(rise) <= steepest * speed) continue;
            steepest = std::abs(rise) / speed;
            best.tangent = tangent / std::copysign(speed, rise);
        }
        if (steepest > least_slope_) out_.push_back(best);
    }

    const ConvexScene& scene_;
    const Touch& touch_;
    double least_slope_;
    std::vector<Onward>& out_;
    /// Patches that are welded into one surface may be this far apart.
    double seam_ = 2 * weld_distance * scene_.pair.a.reach + 4 * scene_.pair.a.pad;
    /// A cap this small counts as its tip.
    double tip_ = std::max(std::min(scene_.tolerance, 1e-6 * scene_.scale), 256 * seam_);
};

}  // namespace

void ways_onward(const ConvexScene& scene, const Touch& touch, double least_slope, std::vector<Onward>& out) {
    out.clear();
    if (!touch.is_at_side()) return;
    OnwardSearch(scene, touch, least_slope, out).visit(scene.pair.a.nodes[0]);
    std::sort(out.begin(), out.end(), [&](const Onward& a, const Onward& b) {
        return glm::dot(touch.pull, a.tangent) > glm::dot(touch.pull, b.tangent);
    });
}

double girth_of(const Patch& patch) {
    const Bounds bounds = bounds_of(patch.net);
    return glm::distance(bounds.min, bounds.max);
}

}  // namespace sleve::detail
