#include "demos/viewer/chrome.hpp"

#include <array>
#include <glm/common.hpp>

#include "demos/viewer/theme.hpp"

namespace sleve::viewer {
namespace {

constexpr double bar_height = 52;
constexpr double panel_width = 340;
constexpr double footer_height = 36;
constexpr ImGuiWindowFlags fixed_window = ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                                          ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoFocusOnAppearing;

void begin_window(const char* name, const Rect& rect, const Vec2& padding, ImGuiWindowFlags flags) {
    ImGui::SetNextWindowPos(to_im(rect.corner));
    ImGui::SetNextWindowSize(to_im(rect.size));
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, to_im(padding));
    ImGui::Begin(name, nullptr, fixed_window | flags);
    ImGui::PopStyleVar();
}

Color color_of(Tone tone) {
    constexpr std::array colors{palette::white, palette::green, palette::red, palette::yellow};
    return colors.at(static_cast<std::size_t>(tone));
}

void draw_path(ImDrawList& list, const Vec2& origin, std::initializer_list<Vec2> points, const Color& color,
               float width) {
    for (const Vec2& point : points) list.PathLineTo(to_im(origin + point));
    list.PathStroke(to_im(color), 0, width);
}

/// A tick, a cross or a dash, so that no verdict rests on its colour.
void draw_symbol(ImDrawList& list, const Vec2& center, Tone tone) {
    list.AddCircleFilled(to_im(center), 9, to_im(color_of(tone)), 24);
    const auto mark = [&](std::initializer_list<Vec2> points) {
        draw_path(list, center, points, palette::panel, 2);
    };
    if (tone == Tone::good) mark({{-4.5, 0}, {-1.5, 3.5}, {4.5, -3.5}});
    if (tone == Tone::unsure) mark({{-4.5, 0}, {4.5, 0}});
    if (tone != Tone::bad) return;
    mark({{-3.5, -3.5}, {3.5, 3.5}});
    mark({{-3.5, 3.5}, {3.5, -3.5}});
}

/// `align` is 0 to start at `top`, and 0.5 to be centred there.
void draw_badge(ImDrawList& list, const Badge& badge, const Vec2& top, double align) {
    if (badge.word.empty()) return;
    const double start = badge.tone == Tone::plain ? 16 : 36;
    const double word = text_size(Font::bold, badge.word).x;
    const double detail = badge.detail.empty() ? 0 : 10 + text_size(Font::body, badge.detail).x;
    const Vec2 size(start + word + detail + 16, 34);
    const Vec2 corner = round(top - Vec2(align * size.x, 0));
    draw_slab(list, corner, size, palette::control.towards(color_of(badge.tone), 0.06F).faded(0.92F), 17);
    if (badge.tone != Tone::plain) draw_symbol(list, corner + Vec2(18, 17), badge.tone);
    draw_text(list, Font::bold, corner + Vec2(start, 9), color_of(badge.tone), badge.word);
    draw_text(list, Font::body, corner + Vec2(start + word + 10, 9), palette::white, badge.detail);
}

/// An arch in its sleve.
void draw_logo(ImDrawList& list, const Vec2& origin) {
    draw_path(list, origin, {{-2, 20}, {5, 1}, {14, -3}, {23, 1}, {30, 20}}, palette::orange, 1.5F);
    draw_path(list, origin, {{6, 20}, {10, 9}, {18, 9}, {22, 20}}, palette::blue, 1.5F);
    list.AddBezierCubic(to_im(origin + Vec2(2, 20)), to_im(origin + Vec2(6, -3)),
                        to_im(origin + Vec2(22, -3)), to_im(origin + Vec2(26, 20)), to_im(palette::white), 2);
}

void draw_view_text(ImDrawList& list, const View& view) {
    const Rect& rect = view.lens().rect();
    list.PushClipRect(to_im(rect.corner), to_im(rect.corner + rect.size));
    for (const Label& label : view.labels) {
        draw_slab(list, label.place - Vec2(6, 3), text_size(Font::body, label.text) + Vec2(12, 6),
                  palette::background.faded(0.75F), 5);
        draw_text(list, Font::body, label.place, label.color, label.text);
    }
    draw_text(list, Font::bold, rect.corner + Vec2(18, 16), palette::white, view.caption);
    draw_badge(list, view.badge, rect.corner + Vec2(rect.size.x / 2, rect.size.y - 46), 0.5);
    list.PopClipRect();
}

void draw_legend(ImDrawList& list, const Stage& stage) {
    double width = 0;
    for (const Stage::Key& key : stage.keys()) width += 38 + text_size(Font::small, key.text).x;
    const Rect& rect = stage.rect();
    Vec2 place = rect.corner + Vec2((rect.size.x - width) / 2 + 10, rect.size.y - 30);
    for (const Stage::Key& key : stage.keys()) {
        draw_slab(list, place + Vec2(0, 2), {11, 11}, key.color, 3);
        draw_text(list, Font::small, place + Vec2(18, 0), palette::white.faded(0.85F), key.text);
        place.x += 38 + text_size(Font::small, key.text).x;
    }
}

}  // namespace

