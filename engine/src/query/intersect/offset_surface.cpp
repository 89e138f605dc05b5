#include "engine/src/query/intersect/offset_surface.hpp"

#include <numbers>
#include <sleve/query.hpp>

#include "enclosure/src/bezier.hpp"
#include "engine/src/model/model.hpp"
#include "engine/src/model/parts.hpp"
#include "engine/src/query/intersect/shares.hpp"
#include "engine/src/query/nearest.hpp"

namespace sleve::detail {
namespace {

using enclosure::to_size;
using std::numbers::pi;

/// In quarter turns. Keeps rounding from adding a span to an arc of a whole number of them.
constexpr double turn_rounding = 1e-9;
/// A squared length of a sum of two unit vectors. Below it they are opposite, with no short way between.
constexpr double opposite_squared = 1e-6;
/// A share of the way to a patch's middle, at which a curve that stands still has found its heading.
constexpr double past_cusp = 1e-3;

/// A circular arc of the unit circle from (1, 0), as a quadratic spline over [0, 1].
Curve unit_arc(double angle) {
    const int count = std::max(1, static_cast<int>(std::ceil(angle / (pi / 2) - turn_rounding)));
    const double half = angle / (2 * count);
    Curve arc{.knots = {0}};
    for (int k = 0; k <= 2 * count; ++k) {
        const double weight = k % 2 == 0 ? 1 : std::cos(half);
        arc.points.emplace_back(std::cos(k * half) / weight, std::sin(k * half) / weight, 0);
        arc.weights.push_back(weight);
        if (k % 2 == 0) arc.knots.insert(arc.knots.end(), 2, 0.5 * k / count);
    }
    arc.knots.push_back(1);
    return arc;
}

/// The frame turned the short way, so that its last axis is the heading.
Mat3 turned(const Mat3& frame, const Vec3& heading) {
    const Vec3 between = frame[2] + heading;
    if (squared(between) < opposite_squared) return frame_around(heading);
    const Vec3 first = frame[0] - between * (2 * glm::dot(frame[0], heading) / squared(between));
    const Vec3 second = glm::normalize(glm::cross(heading, first));
    return {glm::cross(second, heading), second, heading};
}

/// Sweeps a circle, or in the plane its two ends, along the centre line of one part.
class TubeBuilder {
public:
    TubeBuilder(const Body& body, double error, bool is_planar, std::vector<Part>& parts,
                std::vector<OffsetSurface::Source>& sources)
        : body_(body), error_(error), is_planar_(is_planar), parts_(parts), sources_(sources) {}

    /// Returns whether the offset surface is as accurate as asked.
    bool sweep(std::span<const Patch> line) {
        const Face& face = body_.face(line[0]);
        radius_ = face.radius;
        source_ = {face.part, false, Vec2(line[0].place.from.x)};
        const std::size_t first = sources_.size();
        center_ = Element{&line[0]}.evaluate(simd_, Vec2(0)).p;
        const Vec3 start = center_;
        for (const Patch& patch : line) add_stretch(patch, 0, 1, 0);
        if (!first_frame_) {
            add_lune({0, 0, 1}, {1, 0, 0}, 2 * pi);
        } else if (glm::distance(center_, start) <= error_) {
            add_bend((*first_frame_)[2]);
            for (OffsetSurface::Source& source : std::span(sources_).subspan(first))
                source.round_trip = source_.lengths.y;
        } else {
            add_lune(frame_[1], -frame_[0], pi);
            center_ = start;
            source_ = {face.part, false, Vec2(line[0].place.from.x)};
            add_lune((*first_frame_)[1], (*first_frame_)[0], pi);
        }
        return is_accurate_;
    }

private:
    /// The columns are two radii and the centre.
    using Ring = Mat3;

    [[nodiscard]] Vec3 heading(const Patch& patch, double at) const {
        const Jet jet = Element{&patch}.evaluate(simd_, {at, 0});
        if (glm::length(jet.u) > body_.pad) return glm::normalize(jet.u);
        if (glm::length(jet.uu) > body_.pad) return glm::normalize(jet.uu) * (at < 0.5 ? 1.0 : -1.0);
        return unit_or(Element{&patch}.evaluate(simd_, {glm::mix(at, 0.5, past_cusp), 0}).u, frame_[2]);
    }

