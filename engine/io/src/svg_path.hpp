// SVG's paths as splines: one curve for each subpath, with a unit of parameter for each segment.
#pragma once

#include <array>
#include <sleve/spline.hpp>
#include <span>

#include "engine/io/src/svg_values.hpp"

namespace sleve::io::svg {

struct Segment {
    std::size_t degree = 1;
    std::array<Vec2, 4> points{};
    /// Of a quadratic's middle point; below 1 on an elliptical arc.
    double weight = 1;
};

struct Subpath {
    std::vector<Segment> segments{};

    /// Joins the end to the start, exactly.
    void close();
    /// Whether it lies on one line, and so has no inside.
    [[nodiscard]] bool is_straight() const;
    /// How far the rounding of its numbers may have moved its end, on the page.
    [[nodiscard]] double rounding(const Mat3& transform) const;
    /// Has the highest degree of any segment, and is rational if one is an arc.
    [[nodiscard]] Curve to_curve(const Mat3& transform) const;
};

struct Arc {
    Vec2 radii{0};
    double rotation_degrees = 0;
    bool large = false;
    /// From the x axis towards the y axis.
    bool positive = true;
};

/// Draws subpaths. Segments of no length are left out.
class Pen {
public:
    /// Throws `Fault` past `allowance` segments.
    explicit Pen(std::size_t allowance) : allowance_(allowance) {}

    void move_to(const Vec2& point);
    void line_to(const Vec2& point);
    /// The points of a Bézier segment after the first.
    void curve_to(std::initializer_list<Vec2> points, double weight = 1);
    /// As rational quadratics of at most a quarter turn, which are exact.
    void arc_to(const Arc& arc, const Vec2& point);
    void close();
    /// Follows the `d` of a path.
    void trace(std::string_view data);

    [[nodiscard]] std::span<Subpath> subpaths() { return subpaths_; }
    [[nodiscard]] std::size_t segment_count() const { return segment_count_; }

private:
    void trace_command(char command, Scanner& scanner);
    [[nodiscard]] Vec2 mirrored_handle(std::size_t degree) const;

    std::vector<Subpath> subpaths_;
    Vec2 start_{0};
    Vec2 position_{0};
    bool drawing_ = false;
    /// If the last command drew a quadratic or a cubic: its degree and its last handle.
    std::size_t handle_degree_ = 0;
    Vec2 handle_{0};
    std::size_t allowance_;
    std::size_t segment_count_ = 0;
};

}  // namespace sleve::io::svg
