// SVG's paths and basic shapes, as strokes of a pen.
#pragma once

#include <pugixml.hpp>

#include "engine/io/src/svg_path.hpp"

namespace sleve::io::svg {

/// An element's lengths, whose percentages are of the viewport.
struct Lengths {
    pugi::xml_node element;
    Vec2 viewport;

    /// Nothing if the attribute is absent or "auto".
    [[nodiscard]] std::optional<double> find(const char* name, double whole) const;
    [[nodiscard]] Vec2 pair(const char* x, const char* y, const Vec2& absent = Vec2(0)) const;
    /// The same, but neither may be negative.
    [[nodiscard]] Vec2 extents(const char* x, const char* y, const Vec2& absent = Vec2(0)) const;
};

/// False if the tag is none of the shapes.
bool trace_shape(std::string_view tag, const Lengths& lengths, Pen& pen);

}  // namespace sleve::io::svg
