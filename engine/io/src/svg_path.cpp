#include "engine/io/src/svg_path.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "engine/io/src/limits.hpp"
#include "engine/io/src/outlines.hpp"
#include "engine/io/src/source.hpp"

namespace sleve::io::svg {
namespace {

// What summing relative coordinates can lose, as a share of their size.
constexpr double summing_error = 1e-13;

// Homogeneous: (x w, y w, w).
std::array<Vec3, 4> elevated(const Segment& segment, std::size_t degree) {
    std::array<Vec3, 4> points{};
    for (std::size_t k = 0; k <= segment.degree; ++k) points[k] = Vec3(segment.points[k], 1);
    points[1] *= segment.weight;
    for (std::size_t next = segment.degree + 1; next <= degree; ++next) {
        points[next] = points[next - 1];
        for (std::size_t k = next - 1; k > 0; --k) {
            points[k] += (points[k - 1] - points[k]) * (static_cast<double>(k) / static_cast<double>(next));
        }
    }
    return points;
}

}  // namespace

void Subpath::close() {
    const Vec2 start = segments.front().points[0];
    Vec2& end = segments.back().points[segments.back().degree];
    double size = 0;
    for (const Segment& segment : segments) size = std::max(size, glm::length(segment.points[0]));
    if (glm::distance(start, end) <= summing_error * size) {
        end = start;
    } else {
        segments.push_back({1, {end, start}});
    }
}

bool Subpath::is_straight() const {
    Vec2 along(0);
    for (const Segment& segment : segments) {
        for (std::size_t k = 0; k <= segment.degree; ++k) {
            const Vec2 offset = segment.points[k] - segments[0].points[0];
            const double area = along.x * offset.y - along.y * offset.x;
            if (std::abs(area) > summing_error * glm::length(along) * glm::length(offset)) return false;
            if (glm::length(offset) > glm::length(along)) along = offset;
        }
    }
    return true;
}

double Subpath::rounding(const Mat3& transform) const {
    std::vector<Vec3> joints{Vec3(segments.front().points[0], 0)};
    for (auto segment = segments.begin(); segment != segments.end(); ++segment) {
        const bool is_within_arc =
            segment->weight != 1 && segment + 1 != segments.end() && segment[1].weight == segment->weight;
        if (!is_within_arc) joints.emplace_back(segment->points[segment->degree], 0);
    }
    // Relative steps add up their errors, as a random walk does.
    const double steps = std::max(1.0, std::sqrt(static_cast<double>(segments.size())) / 3);
    return rounding_of(joints) * steps *
           std::max(glm::length(Vec2(transform[0])), glm::length(Vec2(transform[1])));
}

Curve Subpath::to_curve(const Mat3& transform) const {
    const std::size_t degree = std::ranges::max(segments, {}, &Segment::degree).degree;
    const bool rational =
        std::ranges::any_of(segments, [](const Segment& segment) { return segment.weight != 1; });
    Curve curve{.knots = std::vector<double>(degree + 1, 0.0), .dimension = 2};
    const auto add = [&](const Vec3& homogeneous) {
        const Vec2 point = transform * (homogeneous / homogeneous.z);
        curve.points.emplace_back(point, 0);
        if (rational) curve.weights.push_back(homogeneous.z);
    };
    add(Vec3(segments[0].points[0], 1));
    for (const Segment& segment : segments) {
        const std::array<Vec3, 4> points = elevated(segment, degree);
        for (std::size_t k = 1; k <= degree; ++k) add(points[k]);
        curve.knots.insert(curve.knots.end(), degree, curve.knots.back() + 1);
    }
    curve.knots.push_back(curve.knots.back());
    try {
        validate(curve);
    } catch (const Error& error) {
        throw Fault(error.what());
    }
    return curve;
}

void Pen::move_to(const Vec2& point) {
    start_ = position_ = point;
    drawing_ = false;
}

void Pen::line_to(const Vec2& point) { curve_to({point}); }

void Pen::curve_to(std::initializer_list<Vec2> points, double weight) {
    Segment segment{points.size(), {position_}, weight};
    std::ranges::copy(points, segment.points.begin() + 1);
    handle_ = segment.points[segment.degree - 1];
    if (std::ranges::all_of(points, [&](const Vec2& point) { return point == position_; })) return;
    if (++segment_count_ > allowance_) {
        throw Fault("more path segments than the limit of " + std::to_string(max_faces));
    }
    if (!drawing_) subpaths_.emplace_back();
    drawing_ = true;
    subpaths_.back().segments.push_back(segment);
    position_ = segment.points[segment.degree];
}

// Works where the ellipse is a unit circle, and from the chord: a flat arc's centre is too far away
// to compute with.
void Pen::arc_to(const Arc& arc, const Vec2& point) {
    using Complex = std::complex<double>;
    Vec2 radii(std::abs(arc.radii.x), std::abs(arc.radii.y));
    const Vec2 from = position_;
    const Vec2 x_axis = direction_of(arc.rotation_degrees);
    const Vec2 y_axis(-x_axis.y, x_axis.x);
    if (radii.x == 0 || radii.y == 0) return line_to(point);
    const Complex chord(glm::dot(point - from, x_axis) / radii.x, glm::dot(point - from, y_axis) / radii.y);
    const double half_chord = std::abs(chord) / 2;
    if (!std::isfinite(half_chord)) throw Fault("an arc's radii are too small to compute with");
    if (half_chord == 0) return line_to(point);

    // Radii that cannot span the chord grow until they do.
    const bool half_turn = half_chord >= 1 - summing_error;
    if (half_turn) radii *= half_chord;
    double sweep = half_turn ? std::numbers::pi : 2 * std::asin(half_chord);
    if (arc.large) sweep = 2 * std::numbers::pi - sweep;
    const int pieces = std::max(1, static_cast<int>(std::ceil(sweep / (std::numbers::pi / 2) - 1e-9)));
    const double sign = arc.positive ? 1 : -1;
    const double step = sweep / pieces;
    const Complex tangent = chord / (2 * half_chord) * std::polar(1.0, -sign * sweep / 2);
    const auto stride = [&](double length, double turned) {
        const Complex offset = length * tangent * std::polar(1.0, sign * turned);
        return offset.real() * radii.x * x_axis + offset.imag() * radii.y * y_axis;
    };
    for (int piece = 1; piece <= pieces; ++piece) {
        const double half = piece * step / 2;
        const Vec2 end = piece == pieces ? point : from + stride(2 * std::sin(half), half);
        curve_to({position_ + stride(std::tan(step / 2), (piece - 1) * step), end}, std::cos(step / 2));
    }
}

void Pen::close() {
    if (drawing_) subpaths_.back().close();
    move_to(start_);
}

Vec2 Pen::mirrored_handle(std::size_t degree) const {
    return handle_degree_ == degree ? 2.0 * position_ - handle_ : position_;
}

void Pen::trace_command(char command, Scanner& scanner) {
    const bool relative = command >= 'a' && command <= 'z';
    const char kind = relative ? static_cast<char>(command - 'a' + 'A') : command;
    const Vec2 origin = relative ? position_ : Vec2(0);
    const auto point = [&] { return origin + scanner.pair(); };
    // Braced lists are evaluated from left to right.
    switch (kind) {
        // clang-format off
        case 'M': move_to(point()); break;
        case 'L': line_to(point()); break;
        case 'H': line_to({origin.x + scanner.number(), position_.y}); break;
        case 'V': line_to({position_.x, origin.y + scanner.number()}); break;
        case 'C': curve_to({point(), point(), point()}); break;
        case 'S': curve_to({mirrored_handle(3), point(), point()}); break;
        case 'Q': curve_to({point(), point()}); break;
        case 'T': curve_to({mirrored_handle(2), point()}); break;
        case 'Z': close(); break;
        // clang-format on
        case 'A': {
            const Arc arc{scanner.pair(), scanner.number(), scanner.flag(), scanner.flag()};
            arc_to(arc, point());
            break;
        }
        default:
            throw Fault(quote(std::string(1, command)) + " is not a path command");
    }
    handle_degree_ = kind == 'C' || kind == 'S' ? 3 : kind == 'Q' || kind == 'T' ? 2 : 0;
}

void Pen::trace(std::string_view data) {
    if (trim(data) == "none") return;
    char command = 0;
    for (Scanner scanner(data); !scanner.done();) {
        const bool first = command == 0;
        if (!scanner.at_number()) {
            command = scanner.take_character();
        } else if (command == 'M' || command == 'm') {
            command = command == 'M' ? 'L' : 'l';
        } else if (command == 'Z' || command == 'z') {
            scanner.expected("a command after 'Z'");
        }
        if (first && command != 'M' && command != 'm') throw Fault("a path must start with 'M'");
        trace_command(command, scanner);
    }
}

}  // namespace sleve::io::svg
