#include "demos/scenes/bullet/gauges.hpp"

#include <cmath>
#include <set>

namespace sleve::scenes {
namespace {

BodyState last_body(const Scene& scene) { return scene.state(scene.bodies().size() - 1); }

Vec3 point_of(const Scene& scene, std::size_t body, const Vec3& point) {
    const Pose pose = scene.state(body).pose;
    return pose.translation + pose.rotation * point;
}

/// Compares the last body's state with its first.
Gauge since_start(double (*compare)(const BodyState& start, const BodyState& now)) {
    return [compare, start = std::optional<BodyState>()](const Scene& scene) mutable {
        if (!start) start = last_body(scene);
        return compare(*start, last_body(scene));
    };
}

double energy(const BodyState& body) {
    return gravity * body.pose.translation.z + glm::dot(body.velocity, body.velocity) / 2;
}

}  // namespace

Gauge energy_kept() {
    return since_start(
        [](const BodyState& start, const BodyState& now) { return energy(now) / energy(start); });
}

Gauge drift() {
    return since_start([](const BodyState& start, const BodyState& now) {
        return glm::length(Vec2(now.pose.translation - start.pose.translation));
    });
}

Gauge drop() {
    return since_start([](const BodyState& start, const BodyState& now) {
        return (start.pose.translation - now.pose.translation).z;
    });
}

Gauge rms_vertical_acceleration() {
    return [steps = -1, last = 0.0, squares = 0.0](const Scene& scene) mutable {
        const double now = last_body(scene).velocity.z;
        if (++steps > 0) squares += (now - last) * (now - last);
        last = now;
        return steps > 0 ? std::sqrt(squares / steps) / time_step : 0;
    };
}

Gauge links_parted(const Vec3& point, double limit) {
    return [point, limit, parted = std::set<std::size_t>()](const Scene& scene) mutable {
        for (std::size_t body = 1; body < scene.bodies().size(); ++body) {
            if (!(glm::distance(point_of(scene, body - 1, point), point_of(scene, body, point)) <= limit))
                parted.insert(body);
        }
        return static_cast<double>(parted.size());
    };
}

Gauge bodies_through(const Vec3& point, double half_width, double bend) {
    return
        [=, heights = std::vector<double>(), through = std::set<std::size_t>()](const Scene& scene) mutable {
            heights.resize(scene.bodies().size(), -1);
            for (std::size_t body = 0; body < heights.size(); ++body) {
                if (scene.bodies()[body].mass == 0) continue;
                const Vec3 at = point_of(scene, body, point);
                const double height = at.z - bend * (at.x * at.x + at.y * at.y);
                const bool is_over_sheet = std::max(std::abs(at.x), std::abs(at.y)) < half_width;
                if (heights[body] >= 0 && height < 0 && is_over_sheet) through.insert(body);
                heights[body] = height;
            }
            return static_cast<double>(through.size());
        };
}

double rms_speed(const Scene& scene) {
    double squares = 0;
    int count = 0;
    for (std::size_t body = 0; body < scene.bodies().size(); ++body) {
        const Vec3 velocity = scene.state(body).velocity;
        squares += glm::dot(velocity, velocity);
        count += scene.bodies()[body].mass > 0 ? 1 : 0;
    }
    return std::sqrt(squares / std::max(1, count));
}

}  // namespace sleve::scenes
