#include "enclosure/src/clearance.hpp"

namespace sleve::enclosure {
namespace {

Bounds box_product(const Bounds& a, const Bounds& b) {
    const std::array products{a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max};
    return bounds_of(products);
}

Bounds box_cross(const Bounds& a, const Bounds& b) {
    const auto next = [](const Bounds& box) {
        return Bounds{{box.min.y, box.min.z, box.min.x}, {box.max.y, box.max.z, box.max.x}};
    };
    const Bounds plus = box_product(a, next(b));
    const Bounds minus = box_product(next(a), b);
    return next({plus.min - minus.max, plus.max - minus.min});
}

bool never_opposed(const Bounds& a, const Bounds& b) {
    const Vec3 least = box_product(a, b).min;
    return least.x + least.y + least.z >= 0;
}

}  // namespace

ClearanceProof::ClearanceProof(const WeightedNet& net, double rounding, double play)
    : net_(net), play_(rounding + play) {
    const Facet facet = net.corners();
    const Vec3 u = facet.side(0);
    const Vec3 v = facet.side(1);
    const double area = glm::length(glm::cross(u, v));
    has_area_ = area > sliver_sine * glm::length(u) * glm::length(v) + 1 / (largest_input * largest_input);
    if (!has_area_) return;
    const Vec3 normal = glm::cross(u, v) / area;
    axes_ = {glm::cross(v, normal) / area, glm::cross(normal, u) / area, normal};
    growth_ = {glm::length(axes_[0]), glm::length(axes_[1]), 1};
    slopes_ = {slope_box(0, rounding), slope_box(1, rounding)};
    normals_ = box_cross(slopes_[0], slopes_[1]);
    const Vec3 origin = facet.at(Vec2(0.5)) - (u + v) / 2.0;
    plane_ = {{origin, origin + v, origin + u, origin + u + v}};
    bulge_ = net.minus(plane_).bounds(axes_);
}

Bounds ClearanceProof::slope_box(int direction, double rounding) const {
    // For S = P / w, the derivative is (P' - S w') / w. Measuring from the middle keeps S small.
    const Vec3 middle = net_.corners().at(Vec2(0.5));
    Bounds extent;
    if (net_.is_rational()) {
        extent = net_.bounds(axes_);
        extent = {extent.min - middle * axes_, extent.max - middle * axes_};
    }
    constexpr double endless = std::numeric_limits<double>::infinity();
    Bounds box{Vec3(endless), Vec3(-endless)};
    for (int line = 0; line <= net_.degree(1 - direction); ++line) {
        for (int k = 0; k < net_.degree(direction); ++k) {
            const int index = line * net_.stride(1 - direction) + k * net_.stride(direction);
            const Homogeneous step = net_[index + net_.stride(direction)] - net_[index];
            const Vec3 leg = (Vec3(step) - step.w * middle) * axes_;
            const std::array ends{leg - step.w * extent.min, leg - step.w * extent.max};
            box = joined(box, bounds_of(ends));
        }
    }
    const double degree = net_.degree(direction);
    const Vec2 weights = net_.is_rational() ? net_.weight_range() : Vec2(1);
    box = box_product(box, {Vec3(degree / weights.y), Vec3(degree / weights.x)});
    const Vec3 margin = 2 * degree * rounding * growth_;
    return {box.min - margin, box.max + margin};
}

bool ClearanceProof::holds(const Facet& sheet, const std::array<Vec3, 2>& slopes, double side,
                           std::span<const Vec2> region) const {
    if (!has_area_) return false;
    const Bounds sheet_u{slopes[0] * axes_, slopes[0] * axes_};
    const Bounds sheet_v{slopes[1] * axes_, slopes[1] * axes_};
    const Bounds first = box_cross(slopes_[0], sheet_v);
    const Bounds second = box_cross(sheet_u, slopes_[1]);
    const Bounds mixed{first.min + second.min, first.max + second.max};
    const Bounds sheet_normal = box_cross(sheet_u, sheet_v);
    // `away` holds S - T.
    const auto is_clear = [&](const Bounds& away) {
        const Vec3 play = play_ * growth_;
        const Bounds offset =
            side > 0 ? Bounds{-away.max - play, play - away.min} : Bounds{away.min - play, away.max + play};
        return offset.min.z > 0 && never_opposed(normals_, offset) && never_opposed(mixed, offset) &&
               never_opposed(sheet_normal, offset);
    };
    // The determinants are linear in the offset, and the gap between two planes is extreme at a corner.
    const auto is_clear_at = [&](const Vec2& place) {
        const Vec3 gap = (plane_.at(place) - sheet.at(place)) * axes_;
        return is_clear({gap + bulge_.min, gap + bulge_.max});
    };
    return std::ranges::all_of(region, is_clear_at) || is_clear(net_.minus(sheet).bounds(axes_));
}

}  // namespace sleve::enclosure
