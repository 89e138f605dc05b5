// The text of the SVG and OBJ files that `-o` writes. Coordinates are exact: rounding them could let
// an enclosure miss its geometry.
#pragma once

#include <array>
#include <optional>
#include <sleve/spline.hpp>
#include <span>
#include <string>

namespace sleve::cli {

using Polyline = std::vector<Vec3>;

struct Paint {
    const char* fill = "none";
    const char* stroke = "none";
    /// In thousandths of the drawing's diagonal.
    double stroke_width = 1.5;
    FillRule fill_rule = FillRule::nonzero;
};

/// Draws x and y, with y up and the view fitted to what is drawn.
class SvgDrawing {
public:
    /// With the page of an SVG that was read, y points down and the view is that page.
    explicit SvgDrawing(std::optional<Vec2> page = {}) : page_(page) {}

    /// One path. Its polylines are closed if it has a fill.
    void path(std::span<const Polyline> polylines, const Paint& paint);
    void dot(const Vec3& center, const char* colour);
    [[nodiscard]] std::string text() const;

private:
    std::string place(const Vec3& point);

    std::optional<Vec2> page_;
    std::optional<Bounds> bounds_;
    std::vector<std::pair<std::string, Paint>> paths_;
};

class ObjDrawing {
public:
    /// Starts a named object.
    void object(const std::string& name);
    void triangles(std::span<const Vec3> points, std::span<const std::array<int, 3>> corners);
    /// One point is a point element.
    void polyline(std::span<const Vec3> points);
    [[nodiscard]] const std::string& text() const { return text_; }

private:
    /// Returns the index of the first.
    std::size_t vertices(std::span<const Vec3> points);

    std::string text_;
    std::size_t vertex_count_ = 0;
};

}  // namespace sleve::cli