    void add_stretch(const Patch& patch, double from, double to, int depth) {
        const Vec3 first_heading = heading(patch, from);
        const Mat3 first = first_frame_ ? turned(frame_, first_heading) : frame_around(first_heading);
        std::array<Ring, 7> rings{};
        double length = 0;
        for (std::size_t k = 0; k < rings.size(); ++k) {
            const double at = glm::mix(from, to, static_cast<double>(k) / 6);
            const Mat3 frame = turned(first, heading(patch, at));
            rings[k] = {radius_ * frame[0], radius_ * frame[1], Element{&patch}.evaluate(simd_, {at, 0}).p};
            if (k > 0) length += glm::distance(rings[k][2], rings[k - 1][2]);
        }
        // What is left out at a cusp becomes a bend.
        if (length <= error_) return;
        // The cubic through the even rings, checked at the odd ones.
        const std::array net{
            rings[0], (rings[0] * -5.0 + rings[2] * 18.0 - rings[4] * 9.0 + rings[6] * 2.0) / 6.0,
            (rings[6] * -5.0 + rings[4] * 18.0 - rings[2] * 9.0 + rings[0] * 2.0) / 6.0, rings[6]};
        double stray = 0;
        for (std::size_t k = 1; k < rings.size(); k += 2) {
            const Ring off = enclosure::bezier_value(net, static_cast<double>(k) / 6) - rings[k];
            stray = std::max(stray, glm::length(off[0]) + glm::length(off[1]) + glm::length(off[2]));
        }
        constexpr int deepest = 40;
        constexpr std::size_t most_parts = 20'000;
        if (stray > error_ && depth < deepest && parts_.size() < most_parts) {
            add_stretch(patch, from, (from + to) / 2, depth + 1);
            add_stretch(patch, (from + to) / 2, to, depth + 1);
            return;
        }
        is_accurate_ = is_accurate_ && stray <= error_;
        if (first_frame_) add_bend(first_heading);
        if (!first_frame_) first_frame_ = first;
        source_.parameters = {patch.place.at({from, 0}).x, patch.place.at({to, 0}).x};
        source_.lengths.y += length;
        add_tube(net);
        source_.parameters.x = source_.parameters.y;
        source_.lengths.x = source_.lengths.y;
        frame_ = turned(first, heading(patch, to));
        center_ = rings[6][2];
    }

    void add_tube(const std::array<Ring, 4>& net) {
        if (is_planar_) {
            for (const double side : {-1.0, 1.0}) {
                Curve curve;
                for (const Ring& ring : net) curve.points.push_back(ring * Vec3(side, 0, 1));
                add(std::move(curve));
            }
            return;
        }
        const Curve circle = unit_arc(2 * pi);
        Surface tube{.rows = 4, .columns = enclosure::count_of(circle.points), .knots_v = circle.knots};
        for (const Ring& ring : net) {
            for (const Vec3& point : circle.points) tube.points.push_back(ring * Vec3(point.x, point.y, 1));
            tube.weights.insert(tube.weights.end(), circle.weights.begin(), circle.weights.end());
        }
        add(std::move(tube));
    }

    /// Closes the outside of a kink.
    void add_bend(const Vec3& next) {
        if (radius_ * glm::distance(frame_[2], next) <= error_) return;
        const Vec3 turn = glm::cross(frame_[2], next);
        const Vec3 rough = squared(turn) > rounding_sine_squared ? turn : frame_[1];
        const Vec3 outward = glm::normalize(glm::cross(frame_[2], rough));
        add_lune(glm::cross(outward, frame_[2]), outward,
                 std::atan2(glm::length(turn), glm::dot(frame_[2], next)));
    }

    /// The part of the ball's surface between a meridian and the same turned about the poles' axis.
    void add_lune(const Vec3& axis, const Vec3& meridian, double angle) {
        const Mat3 axes = radius_ * Mat3(meridian, glm::cross(axis, meridian), axis);
        Curve equator = unit_arc(angle);
        if (is_planar_) {
            for (Vec3& point : equator.points) point = center_ + axes * point;
            return add(std::move(equator));
        }
        const Curve half = unit_arc(pi);
        Surface lune{.rows = enclosure::count_of(equator.points),
                     .columns = enclosure::count_of(half.points),
                     .knots_u = equator.knots,
                     .knots_v = half.knots};
        for (std::size_t i = 0; i < equator.points.size(); ++i) {
            for (std::size_t j = 0; j < half.points.size(); ++j) {
                lune.points.push_back(
                    center_ + axes * (half.points[j].y * equator.points[i] + Vec3(0, 0, half.points[j].x)));
                lune.weights.push_back(equator.weights[i] * half.weights[j]);
            }
        }
        add(std::move(lune));
    }

