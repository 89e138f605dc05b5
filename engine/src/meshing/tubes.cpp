#include "engine/src/meshing/tubes.hpp"

#include <numbers>
#include <sleve/midpath.hpp>

#include "engine/src/meshing/cells.hpp"
#include "engine/src/model/parts.hpp"

namespace sleve::detail::meshing {
namespace {

/// Sweeps a ring along a polyline. Where that turns by more than a ring's step, one closed mesh ends in a
/// half ball and the next begins with one.
class TubeSweeper {
public:
    TubeSweeper(Tube& tube, int quarter_steps)
        : tube_(tube), quarter_(quarter_steps), step_(std::numbers::pi / 2 / quarter_steps) {}

    void sweep(std::span<const Vec3> line) {
        const auto heading = [&](std::size_t k) { return unit_or(line[k + 1] - line[k], {0, 0, 1}); };
        begin(line[0], line.size() > 1 ? heading(0) : Vec3(0, 0, 1));
        for (std::size_t k = 1; k + 1 < line.size(); ++k) {
            const Vec3 next = heading(k);
            if (glm::dot(next, frame_[2]) < std::cos(step_)) {
                add_ring(line[k], 0);
                end(line[k]);
                begin(line[k], next);
                continue;
            }
            turn_to(glm::normalize(frame_[2] + next));
            add_ring(line[k], 0);
            turn_to(next);
        }
        if (line.size() > 1) add_ring(line.back(), 0);
        end(line.back());
    }

private:
    void turn_to(const Vec3& heading) {
        const Vec3 between = frame_[2] + heading;
        const Vec3 first = frame_[0] - between * (2 * glm::dot(frame_[0], heading) / squared(between));
        const Vec3 second = glm::normalize(glm::cross(heading, first));
        frame_ = {glm::cross(second, heading), second, heading};
    }

    void begin(const Vec3& center, const Vec3& heading) {
        frame_ = frame_around(heading);
        last_ring_.assign(to_size(4 * quarter_), add_point(center, -heading));
        for (int latitude = 1 - quarter_; latitude <= 0; ++latitude) add_ring(center, latitude);
    }

    void end(const Vec3& center) {
        for (int latitude = 1; latitude < quarter_; ++latitude) add_ring(center, latitude);
        join(std::vector(last_ring_.size(), add_point(center, frame_[2])));
    }

    int add_point(const Vec3& center, const Vec3& direction) {
        tube_.centers.push_back(center);
        tube_.directions.push_back(direction);
        return enclosure::count_of(tube_.centers) - 1;
    }

    void add_ring(const Vec3& center, int latitude) {
        std::vector<int> ring;
        ring.reserve(last_ring_.size());
        const double across = std::cos(latitude * step_);
        const double along = std::sin(latitude * step_);
        for (int k = 0; k < 4 * quarter_; ++k) {
            const Vec3 local{across * std::cos(k * step_), across * std::sin(k * step_), along};
            ring.push_back(add_point(center, frame_ * local));
        }
        join(std::move(ring));
    }

    void join(std::vector<int> ring) {
        for (std::size_t k = 0; k < ring.size(); ++k) {
            const std::size_t next = (k + 1) % ring.size();
            for (const Triangle& triangle : {Triangle{last_ring_[k], last_ring_[next], ring[next]},
                                             Triangle{last_ring_[k], ring[next], ring[k]}}) {
                if (!is_collapsed(triangle)) tube_.triangles.push_back(triangle);
            }
        }
        check_triangle_count(tube_.triangles.size());
        last_ring_ = std::move(ring);
    }

    Tube& tube_;
    int quarter_;
    double step_;
    Mat3 frame_{1};
    std::vector<int> last_ring_;
};

/// No triangle comes nearer to the polyline than this share of the radius. One half step is lost round a
/// ring, and one between the latitudes of a ball or to the tilt of a ring at a bend. Tilting also moves a
/// ring's points sideways, by less than a quarter of the half step squared.
double depth_share(int quarter_steps) {
    const double half_step = std::numbers::pi / 4 / quarter_steps;
    return std::cos(half_step) * std::cos(half_step * (1 + half_step / 3));
}

}  // namespace

Spine spine_of(const Part& part, double tolerance) {
    if (const auto* sphere = std::get_if<Sphere>(&part)) return {{sphere->center}};
    if (const auto* capsule = std::get_if<Capsule>(&part)) return {{capsule->from, capsule->to}};
    const auto* curve = std::get_if<Curve>(&part);
    if (curve == nullptr) return {};
    MidPath path = mid_path(*curve, tolerance);
    return {std::move(path.points), path.error};
}

Tube tube_of(const Part& part, double width, double rounding) {
    const double radius = radius_of(part);
    Spine spine = spine_of(part, width / 8);
    spine.points.erase(std::unique(spine.points.begin(), spine.points.end()), spine.points.end());
    const double error = spine.error + rounding;
    Tube tube;
    tube.inner_radius = std::max(0.0, radius - error);
    int quarter_steps = 1;
    do {
        tube.outer_radius = (radius + error) / depth_share(++quarter_steps);
    } while (tube.outer_radius - tube.inner_radius > width - rounding);
    check_triangle_count(16 * to_size(quarter_steps) * to_size(quarter_steps - 1));
    TubeSweeper(tube, quarter_steps).sweep(spine.points);
    return tube;
}

void append_points(std::vector<Vec3>& to, const Tube& tube, double radius) {
    for (std::size_t k = 0; k < tube.centers.size(); ++k)
        to.push_back(tube.centers[k] + radius * tube.directions[k]);
}

void append_triangles(std::vector<Triangle>& to, std::span<const Triangle> from, std::size_t offset) {
    check_triangle_count(to.size() + from.size());
    const auto shift = static_cast<int>(offset);
    for (const Triangle& triangle : from)
        to.push_back({triangle[0] + shift, triangle[1] + shift, triangle[2] + shift});
}

}  // namespace sleve::detail::meshing
