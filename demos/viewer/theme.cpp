#include "demos/viewer/theme.hpp"

#include <array>
#include <cfloat>
#include <filesystem>
#include <glm/common.hpp>

namespace sleve::viewer {
namespace {

/// Debian and Ubuntu, Fedora, Arch, and FreeBSD.
constexpr std::array font_folders{"/usr/share/fonts/truetype/dejavu", "/usr/share/fonts/dejavu-sans-fonts",
                                  "/usr/share/fonts/dejavu-sans-mono-fonts", "/usr/share/fonts/TTF",
                                  "/usr/local/share/fonts/dejavu"};

void add_font(const char* file, float pixels) {
    // Latin, Greek and Cyrillic, for the names of users' files.
    static constexpr std::array<ImWchar, 5> ranges{0x20, 0x17F, 0x370, 0x45F, 0};
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    ImFontConfig config;
    config.OversampleH = 2;
    config.RasterizerMultiply = 1.1F;
    for (const std::filesystem::path folder : font_folders) {
        std::error_code absent;
        if (std::filesystem::is_regular_file(folder / file, absent) &&
            atlas.AddFontFromFileTTF((folder / file).string().c_str(), pixels, &config, ranges.data()) !=
                nullptr) {
            return;
        }
    }
    config.SizePixels = 0.87F * pixels;
    atlas.AddFontDefault(&config);
}

void set_style() {
    namespace palette = render::palette;
    ImGuiStyle& style = ImGui::GetStyle();
    style.WindowBorderSize = style.PopupBorderSize = 0;
    style.WindowPadding = {8, 8};
    style.FramePadding = {10, 6};
    style.ItemSpacing = {8, 8};
    style.FrameRounding = style.PopupRounding = 6;
    style.ScrollbarSize = 10;
    const render::Color lit = palette::control.towards(palette::slate, 0.35F);
    const auto paint = [&](const render::Color& color, std::initializer_list<ImGuiCol> parts) {
        for (const ImGuiCol part : parts) style.Colors[part] = to_im(color);
    };
    paint(palette::white, {ImGuiCol_Text});
    paint(palette::panel, {ImGuiCol_WindowBg, ImGuiCol_ScrollbarBg});
    paint(palette::control, {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_PopupBg, ImGuiCol_ScrollbarGrab});
    paint(lit, {ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_Header});
    paint(palette::slate, {ImGuiCol_ButtonActive, ImGuiCol_HeaderHovered, ImGuiCol_HeaderActive});
}

float point_height(const ImFont& face) { return face.FontSize * ImGui::GetIO().FontGlobalScale; }

}  // namespace

void apply_theme(double scale) {
    set_style();
    const auto factor = static_cast<float>(scale);
    ImGui::GetIO().FontGlobalScale = 1 / factor;
    ImGui::GetIO().Fonts->Clear();
    // In the order of `Font`.
    add_font("DejaVuSans.ttf", 16 * factor);
    add_font("DejaVuSans.ttf", 14 * factor);
    add_font("DejaVuSans-Bold.ttf", 16 * factor);
    add_font("DejaVuSans-Bold.ttf", 24 * factor);
    add_font("DejaVuSansMono.ttf", 16 * factor);
}

ImFont* font(Font which) { return ImGui::GetIO().Fonts->Fonts[static_cast<int>(which)]; }

Vec2 text_size(Font which, const std::string& text, double wrap_width) {
    const ImFont& face = *font(which);
    return from_im(
        face.CalcTextSizeA(point_height(face), FLT_MAX, static_cast<float>(wrap_width), text.c_str()));
}

void draw_text(ImDrawList& list, Font which, const Vec2& place, const render::Color& color,
               const std::string& text, double wrap_width) {
    list.AddText(font(which), point_height(*font(which)), to_im(round(place)), to_im(color), text.c_str(),
                 nullptr, static_cast<float>(wrap_width));
}

void draw_slab(ImDrawList& list, const Vec2& corner, const Vec2& size, const render::Color& color,
               float rounding) {
    list.AddRectFilled(to_im(round(corner)), to_im(round(corner + size)), to_im(color), rounding);
}

}  // namespace sleve::viewer
