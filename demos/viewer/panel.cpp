#include "demos/viewer/panel.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdlib>

#include "demos/viewer/figures.hpp"
#include "demos/viewer/theme.hpp"

namespace sleve::viewer {
namespace {

namespace palette = render::palette;

constexpr double row_height = 28;
/// The room for a label that stands before its control.
constexpr double label_width = 104;

/// The next stretch of the panel, across its whole width.
struct Row {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    Vec2 corner = from_im(ImGui::GetCursorScreenPos());
    double width = ImGui::GetContentRegionAvail().x;

    void write(Font face, double x, double height, const render::Color& color,
               const std::string& text) const {
        draw_text(list, face, corner + Vec2(x, (height - text_size(face, text).y) / 2), color, text);
    }
    void write_last(Font face, double height, const render::Color& color, const std::string& text) const {
        write(face, width - text_size(face, text).x, height, color, text);
    }
};

void advance(double height) { ImGui::Dummy(to_im(Vec2(1, height))); }

/// `fraction` runs from 0 to 1. Returns whether the knob is held.
bool slide(const std::string& label, const std::string& value, double& fraction) {
    const Row row;
    constexpr double knob = 7;
    row.write(Font::body, 0, 18, palette::muted, label);
    row.write_last(Font::mono, 18, palette::white, value);
    ImGui::InvisibleButton(label.c_str(), to_im(Vec2(row.width, 36)));
    const bool held = ImGui::IsItemActive();
    const double travel = row.width - 2 * knob;
    const Vec2 track = row.corner + Vec2(0, 25);
    const double along = knob + travel * std::clamp(fraction, 0.0, 1.0);
    draw_slab(row.list, track, {row.width, 4}, palette::control, 2);
    draw_slab(row.list, track, {along, 4}, palette::blue, 2);
    row.list.AddCircleFilled(to_im(track + Vec2(along, 2)), knob,
                             to_im(held || ImGui::IsItemHovered() ? palette::white : palette::blue), 24);
    if (held) fraction = std::clamp((ImGui::GetMousePos().x - track.x - knob) / travel, 0.0, 1.0);
    return held;
}

void choose_from_tabs(const Row& row, int& index, const std::vector<std::string>& options, double spare) {
    draw_slab(row.list, row.corner, {row.width, row_height}, palette::control, 6);
    double x = 0;
    for (int i = 0; const std::string& option : options) {
        const Vec2 size(text_size(Font::body, option).x + spare, row_height);
        ImGui::SetCursorScreenPos(to_im(row.corner + Vec2(x, 0)));
        if (ImGui::InvisibleButton(option.c_str(), to_im(size))) index = i;
        const bool chosen = index == i++;
        if (chosen)
            draw_slab(row.list, row.corner + Vec2(x + 2, 2), size - 4.0, palette::slate.faded(0.75F), 5);
        row.write(Font::body, x + spare / 2, row_height,
                  chosen || ImGui::IsItemHovered() ? palette::white : palette::muted, option);
        x += size.x;
    }
}

void choose_from_menu(const Row& row, const std::string& label, int& index,
                      const std::vector<std::string>& options) {
    row.write(Font::body, 0, row_height, palette::muted, label);
    ImGui::SetCursorScreenPos(to_im(row.corner + Vec2(label_width, 0)));
    ImGui::SetNextItemWidth(static_cast<float>(row.width - label_width));
    const Vec2 tip = row.corner + Vec2(row.width - 15, 17);
    const bool is_open = ImGui::BeginCombo("##menu", options.at(static_cast<std::size_t>(index)).c_str(),
                                           ImGuiComboFlags_NoArrowButton | ImGuiComboFlags_HeightLarge);
    row.list.AddTriangleFilled(to_im(tip), to_im(tip + Vec2(-4, -5)), to_im(tip + Vec2(4, -5)),
                               to_im(palette::muted));
    if (!is_open) return;
    for (int i = 0; const std::string& option : options) {
        ImGui::PushID(i);
        if (ImGui::Selectable(option.c_str(), i == index)) index = i;
        ImGui::PopID();
        ++i;
    }
    ImGui::EndCombo();
}

bool same_word(const std::string& a, const std::string& b) {
    return std::ranges::equal(
        a, b, [](unsigned char x, unsigned char y) { return std::tolower(x) == std::tolower(y); });
}

int option_index(const std::string& label, const std::string& value,
                 const std::vector<std::string>& options) {
    std::string offered;
    for (std::size_t i = 0; i < options.size(); ++i) {
        if (same_word(options[i], value)) return static_cast<int>(i);
        offered += (i == 0 ? "" : ", ") + options[i];
    }
    throw SettingError("--set " + label + ": \"" + value + "\" is not one of: " + offered);
}

}  // namespace

void Panel::title(const std::string& text) {
    const Row row;
    draw_text(row.list, Font::title, row.corner, palette::white, text);
    advance(26);
}

void Panel::heading(const std::string& text) {
    const Row row;
    const double start = text_size(Font::small, text).x + 10;
    row.write(Font::small, 0, 36, palette::slate.towards(palette::muted, 0.5F), text);
    draw_slab(row.list, row.corner + Vec2(start, 18), {row.width - start, 1}, palette::control, 0);
    advance(26);
}

void Panel::paragraph(const std::string& text, const render::Color& color) {
    const Row row;
    // Wrapped here, line by line, since ImGui leaves no room between lines.
    constexpr double leading = 20;
    double y = 0;
    const char* const end = text.data() + text.size();
    for (const char* line = text.data(); line < end; y += leading) {
        const char* stop = font(Font::body)
                               ->CalcWordWrapPositionA(ImGui::GetIO().FontGlobalScale, line, end,
                                                       static_cast<float>(row.width));
        stop = std::max(stop, line + 1);
        // ImGui also breaks after a point, as in "0.001".
        if (const std::size_t space = std::string_view(line, stop).rfind(' ');
            stop < end && *stop != ' ' && space != std::string_view::npos)
            stop = line + space;
        draw_text(row.list, Font::body, row.corner + Vec2(0, y), color, std::string(line, stop));
        line = std::find_if(stop, end, [](char letter) { return letter != ' '; });
    }
    advance(y - 4);
}

void Panel::figure(const std::string& label, const std::string& value, const render::Color& color) {
    const Row row;
    row.write(Font::body, 0, 16, palette::muted, label);
    row.write_last(Font::mono, 16, color, value);
    advance(14);
}

void Panel::chart(const std::string& label, const std::vector<double>& values, std::size_t length,
                  double range) {
    const Row row;
    constexpr double height = 64;
    draw_slab(row.list, row.corner, {row.width, height}, palette::background, 6);
    Vec2 last(0);
    for (std::size_t i = 0; i < values.size(); ++i) {
        const Vec2 place =
            row.corner + Vec2(4 + (row.width - 8) * static_cast<double>(i) / static_cast<double>(length),
                              40 - 20 * std::clamp(values[i] / range, -1.0, 1.0));
        if (i > 0) row.list.AddLine(to_im(last), to_im(place), to_im(palette::orange));
        last = place;
    }
    row.write(Font::small, 8, 22, palette::muted, label);
    advance(height - 4);
}

bool Panel::take_setting(const std::string& label, std::string& value) {
    const auto found =
        std::ranges::find_if(settings_, [&](const auto& entry) { return same_word(entry.first, label); });
    if (found == settings_.end()) return false;
    value = found->second;
    settings_.erase(found);
    return true;
}

bool Panel::take_number(const std::string& label, double& value, double least, double most, bool whole) {
    std::string text;
    if (!take_setting(label, text)) return false;
    char* end = nullptr;
    value = std::strtod(text.c_str(), &end);
    if (text.empty() || *end != 0 || !(value >= least && value <= most) ||
        (whole && value != std::floor(value))) {
        throw SettingError("--set " + label + ": \"" + text + "\" is not a " + (whole ? "whole " : "") +
                           formatted("number from %g to %g", least, most));
    }
    return true;
}

bool Panel::slider(const std::string& label, int& value, int least, int most) {
    const int old = value;
    if (double given = 0; take_number(label, given, least, most, true)) value = static_cast<int>(given);
    double fraction = static_cast<double>(value - least) / std::max(most - least, 1);
    if (slide(label, std::to_string(value), fraction))
        value = least + static_cast<int>(std::lround(fraction * (most - least)));
    return value != old;
}

bool Panel::slider(const std::string& label, double& value, double least, double most, bool logarithmic) {
    const double old = value;
    take_number(label, value, least, most, false);
    double fraction =
        logarithmic ? std::log(value / least) / std::log(most / least) : (value - least) / (most - least);
    if (slide(label, formatted(logarithmic ? "%.2g" : "%.2f", value), fraction))
        value = logarithmic ? least * std::pow(most / least, fraction) : std::lerp(least, most, fraction);
    return value != old;
}

bool Panel::toggle(const std::string& label, bool& value) {
    const bool old = value;
    if (std::string given; take_setting(label, given)) value = option_index(label, given, {"off", "on"}) == 1;
    const Row row;
    if (ImGui::InvisibleButton(label.c_str(), to_im(Vec2(row.width, 20)))) value = !value;
    row.write(Font::body, 0, 20, ImGui::IsItemHovered() ? palette::white : palette::muted, label);
    const Vec2 track = row.corner + Vec2(row.width - 34, 1);
    draw_slab(row.list, track, {34, 18}, value ? palette::blue : palette::control, 9);
    row.list.AddCircleFilled(to_im(track + Vec2(value ? 25 : 9, 9)), 6.5F,
                             to_im(value ? palette::panel : palette::muted), 24);
    return value != old;
}

bool Panel::choice(const std::string& label, int& index, const std::vector<std::string>& options) {
    const int old = index;
    if (std::string given; take_setting(label, given)) index = option_index(label, given, options);
    const Row row;
    double spare = row.width;
    for (const std::string& option : options) spare -= text_size(Font::body, option).x;
    spare /= static_cast<double>(options.size());
    ImGui::PushID(label.c_str());
    choose_from_tabs(row, index, options, spare);
    ImGui::PopID();
    return index != old;
}

bool Panel::menu(const std::string& label, int& index, const std::vector<std::string>& options) {
    const int old = index;
    if (std::string given; take_setting(label, given)) index = option_index(label, given, options);
    ImGui::PushID(label.c_str());
    choose_from_menu(Row(), label, index, options);
    ImGui::PopID();
    return index != old;
}

int Panel::buttons(const std::vector<std::string>& labels) {
    const auto count = static_cast<double>(labels.size());
    const double width = (Row().width - ImGui::GetStyle().ItemSpacing.x * (count - 1)) / count;
    int pressed = -1;
    for (int i = 0; const std::string& label : labels) {
        if (i > 0) ImGui::SameLine();
        std::string ignored;
        if (ImGui::Button(label.c_str(), to_im(Vec2(width, row_height))) || take_setting(label, ignored))
            pressed = i;
        ++i;
    }
    return pressed;
}

}  // namespace sleve::viewer
