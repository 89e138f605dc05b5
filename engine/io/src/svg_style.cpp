#include "engine/io/src/svg_style.hpp"

#include <algorithm>

#include "engine/io/src/limits.hpp"
#include "engine/io/src/source.hpp"
#include "engine/io/src/svg_values.hpp"

namespace sleve::io::svg {
namespace {

// A rank is the rule's place in the file plus the weight of its kind.
constexpr std::size_t tag_rank = 2 * max_svg_selectors;
constexpr std::size_t class_rank = 2 * tag_rank;
constexpr std::size_t id_rank = 2 * class_rank;
constexpr std::size_t inline_rank = 2 * id_rank;
constexpr std::size_t important_rank = 2 * inline_rank;

// Removes and returns what comes before the separator.
std::string_view take_until(std::string_view& text, std::string_view separator) {
    const std::string_view head = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(text.size(), head.size() + separator.size()));
    return head;
}

std::string_view after_comments(std::string_view text) {
    for (text = trim(text); text.starts_with("/*"); text = trim(text)) take_until(text, "*/");
    return text;
}

// Removes and returns the inside of a block whose opening brace has been taken.
std::string_view take_block(std::string_view& text) {
    std::size_t length = 0;
    for (int depth = 1; length < text.size(); ++length) {
        depth += text[length] == '{' ? 1 : text[length] == '}' ? -1 : 0;
        if (depth == 0) break;
    }
    const std::string_view block = text.substr(0, length);
    text.remove_prefix(std::min(text.size(), length + 1));
    return block;
}

bool is_simple(std::string_view selector) {
    return selector.find_first_of(" \t\n>+~[:\\") == std::string_view::npos &&
           std::ranges::count(selector, '.') + std::ranges::count(selector, '#') <= 1;
}

std::size_t specificity(std::string_view selector) {
    const bool has_tag = selector.find_first_of("*.#") != 0;
    return (has_tag ? tag_rank : 0) + (selector.find('.') != std::string_view::npos ? class_rank : 0) +
           (selector.find('#') != std::string_view::npos ? id_rank : 0);
}

}  // namespace

void Declarations::set(std::string_view name, std::string_view value, std::size_t rank) {
    const auto place =
        static_cast<std::size_t>(std::ranges::find(property_names, name) - property_names.begin());
    if (place < values_.size() && rank >= values_[place].rank) values_[place] = {trim(value), rank};
}

void Declarations::parse(std::string_view block, std::size_t rank) {
    while (!(block = after_comments(block)).empty()) {
        std::string_view rest = take_until(block, ";");
        const std::string name = lower_case(trim(take_until(rest, ":")));
        std::string_view value = take_until(rest, "!");
        set(name, take_until(value, "/*"), rank + (trim(rest) == "important" ? important_rank : 0));
    }
}

void Declarations::merge(const Declarations& other) {
    for (std::size_t k = 0; k < values_.size(); ++k) {
        const Value& value = other.values_[k];
        if (!value.text.empty() && value.rank >= values_[k].rank) values_[k] = value;
    }
}

bool Declarations::empty() const {
    return std::ranges::all_of(values_, [](const Value& value) { return value.text.empty(); });
}

std::string_view StyleSheet::add(std::string_view css) {
    std::string_view unsupported;
    std::size_t parsed_bytes = 0;
    while (!(css = after_comments(css)).empty()) {
        if (css.starts_with("@import") || css.starts_with("@charset") || css.starts_with("@namespace")) {
            const std::string_view rule = take_until(css, ";");
            if (unsupported.empty() && rule.starts_with("@import")) unsupported = rule;
            continue;
        }
        std::string_view selectors = trim(take_until(css, "{"));
        const std::string_view block = take_block(css);
        if (selectors.starts_with('@')) continue;  // Fonts, animations, and rules for other media.
        while (!selectors.empty()) {
            const std::string_view selector = after_comments(take_until(selectors, ","));
            parsed_bytes += block.size();
            if (++rule_count_ > max_svg_selectors || parsed_bytes > max_svg_expanded_bytes) {
                throw Fault("more style rules than the limit of " + std::to_string(max_svg_selectors));
            }
            Declarations declarations;
            declarations.parse(block, specificity(selector) + rule_count_);
            if (declarations.empty()) continue;
            if (is_simple(selector)) {
                rules_[selector].merge(declarations);
            } else if (unsupported.empty()) {
                unsupported = selector;
            }
        }
    }
    return unsupported;
}

Declarations StyleSheet::of(pugi::xml_node element, std::string_view tag) const {
    Declarations declarations;
    for (const pugi::xml_attribute attribute : element.attributes()) {
        // As an attribute, the transform is read with the geometry.
        if (std::string_view(attribute.name()) != "transform")
            declarations.set(attribute.name(), attribute.value(), 0);
    }
    declarations.parse(element.attribute("style").value(), inline_rank);
    if (rules_.empty()) return declarations;

    const auto apply = [&](const std::string& suffix) {
        for (const std::string& selector : {std::string(tag) + suffix, suffix.empty() ? "*" : suffix}) {
            if (const auto rule = rules_.find(selector); rule != rules_.end())
                declarations.merge(rule->second);
        }
    };
    apply("");
    apply(std::string("#") + element.attribute("id").value());
    for (std::string_view classes = element.attribute("class").value(); !classes.empty();) {
        apply(std::string(".").append(take_until(classes, " ")));
    }
    return declarations;
}

}  // namespace sleve::io::svg
