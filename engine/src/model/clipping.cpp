// A flat face is cut by the planes of the faces that cross it. Each fragment then either bounds the solid or
// is buried, as a whole.
#include "bvh/src/walk.hpp"
#include "enclosure/src/bezier.hpp"
#include "engine/src/model/leaves.hpp"
#include "engine/src/model/overlaps.hpp"
#include "engine/src/model/seams.hpp"
#include "engine/src/model/winding.hpp"

namespace sleve::detail {
namespace {

/// Convex, and anticlockwise about its patch's normal.
using Fragment = std::vector<Vec3>;

Fragment corners_of(const Patch& patch) {
    return {patch.net.point(0), patch.net.point(2), patch.net.point(3), patch.net.point(1)};
}

Vec3 unit_normal_of(const Fragment& quad) {
    return unit_or(glm::cross(quad[2] - quad[0], quad[3] - quad[1]), Vec3(0));
}

class Clipper {
public:
    explicit Clipper(const Model& model)
        : model_(model), body_(model.body), aside_(probe_distance_of(body_)) {}

    void add(const Patch& patch, std::span<const Bounds> zones) {
        const Face& face = body_.face(patch);
        if (face.outward == 0 || patch.net.count != 4) return;
        const Fragment quad = corners_of(patch);
        const Bounds box = box_of(quad);
        if (std::ranges::none_of(zones, [&](const Bounds& zone) { return do_overlap(zone, box); })) return;
        const Vec3 normal = unit_normal_of(quad);
        fragments_.assign(1, quad);
        const auto is_near = [&](const bvh::OrientedBox& other) {
            return do_overlap(box, bounds_of(other, bvh::float_slack * body_.reach));
        };
        bvh::for_each_leaf(body_.nodes, is_near, [&](std::uint32_t leaf) {
            const Patch& other = body_.patches[body_.leaves[leaf].patch];
            if (body_.face(other).outward != 0 && body_.face(other).component != face.component &&
                other.net.count == 4)
                cut_by(corners_of(other), normal, quad[0]);
        });
        for (const Fragment& fragment : fragments_) {
            Vec3 middle{0};
            for (const Vec3& corner : fragment) middle += corner / static_cast<double>(fragment.size());
            if (bounds_solid(face, middle, normal)) continue;
            for (std::size_t k = 2; k < fragment.size(); ++k)
                sum.add(cone_to(fragment[0], fragment[k - 1], fragment[k]), -face.outward);
        }
    }

    Moments sum;

private:
    [[nodiscard]] Bounds box_of(const Fragment& fragment) const {
        return enclosure::padded(enclosure::bounds_of(fragment), aside_);
    }

    void cut_by(const Fragment& other, const Vec3& normal, const Vec3& point) {
        const auto [low, high] =
            std::minmax({glm::dot(normal, other[0] - point), glm::dot(normal, other[1] - point),
                         glm::dot(normal, other[2] - point), glm::dot(normal, other[3] - point)});
        if (low > aside_ || high < -aside_) return;
        const Bounds box = box_of(other);
        if (low < -aside_ || high > aside_) return cut(unit_normal_of(other), other[0], box);
        for (std::size_t k = 0; k < 4; ++k)
            cut(unit_or(glm::cross(normal, other[(k + 1) % 4] - other[k]), Vec3(0)), other[k], box);
    }

    /// Splits the fragments that reach into the box.
    void cut(const Vec3& normal, const Vec3& point, const Bounds& box) {
        const auto height = [&](const Vec3& corner) {
            const double above = glm::dot(normal, corner - point);
            return std::abs(above) <= body_.pad + body_.seam_width ? 0 : above;
        };
        for (std::size_t index = fragments_.size(); index-- > 0;) {
            const Fragment& whole = fragments_[index];
            const auto [lowest, highest] = std::ranges::minmax(whole, {}, height);
            if (height(lowest) >= 0 || height(highest) <= 0 || !do_overlap(box, box_of(whole))) continue;
            std::array<Fragment, 2> halves;
            for (std::size_t k = 0; k < whole.size(); ++k) {
                const Vec3& next = whole[(k + 1) % whole.size()];
                const double from = height(whole[k]);
                const double to = height(next);
                if (from <= 0) halves[0].push_back(whole[k]);
                if (from >= 0) halves[1].push_back(whole[k]);
                if (from * to >= 0) continue;
                for (Fragment& half : halves) half.push_back(glm::mix(whole[k], next, from / (from - to)));
            }
            fragments_[index] = std::move(halves[0]);
            fragments_.push_back(std::move(halves[1]));
        }
    }

    /// Whether the solid is behind the face here and not ahead. Of flush faces, the lowest component's stands
    /// for all.
    bool bounds_solid(const Face& face, const Vec3& point, const Vec3& normal) {
        const FaceFilter others = [&](const Face& other) {
            return other.outward != 0 && other.component != face.component;
        };
        for (std::size_t ahead = 0; ahead < 2; ++ahead) {
            const Vec3 probe = point + (ahead == 1 ? aside_ : -aside_) * face.outward * normal;
            const auto found = surface_windings(model_, probe, context_, &others).windings;
            std::vector<Winding>& side = sides_[ahead];
            side.assign(found.begin(), found.end());
            if ((ahead == 1) == model_.components[face.component].is_cavity)
                side.push_back({face.component, 1});
            if (is_solid_within(model_, side) == (ahead == 1)) return false;
            std::erase_if(side, [&](const Winding& winding) { return winding.owner >= face.component; });
            std::ranges::sort(side, {}, &Winding::owner);
        }
        return std::ranges::equal(sides_[0], sides_[1], {}, &Winding::owner, &Winding::owner);
    }

    const Model& model_;
    const Body& body_;
    double aside_;
    Context context_{0};
    std::vector<Fragment> fragments_;
    std::array<std::vector<Winding>, 2> sides_;
};

}  // namespace

Moments correction_by_clipping(const Model& model, std::span<const Bounds> zones) {
    Clipper clipper(model);
    for (const Patch& patch : model.patches) clipper.add(patch, zones);
    return clipper.sum;
}

}  // namespace sleve::detail
