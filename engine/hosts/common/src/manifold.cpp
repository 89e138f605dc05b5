#include "engine/hosts/common/src/manifold.hpp"

namespace sleve::hosts {
namespace {

/// A contact with a new id still bears an old one's load if it is this near, by `unlikeness`.
constexpr double same_contact = 0.1;

/// Adds the share of the pair's size between two contacts to the angle between their normals.
double unlikeness(const Vec3& offset, const Vec3& normal, const Vec3& other_normal, double size) {
    return glm::length(offset) / size + glm::distance(normal, other_normal);
}

}  // namespace

void reduce(std::vector<SolverPoint>& points, std::size_t count, double size) {
    if (points.size() <= count) return;
    const auto end_gap = [](const SolverPoint& point) {
        return point.distance - point.push - point.approach;
    };
    std::iter_swap(points.begin(), std::ranges::min_element(points, {}, end_gap));
    const auto last = points.begin() + static_cast<std::ptrdiff_t>(count);
    for (auto next = points.begin() + 1; next < last; ++next) {
        const auto novelty = [&](const SolverPoint& point) {
            double least = std::numeric_limits<double>::infinity();
            for (auto kept = points.begin(); kept != next; ++kept)
                least =
                    std::min(least, unlikeness(point.on[0] - kept->on[0], point.normal, kept->normal, size));
            return least - std::max(0.0, end_gap(point)) / size;
        };
        std::iter_swap(next, std::ranges::max_element(next, points.end(), {}, novelty));
    }
    points.resize(count);
}

void History::carry_over(std::vector<SolverPoint>& points, const Pose& frame, double size) {
    for (SolverPoint& point : points) {
        const auto mark = std::ranges::find(marks_, point.id, &Mark::id);
        if (point.id == 0 || mark == marks_.end()) continue;
        point.previous = static_cast<int>(mark - marks_.begin());
        mark->id = 0;
    }
    // Ids do not outlive a refit, or the host's triangles being gathered again.
    for (Mark& mark : marks_) {
        if (mark.id == 0) continue;
        SolverPoint* heir = nullptr;
        double least = same_contact;
        const Vec3 place = to_world(frame, mark.local_point);
        for (SolverPoint& point : points) {
            if (point.id == 0 || point.previous >= 0) continue;
            const double apart = unlikeness(point.on[0] - place, point.normal, mark.normal, size);
            if (apart >= least) continue;
            least = apart;
            heir = &point;
        }
        if (heir != nullptr) heir->previous = static_cast<int>(&mark - marks_.data());
    }
    std::ranges::sort(points, {}, [](const SolverPoint& point) {
        return std::pair(static_cast<unsigned>(point.previous), point.distance);
    });
    marks_.clear();
    for (const SolverPoint& point : points)
        marks_.push_back({point.id, to_local(frame, point.on[0]), point.normal});
}

}  // namespace sleve::hosts
