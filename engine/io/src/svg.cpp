// Walks an SVG document. A filled element becomes a region; one that is only stroked, its centre lines.
#include <algorithm>
#include <cstring>

#include "engine/io/src/limits.hpp"
#include "engine/io/src/model.hpp"
#include "engine/io/src/svg_shapes.hpp"
#include "engine/io/src/svg_style.hpp"

namespace sleve::io {
namespace svg {
namespace {

using pugi::xml_node;

// Elements that draw nothing where they stand.
constexpr std::string_view undrawn[] = {
    "defs", "symbol", "style",   "title",          "desc",           "metadata", "clipPath", "mask",
    "font", "marker", "pattern", "linearGradient", "radialGradient", "filter",   "view",     "color-profile"};

/// What an element inherits.
struct Context {
    Mat3 transform{1};
    Vec2 viewport{0};
    bool filled = true;
    bool stroked = false;
    bool visible = true;
    FillRule fill_rule = FillRule::nonzero;
};

// The attribute is `href`, with or without a prefix.
std::string_view reference_of(xml_node use) {
    if (const pugi::xml_attribute plain = use.attribute("href")) return trim(plain.value());
    for (const pugi::xml_attribute attribute : use.attributes()) {
        if (std::string_view(attribute.name()).ends_with(":href")) return trim(attribute.value());
    }
    return {};
}

// The next node in document order, without recursion.
xml_node following(xml_node node) {
    if (node.first_child()) return node.first_child();
    while (node && !node.next_sibling()) node = node.parent();
    return node.next_sibling();
}

class Reader {
public:
    explicit Reader(Source& source) : source_(source) {}

    Model read() {
        source_.check_size(max_tree_bytes);
        const std::string_view text = source_.text();
        const auto parsed =
            document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
        if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
        if (!parsed) {
            source_.fail(source_.line_at(static_cast<std::size_t>(parsed.offset)),
                         std::string("invalid XML: ") + parsed.description());
        }
        const xml_node root = document_.document_element();
        const std::string_view name = root.name();
        if (name != "svg" && !name.ends_with(":svg")) fail(root, "the root element must be <svg>");
        prefix_ = name.substr(0, name.size() - 3);
        index(root);
        visit(root, {}, {});

        // A file of bare outlines means them; beside painted shapes they are frames and guides.
        if (model_.parts.empty()) {
            model_.parts = std::move(unpainted_);
            model_.roundings.clear();
        } else if (first_unpainted_) {
            warn(first_unpainted_, "shapes that show neither a fill nor a stroke are left out");
        }
        return std::move(model_);
    }

private:
    [[nodiscard]] int line_of(xml_node node) const {
        return source_.line_at(static_cast<std::size_t>(node.offset_debug()));
    }

    [[noreturn]] void fail(xml_node node, const std::string& cause) const {
        source_.fail(line_of(node), "in " + quote(node.name()) + ": " + cause);
    }

    void warn(xml_node node, const std::string& message) {
        if (source_.would_warn(message)) source_.warn(line_of(node), message);
    }

    // Empty for text, and for the elements that editors add in their own namespaces.
    [[nodiscard]] std::string_view tag_of(xml_node node) const {
        std::string_view name = node.name();
        if (name.starts_with(prefix_)) name.remove_prefix(prefix_.size());
        if (name.starts_with("svg:")) name.remove_prefix(4);
        return name.find(':') == std::string_view::npos ? name : "";
    }

    void index(xml_node root) {
        for (xml_node node = root; node; node = following(node)) {
            if (const pugi::xml_attribute id = node.attribute("id")) by_id_.emplace(id.value(), node);
            if (tag_of(node.parent()) != "style") continue;
            try {
                const std::string_view skipped = styles_.add(node.value());
                if (!skipped.empty()) warn(node, "the style rule " + quote(skipped) + " is not supported");
            } catch (const Fault& fault) {
                fail(node.parent(), fault.what());
            }
        }
    }

    // Counts the work that `use` multiplies.
    void charge(xml_node node) {
        expanded_bytes_ += std::strlen(node.name());
        for (const pugi::xml_attribute attribute : node.attributes()) {
            expanded_bytes_ += std::strlen(attribute.name()) + std::strlen(attribute.value()) + 4;
        }
        source_.check_limit(0, ++elements_, max_svg_elements, "elements, with each 'use' expanded,");
        source_.check_limit(0, expanded_bytes_, max_svg_expanded_bytes, "bytes, with each 'use' expanded,");
    }

    // `use` is set if the element is drawn on its behalf.
    void visit(xml_node node, Context context, xml_node use) {
        charge(node);
        const std::string_view tag = tag_of(node);
        if (tag.empty() || (std::ranges::count(undrawn, tag) > 0 && !(use && tag == "symbol"))) return;
        if (use && std::ranges::count(ancestors_, node) > 0)
            fail(use, "it refers to an element that contains it");
        if (ancestors_.size() >= max_nesting) {
            fail(node, "more levels of nesting than the limit of " + std::to_string(max_nesting));
        }
        ancestors_.push_back(node);
        try {
            if (apply_style(node, tag, context)) {
                context.transform *= parse_transform(node.attribute("transform").value());
                draw(node, tag, context, use);
            }
        } catch (const Fault& fault) {
            fail(node, fault.what());
        }
        ancestors_.pop_back();
    }

