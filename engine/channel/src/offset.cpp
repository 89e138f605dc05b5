#include "offset.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "piece.hpp"

namespace sleve::threading {
namespace {

/// Loops are looked for on a broken line with this many edges for each piece.
constexpr int samples_per_piece = 128;
constexpr int deepest_split = 12;

/// A range of the chain's parameter, which is a piece's index plus its own.
struct Range {
    double from = 0;
    double to = 0;
};

struct Jet {
    Vec3 point{0};
    Vec3 velocity{0};
    /// Whether the parallel curve runs against the curve here.
    bool reversed = false;
};

class Parallel {
public:
    Parallel(std::span<const Curve> pieces, double distance) : pieces_(pieces), distance_(distance) {}

    std::size_t piece_at(double along) const {
        return std::min(static_cast<std::size_t>(along), pieces_.size() - 1);
    }
    Jet at(double along) const { return at(along, piece_at(along)); }

    Jet at(double along, std::size_t piece) const {
        const std::vector<Vec3>& points = pieces_[piece].points;
        const double t = along - static_cast<double>(piece);
        const auto degree = static_cast<double>(points.size() - 1);
        const Vec3 point = derivative_at(points, 0, t);
        const Vec3 velocity = degree * derivative_at(points, 1, t);
        const double speed = length(velocity);
        if (!(speed > 0)) return {point, velocity, true};
        const Vec3 left = Vec3(-velocity.y, velocity.x, 0) / speed;
        const double curvature =
            dot(left, degree * (degree - 1) * derivative_at(points, 2, t)) / speed / speed;
        const double stretch = 1 - distance_ * curvature;
        return {point + distance_ * left, stretch * velocity, stretch < 0};
    }

private:
    std::span<const Curve> pieces_;
    double distance_;
};

/// The steps along two lines to the point where they meet. They are not finite if the lines are parallel.
Vec2 meeting(const Vec3& a, const Vec3& along_a, const Vec3& b, const Vec3& along_b) {
    return Vec2(cross(b - a, along_b).z, cross(b - a, along_a).z) / cross(along_a, along_b).z;
}

/// Newton's method on the crossing of the parallel curve with itself.
Range polished(const Parallel& parallel, Range loop) {
    constexpr double longest_step = 1.0 / samples_per_piece;
    for (int i = 0; i < 8; ++i) {
        const Jet a = parallel.at(loop.from);
        const Jet b = parallel.at(loop.to);
        const Vec2 step = meeting(a.point, a.velocity, b.point, b.velocity);
        if (!(length(step) < longest_step) || loop.from + step.x < 0) break;
        loop = {loop.from + step.x, loop.to + step.y};
    }
    return loop;
}

/// The smallest loop of the broken line that holds the reversed sample.
std::optional<Range> loop_around(const std::vector<Jet>& samples, std::size_t earliest,
                                 std::size_t reversed) {
    constexpr std::size_t widest = std::size_t{4} * samples_per_piece;
    for (std::size_t width = 2; width < widest; ++width) {
        const std::size_t first = std::max(earliest + width, reversed) - width;
        for (std::size_t i = first; i < reversed && i + width + 1 < samples.size(); ++i) {
            const std::size_t j = i + width;
            if (samples[i].reversed || samples[j + 1].reversed) continue;
            const Vec2 steps = meeting(samples[i].point, samples[i + 1].point - samples[i].point,
                                       samples[j].point, samples[j + 1].point - samples[j].point);
            if (!(steps.x >= 0 && steps.x <= 1 && steps.y >= 0 && steps.y <= 1)) continue;
            return Range{(static_cast<double>(i) + steps.x) / samples_per_piece,
                         (static_cast<double>(j) + steps.y) / samples_per_piece};
        }
    }
    return std::nullopt;
}

std::vector<Range> without_loops(const Parallel& parallel, std::size_t pieces) {
    std::vector<Jet> samples;
    for (std::size_t i = 0; i <= pieces * samples_per_piece; ++i) {
        samples.push_back(parallel.at(static_cast<double>(i) / samples_per_piece));
    }
    std::vector<Range> kept{{0, static_cast<double>(pieces)}};
    std::size_t earliest = 0;
    for (std::size_t i = 1; i < samples.size(); ++i) {
        if (!samples[i].reversed || samples[i - 1].reversed) continue;
        const std::optional<Range> loop = loop_around(samples, earliest, i);
        if (!loop) continue;
        const Range exact = polished(parallel, *loop);
        kept.push_back({exact.to, kept.back().to});
        kept[kept.size() - 2].to = exact.from;
        i = earliest = static_cast<std::size_t>(loop->to * samples_per_piece);
    }
    return kept;
}

/// Appends Hermite cubics for a range within one piece.
void follow(const Parallel& parallel, const Range& range, double tolerance, int depth,
            std::vector<Curve>& cubics) {
    const double middle = std::midpoint(range.from, range.to);
    const Jet start = parallel.at(range.from, parallel.piece_at(middle));
    const Jet end = parallel.at(range.to, parallel.piece_at(middle));
    const double third = (range.to - range.from) / 3;
    Curve cubic{.points = {start.point, start.point + third * start.velocity,
                           end.point - third * end.velocity, end.point},
                .dimension = 2};
    const bool close = std::ranges::all_of(std::array{0.1, 0.3, 0.5, 0.7, 0.9}, [&](double t) {
        return length(derivative_at(cubic.points, 0, t) -
                      parallel.at(std::lerp(range.from, range.to, t)).point) <= tolerance;
    });
    if (!close && depth < deepest_split) {
        follow(parallel, {range.from, middle}, tolerance, depth + 1, cubics);
        follow(parallel, {middle, range.to}, tolerance, depth + 1, cubics);
        return;
    }
    if (!cubics.empty()) cubic.points.front() = cubics.back().points.back();
    cubics.push_back(std::move(cubic));
}

}  // namespace

std::vector<Curve> parallel_curve(std::span<const Curve> pieces, double distance, double tolerance) {
    const Parallel parallel(pieces, distance);
    std::vector<Curve> cubics;
    for (Range range : without_loops(parallel, pieces.size())) {
        while (range.from < range.to) {
            const double next = std::min(std::floor(range.from) + 1, range.to);
            follow(parallel, {range.from, next}, tolerance, 0, cubics);
            range.from = next;
        }
    }
    return cubics;
}

}  // namespace sleve::threading
