#include "tests/intersect/checks.hpp"

#include "engine/src/query/intersect/offset_surface.hpp"

#include <catch2/catch.hpp>

namespace sleve::test {
namespace {

/// How far the reported points are from the shape, at worst.
double worst_distance(const Intersection& found, const Shape& shape, const Pose& pose, double tolerance) {
    static const Shape dot(Sphere{Vec3(0), 0});
    const bool has_radius = detail::has_radius(shape);
    double worst = 0;
    const auto check = [&](const Vec3& point) {
        // Proving a lower bound this small is slow, and a point that touches needs none.
        const bool touches =
            !has_radius && distance(shape, pose, dot, {point}, {.tolerance = tolerance}).upper <= tolerance;
        if (!touches)
            worst = std::max(worst, closest(shape, pose, point, {.tolerance = tolerance / 4}).lower);
    };
    for (const Hit& hit : found.hits) check(hit.point);
    for (const Hit& hit : found.coincident) check(hit.point);
    for (const Overlap& overlap : found.overlaps) {
        check(overlap.from.point);
        check(overlap.to.point);
    }
    for (const std::vector<Vec3>& line : found.polylines) {
        for (std::size_t k = 1; k < line.size(); k += 1 + line.size() / 40)
            check((line[k - 1] + line[k]) / 2.0);
    }
    return worst;
}

}  // namespace

std::string Found::summary() const {
    const auto loops = static_cast<std::size_t>(
        std::count_if(polylines.begin(), polylines.end(),
                      [](const std::vector<Vec3>& line) { return line.front() == line.back(); }));
    std::string text;
    for (const auto& [count, name] : {std::pair{hits.size(), " hits"},
                                      {overlaps.size(), " overlaps"},
                                      {loops, " loops"},
                                      {polylines.size() - loops, " lines"},
                                      {coincident.size(), " areas"}}) {
        if (count > 0) text.append(text.empty() ? "" : ", ").append(std::to_string(count)).append(name);
    }
    return text.empty() ? "nothing" : text;
}

double Found::length() const {
    double sum = 0;
    for (const std::vector<Vec3>& line : polylines) {
        for (std::size_t k = 1; k < line.size(); ++k) sum += glm::distance(line[k - 1], line[k]);
    }
    return sum;
}

double Found::distance_to(const Vec3& point) const {
    double least = std::numeric_limits<double>::infinity();
    for (const std::vector<Vec3>& line : polylines) {
        for (std::size_t k = 1; k < line.size(); ++k) {
            const Vec3 leg = line[k] - line[k - 1];
            const double share =
                std::clamp(glm::dot(point - line[k - 1], leg) / glm::dot(leg, leg), 0.0, 1.0);
            least = std::min(least, glm::distance(point, line[k - 1] + share * leg));
        }
    }
    return least;
}

Found meet(const Shape& a, const Shape& b, const Pose& pose_b, double tolerance) {
    Found found;
    const Report report = intersect(a, {}, b, pose_b, found, {.tolerance = tolerance});
    found.work = report.work;
    CHECK(report.status == Status::converged);
    CHECK(worst_distance(found, a, {}, tolerance) <= tolerance);
    CHECK(worst_distance(found, b, pose_b, tolerance) <= tolerance);
    return found;
}

Found meet_itself(const Shape& shape, double tolerance) {
    Found found;
    const Report report = self_intersect(shape, {}, found, {.tolerance = tolerance});
    found.work = report.work;
    CHECK(report.status == Status::converged);
    CHECK(worst_distance(found, shape, {}, tolerance) <= 1.1 * tolerance);
    const Collision collision =
        self_collide(shape, turned(1, {1, 2, 3}, {4, 5, 6}), {.tolerance = tolerance});
    CHECK(collision.status == Status::converged);
    CHECK((collision.verdict == Verdict::separated) == found.empty());
    return found;
}

Pose turned(double angle, const Vec3& axis, const Vec3& translation) {
    return {translation, Quat(std::cos(angle / 2), std::sin(angle / 2) * glm::normalize(axis))};
}

}  // namespace sleve::test
