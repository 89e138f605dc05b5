#include "engine/src/convex/neighbours.hpp"

#include "engine/src/contact/scene.hpp"
#include "engine/src/geometry/normal.hpp"
#include "engine/src/model/seams.hpp"

namespace sleve::detail {
namespace {

/// Only for a cage's patches, which are not rational.
Bounds bounds_of(const Net& net) {
    Bounds bounds;
    for (int axis = 0; axis < 3; ++axis) {
        const double* values = net.plane(axis);
        double low = values[0];
        double high = low;
        for (int k = 1; k < net.count; ++k) {
            low = std::min(low, values[k]);
            high = std::max(high, values[k]);
        }
        bounds.min[axis] = low;
        bounds.max[axis] = high;
    }
    return bounds;
}

class OnwardSearch {
public:
    OnwardSearch(const ConvexScene& scene, const Touch& touch, double least_slope, std::vector<Onward>& out)
        : scene_(scene), touch_(touch), least_slope_(least_slope), out_(out) {}

    void run() {
        visit(scene_.pair.a.nodes[0]);
        if (!is_at_tip_) return;
        is_jumping_ = true;
        seam_ = tip_;
        visit(scene_.pair.a.nodes[0]);
    }

private:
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
                       : visit(scene_.pair.a.element(static_cast<std::uint32_t>(~child), scene_.caps));
        }
    }

    void visit(const Element& piece) {
        if (!piece.is_cap()) {
            if (piece.patch != touch_.piece.patch || piece.rect.from != touch_.piece.rect.from)
                is_jumping_ ? offer_across_tip(piece) : offer(piece);
            return;
        }
        if (piece.patch->level >= deepest_level ||
            (piece.patch->level > 4 && girth_of(*piece.patch) < tip_)) {
            is_at_tip_ = true;
            return;
        }
        for (const Patch& child : scene_.caps.children(*scene_.pair.a.rules, *piece.patch)) {
            const Bounds bounds = bounds_of(child.net);
            if (glm::clamp(touch_.on_a, bounds.min - seam_, bounds.max + seam_) == touch_.on_a)
                visit({&child});
        }
    }

    void offer(const Element& piece) {
        Onward best{piece,
                    piece.patch == touch_.piece.patch ? piece.rect.clamp(touch_.at) : piece.rect.middle(),
                    Vec3(0)};
        const Jet jet = project(scene_.simd, piece, touch_.on_a, seam_ / 4, best.at);
        if (squared(jet.p - touch_.on_a) > seam_ * seam_) return;
        double steepest = least_slope_;
        for (int k = 0; k < 2; ++k) {
            const Vec3& tangent = k == 0 ? jet.u : jet.v;
            const double speed = glm::length(tangent);
            for (const double side : {piece.rect.from[k], piece.rect.to[k]}) {
                const double room = side - best.at[k];
                if (std::abs(room) * speed <= 4 * seam_) continue;
                const Vec3 way = tangent / std::copysign(speed, room);
                if (glm::dot(touch_.pull, way) <= steepest) continue;
                steepest = glm::dot(touch_.pull, way);
                best.tangent = way;
            }
        }
        if (steepest > least_slope_) out_.push_back(best);
    }

    /// The rings round an extraordinary point never end, so the last leaves a hole, which is jumped.
    void offer_across_tip(const Element& piece) {
        const Vec2 at = piece.rect.middle();
        const Vec3 offset = scene_.simd.jet(piece.net(), at).p - touch_.on_a;
        const Vec3 way = unit_or(offset, Vec3(0));
        if (glm::length(offset) < 4 * tip_ && glm::dot(touch_.pull, way) > least_slope_)
            out_.push_back({piece, at, way});
    }

