#include "engine/src/meshing/cover.hpp"

namespace sleve::detail::meshing {
namespace {

Vec3 farthest_corner(const Bounds& box, const Vec3& direction) {
    return {direction.x > 0 ? box.max.x : box.min.x, direction.y > 0 ? box.max.y : box.min.y,
            direction.z > 0 ? box.max.z : box.min.z};
}

/// Up to three points, and the point of their hull that is nearest zero.
struct Simplex {
    std::array<Vec3, 3> points;
    std::size_t size;
    Vec3 nearest;

    /// The nearest of the points, edges and triangles that `added` makes with these.
    [[nodiscard]] Simplex with(const Vec3& added) const {
        Simplex best{{added}, 1, added};
        const auto consider = [&](const Simplex& other) {
            if (squared(other.nearest) < squared(best.nearest)) best = other;
        };
        for (std::size_t i = 0; i < size; ++i) {
            const Vec3 edge = points[i] - added;
            const double along = -glm::dot(added, edge);
            if (along > 0 && along < squared(edge))
                consider({{added, points[i]}, 2, added + along / squared(edge) * edge});
            for (std::size_t j = 0; j < i; ++j) {
                const Vec3 normal = unit_or(glm::cross(edge, points[j] - added), Vec3(0));
                const auto is_left = [&](const Vec3& from, const Vec3& to) {
                    return glm::dot(glm::cross(from, to - from), normal) > 0;
                };
                if (is_left(added, points[i]) && is_left(points[i], points[j]) && is_left(points[j], added))
                    consider({{added, points[i], points[j]}, 3, glm::dot(added, normal) * normal});
            }
        }
        return best;
    }
};

}  // namespace

Cover::Cover(Bound bound, const Element& element, const Frame& placement) : frame_(placement) {
    if (element.is_cap() && bound == Bound::shell) {
        cap_ = &element.net();
        return;
    }
    is_one_box_ = bound != Bound::shell;
    Mat3 axes(1);
    if (element.is_cap()) {
        const Net& cap = element.net();
        if (bound == Bound::obb)
            axes = Facet{{cap.point(0), cap.point(1), cap.point(2), cap.point(3)}}.axes();
        boxes_[0] = cap_bounds(cap, Vec3(0), axes);
    } else {
        const WeightedNet net = net_of(element);
        if (bound != Bound::aabb) axes = net.corners().axes();
        if (is_one_box_) {
            boxes_[0] = net.bounds(axes);
        } else {
            fit_shell(net, axes);
        }
    }
    frame_.rotation = placement.rotation * axes;
}

/// At each parameter the element is the facet plus a blend of four boxes, with the facet's own bilinear
/// weights. So it is in the hull of those boxes, each moved to its place on the facet.
void Cover::fit_shell(const WeightedNet& net, const Mat3& axes) {
    rows_ = net.degree(0) > 0 ? segments : 1;
    columns_ = net.degree(1) > 0 ? segments : 1;
    const Facet base = net.corners();
    const WeightedNet deviation = net.minus(base);
    boxes_ = enclosure::box_grid<segments>(deviation, axes);
    // The slefes' sums round by less than this share of the deviation, at any degree.
    constexpr double rounding_share = 1e-9;
    const double rounding = rounding_share * enclosure::magnitude(deviation.bounds(axes));
    for (int k = 0; k < enclosure::count_of(boxes_); ++k) {
        const Vec3 place = base.at(Vec2(k / (segments + 1), k % (segments + 1)) / double{segments}) * axes;
        Bounds& box = boxes_[to_size(k)];
        box = enclosure::padded({place + box.min, place + box.max}, rounding);
    }
}

int Cover::cell_at(const Vec2& share) const {
    return std::min(rows_ - 1, static_cast<int>(share.x * rows_)) * columns_ +
           std::min(columns_ - 1, static_cast<int>(share.y * columns_));
}

Vec3 Cover::support(int cell, const Vec3& direction) const {
    const Vec3 local = frame_.unturn(direction);
    if (is_one_box_) return frame_(farthest_corner(boxes_[0], local));
    const int first = cell / columns_ * (segments + 1) + cell % columns_;
    const auto candidate = [&](int k) {
        if (cap_ != nullptr) return cap_->point(k);
        return farthest_corner(boxes_[to_size(first + k / 2 * (segments + 1) + k % 2)], local);
    };
    Vec3 best = candidate(0);
    for (int k = 1; k < (cap_ != nullptr ? cap_->count : 4); ++k) {
        if (const Vec3 point = candidate(k); glm::dot(point - best, local) > 0) best = point;
    }
    return frame_(best);
}

/// Gilbert, Johnson and Keerthi's iteration. It only proposes directions: the proof is the gap along one.
bool cells_are_apart(const Cover& a, int cell_a, const Cover& b, int cell_b, const Vec3& start,
                     double needed) {
    constexpr int most_steps = 12;
    Simplex simplex{{}, 0, Vec3(0)};
    Vec3 direction = start;
    double distance = infinity;
    for (int step = 0; step < most_steps; ++step) {
        const Vec3 offset = b.support(cell_b, -direction) - a.support(cell_a, direction);
        if (glm::dot(offset, direction) > needed) return true;
        simplex = simplex.with(offset);
        const double nearer = glm::length(simplex.nearest);
        if (!(nearer > std::max(needed, enclosure::least_length) && nearer < distance)) return false;
        distance = nearer;
        direction = simplex.nearest / nearer;
    }
    return false;
}

}  // namespace sleve::detail::meshing