    // False if the element is not displayed.
    bool apply_style(xml_node node, std::string_view tag, Context& context) {
        const Declarations style = styles_.of(node, tag);
        const auto value = [&](Property property) {
            const std::string word = lower_case(style[property].substr(0, 16));
            return word == "inherit" ? std::string() : word;
        };
        const auto paints = [](const std::string& paint) {
            return paint != "none" && paint != "transparent";
        };
        if (value(Property::display) == "none") return false;
        if (const std::string fill = value(Property::fill); !fill.empty()) context.filled = paints(fill);
        if (const std::string stroke = value(Property::stroke); !stroke.empty())
            context.stroked = paints(stroke);
        if (const std::string shown = value(Property::visibility); !shown.empty())
            context.visible = shown == "visible";
        if (const std::string rule = value(Property::fill_rule); !rule.empty()) {
            context.fill_rule = rule == "evenodd" ? FillRule::even_odd : FillRule::nonzero;
        }
        for (auto k = static_cast<std::size_t>(Property::clip_path); k < property_names.size(); ++k) {
            const std::string setting = value(static_cast<Property>(k));
            if (setting.empty() || setting == "none") continue;
            warn(node,
                 "the style " + quote(property_names[k]) + " is not supported: shapes are read without it");
        }
        if (node.attribute("style").value()[0] == '&')
            warn(node, "a style given as an XML entity is ignored");
        return true;
    }

    void draw(xml_node node, std::string_view tag, Context& context, xml_node use) {
        if (tag == "use") return draw_use(node, context);
        if (tag == "svg" || tag == "symbol") {
            if (!enter_viewport(node, context, use)) return;
        } else if (tag != "g" && tag != "a" && tag != "switch") {
            return draw_shape(node, tag, context);
        }
        for (const xml_node child : node.children()) {
            if (tag == "switch" && !is_choice(child)) {
                charge(child);
                continue;
            }
            visit(child, context, {});
            if (tag == "switch") break;
        }
    }

    // A `switch` draws only the first of these.
    [[nodiscard]] bool is_choice(xml_node node) const {
        const std::string_view tag = tag_of(node);
        return !tag.empty() && std::ranges::count(undrawn, tag) == 0 && tag != "foreignObject" &&
               !node.attribute("requiredExtensions");
    }

    void draw_use(xml_node node, Context& context) {
        const std::string_view reference = reference_of(node);
        const auto target = reference.starts_with('#') ? by_id_.find(reference.substr(1)) : by_id_.end();
        if (target == by_id_.end()) {
            return warn(node, "'use' of " + quote(reference) + " is left out: this file has no such element");
        }
        context.transform *= translation(Lengths{node, context.viewport}.pair("x", "y"));
        visit(target->second, context, node);
    }

    // A side that the root leaves open follows from the other and the view box.
    static Vec2 page_size(xml_node root, const std::optional<ViewBox>& box) {
        Vec2 size = Lengths{root, Vec2(0)}.extents("width", "height");
        if (!box) return size;
        if (size.x == 0) size.x = size.y == 0 ? box->size.x : size.y * box->size.x / box->size.y;
        if (size.y == 0) size.y = size.x == box->size.x ? box->size.y : size.x * box->size.y / box->size.x;
        return size;
    }

    // False if the viewport is empty.
    bool enter_viewport(xml_node node, Context& context, xml_node use) {
        const std::optional<ViewBox> box = parse_view_box(node.attribute("viewBox").value());
        if (!model_.page) {
            model_.page = context.viewport = page_size(node, box);
        } else {
            const Lengths own{node, context.viewport};
            const Vec2 size = own.extents("width", "height", context.viewport);
            context.transform *= translation(own.pair("x", "y"));
            context.viewport = Lengths{use, context.viewport}.extents("width", "height", size);
        }
        if (!box) return true;
        if (context.viewport.x == 0 || context.viewport.y == 0) {
            warn(node, "a viewBox without a width and a height to fill is left out");
            return false;
        }
        context.transform *= fit(*box, context.viewport, node.attribute("preserveAspectRatio").value());
        context.viewport = box->size;
        return true;
    }

    void draw_shape(xml_node node, std::string_view tag, const Context& context) {
        if (!context.visible) return;
        Pen pen(max_faces - segments_);
        if (!trace_shape(tag, {node, context.viewport}, pen)) {
            return warn(node, quote(tag) + (tag == "text" || tag == "flowRoot"
                                                ? " is left out: convert text to paths first"
                                                : " is left out: it is not a path or a basic shape"));
        }
        segments_ += pen.segment_count();
        Region region{.fill_rule = context.fill_rule};
        for (Subpath& subpath : pen.subpaths()) {
            if (context.filled && !subpath.is_straight()) {
                subpath.close();
                region.curves.push_back(subpath.to_curve(context.transform));
                continue;
            }
            (context.stroked ? model_.parts : unpainted_).emplace_back(subpath.to_curve(context.transform));
            if (context.stroked) {
                model_.roundings.resize(model_.parts.size());
                model_.roundings.back() = subpath.rounding(context.transform);
            }
            if (!context.stroked && !first_unpainted_) first_unpainted_ = node;
        }
        if (!region.curves.empty()) model_.parts.emplace_back(std::move(region));
        model_.roundings.resize(model_.parts.size());
    }

    Source& source_;
    pugi::xml_document document_;
    std::string_view prefix_;
    std::map<std::string_view, xml_node> by_id_;
    StyleSheet styles_;
    std::vector<xml_node> ancestors_;
    Model model_;
    std::vector<Part> unpainted_;
    xml_node first_unpainted_;
    std::size_t elements_ = 0;
    std::size_t expanded_bytes_ = 0;
    std::size_t segments_ = 0;
};

}  // namespace
}  // namespace svg

Model read_svg(Source& source) { return svg::Reader(source).read(); }

}  // namespace sleve::io
