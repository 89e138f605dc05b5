// Dear ImGui's fonts and style, and conversions to its types.
#pragma once

#include <imgui.h>

#include <sleve/types.hpp>
#include <string>

#include "render/color.hpp"

namespace sleve::viewer {

enum class Font { body, small, bold, title, mono };

/// Sets the style, and makes the fonts for `scale` pixels to a point. Call it between frames.
void apply_theme(double scale);
ImFont* font(Font which);

Vec2 text_size(Font which, const std::string& text, double wrap_width = 0);
/// `place` is the top left. The text is never read as a format or a widget's label.
void draw_text(ImDrawList& list, Font which, const Vec2& place, const render::Color& color,
               const std::string& text, double wrap_width = 0);
void draw_slab(ImDrawList& list, const Vec2& corner, const Vec2& size, const render::Color& color,
               float rounding);

inline ImVec2 to_im(const Vec2& v) { return {static_cast<float>(v.x), static_cast<float>(v.y)}; }
inline Vec2 from_im(const ImVec2& v) { return {v.x, v.y}; }
inline ImColor to_im(const render::Color& color) { return {color.red, color.green, color.blue, color.alpha}; }

}  // namespace sleve::viewer
