#include "demos/cli/drawing.hpp"

#include <charconv>
#include <glm/common.hpp>

namespace sleve::cli {
namespace {

std::string exact(double value) {
    std::array<char, 32> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value + 0.0).ptr};
}

std::string attribute(const char* name, const std::string& value) {
    return std::string(" ").append(name).append("=\"").append(value).append("\"");
}

}  // namespace

std::string SvgDrawing::place(const Vec3& point) {
    const Vec3 shown(point.x, page_ ? point.y : -point.y, 0);
    bounds_ =
        bounds_ ? Bounds{glm::min(bounds_->min, shown), glm::max(bounds_->max, shown)} : Bounds{shown, shown};
    return exact(point.x) + " " + exact(point.y);
}

void SvgDrawing::path(std::span<const Polyline> polylines, const Paint& paint) {
    std::string data;
    for (const Polyline& polyline : polylines) {
        for (const Vec3& point : polyline)
            data.append(&point == polyline.data() ? "M" : "L").append(place(point));
        if (!polyline.empty() && std::string_view(paint.fill) != "none") data += 'Z';
    }
    if (!data.empty()) paths_.emplace_back(std::move(data), paint);
}

void SvgDrawing::dot(const Vec3& center, const char* colour) {
    // A path of no length, drawn with round caps.
    path(std::array{Polyline{center, center}}, {.stroke = colour, .stroke_width = 10});
}

std::string SvgDrawing::text() const {
    Vec2 corner(0);
    Vec2 extent = page_.value_or(Vec2(0));
    Vec2 pixels = extent;
    if (!(extent.x > 0 && extent.y > 0)) {
        const Bounds bounds = bounds_.value_or(Bounds{});
        const double diagonal = glm::distance(bounds.min, bounds.max);
        const double margin = diagonal > 0 ? 0.03 * diagonal : 1;
        corner = Vec2(bounds.min) - margin;
        extent = Vec2(bounds.max) + margin - corner;
        pixels = glm::ceil(extent * (900 / std::max(extent.x, extent.y)));
    }
    std::string text = "<svg" + attribute("xmlns", "http://www.w3.org/2000/svg");
    text += attribute("width", exact(pixels.x)) + attribute("height", exact(pixels.y));
    text += attribute(
        "viewBox", exact(corner.x) + " " + exact(corner.y) + " " + exact(extent.x) + " " + exact(extent.y));
    text += ">\n<g stroke-linejoin=\"round\" stroke-linecap=\"round\"";
    text += page_ ? ">\n" : " transform=\"scale(1 -1)\">\n";
    for (const auto& [data, paint] : paths_) {
        text += "<path" + attribute("fill", paint.fill) + attribute("stroke", paint.stroke);
        text += attribute("stroke-width", exact(paint.stroke_width * glm::length(extent) / 1000));
        if (paint.fill_rule == FillRule::even_odd) text += attribute("fill-rule", "evenodd");
        text += attribute("d", data) + "/>\n";
    }
    return text + "</g>\n</svg>\n";
}

void ObjDrawing::object(const std::string& name) { text_.append("o ").append(name).append("\n"); }

std::size_t ObjDrawing::vertices(std::span<const Vec3> points) {
    for (const Vec3& point : points) {
        text_ += 'v';
        for (const double coordinate : {point.x, point.y, point.z})
            text_.append(" ").append(exact(coordinate));
        text_ += '\n';
    }
    vertex_count_ += points.size();
    return vertex_count_ - points.size() + 1;
}

void ObjDrawing::triangles(std::span<const Vec3> points, std::span<const std::array<int, 3>> corners) {
    const std::size_t first = vertices(points);
    for (const std::array<int, 3>& triangle : corners) {
        text_ += 'f';
        for (const int corner : triangle) {
            text_.append(" ").append(std::to_string(first + static_cast<std::size_t>(corner)));
        }
        text_ += '\n';
    }
}

void ObjDrawing::polyline(std::span<const Vec3> points) {
    if (points.empty()) return;
    const std::size_t first = vertices(points);
    text_ += points.size() == 1 ? 'p' : 'l';
    for (std::size_t k = 0; k < points.size(); ++k) text_.append(" ").append(std::to_string(first + k));
    text_ += '\n';
}

}  // namespace sleve::cli