    const ConvexScene& scene_;
    const Touch& touch_;
    double least_slope_;
    std::vector<Onward>& out_;
    /// Patches that are welded into one surface may be this far apart.
    double seam_ = 2 * weld_distance * scene_.pair.a.reach + 4 * scene_.pair.a.pad;
    /// A cap this small counts as its tip.
    double tip_ = std::max(std::min(scene_.tolerance, 1e-6 * scene_.scale), 256 * seam_);
    bool is_at_tip_ = false;
    bool is_jumping_ = false;
};

}  // namespace

void ways_onward(const ConvexScene& scene, const Touch& touch, double least_slope, std::vector<Onward>& out) {
    out.clear();
    if (!touch.is_at_side()) return;
    OnwardSearch(scene, touch, least_slope, out).run();
    std::sort(out.begin(), out.end(), [&](const Onward& a, const Onward& b) {
        return glm::dot(touch.pull, a.tangent) > glm::dot(touch.pull, b.tangent);
    });
}

Touch slide_over_seams(const ConvexScene& scene, const Touch& from, const Vec3& normal, const Vec3& tilt) {
    thread_local std::vector<Onward> onward;
    // Under a new normal the piece may be out of line with the solid, and then coming into line counts most.
    const auto stray = [&](const Touch& touch) {
        return std::max(0.0, glm::length(glm::cross(normal, touch.on_b - touch.on_a)) - 1e-4 * scene.scale);
    };
    const auto slid = [&](const Element& piece, const Vec2& at) {
        ++scene.work.pieces;
        return scene.solver.slide(piece, at, normal, tilt);
    };
    Touch best = slid(from.piece, from.at);
    const auto improves = [&](const Onward& way) {
        const Touch next = slid(way.piece, way.at);
        const double gain =
            best.gap - next.gap + glm::dot(tilt, next.on_a - best.on_a) + 1e3 * (stray(best) - stray(next));
        if (!(gain > 1e-10 * scene.scale)) return false;
        best = next;
        return true;
    };
    for (bool has_moved = true; has_moved && !scene.ran_out();) {
        ways_onward(scene, best, std::max(glm::length(tilt) / 64, 1e-7), onward);
        const Net& net = best.piece.net();
        const Vec3 face =
            net.is_surface() && !onward.empty() ? surface_normal(scene.simd, net, best.at) : normal;
        const Vec3 up = glm::dot(face, normal) < 0 ? -face : face;
        has_moved = std::any_of(onward.begin(), onward.end(), [&](const Onward& next) {
            const bool is_wall = glm::dot(next.tangent, up) > 4 * level_slope;
            return !is_wall && improves(next);
        });
    }
    return stray(best) == 0 ? best : from;
}

std::optional<Touch> settle_over_seams(const ConvexScene& scene, Touch touch) {
    thread_local std::vector<Onward> onward;
    constexpr int most_rounds = 16;
    for (int round = 0; round < most_rounds; ++round) {
        // The true normal stands square on every way onward.
        touch.pull = glm::normalize(touch.pull);
        Vec3 first{0};
        for (int count = 0; count < 2; ++count) {
            ways_onward(scene, touch, 1e-7, onward);
            if (onward.empty()) break;
            first = unit_or(onward[0].tangent - glm::dot(onward[0].tangent, first) * first, Vec3(0));
            touch.pull = unit_or(touch.pull - glm::dot(touch.pull, first) * first, touch.pull);
        }
        const Vec3 normal = touch.pull;
        if (round > 0 && glm::distance(normal, touch.normal) < 1e-4) return touch;
        touch = slide_over_seams(scene, touch, normal, Vec3(0));
        if (touch.normal != normal) return std::nullopt;
    }
    // It converges slowly when the depth nears the radius of curvature, and any way out will do there.
    return touch.gap < -0.02 * scene.scale ? std::optional(touch) : std::nullopt;
}

double girth_of(const Patch& patch) {
    const Bounds bounds = bounds_of(patch.net);
    return glm::distance(bounds.min, bounds.max);
}

}  // namespace sleve::detail