    void add(Part part) {
        parts_.push_back(shifted(std::move(part), -body_.origin));
        sources_.push_back(source_);
    }

    const Body& body_;
    double error_;
    bool is_planar_;
    std::vector<Part>& parts_;
    std::vector<OffsetSurface::Source>& sources_;
    const Kernels& simd_ = kernels();
    double radius_ = 0;
    bool is_accurate_ = true;
    /// Where the sweep has got to.
    OffsetSurface::Source source_;
    Vec3 center_{0};
    Mat3 frame_{1};
    std::optional<Mat3> first_frame_;
};

}  // namespace

bool has_radius(const Shape& shape) {
    const std::span<const Part> parts = shape.parts();
    return std::any_of(parts.begin(), parts.end(), [](const Part& part) { return radius_of(part) > 0; });
}

std::shared_ptr<const OffsetSurface> OffsetSurface::of(Context& context, const Shape& shape, double tolerance,
                                                       bool is_planar) {
    auto& recent = context.scratch<std::array<std::shared_ptr<const OffsetSurface>, 2>>();
    const auto fits = [&](const std::shared_ptr<const OffsetSurface>& offset) {
        return offset && &offset->solid_.model() == &shape.model() && offset->is_planar_ == is_planar &&
               (!offset->thick_curves_ || offset->tolerance_ == tolerance);
    };
    if (fits(recent[0])) return recent[0];
    if (!fits(recent[1])) recent[1] = std::make_shared<const OffsetSurface>(shape, tolerance, is_planar);
    std::swap(recent[0], recent[1]);
    return recent[0];
}

OffsetSurface::OffsetSurface(const Shape& solid, double tolerance, bool is_planar)
    : solid_(solid), tolerance_(tolerance), is_planar_(is_planar) {
    const Model& model = solid.model();
    std::vector<Part> parts;
    std::vector<Part> thick_curves;
    auto next = model.patches.begin();
    for (int index = 0; index < enclosure::count_of(model.parts); ++index) {
        const Part& part = model.parts[to_size(index)];
        const auto first = next;
        while (next != model.patches.end() && model.body.face(*next).part == index) ++next;
        if (radius_of(part) == 0) {
            parts.push_back(part);
            sources_.push_back({index});
            continue;
        }
        const bool is_curve = std::holds_alternative<Curve>(part);
        if (is_curve) thick_curves.push_back(part);
        const double error = std::max(is_curve ? exact_share * tolerance : 0, model.body.pad);
        is_accurate_ &= TubeBuilder(model.body, error, is_planar, parts, sources_).sweep({first, next});
    }
    shape_.emplace(std::move(parts));
    if (!thick_curves.empty()) thick_curves_.emplace(std::move(thick_curves));
}

Location OffsetSurface::original(const Location& location) const {
    const Source& source = sources_[to_size(location.part)];
    if (source.is_copy) return {source.part, location.face, location.subface, location.u, location.v};
    return {.part = source.part, .u = glm::mix(source.parameters.x, source.parameters.y, location.u)};
}

std::optional<bool> OffsetSurface::is_buried(Context& context, const Vec3& point, double depth) const {
    if (!thick_curves_) return false;
    if (context.is_spent()) return std::nullopt;
    const double room = depth / 8;
    NearestSearch search(context, {.tolerance = room, .enough = -depth, .farthest = -depth - room});
    const FlatBody dot;
    search.search(BodyPair(thick_curves_->model().body, {}, dot.body(), {Mat3(1), point}));
    if (!search.has_enough() && search.status() == Status::budget_exhausted) return std::nullopt;
    return search.has_enough();
}

bool OffsetSurface::are_in_one_bend(const Location& first, const Location& second) const {
    const Source& a = sources_[to_size(first.part)];
    const Source& b = sources_[to_size(second.part)];
    if (a.is_copy || a.part != b.part) return false;
    double apart =
        std::abs(glm::mix(a.lengths.x, a.lengths.y, first.u) - glm::mix(b.lengths.x, b.lengths.y, second.u));
    if (a.round_trip > 0) apart = std::min(apart, a.round_trip - apart);
    // A tube needs half a turn round its own radius to come back to itself.
    return apart <= pi * radius_of(solid_.parts()[to_size(a.part)]);
}

}  // namespace sleve::detail