Rect stage_rect(const Vec2& window) {
    const Vec2 corner(panel_width + 1, bar_height + 1);
    return {corner, max(window - corner - Vec2(0, footer_height), 8.0)};
}

std::size_t show_tabs(const Vec2& window, std::size_t chosen) {
    begin_window("tabs", {{0, 0}, {window.x, bar_height}}, {0, 0},
                 ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    draw_logo(list, {24, 17});
    draw_text(list, Font::title, {64, 14}, palette::white, "Sleve");
    double words = 0;
    for (const SceneEntry& scene : scene_list()) words += text_size(Font::body, scene.tab).x;
    const auto count = static_cast<double>(scene_list().size());
    double x = std::clamp(window.x - words - 34 * count, 140.0, panel_width + 1);
    const double gap = std::clamp((window.x - x - words) / count, 4.0, 34.0);
    for (std::size_t i = 0; const SceneEntry& scene : scene_list()) {
        const double width = text_size(Font::body, scene.tab).x + gap;
        ImGui::SetCursorScreenPos(to_im(Vec2(x, 0)));
        if (ImGui::InvisibleButton(scene.name, to_im(Vec2(width, bar_height)))) chosen = i;
        const bool is_chosen = chosen == i++;
        draw_text(list, Font::body, {x + gap / 2, 18},
                  is_chosen || ImGui::IsItemHovered() ? palette::white : palette::muted, scene.tab);
        if (is_chosen) draw_slab(list, {x + gap / 4, bar_height - 3}, {width - gap / 2, 3}, palette::blue, 1);
        x += width;
    }
    ImGui::End();
    return chosen;
}

SidePanel::SidePanel(const Vec2& window, const SceneEntry& scene) {
    begin_window(scene.name, {{0, bar_height + 1}, {panel_width, std::max(window.y - bar_height - 1, 1.0)}},
                 {22, 20}, 0);
    Panel::title(scene.title);
    Panel::paragraph(scene.explanation);
}

SidePanel::~SidePanel() { ImGui::End(); }

void show_overlays(const Stage& stage, const std::string& hint) {
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    const Rect& rect = stage.rect();
    for (const View& view : stage.views()) draw_view_text(list, view);
    // Several views each carry their own verdict.
    if (stage.views().size() == 1)
        draw_badge(list, stage.verdict, rect.corner + Vec2(rect.size.x / 2, 18), 0.5);
    draw_legend(list, stage);
    const Vec2 footer = rect.corner + Vec2(0, rect.size.y + 1);
    draw_slab(list, footer, {rect.size.x, footer_height}, palette::panel, 0);
    const double indent = std::max(12.0, (rect.size.x - text_size(Font::small, hint).x) / 2);
    draw_text(list, Font::small, footer + Vec2(indent, 10), palette::muted, hint);
    if (stage.is_over_handle()) ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
}

void show_notices(const Rect& stage, std::vector<Notice>& notices) {
    if (notices.empty()) return;
    constexpr std::size_t most_shown = 5;
    const std::span shown = std::span(notices).first(std::min(notices.size(), most_shown));
    const double width = std::clamp(stage.size.x - 40, 160.0, 720.0);
    const double wrap = width - 66;
    double height = 44;
    for (const Notice& notice : shown) height += text_size(Font::body, notice.text, wrap).y + 12;
    const Rect card{round(stage.corner + Vec2((stage.size.x - width) / 2, 66)), {width, height}};

    begin_window("notices", card, {0, 0}, ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollbar);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    draw_slab(list, card.corner, card.size, palette::control.towards(color_of(shown[0].tone), 0.12F), 10);
    Vec2 place = card.corner + Vec2(48, 18);
    for (const Notice& notice : shown) {
        draw_symbol(list, place + Vec2(-22, 8), notice.tone);
        draw_text(list, Font::body, place, palette::white, notice.text, wrap);
        place.y += text_size(Font::body, notice.text, wrap).y + 12;
    }
    const std::size_t hidden = notices.size() - shown.size();
    draw_text(
        list, Font::small, place, palette::muted,
        (hidden > 0 ? formatted("And %zu more, on standard error. ", hidden) : "") + "Click to dismiss.");
    if (ImGui::InvisibleButton("dismiss", to_im(card.size))) notices.clear();
    ImGui::End();
}

}  // namespace sleve::viewer
