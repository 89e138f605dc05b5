// The few style properties that decide an SVG's geometry, from attributes, `style` and style sheets.
#pragma once

#include <array>
#include <map>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace sleve::io::svg {

enum class Property : std::size_t {
    fill,
    fill_rule,
    stroke,
    visibility,
    display,
    // These move or cut geometry in ways that are not followed.
    clip_path,
    mask,
    marker,
    marker_start,
    marker_mid,
    marker_end,
    transform_origin,
    transform
};

inline constexpr std::array<std::string_view, 13> property_names{
    "fill",   "fill-rule",    "stroke",     "visibility", "display",          "clip-path", "mask",
    "marker", "marker-start", "marker-mid", "marker-end", "transform-origin", "transform"};

/// What one element sets. Views into the document; empty where it sets nothing.
class Declarations {
public:
    [[nodiscard]] std::string_view operator[](Property property) const {
        return values_[static_cast<std::size_t>(property)].text;
    }

    /// Where two set the same property, the higher rank wins.
    void set(std::string_view name, std::string_view value, std::size_t rank);
    void parse(std::string_view block, std::size_t rank);
    void merge(const Declarations& other);
    [[nodiscard]] bool empty() const;

private:
    struct Value {
        std::string_view text{};
        std::size_t rank = 0;
    };
    std::array<Value, property_names.size()> values_{};
};

/// Follows selectors of the forms `*`, `tag`, `.class`, `tag.class`, `#id` and `tag#id`.
class StyleSheet {
public:
    /// Returns the first other selector that sets one of our properties, if there is one.
    std::string_view add(std::string_view css);
    [[nodiscard]] Declarations of(pugi::xml_node element, std::string_view tag) const;

private:
    std::map<std::string_view, Declarations> rules_;
    std::size_t rule_count_ = 0;
};

}  // namespace sleve::io::svg
