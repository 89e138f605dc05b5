#include "engine/io/src/svg_shapes.hpp"

#include <algorithm>
#include <numbers>

#include "engine/io/src/source.hpp"

namespace sleve::io::svg {
namespace {

constexpr double quarter_turn_weight = std::numbers::sqrt2 / 2;

// A radius that is left out takes the other's value.
Vec2 corner_radii(const Lengths& lengths) {
    const Vec2 other(lengths.find("ry", lengths.viewport.y).value_or(0),
                     lengths.find("rx", lengths.viewport.x).value_or(0));
    return lengths.extents("rx", "ry", other);
}

// A rectangle whose corners are quarters of an ellipse. Its sides, or its corners, may have no length.
void trace_rounded_box(Pen& pen, const Vec2& low, const Vec2& high, const Vec2& inner_low,
                       const Vec2& inner_high) {
    if (low.x >= high.x || low.y >= high.y) return;
    pen.move_to({high.x, inner_high.y});
    pen.curve_to({high, {inner_high.x, high.y}}, quarter_turn_weight);
    pen.line_to({inner_low.x, high.y});
    pen.curve_to({{low.x, high.y}, {low.x, inner_high.y}}, quarter_turn_weight);
    pen.line_to({low.x, inner_low.y});
    pen.curve_to({low, {inner_low.x, low.y}}, quarter_turn_weight);
    pen.line_to({inner_high.x, low.y});
    pen.curve_to({{high.x, low.y}, {high.x, inner_low.y}}, quarter_turn_weight);
    pen.close();
}

void trace_ellipse(Pen& pen, const Vec2& center, const Vec2& radii) {
    trace_rounded_box(pen, center - radii, center + radii, center, center);
}

void trace_rectangle(Pen& pen, const Lengths& lengths) {
    const Vec2 low = lengths.pair("x", "y");
    const Vec2 size = lengths.extents("width", "height");
    Vec2 radii = corner_radii(lengths);
    if (radii.x == 0 || radii.y == 0) radii = Vec2(0);
    radii = {std::min(radii.x, size.x / 2), std::min(radii.y, size.y / 2)};
    trace_rounded_box(pen, low, low + size, low + radii, low + (size - radii));
}

void trace_points(Pen& pen, std::string_view points) {
    Scanner scanner(points);
    if (!scanner.done()) pen.move_to(scanner.pair());
    while (!scanner.done()) pen.line_to(scanner.pair());
}

}  // namespace

std::optional<double> Lengths::find(const char* name, double whole) const {
    const std::string_view text = trim(element.attribute(name).value());
    if (text.empty() || text == "auto") return std::nullopt;
    return parse_length(text, whole);
}

Vec2 Lengths::pair(const char* x, const char* y, const Vec2& absent) const {
    return {find(x, viewport.x).value_or(absent.x), find(y, viewport.y).value_or(absent.y)};
}

Vec2 Lengths::extents(const char* x, const char* y, const Vec2& absent) const {
    const Vec2 values = pair(x, y, absent);
    if (values.x < 0 || values.y < 0) throw Fault(quote(x) + " and " + quote(y) + " must not be negative");
    return values;
}

bool trace_shape(std::string_view tag, const Lengths& lengths, Pen& pen) {
    if (tag == "path") {
        pen.trace(lengths.element.attribute("d").value());
    } else if (tag == "rect") {
        trace_rectangle(pen, lengths);
    } else if (tag == "circle") {
        const double radius =
            lengths.find("r", glm::length(lengths.viewport) / std::numbers::sqrt2).value_or(0);
        if (radius < 0) throw Fault("'r' must not be negative");
        trace_ellipse(pen, lengths.pair("cx", "cy"), Vec2(radius));
    } else if (tag == "ellipse") {
        trace_ellipse(pen, lengths.pair("cx", "cy"), corner_radii(lengths));
    } else if (tag == "line") {
        pen.move_to(lengths.pair("x1", "y1"));
        pen.line_to(lengths.pair("x2", "y2"));
    } else if (tag == "polyline" || tag == "polygon") {
        trace_points(pen, lengths.element.attribute("points").value());
        if (tag == "polygon") pen.close();
    } else {
        return false;
    }
    return true;
}

}  // namespace sleve::io::svg
